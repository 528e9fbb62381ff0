"""Standard sizes, and how much weight a description gets from being a usual one.

The weights are judgements of what is common, not counts of gears.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import exp, hypot, pi, sqrt

from gearwright.results import MM_PER_UNIT

# ISO 54 series I and II, with DIN 780 series I below 1.
_FIRST = (0.1, 0.12, 0.16, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5, 2, 2.5, 3)
_FIRST_COARSE = (4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50)
_SECOND = (1.125, 1.375, 1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45)
_OTHER_MODULES = (0.15, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95, 3.25, 3.75, 4.25, 4.75, 6.5)
# Shigley, Table 13-2.
_PITCHES = (2, 2.25, 2.5, 3, 4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 120, 150, 200)
_OTHER_PITCHES = (0.5, 0.75, 1, 1.25, 1.5, 1.75, 3.5, 5, 7, 9, 11, 14, 18, 22, 26, 28, 36, 72)
# Circular pitches, in millimetres and in sixteenths of an inch.
_CIRCULAR = (2, 2.5, 5, 10, 15, 20, 25, 30, 40)
_SIXTEENTHS = (1, 1.6, 2, 3, 3.2, 4, 5, 6, 6.4, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48)

SIZES: tuple[tuple[str, float, float], ...] = tuple(
    (key, value, weight)
    for key, values, weight in (
        ("module", (*_FIRST, *_FIRST_COARSE), 1.0),
        ("module", _SECOND, 0.5),
        ("module", _OTHER_MODULES, 0.15),
        ("diametral_pitch", _PITCHES, 0.8),
        ("diametral_pitch", _OTHER_PITCHES, 0.25),
        ("circular_pitch", _CIRCULAR, 0.1),
        ("circular_pitch", [round(n * MM_PER_UNIT["in"] / 16, 6) for n in _SIXTEENTHS], 0.06),
    )
    for value in values
)
"""The key of a gear, its value, and its weight."""

PRESSURE_ANGLES = {20: 0.55, 14.5: 0.1, 25: 0.1, 30: 0.04, 22.5: 0.03, 15: 0.02, 17.5: 0.02}
PRESSURE_ANGLES |= {28: 0.01, 37.5: 0.005, 45: 0.005}

# Gears are made to many classes: shares of an ordinary gear's error, and their weights.
_QUALITIES = ((0.0, 0.1), (1 / 16, 0.15), (1 / 4, 0.3), (1.0, 0.35), (3.0, 0.1))


def module_of_size(key: str, value: float) -> float:
    """The module in millimetres, in the section in which the size is stated."""
    if key.endswith("diametral_pitch"):
        return MM_PER_UNIT["in"] / value
    return value / pi if key.endswith("pitch") else value


def bell(offset: float, width: float) -> float:
    return exp(-min((offset / width) ** 2, 1400) / 2) / (width * sqrt(2 * pi))


def agreement(offsets: Sequence[float], uncertainty: float, ordinary: float) -> float:
    """The probability density of these errors, all on one gear of unknown quality."""
    total = 0.0
    for share, weight in _QUALITIES:
        for offset in offsets:
            weight *= bell(offset, hypot(uncertainty, share * ordinary))
        total += weight
    return total


def round_angles(angle: float) -> Iterator[tuple[float, float]]:
    """Pressure angles that a drawing may give for a measured one, and their weights."""
    yield from ((each, weight) for each, weight in PRESSURE_ANGLES.items() if abs(each - angle) < 3)
    half = round(2 * angle) / 2
    if half not in PRESSURE_ANGLES:
        yield half, 0.003 if half.is_integer() else 0.0005


def ordinary_slope(module: float, diameter: float) -> float:
    """The profile slope tolerance of class 7 in ISO 1328-1:2013, unrounded, in millimetres."""
    return 2 * (0.4 * module + 0.001 * diameter + 4) / 1000
