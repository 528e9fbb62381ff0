"""From a gear and its corridor to a probing plan."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gearwright.errors import GearError
from gearwright.geometry.blank import Blank
from gearwright.geometry.corridor import Corridor
from gearwright.geometry.piece import Integers
from gearwright.metrology.nominals import (
    DEFAULT_DENSITY,
    NominalPoints,
    section_heights,
    survives_chamfer,
    tooth_numbers,
)
from gearwright.metrology.probing.datums import axis_datums, clocking_datum
from gearwright.metrology.probing.envelope import envelope_of
from gearwright.metrology.probing.plan import NoProgramError, Plan, Touch, Unreachable
from gearwright.metrology.probing.probe import (
    BALLS,
    KINDS,
    MICRO_BALLS,
    SLENDER,
    SMALLEST,
    Kind,
    Probe,
    StylusOptions,
    balls_for,
    sized,
)
from gearwright.metrology.probing.reach import Reach, Routes
from gearwright.metrology.probing.stations import Stations, station_count, stations_of
from gearwright.metrology.probing.travel import POSITIONS, Travel, turned, vector
from gearwright.metrology.specification import Spec
from gearwright.validate import shown, whole

MAX_PLAN_POINTS = 100_000
MAX_TOOTH_POINTS = 10_000
STANDARD_DENSITY = 150  # ISO 1328-1:2013: on a profile, and 5 b / λβ on a helix with λβ = b / 30


def probing_plan(
    source: Spec | Corridor,
    blank: Blank | None = None,
    *,
    teeth: int | Sequence[int] | str | None = None,
    sections: int | Sequence[float] | None = None,
    density: int = DEFAULT_DENSITY,
    stylus: StylusOptions | None = None,
) -> Plan:
    """Datums, traces on the chosen teeth, and pitch points on all, with every move between them.

    `teeth`, `sections` and `density` are those of `nominal_points`; a helix trace has `density`
    points too. Raises NoProgramError if the gear cannot be aligned or its flanks not reached.
    """
    if isinstance(source, Spec):
        blank, source = blank or source.blank, source.tolerance.corridor(source.gear)
    if not isinstance(source, Corridor):
        raise GearError(f"A probing plan needs a Spec or a Corridor, got {shown(source)}.")
    gear, options = source.gear, stylus or StylusOptions()
    blank = (blank or Blank()).fitted(gear)
    traced, heights = tooth_numbers(gear, teeth), section_heights(gear, sections)
    density = whole("density", density, 1, MAX_TOOTH_POINTS)
    each = station_count(gear, len(heights), density)
    total = each * len(traced) + 2 * gear.teeth
    if each > MAX_TOOTH_POINTS or total > MAX_PLAN_POINTS:
        raise GearError(
            f"That makes {total:,} points, {each:,} on each traced tooth, and the limits are "
            f"{MAX_PLAN_POINTS:,} and {MAX_TOOTH_POINTS:,}. Choose fewer teeth or sections, or a "
            "lower density."
        )

    stations = stations_of(source, heights, density)
    if blank.chamfer:
        stations = stations.take(survives_chamfer(gear, blank.chamfer, stations.points))
    pitch = stations.role == "pitch"
    reach = Reach(gear, envelope_of(gear, blank))
    probe, routes = _chosen(reach, stations, options)
    missed = np.flatnonzero(~routes.reached)
    if routes.reached[pitch].sum() < 2:
        raise NoProgramError(_no_way(reach, stations.take(pitch), probe, options))
    unreachable = tuple(
        Unreachable(stations.label(int(row), int(traced[0])), len(traced), ball)
        for row, ball in zip(missed, _remedies(reach, stations.take(missed), probe), strict=True)
    )

    travel = Travel(gear, reach.envelope, probe)
    datums, notes = axis_datums(gear, blank, travel, options.length is not None)
    datums.append(clocking_datum(source, blank, reach, travel))
    rows, numbers = _in_order(travel, stations, routes, traced)
    angle, placed = (numbers - 1) * gear.pitch_angle, stations.take(rows)
    points = NominalPoints(
        points=turned(placed.points, angle),
        normals=turned(placed.normals, angle),
        tooth=numbers,
        zone=placed.zone,
        lower=placed.lower,
        upper=placed.upper,
        chamfered=(each + 2 - len(stations)) * len(traced),
    )
    labels = tuple(placed.label(row, tooth) for row, tooth in enumerate(numbers.tolist()))
    touches = [
        Touch(name, vector(points.points[row]), vector(points.normals[row]), row)
        for row, name in enumerate(labels)
    ]
    steps = travel.along(travel.visits(routes, rows, numbers), touches)
    notes += _notes(points, probe, density, len(missed) * len(traced))
    return Plan(
        datums=tuple(datums),
        steps=steps,
        points=points,
        labels=labels,
        styli=tuple(travel.styli.values()),
        approach=probe.approach,
        clearance=probe.clearance,
        unreachable=unreachable,
        notes=tuple(notes),
    )


def _chosen(reach: Reach, stations: Stations, options: StylusOptions) -> tuple[Probe, Routes]:
    """The largest ball that reaches every station, or else the one that reaches most."""
    gear, most = reach.gear, 0
    tried: list[tuple[Probe, Routes]] = []
    balls = balls_for(gear, options)
    fits = [
        int(reach.fits(stations, sized(gear, reach.envelope, "axial", ball, options)).sum())
        for ball in balls
    ]
    for count, ball in sorted(zip(fits, balls, strict=True), reverse=True):
        for kind in _kinds(reach, ball, options):
            if tried and most >= count:
                break
            probe = sized(gear, reach.envelope, kind, ball, options)
            routes = reach.routes(stations, probe)
            tried.append((probe, routes))
            if routes.reached[stations.role == "pitch"].all():
                most = max(most, int(routes.reached.sum()))

    def merit(entry: tuple[Probe, Routes]) -> tuple[bool, int]:
        reached = entry[1].reached
        return bool(reached[stations.role == "pitch"].all()), int(reached.sum())

    return max(tried, key=merit)


def _kinds(reach: Reach, ball: float, options: StylusOptions) -> list[Kind]:
    """A short axial stylus is best, as one position serves the whole gear."""
    if options.direction:
        return [kind for kind in KINDS if kind == options.direction]
    if reach.gear.twist_rate:
        return ["radial"]
    if options.length or reach.top <= SLENDER * ball:
        return ["axial", "radial"]
    return ["radial", "axial"]


def _remedies(reach: Reach, stations: Stations, probe: Probe) -> list[float | None]:
    """For each station the largest smaller ball that reaches it, with its own usual shank."""
    found = np.full(len(stations), np.nan)
    options = StylusOptions(length=probe.length)
    for ball in (*BALLS, *MICRO_BALLS):
        rows = np.flatnonzero(np.isnan(found))
        if len(rows) and SMALLEST * reach.gear.module <= ball < probe.ball:
            smaller = sized(reach.gear, reach.envelope, probe.kind, ball, options)
            found[rows[reach.routes(stations.take(rows), smaller).reached]] = ball
    return [None if np.isnan(ball) else ball for ball in found.tolist()]


def _no_way(reach: Reach, pitch: Stations, probe: Probe, options: StylusOptions) -> str:
    if len(pitch) < 2:
        return "The chamfer cuts the pitch points away. Make it smaller."
    balls = _remedies(reach, pitch, probe)
    if all(balls):
        remedy = f"A ball of {min(ball for ball in balls if ball):g} mm does."
    elif options.length or options.direction:
        remedy = "A smaller ball is no help: change the stylus's length or direction."
    else:
        remedy = "No stylus that was tried does."
    return (
        f"The {probe.kind} stylus, {probe.length:g} mm long with a ball of {probe.ball:g} mm, "
        f"does not reach the middle of the flanks. {remedy}"
    )


def _in_order(
    travel: Travel, stations: Stations, routes: Routes, traced: Integers
) -> tuple[Integers, Integers]:
    """Station and tooth of each point: once round the gear, in one pass of the head."""
    gear, pitch = travel.gear, stations.role == "pitch"
    grids = [
        np.meshgrid(np.flatnonzero(routes.reached & ~pitch), traced),
        np.meshgrid(np.flatnonzero(pitch), 1 + np.arange(gear.teeth)),
    ]
    rows, teeth = (np.concatenate([grid[axis].ravel() for grid in grids]) for axis in (0, 1))
    position = travel.visits(routes, rows, teeth).position
    position = (position - gear.internal * POSITIONS // 2) % POSITIONS
    order = np.lexsort((rows, teeth, position))
    return rows[order], teeth[order]


def _notes(points: NominalPoints, probe: Probe, density: int, missed: int) -> list[str]:
    notes = []
    if density < STANDARD_DENSITY:
        notes.append(
            f"The traces have {density} points each, and ISO 1328-1 asks for {STANDARD_DENSITY}. "
            f"Set the density to {STANDARD_DENSITY} for an inspection to that standard, and "
            "higher with a mate: points below the start of active profile do not count."
        )
    if missed:
        notes.append(f"{missed} points were left out: the stylus does not reach them.")
    if max(points.upper.max(), -points.lower.min()) > probe.clearance:
        notes.append(
            "The stylus's clearance is less than the corridor, so a part within tolerance may "
            "still touch the shank. Take a larger clearance if the teeth allow it."
        )
    return notes
