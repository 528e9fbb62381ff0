"""The tooth count: found from the points, or checked against them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import pi

import numpy as np
from numpy.typing import NDArray

from gearwright.errors import GearError
from gearwright.geometry.dimensions import MAX_TEETH
from gearwright.geometry.piece import Reals
from gearwright.metrology.identification.helicoid import WINDOW, Cloud, module_of, wrap
from gearwright.metrology.identification.layout import beside, depth
from gearwright.metrology.identification.refine import Fit
from gearwright.metrology.identification.repetition import (
    MOST_COUNTED,
    STANDS_OUT,
    count_all_round,
    likely_counts,
)
from gearwright.metrology.identification.standards import bell

_DEEPEST = 3.0  # modules of involute
_UNEVEN = 0.27  # pitches by which a tooth or a space may differ from half of one, at mid-flank


class WrongCount(GearError):
    """The points repeat better with the count `better`."""

    better: int


def first_counts(cloud: Cloud) -> Iterator[int]:
    """Counts with which to look for a flank, which then shows the true one.

    The sections of a worm's mesh repeat with many counts, but one start finds a thread of any worm.
    The last count takes the points as two modules deep.
    """
    low, high = np.quantile(cloud.radius, [0.02, 0.98])
    by_depth = int(np.clip(2 * (low + high) / max(high - low, 1e-9), 1, MOST_COUNTED))
    count, share = count_all_round(cloud)
    counts = [count] * (share > STANDS_OUT) + likely_counts(cloud)
    yield from dict.fromkeys([*counts[:1], *[1] * (by_depth < 40), *counts[1:], by_depth])


def _repeats(fit: Fit, cloud: Cloud) -> tuple[NDArray[np.int64], Reals]:
    """Counts, and with each the share of points on the flank, less what chance gives."""
    flank, teeth = fit.flank, fit.flank.teeth
    module, band = module_of(fit.used, teeth), beside(fit, cloud)[:1500]
    turn = flank.turn(band)
    own = np.abs(wrap(turn, flank.pitch))
    turn = wrap(turn - turn[own.argmin()], 2 * pi)
    window = max(WINDOW * module / 2, 4 * fit.scatter, fit.form) / flank.base_radius
    counts = np.arange(1, min(max(3 * teeth, 200), MAX_TEETH) + 1)
    hits = np.array([(np.abs(wrap(turn, 2 * pi / count)) < window).mean() for count in counts])
    hits -= counts * window / pi
    hits[(_depth(fit) * counts / max(teeth, 8) > 1.2 * _DEEPEST) & (counts > teeth)] = 0
    return counts, hits


def _depth(fit: Fit) -> float:
    return float(np.ptp(fit.used.radius)) / module_of(fit.used, fit.flank.teeth)


def refuse_worse_count(fit: Fit, cloud: Cloud) -> None:
    """Refuse a tooth count with which fewer points repeat than with another."""
    teeth, (counts, hits) = fit.flank.teeth, _repeats(fit, cloud)
    if hits.max() > max(1.25 * hits[teeth - 1] + 0.04, 0.25):
        better = counts[hits > 0.93 * hits.max()]
        nearest = sorted(better[np.argsort(np.abs(better - teeth))[:3]])
        error = WrongCount(
            f"The points do not repeat with {teeth} teeth, but they do with "
            f"{' or '.join(map(str, nearest))}. Count the teeth again."
        )
        error.better = int(nearest[0])
        raise error


def count_notes(fit: Fit) -> list[str]:
    """Refuse a multiple of the tooth count, and note what the points cannot confirm."""
    flank, teeth = fit.flank, fit.flank.teeth
    if _depth(fit) > _DEEPEST and teeth >= 8:
        raise GearError(
            f"With {teeth} teeth the flanks would be {_depth(fit):.1f} modules deep, and the limit "
            f"is {_DEEPEST}. The gear has fewer teeth: count them again."
        )
    seen = np.unique(flank.tooth(fit.used))
    step = int(np.gcd.reduce([teeth, *(seen - seen[0])]))
    if step == 1:
        return []
    if len(seen) == 1:
        return ["The points lie on one tooth, so they cannot confirm the tooth count."]
    return [f"The teeth measured confirm only that the count is a multiple of {teeth // step}."]


def possible_counts(fits: Sequence[Fit], cloud: Cloud) -> list[tuple[list[Fit], float]]:
    """The same flanks under every count that holds the teeth measured, and has room for them.

    Each comes with a weight for how usual the depth of the flanks then is.
    """
    first, places = fits[0], [_places(fit) for fit in fits]
    teeth, radius = first.flank.teeth, float(np.median(first.used.radius))
    depth_per_tooth = depth(first, cloud) / (2 * radius)  # in modules
    # The angle from a flank to the nearest opposite one: a tooth or a space, at mid-flank.
    ends = [at + fit.flank.angle_at(radius, 0) for fit, at in zip(fits, places, strict=True)]
    gap = float(np.abs(wrap(ends[0][:, None] - ends[-1], 2 * pi)).min())
    found = []
    for count in range(1, max(int(min(_DEEPEST / depth_per_tooth, MAX_TEETH)), teeth) + 1):
        pitch = 2 * pi / count
        # A pitch error is a small part of a pitch, and of the tooth's depth.
        allowed = min(pitch, first.flank.pitch, 2 * pi * depth_per_tooth) / 50
        if count != teeth and any(np.ptp(wrap(at - at[0], pitch)) > allowed for at in places):
            continue
        if len(fits) == 2 and abs(gap / pitch - 0.5) > _UNEVEN:
            continue
        counted = [
            replace(fit, flank=replace(fit.flank, teeth=count, phase=fit.flank.phase + at[0]))
            for fit, at in zip(fits, places, strict=True)
        ]
        usual = bell(depth_per_tooth * max(count, 8) - 1.8, 0.4) + 0.01
        found.append((list(fits) if count == teeth else counted, usual))
        if len(fits) == 2 and len(places[0]) == count and abs(gap / pitch - 0.5) < 1 / 6:
            return found[-1:]  # every tooth was measured, with no room for more between them
    return found or [(list(fits), 1.0)]


def _places(fit: Fit) -> Reals:
    """The angle from the flank's first tooth to each that was measured, strays apart."""
    flank, tooth = fit.flank, fit.flank.tooth(fit.used)
    sizes, errors = np.bincount(tooth), flank.residual(fit.used) / flank.base_radius
    seen = np.flatnonzero(sizes >= max(sizes.max() / 10, 1))
    return np.asarray(seen * flank.pitch + np.bincount(tooth, errors)[seen] / sizes[seen])
