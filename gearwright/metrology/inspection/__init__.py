"""From measured points and curves to deviations, an ISO class and a verdict."""

from gearwright.metrology.active_profile import profile_start
from gearwright.metrology.inspection.evaluation import inspect_part
from gearwright.metrology.inspection.measurement import Measurement
from gearwright.metrology.inspection.result import Inspection, Summary
from gearwright.metrology.inspection.simulated import Errors, simulated_scan, simulated_traces

__all__ = [
    "Errors",
    "Inspection",
    "Measurement",
    "Summary",
    "inspect_part",
    "profile_start",
    "simulated_scan",
    "simulated_traces",
]
