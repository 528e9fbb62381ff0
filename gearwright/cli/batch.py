"""What the commands that take many files share: cores, progress, names and the exit status."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import typer

from gearwright.cli.common import BAD_INPUT, FAILED_CHECK, INCOMPLETE, printable
from gearwright.errors import GearError

T = TypeVar("T")
Errors = Sequence[tuple[Path, str]]

MOST_PROCESSES = 61  # Windows waits on no more


class Stems:
    """Output names that differ, in any letter case, from each other and from the inputs."""

    def __init__(self, folder: Path, inputs: Iterable[Path]) -> None:
        home = os.path.realpath(folder)
        # An input that is a link is lost with either of its names.
        both = (each for path in inputs for each in (path, Path(os.path.realpath(path))))
        self._taken = {p.name.casefold() for p in both if os.path.realpath(p.parent) == home}

    def claim(self, wanted: str, suffixes: Iterable[str]) -> str:
        """`wanted`, or with the first number that frees it for all of these suffixes."""
        stem, count, endings = wanted, 1, tuple(suffixes)
        while (names := {(stem + ending).casefold() for ending in endings}) & self._taken:
            count += 1
            stem = f"{wanted}-{count}"
        self._taken |= names
        return stem


def cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, MOST_PROCESSES)


def each_file(work: Callable[[Path], T], paths: Sequence[Path], processes: int) -> Iterator[T]:
    """The results in the order of `paths`, with a bar where standard error is a terminal."""
    if len(paths) == 1:
        yield work(paths[0])
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    results = map(work, paths) if processes == 1 else _in_parallel(work, paths, processes)
    if not console.is_terminal:  # in older releases of Rich, even a disabled bar prints a line
        yield from results
        return
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with Progress(*columns, console=console, transient=True) as bar:
        yield from bar.track(results, total=len(paths), description="Evaluating")


def _in_parallel(work: Callable[[Path], T], paths: Sequence[Path], processes: int) -> Iterator[T]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawned on every system: Windows has nothing else, and the bar's thread makes a fork unsafe.
    pool = ProcessPoolExecutor(min(processes, len(paths)), get_context("spawn"), _start_worker)
    try:
        yield from pool.map(work, paths)
    except BrokenProcessPool as error:
        raise GearError(
            "A worker process was ended, perhaps for lack of memory. Try --jobs 1."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and end with it: a killed parent cannot dismiss its workers."""
    from multiprocessing import parent_process
    from threading import Thread

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(BAD_INPUT)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow, daemon=True).start()


def worst_checks(results: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Of the checks of one name in plain results, the one with the least to spare."""
    checks: dict[str, dict[str, Any]] = {}
    for check in sorted((check for each in results for check in each["checks"]), key=_margin):
        checks.setdefault(check["name"], check)
    return [checks[name] for name in sorted(checks)]


def _margin(check: dict[str, Any]) -> tuple[bool, float]:
    known = check["value"] is not None and check["limit"] is not None
    room = abs(abs(check["value"]) - abs(check["limit"])) if known else 0.0
    return check["passed"], room if check["passed"] else -room


def plain_errors(errors: Errors) -> list[dict[str, str]]:
    return [{"file": str(path), "message": message} for path, message in errors]


def leave(errors: Errors, *, passed: bool, verdict: str = "", strict: bool = False) -> NoReturn:
    """Exit: with 2 if a file was refused, else with 1 if a check failed.

    If `strict`, an incomplete `verdict` gives 3, even where a check failed within its guard band.
    """
    for message in dict.fromkeys(message for _, message in errors):
        typer.echo(f"Error: {printable(message)}", err=True)
    if errors:
        raise typer.Exit(BAD_INPUT)
    if strict and verdict == "incomplete":
        raise typer.Exit(INCOMPLETE)
    raise typer.Exit(0 if passed else FAILED_CHECK)
