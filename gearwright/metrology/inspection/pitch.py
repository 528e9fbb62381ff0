"""Pitch, runout and thickness, from one reading on each flank of each tooth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan, cos, pi, sin

import numpy as np

from gearwright.errors import GearError
from gearwright.geometry.flank import Flank
from gearwright.geometry.gear import Gear
from gearwright.geometry.piece import Reals
from gearwright.metrology.inspection.flank_points import PITCH, FlankPoints
from gearwright.metrology.inspection.measurement import FlankName
from gearwright.metrology.inspection.result import PitchCurve, PitchResult, ThicknessResult
from gearwright.metrology.inspection.trace_result import Trace
from gearwright.metrology.sizes import choose_pin, over_balls
from gearwright.metrology.sizes.flanks import roll_range
from gearwright.metrology.tolerances import Tolerance

_NEAR = 0.02  # of the flank's length and width: how far from the common spot a reading may lie


@dataclass(frozen=True, eq=False)
class Readings:
    """Transverse deviations of teeth 1, 2, ... at one roll length and height; NaN for none."""

    flank: Flank
    roll: float
    deviation: Reals

    @property
    def complete(self) -> bool:
        return len(self.deviation) > 1 and not np.isnan(self.deviation).any()

    @property
    def turn(self) -> Reals:
        """Radians by which each flank stands out of the design."""
        return self.deviation / self.flank.base_radius


def measuring_roll(gear: Gear, flank: Flank) -> float:
    """The standard's default, one module from the tips; mid-flank where that is off the flank."""
    low, high = roll_range(flank)
    roll = flank.roll_length(gear.tip_diameter - 2 * gear.sign * gear.module)
    return roll if 0.1 < (roll - low) / (high - low) < 0.9 else (low + high) / 2


def take_readings(
    gear: Gear, flank: Flank, groups: Sequence[FlankPoints], traces: Sequence[Trace], roll: float
) -> Readings:
    """Read at the pitch points if there are any, and else on the profiles at `roll`."""
    groups = [group for group in groups if group.flank is flank and len(group.roll)]
    profiles = [t for t in traces if t.result.flank == flank.name and t.result.kind == "profile"]
    labelled = [group.take(group.role == PITCH) for group in groups if PITCH in group.role]
    single = labelled or [group for group in groups if len(group.roll) <= 3]
    if not labelled and len(single) < len(groups) / 4:
        single = []
    width, (low, high) = gear.helix_width, roll_range(flank)
    values, height = np.full(gear.teeth, np.nan), width / 2
    if single:
        rolls, heights = (
            np.concatenate([getattr(group, name) for group in single])
            for name in ("roll", "height")
        )
        roll = _common(rolls, roll, _NEAR * (high - low))
        height = _common(heights, height, _NEAR * width)
    elif profiles:
        height = _common(np.array([trace.result.at for trace in profiles]), height, _NEAR * width)
    for trace in profiles:
        position = trace.position
        if abs(trace.result.at - height) <= _NEAR * width and position[0] <= roll <= position[-1]:
            values[trace.result.tooth - 1] = np.interp(roll, position, trace.filtered)
    for group in [*groups, *labelled]:
        if single or np.isnan(values[group.tooth - 1]):
            off = np.hypot((group.roll - roll) / (high - low), (group.height - height) / width)
            if off.min() <= (_NEAR if np.isnan(values[group.tooth - 1]) else _NEAR / 4):
                values[group.tooth - 1] = group.deviation[np.argmin(off)]
    return Readings(flank, roll, values)


def _common(values: Reals, wanted: float, reach: float) -> float:
    """The middle of the well-filled cluster of values that lies nearest to `wanted`."""
    values = np.sort(values)
    clusters = np.split(values, np.flatnonzero(np.diff(values) > reach) + 1)
    most = max(map(len, clusters))
    middles = [float(np.median(each)) for each in clusters if len(each) > most / 2]
    return min(middles, key=lambda middle: abs(middle - wanted))


def pitch_deviations(
    flank: FlankName, diameter: float, position: Reals
) -> tuple[PitchResult, PitchCurve]:
    """From each flank's displacement along the measuring circle, in the counting direction."""
    single = position - np.roll(position, 1)
    pitches = max(int(len(position) / 8 + 0.5), min(2, len(position) - 1))
    result = PitchResult(
        diameter=diameter,
        single=float(np.abs(single).max()),
        adjacent=float(np.abs(single - np.roll(single, 1)).max()),
        single_range=float(np.ptp(single)),
        cumulative=float(np.ptp(position)),
        sector=float(np.abs(position - np.roll(position, pitches)).max()),
        sector_pitches=pitches,
    )
    return result, PitchCurve(flank, single, position - position[-1])


def ball_positions(gear: Gear, drive: Readings, coast: Readings) -> Reals:
    """How far out a ball stands in the space after each tooth, if it touches at the readings."""
    halves, leans = [], []
    for each in (drive, coast):
        halves.append(float(each.flank.half_angle(each.flank.diameter_at(each.roll) / 2)))
        leans.append(gear.sign * atan(each.roll / each.flank.base_radius))
    # Each normal's angle from the radius through the middle of the space.
    half_space = (gear.pitch_angle - sum(halves)) / 2
    first, second = (pi / 2 - half_space - lean for lean in leans)
    radial = drive.deviation * sin(second) + np.roll(coast.deviation, -1) * sin(first)
    radial /= cos(first) * sin(second) + cos(second) * sin(first)
    return np.asarray(radial - radial.mean())


def thickness(
    gear: Gear, tolerance: Tolerance, drive: Readings, coast: Readings
) -> ThicknessResult | None:
    changes = (drive.turn + coast.turn) * gear.teeth * gear.module / 2
    changes = changes[~np.isnan(changes)]
    if not len(changes):
        return None
    mean, ball = float(changes.mean()), choose_pin(gear, tolerance)
    try:
        size = over_balls(gear, ball, thickness_change=mean) if ball else None
    except GearError:  # the ball does not rest in teeth of this thickness
        size = None
    return ThicknessResult(
        actual=gear.tooth_thickness + mean,
        deviation=mean,
        least=gear.tooth_thickness + float(changes.min()),
        greatest=gear.tooth_thickness + float(changes.max()),
        limits=tolerance.resolve(gear).tooth_thickness,
        teeth=len(changes),
        pin_diameter=ball if size else None,
        over_balls=size,
    )
