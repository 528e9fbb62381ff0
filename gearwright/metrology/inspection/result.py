"""The result of an inspection: a summary for JSON and tables, and apart from it the arrays.

Corridor deviations run along the surface normal. Profile and helix deviations are transverse, as
in ISO 1328-1, and pitch deviations are arcs of the measuring circle.
"""

from __future__ import annotations

from dataclasses import dataclass

from gearwright.geometry.gear import Gear
from gearwright.geometry.piece import Reals
from gearwright.metrology.inspection.measurement import FlankName
from gearwright.metrology.inspection.point_result import Alignment, JudgedPoints, ZoneResult
from gearwright.metrology.inspection.trace_result import Topography, Trace, TraceResult
from gearwright.metrology.tolerances.tolerance import GearLimits
from gearwright.results import Check, Length, Limits, PerFlank


@dataclass(frozen=True)
class Graded:
    """A flank's worst value of one deviation, which `name` gives as a field of `FlankTolerances`.

    `limit` is the spec's own for this deviation, or else that of its class. `iso_class` is the
    best class met: None if there is none.
    """

    name: str
    flank: FlankName | None
    value: Length
    limit: Length
    iso_class: int | None
    enough_points: bool


@dataclass(frozen=True)
class PitchResult:
    """fp, fu, the range of fp, and Fp. `sector` is the largest sum of `sector_pitches` pitches."""

    diameter: Length
    single: Length
    adjacent: Length
    single_range: Length
    cumulative: Length
    sector: Length
    sector_pitches: int


@dataclass(frozen=True)
class ThicknessResult:
    """Normal thickness on the reference circle: mean, least and greatest of the teeth measured."""

    actual: Length
    deviation: Length
    least: Length
    greatest: Length
    limits: Limits
    teeth: int
    pin_diameter: Length | None
    over_balls: Length | None


@dataclass(frozen=True)
class Summary:
    """`passed` is true when every one of `checks` is.

    `points` counts those judged by the corridor; with `datum_points` they are all that were read.
    `iso_class` is the worst class in `grades`, and None if there are none or one meets no class.
    `class_confirmed` is None if no class is required, and true only if every deviation was
    measured with enough points and teeth, and meets it. `not_measured` names what the data lack.
    """

    name: str
    passed: bool
    points: int
    points_outside: int
    min_deviation: Length | None
    max_deviation: Length | None
    datum_points: int
    datum_features: dict[str, int]
    zones: tuple[ZoneResult, ...]
    probe_diameter: Length | None
    alignment: Alignment | None
    standard: str
    iso_class: int | None
    required_class: int | None
    class_confirmed: bool | None
    grades: tuple[Graded, ...]
    not_measured: tuple[str, ...]
    traces: tuple[TraceResult, ...]
    pitch: PerFlank[PitchResult | None]
    runout: Length | None
    thickness: ThicknessResult | None
    checks: tuple[Check, ...]
    notes: tuple[str, ...]
    simulated: bool


@dataclass(frozen=True, eq=False)
class PitchCurve:
    """For teeth 1, 2, ...: the pitch from the tooth before, and the sum of those."""

    flank: FlankName
    single: Reals
    cumulative: Reals


@dataclass(frozen=True, eq=False)
class Inspection:
    """`runout` is a ball's radial position in the space after each tooth, about the mean.

    `active_profile` holds the diameters at which the profile evaluation starts.
    """

    summary: Summary
    gear: Gear
    limits: GearLimits
    active_profile: PerFlank[float]
    points: JudgedPoints
    traces: tuple[Trace, ...]
    pitch: tuple[PitchCurve, ...]
    runout: Reals | None
    topography: tuple[Topography, ...]
