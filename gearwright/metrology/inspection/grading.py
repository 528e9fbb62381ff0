"""The ISO 1328-1 class that each deviation reaches."""

from __future__ import annotations

from collections.abc import Sequence

from gearwright.geometry.gear import Gear
from gearwright.metrology.inspection.measurement import FlankName
from gearwright.metrology.inspection.result import Graded, PitchResult
from gearwright.metrology.inspection.trace_result import Trace
from gearwright.metrology.tolerances.iso1328 import flank_tolerances
from gearwright.metrology.tolerances.limits import GearLimits
from gearwright.results import PerFlank

_MEASURES = ("total", "form", "slope")
_PER_FLANK = (
    *(f"{kind}_{measure}" for kind in ("profile", "helix") for measure in _MEASURES),
    "single_pitch",
    "cumulative_pitch",
)
_ROUNDING = 1e-9  # mm
_TRACED_TEETH = 3


def grade(
    gear: Gear,
    limits: GearLimits,
    edition: int,
    traces: Sequence[Trace],
    pitch: PerFlank[PitchResult | None],
    runout: float | None,
) -> tuple[Graded, ...]:
    """The worst value of each deviation. Full traces displace sparse ones within the limit."""
    classes = [
        flank_tolerances(
            number,
            module=gear.module,
            reference_diameter=gear.reference_diameter,
            face_width=gear.helix_width,
            edition=edition,
        )
        for number in (range(1, 12) if edition == 2013 else range(13))
    ]

    def graded(name: str, flank: FlankName | None, value: float, *, enough: bool = True) -> Graded:
        met = (each.iso_class for each in classes if abs(value) <= getattr(each, name) + _ROUNDING)
        return Graded(name, flank, value, limits.limit(name), next(met, None), enough)

    grades = []
    for flank in gear.flanks:
        for kind in ("profile", "helix"):
            own = [
                t.result for t in traces if (t.result.flank, t.result.kind) == (flank.name, kind)
            ]
            full = [result for result in own if result.enough_points]
            for measure in _MEASURES if own else ():
                name = f"{kind}_{measure}"
                worst = max(own, key=lambda result: abs(getattr(result, measure)))
                if full and abs(getattr(worst, measure)) <= limits.limit(name) + _ROUNDING:
                    worst = max(full, key=lambda result: abs(getattr(result, measure)))
                value = getattr(worst, measure)
                grades.append(graded(name, flank.name, value, enough=worst.enough_points))
        if result := getattr(pitch, flank.name):
            grades.append(graded("single_pitch", flank.name, result.single))
            grades.append(graded("cumulative_pitch", flank.name, result.cumulative))
    if runout is not None:
        grades.append(graded("runout", None, runout))
    return tuple(grades)


def full_name(each: Graded) -> str:
    """With its flank, as the checks and a run's characteristics name it."""
    return f"{each.flank}_{each.name}" if each.flank else each.name


def within(each: Graded) -> bool:
    return abs(each.value) <= each.limit + _ROUNDING


def all_met(grades: Sequence[Graded]) -> bool:
    return all(each.enough_points and within(each) for each in grades)


def class_reached(grades: Sequence[Graded]) -> int | None:
    classes = [each.iso_class for each in grades if each.iso_class is not None]
    return max(classes) if classes and len(classes) == len(grades) else None


def not_measured(gear: Gear, grades: Sequence[Graded], traces: Sequence[Trace]) -> tuple[str, ...]:
    wanted = [(name, flank) for flank in ("drive", "coast") for name in _PER_FLANK]
    have = {(each.name, each.flank) for each in grades}
    missing = [f"{flank} {name}" for name, flank in wanted if (name, flank) not in have]
    if ("runout", None) not in have:
        missing.append("runout")
    return (*missing, *_missing_traces(gear, traces))


def _missing_traces(gear: Gear, traces: Sequence[Trace]) -> list[str]:
    """Wobble and runout change the slopes round the gear, so one tooth does not speak for all.

    Nor does one half of a herringbone for the other, which is cut apart.
    """
    lower, upper = (" of the lower half", " of the upper half") if gear.herringbone else ("", "")
    seen: dict[str, dict[str, set[int]]] = {}
    for result in (trace.result for trace in traces if trace.result.enough_points):
        height = result.at if result.kind == "profile" else sum(result.evaluated) / 2
        halves = seen.setdefault(f"{result.flank} {result.kind}", {lower: set(), upper: set()})
        halves[upper if height > gear.helix_width else lower].add(result.tooth)
    needed = min(_TRACED_TEETH, gear.teeth)
    return [
        name + half + (f" on {needed} teeth" if teeth else "")
        for name, halves in sorted(seen.items())
        for half, teeth in halves.items()
        if len(teeth) < needed
    ]
