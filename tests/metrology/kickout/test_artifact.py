import numpy as np
import pytest

from gearwright import GearError
from gearwright.metrology.kickout import feasible_artifacts, kickout_artifact
from support.cutters import Drawing, off_rack

INCH = 25.4


def thoen(teeth, kickout=0.0008, **options):
    return kickout_artifact(kickout * INCH, teeth, diametral_pitch=48, **options)


def failed(artifact):
    return [check.name for check in artifact.checks if not check.passed]


def inches(artifact):
    names = ("pointed_radius", "thickness_change", "hob_offset", "clearance")
    return [getattr(artifact, name) / INCH for name in names]


@pytest.mark.parametrize(
    ("teeth", "angle", "lengths", "faults"),
    [
        (70, 30.40957, (0.794491, 0.027460, 0.037723, -0.006769), ["topping"]),
        (72, 33.01999, (0.840532, 0.055313, 0.075985, 0.006287), []),
        (74, 35.33091, (0.887869, 0.086453, 0.118764, 0.022562), ["involute_to_point"]),
    ],
)
def test_thoens_table_without_his_rounding(teeth, angle, lengths, faults):
    artifact = thoen(teeth)
    assert inches(artifact) == pytest.approx(lengths, abs=5e-7)
    assert artifact.point_pressure_angle == pytest.approx(angle, abs=5e-6)
    assert failed(artifact) == faults
    assert artifact.gear.tip_diameter == pytest.approx(2 * artifact.pointed_radius, abs=1e-10)


@pytest.mark.parametrize(
    ("teeth", "radius", "angle", "change", "offset", "clearance"),
    [
        (70, 0.7945, 30.4106, 0.02747, 0.0377, -0.007),
        (72, 0.8405, 33.0167, 0.05528, 0.0760, 0.006),
        (74, 0.8879, 35.3337, 0.08649, 0.1188, 0.023),
    ],
)
def test_thoens_table_as_printed(teeth, radius, angle, change, offset, clearance):
    """Calibration of Two-Flank Roll Testers, Table 1, which goes on from the rounded radius."""
    assert round(inches(thoen(teeth))[0], 4) == radius
    artifact = thoen(teeth, radius * (1 - np.cos(np.pi / teeth)))
    _, *found = inches(artifact)
    assert round(artifact.point_pressure_angle, 4) == angle
    assert (round(found[0], 5), round(found[2], 3)) == (change, clearance)
    # The printed offsets are those of the exact radius: the rounded one gives 0.0759 at 72 teeth.
    assert round(inches(thoen(teeth))[2], 4) == offset


def test_thoens_span_and_micrometer_readings():
    artifact = thoen(72)
    assert (artifact.span_teeth, round(artifact.span / INCH, 6)) == (14, 0.903272)
    assert artifact.over_two_tips - artifact.over_four_tips == pytest.approx(0.0016 * INCH)
    base_pitch = 0.0615027  # of 48 P and 20°, from any table
    assert (artifact.span - thoen(72, span_teeth=13).span) / INCH == pytest.approx(base_pitch)


@pytest.mark.parametrize(("tip_radius", "point"), [(0, 0.888308), (0.3, 0.888894)])
def test_the_papers_74_teeth_are_cut_by_the_hobs_corner(tip_radius, point):
    artifact = thoen(74, hob_tip_radius=tip_radius)
    assert artifact.hobbed_radius / INCH == pytest.approx(point, abs=5e-7)
    assert artifact.span is None
    assert "pass with this hob: 72" in artifact.notes[-1]


@pytest.mark.parametrize("teeth", [72, 74])
def test_a_rolled_rack_reaches_the_point_only_where_the_check_passes(teeth):
    artifact = thoen(teeth)
    module = artifact.hob.module
    drawing = Drawing(teeth, module, 6, profile_shift=artifact.hob_offset / module)
    points = np.array([[artifact.pointed_radius, 0, 0], [artifact.hobbed_radius, 0, 0]])
    to_point, to_hobbed = off_rack(drawing, points)
    assert abs(to_hobbed) < 1e-7
    assert (abs(to_point) < 1e-7) == artifact.passed


def test_a_deeper_hob_does_not_top_and_odd_teeth_have_no_readings():
    assert thoen(70, hob_dedendum=1.4).passed
    odd = thoen(73, hob_tip_radius=0)
    assert (failed(odd), odd.over_two_tips, odd.over_four_tips) == (["even_teeth"], None, None)


@pytest.mark.parametrize(
    ("kickout", "hob"),
    [(0.04, {"hob_dedendum": 2}), (0.05, {"pressure_angle": 25})],
)
def test_the_feasible_counts_are_those_that_pass_one_by_one(kickout, hob):
    passing = []
    for teeth in range(4, 60):
        try:
            if kickout_artifact(kickout, teeth, module=0.5, **hob).passed:
                passing.append(teeth)
        except GearError:
            continue
    assert passing
    assert sorted(a.teeth for a in feasible_artifacts(kickout, module=0.5, **hob)) == passing


def test_a_wanted_diameter_chooses_the_teeth_or_names_another_hob():
    hob = {"module": 0.5, "hob_dedendum": 2}
    for wanted in feasible_artifacts(0.02, **hob):
        assert kickout_artifact(0.02, diameter=wanted.over_two_tips, **hob).teeth == wanted.teeth
    assert "module 0.8" in kickout_artifact(0.02, diameter=100, module=0.5).notes[-1]
    assert kickout_artifact(0.02, module=0.8).over_two_tips == pytest.approx(100, rel=0.1)


def test_sensitivities_against_a_flat_on_moved_points():
    artifact, error = kickout_artifact(0.02, 70, module=0.5), 1e-5
    turns = np.exp(2j * np.pi * np.arange(70) / 70)
    tips = artifact.pointed_radius * turns

    def change(points):
        """The greatest fall from a point to the chord that leads to the next one."""
        following = np.roll(points, -1)
        chord = (points.conj() * following).imag / np.abs(following - points)
        return ((np.abs(points) - chord).max() - 0.02) / error

    found = artifact.sensitivity
    assert change(tips + error * turns) == pytest.approx(found.all_radii, rel=1e-3)
    assert change(tips + error * (turns == 1)) == pytest.approx(found.one_radius, rel=1e-3)
    assert change(tips + error) == pytest.approx(found.eccentricity, rel=2e-3)
    corners = np.exp(0.5j * error / artifact.pointed_radius * np.array([-1, 1]))
    assert change(np.outer(tips, corners).ravel()) == pytest.approx(found.tip_land, rel=1e-3)
    larger = kickout_artifact(0.02 + 1e-7, 70, module=0.5)
    assert 1e-7 / (larger.span - artifact.span) == pytest.approx(found.span, rel=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kickout": 0}, "kickout must be at least"),
        ({"teeth": 40}, "form no tooth.*pass with this hob: "),
        ({"diameter": 40}, "Leave out teeth or diameter"),
        ({"diametral_pitch": 48}, "only one"),
        ({"module": None}, "module or diametral_pitch"),
        ({"hob_tip_radius": 0.5}, "largest is 0.47191"),
        ({"hob_dedendum": 3}, "flanks meet"),
        ({"span_teeth": 5}, "miss the involutes"),
        ({"hob_adendum": 1}, "Did you mean hob_addendum"),
        ({"teeth": None, "hob_dedendum": 0.1, "hob_addendum": 0.1}, "No even tooth count"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(GearError, match=message):
        kickout_artifact(**{"kickout": 0.02, "teeth": 70, "module": 0.5, **options})


@pytest.mark.parametrize(
    ("teeth", "kickout", "key"),
    [(71, 0.0008, "teeth"), (66, 0.0008, "teeth"), (18, 0.0035, "hob_dedendum")],
)
def test_a_cure_makes_its_check_pass(teeth, kickout, key):
    check = next(check for check in thoen(teeth, kickout).checks if not check.passed)
    assert check.cure.key == key
    cured = thoen(**{"teeth": teeth, "kickout": kickout, key: check.cure.shown()})
    assert check.name not in failed(cured)
