"""Drift: the change of the reading at one angle, from a turn to the next.

Whatever belongs to the work gear repeats after 360°, so r(θ + 360°) − r(θ) holds none of it.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import sqrt

import numpy as np

from gearwright.metrology.double_flank.trace import Samples

_LEAST_PAIRS = 5
_STANDARD_ERRORS = 3
_MEDIAN_ERROR = 1.4826 * 1.2533  # of a median of n, times √n, per median absolute deviation
_FINEST = 1e-5  # mm a turn; no tester resolves less
_STRETCH = 60.0  # degrees over which noise is averaged out


@dataclass(frozen=True)
class Drift:
    """`per_turn` is towards rising angles, and 0 if the scatter hides it.

    `unsteadiness` is the range within which the difference between turns varies about that.
    """

    per_turn: float
    unsteadiness: float


def measured_drift(angle: Samples, reading: Samples, least_overlap: float) -> Drift | None:
    """The drift in readings at rising angles. None if too little of the gear was rolled twice."""
    steps = np.diff(angle)
    later = angle >= angle[0] + 360 - 1e-9
    again = angle[later]
    # A reading is compared with the line between two samples, but never across a gap.
    before = np.clip(np.searchsorted(angle, again - 360, side="right") - 1, 0, len(steps) - 1)
    usable = steps[before] <= 4 * steps.mean()
    change = reading[later] - np.interp(again - 360, angle, reading)
    again, change = again[usable], change[usable]
    if len(again) < _LEAST_PAIRS or np.ptp(again) + 1.5 * steps.mean() < least_overlap:
        return None
    rate = float(np.median(change))
    error = _MEDIAN_ERROR * float(np.median(np.abs(change - rate))) / sqrt(len(change))
    count = max(1, min(int(np.ptp(again) / _STRETCH), len(change) // (4 * _LEAST_PAIRS)))
    levels = [np.median(part) for part in np.array_split(change, count)]
    # Noise alone spreads the levels over about twice as many of their standard errors.
    noise = (
        _MEDIAN_ERROR * float(np.median(np.abs(np.diff(change)))) / sqrt(2 * len(change) / count)
    )
    unsteadiness = max(float(np.ptp(levels)) - 2 * _STANDARD_ERRORS * noise, 0.0)
    return Drift(rate if abs(rate) > max(_STANDARD_ERRORS * error, _FINEST) else 0.0, unsteadiness)
