"""Measured points from a table: delimited text or xlsx."""

from __future__ import annotations

import os
import re
from pathlib import Path

import numpy as np

from gearwright.errors import GearError
from gearwright.importers.table import MM_PER, Column, Table, read_table
from gearwright.importers.table.header import header_key
from gearwright.importers.table.rows import NoLayoutError, NoRowsError
from gearwright.importers.text import says_simulated
from gearwright.metrology.inspection.measurement import Measurement
from gearwright.results import MM_PER_UNIT, Units
from gearwright.validate import choice, shown

_ACTUAL = ("actual", "act", "measured", "meas", "ist", "istwert", "gemessen")
_NOMINAL = ("nominal", "nom", "theo", "theoretical", "target", "design", "cad", "soll", "sollwert")
_POSITION = ("coordinate", "coord", "position", "pos", "koordinate", "wert")
# Beside plain x, y, z, these words mark a triple that cannot be the measured position.
_NO_POSITION = re.compile(
    rf"n|d|v|u|{'|'.join(_NOMINAL)}|.*(?:norm|dev|delta|diff|err|abw|tol|vec|dir|upper|lower).*"
)
_NORMAL_TOLERANCE = 0.02  # normals may be printed to two decimals
_XYZIJK = re.compile(r"\W*XYZIJK(?:\W*(METRIC))?\W*", re.IGNORECASE)


def _joined(axis: str, words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for word in words for name in (f"{axis} {word}", f"{word} {axis}"))


_XYZ, _IJK = ("x", "y", "z"), ("i", "j", "k")
_RUNNING = "running number"
_COLUMNS = (
    *(Column(axis, _joined(axis, _POSITION), preferred=_joined(axis, _ACTUAL)) for axis in _XYZ),
    Column(
        "label",
        ("point name", "feature name", "name", "feature", "point id", "point", "punkt", "id"),
        required=False,
        text=True,
    ),
    Column("type", ("kind", "typ"), required=False, text=True),
    # These serve only to prove the order of columns in a file with no header.
    *(Column(name, required=False, in_header=False) for name in (*_IJK, _RUNNING)),
)
_ORDERS = (
    *(
        order
        for core in (_XYZ, _XYZ + _IJK)
        for order in (core, (_RUNNING, *core), ("label", *core), (*core, "label"))
    ),
    (*_XYZ, *_IJK, "", "", "", ""),  # Gearwright's own table
)
_OUTLINE_COLUMNS = tuple(column for column in _COLUMNS if column.name != "z")
_OUTLINE_ORDERS = (("x", "y"), ("label", "x", "y"), ("x", "y", "label"))
_NO_READING = re.compile(r"[-+.,\d]*|nan|n/a", re.IGNORECASE)
_HEIGHT = re.compile(r"(?<![a-z])z|z(?![a-z])|height|depth|axial|level|höhe|hoehe|tiefe")


def read_points(path: str | os.PathLike[str], units: Units = "mm") -> Measurement:
    """The points of one part. Lengths are in `units`, unless the file names its own unit.

    A table of x and y alone is an outline, and its z is 0.
    """
    units = choice("units", units, MM_PER_UNIT)
    table = _table(path)
    axes = _axes(table)
    _check_order(table)
    _check_actual(table)
    unit = _unit(table) or units
    points = np.zeros((len(table.numbers["x"]), 3))
    for at, axis in enumerate(axes):
        points[:, at] = table.millimetres(axis, units, unit)
    notes = table.notes
    if unit != units:
        notes += (f"Read the points in {unit}, as the file says.",)
    return Measurement(
        name=Path(path).stem,
        points=points,
        labels=table.texts["label"].tolist() if "label" in table.texts else None,
        notes=notes,
        simulated=says_simulated(table.remarks),
        outline="z" not in axes,
    )


def _table(path: str | os.PathLike[str]) -> Table:
    """The table of x, y, z, or failing that of an outline."""
    try:
        return read_table(path, _COLUMNS, orders=_ORDERS)
    except NoLayoutError as error:
        try:
            table = read_table(path, _OUTLINE_COLUMNS, orders=_OUTLINE_ORDERS)
        except NoLayoutError as other:
            got_further = isinstance(error, NoRowsError) and not isinstance(other, NoRowsError)
            raise (other if got_further else error) from None
    labels = table.texts.get("label", ())
    if table.header is None and any(_NO_READING.fullmatch(label) for label in labels):
        raise GearError(
            f"{table.name}: with no header, it is not clear whether these three columns are a "
            "label with x and y, or x, y, z with gaps. Add a first line that names them."
        )
    for cell in table.header or ():
        if _HEIGHT.search(cell.casefold()):
            raise GearError(
                f"{table.name}: the header has x and y, and {shown(cell)} may be their height. "
                "Name that column z, or remove it to give an outline."
            )
    return table


def _axes(table: Table) -> list[str]:
    return [axis for axis in _XYZ if axis in table.numbers]


def _unit(table: Table) -> str | None:
    named = {table.unit(axis) for axis in _axes(table)}
    # PC-DMIS reads a file in inches unless its first line says METRIC.
    if marks := {"mm" if m[1] else "in" for m in map(_XYZIJK.fullmatch, table.remarks) if m}:
        named = (named - {None}) | marks
    if len(named) > 1:
        listed = ", ".join(sorted(shown(unit) if unit else "none" for unit in named))
        raise GearError(f"{table.name}: x, y and z have different units ({listed}). Give one.")
    unit = named.pop()
    if unit is not None and unit not in MM_PER:
        raise GearError(
            f"{table.name}: the header marks x, y and z as {shown(unit)}, which is none of the "
            f"lengths {', '.join(MM_PER)}. Give the measured points, in one of these."
        )
    return unit


def _check_order(table: Table) -> None:
    """Refuse a file with no header whose other columns are not what their number suggests."""
    remedy = "Add a first line that names the columns (x, y, z)."
    if _IJK[0] in table.numbers:
        length = np.sqrt(sum(table.numbers[name] ** 2 for name in _IJK))
        # Some programs write 0, 0, 0 where they have no normal.
        wrong = (np.abs(length - 1) > _NORMAL_TOLERANCE) & (length > 0)
        if wrong.any():
            raise GearError(
                f"{table.name}, point {wrong.argmax() + 1}: the three numbers after x, y, z are "
                f"no unit normal, so with no header it is not clear what they are. {remedy} "
                "Decimal commas need semicolons or tabs between the columns."
            )
    if (running := table.numbers.get(_RUNNING)) is not None:
        steps = np.diff(running)
        if (running % 1).any() or 2 * np.count_nonzero(steps > 0) < len(steps):
            raise GearError(
                f"{table.name}: the first column is no running number, so with no header it is "
                f"not clear which columns hold the point. {remedy}"
            )


def _check_actual(table: Table) -> None:
    """Refuse a table in which the points read might be the nominal ones."""
    for name, texts in table.texts.items():
        if marked := {text for text in set(texts.tolist()) if text.casefold() in _NOMINAL}:
            raise GearError(
                f"{table.name}: rows with the {name} {shown(min(marked))} hold nominal points. "
                "Keep only the measured rows."
            )
    keys = {header_key(cell): cell for cell in table.header or ()}
    axes = _axes(table)
    actual = [any(header_key(name) in keys for name in _joined(axis, _ACTUAL)) for axis in axes]
    if all(actual):
        return
    if any(actual):
        raise GearError(
            f"{table.name}: the header marks some but not all of x, y, z as measured. Name the "
            "columns alike."
        )
    known = {header_key(name) for name in _joined("x", _POSITION)} if "x" not in keys else set()
    for key, cell in keys.items():
        for before, after in ((key[:at], key[at + 1 :]) for at, c in enumerate(key) if c == "x"):
            word = before + after
            triple = all(before + axis + after in keys for axis in axes[1:])
            if triple and word and key not in known and not _NO_POSITION.fullmatch(word):
                raise GearError(
                    f"{table.name}: besides x, y, z the header has {shown(cell)} and its like, "
                    "and either may be the measured point. Name the measured columns "
                    "x actual, y actual and z actual."
                )
