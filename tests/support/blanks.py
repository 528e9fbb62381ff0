"""Blanks of every kind, and the same parts made by the CAD kernel's own booleans."""

import math

import cadquery as cq
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from gearwright.plugin.cadquery import gear_solid

WHEEL = {"teeth": 24, "module": 3, "face_width": 16}
"""Root diameter 64.5, tip diameter 78."""
BLANKS = {
    "keyway": {"bore": 20, "keyway": (6, 2.8), "bore_chamfer": 1},
    "flat": {"bore": 12, "flat": 10.5, "bore_chamfer": 0.6, "lower_hub": (22, 9), "set_screw": 4},
    "hexagon": {
        "hexagon": 14,
        "bore_chamfer": 0.5,
        "hub": (26, 10),
        "set_screw": 4,
        "set_screw_angle": (0, 125),
    },
    "round": {"bore": 10, "bore_chamfer": 1, "hub": (20, 12), "set_screw": 5, "chamfer": 1},
    "screws": {
        "bore": 20,
        "keyway": (6, 2.8),
        "hub": (36, 12),
        "lower_hub": (30, 2),
        "set_screw": 4.2,
        "set_screw_angle": (0, 90),
    },
    "wide hub": {"bore": 20, "hub": (72, 10), "set_screw": 5},
    "flanges": {"bore": 20, "hub": (84, 3), "lower_hub": (90, 4), "holes": (3, 6, 44)},
    "wide lower hub": {"bore": 20, "lower_hub": (70, 8), "hub": (30, 3), "set_screw": 4},
    "web": {"bore": 12, "hub": (20, 5), "web": (5, 24, 56), "holes": (6, 9, 40)},
    "spokes": {"bore": 12, "web": (6, 24, 56), "spokes": (5, 7), "holes": (4, 2, 18)},
    "spokes from the hub": {
        "bore": 12,
        "hub": (24, 10),
        "lower_hub": (18, 3),
        "web": (6, 24, 56),
        "spokes": (4, 7),
        "set_screw": 4,
        "set_screw_angle": 45,
    },
    "flush spokes": {"bore": 12, "hub": (20, 5), "web": (16, 24, 56), "spokes": (3, 8)},
}


def mass_of(solid):
    """Volume and centre of mass, integrated finely."""
    found = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid.wrapped, found, 1e-9)
    return found.Mass(), found.CentreOfMass().Coord()


def _disc(diameter, low, high, at=(0, 0)):
    return cq.Solid.makeCylinder(diameter / 2, high - low, (*at, low))


def _box(x0, x1, half, low, high):
    return cq.Solid.makeBox(x1 - x0, 2 * half, high - low, (x0, -half, low))


def _turned(solid, angle):
    return solid.rotate((0, 0, 0), (0, 0, 1), angle)


def _hole(keys, low, high):
    """The bore with its chamfers, as a stack of lofts and cones."""
    size = keys.get("bore_chamfer", 0)
    rows = [(low, size), (low + size, 0), (high - size, 0), (high, size)] if size else []
    rows = rows or [(low, 0), (high, 0)]

    def lofted(corners):
        wires = [cq.Wire.makePolygon([(*p, z) for p in corners(s)], close=True) for z, s in rows]
        return cq.Solid.makeLoft(wires, ruled=True)

    if across := keys.get("hexagon"):
        angles = [math.radians(30 + 60 * side) for side in range(6)]
        unit = [(math.cos(a) / math.sqrt(3), math.sin(a) / math.sqrt(3)) for a in angles]
        return lofted(lambda s: [((across + 2 * s) * x, (across + 2 * s) * y) for x, y in unit])
    bore = keys["bore"]
    section = [(0, low), *((bore / 2 + s, z) for z, s in rows), (0, high)]
    hole = cq.Workplane("XZ").polyline(section).close().revolve(360, (0, 0), (0, 1)).val()
    if flat := keys.get("flat"):
        x, far = flat - bore / 2, 3 * bore
        return hole.intersect(
            lofted(lambda s: [(x + s, -far), (x + s, far), (-far, far), (-far, -far)])
        )
    if keyway := keys.get("keyway"):
        return hole.fuse(_box(0, bore / 2 + keyway[1], keyway[0] / 2, low, high))
    return hole


def by_booleans(gear, keys, part=None):
    """The part that these keys describe, made from `part` or the bare teeth. No call-outs."""
    bare = {key: keys[key] for key in ("chamfer", "outer_diameter") if key in keys}
    part, width = part or gear_solid(gear, **bare), gear.face_width
    (upper, above), (lower, below) = (keys.get(key, (0, 0)) for key in ("hub", "lower_hub"))
    low, high, cuts = -below, width + above, []
    if upper:
        part = part.fuse(_disc(upper, width, high))
    if lower:
        part = part.fuse(_disc(lower, low, 0))
    if "bore" in keys or "hexagon" in keys:
        cuts.append(_hole(keys, low, high))
    if web := keys.get("web"):
        ring = _disc(web[2], 0, width).cut(_disc(web[1], 0, width))
        z = (width - web[0]) / 2, (width + web[0]) / 2
        count, spoke = keys.get("spokes", (0, 0))
        kept = [_turned(_box(0, web[2], spoke / 2, *z), 360 * k / count) for k in range(count)]
        cuts.append(ring.cut(*kept or [_disc(2 * web[2], *z)]))
    count, diameter, circle = keys.get("holes", (0, 0, 0))
    cuts += [
        _turned(_disc(diameter, low, high, (circle / 2, 0)), 360 * k / count) for k in range(count)
    ]
    if screw := keys.get("set_screw"):
        z = width + above / 2 if above >= below else low / 2
        drill = cq.Solid.makeCylinder(screw / 2, max(upper, lower), (0, 0, z), (1, 0, 0))
        angles = keys.get("set_screw_angle", 0)
        cuts += [
            _turned(drill, angle) for angle in (angles if isinstance(angles, tuple) else [angles])
        ]
    for cut in cuts:
        part = part.cut(cut)
    return part
