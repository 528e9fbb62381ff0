import numpy as np
import pytest

from gearwright import GearError
from gearwright.metrology.double_flank.trace import Trace
from gearwright.metrology.kickout import calibrate, kickout_artifact
from support.carriage import simulated_trace

ARTIFACT = kickout_artifact(0.02, 70, module=0.5)


def simulated(**options):
    return simulated_trace(ARTIFACT.pointed_radius, 70, **options)


def failed(trace, **options):
    return [c.name for c in calibrate(ARTIFACT, [trace], **options).checks if not c.passed]


def test_an_ideal_tester_shows_no_attenuation_though_no_reading_hits_the_reversal():
    trace, _ = simulated(points=10, eccentricity=0.03)
    found = calibrate(ARTIFACT, [trace])
    assert found.responses[0].attenuation == pytest.approx(0, abs=1e-4)
    assert found.responses[0].eccentricity == pytest.approx(0.03, abs=1e-6)
    assert "record at least 20" in found.notes[0]


@pytest.mark.parametrize("carriage", ["lag", "spring", "average"])
@pytest.mark.parametrize(("lag", "turns"), [(0.03, 1), (0.15, 0.4), (0.1, 2.3)])
def test_the_true_kickout_within_2_percent_through_noise_and_runout(carriage, lag, turns):
    trace, true = simulated(
        carriage=carriage, lag=lag, turns=turns, noise=0.0005, eccentricity=0.02, jitter=2
    )
    found = calibrate(ARTIFACT, [trace])
    assert found.responses[0].measured_kickout == pytest.approx(true, abs=0.02 * 0.02)
    assert all(check.passed for check in found.checks)


def test_dirt_zero_sign_and_direction_do_not_count():
    trace, true = simulated(lag=0.05, noise=0.0002, jitter=1)
    readings = 3 - trace.center_distance
    readings[::211] += 0.05
    found = calibrate(ARTIFACT, [Trace(-trace.angle, readings)])
    assert found.responses[0].measured_kickout == pytest.approx(true, abs=1e-4)
    assert "14 readings" in found.notes[0]


def test_responses_come_slowest_first():
    traces = [simulated(lag=lag, jitter=1)[0] for lag in (0.2, 0.01)]
    found = calibrate(ARTIFACT, traces, [30, 2], max_attenuation=0.1)
    assert [(r.name, r.speed) for r in found.responses] == [("trace 2", 2), ("trace 1", 30)]
    assert [check.passed for check in found.checks if check.name == "attenuation"] == [True, False]
    assert found.checks[-1].cure.text().startswith("Set speed to 2 or less.")


def test_bad_angles_and_dead_indicators_do_not_pass_for_attenuation():
    trace, _ = simulated(noise=0.0002)
    assert failed(Trace(trace.angle * 1.001, trace.center_distance)) == ["angle_drift"]
    assert failed(Trace(trace.angle * 70 / 72, trace.center_distance)) == ["trace_repeats"]
    assert failed(Trace(trace.angle, np.ones_like(trace.angle))) == ["trace_repeats"]


def test_refusals():
    with pytest.raises(GearError, match="Record a whole turn"):
        failed(simulated(turns=0.03)[0])
    with pytest.raises(GearError, match="misses the same 25%"):
        failed(simulated(points=4)[0])
    with pytest.raises(GearError, match="one speed for each"):
        failed(simulated()[0], speeds=[1, 2])
