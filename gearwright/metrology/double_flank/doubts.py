"""What a trace leaves undecided, in either rolling test."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import cos, inf, pi

from gearwright.metrology.double_flank.recording import ADVISED_POINTS_PER_TOOTH, Recording
from gearwright.metrology.verdict import Unchecked
from gearwright.results import Check

LEAST_POINTS_PER_TOOTH = 8

Figures = Callable[[Recording], Mapping[str, float]]
"""The value that each check takes from a recording, by the check's name."""

_WHOLE_TURN = "Not all teeth were rolled. Record a whole turn and one pitch more, without gaps."
_MORE_POINTS = (
    "Peaks between the samples could exceed the limit. Record at least "
    f"{ADVISED_POINTS_PER_TOOTH} points a tooth, and leave no gap: not at the turn's end either."
)
_OPEN_TURN = (
    "The result depends on whether the step between the ends of the trace is drift. Record two "
    "turns, so that drift can be measured."
)
_UNSTEADY = (
    "The turns differ from each other by more than the limit is exceeded. Let the tester settle, "
    "check the master's runout, and roll again."
)


def doubts(recording: Recording, checks: Sequence[Check], figures: Figures) -> Iterator[Unchecked]:
    """The checks whose outcome another reading of the same trace could overturn.

    Missing samples can only hide a variation, so they put no failed check in doubt.
    """
    if not recording.coverage.passed:
        yield Unchecked("coverage", "not_measured", _WHOLE_TURN)
    hidden = _between_samples(recording)
    if_drift = figures(closed) if (closed := recording.closed_as_drift()) else {}
    unsteady = {"tooth_to_tooth": 0.0}  # a slow change hardly shows within a pitch
    for check in checks:
        if check.value is None or check.limit is None:
            continue
        excess = check.value - check.limit
        if check.passed and not recording.coverage.passed:
            yield Unchecked(check.name, "not_measured", _WHOLE_TURN)
        elif check.passed and abs(excess) < hidden:
            yield Unchecked(check.name, "too_few_points", _MORE_POINTS)
        elif (if_drift.get(check.name, check.value) - check.limit) * excess < 0:
            yield Unchecked(check.name, "drift", _OPEN_TURN)
        elif not check.passed and abs(excess) < unsteady.get(check.name, recording.unsteadiness):
            yield Unchecked(check.name, "drift", _UNSTEADY)


def _between_samples(recording: Recording) -> float:
    """How much of a range the sampling can have missed.

    At n points a tooth, a wave of twice the mesh order shows at least cos(2π/n) of its range.
    """
    points = round(recording.pitch / recording.coarsest_step, 1)
    if points >= ADVISED_POINTS_PER_TOOTH:
        return 0.0
    if points < LEAST_POINTS_PER_TOOTH:
        return inf
    return recording.tooth_to_tooth(recording.residual)[0] * (1 / cos(2 * pi / points) - 1)
