"""A document full of references to a gear, and where each of them must point.

`build` also made the frozen documents, so it asks nothing of the gear that format 1 lacked.
"""

from math import dist, hypot, pi

import FreeCAD
import Part
import Sketcher
from attaching import attach, circle, level, supporting
from checking import FROZEN, near, recompute, reopened
from FreeCAD import Placement, Rotation, Vector

from gearwright.plugin.freecad import make_gear

IS_1_0 = int(FreeCAD.Version()[0]) >= 1
KEYS = {"teeth": 12, "module": 2, "face_width": 10, "bore": 8}
LOW = {"Alone": 0, "First": 0, "Fused": 5}
"""The height that each gear stands on."""


def vertex(shape, x, y, z):
    found = (each.Point.isEqual(Vector(x, y, z), 1e-6) for each in shape.Vertexes)
    return f"Vertex{list(found).index(True) + 1}"


def sketch_on(parent, name, target, top):
    """On the top face, with a circle that is 1 mm wider than the bore and concentric with it."""
    sketch = parent("Sketcher::SketchObject", name)
    attach(sketch, target, level(target.Shape, top), "FlatFace")
    target.Document.recompute()
    sketch.addExternal(target.Name, circle(target.Shape, 4, top))
    sketch.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 5))
    sketch.addGeometry(Part.LineSegment(Vector(0, 4, 0), Vector(0, 5, 0)), True)
    for constraint in [
        ("Coincident", 0, 3, -3, 3),
        ("PointOnObject", 1, 1, -3),
        ("PointOnObject", 1, 1, -2),
        ("PointOnObject", 1, 2, 0),
        ("Vertical", 1),
        ("Distance", 1, 1.0),
    ]:
        sketch.addConstraint(Sketcher.Constraint(*constraint))
    return sketch


def build(doc):
    alone = make_gear(doc, **KEYS, keyway=(2, 1))
    alone.Label = "Alone"
    first = make_gear(body=doc.addObject("PartDesign::Body", "Ending"), **KEYS)
    first.Label, first.Placement = "First", Placement(Vector(), Rotation(30, 0, 0))
    body = doc.addObject("PartDesign::Body", "Body")
    disc = body.newObject("PartDesign::AdditiveCylinder", "Disc")
    disc.Radius, disc.Height = 30, 5
    recompute(doc)
    fused = attach(make_gear(body=body, **KEYS), disc, level(disc.Shape, 5), "FlatFace")
    fused.Label = "Fused"
    recompute(doc)

    sketch_on(doc.addObject, "OnAlone", alone, 10)
    sketch_on(doc.addObject, "OnFirst", doc.Ending, 10)
    sketch_on(body.newObject, "OnFused", fused, 15)
    corner = vertex(alone.Shape, 5, 1, 10)
    attach(doc.addObject("Sketcher::SketchObject", "AtKeyway"), alone, corner, "Translate")
    under = body.newObject("Sketcher::SketchObject", "OnDisc")
    attach(under, fused, circle(fused.Shape, 30, 0), "Concentric")
    binder = doc.addObject("PartDesign::SubShapeBinder", "Binder")
    binder.Support = [(alone, (circle(alone.Shape, 4, 0),))]
    broken = doc.addObject("Part::Chamfer", "Broken")
    broken.Base, broken.Edges = doc.Ending, [(int(circle(doc.Ending.Shape, 4, 10)[4:]), 0.5, 0.5)]
    chamfer = body.newObject("PartDesign::Chamfer", "Chamfer")
    chamfer.Base, chamfer.Size = (fused, [circle(fused.Shape, 4, 15)]), 1
    recompute(doc)


def gears(doc):
    return {label: doc.getObjectsByLabel(label)[0] for label in LOW}


def edit(doc, **values):
    for gear in gears(doc).values():
        for name, value in values.items():
            setattr(gear, name, value)
    recompute(doc)


def verify(doc):
    alone, first, fused = gears(doc).values()
    radius, width = alone.Bore.Value / 2, alone.FaceWidth.Value
    for label, low in LOW.items():
        sketch = doc.getObject(f"On{label}")
        ((target, (name,)),) = sketch.ExternalGeometry
        assert name == circle(target.Shape, radius, low + width), (label, name)
        assert len(sketch.Constraints) == 6, label
        near(sketch.Placement.Base.z, low + width, 1e-6)
        near(sketch.Geometry[0].Radius, radius + 1, 1e-6)
    near((doc.AtKeyway.Placement.Base - Vector(radius + 1, 1, width)).Length, 0, 1e-6)
    near(supporting(doc.OnDisc).Curve.Radius, doc.Disc.Radius.Value)
    near(doc.OnDisc.Placement.Base.Length, 0, 1e-6)
    for point in doc.Binder.Shape.discretize(5):
        near(hypot(hypot(point.x, point.y) - radius, point.z), 0, 1e-6)
    # Pappus: the length of the slant, times the path of its middle.
    for gear, chamfer, size in ((fused, doc.Chamfer, 1), (first, doc.Broken, 0.5)):
        cones = [face for face in chamfer.Shape.Faces if isinstance(face.Surface, Part.Cone)]
        cone = max(cones, key=lambda face: face.Area)  # the others break the tips
        near(max(corner.Z for corner in cone.Vertexes), LOW[gear.Label] + width, 1e-6)
        near(cone.Area, size * 2**0.5 * 2 * pi * (radius + size / 2), 1e-6)


def check_references_follow_edits_undo_and_saving(doc):
    doc.UndoMode = 1
    build(doc)
    edit(doc, Teeth=15)
    verify(doc)
    doc.openTransaction("edit")
    edit(doc, Teeth=11, Bore=7, FaceWidth=12, HelixAngle=15)
    doc.commitTransaction()
    verify(doc)
    for step in (doc.undo, doc.redo):
        step()
        recompute(doc)
        verify(doc)
    doc = reopened(doc)
    doc.Disc.Radius = 28
    edit(doc, Teeth=13, HelixAngle=0, Bore=9, Chamfer=0.3)
    verify(doc)


def check_references_of_format_1_follow(_):
    for release in ("0.20", "1.0") if IS_1_0 else ("0.20",):
        doc = FreeCAD.openDocument(str(FROZEN / f"version_1_references_{release}.FCStd"))
        verify(doc)
        edit(doc, Teeth=14, Bore=9, FaceWidth=11)
        verify(doc)
        doc = reopened(doc)
        edit(doc, Teeth=11, Bore=7)
        verify(doc)
        FreeCAD.closeDocument(doc.Name)


def check_a_sketch_follows_through_a_later_feature(doc):
    """FreeCAD 0.20 cannot do that, so there the sketch refers to the gear itself."""
    body = doc.addObject("PartDesign::Body", "Body")
    gear = make_gear(body=body, **KEYS)
    recompute(doc)
    chamfer = body.newObject("PartDesign::Chamfer", "Chamfer")
    chamfer.Base, chamfer.Size = (gear, [circle(gear.Shape, 4, 0)]), 1
    recompute(doc)
    sketch = sketch_on(body.newObject, "Sketch", chamfer if IS_1_0 else gear, 10)
    pocket = body.newObject("PartDesign::Pocket", "Counterbore")
    pocket.Profile, pocket.Length = sketch, 3
    recompute(doc)
    gear.Teeth, gear.Bore, gear.FaceWidth = 17, 10, 12
    recompute(doc)
    near(chamfer.Shape.Volume - pocket.Shape.Volume, pi * (6**2 - 5**2) * 3, 0.01)


def check_a_lost_edge_is_found_again(doc):
    gear = make_gear(doc, **KEYS)
    recompute(doc)
    box = attach(doc.addObject("Part::Box", "Box"), gear, circle(gear.Shape, 4, 10), "Concentric")
    recompute(doc)
    gear.Bore = 0
    doc.recompute()
    assert not gear.Error
    assert "?" in str(getattr(box, "AttachmentSupport", None) or box.Support)
    gear.Bore, gear.Teeth = 6, 15
    recompute(doc)
    near(supporting(box).Curve.Radius, 3)
    near(box.Placement.Base.z, 10)


def keeps_every_element(doc, gear, radius, **edits):
    """Refer to all that lies within `radius`. The edits leave that as it is, but renumber it."""

    def inside(element):
        return all(hypot(corner.X, corner.Y) < radius for corner in element.Vertexes)

    def measured():
        names = [name for _, names in user.Elements for name in names]
        assert not [name for name in names if "?" in name], names
        elements = map(gear.Shape.getElement, names)
        return [
            [each.Length, *sum((v.Point for v in each.Vertexes), Vector())] for each in elements
        ]

    recompute(doc)
    user = doc.addObject("App::FeaturePython", "User")
    user.addProperty("App::PropertyLinkSubListGlobal", "Elements")
    shape = gear.Shape
    lists = {"Face": shape.Faces, "Edge": shape.Edges, "Vertex": shape.Vertexes}
    names = [f"{k}{n}" for k in lists for n, each in enumerate(lists[k], 1) if inside(each)]
    user.Elements = [(gear, names)]
    before = measured()
    assert len(before) > 20
    for name, value in edits.items():
        setattr(gear, name, value)
        recompute(doc)
        for element, old, new in zip(names, before, measured(), strict=True):
            assert dist(old, new) < 1e-4, (name, element, old, new)


def check_every_element_of_a_blank_is_followed(doc):
    teeth = {"teeth": 24, "module": 2, "face_width": 10}
    hubs = {"hub": (16, 8), "lower_hub": (15, 2), "bore_chamfer": 0.5, "web": (4, 18, 36)}
    for blank in [
        {"bore": 8, "keyway": (2, 1), "spokes": (3, 4), "set_screw": 3, "set_screw_angle": 90},
        {"hexagon": 8, "holes": (4, 4, 27)},
        {"bore": 8, "flat": 7, "set_screw": "M3", "set_screw_angle": (0, 120)},
    ]:
        keeps_every_element(doc, make_gear(doc, **teeth, **hubs, **blank), 19, Teeth=23)


def check_every_element_is_followed_through_a_fusion(doc):
    for refine in (False, True):
        body = doc.addObject("PartDesign::Body", "Body")
        shaft = body.newObject("PartDesign::AdditiveCylinder", "Shaft")
        shaft.Radius, shaft.Height = 7, 20
        gear = make_gear(body=body, **KEYS | {"teeth": 16}, keyway=(2, 1), holes=(3, 2, 20))
        gear.Placement, gear.Refine = Placement(Vector(0, 0, 15), Rotation()), refine
        keeps_every_element(doc, gear, 12, Teeth=17, TipChamfer=0.2)
