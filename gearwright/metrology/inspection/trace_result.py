"""What profile and helix traces come to. Their deviations are transverse, as in ISO 1328-1."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from gearwright.geometry.piece import Reals
from gearwright.metrology.inspection.measurement import FlankName, TraceKind
from gearwright.results import Length, Limits

Source = Literal["trace", "scan", "machine"]


@dataclass(frozen=True)
class TraceResult:
    """One trace. A slope is positive with more material towards the tip, or as z rises.

    `at` is a profile's height or a helix's diameter, and `evaluated` is in roll length or height.
    `enough_points` tells whether count and coverage are those that the standard asks for.
    """

    kind: TraceKind
    flank: FlankName
    tooth: int
    at: Length
    total: Length
    form: Length
    slope: Length
    points: int
    evaluated: Limits
    cutoff: Length | None
    enough_points: bool
    source: Source


@dataclass(frozen=True, eq=False)
class Trace:
    """A chart's curves over `position`: roll length or height, ascending.

    `raw`, `filtered` and the fitted `line` are deviations from the design. `design` is the design
    less the plain involute helicoid, so `filtered + design` shows reliefs and crowning.
    """

    result: TraceResult
    position: Reals
    raw: Reals
    filtered: Reals
    line: Reals
    design: Reals


@dataclass(frozen=True, eq=False)
class Topography:
    """Mean transverse deviation from the design in cells [height, roll]; NaN in empty ones."""

    flank: FlankName
    tooth: int
    roll: Reals
    height: Reals
    deviation: Reals
