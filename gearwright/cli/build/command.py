"""`gearwright build`: from a spec to a solid, a cutting outline and CMM programs."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from gearwright.cli.common import finish, refusing_bad_input
from gearwright.cli.formats import DEFAULT_FORMATS, FORMATS, Job, chosen_formats, refuse_unused
from gearwright.cli.options import (
    JsonOption,
    SpecArgument,
    check_output,
    format_option,
    given,
    in_mm,
    number_list,
    option,
    output_option,
)
from gearwright.errors import GearError
from gearwright.results import MM_PER_UNIT
from gearwright.validate import at_most_one, choice

_DXF = "DXF outline"
_POINTS = "CMM points"
_STYLUS = "CMM stylus"
_SHEET = "Data sheet"
_MOVED = ("tip_diameter", "root_diameter")
_MID_LIMIT_CURES = (
    "The cures name the model's diameters at mid-limits. For the values to put into the spec, "
    "build it without --mid-limits."
)
_FORMAT_HELP = (
    f"Files to write, between commas: {', '.join(FORMATS)}. Default: {','.join(DEFAULT_FORMATS)}."
)


def build(
    spec_file: SpecArgument,
    output: Annotated[Path, output_option("The folder for the files.")],
    format_lists: Annotated[list[str] | None, format_option(_FORMAT_HELP)] = None,
    as_json: JsonOption = False,
    member: Annotated[
        str | None, option("NAME", "Build this member of a pair: gear or mate.", "--member")
    ] = None,
    mid_limits: Annotated[
        bool,
        option(None, "Move tip and root to the middle of their limits too.", "--mid-limits"),
    ] = False,
    curves: Annotated[
        str | None,
        option("KIND", "Tangent arcs (default), splines or lines.", "--curves", panel=_DXF),
    ] = None,
    version: Annotated[
        str | None,
        option("NAME", "R2000 (default), or R12 for old readers.", "--dxf-version", panel=_DXF),
    ] = None,
    tolerance: Annotated[
        float | None,
        option(
            "LENGTH", "Greatest distance from the exact outline.", "--dxf-tolerance", panel=_DXF
        ),
    ] = None,
    kerf: Annotated[
        float | None,
        option("LENGTH", "Width of the cut. Moves the path by half of it.", "--kerf", panel=_DXF),
    ] = None,
    shrinkage: Annotated[
        float | None,
        option(
            "FRACTION", "Enlarge for a mould: 0.02 for 2 % shrinkage.", "--shrinkage", panel=_DXF
        ),
    ] = None,
    section: Annotated[
        float | None,
        option("HEIGHT", "Draw the section at this z. Default: 0.", "--dxf-section", panel=_DXF),
    ] = None,
    corridor: Annotated[
        bool,
        option(None, "Add the tolerance corridor on its own layers.", "--corridor", panel=_DXF),
    ] = False,
    circles: Annotated[
        bool,
        option(None, "Add the reference, base, tip and root circles.", "--circles", panel=_DXF),
    ] = False,
    teeth: Annotated[
        str | None,
        option(
            "COUNT", "How many, spread evenly, or all. Default: 4.", "--probe-teeth", panel=_POINTS
        ),
    ] = None,
    tooth_numbers: Annotated[
        str | None, option("LIST", "These teeth, such as 1,8,15.", "--tooth-numbers", panel=_POINTS)
    ] = None,
    sections: Annotated[
        int | None,
        option(
            "COUNT",
            "How many sections along the face. Default: 1, or 2 for a herringbone with a class.",
            "--sections",
            panel=_POINTS,
        ),
    ] = None,
    heights: Annotated[
        str | None,
        option("LIST", "Sections at these z, such as 2.5,10.", "--heights", panel=_POINTS),
    ] = None,
    density: Annotated[
        int | None,
        option(
            "COUNT",
            "Points of a profile or helix trace. Default: what the limits need, or 15.",
            "--density",
            panel=_POINTS,
        ),
    ] = None,
    ball: Annotated[
        float | None,
        option(
            "D", "The ball. Default: the largest that reaches.", "--probe-diameter", panel=_STYLUS
        ),
    ] = None,
    shank: Annotated[
        float | None,
        option("D", "The shank. Default: 0.6 of the ball.", "--shank-diameter", panel=_STYLUS),
    ] = None,
    length: Annotated[
        float | None,
        option("LENGTH", "Free shank from the ball's centre.", "--stylus-length", panel=_STYLUS),
    ] = None,
    direction: Annotated[
        str | None,
        option("KIND", "The shank's direction: axial or radial.", "--stylus", panel=_STYLUS),
    ] = None,
    clearance: Annotated[
        float | None,
        option("LENGTH", "Least gap in any move. Default: 0.1 ball.", "--clearance", panel=_STYLUS),
    ] = None,
    pin: Annotated[
        float | None,
        option("D", "Diameter of the ball or pin. Default: a stock size.", "--pin", panel=_SHEET),
    ] = None,
    span_teeth: Annotated[
        int | None,
        option("K", "Teeth to span. Default: those at mid-flank.", "--span-teeth", panel=_SHEET),
    ] = None,
) -> None:
    """Write a gear's solid (STEP), cutting outline (DXF), CMM programs and data sheet (HTML).

    The files are named after SPEC, and the mate's end in .mate.step and so on. Lengths in
    options, outline, points and results are in the spec's units; a STEP file is always in
    millimetres.

    Example: `gearwright build samples/ring.toml -o out --format dxf --kerf 0.2`
    """
    from gearwright.cli.build.summary import summary
    from gearwright.exporters.files import write_files
    from gearwright.importers.spec import load_spec
    from gearwright.metrology.probing import StylusOptions
    from gearwright.metrology.tolerances import at_mid_limits

    with refusing_bad_input():
        formats = chosen_formats(format_lists or (), programs=True)
        dxf_flags = {
            "--curves": curves,
            "--dxf-version": version,
            "--dxf-tolerance": tolerance,
            "--kerf": kerf,
            "--shrinkage": shrinkage,
            "--dxf-section": section,
            "--corridor": corridor or None,
            "--circles": circles or None,
        }
        point_flags = given(
            {
                "--probe-teeth": teeth,
                "--tooth-numbers": tooth_numbers,
                "--sections": sections,
                "--heights": heights,
                "--density": density,
            }
        )
        stylus_lengths = {
            "--probe-diameter": ball,
            "--shank-diameter": shank,
            "--stylus-length": length,
            "--clearance": clearance,
        }
        stylus_flags = given({**stylus_lengths, "--stylus": direction})
        refuse_unused("dxf", given(dxf_flags), formats)
        refuse_unused("points", point_flags | stylus_flags, formats)
        refuse_unused("sizes", given({"--pin": pin, "--span-teeth": span_teeth}), formats)
        check_output(output)

        spec, stem = load_spec(spec_file), spec_file.stem
        if member is not None:
            member = choice("--member", member, ("gear", "mate"))
            spec, stem = spec.member(member), stem if member == "gear" else f"{stem}.{member}"
        if mid_limits:
            gear, limits = at_mid_limits(spec.gear, spec.tolerance)
            spec = replace(spec, gear=gear, tolerance=limits)
        scale = MM_PER_UNIT[spec.units]
        lengths = given({"tolerance": tolerance, "kerf": kerf, "section": section})
        dxf_options = {
            **given({"curves": curves, "version": version, "shrinkage": shrinkage}),
            **{name: value * scale for name, value in lengths.items()},
            "reference_circles": circles,
        }
        sizes = {"pin": in_mm(pin, spec.units), "span_teeth": span_teeth}
        ball, shank, length, clearance = (
            in_mm(value, spec.units) for value in stylus_lengths.values()
        )
        stylus = StylusOptions(ball, shank, length, direction, clearance)
        job = Job(spec, dxf_options, corridor, _point_options(point_flags, scale), sizes, stylus)
        if (stylus_flags or not format_lists) and isinstance(job.plan, GearError):
            if stylus_flags:
                raise job.plan
            formats = chosen_formats(())
        texts = {stem + entry.suffix: entry.text(job) for entry in formats}
        result = summary(job, formats, tuple(output / name for name in texts))
        if mid_limits and any(check.cure and check.cure.key in _MOVED for check in result.checks):
            result = replace(result, notes=(*result.notes, _MID_LIMIT_CURES))
        write_files(output, texts, inputs=[spec_file])
    finish(result, spec.units, as_json=as_json)


def _point_options(flags: dict[str, Any], scale: float) -> dict[str, Any]:
    """The keywords of `probing_plan`, from the options that were given."""
    at_most_one(flags, "--probe-teeth", "--tooth-numbers")
    at_most_one(flags, "--sections", "--heights")
    options = {name: flags.get(f"--{name}") for name in ("sections", "density")}
    options["teeth"] = flags.get("--probe-teeth")
    if "--probe-teeth" in flags and flags["--probe-teeth"].strip().lower() != "all":
        counts = number_list("--probe-teeth", flags["--probe-teeth"])
        if len(counts) > 1:
            raise GearError("--probe-teeth takes a count or all. List teeth with --tooth-numbers.")
        options["teeth"] = counts[0]
    if "--tooth-numbers" in flags:
        options["teeth"] = number_list("--tooth-numbers", flags["--tooth-numbers"])
    if "--heights" in flags:
        options["sections"] = [z * scale for z in number_list("--heights", flags["--heights"])]
    return given(options)
