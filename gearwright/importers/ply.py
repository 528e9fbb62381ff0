"""The header of a PLY file, held against the file's length, and the vertices cut out of it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from gearwright.errors import GearError
from gearwright.importers.text import decode
from gearwright.validate import shown

_HEADER_BYTES = 1 << 16
_BINARY = re.compile(rb"[\r\n]format[ \t]+binary_(little|big)_endian\s", re.IGNORECASE)
_END = r"[\r\n][ \t]*end_header[ \t]*(?:\r\n|\n|\Z)"
_BYTES = {
    name: size
    for size, names in {
        1: "char uchar int8 uint8",
        2: "short ushort int16 uint16",
        4: "int uint float int32 uint32 float32",
        8: "double int64 uint64 float64",
    }.items()
    for name in names.split()
}


@dataclass
class Element:
    """`count` records of one kind. The type of a list is that of the length before it."""

    name: str
    count: int
    names: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    has_list: bool = False

    @property
    def size(self) -> int:
        """Its bytes in a binary file; with lists, the least that they can be."""
        return self.count * sum(_BYTES[kind] for kind in self.types)


@dataclass(frozen=True)
class Header:
    elements: list[Element]
    vertex: Element
    comments: list[str]

    @property
    def before(self) -> list[Element]:
        """The elements that precede the vertices."""
        return self.elements[: self.elements.index(self.vertex)]


def ply_vertices(data: bytes, name: str) -> tuple[Header, bytes | list[str]]:
    """The header, and the vertices: as a binary PLY file of their own, or as rows of text."""
    if binary := _BINARY.search(data, 0, _HEADER_BYTES):
        header, start = _header(data[:_HEADER_BYTES].decode("latin-1"), name)
        if any(element.has_list and element.count for element in header.before):
            raise GearError(f"{name} has faces before its vertices. Export it as STL or text PLY.")
        declared, held = sum(element.size for element in header.elements), len(data) - start
        has_lists = any(element.has_list and element.count for element in header.elements)
        if declared > held or (not has_lists and data[start + declared :].strip()):
            raise _mismatch(name, declared, held, "bytes")
        start += sum(element.size for element in header.before)
        form = f"binary_{binary[1].decode().lower()}_endian"
        body = data[start : start + header.vertex.size]
        return header, _written(form, header.vertex) + body
    text = decode(data, name).content
    header, start = _header(text[:_HEADER_BYTES], name)
    lines = list(filter(str.strip, text[start:].split("\n")))
    if (declared := sum(element.count for element in header.elements)) != len(lines):
        raise _mismatch(name, declared, len(lines), "lines")
    first = sum(element.count for element in header.before)
    return header, lines[first : first + header.vertex.count]


def text_ply(vertex: Element, rows: Sequence[str]) -> bytes:
    """A file of these vertices. They keep all their digits, whatever type the header gave."""
    part = replace(vertex, count=len(rows), types=["double"] * len(vertex.names))
    return _written("ascii", part) + "\n".join(rows).encode()


def _mismatch(name: str, declared: int, held: int, what: str) -> GearError:
    return GearError(
        f"{name}: the PLY header declares {declared:,} {what} of data, but the file holds "
        f"{held:,}. It is cut short or damaged. Copy or export it again."
    )


def _header(text: str, name: str) -> tuple[Header, int]:
    """The header, and where the data begin."""
    end = re.search(_END, text, re.IGNORECASE)
    if end is None:
        raise GearError(f"{name}: the PLY header has no end_header. Export the file again.")
    elements: list[Element] = []
    comments = []
    for number, line in enumerate(text[: end.start()].split("\n"), 1):
        match line.lower().split():
            case [] | ["ply"] | ["format", _, _]:
                pass
            case ["comment" | "obj_info", *words]:
                comments.append(" ".join(words))
            case ["element", kind, count] if re.fullmatch("[0-9]{1,18}", count):
                elements.append(Element(kind, int(count)))
            case ["property", kind, key] | ["property", "list", kind, _, key] if (
                elements and kind in _BYTES
            ):
                elements[-1].names.append(key)
                elements[-1].types.append(kind)
                elements[-1].has_list |= len(line.split()) > 3
            case _:
                raise GearError(
                    f"{name}, line {number}: {shown(line.strip())} does not belong in a PLY "
                    "header. Correct it, or export the file again."
                )
    found = [element for element in elements if element.name == "vertex"]
    if len(found) != 1 or found[0].has_list or any(found[0].names.count(a) != 1 for a in "xyz"):
        raise GearError(
            f"{name}: the PLY header must declare one element vertex, with x, y and z and no "
            "lists. Export the scan as a mesh or a point cloud."
        )
    return Header(elements, found[0], comments), end.end()


def _written(form: str, vertex: Element) -> bytes:
    """A header for the vertices alone. Colours and the like lose their names, and go unread."""
    names = [key if key in ("x", "y", "z") else f"p{at}" for at, key in enumerate(vertex.names)]
    properties = "".join(
        f"property {kind} {key}\n" for kind, key in zip(vertex.types, names, strict=True)
    )
    return (
        f"ply\nformat {form} 1.0\nelement vertex {vertex.count}\n{properties}end_header\n".encode()
    )
