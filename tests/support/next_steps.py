"""What users do next with a solid: export it with the host's defaults, and join it to a shaft."""

import itertools
import math
import random
import tempfile
from pathlib import Path

import cadquery as cq
import numpy as np
import trimesh
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from gearwright import Blank, Gear, GearError
from gearwright.plugin.cadquery import gear_solid
from support.any_gear import random_keys


def buildable_gears(first_seed=0, step=1):
    """Seed, gear and blank keys of each seeded draw that is not refused."""
    for seed in itertools.count(first_seed, step):
        keys, blank = random_keys(random.Random(seed))
        try:
            gear = Gear(**keys)
            Blank(**blank).fitted(gear)
        except GearError:
            continue
        yield seed, gear, blank


def volume(shape):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape.wrapped, properties, 1e-7)
    return properties.Mass()


def read_stl(write):
    """The mesh that trimesh reads from the file that `write(path)` makes."""
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "gear.stl")
        write(path)
        return trimesh.load_mesh(path)


def check_default_stl(gear, blank):
    mesh = read_stl(cq.Workplane().involuteGear(gear, **blank).export)
    assert mesh.is_watertight, "the STL is open"
    assert mesh.is_winding_consistent, "the STL's triangles face both ways"
    assert mesh.volume > 0, "the STL is inside out"


def check_root_shaft(gear, blank):
    """The union with a shaft of the root diameter that stands out on both sides."""
    radius = gear.root_diameter / 2
    below, above = (blank.get(hub, (0, 0))[1] + gear.module for hub in ("lower_hub", "hub"))
    length = below + gear.face_width + above
    shaft = cq.Workplane(origin=(0, 0, -below)).circle(radius).extrude(length)
    joined = cq.Workplane(obj=gear_solid(gear, **blank)).union(shaft).val()
    assert joined.isValid(), "the union is invalid"
    assert len(joined.Solids()) == 1, "the union is not one solid"
    miss = volume(joined) / (math.pi * radius**2 * length + volume_beyond_roots(gear, blank)) - 1
    assert abs(miss) < 1e-5, f"the union's volume is off by {miss:.1e}"


def volume_beyond_roots(gear, keys):
    """The material outside the root cylinder, summed from plane sections with no CAD kernel."""
    root, width, blank = gear.root_diameter / 2, gear.face_width, Blank(**keys).fitted(gear)
    if gear.internal:
        count, hole, _ = blank.holes or (0, 0, 0)
        return math.pi * width * (blank.outer_diameter**2 / 4 - root**2 - count * hole**2 / 4)
    t = np.linspace(0, 1, 1001)
    z = width * (np.arange(400)[:, None] + 0.5) / 400
    cone = gear.tip_diameter / 2 - (blank.chamfer or 0) + np.minimum(z, width - z)
    total = 0
    for piece in gear.profile.pieces:
        points = piece.at(t)[0]
        angle = np.unwrap(np.angle(points)) + piece.crown_turn(t) * gear.crown(z)
        sector = (np.minimum(np.abs(points), cone) ** 2 - root**2) / 2
        areas = ((sector[:, 1:] + sector[:, :-1]) / 2 * np.diff(angle)).sum(axis=1)
        total += gear.teeth * width * areas.mean()
    hubs = [hub for hub in (blank.hub, blank.lower_hub) if hub]
    total += sum(math.pi * max(size**2 / 4 - root**2, 0) * length for size, length in hubs)
    if blank.set_screw:
        outer = max(max(hubs, key=lambda hub: hub[1])[0] / 2, root)
        y = blank.set_screw / 2 * np.cos(np.pi * t)
        depth = np.sqrt(outer**2 - y**2) - np.sqrt(root**2 - y**2)
        total -= math.pi * blank.set_screw**2 / 2 * (depth * np.sin(np.pi * t) ** 2)[1:].mean()
    return total
