"""Solids with chamfered tips, read back from STEP and measured by the kernel."""

import numpy as np
import pytest

from gearwright import Gear
from gearwright.plugin.cadquery import gear_solid
from support.solids import sample_faces, through_step

BASE = {"teeth": 11, "module": 2, "face_width": 8, "tip_chamfer": 0.25, "addendum": 0.9}


def inv(radius, base):
    angle = np.arccos(base / radius)
    return np.tan(angle) - angle


@pytest.mark.parametrize(
    ("keys", "ends"),
    [
        ({}, None),
        ({}, 0.25),
        ({"helix_angle": 25}, 0.6),
        ({"helix_angle": -25, "herringbone": True, "lead_crowning": 0.02}, 0.1),
        ({"teeth": 36, "internal": True, "helix_angle": 15}, 0.5),
    ],
)
def test_the_chamfers_lie_on_the_helicoid_of_the_ramp(keys, ends):
    gear = Gear(**BASE | keys)
    shape = through_step(gear_solid(gear, chamfer=ends))
    assert shape.isValid()
    assert len(shape.Solids()) == 1

    sign, helix = gear.sign, np.radians(gear.helix_angle)
    reference, tip = gear.teeth / np.cos(helix), gear.tip_diameter / 2
    flank, ramp = (reference / np.hypot(1, np.tan(np.radians(a)) / np.cos(helix)) for a in (20, 45))
    form = tip - sign * 0.25
    start = np.pi / 2 / gear.teeth + sign * (inv(reference, flank) - inv(form, flank))
    misses = []
    for face in sample_faces(shape, 2000):
        x, y, z = face.points.T
        radius = np.hypot(x, y)
        depth = sign * (tip - radius)
        if not (0.24 < depth.max() < 0.2501 and np.ptp(z) > 2):
            continue
        half = start - sign * (inv(radius, ramp) - inv(form, ramp))
        if gear.herringbone:
            z = np.minimum(z, 8 - z)
            half -= 0.02 / flank * (z / 2 - 1) ** 2
        angle = (np.arctan2(y, x) - z * np.tan(helix) / reference) * gear.teeth
        misses.append(np.abs(np.abs(np.angle(np.exp(1j * angle))) / gear.teeth - half).max() * ramp)
    assert len(misses) >= 2 * gear.teeth * (1 + gear.herringbone)
    assert max(misses) < 1e-5
