"""Points on the flanks in a chart's coordinates, and the traces that they hold."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander

from gearwright.geometry.flank import Flank
from gearwright.geometry.gear import Gear
from gearwright.geometry.piece import Integers, Mask, Reals
from gearwright.metrology.inspection.trace_result import Source, Topography, Trace
from gearwright.metrology.inspection.traces import LEAST_POINTS, Range, evaluate_trace

UNLABELLED, PROFILE, HELIX, PITCH, OTHER, DATUM = range(6)
MOST_LINES = 7  # more parallel lines on one flank are a grid, of which the middle one is charted
_LEAST_SCAN = 60
_BAND_POINTS = 600
_WIDEST_BAND = 0.25  # to each side, as a share of the range across the trace
_MAP_CELLS = 24


@dataclass(frozen=True, eq=False)
class FlankPoints:
    """The points on one flank of one tooth. `role` is what each one's label says that it is."""

    flank: Flank
    tooth: int
    roll: Reals
    height: Reals
    deviation: Reals
    role: Integers

    def take(self, rows: Mask) -> FlankPoints:
        columns = (self.roll, self.height, self.deviation, self.role)
        roll, height, deviation, role = columns
        return FlankPoints(
            self.flank, self.tooth, roll[rows], height[rows], deviation[rows], role[rows]
        )


def chart_coordinates(gear: Gear, flank: Flank, tooth: int, points: Reals) -> tuple[Reals, Reals]:
    """Roll length, and transverse deviation from the design flank on the point's own radius.

    Comparing on one radius makes a turn of the gear add the same to every point, reliefs included.
    """
    x, y, z = points.T
    base, changes = flank.base_radius, flank.modifications
    roll = np.sqrt(np.maximum(x * x + y * y - base * base, 0))
    half_angle = flank.base_half_angle - gear.sign * (roll / base - np.arctan(roll / base))
    apart = np.arctan2(y, x) - gear.twist(z) - (tooth - 1) * gear.pitch_angle
    apart = flank.side * apart - half_angle
    deviation = base * (apart - 2 * np.pi * np.rint(apart / (2 * np.pi)))
    if changes:
        deviation += changes.profile(roll)[0] + changes.lead_crowning * gear.crown(z)
    return roll, deviation


def split_flanks(
    gear: Gear, surface: Reals, tooth: Integers, piece: Integers, usable: Mask, role: Integers
) -> list[FlankPoints]:
    """The usable points on each involute; tip roundings and chamfers are left to the corridor."""
    sides = np.array([{"drive": 0, "coast": 1}.get(p.zone, -1) for p in gear.profile.pieces])
    side, unused = sides[piece], 2 * gear.teeth
    key = np.where(usable & (side >= 0), 2 * (tooth - 1) + side, unused).astype(np.int16)
    order = np.argsort(key, kind="stable")
    ends = np.cumsum(np.bincount(key, minlength=unused + 1))
    found = []
    for index, rows in enumerate(np.split(order, ends[:-1])[:unused]):
        if len(rows):
            flank, number, points = gear.flanks[index % 2], index // 2 + 1, surface.take(rows, 0)
            roll, deviation = chart_coordinates(gear, flank, number, points)
            group = FlankPoints(flank, number, roll, points[:, 2].copy(), deviation, role[rows])
            if gear.tip_rounding or flank.tip_chamfer:
                beyond = gear.sign * (roll - flank.roll_length(flank.tip_form_diameter))
                group = group.take(beyond <= 1e-9)
            found.append(group)
    return found


def find_traces(
    gear: Gear, group: FlankPoints, profile: Range, helix: Range, middle_roll: float
) -> list[Trace]:
    """The traces on a flank: labelled, else seen as lines of points, else cut from a scan."""
    if len(group.roll) < LEAST_POINTS:
        return []
    rules = (profile, helix)
    along, across = (group.roll, group.height), (group.height, group.roll)
    middles, spans = (sum(helix.counted) / 2, middle_roll), (helix.length, profile.length)
    labelled = [np.flatnonzero(group.role == role) for role in (PROFILE, HELIX)]
    if any(len(rows) for rows in labelled):
        lines = [_split_at_gaps(labelled[i], across[i], 0.05 * spans[i]) for i in (0, 1)]
    else:
        lines = [_lines(across[0], 0.002 * spans[0]), _lines(across[1], 0.004 * spans[1])]
        if sum(len(rows) for kind in lines for rows in kind) < len(group.roll) / 2:
            lines = [[], []]
        for i in (0, 1):
            if len(lines[i]) > MOST_LINES:
                off = [abs(across[i][rows[0]] - middles[i]) for rows in lines[i]]
                lines[i] = [lines[i][int(np.argmin(off))]]
        lines = _uncrossed(lines, across)
    scan = not any(lines) and len(group.roll) >= _LEAST_SCAN
    source: Source = "scan" if scan else "trace"
    traces = []
    for i, rule in enumerate(rules):
        curves = [
            (float(np.median(across[i][rows])), along[i][rows], group.deviation[rows])
            for rows in lines[i]
            if len(rows) >= LEAST_POINTS
        ]
        if scan:
            curves = _band(along[i], across[i], group.deviation, middles[i], spans[i])
        for at, position, deviation in curves:
            place = group.flank.diameter_at(at) if rule is helix else at
            curve = (position, deviation)
            traces.append(
                evaluate_trace(gear, group.flank, group.tooth, place, rule, curve, source)
            )
    return [trace for trace in traces if trace is not None]


def _split_at_gaps(rows: Integers, values: Reals, gap: float) -> list[Integers]:
    rows = rows[np.argsort(values[rows])]
    return np.split(rows, np.flatnonzero(np.diff(values[rows]) > gap) + 1) if len(rows) else []


def _lines(values: Reals, width: float) -> list[Integers]:
    """Sets of rows that share a value to within three `width`s, with few others near it."""
    cell = ((values - values.min()) / width).astype(np.int64)
    counts = np.bincount(cell)
    near = np.convolve(counts, np.ones(3))[1:-1]
    around = np.convolve(counts, np.ones(11))[5:-5]
    peaks = np.flatnonzero((near >= LEAST_POINTS) & (around <= 1.5 * near))
    if not len(peaks):
        return []
    runs = np.split(peaks, np.flatnonzero(np.diff(peaks) > 2) + 1)
    return [np.flatnonzero(np.abs(cell - run[np.argmax(near[run])]) <= 1) for run in runs]


def _uncrossed(lines: list[list[Integers]], across: tuple[Reals, Reals]) -> list[list[Integers]]:
    """Take from each line the points that lie beside it and truly on a line that crosses it."""
    if not all(lines):
        return lines
    on_line = np.zeros((2, len(across[0])), bool)
    for i in (0, 1):
        for rows in lines[i]:
            off = np.abs(across[i][rows] - np.median(across[i][rows]))
            on_line[i, rows] = off <= 4 * np.median(off) + 1e-6
    return [[rows[on_line[i, rows] | ~on_line[1 - i, rows]] for rows in lines[i]] for i in (0, 1)]


def _band(
    along: Reals, across: Reals, deviation: Reals, middle: float, span: float
) -> list[tuple[float, Reals, Reals]]:
    """The points of a scan next to one line, moved onto it along a fitted cross trend.

    Without that, a helix slope would show as roughness of the profile, and the reverse.
    """
    distance = np.abs(across - middle)
    count = min(_BAND_POINTS, len(distance) - 1)
    reach = min(max(np.partition(distance, count)[count], 0.005 * span), _WIDEST_BAND * span)
    rows = np.flatnonzero(distance <= reach)
    if len(rows) < _LEAST_SCAN / 3 or not np.ptp(along[rows]):
        return []
    position, values = along[rows], deviation[rows]
    u = 2 * (position - position.min()) / np.ptp(position) - 1
    v = (across[rows] - middle) / reach
    if not v.min() <= 0 <= v.max():
        return []
    trend = np.column_stack([np.vander(v, 5 if len(rows) > 100 else 3)[:, :-1], u * v])
    basis = np.hstack([trend, legvander(u, min(16, len(rows) // 8))])
    normal = basis.T @ basis + 1e-9 * np.eye(basis.shape[1])
    fitted = np.linalg.solve(normal, basis.T @ values)
    return [(middle, position, values - trend @ fitted[: trend.shape[1]])]


def topography(group: FlankPoints) -> Topography | None:
    """The finest map of which the points fill most cells; None for mere traces."""
    if len(group.roll) < 25 or not (np.ptp(group.roll) and np.ptp(group.height)):
        return None
    u, v = ((each - each.min()) / np.ptp(each) * (1 - 1e-9) for each in (group.roll, group.height))
    for cells in (_MAP_CELLS, 12, 8, 5):
        index = (v * cells).astype(np.int64) * cells + (u * cells).astype(np.int64)
        counts = np.bincount(index, minlength=cells**2)
        if np.count_nonzero(counts) >= 0.9 * cells**2:
            mean = np.bincount(index, group.deviation, cells**2) / np.where(counts, counts, np.nan)
            roll, height = (
                each.min() + np.ptp(each) * (np.arange(cells) + 0.5) / cells
                for each in (group.roll, group.height)
            )
            return Topography(group.flank.name, group.tooth, roll, height, mean.reshape(cells, -1))
    return None
