"""A part's true deviations by the definitions of ISO 1328-1, from its surface and not from points.

Each is linear in the part's errors up to a last step, a range or a largest size. `curves` gives
what comes before that step, so that errors can be added and scaled cheaply.
"""

from math import log, pi, sqrt

import numpy as np
from scipy.ndimage import gaussian_filter1d

_SAMPLES = 120


def curves(part, traced=None, inset=0.0):
    """For each deviation, a list of (array, how many of its last axis lie in the range, or None).

    With `traced`, only those teeth have profiles and helices, in the standard's places, and these
    stop short of the edges by the share `inset`. Otherwise all have, near the edges too.
    """
    gear, found = part.drawing.gear, {}
    teeth = np.arange(gear.teeth) if traced is None else np.asarray(traced)
    for half in range(gear.halves):
        for flank in gear.flanks:
            for kind, trace in (("profile", _profile), ("helix", _helix)):
                rule = trace(part, flank, half, teeth[:, None, None], traced is None, inset)
                for measure, curve in _evaluated(*rule).items():
                    found.setdefault(f"{kind}_{measure}", []).append(curve)
        for name, curve in _round_the_gear(part, (half + 0.5) * gear.half_width):
            found.setdefault(name, []).append((curve, None))
    if traced is not None:
        halves = [curve for curve, _ in found["tooth_thickness"]]
        found["tooth_thickness"] = [(np.mean(halves, axis=0), None)]
    return found


def value(name, first, second=None, factor=0.0):
    """The deviation of a part with the `first` curves plus `factor` times the `second`."""
    worst = 0.0
    for index, (curve, inside) in enumerate(first[name]):
        if second:
            curve = curve + factor * second[name][index][0]
        if inside is not None:  # outside the range only plus material counts
            size = (curve.max(-1) - curve[..., inside].min(-1)).max()
        else:
            size = np.ptp(curve) if name in ("cumulative_pitch", "runout") else np.abs(curve).max()
        worst = max(worst, float(size))
    return worst


def _profile_range(drawing, flank):
    start = drawing.start_roll(flank)
    end = start + (0.95 if drawing.edition == 2013 else 0.92) * (flank.tip_roll - start)
    return start, end, max(abs(end - start) / 30, 0.25)


def _profile(part, flank, half, teeth, everywhere, inset):
    drawing, gear = part.drawing, part.drawing.gear
    start, end, cutoff = _profile_range(drawing, flank)
    last = min(part.last_roll(flank), flank.tip_roll, key=lambda roll: gear.sign * roll)
    roll = np.linspace(start, last - inset * (last - start), _SAMPLES)
    z = (half + np.array([0.01, 0.5, 0.99] if everywhere else [0.5])[:, None]) * gear.half_width
    slope_to = flank.roll(gear.tip) if drawing.edition == 2013 else end
    return roll, part.deviation(flank, teeth, roll, z), (start, end), slope_to - start, cutoff


def _helix(part, flank, half, teeth, everywhere, inset):
    drawing, gear = part.drawing, part.drawing.gear
    start, end, profile_cutoff = _profile_range(drawing, flank)
    width, inset = gear.half_width, max(inset, 1e-9)
    z = (half + np.linspace(inset, 1 - inset, _SAMPLES)) * width
    roll = np.array([flank.roll(gear.measuring), *((start, end) if everywhere else ())])[:, None]
    margin = min(0.05 * width, gear.m)
    ends = (half * width + margin, (half + 1) * width - margin)
    slope_over = width if drawing.edition == 2013 else width - 2 * margin
    cutoff = max(width / 30, profile_cutoff)
    return z, part.deviation(flank, teeth, roll, z), ends, slope_over, cutoff


def _evaluated(position, deviation, ends, slope_over, cutoff):
    step = abs(position[1] - position[0])
    sigma = cutoff * sqrt(log(2) / 2) / pi / step  # passes half of a wave of the cutoff's length
    pad = int(4 * sigma) + 1
    padded = np.pad(deviation, ((0, 0), (0, 0), (pad, pad)), "reflect", reflect_type="odd")
    filtered = gaussian_filter1d(padded, sigma)[..., pad:-pad]
    rows = np.flatnonzero((position > min(ends) - step / 2) & (position < max(ends) + step / 2))
    inside = slice(rows[0], rows[-1] + 1)
    x = position - position[inside].mean()
    gradient = filtered[..., inside] @ x[inside] / (x[inside] @ x[inside])
    return {
        "total": (filtered, inside),
        "form": (filtered - gradient[..., None] * x, inside),
        "slope": (gradient * slope_over, None),
    }


def _round_the_gear(part, z):
    gear = part.drawing.gear
    teeth, normals, touches, thickness = np.arange(gear.teeth), [], [], 0.0
    for flank in gear.flanks:
        roll = flank.roll(gear.measuring)
        deviation = part.deviation(flank, teeth, roll, z)
        arc = deviation / flank.rb * gear.measuring
        yield "single_pitch", arc - np.roll(arc, 1)
        yield "cumulative_pitch", arc
        turn = part.deviation(flank, teeth, flank.roll(gear.r), z).mean() / flank.rb
        thickness += turn * gear.r * np.cos(gear.beta)
        after = 0 if flank.side > 0 else 1  # a space has a drive flank and the next coast flank
        angle = part.normal_angle(flank, teeth + after, roll, z)
        normals.append(np.column_stack([np.cos(angle), np.sin(angle)]))
        touches.append(np.roll(deviation, -after))
    yield "tooth_thickness", np.array([thickness])
    # A ball that stays on both flanks moves along each normal by that flank's deviation.
    moved = np.linalg.solve(np.stack(normals, 1), np.stack(touches, 1)[..., None])[..., 0]
    drive, coast = (flank.half_angle(gear.measuring) for flank in gear.flanks)
    space = 2 * pi * (teeth + 0.5) / gear.teeth + (drive - coast) / 2 + gear.twist(z)
    yield "runout", moved[:, 0] * np.cos(space) + moved[:, 1] * np.sin(space)
