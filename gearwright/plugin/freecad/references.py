"""Keep other objects' references to faces, edges and vertices right when a gear is rebuilt.

FreeCAD 1.0 follows a reference by itself, even through later features, if the element has a name
in the shape's element map. So the gear's solid gets the names of `elements`.

FreeCAD 0.20 knows only numbers. There each reference is looked up in the old shape, and pointed at
its successor in the new one. FreeCAD 1.0 needs the same once, for a shape saved without names.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import FreeCAD
import Part

from gearwright.geometry.blank import Blank
from gearwright.plugin.freecad.elements import LISTS, SAME, named_elements
from gearwright.plugin.freecad.properties import Object

HAS_ELEMENT_MAPS = int(FreeCAD.Version()[0]) >= 1
_NUMBERED = re.compile(r"(Face|Edge|Vertex)([1-9]\d*)")


def face_names(blank: Blank) -> list[str]:
    """Names for the first faces of a solid with this fitted blank, in their order."""
    names = ["bottom", "top"]
    if blank.bore or blank.outer_diameter:
        names.append("bore" if blank.bore else "rim")
    if blank.keyway:
        names += ["keyway right", "keyway floor", "keyway left"]
    return [*names, "hub", "hub top"] if blank.hub else names


def unplaced(shape: Part.Shape) -> Part.Shape:
    """A shape in its object's own frame. `shape` is the copy that reading a property gives."""
    shape = Part.Shape(shape)
    if not shape.isNull():
        shape.Placement = FreeCAD.Placement()
    return shape


@dataclass
class Built:
    """An object's whole shape, the gear in it, and `face_names`. Shapes leave out `placement`."""

    shape: Part.Shape
    gear: Part.Shape
    names: Sequence[str]
    placement: FreeCAD.Placement

    @cached_property
    def landmarks(self) -> dict[str, Part.Shape]:
        """The elements that the gear has whatever its teeth."""
        return named_elements(self.gear, self.names)


def name_elements(obj: Object, solid: Part.Solid, names: Sequence[str]) -> None:
    """Enter the blank's elements in the map of the solid that `obj` has built."""
    if HAS_ELEMENT_MAPS:
        found = named_elements(solid, names).items()
        solid.Tag = obj.ID
        solid.ElementMap = {name: "{}{}".format(*solid.findSubShape(each)) for name, each in found}


def follow(obj: Object, old: Built, new: Built) -> None:
    """Make the references to `obj`, and to the body that ends in it, ready for the new shape."""
    if old.shape.isNull() or (HAS_ELEMENT_MAPS and _has_names(old.gear)):
        return
    bodies = [user for user in obj.InList if getattr(user, "Tip", None) == obj]
    for target in (obj, *bodies):
        links = {(user, name): getattr(user, name) for user, name in _links_to(target)}
        used = {element for link in links.values() for element in _elements(link, target)}
        successors = {element: _successor(element, old, new) for element in used}
        if not HAS_ELEMENT_MAPS:
            for (user, name), link in links.items():
                if (changed := _renamed(link, target, successors)) != link:
                    setattr(user, name, changed)
            _follow_fillets(target, old, new)
        elif successors:
            shape = Part.Shape(new.shape)
            if target != obj:  # a body's shape is its tip's, moved into the body's frame
                shape.transformShape(new.placement.toMatrix(), True)
            _lead_over(target, shape, successors)


def _follow_fillets(target: Object, old: Built, new: Built) -> None:
    """Fillets and chamfers of the Part workbench list their edges by number, with two sizes."""
    for user in dict.fromkeys(target.InList):
        if user.isDerivedFrom("Part::FilletBase") and user.Base == target:
            user.Edges = [
                (int(_successor(f"Edge{number}", old, new).removeprefix("Edge")), *sizes)
                for number, *sizes in user.Edges
            ]


def _has_names(gear: Part.Shape) -> bool:
    return any(name.startswith("Face_top") for name in gear.ElementMap)


def _lead_over(target: Object, shape: Part.Shape, successors: Mapping[str, str]) -> None:
    """Move references by means of passing names: FreeCAD 1.0 lets nobody rewrite a sketch's.

    A reference whose name is gone takes the name of the element with the same geometry. So it takes
    a passing name from the old shape, follows that to the new one, and there takes the lasting one.
    """
    for step, ends in ((target.Shape, successors.keys()), (shape, successors.values())):
        named = Part.Shape(step)
        named.Tag, named.Placement = target.ID, target.Placement
        named.ElementMap = {f"was_{name}": end for name, end in zip(successors, ends, strict=True)}
        target.Shape = named


def _links_to(target: Object) -> Iterator[tuple[Object, str]]:
    for user in dict.fromkeys(target.InList):
        for name in user.PropertiesList:
            if "LinkSub" in user.getTypeIdOfProperty(name):
                yield user, name


def _elements(link: Any, target: Object) -> list[str]:
    """The numbered elements of `target` that a property's value refers to."""
    if isinstance(link, list):
        return [name for item in link for name in _elements(item, target)]
    if not isinstance(link, tuple) or link[0] != target:
        return []
    return list(filter(_NUMBERED.fullmatch, [link[1]] if isinstance(link[1], str) else link[1]))


def _renamed(link: Any, target: Object, successors: Mapping[str, str]) -> Any:
    if isinstance(link, list):
        return [_renamed(item, target, successors) for item in link]
    if not _elements(link, target):
        return link
    names = link[1]
    if isinstance(names, str):
        return target, successors[names]
    return target, type(names)(successors.get(name, name) for name in names)


def _successor(name: str, old: Built, new: Built) -> str:
    """The element's new name. One that has no successor, as on a tooth, keeps its old one."""
    match = _NUMBERED.fullmatch(name)
    if not match or int(match[2]) > len(elements := getattr(old.shape, LISTS[match[1]])):
        return name
    kind, element = match[1], elements[int(match[2]) - 1]
    place = _place(element)
    for key, landmark in old.landmarks.items():
        if key.startswith(kind) and key in new.landmarks and _same(place, _place(landmark)):
            wanted = _place(new.landmarks[key])
            break
    else:  # what the gear is fused with has stayed, though the gear may have moved
        shift = new.placement.inverse().multiply(old.placement)
        element.Placement = shift.multiply(element.Placement)
        wanted = _place(element)
    found = {
        index: each
        for index, each in enumerate(getattr(new.shape, LISTS[kind]), 1)
        if wanted and _same(wanted, _place(each))
    }
    if len(found) > 1:  # a fusion split it
        size = element.BoundBox
        return f"{kind}{min(found, key=lambda index: _box_distance(size, found[index].BoundBox))}"
    return f"{kind}{next(iter(found))}" if found else name


def _place(element: Part.Shape) -> tuple[float, ...]:
    """Numbers that fix the point, line, circle, plane or cylinder; none for other geometry."""
    if element.ShapeType == "Vertex":
        return tuple(element.Point)
    if element.ShapeType == "Face":
        surface = element.Surface
        if isinstance(surface, Part.Plane):
            normal = element.normalAt(0, 0)
            return *normal, normal.dot(surface.Position)
        if isinstance(surface, Part.Cylinder):
            return *_axis(surface.Center, surface.Axis), surface.Radius
    elif not element.Degenerated:
        curve = element.Curve
        if isinstance(curve, Part.Line):
            return _axis(curve.Location, curve.Direction)
        if isinstance(curve, Part.Circle):
            return *curve.Center, *_axis(curve.Center, curve.Axis), curve.Radius
    return ()


def _axis(point: FreeCAD.Vector, along: FreeCAD.Vector) -> tuple[float, ...]:
    if next(part for part in along if abs(part) > 0.1) < 0:
        along = along * -1
    return *along, *point.cross(along)


def _same(first: tuple[float, ...], second: tuple[float, ...]) -> bool:
    return 0 < len(first) == len(second) and all(
        abs(a - b) < SAME for a, b in zip(first, second, strict=True)
    )


def _box_distance(first: FreeCAD.BoundBox, second: FreeCAD.BoundBox) -> float:
    apart = (first.Center - second.Center).Length
    return float(apart + abs(first.DiagonalLength - second.DiagonalLength))
