"""Distance to a gear's teeth by brute force: grids over every piece, narrowed round the best."""

import numpy as np

from gearwright import Gear

BASE = {"module": 2, "face_width": 12}
GEARS = {
    "spur": {"teeth": 20},
    "undercut": {"teeth": 8},
    "asymmetric helical": {"teeth": 27, "pressure_angle": (30, 20), "helix_angle": 25},
    "herringbone": {"teeth": 19, "helix_angle": -50, "herringbone": True},
    "ring": {"teeth": 60, "internal": True, "pressure_angle": (28, 20), "helix_angle": -18},
    "pointed": {"teeth": 14, "profile_shift": 0.5, "pointed": True},
    "rounded": {"teeth": 24, "tip_rounding": 0.3, "fillet": "circular", "helix_angle": 10},
    "chamfered": {
        "teeth": 21,
        "helix_angle": 15,
        "tip_chamfer": (0.3, 0.1),
        "tip_chamfer_angle": (45, 60),
        "tip_relief": 0.03,
        "tip_relief_length": 2,
    },
    "chamfered ring": {"teeth": 50, "internal": True, "tip_chamfer": 0.25},
    "worm": {"teeth": 2, "helix_angle": 78},
    "modified": {
        "teeth": 25,
        "helix_angle": 20,
        "tip_relief": 0.03,
        "tip_relief_length": 2,
        "lead_crowning": 0.02,
    },
}


def make(name):
    return Gear(**BASE, **GEARS[name])


def on_surface(gear, piece, t, z, tooth):
    angle = gear.twist(z) + piece.crown_turn(t) * gear.crown(z) + (tooth - 1) * gear.pitch_angle
    return piece.at(t)[0] * np.exp(1j * angle)


def brute_distance(gear, point, within):
    """The distance from `point` to the surface, which must be known to be under `within`."""
    xy, z = complex(*point[:2]), point[2]
    own = round(float(np.angle(xy) - gear.twist(z)) / gear.pitch_angle) + 1
    around = np.linspace(-1, 1, 21)

    def to_paths(piece, t, tooth):
        section, crown = piece.at(t)[0][:, None], piece.crown_turn(t)[:, None]
        middle, span = np.full((len(t), 1), z), within
        for _ in range(7):
            height = middle + span * around
            angle = gear.twist(height) + crown * gear.crown(height) + (tooth - 1) * gear.pitch_angle
            distance = np.hypot(np.abs(section * np.exp(1j * angle) - xy), height - z)
            middle, span = np.take_along_axis(height, distance.argmin(1)[:, None], 1), span / 10
        return distance.min(axis=1)

    best = np.inf
    for piece in gear.profile.pieces:
        for tooth in (own - 1, own, own + 1):
            t = np.linspace(0, 1, 21)
            for _ in range(8):
                distance = to_paths(piece, t, tooth)
                best = min(best, distance.min())
                if distance.min() > within + np.abs(np.diff(piece.at(t)[0])).max():
                    break
                t = np.clip(t[distance.argmin()] + np.diff(t).max() * around, 0, 1)
    return best


def in_material(gear, point):
    """By the winding number of the whole section at the point's height."""
    t, teeth = np.linspace(0, 1, 300), np.arange(1, gear.teeth + 1)[:, None]
    outline = np.hstack([on_surface(gear, p, t, point[2], teeth) for p in gear.profile.pieces])
    rays = outline.ravel() - complex(*point[:2])
    enclosed = abs(np.angle(np.roll(rays, -1) / rays).sum()) > np.pi
    return enclosed != gear.internal


def scattered(gear, count, seed=0):
    """Points all through the ring of teeth, and a little beyond tips and roots."""
    random = np.random.default_rng(seed)
    inner, outer = sorted([gear.root_diameter / 2, gear.tip_diameter / 2])
    radius = random.uniform(inner - gear.module / 2, outer + gear.module / 2, count)
    xy = radius * np.exp(2j * np.pi * random.random(count))
    return np.column_stack([xy.real, xy.imag, random.uniform(0, gear.face_width, count)])
