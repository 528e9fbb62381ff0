"""Text files as people save them: any Unicode form, a Windows code page, any line ending."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from gearwright.errors import GearError
from gearwright.validate import MAX_NAME_LENGTH

# The UTF-32 marks come first because the little-endian one begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
LARGEST_NUMBER = 1e15  # beyond any reading, and small enough to convert and square
_CODE_PAGE = "cp1252"
_SAMPLE_BYTES = 4096


@dataclass(frozen=True)
class Text:
    """A file's text, every line ending in a plain line feed."""

    content: str
    encoding: str

    @property
    def guessed(self) -> bool:
        """Whether letters beyond ASCII may be wrong: a file does not name its code page."""
        return self.encoding == _CODE_PAGE


def read_bytes(path: str | os.PathLike[str], max_bytes: int) -> bytes:
    """A whole file. One over the limit is refused before it is read."""
    file = Path(path)
    if file.is_dir():
        raise GearError(f"{path} is a folder. Name a file in it.")
    try:
        size = file.stat().st_size
        with file.open("rb") as stream:
            # A pipe or a device has no size, so the read is limited too.
            data = stream.read(max_bytes + 1) if size <= max_bytes else b""
    except OSError as error:
        raise GearError(f"Cannot read {path}: {error.strerror}.") from error
    if max(size, len(data)) > max_bytes:
        raise GearError(
            f"{path} is larger than the limit of {max_bytes / 1e6:g} MB for this kind of file. "
            "Check that it is the right file."
        )
    return data


def read_text(path: str | os.PathLike[str], max_bytes: int) -> Text:
    return decode(read_bytes(path, max_bytes), str(path))


def decode(data: bytes, name: str) -> Text:
    """Decode by the byte-order mark, else by the zero bytes, else as UTF-8 or Windows-1252."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or _wide_encoding(data[:_SAMPLE_BYTES]) or "utf-8"
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        if marked or encoding != "utf-8":
            line = data[: error.start].decode(encoding).count("\n") + 1
            raise GearError(
                f"{name}, line {line}: the file begins as {encoding.upper()} text but is damaged "
                "here, or is no text file. Save it again as UTF-8."
            ) from error
        # Digits, signs and separators are the same in all Windows code pages.
        encoding = _CODE_PAGE
        content = data.decode(encoding, errors="replace")
    if "\0" in content:
        raise GearError(f"{name} is not a text file. Save it as plain text in UTF-8.")
    # DOS programs end a file with Ctrl-Z; a file converted twice has two marks.
    content = content.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Text(content, encoding)


def name_of(path: str | os.PathLike[str]) -> str:
    """A file's stem as a name that every format can hold, and that a spec may have."""
    stem = Path(path).stem.encode(errors="replace").decode()  # it need not be valid Unicode
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", stem)[:MAX_NAME_LENGTH]


def says_simulated(remarks: Iterable[str]) -> bool:
    """Whether a title or comment begins with the word that marks simulated data."""
    return any(re.match(r"\W*simulated\b", line, re.IGNORECASE) for line in remarks)


def passed_over(counts: Mapping[str, int]) -> tuple[str, ...]:
    """The note that counts what a reader did not use, if there was anything."""
    passed = [f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count]
    return (f"Passed over: {', '.join(passed)}.",) if passed else ()


def _wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, told by where ASCII characters leave their zero bytes."""
    if b"\0" not in sample:
        return None
    columns = [sample[offset::4] for offset in range(4)]
    if not any(columns[3]) and any(columns[0]) and columns[2].count(0) > 0.9 * len(columns[2]):
        return "utf-32-le"
    if not any(columns[0]) and any(columns[3]) and columns[1].count(0) > 0.9 * len(columns[1]):
        return "utf-32-be"
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) < len(sample) / 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
