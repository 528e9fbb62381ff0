"""The value at which a failed check begins to pass, where no formula gives it."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, floor, log10

from gearwright.errors import GearError

_STRIDES = 8


def first_passing(
    passes: Callable[[float], bool], start: float, end: float, resolution: float
) -> float | None:
    """The round value nearest to `start`, on the way to `end`, that passes; None if none is found.

    The values tried are multiples of the power of ten at or under `resolution`, so the one that
    is returned was itself seen to pass. A value at which `passes` raises `GearError` fails.

    >>> first_passing(lambda side: side**2 >= 2, 1, 5, resolution=0.01)
    1.42
    """
    decimals = -floor(log10(resolution) + 1e-9)
    scale = 10.0**decimals

    def value(steps: int) -> float:
        return float(f"{steps}e{-decimals}")

    def holds(steps: int) -> bool:
        try:
            return passes(value(steps))
        except GearError:
            return False

    failing = floor(start * scale) if end > start else ceil(start * scale)
    first, last = failing, round(end * scale)
    for stride in range(1, _STRIDES + 1):
        # The strides grow, since most cures are near and a far value may fail for another reason.
        passing = first + round((last - first) * (stride / _STRIDES) ** 2)
        if passing != failing and holds(passing):
            break
        failing = passing
    else:
        return None
    while abs(passing - failing) > 1:
        middle = (passing + failing) // 2
        failing, passing = (failing, middle) if holds(middle) else (middle, passing)
    return value(passing)
