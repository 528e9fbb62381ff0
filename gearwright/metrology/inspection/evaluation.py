"""One measured part against its gear: corridor, ISO 1328-1, thickness, and the verdict."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from gearwright import validate
from gearwright.errors import GearError
from gearwright.geometry.blank import Blank
from gearwright.geometry.gear import Gear, require_gear
from gearwright.geometry.piece import Reals
from gearwright.metrology.inspection import grading, hints
from gearwright.metrology.inspection.flank_points import FlankPoints, find_traces, topography
from gearwright.metrology.inspection.judging import Judged, judge, zone_results
from gearwright.metrology.inspection.machine import check_stated, machine_trace
from gearwright.metrology.inspection.measurement import FlankName, Measurement
from gearwright.metrology.inspection.pitch import (
    ball_positions,
    measuring_roll,
    pitch_deviations,
    take_readings,
    thickness,
)
from gearwright.metrology.inspection.result import (
    Graded,
    Inspection,
    PitchCurve,
    PitchResult,
    Summary,
    ThicknessResult,
)
from gearwright.metrology.inspection.trace_result import Trace
from gearwright.metrology.inspection.traces import helix_range, profile_range
from gearwright.metrology.tolerances.tolerance import (
    DEFAULT_EDITION,
    GearLimits,
    Tolerance,
    tolerance_or_default,
)
from gearwright.results import Check, PerFlank

ActiveProfile = float | tuple[float, float] | PerFlank[float]


@dataclass
class _Found:
    """The elemental deviations, as they are gathered from points and from a machine's tables."""

    traces: list[Trace] = field(default_factory=list)
    pitch: dict[FlankName, tuple[PitchResult, PitchCurve]] = field(default_factory=dict)
    runout: Reals | None = None
    thickness: ThicknessResult | None = None


def inspect_part(
    gear: Gear,
    tolerance: Tolerance | None,
    measurement: Measurement,
    *,
    blank: Blank | None = None,
    probe_diameter: float | None = None,
    align: str | bool | None = None,
    active_profile: ActiveProfile | None = None,
) -> Inspection:
    """Judge a measurement against the model, which is the middle of the thickness limits.

    With `probe_diameter` the points are ball centres. `align` is "clocking" (or True), "centering"
    or "tilt", each including those before. `active_profile` is the diameter at which profile
    evaluation starts, by default the required form diameter, or else the root form diameter.

    The part passes if all points are in the corridor, nothing measured exceeds its own limit or a
    given ISO class, and the mean thickness is within given limits. Few points can refute a class,
    not confirm it.
    """
    if not isinstance(measurement, Measurement):
        raise GearError(
            f"measurement must be a Measurement, got {validate.shown(measurement)}. "
            "Give bare points as Measurement(points=...)."
        )
    gear, tolerance = tolerance_or_default(tolerance).centered(require_gear(gear))
    limits, edition = tolerance.resolve(gear), tolerance.iso_edition or DEFAULT_EDITION
    notes = [*measurement.notes, *limits.notes]
    if measurement.stated:
        notes += check_stated(gear, measurement.stated)
    if active_profile is None and limits.form_diameter:
        active_profile = _required_start(gear, limits.form_diameter, notes)
    radius, start = hints.probe_radius(measurement, probe_diameter), _start(gear, active_profile)
    if measurement.probe_radius and not radius and measurement.compensated is None:
        notes.append("The file names a probe but no compensation: taken as surface points.")
    judged = judge(
        limits.corridor(gear), (blank or Blank()).fitted(gear), measurement, radius, align
    )
    found = _from_points(gear, tolerance, judged.flanks, start, edition)
    if found.traces and active_profile is None:
        notes.append("No active profile was given: profiles count from the root form diameter.")
    _add_machine_data(gear, measurement, found, start if limits.form_diameter else None)

    points, zones = judged.points, zone_results(gear, judged.points)
    outside = sum(zone.points_outside for zone in zones)
    results = {name: result for name, (result, _) in found.pitch.items()}
    pitch = PerFlank(results.get("drive"), results.get("coast"))
    runout = None if found.runout is None else float(found.runout.max() - found.runout.min())
    grades = grading.grade(gear, limits, edition, found.traces, pitch, runout)
    # Ready-made curves have no place in the corridor, so without any limit a class is assumed.
    required = None if zones or limits.stated_deviations else limits.iso.iso_class
    if tolerance.iso_class is not None and not limits.iso.out_of_range:
        required = tolerance.iso_class
    checks = _checks(limits, outside if zones else None, grades, required, found.thickness)
    if not checks:
        raise _nothing_to_judge(limits, grades)
    missing = grading.not_measured(gear, grades, found.traces)
    notes += judged.notes + _remarks(limits, judged, grades, missing, found.thickness)
    asked = tolerance.iso_class if required is None else required
    shown = required is not None and not missing and grading.all_met(grades)
    reached = grading.class_reached(grades)
    relaxed = shown and asked is not None and (reached is None or reached > asked)
    confirmed = None if asked is None else shown and not relaxed
    if confirmed is False and all(check.passed for check in checks):
        why = "these data cannot show that it is met"
        if relaxed:
            why = "the part meets the spec's own limits, which are wider than those of the class"
        notes.insert(0, f"Class {asked} is not confirmed: {why}.")
    if unchecked := _unchecked(limits, grades):
        notes.insert(0, f"Not measured in full, so not shown to be within its limit: {unchecked}.")
    if outside:
        notes += hints.rejection_hints(gear, points, radius)
    summary = Summary(
        name=measurement.name,
        passed=all(check.passed for check in checks),
        points=len(points.row),
        points_outside=outside,
        min_deviation=min((zone.min_deviation for zone in zones), default=None),
        max_deviation=max((zone.max_deviation for zone in zones), default=None),
        datum_points=sum(judged.datum_features.values()),
        datum_features=judged.datum_features,
        zones=zones,
        probe_diameter=2 * radius or None,
        alignment=judged.alignment,
        standard=limits.iso.standard,
        iso_class=None if limits.iso.out_of_range else reached,
        required_class=required,
        class_confirmed=confirmed,
        grades=grades,
        not_measured=missing,
        traces=tuple(trace.result for trace in found.traces),
        pitch=pitch,
        runout=runout,
        thickness=found.thickness,
        checks=checks,
        notes=tuple(notes),
        simulated=measurement.simulated,
    )
    curves = tuple(curve for _, curve in found.pitch.values())
    maps = tuple(filter(None, map(topography, judged.flanks)))
    return Inspection(
        summary, gear, limits, start, points, tuple(found.traces), curves, found.runout, maps
    )


def _nothing_to_judge(limits: GearLimits, grades: Sequence[Graded]) -> GearError:
    if not grades or not limits.stated_deviations:
        return GearError("The measurement holds no points on the teeth and no usable curves.")
    names = ", ".join(name for name, _ in limits.stated_deviations)
    return GearError(
        f"The spec limits only {names}, which these data cannot show to be met. Measure that, or "
        "give an iso_class, or limits for what was measured."
    )


def _required_start(gear: Gear, form_diameter: float, notes: list[str]) -> PerFlank[float]:
    """Below its own root form diameter, the model has no involute to compare a profile with."""
    starts = [
        gear.sign * max(gear.sign * form_diameter, gear.sign * flank.root_form_diameter)
        for flank in gear.flanks
    ]
    if any(start != form_diameter for start in starts):
        notes.append(
            "The model's involute does not reach the required form diameter, so profiles count "
            "from its root form diameter. `gearwright build` names the cure."
        )
    return PerFlank(*starts)


def _unchecked(limits: GearLimits, grades: Sequence[Graded]) -> str:
    """The deviations with a limit of their own that lack a flank, or enough points."""
    full = [each.name for each in grades if each.enough_points or not grading.within(each)]
    return ", ".join(
        name.replace("_", " ")
        for name, _ in limits.stated_deviations
        if full.count(name) < (1 if name == "runout" else 2)
    )


def _start(gear: Gear, given: ActiveProfile | None) -> PerFlank[float]:
    if given is None:
        return PerFlank(gear.drive.root_form_diameter, gear.coast.root_form_diameter)
    pair = (given.drive, given.coast) if isinstance(given, PerFlank) else given
    starts = []
    for flank, value in zip(gear.flanks, validate.pair("active_profile", pair), strict=True):
        root, tip = flank.root_form_diameter, flank.tip_form_diameter
        low, high = sorted((root - gear.sign * 1e-9, tip - 0.05 * (tip - root)))
        name = f"The start of the {flank.name} flank's active profile"
        starts.append(validate.number(name, value, low, high, "mm"))
    return PerFlank(*starts)


def _from_points(
    gear: Gear,
    tolerance: Tolerance,
    groups: Sequence[FlankPoints],
    start: PerFlank[float],
    edition: int,
) -> _Found:
    found, width = _Found(), gear.face_width
    faces = [(0.0, width / 2), (width / 2, width)] if gear.herringbone else [(0.0, width)]
    for group in groups:
        flank = group.flank
        profile = profile_range(flank, getattr(start, flank.name), gear.tip_diameter, edition)
        for face in faces:
            part = group.take((group.height > width / 2) == bool(face[0])) if faces[1:] else group
            helix = helix_range(gear, face, profile, edition)
            found.traces += find_traces(gear, part, profile, helix, measuring_roll(gear, flank))
    drive, coast = readings = [
        take_readings(gear, flank, groups, found.traces, measuring_roll(gear, flank))
        for flank in gear.flanks
    ]
    for each in readings:
        if each.complete:
            name, diameter = each.flank.name, each.flank.diameter_at(each.roll)
            position = each.flank.side * each.turn * diameter / 2
            found.pitch[name] = pitch_deviations(name, diameter, position)
    if drive.complete and coast.complete:
        found.runout = ball_positions(gear, drive, coast)
    found.thickness = thickness(gear, tolerance, drive, coast)
    return found


def _add_machine_data(
    gear: Gear, measurement: Measurement, found: _Found, start: PerFlank[float] | None
) -> None:
    tables = [each.cumulative for each in measurement.pitch]
    for table in tables if measurement.runout is None else [*tables, measurement.runout]:
        if len(table) != gear.teeth:
            raise GearError(f"A pitch or runout table has {len(table)} of {gear.teeth} teeth.")
    found.traces += [machine_trace(gear, curve, start) for curve in measurement.curves]
    for each in measurement.pitch:
        found.pitch[each.flank] = pitch_deviations(each.flank, each.diameter, each.cumulative)
    if measurement.runout is not None:
        found.runout = measurement.runout


def _checks(
    limits: GearLimits,
    outside: int | None,
    grades: Sequence[Graded],
    required: int | None,
    size: ThicknessResult | None,
) -> tuple[Check, ...]:
    checks = []
    if outside is not None:
        checks.append(Check.at_most("corridor", outside, 0, "No point may leave the corridor."))
    for each in grades:
        is_own, passed = limits.source(each.name) == "stated", grading.within(each)
        if (is_own or required is not None) and (each.enough_points or not passed):
            name = grading.full_name(each)
            message = f"The limit is that of class {required} of {limits.iso.standard}."
            if is_own:
                message = "The limit is the spec's own."
            checks.append(Check(name, passed, abs(each.value), each.limit, message, is_length=True))
    if size and limits.source("tooth_thickness") == "stated":
        lower, upper = size.limits
        limit = lower if size.deviation < (lower + upper) / 2 else upper
        passed = lower - 1e-9 <= size.deviation <= upper + 1e-9
        message = "The mean thickness, less the model's, must be within its limits."
        checks.append(
            Check("tooth_thickness", passed, size.deviation, limit, message, is_length=True)
        )
    return tuple(checks)


def _remarks(
    limits: GearLimits,
    judged: Judged,
    grades: Sequence[Graded],
    missing: Sequence[str],
    size: ThicknessResult | None,
) -> list[str]:
    notes, alignment = [], judged.alignment
    if few := {
        f"{each.flank} {each.name.split('_')[0]}" for each in grades if not each.enough_points
    }:
        notes.append(
            f"Too few points for {limits.iso.standard}, or gaps, on: {', '.join(sorted(few))}. "
            "These values are indicative: they can refute a class, but not confirm it."
        )
    if missing:
        names = ", ".join(missing).replace("_", " ")
        notes.append(
            f"Not measured, so not in the class: {names}."
            if grades
            else "The points hold no traces and no pitch readings on all teeth, so no ISO class."
        )
    if limits.source("tooth_thickness") == "stated" and size is None:
        notes.append("Thickness was not checked: it needs points on both flanks of a tooth.")
    if size and not judged.points.inside.all():
        within = size.limits[0] <= size.deviation <= size.limits[1]
        if within and not limits.flank[0] <= size.deviation / 2 <= limits.flank[1]:
            notes.append(
                "The thickness is within its limits but takes the flanks out of the corridor, "
                "which lies about the model. To allow that, widen the flank tolerance."
            )
    if alignment and len({group.flank.name for group in judged.flanks}) == 1:
        notes.append("With flanks of one side only, the clocking also removes any thickness error.")
    if alignment and alignment.shift_x is not None:
        notes.append("All results refer to the fitted axis; the runout to the datum is removed.")
    if alignment and alignment.unfixed:
        notes.append(
            f"The points cannot fix {', '.join(alignment.unfixed)}, which stay as measured. "
            "Centring needs teeth all round, and tilt also several heights."
        )
    return notes
