"""A one-sided tolerance puts the model on a limit, and its points must pass all the same."""

import pytest

from gearwright import Gear, Tolerance
from gearwright.exporters import points_csv, points_xyz
from gearwright.importers import read_results
from gearwright.metrology.inspection import inspect_part
from gearwright.metrology.probing import nominal_points


@pytest.mark.parametrize(("write", "units"), [(points_csv, "mm"), (points_xyz, "in")])
@pytest.mark.parametrize(
    "keys", [{}, {"tip_rounding": 0.2}, {"tip_chamfer": 0.2, "internal": True}]
)
def test_our_own_points_pass_when_read_from_our_file(tmp_path, keys, write, units):
    gear = Gear(teeth=40, module=2, face_width=10, helix_angle=15, **keys)
    tolerance = Tolerance(tip_diameter=(-0.1, 0), root_diameter=(-0.2, 0))
    corridor = tolerance.corridor(gear)
    (tmp_path / "points.csv").write_text(write(nominal_points(corridor, sections=3), units))
    (measured,) = read_results(tmp_path / "points.csv", units)
    assert corridor.evaluate(measured.points).inside.all()
    assert corridor.evaluate(measured.points.round(6)).inside.all()
    assert inspect_part(gear, tolerance, measured).points.inside.all()

    tenth_micron = 1e-4 / (gear.tip_diameter / 2)
    assert not corridor.evaluate(measured.points * (1 + tenth_micron)).inside.all()
