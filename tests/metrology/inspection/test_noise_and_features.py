"""Twist, noise, flaws and features, on first-principles helicoids with known errors."""

from math import pi

import numpy as np
import pytest

from gearwright import Gear
from gearwright.metrology.inspection import Measurement, inspect_part
from gearwright.metrology.inspection.features import flank_features
from gearwright.metrology.inspection.flank_points import FlankPoints, chart_coordinates, find_traces
from gearwright.metrology.inspection.spots import deviations_at
from gearwright.metrology.inspection.traces import helix_range, profile_range
from gearwright.metrology.tolerances import Tolerance
from support.helicoids import GEARS, Helicoid, measure

KEYS = {"teeth": 40, "module": 3, "face_width": 30, "helix_angle": 15}
FLANK = Helicoid(KEYS, 1)
GEAR = FLANK.gear
PROFILE = profile_range(GEAR.drive, GEAR.drive.root_form_diameter, GEAR.tip_diameter, 2013)
HELIX = helix_range(GEAR, (0, 30), PROFILE, 2013)


def scan(count, seed=0):
    return np.random.default_rng(seed).random((2, count))


def sections(count, points=200):
    return np.array(np.meshgrid(np.linspace(0, 1, points), np.linspace(0.05, 0.95, count))).reshape(
        2, -1
    )


def cross(points=200):
    line, middle = np.linspace(0, 1, points), np.full(points, 0.5)
    return np.array([np.r_[line, middle], np.r_[middle, line]])


def traced(places, error, noise=0.0, seed=0):
    """One flank with `error(u, v)`, and noise in all three coordinates."""
    u, v = places
    points = FLANK.points(1, FLANK.root + (FLANK.tip - FLANK.root) * u, 30 * v, error(u, v))
    points += np.random.default_rng(seed + 1000).normal(0, noise, points.shape)
    roll, deviation = chart_coordinates(GEAR, GEAR.drive, 1, points)
    group = FlankPoints(GEAR.drive, 1, roll, points[:, 2], deviation, np.zeros(len(u), int))
    return group, find_traces(GEAR, group, PROFILE, HELIX, FLANK.middle)


def worst(traces, measure_name, kind="profile"):
    results = [trace.result for trace in traces if trace.result.kind == kind]
    result = max(results, key=lambda each: abs(getattr(each, measure_name)))
    return abs(getattr(result, measure_name)), getattr(result, f"{measure_name}_uncertainty")


def bell(x, centre, width):
    return np.exp(-(((x - centre) / width) ** 2) / 2)


def perfect(u, v):
    return 0 * u


def twisted(u, v):
    return 0.016 * (u - 0.5) * (v - 0.5) / 0.45


LAYOUTS = {
    "7 sections": sections(7),
    "9 sections": sections(9),
    "40 sections": sections(40),
    "grid": sections(15, 15),
    "scan": scan(5000),
    "scan and traces": np.hstack([scan(300), cross(400)]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_twist_is_the_same_however_it_is_measured(layout):
    _, traces = traced(LAYOUTS[layout], twisted)
    assert worst(traces, "slope")[0] == pytest.approx(0.016, abs=2e-4)
    (features,) = flank_features(GEAR, traces)
    assert features.twist.mean == pytest.approx(0.032 / 0.9, abs=1e-4)


@pytest.mark.parametrize("layout", ["7 sections", "9 sections", "scan"])
def test_a_twisted_flank_is_rejected(layout):
    u, v = LAYOUTS[layout]
    points = FLANK.points(1, FLANK.root + (FLANK.tip - FLANK.root) * u, 30 * v, twisted(u, v))
    summary = inspect_part(GEAR, Tolerance(iso_class=6), Measurement(points=points)).summary
    assert "drive_profile_slope" in [check.name for check in summary.checks if not check.passed]


def test_a_flaw_on_one_section_of_many_is_not_averaged_away():
    def flaw(u, v):
        return 0.012 * bell(u, 0.3, 0.06) * (np.abs(v - 0.05 - 0.9 * 5 / 19) < 0.01)

    assert worst(traced(sections(20), flaw, 3e-4)[1], "total")[0] == pytest.approx(0.012, rel=0.08)


def test_nothing_is_read_where_nothing_was_scanned():
    u, v = places = scan(4000)
    group, traces = traced(places[:, (u < 0.45) | (v < 0.45)], twisted, 5e-4)
    assert worst(traces, "slope")[0] == pytest.approx(0.016, abs=5e-4)
    assert not any(trace.result.enough_points for trace in traces)
    assert deviations_at(GEAR, [group], traces, FLANK.tip - 2, 25) == {}


def test_sections_show_a_helix_slope():
    _, traces = traced(sections(7), lambda u, v: 0.02 * v, 5e-4)
    assert worst(traces, "slope", "helix")[0] == pytest.approx(0.02, abs=5e-4)
    assert not any(t.result.enough_points for t in traces if t.result.kind == "helix")


@pytest.mark.parametrize("noise", [0.001, 0.02])
def test_noisy_lines_with_points_missing_are_found(noise):
    kept = np.random.default_rng(2).random(400) > 0.05
    _, traces = traced(cross()[:, kept], perfect, noise)
    found = [(t.result.kind, t.result.source, t.result.enough_points) for t in traces]
    assert found == [("profile", "trace", True), ("helix", "trace", True)]
    assert traces[0].result.noise == pytest.approx(noise, rel=0.25)


def test_scanner_noise_is_stated_and_not_graded_as_form():
    _, traces = traced(scan(50_000), perfect, 0.005)
    for result in (trace.result for trace in traces):
        assert result.noise == pytest.approx(0.005 / np.cos(np.radians(14.08)), rel=0.02)
        assert result.points > 44_000
        assert result.total < 5e-4
        assert result.total_uncertainty < 0.002


def test_noise_that_could_hide_a_flaw_shows_as_uncertainty():
    value, uncertainty = worst(traced(scan(500), perfect, 0.01)[1], "form")
    assert value - uncertainty < 0
    assert value + uncertainty > 0.015


SHAPES = {
    "slope": lambda u, v: 0.01 * u,
    "crowning": lambda u, v: -0.04 * (u - 0.475) ** 2,
    "long wave": lambda u, v: 0.005 * np.sin(2 * pi * 2.3 * u + 1),
    "short wave": lambda u, v: 0.005 * np.sin(2 * pi * 9.4 * u),
    "ridge": lambda u, v: 0.01 * bell(u, 0.37, 0.03),
    "kink": lambda u, v: -0.04 * np.maximum(u - 0.7, 0),
    "bump": lambda u, v: 0.01 * bell(u, 0.37, 0.06) * bell(v, 0.53, 0.06),
    "slanting wave": lambda u, v: 0.005 * np.sin(2 * pi * (3.3 * u + 2.6 * v)),
}


def true_total(shape, heights):
    """By brute force: a plain convolution of dense samples, with the weights of ISO 16610-21."""
    u, x = np.linspace(-0.1, 1.1, 1201), np.arange(-40, 41) / 1000
    weights = np.exp(-pi * (x / (0.4697 * 0.95 / 30)) ** 2)
    curves = (np.convolve(shape(u, v + 0 * u), weights / weights.sum(), "same") for v in heights)
    return max(each[100:1101].max() - each[100:1051].min() for each in curves)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("layout", ["traces", "scan"])
def test_real_form_keeps_its_size_under_noise(name, layout):
    """About 10 µm of form under 0.7 µm of noise comes back within half of a 15 % margin."""
    truth = true_total(SHAPES[name], np.linspace(0.05, 0.95, 91) if layout == "scan" else [0.5])
    covered = 0
    for seed in range(5):
        places = scan(1500, seed) if layout == "scan" else cross()
        value, uncertainty = worst(traced(places, SHAPES[name], 7e-4, seed)[1], "total")
        assert value == pytest.approx(truth, rel=0.075)
        covered += abs(value - truth) <= uncertainty < 0.15 * truth
    assert covered >= 4


def test_a_flat_dent_is_not_deepened_by_the_fit():
    _, traces = traced(scan(12_000), lambda u, v: -0.01 * (np.hypot(u - 0.4, v - 0.5) < 0.12), 5e-4)
    assert worst(traces, "total")[0] == pytest.approx(0.01, rel=0.1)


def test_irregular_form_is_not_taken_for_noise():
    random = np.random.default_rng(5)
    cycles, phases = random.uniform(2, 18, 40), random.uniform(0, 2 * pi, 40)

    def rough(u, v):
        return 5e-4 * np.sin(2 * pi * u[:, None] * cycles + phases).sum(axis=1)

    value, _ = worst(traced(cross(400), rough, 5e-4)[1], "total")
    assert value == pytest.approx(true_total(rough, [0.5]), rel=0.075)


def test_the_uncertainty_of_a_slope_is_that_of_repeated_measurements():
    found = [traced(cross(), SHAPES["slope"], 0.002, seed)[1][0].result for seed in range(60)]
    spread = np.std([each.slope for each in found])
    assert np.mean([each.slope_uncertainty for each in found]) == pytest.approx(
        2 * spread, rel=0.25
    )


@pytest.mark.parametrize(("places", "within"), [(scan(20_000), 2e-4), (cross(), 7e-4)])
def test_a_spot_is_read_from_many_points(places, within):
    def error(u, v):
        return 0.003 + 0.02 * (u - 0.5) + 0.004 * np.cos(2 * pi * 3 * (v - 0.5))

    group, traces = traced(places, error, 0.002)
    spot = deviations_at(GEAR, [group], traces, (FLANK.root + FLANK.tip) / 2, 15)[1]
    assert spot.deviation == pytest.approx(0.007, abs=within)
    assert 0 < spot.uncertainty < within
    assert deviations_at(GEAR, [group], traces, FLANK.tip + 2, 15) == {}


@pytest.mark.parametrize("shape", ["linear", "parabolic"])
@pytest.mark.parametrize("name", ["spur", "ring"])
def test_reliefs_and_crowning_are_measured_beside_the_specs(name, shape):
    keys, power = GEARS[name], 1 + (shape == "parabolic")

    def cut(flank, tooth, u, v):
        length = abs(flank.tip - flank.root)
        tip, root = (np.maximum(1 - x * length / 1.5, 0) ** power for x in (1 - u, u))
        return 0.005 * u - 0.023 * tip - 0.008 * root - 0.006 * (2 * v - 1) ** 2

    gear = Gear(
        **keys, tip_relief=0.06, tip_relief_length=1.5, root_relief=0.01, root_relief_length=1.5,
        relief_shape=shape, lead_crowning=0.004,
    )  # fmt: skip
    traces = inspect_part(gear, None, Measurement(points=measure(keys, cut))).traces
    for each in flank_features(gear, traces):
        amounts = each.tip_relief, each.root_relief, each.lead_crowning, each.profile_crowning
        assert [a.mean for a in amounts] == pytest.approx([0.023, 0.008, 0.006, 0], abs=1e-4)
        assert [a.nominal for a in amounts] == pytest.approx([0.06, 0.01, 0.004, 0])


def test_profile_crowning_is_measured_as_the_spec_gives_it():
    _, traces = traced(scan(2000), lambda u, v: -0.007 * (2 * u - 1) ** 2, 5e-4)
    assert flank_features(GEAR, traces)[0].profile_crowning.mean == pytest.approx(0.007, abs=2e-4)


@pytest.mark.parametrize("name", ["helical", "ring"])
@pytest.mark.parametrize(
    ("change", "lead", "base"), [(1e-3, "short", "small"), (-1e-3, "long", "large")]
)
def test_a_wrong_lead_and_base_circle_are_named(name, change, lead, base):
    """The part is made with another twist, and with its string on another base cylinder."""
    gear, parts = Gear(**GEARS[name]), []
    flanks = [Helicoid(GEARS[name], side) for side in (1, -1)]
    for flank in flanks:
        flank.rate, flank.base = flank.rate * (1 + change), flank.base * (1 - change / 10)
        u, v = 0.02 + 0.96 * cross()
        parts.append(flank.points(1, flank.root + (flank.tip - flank.root) * u, flank.width * v))
    traces = inspect_part(gear, None, Measurement(points=np.vstack(parts))).traces
    drive, coast = found = flank_features(gear, traces)
    assert drive.helix_slope.mean * coast.helix_slope.mean < 0
    for each, flank in zip(found, flanks, strict=True):
        assert each.lead_error == pytest.approx(2 * pi / abs(flank.rate) * -change, rel=0.01)
        assert each.base_diameter_error == pytest.approx(2 * flank.base * -change / 10, rel=0.01)
        assert f"lead is {lead}" in each.reading
        assert f"base circle is too {base}" in each.reading


def test_each_half_of_a_herringbone_has_its_own_lead():
    gear, parts = Gear(**{**KEYS, "face_width": 60}, herringbone=True), []
    u, v = 0.02 + 0.96 * cross()
    for upper in (False, True):
        roll = FLANK.root + (FLANK.tip - FLANK.root) * u
        points = FLANK.points(1, roll, 30 * v, (0.01 if upper else -0.004) * v)
        parts.append(points * [1, 1, -1] + [0, 0, 60] if upper else points)
    traces = inspect_part(gear, None, Measurement(points=np.vstack(parts))).traces
    lower, upper = flank_features(gear, traces)
    assert (lower.helix_slope.mean, upper.helix_slope.mean) == pytest.approx((-0.004, -0.01))
    assert (lower.half, "long" in lower.reading, "short" in upper.reading) == ("lower", True, True)


@pytest.mark.parametrize(("points", "verdict"), [(20_000, "conforms"), (300, "incomplete")])
def test_a_perfect_part_is_never_rejected_for_the_scanners_noise(points, verdict):
    keys = {"teeth": 18, "module": 3, "face_width": 30}
    parts = [
        flank.points(tooth, flank.root + (flank.tip - flank.root) * u, 30 * v)
        for flank in (Helicoid(keys, 1), Helicoid(keys, -1))
        for tooth in (1, 7, 13)
        for u, v in [0.01 + 0.98 * scan(points, tooth)]
    ]
    cloud = np.vstack(parts) + np.random.default_rng(0).normal(0, 0.005, (6 * points, 3))
    part = Measurement(points=cloud)
    summary = inspect_part(Gear(**keys), Tolerance(profile_form=0.008), part).summary
    assert (summary.verdict, summary.passed) == (verdict, True)
