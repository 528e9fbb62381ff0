"""Tolerances: what a drawing asks for, and the limits that follow for one gear."""

from gearwright.metrology.tolerances.din3967 import thickness_allowances
from gearwright.metrology.tolerances.form import form_checks
from gearwright.metrology.tolerances.iso1328 import (
    CompositeTolerances,
    FlankTolerances,
    composite_tolerances,
    flank_tolerances,
)
from gearwright.metrology.tolerances.tolerance import (
    TOLERANCE_KEYS as TOLERANCE_KEYS,
    TOLERANCE_LENGTHS as TOLERANCE_LENGTHS,
    GearLimits,
    Tolerance as Tolerance,
    at_mid_limits,
)

__all__ = [
    "CompositeTolerances",
    "FlankTolerances",
    "GearLimits",
    "at_mid_limits",
    "composite_tolerances",
    "flank_tolerances",
    "form_checks",
    "thickness_allowances",
]
