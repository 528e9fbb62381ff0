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

from gearwright.plugin.freecad.elements import LISTS, SAME, named_elements
from gearwright.plugin.freecad.properties import Object

HAS_ELEMENT_MAPS = int(FreeCAD.Version()[0]) >= 1
_NUMBERED = re.compile(r"(Face|Edge|Vertex)([1-9]\d*)")
_LOST = "?"
"""Stands before the name of an element that the blank no longer has."""


def unplaced(shape: Part.Shape) -> Part.Shape:
    """A shape in its object's own frame. `shape` is the copy that reading a property gives."""
    shape = Part.Shape(shape)
    if not shape.isNull():
        shape.Placement = FreeCAD.Placement()
    return shape


@dataclass
class Built:
    """An object's whole shape, the gear in it, and the names of the gear's first faces.

    The shapes leave out `placement`.
    """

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
    bodies = [user for user in _users(obj) if getattr(user, "Tip", None) == obj]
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
    for user in _users(target):
        if user.isDerivedFrom("Part::FilletBase") and user.Base == target:
            edges = []
            for number, *sizes in user.Edges:
                found = _NUMBERED.fullmatch(_successor(f"Edge{number}", old, new))
                edges.append((int(found[2]) if found else number, *sizes))
            user.Edges = edges


def _has_names(gear: Part.Shape) -> bool:
    return any(name.startswith("Face_") for name in gear.ElementMap)


def _lead_over(target: Object, shape: Part.Shape, successors: Mapping[str, str]) -> None:
    """Move references by means of passing names: FreeCAD 1.0 lets nobody rewrite a sketch's.

    A reference whose name is gone takes the name of the element with the same geometry. So it takes
    a passing name from the old shape, follows that to the new one, and there takes the lasting one.
    """
    for step, ends in ((target.Shape, successors.keys()), (shape, successors.values())):
        named = Part.Shape(step)
        named.Tag, named.Placement = target.ID, target.Placement
        named.ElementMap = {
            f"was_{name}": end
            for name, end in zip(successors, ends, strict=True)
            if _NUMBERED.fullmatch(name) and _element(step, end) is not None
        }
        target.Shape = named


def _users(target: Object) -> list[Object]:
    """Each once: FreeCAD lists an object for every link that it has."""
    return list(dict.fromkeys(target.InList))


def _links_to(target: Object) -> Iterator[tuple[Object, str]]:
    for user in _users(target):
        for name in user.PropertiesList:
            if "LinkSub" in user.getTypeIdOfProperty(name):
                yield user, name


def _elements(link: Any, target: Object) -> list[str]:
    """The elements of `target` that a property's value refers to."""
    if isinstance(link, list):
        return [name for item in link for name in _elements(item, target)]
    if not isinstance(link, tuple) or link[0] != target:
        return []
    return [link[1]] if isinstance(link[1], str) else list(link[1])


def _renamed(link: Any, target: Object, successors: Mapping[str, str]) -> Any:
    if isinstance(link, list):
        return [_renamed(item, target, successors) for item in link]
    if not _elements(link, target):
        return link
    names = link[1]
    if isinstance(names, str):
        return target, successors[names]
    return target, type(names)(successors[name] for name in names)


def _element(shape: Part.Shape, name: str) -> Part.Shape | None:
    match = _NUMBERED.fullmatch(name)
    elements = getattr(shape, LISTS[match[1]]) if match else []
    return elements[int(match[2]) - 1] if match and int(match[2]) <= len(elements) else None


def _successor(name: str, old: Built, new: Built) -> str:
    """The element's new number. One that is not followed, as on a tooth, keeps its old one.

    A reference to a part of the blank that is gone fails, until that part is there again.
    """
    if name.startswith(_LOST):
        keys = [name.removeprefix(_LOST)]
    elif (element := _element(old.shape, name)) is None:
        return name
    elif not (keys := _nearest(element, old.landmarks)):
        # What the gear is fused with has stayed, though the gear may have moved.
        shift = new.placement.inverse().multiply(old.placement)
        element.Placement = shift.multiply(element.Placement)
        return _number(element, new.shape) or name
    numbers = (_number(new.landmarks[key], new.shape) for key in keys if key in new.landmarks)
    return next(filter(None, numbers), _LOST + keys[0])


def _number(element: Part.Shape, shape: Part.Shape) -> str | None:
    kind = element.ShapeType
    numbered = {f"{kind}{n}": each for n, each in enumerate(getattr(shape, LISTS[kind]), 1)}
    return next(iter(_nearest(element, numbered)), None)


def _nearest(element: Part.Shape, among: Mapping[str, Part.Shape]) -> list[str]:
    """The names of what lies on the same curve or surface, and there is most like the element.

    A fusion trims and splits elements, and the faces of spokes share their planes.
    """
    kind, place = element.ShapeType, _place(element)
    apart = {
        name: _box_distance(element.BoundBox, each.BoundBox)
        for name, each in among.items()
        if each.ShapeType == kind and _same(place, _place(each))
    }
    return [name for name, distance in apart.items() if distance < min(apart.values()) + SAME]


def _place(element: Part.Shape) -> tuple[float, ...]:
    """Numbers that fix the point, curve, plane, cylinder or cone; none for other surfaces."""
    if element.ShapeType == "Vertex":
        return tuple(element.Point)
    if element.ShapeType == "Face":
        surface = element.Surface
        if isinstance(surface, Part.Plane):
            normal = element.normalAt(0, 0)
            return *normal, normal.dot(surface.Position)
        if isinstance(surface, Part.Cylinder):
            return *_axis(surface.Center, surface.Axis), surface.Radius
        if isinstance(surface, Part.Cone):
            return *surface.Apex, *_axis(surface.Apex, surface.Axis), abs(surface.SemiAngle)
    elif not element.Degenerated:
        curve = element.Curve
        if isinstance(curve, Part.Line):
            return _axis(curve.Location, curve.Direction)
        if isinstance(curve, Part.Circle):
            return *curve.Center, *_axis(curve.Center, curve.Axis), curve.Radius
        return tuple(element.valueAt(sum(element.ParameterRange) / 2))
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
