import pytest

from gearwright import Check, GearError, Tolerance
from gearwright.metrology.verdict import Unchecked, decide, worst

OPEN = Unchecked("helix_total", "not_measured", "Trace the helix.")


def runout(value):
    return Check.at_most("runout", value, 0.020, "", is_length=True)


@pytest.mark.parametrize(
    ("value", "verdict", "passed"),
    [
        (0.0179, "conforms", True),
        (0.0181, "incomplete", True),
        (0.0219, "incomplete", False),
        (0.0221, "rejected", False),
    ],
)
def test_the_guard_band_lies_on_both_sides_of_a_limit(value, verdict, passed):
    decision = decide([runout(value)], uncertainty=0.002)
    assert (decision.verdict, decision.passed) == (verdict, passed)


def test_an_unchecked_limit_fails_no_check_and_hides_no_failure():
    good, bad = decide([runout(0.01)], [OPEN]), decide([runout(0.03)], [OPEN])
    assert (good.verdict, good.passed, bad.verdict) == ("incomplete", True, "rejected")
    assert decide([]).verdict == "incomplete"


def test_a_run_is_as_good_as_its_worst_part():
    assert worst(["conforms", "conforms"]) == "conforms"
    assert worst(["conforms"], refused=True) == worst(["conforms", "incomplete"]) == "incomplete"
    assert worst(["incomplete", "rejected"], refused=True) == "rejected"


def test_a_negative_uncertainty_is_refused():
    with pytest.raises(GearError, match="uncertainty"):
        Tolerance(uncertainty=-0.002)
