import math

import pytest

from gearwright import Gear, GearError
from gearwright.metrology.tolerances import Tolerance

GEAR = Gear(teeth=25, module=2, face_width=20)
HUNDRED = Gear(teeth=25, module=4, face_width=20)


def test_defaults_follow_the_class():
    limits = Tolerance(iso_class=5).resolve(GEAR)
    assert limits.flank == (-0.008, 0.008)
    assert limits.fillet == (-0.024, 0.024)
    assert limits.tooth_thickness == (-0.006, 0.006)
    assert limits.tip_diameter == (0, 0)
    assert limits.given == ("iso_class",)
    assert limits.notes == ()


def test_a_herringbone_has_the_helix_limits_of_one_half():
    gear = Gear(teeth=24, module=2, face_width=40, helix_angle=16.26, herringbone=True)
    iso = Tolerance(iso_class=5).resolve(gear).iso
    # Unrounded, for d = 50 and b = 20: 5.92, 6.51, 8.80 µm. The whole face gives 6.5, 7.5, 10.
    assert (iso.helix_slope, iso.helix_form, iso.helix_total) == (0.006, 0.0065, 0.009)


def test_without_a_class_8_applies_and_says_so():
    limits = Tolerance().resolve(GEAR)
    assert limits.flank == Tolerance(iso_class=8).resolve(GEAR).flank
    assert "class 8" in limits.notes[0]


def test_given_values_win_and_are_recorded():
    limits = Tolerance(flank=[-0.01, 0.002], total_composite=0.04).resolve(GEAR)
    assert limits.flank == (-0.01, 0.002)
    assert limits.fillet == (-0.03, 0.006)
    assert limits.total_composite == 0.04
    assert limits.given == ("flank", "total_composite")


def test_a_micro_gear_gets_a_default_corridor_that_fits_its_teeth():
    gear = Gear(teeth=20, module=0.016, face_width=0.1)
    assert Tolerance().corridor(gear).flank == (-0.009, 0.009)
    assert "narrowed" in Tolerance().resolve(gear).notes[-1]


def test_a_gear_out_of_range_is_labelled():
    limits = Tolerance(iso_class=6).resolve(Gear(teeth=30, module=0.2, face_width=5))
    assert "no ISO values" in limits.notes[0]


@pytest.mark.parametrize("internal", [False, True])
def test_the_model_is_the_middle_of_the_thickness_limits(internal):
    # The example of DIN 3967: 27cd at 100 mm is -70 to -170 µm.
    gear = Gear(teeth=50, module=2, face_width=20, internal=internal)
    model, tolerance = Tolerance(tooth_thickness="27cd").centered(gear)
    assert model.tooth_thickness == pytest.approx(math.pi - 0.12, abs=1e-12)
    assert (model.tip_diameter, model.root_diameter) == (gear.tip_diameter, gear.root_diameter)
    assert tolerance.resolve(model).tooth_thickness == (-0.05, 0.05)
    assert tolerance.given == {"tooth_thickness": "27cd"}
    assert dict(tolerance.described(model).inputs) == dict(gear.inputs)


def test_centring_twice_changes_nothing():
    model, tolerance = Tolerance(tooth_thickness=(-0.1, -0.03)).centered(HUNDRED)
    assert tolerance.centered(model) == (model, tolerance)


def test_centring_adds_to_an_allowance_of_the_gear():
    gear = HUNDRED.replace(thickness_allowance=-0.01)
    model, _ = Tolerance(tooth_thickness=(-0.1, 0)).centered(gear)
    assert model.tooth_thickness == pytest.approx(2 * math.pi - 0.06, abs=1e-12)


def test_the_corridor_takes_the_limits():
    corridor = Tolerance(flank=0.01, fillet=(-0.05, 0.02)).corridor(GEAR)
    assert (corridor.flank, corridor.fillet) == ((-0.01, 0.01), (-0.05, 0.02))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"flank": 0}, "greater than 0"),
        ({"tooth_thickness": -0.05}, "plus and minus"),
        ({"flank": [0.01, 0.01]}, "two different limits"),
        ({"flank": [1, 2, 3]}, r"\[lower, upper\]"),
        ({"fillet": math.nan}, "finite"),
        ({"flank": "0.01"}, "must be a number"),
        ({"flank": 8}, "micrometres"),
        ({"tip_diameter": [53.9, 54]}, "deviation and not the size"),
        ({"tip_rounding": 0.05}, "below zero"),
        ({"total_composite": 0.01, "tooth_to_tooth": 0.02}, "swapped"),
        ({"iso_class": 6.5}, "whole"),
        ({"iso_class": True}, "must be a number"),
        ({"iso_edition": [1995]}, "2013 or 1995"),
    ],
)
def test_bad_tolerances_are_refused(keys, message):
    with pytest.raises(GearError, match=message):
        Tolerance(**keys).resolve(GEAR)
