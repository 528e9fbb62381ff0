"""Try axes and tooth counts until the flanks that were found pass the checks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from gearwright.errors import GearError
from gearwright.geometry.piece import Reals
from gearwright.metrology.identification import counting, layout
from gearwright.metrology.identification.axis import Frame, likely_axes, on_flanks, z_axis
from gearwright.metrology.identification.flanks import (
    ON_FLANKS,
    ROUGHEST,
    fitted_flanks,
)
from gearwright.metrology.identification.helicoid import Cloud, module_of
from gearwright.metrology.identification.refine import Fit
from gearwright.metrology.identification.repetition import STANDS_OUT, count_all_round
from gearwright.results import Check

_ALL_ROUND = 0.6  # share of the teeth that must be seen, for an axis that was found to be trusted


@dataclass(frozen=True, eq=False)
class Found:
    """Flanks about one axis. `fitted` is `cloud`, or a herringbone's lower half."""

    frame: Frame
    cloud: Cloud
    fitted: Cloud
    readings: list[list[Fit]]
    notes: list[str]

    @property
    def share(self) -> float:
        return layout.share_on_flanks(self.readings[0], self.fitted)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in checks_of(self.readings[0], self.fitted))


def located(points: Reals, teeth: int | None, random: np.random.Generator) -> Found:
    """The flanks about the first axis that passes the checks; failing that, the best attempt."""
    failed: list[Found] = []
    errors: list[GearError] = []
    for frame in _frames(points):
        try:
            found = _about(frame, points, teeth, random)
        except GearError as error:
            errors.append(error)
            continue
        fit = found.readings[0][0]
        seen = fit.teeth_seen / fit.flank.teeth
        if frame.axis and seen < _ALL_ROUND:
            continue
        if frame.axis and (better := on_flanks(frame, found.readings[0])):
            with suppress(GearError):
                found = _about(better, points, fit.flank.teeth, random)
        if found.passed:
            return found
        failed.append(found)
    if failed:
        return max(failed, key=lambda each: each.share)
    raise next((each for each in errors if isinstance(each, counting.WrongCount)), errors[0])


def _frames(points: Reals) -> Iterator[Frame]:
    """The Z axis comes first, unless the points repeat far better about another."""
    given = z_axis(points)
    own = count_all_round(given.cloud(points[:4000]))[1]
    if own > 4 * STANDS_OUT:
        yield given
        yield from (frame for frame, share in likely_axes(points) if share > 0.9 * own)
        return
    others = likely_axes(points)
    yield from (frame for frame, share in others if share > 1.5 * own)
    yield given
    yield from (frame for frame, share in others if share <= 1.5 * own)


def _about(frame: Frame, points: Reals, teeth: int | None, random: np.random.Generator) -> Found:
    cloud = frame.cloud(points)
    if teeth is not None:
        return Found(frame, cloud, *fitted_flanks(cloud, teeth, random))
    waiting, tried = list(counting.first_counts(cloud)), set[int]()
    doubtful: list[Found] = []
    while waiting and len(tried) < 8:
        if (count := waiting.pop(0)) in tried:
            continue
        tried.add(count)
        try:
            found = Found(frame, cloud, *fitted_flanks(cloud, count, random))
        except GearError as error:
            waiting[:0] = [error.better] if isinstance(error, counting.WrongCount) else []
            continue
        # A fillet, or the lattice of a mesh, can pass for the short flanks of many small teeth.
        used = found.readings[0][0].used
        if found.passed and np.ptp(used.radius) > 0.7 * module_of(used, count):
            return found
        doubtful += [found] * (found.share > 0.5)
    if doubtful:
        return max(doubtful, key=lambda each: len(each.readings[0][0].used))
    raise GearError(
        "No involute teeth were found to count. Unless they were scanned all round, the gear's "
        "axis must be the Z axis. Check that, or count the teeth and give --teeth."
    )


def checks_of(fits: Sequence[Fit], cloud: Cloud) -> tuple[Check, ...]:
    module = module_of(fits[0].used, fits[0].flank.teeth)
    advice = "Check that the gear's axis is the Z axis, and the tooth count."
    checks = (
        Check.at_most(
            "scatter",
            max(fit.scatter for fit in fits),
            ROUGHEST * module,
            f"The points must lie close to involutes. {advice}",
            is_length=True,
        ),
        Check.at_least(
            "share_on_flanks",
            layout.share_on_flanks(fits, cloud),
            ON_FLANKS,
            f"Most points at the flanks' diameters must lie on them. {advice} "
            "Many stray points fail this too.",
        ),
    )
    if fits[0].teeth_seen >= 3:
        return checks
    # About a wrong axis one tooth still fits some involute, and the others lie at other radii.
    message = f"Only one or two teeth fit, so most points must lie at them. {advice}"
    share = layout.share_near_teeth(fits, cloud)
    return (*checks, Check.at_least("share_near_teeth", share, ON_FLANKS, message))
