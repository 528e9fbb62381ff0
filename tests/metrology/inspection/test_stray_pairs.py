"""A burr that two neighbouring points of a trace touch. The measurements are simulated."""

from dataclasses import replace

import numpy as np
import pytest

from gearwright import Gear, Tolerance
from gearwright.metrology.inspection import Errors, inspect_part, simulated_traces

GEAR = Gear(teeth=20, module=2, face_width=12)


def with_burr(count, labelled):
    made = simulated_traces(GEAR, Errors(noise=0.0003))
    points = made.points.copy()
    turned = (points[80 : 80 + count, 0] + 1j * points[80 : 80 + count, 1]) * np.exp(0.003j)
    points[80 : 80 + count, :2] = np.column_stack([turned.real, turned.imag])
    made = replace(made, points=points, labels=made.labels if labelled else None)
    return inspect_part(GEAR, Tolerance(iso_class=6), made).summary


@pytest.mark.parametrize("labelled", [True, False])
def test_two_points_that_agree_are_no_strays(labelled):
    part = with_burr(2, labelled)
    assert (part.verdict, part.set_aside.stray) == ("rejected", 0)


def test_one_point_is_a_stray():
    part = with_burr(1, True)
    assert (part.verdict, part.set_aside.stray) == ("conforms", 1)
