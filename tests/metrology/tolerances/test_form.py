import math

import pytest

from gearwright import Gear, GearError, Tolerance
from gearwright.metrology.tolerances import form_checks

HOBBED = {"teeth": 30, "module": 2, "face_width": 20, "root_follows_thickness": True}


def test_the_thickest_tooth_decides():
    # The hob's straight flank ends (1.25 - 0.38 (1 - sin 20°)) m below its datum line.
    angle = math.radians(20)
    depth = 2 * (1.25 - 0.38 * (1 - math.sin(angle))) + 0.05 / 2 / math.tan(angle)
    form = 2 * math.hypot(30 * math.cos(angle), 30 * math.sin(angle) - depth / math.sin(angle))
    for more, passes in ((1e-6, True), (-1e-6, False)):
        tolerance = Tolerance(tooth_thickness=(-0.15, -0.05), form_diameter=form + more)
        (check,) = form_checks(Gear(**HOBBED, tool_tip_radius=0.38), tolerance)
        assert (check.passed, check.value) == (passes, pytest.approx(form, abs=1e-9))
    assert form_checks(Gear(**HOBBED), None) == ()


@pytest.mark.parametrize(
    ("keys", "more"),
    [({}, 0.1), ({"teeth": 60, "internal": True}, 0.1), ({"teeth": 10}, 0.01), ({}, 1.2)],
)
def test_the_cure_passes(keys, more):
    gear = Gear(**HOBBED | keys)
    required = gear.drive.root_form_diameter - gear.sign * more
    (check,) = form_checks(gear, Tolerance(form_diameter=required))
    assert not check.passed
    if check.cure.table == "gear":
        gear = gear.replace(**{check.cure.key: check.cure.shown()})
    else:
        required = check.cure.shown()
    assert (check.cure.table == "gear") == (more < 1)
    assert form_checks(gear, Tolerance(form_diameter=required))[0].passed


@pytest.mark.parametrize("diameter", [2.25, 64])
def test_a_form_diameter_off_the_tooth_is_refused(diameter):
    with pytest.raises(GearError, match="between the root diameter"):
        Tolerance(form_diameter=diameter).model(HOBBED)
