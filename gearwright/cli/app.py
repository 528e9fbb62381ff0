"""The `gearwright` command.

Every command module is imported here on each run, so it imports the mathematics and the
exporters inside its function, where only that command pays for them.
"""

import os
import signal
import sys
from typing import Annotated

import typer

from gearwright.cli.build.command import build
from gearwright.cli.common import BAD_INPUT, terminate
from gearwright.cli.fillet import fillet
from gearwright.cli.identify.command import identify
from gearwright.cli.inspect.command import inspect
from gearwright.cli.kickout.command import kickout
from gearwright.cli.master import master
from gearwright.cli.measure import measure
from gearwright.cli.mesh import mesh
from gearwright.cli.new.command import new
from gearwright.cli.peen import peen
from gearwright.cli.roll.command import roll
from gearwright.cli.simulate import simulate
from gearwright.cli.size import size

app = typer.Typer(
    add_completion=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
)
app.add_typer(new, name="new")
app.command()(build)
app.command()(measure)
app.command()(mesh)
app.command()(master)
app.command()(kickout)
app.command()(roll)
app.command()(simulate)
app.command()(inspect)
app.command()(identify)
app.command()(size)
app.command()(fillet)
app.command()(peen)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import PackageNotFoundError, version

        try:
            typer.echo(f"gearwright {version('gearwright')}")
        except PackageNotFoundError:
            typer.echo("gearwright (running from a source folder, not installed)")
        raise typer.Exit


@app.callback()
def gearwright(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Exact involute gears, from one description to solid, outline and inspection data.

    The exit status is 0 for good, 1 for a failed check (results are still given) and 2 for
    bad input.
    """


def main() -> None:
    signal.signal(signal.SIGTERM, terminate)
    try:
        app(prog_name="gearwright")
    except OSError as error:  # standard output was sent to a full disk
        # Python would try once more on leaving to write what is buffered.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        typer.echo(f"Error: Cannot print the result: {error.strerror or error}.", err=True)
        sys.exit(BAD_INPUT)
