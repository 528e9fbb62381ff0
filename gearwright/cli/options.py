"""Arguments and options that several commands have, and their values from text."""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from gearwright.errors import GearError
from gearwright.results import MM_PER_UNIT, Units
from gearwright.validate import choice, shown

SpecArgument = Annotated[
    Path, typer.Argument(metavar="SPEC", help="The TOML file that describes the gear.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object, not tables.")]


def option(metavar: str | None, text: str, *flags: str, panel: str | None = None) -> Any:
    """Without `flags`, the option is named after its parameter."""
    return typer.Option(*flags, metavar=metavar, help=text, rich_help_panel=panel)


def output_option(text: str, panel: str | None = None) -> Any:
    return option("DIR", text, "--output", "-o", panel=panel)


def format_option(text: str, panel: str | None = None) -> Any:
    return option("LIST", text, "--format", "-f", panel=panel)


def check_output(folder: Path | None, format_lists: Collection[str] | None = None) -> None:
    """Refuse, before the real work, a folder that cannot be made or formats without a folder."""
    from gearwright.exporters.files import check_folder

    if folder is not None:
        check_folder(folder)
    elif format_lists:
        raise GearError("--format chooses the files to write. Add --output.")


def format_names(
    lists: Iterable[str] | None, known: Collection[str], default: Collection[str] = ()
) -> list[str]:
    """The names in comma-separated lists, in the order of `known`; else the default, or all."""
    names = {choice("--format", name, known) for each in lists or () for name in each.split(",")}
    return [name for name in known if name in (names or default or known)]


def number_list(flag: str, text: str) -> list[float]:
    try:
        return [float(item) for item in text.split(",")]
    except ValueError as error:
        raise GearError(f"{flag} must be made of numbers, got {shown(text)}.") from error


def chosen_units(name: str | None, lengths: Mapping[str, object], pitch: str | None) -> Units:
    """The unit of `--units`. Without it millimetres apply, unless a pitch per inch casts doubt.

    `lengths` are the options that carry a unit, by their flags; `pitch` is the flag of a
    diametral pitch if one was given.
    """
    if name is not None:
        return choice("--units", name, MM_PER_UNIT)
    doubtful = [flag for flag, value in lengths.items() if value not in (None, [])]
    if pitch and doubtful:
        raise GearError(
            f"{pitch} is per inch, so is {doubtful[0]} in inches too? Add --units in, or "
            "--units mm if the lengths are in millimetres."
        )
    return "mm"


def in_mm(length: float | None, units: Units) -> float | None:
    return None if length is None else length * MM_PER_UNIT[units]


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that have a value."""
    return {name: value for name, value in options.items() if value is not None}
