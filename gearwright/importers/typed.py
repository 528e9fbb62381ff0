"""TOML as people type it from a drawing. What has one plain meaning is read; the rest is named."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping
from typing import Any

from gearwright import printed
from gearwright.errors import GearError
from gearwright.validate import shown

_SPACES = "[\xa0\u2000-\u200b\u202f\u3000\ufeff]"
_TOKEN = re.compile(
    r"""^(?P<key>[^\S\n]*+[\w-]++[^\S\n]*+=[^\S\n]*+)"""
    r"""(?P<value>(?:\[[^\S\n]*+)?[-+\u2212\u2013.\d][^#\n]{0,200}+)(?=#|$)"""
    r'''|"""(?:[^"\\]|\\.|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]|\\.)*+"?'''
    rf"""|'''(?:[^']|'(?!''))*+(?:'{{3,5}})?|'[^'\n]*+'?|#[^\n]*+|(?P<space>{_SPACES})""",
    re.MULTILINE | re.DOTALL,
)
_TEXT_KEYS = ("name", "quality", "set_screw", "keyway")

# What people type that TOML does not allow, by a pattern in the line that failed.
_SLIPS = (
    (r"=\s*([-+]?\d+),(\d+)\s*$", r"Use a decimal point, not a comma: \1.\2."),
    (r"=\s*[-+]?\d+,\d", "Use a decimal point, not a comma."),
    (r"=[^\"]*\d\s*°", "Write degrees, minutes and seconds as in \"15°30'20''\"."),
    (r"[“”‘’„]", 'Use straight quotes, as in "mm".'),  # noqa: RUF001
    (r"[\u2212\u2013]", "Use a plain hyphen as the minus sign."),
    (r"=\s*(True|TRUE|False|FALSE)\b", "Write true and false in lower case."),
    (r"=\s*(?:±|\+/?-)\s*([\d.]+)", r"One number means plus and minus: write \1."),
    (r"=\s*([-+]?[\d.]+)\s*/\s*([-+]?[\d.]+)\s*$", r"Write a decimal, or two limits as [\1, \2]."),
    (r"[=\[,]\s*[-+]?\.\d|\d\.(?!\d)", "A decimal point needs a digit on both sides, as in 0.5."),
    (r"=\s*[-+]?[\d.]+\s*(mm|in|deg|\")", "Write the number without a unit."),
    (r"=\s*(\d*[A-Za-z][\w .-]*?)\s*$", r'Put text in quotes: "\1".'),
)


def mended(text: str) -> str:
    """The text with `.750`, `3/4`, `15°30'`, long minus signs and special spaces made TOML.

    Strings and comments stay as they are, and so does the numbering of the lines.
    """

    def mend(found: re.Match[str]) -> str:
        if not found["key"]:
            return " " if found["space"] else found[0]
        key, value = (re.sub(_SPACES, " ", found[name]) for name in ("key", "value"))
        listed = re.fullmatch(r"\[(.*)\]\s*", value)
        items = listed[1].split(",") if listed else [value]
        return key + ("[{}]" if listed else "{}").format(",".join(map(_item, items)))

    return _TOKEN.sub(mend, text)


def _item(text: str) -> str:
    number = printed.number_in(text)
    if printed.angle_in(text) or (number is not None and "/" in text):
        return json.dumps(text.strip(), ensure_ascii=False)
    if number is None or "," in text or re.fullmatch(r"\s*[-+]?\d+\s*", text):
        return text
    return repr(number)


def slip_in(line: str) -> str:
    """The cure for a line that is not TOML, or nothing."""
    code = line.partition("#")[0]
    for pattern, hint in _SLIPS:
        if found := re.search(pattern, code):
            return found.expand(hint)
    return ""


def plain_values(table: Mapping[str, Any], angles_as_text: Collection[str] = ()) -> dict[str, Any]:
    """The table with numbers for text such as "2,5", and with `centre` spelt as the keys are."""
    values: dict[str, Any] = {}
    for written, value in table.items():
        key = written.replace("centre", "center")
        if key in values:
            raise GearError(f"{shown(key)} is given twice, in two spellings. Leave one out.")
        if isinstance(value, list):
            values[key] = [_plain(key, item, key in angles_as_text) for item in value]
        else:
            values[key] = value if key in _TEXT_KEYS else _plain(key, value, key in angles_as_text)
    return values


def is_fraction(value: object) -> bool:
    items = value if isinstance(value, list) else [value]
    return any(isinstance(item, str) and "/" in item and printed.number_in(item) for item in items)


def _plain(key: str, value: object, keep_angle: bool) -> object:
    if not isinstance(value, str):
        return value
    if key.endswith("angle") and (angle := printed.angle_in(value)):
        return value if keep_angle else angle[0]
    if "diametral" in key and (
        stub := re.fullmatch(r"\s*(\d{1,3})\s*/\s*([1-9]\d{0,2})\s*", value)
    ):
        pitch, depth = map(int, stub.groups())
        raise GearError(
            f"{key} {value} names stub teeth by two pitches. Write {key} = {pitch} and "
            f"addendum = {pitch / depth:.6g}, and give the drawing's whole_depth."
        )
    number = printed.number_in(value)
    if number is None:
        return value
    two_angles = key.endswith("pressure_angle") and re.fullmatch(r"\d\d,\d\d", value.strip())
    if two_angles and not value.strip().endswith(",50"):
        cure = f"{number:g} or [{value.strip().replace(',', ', ')}]"
        raise GearError(f"{key} {shown(value)} may be one angle or two. Write {cure}.")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", value.strip()):
        cure = f"{value.replace(',', '').strip()} or {number:.9g}"
        raise GearError(f"{key} {shown(value)} may have a thousands separator. Write {cure}.")
    return int(number) if number.is_integer() else number
