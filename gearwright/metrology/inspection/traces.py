"""Total, form and slope deviation of one trace, and the Gaussian filter (ISO 1328-1)."""

from __future__ import annotations

from dataclasses import dataclass
from math import ceil, log, pi, sqrt

import numpy as np

from gearwright.geometry.flank import Flank
from gearwright.geometry.gear import Gear
from gearwright.geometry.piece import Reals
from gearwright.metrology.inspection.measurement import TraceKind
from gearwright.metrology.inspection.trace_result import Source, Trace, TraceResult

LEAST_POINTS = 5
PROFILE_POINTS = 150
_SIGMA = sqrt(log(2) / 2) / pi  # in cutoffs: half of a wave of that length passes (ISO 16610-21)
_CELLS = 48  # for each cutoff
_EDGE = 1e-9  # mm


@dataclass(frozen=True)
class Range:
    """How a trace is evaluated. Only plus material counts in `counted` outside `evaluated`.

    `slope_length` is negative where the tip lies at the smaller roll length, as in a ring.
    """

    kind: TraceKind
    evaluated: tuple[float, float]
    counted: tuple[float, float]
    slope_length: float
    cutoff: float | None
    needed: int

    @property
    def length(self) -> float:
        return self.evaluated[1] - self.evaluated[0]


def profile_range(flank: Flank, start_diameter: float, tip_diameter: float, edition: int) -> Range:
    start, form = flank.roll_length(start_diameter), flank.roll_length(flank.tip_form_diameter)
    end = start + (0.95 if edition == 2013 else 0.92) * (form - start)
    return Range(
        "profile",
        (min(start, end), max(start, end)),
        (min(start, form), max(start, form)),
        (flank.roll_length(tip_diameter) if edition == 2013 else end) - start,
        max(abs(end - start) / 30, 0.25),
        PROFILE_POINTS,
    )


def helix_range(gear: Gear, face: tuple[float, float], profile: Range, edition: int) -> Range:
    width = face[1] - face[0]
    margin, cutoff = min(0.05 * width, gear.module), max(width / 30, profile.cutoff or 0)
    return Range(
        "helix",
        (face[0] + margin, face[1] - margin),
        face,
        width if edition == 2013 else width - 2 * margin,
        cutoff,
        ceil(round(5 * width / cutoff, 9)),
    )


def design_curve(gear: Gear, flank: Flank, kind: TraceKind, position: Reals) -> Reals:
    """The design less the plain involute helicoid along a trace, apart from a constant."""
    if kind == "profile":
        return -flank.modifications.profile(position)[0]
    return -flank.modifications.lead_crowning * gear.crown(position)


def gaussian_filter(position: Reals, values: Reals, cutoff: float) -> Reals:
    """The low-pass at ascending positions, which need not be evenly spaced.

    It fits a line under the Gaussian weights. Among even samples that is the plain convolution,
    and at the ends it keeps a slope that the convolution would flatten.
    """
    step = cutoff / _CELLS
    place = (position - position[0]) / step
    cell = place.astype(np.int64)
    share, cells = place - cell, int(cell[-1]) + 2
    # Sharing samples between two cells and reading back between two adds a variance of 1/3.
    variance = (_SIGMA * _CELLS) ** 2 - 1 / 3
    kernel = np.exp(-(np.arange(-_CELLS, _CELLS + 1) ** 2) / (2 * variance))
    weight, x = _spacing(position), place - place[-1] / 2

    def smoothed(term: Reals) -> Reals:
        grid = np.bincount(cell, term * (1 - share), cells)
        grid += np.bincount(cell + 1, term * share, cells)
        smooth = np.convolve(grid, kernel)[_CELLS:-_CELLS]
        return np.asarray(smooth[cell] * (1 - share) + smooth[cell + 1] * share)

    mass = smoothed(weight)
    mean_x, mean, square, product = (
        smoothed(weight * term) / mass for term in (x, values, x * x, x * values)
    )
    slope = (product - mean_x * mean) / (square - mean_x**2 + 1e-4)
    return np.asarray(mean + slope * (x - mean_x))


def evaluate_trace(
    gear: Gear,
    flank: Flank,
    tooth: int,
    at: float,
    rule: Range,
    curve: tuple[Reals, Reals],
    source: Source,
) -> Trace | None:
    """`curve` is positions and deviations from the design. None if it covers too little."""
    order = np.argsort(curve[0])
    position, raw = curve[0][order], curve[1][order]
    low, high = rule.evaluated
    inside = (position >= low - _EDGE) & (position <= high + _EDGE)
    x = position[inside]
    if len(x) < LEAST_POINTS or x[-1] - x[0] < rule.length / 2:
        return None
    filtered = gaussian_filter(position, raw, rule.cutoff) if rule.cutoff else raw

    # Closely spaced samples on both sides of a range's end tell the value at the end itself.
    after = np.searchsorted(position, rule.evaluated)
    ends = [
        end
        for end, index in zip(rule.evaluated, after, strict=True)
        if 0 < index < len(position) and position[index] - position[index - 1] < (rule.cutoff or 0)
    ]

    weight, y = _spacing(x), filtered[inside]
    # Dense samples stand for the whole range, wherever the first and last happen to fall.
    if x[1] - low < (rule.cutoff or 0):
        weight[0] += x[0] - low - (x[1] - x[0]) / 2
    if high - x[-2] < (rule.cutoff or 0):
        weight[-1] += high - x[-1] - (x[-1] - x[-2]) / 2
    middle, level = np.average(x, weights=weight), np.average(y, weights=weight)
    gradient = float(weight @ ((x - middle) * (y - level)) / (weight @ (x - middle) ** 2))
    line = level + gradient * (position - middle)
    counted = (position >= rule.counted[0] - _EDGE) & (position <= rule.counted[1] + _EDGE)

    def spread(values: Reals) -> float:
        within = np.append(values[inside], np.interp(ends, position, values))
        return float(values[counted].max(initial=within.max()) - within.min())

    widest_gap = float(np.diff(x, prepend=low, append=high).max())
    result = TraceResult(
        kind=rule.kind,
        flank=flank.name,
        tooth=tooth,
        at=at,
        total=spread(filtered),
        form=spread(filtered - line),
        slope=gradient * rule.slope_length,
        points=int(counted.sum()),
        evaluated=rule.evaluated,
        cutoff=rule.cutoff,
        enough_points=bool(
            counted.sum() >= rule.needed and widest_gap <= max(rule.length / 20, rule.cutoff or 0)
        ),
        source=source,
    )
    design = design_curve(gear, flank, rule.kind, position)
    return Trace(result, position, raw, filtered, line, design)


def _spacing(position: Reals) -> Reals:
    """The length that each sample stands for, so that crowded ones do not outweigh the rest."""
    return np.asarray(np.gradient(position) + 1e-6 * (position[-1] - position[0]) / len(position))
