"""Seeded requests for `new_pair`, and the verdict of `mesh` on the text that they lead to."""

import random
import re
from math import cos, radians

from gearwright import GearError, Tolerance
from gearwright.design import new_pair
from gearwright.exporters import commented_spec_text
from gearwright.importers.spec import parse_spec
from gearwright.metrology.mesh import mesh_of


def reread(spec):
    return parse_spec(commented_spec_text(spec))


def failures(spec):
    return [check.name for check in mesh_of(reread(spec)).checks if not check.passed]


def random_request(seed):
    """Teeth, and the other arguments of `new_pair`. Some of these pairs cannot run."""
    pick = random.Random(seed)
    ring, pinion = pick.random() < 0.35, pick.randint(7, 40)
    wheel = pinion + pick.randint(3, 90) if ring else pick.randint(pinion, 130)
    module, helix = pick.choice([0.3, 0.5, 1, 2, 3, 8, 20]), pick.choice([0, 0, 12, -20, 35])
    pitch = pick.choice(["module", "module", "transverse_module", "diametral_pitch"])
    transverse = module if pitch == "transverse_module" else module / cos(radians(helix))
    distance = (wheel - pinion if ring else wheel + pinion) * transverse / 2
    fit = pick.choice([None, None, "25cd", "26h"]) if module >= 1 else None
    keys = {
        pitch: 25.4 / module if pitch == "diametral_pitch" else module,
        "face_width": 10 * module,
        "pressure_angle": pick.choice([14.5, 20, 20, 20, 25, (25, 18)]),
        "helix_angle": helix or None,
        "herringbone": bool(helix) and pick.random() < 0.2,
        "tip_chamfer": pick.choice([None, None, None, 0.05 * module]),
        "whole_depth": pick.choice([None, None, None, 2.3 * module]),
        "root_follows_thickness": pick.choice([None, None, True]),
        "internal": ring,
        "center_distance": round(distance + pick.uniform(-1.2, 2) * module, 2),
        "profile_shift": pick.choice(["sliding", "bending", "flash", "undercut"]),
        "tolerance": Tolerance(iso_class=pick.choice([None, 5, 10]), tooth_thickness=fit),
        "units": pick.choice(["mm", "in"]),
    }
    return (pinion, wheel)[:: pick.choice([1, 1, -1])], keys


def followed(message, teeth, keys):
    """The requests that a refusal proposes."""
    unit = 25.4 if keys.get("units") == "in" else 1
    for distance in re.findall(r"(?:center_distance to|still run at) ([\d.]+) ", message):
        yield teeth, keys | {"center_distance": float(distance) * unit}
    for counts in re.findall(r"[Uu]se (\d+) and (\d+) teeth", message):
        yield tuple(map(int, counts)), keys
    if "Choose sliding" in message:
        yield teeth, keys | {"profile_shift": "sliding"}


def outcome(seed):
    """Whether the request was served, and its spec or those that its refusal proposes."""
    teeth, keys = random_request(seed)
    try:
        return True, [new_pair(teeth, **keys)]
    except GearError as error:
        return False, [new_pair(z, **other) for z, other in followed(str(error), teeth, keys)]
