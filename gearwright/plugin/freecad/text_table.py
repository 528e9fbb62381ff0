"""A table of texts as the lines of a property, since FreeCAD has no editor for a mapping."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping

from gearwright import validate
from gearwright.errors import GearError

_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
_LINE = re.compile(rf"({_QUOTED}|[^=]+?)\s*=(.*)", re.DOTALL)


def lines_of(table: Mapping[str, str]) -> list[str]:
    """Lines of `name = text`. What would not come back as it is goes in JSON's quotes."""
    return [f"{_written(name, '=')} = {_written(text)}" for name, text in table.items()]


def table_of(owner: str, lines: Iterable[str]) -> dict[str, str]:
    """The inverse of `lines_of`. `owner` is the name of the property."""
    table = {}
    for line in filter(None, map(str.strip, lines)):
        found = _LINE.fullmatch(line)
        if not found:
            raise GearError(
                f"{owner} takes lines such as material = 16MnCr5, got {validate.shown(line)}."
            )
        name, text = (_read(each.strip()) for each in found.groups())
        if name in table:
            raise GearError(f"{owner} has {validate.shown(name)} twice. Remove one of the lines.")
        table[name] = text
    return table


def _written(text: str, reserved: str = "") -> str:
    plain = text == text.strip() and text.isprintable() and text[:1] not in ("", '"')
    return text if plain and set(text).isdisjoint(reserved) else json.dumps(text)


def _read(text: str) -> str:
    return str(json.loads(text)) if re.fullmatch(_QUOTED, text) else text
