"""From measured points to the corridor's verdict on each: aligned, compensated and sorted."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearwright.errors import GearError
from gearwright.geometry.blank import Blank
from gearwright.geometry.corridor import Corridor
from gearwright.geometry.gear import Gear
from gearwright.geometry.locate import within
from gearwright.geometry.piece import Integers, Reals
from gearwright.metrology.inspection import flank_points as roles
from gearwright.metrology.inspection.alignment import best_fit, undone
from gearwright.metrology.inspection.datums import blank_features, feature_reach
from gearwright.metrology.inspection.flank_points import FlankPoints, split_flanks
from gearwright.metrology.inspection.hints import check_scale
from gearwright.metrology.inspection.measurement import Measurement
from gearwright.metrology.inspection.point_result import (
    Alignment,
    Datum,
    JudgedPoints,
    SetAside,
    SetAsidePoints,
    ZoneResult,
)
from gearwright.metrology.probing.labels import parse_label

_ROLES = {
    "profile": roles.PROFILE,
    "helix": roles.HELIX,
    "pitch": roles.PITCH,
    "datum": roles.DATUM,
}


@dataclass(frozen=True, eq=False)
class Judged:
    points: JudgedPoints
    flanks: list[FlankPoints]
    datum_features: dict[str, int]
    alignment: Alignment | None
    notes: list[str]
    datum: Datum | None
    set_aside: SetAside
    set_aside_points: SetAsidePoints
    noise: float | None
    zones: tuple[ZoneResult, ...]


def judge(
    corridor: Corridor,
    blank: Blank,
    measurement: Measurement,
    ball_radius: float,
    align: str | bool | None,
    set_aside: bool = True,
) -> Judged:
    """Every point ends up either judged, or counted under a datum feature."""
    gear, points, notes = corridor.gear, measurement.points, list[str]()
    role, row = _roles(measurement.labels, len(points)), np.arange(len(points))
    features = {"labelled": int((role == roles.DATUM).sum())}
    if features["labelled"]:
        row = np.flatnonzero(role != roles.DATUM)
        points, role = points[row], role[row]
    alignment = None
    if len(points):
        check_scale(gear, points, ball_radius)
        points = _onto_face(gear, points, ball_radius, notes)
        if align:
            pose, alignment = best_fit(gear, points, ball_radius, align)
            points = undone(gear, points, pose)
    elif align:
        raise GearError("There are no points on the teeth to align. Leave out the alignment.")

    # A ball's centre lies on the surface parallel to the flank, which has the flank's normals.
    found = corridor.evaluate(points, ball_radius=ball_radius)
    deviation = found.deviation
    reach, height = feature_reach(gear), found.foot[:, 2]
    past_face = (height < -reach) | (height > gear.face_width + reach)
    inside = within(deviation, found.lower, found.upper) & ~past_face

    keep = np.ones(len(points), bool)
    doubtful = np.flatnonzero(~inside & (role == roles.UNLABELLED))
    on_blank = blank_features(gear, blank, points[doubtful], deviation[doubtful], ball_radius)
    for name, mask in on_blank.items():
        features[name], keep[doubtful[mask]] = int(mask.sum()), False
    if not keep.all():
        where = ", ".join(f"{n.replace('_', ' ')} {features[n]}" for n in on_blank if features[n])
        notes.append(
            f"{int((~keep).sum())} point(s) lie on the blank and are not judged ({where}); the "
            f"first is point {row[np.argmin(keep)] + 1}."
        )
    if (stray := keep & past_face).any():
        notes.append(
            f"{int(stray.sum())} point(s) lie beyond the end faces and count as outside; the first "
            f"is point {row[np.argmax(stray)] + 1}."
        )
    surface = points - ball_radius * found.normal if ball_radius else points
    usable = keep & ~past_face & (np.abs(deviation) < gear.module / 2)
    flanks = split_flanks(gear, surface, found.tooth, found.piece, usable, role)
    columns: dict[str, Any] = {**vars(found), "row": row, "deviation": deviation, "inside": inside}
    del columns["on_face"]
    columns |= {"form": deviation, "form_margin": np.zeros(len(row))}
    if not keep.all():
        columns = {name: column[keep] for name, column in columns.items()}
    counted = {name: count for name, count in features.items() if count}
    judged, none = JudgedPoints(**columns), SetAsidePoints(row[:0], np.array([], str), points[:0])
    zones = zone_results(gear, judged)
    return Judged(judged, flanks, counted, alignment, notes, None, SetAside(), none, None, zones)


def zone_results(gear: Gear, points: JudgedPoints) -> tuple[ZoneResult, ...]:
    names = [piece.zone for piece in gear.profile.pieces]
    zone = np.array([names.index(name) for name in names], np.int16)[points.piece]
    results = []
    for index in np.flatnonzero(np.bincount(zone)):
        rows = np.flatnonzero(zone == index)
        values, outside = points.deviation[rows], len(rows) - int(points.inside[rows].sum())
        low, high = float(values.min()), float(values.max())
        results.append(
            ZoneResult(names[index], len(rows), outside, low, high, 0, outside, low, high)
        )
    return tuple(results)


def _roles(labels: Sequence[str] | None, count: int) -> Integers:
    if labels is None:
        return np.full(count, roles.UNLABELLED)
    parsed = (parse_label(text) if "_" in text else None for text in labels)
    found = (_ROLES.get(each.role, roles.OTHER) if each else roles.UNLABELLED for each in parsed)
    return np.fromiter(found, np.int64, count)


def _onto_face(gear: Gear, points: Reals, ball_radius: float, notes: list[str]) -> Reals:
    """Heights from another zero, such as the machine's table, are usable if height is no matter."""
    low, high = float(points[:, 2].min()), float(points[:, 2].max())
    reach = feature_reach(gear) + ball_radius
    if high >= -reach and low <= gear.face_width + reach:
        return points
    if gear.helix_angle or gear.lead_crowning or high - low > gear.face_width + 2 * reach:
        raise GearError(
            f"The points lie from z = {low:g} to {high:g} mm, but the face runs from 0 to "
            f"{gear.face_width:g} mm. Measure heights from the datum face."
        )
    notes.append(
        "All points lie off the face. These teeth are the same at every height, so the points "
        "were moved to mid-face; the heights in the results are not the part's."
    )
    return np.add(points, [0, 0, (gear.face_width - low - high) / 2])
