"""Names for the faces, edges and vertices of a blank that outlast a change of the gear.

FreeCAD numbers them, as in "Edge170", and the numbers shift with the teeth. A face has the name
that the blank gives it. An edge or vertex is named after a wall that it bounds, and its place on
that wall, as in "Edge_bore_upper_0". Where walls meet it has a name from each.

Documents of FreeCAD 1.0 store these names, so none may ever change.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import atan2, degrees

import Part

LISTS = {"Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}
"""The attribute of a shape that lists each kind of element."""
SAME = 1e-6
"""Millimetres, or parts of a unit vector."""


def named_elements(gear: Part.Shape, face_names: Sequence[str]) -> dict[str, Part.Shape]:
    """The elements of a gear in its own frame, by name. `face_names` are its first faces'."""
    found = {}
    for number, face_name in enumerate(face_names, 1):
        face, name = gear.getElement(f"Face{number}"), re.sub(r"\W", "_", face_name)
        found[f"Face_{name}"] = face
        if isinstance(face.Surface, Part.Plane) and abs(face.Surface.Axis.z) > 1 - SAME:
            continue  # the edges of a level face are those of walls, or of teeth
        for kind in ("Edge", "Vertex"):
            for place, element in _places(face, kind):
                found[f"{kind}_{name}_{place}"] = element
    return found


def _places(wall: Part.Face, kind: str) -> Iterator[tuple[str, Part.Shape]]:
    """A wall's upper, lower and other elements, each counted counter-clockwise from +X."""
    heights = [vertex.Z for vertex in wall.Vertexes]
    levels = {"upper": max(heights), "lower": min(heights)}
    rows = defaultdict(list)
    for element in getattr(wall, LISTS[kind]):
        on = (
            level
            for level, z in levels.items()
            if all(abs(vertex.Z - z) < SAME for vertex in element.Vertexes)
        )
        rows[next(on, "side")].append(element)
    for level, row in rows.items():
        for index, element in enumerate(sorted(row, key=_bearing)):
            yield f"{level}_{index}", element


def _bearing(element: Part.Shape) -> tuple[float, float]:
    if element.ShapeType == "Vertex":
        x, y, z = element.Point
    else:
        x, y, z = element.valueAt(sum(element.ParameterRange) / 2)
    return round(degrees(atan2(y, x)), 4) % 360, z
