"""Telling an encoder's counts from whole degrees."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gearwright.errors import GearError
from gearwright.metrology.double_flank.trace import Samples

COUNTS_CURE = (
    "If they are an encoder's counts, give --counts-per-turn. If they are degrees, name the "
    "column angle (deg)."
)
_MOST_SAMPLES = 20_000
_TIE = 1.02
_NEAR_360 = 400  # counts a turn: so near that waves repeated every 360 would explain much


def refuse_counts(angle: Samples, reading: Samples, teeth: int) -> None:
    """Refuse whole numbers past one turn, unless the readings show that they are degrees.

    They do if runout and mesh waves, repeated every 360, explain at least half of the variance,
    and explain it better than such waves spread once over the whole trace.
    """
    span = float(np.ptp(angle))
    if (angle % 1).any() or span <= 360 + min(360 / teeth, 30):
        return
    chosen = np.random.default_rng(0).permutation(len(angle))[:_MOST_SAMPLES]
    turn = span * len(angle) / (len(angle) - 1)
    angle, reading = angle[chosen] - angle.min(), reading[chosen] - reading.mean()
    variance = _unexplained(angle / turn, reading, ())
    as_degrees = _unexplained(angle / 360, reading, (1, 2, teeth, 2 * teeth, 3 * teeth))
    as_counts = min(
        _unexplained(angle / each, reading, (1, teeth, 2 * teeth)) for each in (turn, _NEAR_360)
    )
    tiny = 1e-18  # mm², the variance of a flat trace after rounding
    if variance > tiny and as_degrees * _TIE + tiny > min(variance / 2, as_counts):
        raise GearError(
            f"The angles are whole numbers that span {span:g}. As degrees they are "
            f"{turn / 360:.3g} turns, but the readings do not show this gear turning that often. "
            f"{COUNTS_CURE}"
        )


def _unexplained(turns: Samples, reading: Samples, orders: Sequence[int]) -> float:
    """The variance that is left by a straight line and waves of these orders."""
    phase = 2 * np.pi * np.outer(turns, orders)
    basis = np.column_stack([np.ones_like(turns), turns, np.cos(phase), np.sin(phase)])
    return float(np.var(reading - basis @ np.linalg.lstsq(basis, reading, rcond=1e-9)[0]))
