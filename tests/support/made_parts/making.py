"""Parts that are off in every way at once, with one deviation at a chosen share of its limit."""

from dataclasses import replace
from math import pi

import numpy as np
from scipy.optimize import brentq

from support.made_parts import truth
from support.made_parts.drawing import SIZES, pick
from support.made_parts.limits import DEVIATIONS
from support.made_parts.surface import SHAPES, TERMS, Part

INSIDE, OUTSIDE = 0.85, 1.15
TARGETS = (*DEVIATIONS, *SIZES)


def make(rng, drawing, target, share, plan):
    """The part, and each deviation's worst share of its limit, anywhere on any tooth.

    A size's share counts from the middle of its limits. A fault has its `share` where `plan`
    measures; a good part has it at the worst place, which the plan comes close to.
    """
    limits = dict(drawing.limits)
    limits["tooth_thickness"] = drawing.bands.get("tooth_thickness", (0, 0.03))[1]
    part = _everyday_errors(rng, drawing, limits, plan)
    part = replace(part, tip=_size(rng, drawing, "tip_diameter", target, share))
    everyday = truth.curves(part)
    scale = rng.uniform(0.5, 0.8) / max(truth.value(n, everyday) / limits[n] for n in limits)
    if target in limits:
        error = _one_error(rng, part, limits, target, plan)
        anywhere = truth.curves(error)
        aimed = (everyday, anywhere)
        if share > 1:
            aimed = [truth.curves(each, plan.traced, plan.inset) for each in (part, error)]
        for _ in range(4):  # less of the everyday errors, until the target alone stands out
            goal = share * limits[target] / scale
            factor = brentq(
                lambda f, goal=goal: truth.value(target, *aimed, f) - goal, 0, 50 / scale, rtol=1e-6
            )
            shares = {
                n: scale * truth.value(n, everyday, anywhere, factor) / limits[n] for n in limits
            }
            made = part.plus(error.times(factor)).times(scale)
            if (others := max(shares[n] for n in limits if n != target)) <= min(share, 0.95):
                break
            scale *= 0.65
        if share < 1 and others > share:  # the target drags another deviation ahead of it
            made, shares = (
                made.times(share / others),
                {n: s * share / others for n, s in shares.items()},
            )
    else:
        made = part.times(scale)
        shares = {n: scale * truth.value(n, everyday) / limits[n] for n in limits}
    runout = 2 * (abs(made.eccentricity) + abs(made.wobble))
    made = replace(made, root=_size(rng, drawing, "root_diameter", target, share, runout))
    for name, size, swing in (("tip_diameter", made.tip, 0), ("root_diameter", made.root, runout)):
        if name in drawing.bands:
            low, high = drawing.bands[name]
            shares[name] = (abs(2 * size - low - high) + 2 * swing) / (high - low)
    return made, shares


def _size(rng, drawing, name, target, share, runout=0.0):
    """A good root is within its limits all round, and a bad one is outside them as a diameter."""
    gear = drawing.gear
    if name not in drawing.bands:
        return gear.sign * gear.m * rng.uniform(-0.03, 0.01)
    low, high = drawing.bands[name]
    room = INSIDE * (high - low) / 2 - runout
    off = room * rng.uniform(0, 0.9)
    if name == target:
        off = room if share < 1 else share * (high - low) / 2
    return (low + high) / 2 + pick(rng, 1, -1) * off


def _everyday_errors(rng, drawing, limits, plan):
    """What the machine does to every tooth of a side, and less that differs from tooth to tooth."""
    gear = drawing.gear
    sizes = [0.08 * limits["single_pitch"]]
    for kind in ("profile", "helix"):
        sizes += [0.25 * limits[f"{kind}_slope"], *[0.13 * limits[f"{kind}_form"]] * 4]
    sizes.append(0.2 * min(limits["profile_slope"], limits["helix_slope"]))
    shape = (2, gear.halves, gear.teeth, len(TERMS))
    amounts = rng.normal(size=(2, gear.halves, 1, len(TERMS))) + 0.25 * rng.normal(size=shape)
    amounts[..., 0] = rng.normal(size=shape[:3])
    amounts *= sizes
    amounts[plan.side, plan.half, plan.tooth, -1] = 0  # no twist: its traces show its worst
    amounts[..., 0] += (
        _index_error(rng, gear, pick(rng, 1, 2, 3)) * 0.1 * limits["cumulative_pitch"]
    )
    amounts[..., 0] += rng.uniform(-0.3, 0.3) * limits["tooth_thickness"]
    return Part(
        drawing,
        amounts,
        eccentricity=_any_way(rng) * rng.uniform(0.05, 0.25) * limits["runout"],
        wobble=_any_way(rng) * rng.uniform(0, 0.1) * limits["helix_slope"],
        waves=rng.uniform(1.5, 4),
        phase=rng.uniform(0, 2 * pi),
        bump=rng.uniform(0.2, 0.8),
    )


def _one_error(rng, part, limits, target, plan):
    """An error of about the limit's size that shows in `target` and little in the others."""
    gear, limit = part.drawing.gear, limits[target]
    amounts, eccentricity = np.zeros_like(part.amounts), 0j
    kind, _, measure = target.partition("_")
    if kind in ("profile", "helix"):
        weights = {
            "slope": {"slope": limit},
            "form": {pick(rng, *SHAPES[1:]): limit},
            "total": {"slope": 1.1 * limits[f"{kind}_slope"], "ends": limits[f"{kind}_form"]},
        }[measure]
        teeth = np.full(gear.teeth, pick(rng, 0, rng.uniform(0.6, 0.9)), float)
        teeth[plan.tooth] = 1
        for shape, weight in weights.items():
            amounts[plan.side, plan.half, :, TERMS.index(f"{kind} {shape}")] = weight * teeth
    elif target == "single_pitch":  # an index error that builds up, and closes in one pitch
        ramp = (np.arange(gear.teeth) - plan.tooth) % gear.teeth / gear.teeth - 0.5
        amounts[plan.side, plan.half, :, 0] = limit * ramp
    elif target == "cumulative_pitch":
        amounts[:, plan.half, :, 0] = limit / 2 * _index_error(rng, gear, 1)[:, 0]
    elif target == "runout":  # off centre, and with spaces that widen where the teeth stand low
        way, centred = _any_way(rng), rng.uniform(0.3, 0.7)
        eccentricity = way * centred * limit / 2
        outward = (way * np.exp(-2j * pi * np.arange(gear.teeth) / gear.teeth)).real
        amounts[..., 0] = gear.sign * (1 - centred) * limit / 2 * 0.35 * outward
    else:
        amounts[..., 0] = limit / 2
    error = replace(part, amounts=amounts, eccentricity=eccentricity, wobble=0j)
    return error.times(pick(rng, 1, -1))


def _index_error(rng, gear, order):
    """Whole teeth stand early or late, so one flank gains what the other loses."""
    wave = np.sin(2 * pi * order * np.arange(gear.teeth) / gear.teeth + rng.uniform(0, 2 * pi))
    return np.array([flank.side * flank.rb / gear.r * wave for flank in gear.flanks])[:, None]


def _any_way(rng):
    return np.exp(2j * pi * rng.random())
