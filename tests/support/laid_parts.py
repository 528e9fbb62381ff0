"""Simulated scans of whole parts, from `Helicoid` and elementary geometry, and ways to lay them."""

import numpy as np
from scipy.spatial.transform import Rotation

from gearwright import Gear, Tolerance
from gearwright.metrology.inspection import Measurement, inspect_part
from support.helicoids import GEARS, Helicoid, measure

KINDS = GEARS | {
    "symmetric helical": {"teeth": 40, "module": 3, "face_width": 30, "helix_angle": 15},
    "herringbone": {
        "teeth": 22, "module": 2, "face_width": 30, "helix_angle": 25, "herringbone": True,
    },
}  # fmt: skip


def perfect(*_):
    return 0.0


def flanks(keys, error=perfect, **options):
    """As `measure`. A herringbone's upper half is the mirror image of the lower."""
    if not keys.get("herringbone"):
        return measure(keys, error, **options)
    half = keys | {"face_width": keys["face_width"] / 2, "herringbone": False}
    lower = measure(half, error, **options)
    lower = lower[lower[:, 2] < half["face_width"] - options.get("ball", 0)]
    return np.vstack([lower, lower * [1, 1, -1] + [0, 0, keys["face_width"]]])


def round_about(radius, z, count, seed=0):
    """Points at random angles; a pair for `radius` or `z` is a range."""
    random = np.random.default_rng(seed)
    radius, z = (random.uniform(*np.broadcast_to(each, 2), count) for each in (radius, z))
    angle = random.uniform(0, 2 * np.pi, count)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), z])


def touches(radius, z):
    angle = np.radians(np.arange(30, 360, 60))
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), np.full(6, z)])


def wall_size(keys):
    gear = Gear(**keys)
    return round(gear.root_diameter + 20 if gear.internal else 0.4 * gear.root_diameter)


def blank_keys(keys):
    return {"outer_diameter" if keys.get("internal") else "bore": wall_size(keys)}


def datums(keys, *, size=None, ball=0.0, count=600):
    """The bore or outside and the upper face: scanned, or with no `count` touched six times."""
    gear, radius, width = Gear(**keys), (size or wall_size(keys)) / 2, keys["face_width"]
    ring, wall = sorted((radius, gear.root_diameter / 2)), radius - gear.sign * ball / 2
    if not count:
        return np.vstack([touches(np.mean(ring), width + ball / 2), touches(wall, width - 5)])
    return np.vstack(
        [round_about(ring, width + ball / 2, count, 1), round_about(wall, (0, width), count, 2)]
    )


def fixture(keys, count=1500, ball=0.0):
    """A table under the part, and three jaws that grip its tips, or a ring's outside."""
    gear, random = Gear(**keys), np.random.default_rng(4)
    outside = max(gear.tip_diameter, wall_size(keys)) / 2 + ball / 2
    table = random.uniform(-1, 2.5, (count, 3)) * [1.2 * outside, 1.2 * outside, 0]
    x, z = random.uniform(outside, outside + 15, count), random.uniform(0, 8, count)
    jaws = (x + 1j * random.choice([-4, 4], count)) * np.exp(2j * np.pi / 3 * np.arange(count))
    table = table[np.hypot(*table.T[:2]) > outside]
    return np.vstack([table, np.column_stack([jaws.real, jaws.imag, z])])


def on_flank(keys, tooth, u, z, error):
    flank = Helicoid(keys, 1)
    return flank.points(tooth, flank.root + np.asarray(u) * (flank.tip - flank.root), z, error)


def laid(points, angles, shift):
    """The points moved, and where that takes the part's +Z."""
    turn = Rotation.from_euler("zxy", angles, degrees=True)
    return turn.apply(points) + shift, turn.apply([0, 0, 1])


def noisy(points, noise):
    return points + np.random.default_rng(5).normal(0, noise, points.shape)


def inspected(keys, points, tolerance=None, labels=None, **options):
    measurement = Measurement(points=points, labels=labels, simulated=True)
    return inspect_part(Gear(**keys), tolerance or Tolerance(flank=0.01), measurement, **options)
