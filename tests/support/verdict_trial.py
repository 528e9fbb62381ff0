"""Inspect a simulated part of `made_parts`, and compare the verdict with what is true of it."""

from gearwright import Blank, GearError, Tolerance
from gearwright.metrology.inspection import Measurement, inspect_part

OUTCOMES = ("right", "incomplete", "other cause", "refused", "wrong")


def inspect(case):
    drawing, measured = case.part.drawing, case.measured
    tolerance = Tolerance(**drawing.tolerance)
    return inspect_part(
        tolerance.model(drawing.gear.keys),  # as a spec does: a tool may fit only thinned teeth
        tolerance,
        Measurement(points=measured.points, labels=measured.labels, simulated=True),
        blank=Blank(**drawing.blank),
        probe_diameter=measured.probe_diameter,
        align=measured.align,
    )


def outcome(case):
    """One of `OUTCOMES`, and what the inspection said.

    "incomplete" counts only where the data suffice; elsewhere that verdict is right. "other cause"
    is a faulty part that was rejected, but not for its fault.
    """
    try:
        summary = inspect(case).summary
    except GearError as error:
        return "refused", str(error)
    failed = [check.name for check in summary.checks if not check.passed]
    unchecked = [each.name for each in summary.unchecked]
    said = f"{summary.verdict}; failed {failed}; unchecked {unchecked}"
    if summary.verdict in case.wrong_verdicts:
        return "wrong", said
    if summary.verdict == "incomplete":
        return "incomplete" if case.data_suffice else "right", said
    if case.faulty and case.data_suffice and not any(case.target in name for name in failed):
        return "other cause", said
    return "right", said


def described(case):
    plan = case.plan
    words = (case.kind, plan.data, plan.pose, plan.lack)
    state = f"{case.target} at {'115' if case.faulty else '85'} %"
    return f"seed {case.seed} ({'; '.join(filter(None, words))}; {state})"
