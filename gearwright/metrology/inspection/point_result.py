"""How the part lay, and where its points lie in the corridor, along the surface normal."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gearwright.geometry.piece import Integers, Mask, Reals
from gearwright.results import Length


@dataclass(frozen=True)
class Alignment:
    """How the part lay, which the fit removed. None was not asked for, or is in `unfixed`.

    Angles are degrees, counter-clockwise about +Z, +X and +Y; shifts are those at mid-face.
    """

    clocking: float | None = None
    shift_x: Length | None = None
    shift_y: Length | None = None
    tilt_x: float | None = None
    tilt_y: float | None = None
    unfixed: tuple[str, ...] = ()
    rms_before: Length = 0.0
    rms_after: Length = 0.0


@dataclass(frozen=True)
class ZoneResult:
    zone: str
    points: int
    points_outside: int
    min_deviation: Length
    max_deviation: Length


@dataclass(frozen=True, eq=False)
class JudgedPoints:
    """The points on the teeth, aligned and compensated: point = foot + deviation * normal.

    `row` is each one's index in the measurement. `piece` and `parameter` are as in `Location`.
    """

    row: Integers
    tooth: Integers
    zone: NDArray[np.str_]
    deviation: Reals
    foot: Reals
    normal: Reals
    piece: Integers
    parameter: Reals
    lower: Reals
    upper: Reals
    inside: Mask
