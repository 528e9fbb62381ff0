"""How a machine runs a plan: its feeds, the repeated clocking, and the time that this takes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import atan2, cos, dist, sin, sqrt

from gearwright.metrology.probing.plan import Datum, Move, Plan, Select, Step

MOVE_FEED = 50.0  # mm/s
TOUCH_FEED = 2.0  # mm/s
# The program does not set these three, so they are assumed.
ACCELERATION = 250.0  # mm/s²
TOUCH_DWELL = 0.2  # s
SELECT_DWELL = 6.0  # s to turn the head

_CLOCKING_LEFT = 1e-3
_MOST_PASSES = 12


def clocking_passes(plan: Plan, datum: Datum) -> list[Sequence[Step]]:
    """The steps of each pass over the clocking datum, until a thousandth of the error is left.

    A touch sees only the part of a turn that lies along its normal, and moves the point along
    that normal. So one pass removes the square of the normal's tangential component. Each further
    pass first goes back along the same safe moves.
    """
    angle = atan2(datum.location[1], datum.location[0])
    across = [j * cos(angle) - i * sin(angle) for i, j, _ in (t.normal for t in datum.touches)]
    left = 1 - sum(value**2 for value in across) / len(across)
    count = next((n for n in range(1, _MOST_PASSES) if left**n <= _CLOCKING_LEFT), _MOST_PASSES)
    steps = datum.steps[isinstance(datum.steps[0], Select) :]
    back = _retraced(steps, first_select(plan, datum))
    return [datum.steps, *[(*back[1:-1], *steps)] * (count - 1)]


def first_select(plan: Plan, datum: Datum) -> Select:
    """The choice of stylus that holds when the datum's first move is made."""
    earlier = (step for one in plan.datums[: plan.datums.index(datum)] for step in one.steps)
    return [step for step in (*earlier, datum.steps[0]) if isinstance(step, Select)][-1]


def probing_minutes(plan: Plan) -> float:
    """An estimate of the automatic run, without calibration and the manual alignment."""
    seconds, at = 0.0, None
    for step in _run(plan):
        if isinstance(step, Move):
            seconds += _move_seconds(dist(at or step.to, step.to), MOVE_FEED)
            at = step.to
        elif isinstance(step, Select):
            seconds += SELECT_DWELL
        else:
            seconds += _move_seconds(plan.approach, TOUCH_FEED) + TOUCH_DWELL
            seconds += _move_seconds(plan.approach, MOVE_FEED)
    return seconds / 60


def _run(plan: Plan) -> Iterator[Step]:
    for datum in plan.datums:
        for steps in clocking_passes(plan, datum) if datum.kind == "tooth" else [datum.steps]:
            yield from steps
    yield from plan.steps


def _move_seconds(length: float, feed: float) -> float:
    """From rest to rest: t = s / v + v / a, or 2 √(s / a) if the feed is not reached."""
    if length < feed**2 / ACCELERATION:
        return 2 * sqrt(length / ACCELERATION)
    return length / feed + feed / ACCELERATION


def _retraced(steps: Sequence[Step], held: Select) -> list[Select | Move]:
    """The way back through `steps` without touching, each stretch with the stylus it had."""
    way: list[Select | Move] = []
    for step in steps:
        if isinstance(step, Move):
            way.append(step)
        elif isinstance(step, Select):
            way.append(held)
            held = step
    return way[::-1]
