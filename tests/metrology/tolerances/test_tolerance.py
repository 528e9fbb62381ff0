import math
import pickle
from dataclasses import replace

import pytest

from gearwright import Gear, GearError, Spec
from gearwright.metrology.tolerances import Tolerance, at_mid_limits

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


def test_a_tolerance_holds_no_state_of_a_gear():
    spec = Spec(HUNDRED, tolerance=Tolerance(tooth_thickness="27cd"))
    assert spec.tolerance == Tolerance(tooth_thickness="27cd")
    assert spec.tolerance.thickness_offset == -0.12
    for other in (
        Spec(HUNDRED.replace(teeth=26), tolerance=spec.tolerance),
        Spec(HUNDRED, tolerance=replace(pickle.loads(pickle.dumps(spec.tolerance)), iso_class=6)),
        replace(spec, tolerance=Tolerance(iso_class=6, tooth_thickness="27cd")),
    ):
        assert other.gear.tooth_thickness == pytest.approx(6.1632, abs=5e-5)
    assert Tolerance(iso_class=6).centered(spec.gear)[0] is spec.gear


def test_an_offset_given_by_hand_is_already_in_the_gear():
    gear = HUNDRED.replace(thickness_allowance=-0.12)
    tolerance = Tolerance(tooth_thickness="27cd", thickness_offset=-0.12)
    assert tolerance.resolve(gear).tooth_thickness == (-0.05, 0.05)
    model, centered = tolerance.centered(gear)
    assert model.tooth_thickness == gear.tooth_thickness
    assert centered.resolve(model).tooth_thickness == (-0.05, 0.05)
    assert tolerance.described(gear).inputs == HUNDRED.inputs


def test_the_corridor_lies_about_the_model_of_a_gear_that_is_not_centred():
    tolerance = Tolerance(tooth_thickness=[-0.05, -0.1])
    limits = tolerance.resolve(GEAR)
    assert limits.tooth_thickness == (-0.1, -0.05)
    for corridor in (tolerance.corridor(GEAR), limits.corridor(GEAR)):
        assert corridor.gear.tooth_thickness == pytest.approx(math.pi - 0.075, abs=1e-12)


def test_limits_tell_where_they_come_from():
    limits = Tolerance(iso_class=5, runout=0.04).resolve(GEAR)
    assert (limits.limit("runout"), limits.limit("profile_total")) == (0.04, 0.008)
    names = "runout", "profile_total", "tooth_thickness"
    assert [limits.source(name) for name in names] == ["stated", "class", "assumed"]
    assert Tolerance(runout=0.04).resolve(GEAR).source("profile_total") == "assumed"


@pytest.mark.parametrize(
    ("quality", "warns"),
    [("AGMA 2000-A88 Q10", True), ("Q10", True), ("AGMA 10", True), ("DIN 3962 Q10", False)],
)
def test_a_quality_is_only_a_call_out(quality, warns):
    limits, plain = Tolerance(quality=quality).resolve(GEAR), Tolerance().resolve(GEAR)
    assert (limits.quality, limits.iso, limits.flank) == (quality, plain.iso, plain.flank)
    assert ("Q10 is not ISO class 10" in limits.notes[0]) == warns


def test_the_model_at_mid_limits_allows_the_same_parts():
    drawn = Tolerance(tip_diameter=(-0.1, 0), root_diameter=(-0.3, -0.1), tooth_thickness="25cd")
    notes = " ".join(drawn.resolve(GEAR).notes)
    assert "tip diameter lies on its upper limit" in notes
    assert "root diameter lies outside its limits" in notes
    model, tolerance = at_mid_limits(GEAR, drawn)
    assert (model.tip_diameter, model.root_diameter) == (53.95, 44.8)
    assert model.tooth_thickness == pytest.approx(math.pi - 0.069, abs=1e-12)
    assert (tolerance.tip_diameter, tolerance.root_diameter) == ((-0.05, 0.05), (-0.1, 0.1))
    assert " lies " not in " ".join(tolerance.resolve(model).notes)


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
        ({"tip_diameter": [53.9, 54]}, r"deviation and not the size.*\[-0.1, 0\]"),
        ({"profile_total": 12}, "micrometres"),
        ({"iso_class": "Q10"}, 'not ISO class 10.*quality = "AGMA Q10"'),
        ({"iso_class": "ISO 1328 class 6"}, "iso_class = 6"),
        ({"quality": 7}, "call-out"),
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
