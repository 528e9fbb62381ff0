"""The files of an object, in the gear's own frame, as `gearwright build` would write them."""

from __future__ import annotations

import re
from collections.abc import Collection
from math import ceil
from pathlib import Path
from tempfile import TemporaryDirectory

from gearwright.exporters.formats import HOST_NEUTRAL, Format, Job
from gearwright.exporters.step import step_string
from gearwright.metrology.probing import Plan, StylusOptions
from gearwright.plugin.freecad.objects import KickoutObject, MasterObject, spec_of
from gearwright.plugin.freecad.properties import Object
from gearwright.plugin.freecad.shapes import gear_shape

TITLES = {
    "step": "Solid (STEP)",
    "dxf": "Cutting outline (DXF)",
    "points": "CMM points (CSV)",
    "xyzijk": "CMM points with normals (XYZIJK)",
    "xyz": "CMM points (XYZ)",
    "dmi": "CMM program (DMIS)",
    "qif": "CMM plan (QIF)",
    "html": "Data sheet (HTML)",
}


def files_of(
    obj: Object, stem: str, names: Collection[str], density: int
) -> tuple[dict[str, str], list[str]]:
    """The text of each file by its name, and what the user should know about them."""
    options = {"density": density} if density else {}
    job = Job(spec_of(obj), {}, False, options, stylus=StylusOptions())
    known = HOST_NEUTRAL | {
        "step": Format(".step", _step),
        "html": Format(".html", lambda job: _sheet(obj, job)),
    }
    chosen = [known[name] for name in names]
    texts = {stem + entry.suffix: entry.text(job) for entry in chosen}
    notes = [f"Failed, {line}" for line in obj.FailedChecks]
    if any(entry.options == "points" for entry in chosen):
        notes += _probing_notes(job)
    return texts, notes


def _probing_notes(job: Job) -> list[str]:
    plan = job.plan
    if isinstance(plan, Plan):
        notes = [f"The points are for a ball of {plan.styli[-1].probe_diameter:g} mm.", *plan.notes]
        notes.append(f"Probing takes about {ceil(plan.minutes)} min.")
    else:
        notes = [f"The points are not checked for any stylus. {plan}"]
    if cut := job.points.chamfered:
        notes.append(f"{cut} points were left out: the chamfer cuts them away.")
    return notes


def _step(job: Job) -> str:
    spec = job.spec
    solid = gear_shape(spec.gear, **spec.blank.inputs)
    with TemporaryDirectory() as folder:
        path = Path(folder, "gear.step")
        solid.exportStep(str(path))
        text = path.read_text(encoding="utf-8", errors="replace")
    name = f"'{step_string(spec.name)}'"
    return re.sub(r"\bPRODUCT\(\s*'[^']*',\s*'[^']*'", lambda _: f"PRODUCT({name},{name}", text)


def _sheet(obj: Object, job: Job) -> str:
    if isinstance(obj.Proxy, MasterObject):
        from gearwright.exporters.reports.master_sheet import master_sheet

        return master_sheet(*obj.Proxy.design(obj))
    if isinstance(obj.Proxy, KickoutObject):
        from gearwright.exporters.reports.kickout_sheet import kickout_sheet

        return kickout_sheet(obj.Proxy.artifact(obj), job.spec.blank, None, job.spec.units)
    return HOST_NEUTRAL["html"].text(job)
