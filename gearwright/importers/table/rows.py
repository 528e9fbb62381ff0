"""Where a table's data begin, and the careful reading of its rows one at a time."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearwright.errors import GearError
from gearwright.importers.table.header import Column, Found, match_header, unit_named
from gearwright.importers.text import LARGEST_NUMBER
from gearwright.validate import shown

HEAD_ROWS = 500
COMMENT_MARKS = ("#", "//", "$$", "%", "!")
# A spreadsheet's sums and means look like data, apart from such a word in their first cell.
SUMMARY_WORDS = frozenset(
    spelling + colon
    for word in (
        *("total", "totals", "subtotal", "grand total", "sum", "mean", "average", "min", "max"),
        *("minimum", "maximum", "range", "std dev", "summe", "gesamt", "mittelwert"),
    )
    for spelling in (word, word.upper(), word.title(), word.capitalize())
    for colon in ("", ":")
)

Row = Sequence[str]
Block = list[NDArray[Any]]
Orders = Sequence[Sequence[str]]

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]+[!?]|#{3,})")
_BLOCK_MARK = re.compile(r"\[\w+\]")


class NoLayoutError(GearError):
    """Neither a header nor the number of columns shows where the wanted columns are."""


class NoRowsError(NoLayoutError):
    """No row has as many numbers as are wanted."""


@dataclass(frozen=True)
class Layout:
    """`start` is the index of the first row after the titles, the header and the unit row."""

    found: tuple[Found, ...]
    start: int
    width: int
    title_rows: int
    header: tuple[str, ...] | None = None


def trimmed(cells: Row) -> list[str]:
    """Cells without padding, and without the empty ones that trailing separators leave."""
    row = [cell.strip() for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.replace("−", "-")))


def is_comment(row: Row) -> bool:
    if len(row) > 1 and _SPREADSHEET_ERROR.fullmatch(row[0]) and any(map(is_number, row)):
        return False
    return row[0].startswith(COMMENT_MARKS) or (
        len(row) == 1 and bool(_BLOCK_MARK.fullmatch(row[0]))
    )


def is_plain_comment(line: str) -> bool:
    """Whether a line is a comment in words, and no row of data that was commented out."""
    if not line.startswith(COMMENT_MARKS):
        return False
    words = [word for word in re.split(r'[\s,;|"]+', line.lstrip("#/$%!")) if word]
    return sum(map(is_number, words)) < max(2, len(words) / 2)


def _is_hash_label(cell: str) -> bool:
    """Whether a cell reads like the label #12, and not like a comment or a decimal number."""
    return bool(re.match(r"#\w", cell)) and (cell[1:].isdigit() or not is_number(cell[1:]))


def layout_by_header(rows: Sequence[Row], columns: Sequence[Column], name: str) -> Layout | None:
    for index, row in enumerate(rows):
        if not row or is_number(row[0]):
            continue
        found = match_header(row, columns, f"{name}, line {index + 1}")
        if found is None:
            continue
        start = next((at for at in range(index + 1, len(rows)) if rows[at]), index + 1)
        below = rows[start] if start < len(rows) else ()
        is_units = any(map(unit_named, below)) or set(below) - {""} == {"-"}
        if is_units and not any(map(is_number, below)):
            found = [_with_unit(one, below, f"{name}, line {start + 1}") for one in found]
            start += 1
        else:
            start = index + 1
        return Layout(tuple(found), start, len(row), index, tuple(row))
    return None


def _with_unit(found: Found, row: Row, where: str) -> Found:
    cell = row[found.index] if found.index < len(row) else ""
    if cell in ("", "-"):
        return found
    unit = unit_named(cell) or cell
    if found.unit not in (None, unit):
        raise GearError(
            f"{where}: {found.column.name} is in {shown(unit)} here, but in {shown(found.unit)} "
            "in the header. Remove the wrong one."
        )
    return replace(found, unit=unit)


def layout_by_order(
    rows: Sequence[Row], columns: Sequence[Column], orders: Orders, name: str
) -> Layout:
    """The layout of a table with no header, from the one column order that fits its first row."""
    wanted = ", ".join(column.name for column in columns if column.required)
    start = first_data_row(rows, columns)
    if start is None:
        raise NoRowsError(
            f"{name}: the first {HEAD_ROWS} lines hold neither a header with {wanted} nor a row "
            "of numbers. Check that it is the right file, and that it is not empty."
        )
    row = rows[start]
    above = next((at for at in reversed(range(start)) if rows[at]), None)
    if above is not None and _may_be_header(rows[above], len(row)):
        raise NoLayoutError(
            f"{name}, line {above + 1}: {shown(', '.join(rows[above]))} is neither data nor a "
            f"header that names {wanted}. Rename the columns."
        )
    by_name = {column.name: column for column in columns}
    fitting = [
        tuple(Found(by_name[key], index) for index, key in enumerate(order) if key)
        for order in orders
        if len(order) == len(row)
        and all(is_number(row[at]) for at, key in enumerate(order) if key and not by_name[key].text)
    ]
    # A number is taken for a label only if no order has a better place for it.
    fitting = [
        order
        for order in fitting
        if not any(one.column.text and is_number(row[one.index]) for one in order)
    ] or fitting
    if len(fitting) != 1:
        raise NoLayoutError(
            f"{name}, line {start + 1}: with no header, it is not clear what these {len(row)} "
            f"columns hold. Add a first line that names them ({wanted}). Decimal commas need "
            "semicolons or tabs between the columns."
        )
    return Layout(fitting[0], start, len(row), start)


def _may_be_header(row: Row, width: int) -> bool:
    """Whether a row has a cell for each column. A comment counts only if it gives units."""
    if is_comment(row):
        words = re.findall(r"[(\[]([^()\[\]]+)[)\]]", " ".join(row))
        return any(map(unit_named, words))
    return len(row) == width


def first_data_row(rows: Sequence[Row], columns: Sequence[Column]) -> int | None:
    needed = max(1, sum(column.required and not column.text for column in columns))
    for index, row in enumerate(rows):
        numbers = sum(map(is_number, row))
        if numbers >= max(needed, len(row) / 2) and (_is_hash_label(row[0]) or not is_comment(row)):
            return index
    return None


@dataclass
class RowReader:
    """Reads rows, counts those that hold no data, and names the line of a fault.

    `exact_width` is for cells between blanks, where a missing one shifts all that follow.
    """

    name: str
    layout: Layout
    exact_width: bool = False
    decimal: str | None = None
    skipped: Counter[str] = field(default_factory=Counter)
    comments: list[str] = field(default_factory=list)
    text_after: tuple[int, str] | None = None
    other_sheets: int = 0
    hash_labels: int = 0

    def block(self, rows: Mapping[int, Row]) -> Block:
        """One array for each column found, from rows keyed by their line number."""
        records = [self._record(row, line) for line, row in rows.items() if self._data(row, line)]
        return [
            np.array([record[at] for record in records], object if one.column.text else float)
            for at, one in enumerate(self.layout.found)
        ]

    def _data(self, row: Row, line: int) -> bool:
        if not row:
            kind = "empty"
        elif tuple(row) == self.layout.header:
            kind = "repeated header"
        elif row[0] in SUMMARY_WORDS:
            kind = "summary"
        elif is_comment(row) and not self._labelled(row):
            kind, text = "commented-out", " ".join(row)
            if len(self.comments) < HEAD_ROWS:
                self.comments.append(text)
            if is_plain_comment(text):
                return False
            if not text.startswith(COMMENT_MARKS):
                kind = "block mark"
        elif not any(is_number(cell) for cell in row) and not row[0][:1].isdigit():
            kind = "closing text"
            self.text_after = self.text_after or (line, " ".join(row))
        elif self.text_after:
            raise GearError(
                f"{self.name}, line {self.text_after[0]}: {shown(self.text_after[1])} stands "
                "among the data. Remove the line, or begin it with #."
            )
        else:
            self.hash_labels += row[0].startswith("#")
            return True
        self.skipped[kind] += 1
        return False

    def _labelled(self, row: Row) -> bool:
        """Whether a row that begins with # has a label there, and numbers where they belong."""
        places = [one.index for one in self.layout.found if not one.column.text]
        return (
            _is_hash_label(row[0])
            and min(places, default=0) > 0
            and all(at < len(row) and is_number(row[at]) for at in places)
        )

    def _record(self, row: Row, line: int) -> list[float | str]:
        where, width = f"{self.name}, line {line}", self.layout.width
        if len(row) > width or (self.exact_width and len(row) < width):
            raise GearError(
                f"{where}: {len(row)} cells, where the table has {width} columns. Look for a "
                "missing or stray separator; decimal commas need semicolons or tabs between cells."
            )
        cells = ((one, row[one.index] if one.index < len(row) else "") for one in self.layout.found)
        return [cell if one.column.text else self._number(cell, one, where) for one, cell in cells]

    def _number(self, cell: str, found: Found, where: str) -> float:
        value = float(cell.replace(",", ".").replace("−", "-")) if is_number(cell) else math.nan
        if not abs(value) <= LARGEST_NUMBER:
            fault = f"is {shown(cell)}, not a plain number" if cell else "is empty"
            if math.isfinite(value):
                fault = f"is {shown(cell)}, too large for a reading"
            raise GearError(f"{where}: {found.column.name} {fault}. Correct or remove the line.")
        mark = "," if "," in cell else "." if "." in cell else None
        self.decimal = self.decimal or mark
        if mark not in (None, self.decimal):
            raise GearError(
                f"{where}: {found.column.name} is {shown(cell)}, but earlier numbers have "
                f"{self.decimal!r} as their decimal mark. Use one mark, and no thousands separator."
            )
        return value
