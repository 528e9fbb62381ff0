"""Find the flanks in a cloud of points: one or both, on the whole face or a herringbone's half."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import atan, hypot, radians

import numpy as np

from gearwright.errors import GearError
from gearwright.metrology.identification import counting, helicoid, layout
from gearwright.metrology.identification.helicoid import Cloud, module_of
from gearwright.metrology.identification.refine import Fit
from gearwright.metrology.identification.repetition import toothed
from gearwright.metrology.identification.whole_flank import fit_flank

_SPUR = radians(0.1)  # a smaller helix angle is a spur gear's slope error
_WORST_FORM = 0.12  # modules
ON_FLANKS = 0.8
ROUGHEST = 0.008  # scatter, in modules


def fitted_flanks(
    cloud: Cloud, teeth: int, random: np.random.Generator
) -> tuple[Cloud, list[list[Fit]], list[str]]:
    """The points that were fitted, which of a herringbone are the lower half, and their fits."""
    try:
        readings, notes = _readings(cloud, teeth, random)
    except GearError:
        if half := _lower_half(cloud, teeth, random):
            return half
        raise
    if layout.share_on_flanks(readings[0], cloud) < ON_FLANKS:
        return _lower_half(cloud, teeth, random) or (cloud, readings, notes)
    return cloud, readings, notes


def mean_twist(fits: Sequence[Fit]) -> tuple[float | None, float]:
    """The flanks' plain mean, in which a taper cancels, and its uncertainty."""
    known = [(fit.flank.twist, fit.twist_uncertainty) for fit in fits if fit.twist_uncertainty]
    if not known:
        return None, 0.0
    twists, uncertainties = np.array(known).T
    twist, uncertainty = float(twists.mean()), hypot(*uncertainties) / len(known)
    if np.ptp(twists) > 6 * uncertainty:
        uncertainty = float(np.ptp(twists)) / 2
    straight = (
        abs(twist) < 3.5 * uncertainty or atan(abs(twist) * fits[0].flank.base_radius) < _SPUR
    )
    return 0.0 if straight else twist, uncertainty


def _lower_half(
    cloud: Cloud, teeth: int, random: np.random.Generator
) -> tuple[Cloud, list[list[Fit]], list[str]] | None:
    """The lower half and its fits, if the upper half winds as much the other way."""
    below = cloud.height < np.quantile(cloud.height[toothed(cloud, teeth)], [0.02, 0.98]).mean()
    if min(below.sum(), (~below).sum()) < 2 * helicoid.LEAST_POINTS:
        return None
    try:
        (lower, notes), (upper, _) = (_readings(cloud[at], teeth, random) for at in (below, ~below))
    except GearError:
        return None
    twists = [mean_twist(fits)[0] or 0 for fits in upper]
    mirrored = [
        fits
        for fits in lower
        if (twist := mean_twist(fits)[0]) and any(abs(other / twist + 1) < 0.02 for other in twists)
    ]
    return (cloud[below], mirrored, notes) if mirrored else None


def _readings(
    cloud: Cloud, teeth: int, random: np.random.Generator
) -> tuple[list[list[Fit]], list[str]]:
    """The fitted flanks under each twist that the points allow, and notes on the tooth count."""
    flank = helicoid.search(cloud, teeth, toothed(cloud, teeth), random)
    best = fit_flank(flank, cloud) if flank else None
    if best:
        _refuse_worse_count(best, cloud)
    if best is None or not _is_flank(best, cloud):
        raise GearError(
            f"No involute flank of a gear with {teeth} teeth was found. Unless the teeth were "
            "scanned all round, the gear's axis must be the Z axis. A flank needs 6 points "
            "over a quarter of a module of its depth. Check the alignment and the tooth count."
        )
    firsts = [
        best
        if each.twist == best.flank.twist
        else fit_flank(each, cloud) or replace(best, flank=each)
        for each in layout.twists_that_fit(best, cloud)
    ]
    readings = [[first, *_opposite(first, cloud, random)] for first in firsts]
    counting.refuse_crossed_flanks(readings[0])
    return readings, counting.count_notes(firsts[0])


def _refuse_worse_count(fit: Fit, cloud: Cloud) -> None:
    """Near the pitch circle the opposite flank lies half a pitch on, like twice as many teeth."""
    try:
        counting.refuse_worse_count(fit, cloud)
    except GearError:
        others = _opposite(fit, cloud, np.random.default_rng(0))
        if not others:
            raise
        counting.refuse_worse_count(fit, cloud[~others[0].holds(cloud)])


def _opposite(first: Fit, cloud: Cloud, random: np.random.Generator) -> list[Fit]:
    """The flank on the other side of the teeth, if it was measured too."""
    teeth, side = first.flank.teeth, -first.flank.side
    module = module_of(first.used, teeth)
    beside = np.abs(cloud.radius - np.median(first.used.radius)) < 1.5 * module
    rest = cloud[beside & ~first.holds(cloud)]
    if len(rest) < helicoid.LEAST_POINTS:
        return []
    flank = helicoid.best_flank(rest, teeth, side, first.flank.twist, random)
    second = fit_flank(flank, cloud) if flank else None
    if second and _is_flank(second, rest) and len(layout.beside(first, second.used)):
        return [second]
    return []


def _is_flank(fit: Fit, cloud: Cloud) -> bool:
    """Deep and smooth enough, and with far more points than would lie on it by chance."""
    module, band = module_of(fit.used, fit.flank.teeth), layout.beside(fit, cloud)
    # A few points cannot show where the faces are, and the search may have picked them from noise.
    few = len(fit.used) < 5 * helicoid.LEAST_POINTS
    band, least = (band, 0.25) if few else (layout.between_faces(fit, band), 0.08)
    chance = 9 * fit.scatter / (fit.flank.base_radius * fit.flank.pitch)
    return bool(
        np.ptp(fit.used.radius) > module / 4
        and len(np.unique(np.rint(50 * fit.used.radius / module))) >= 3
        and fit.form < _WORST_FORM * module
        and fit.scatter < 2 * ROUGHEST * module
        and len(fit.used) > max(least, 5 * chance) * len(band)
    )
