"""The key of a duty, and its value, that makes a failed check of its sizing pass."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from gearwright.design.sizing.duty import Duty
from gearwright.design.sizing.result import SizingResult
from gearwright.errors import GearError
from gearwright.results import Check, Cure
from gearwright.threshold import first_passing

_MOST_ADDED_TEETH = 64


def with_cures(
    duty: Duty, result: SizingResult, size: Callable[[Duty], SizingResult]
) -> tuple[Check, ...]:
    """The result's checks with their cures, each of which was tried by sizing again."""
    shifts, teeth = result.profile_shift, result.design.pinion_teeth

    @cache
    def failures(key: str, value: Any) -> set[str]:
        changed = replace(duty, gearset=replace(duty.gearset, **{key: value}))
        return {check.name for check in size(changed).checks if not check.passed}

    def passes(name: str, key: str, value: float) -> bool:
        try:
            return name not in failures(key, value)
        except GearError:
            return False

    def cure(name: str) -> Cure | str:
        shift = min(max(shifts.chosen, shifts.least), shifts.greatest)
        if shifts.least <= shifts.greatest and shift != shifts.chosen:
            bound = Cure.at_least if shift > shifts.chosen else Cure.at_most
            if passes(name, "profile_shift", shift):
                return bound("gearset", "profile_shift", shift, resolution=1e-4)
        more = first_passing(
            lambda count: passes(name, "pinion_teeth", count), teeth, teeth + _MOST_ADDED_TEETH, 1
        )
        if more is not None:
            return Cure.at_least("gearset", "pinion_teeth", more, resolution=1)
        if name == "aspect_ratio":
            return "In [gearset], give a coarser pitch, or leave out the pitch and pinion_teeth."
        return "In [gearset], leave out the pitch, pinion_teeth and profile_shift."

    return tuple(
        check if check.passed else check.with_cure(cure(check.name)) for check in result.checks
    )
