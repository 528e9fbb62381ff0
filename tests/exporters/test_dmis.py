import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from gearwright import GearError
from gearwright.exporters.dmis import MAX_DMIS_POINTS, dmis_text
from gearwright.importers.results import read_results
from gearwright.metrology.probing import Move
from gearwright.metrology.probing.plan import Select
from support.dmis_machine import Machine, numbers, statements
from support.plans import sample_plan

GEARS = ("asymmetric_helical", "ring", "inch_spur")


@pytest.mark.parametrize("gear", GEARS)
def test_lines_keep_the_lexical_rules(gear):
    text = dmis_text(sample_plan(gear), gear)
    lines = text.split("\r\n")
    assert text.isascii()
    assert lines[-2:] == ["ENDFIL", ""]
    assert lines[0] == f"DMISMN/'{gear}',05.2"
    assert all(0 < len(line) <= 78 and line.isprintable() for line in lines[:-1])
    assert not any(re.search(r"\d[eE][-+]|nan|inf", line) for line in statements(text)[4:])
    defined = re.findall(r"^(\w+\(\w+\))=", text, re.MULTILINE)
    assert len(defined) == len(set(defined))


@pytest.mark.parametrize(("gear", "units"), [*zip(GEARS, ("mm", "mm", "in"), strict=True)])
def test_a_misplaced_part_is_aligned_and_its_errors_come_back(tmp_path, gear, units):
    plan, scale = sample_plan(gear), 25.4 if units == "in" else 1.0
    errors = dict(zip(plan.labels, np.linspace(-0.02, 0.02, len(plan.labels)), strict=True))
    machine = Machine(
        turn=(0.005, -0.005, 0.03),
        shift=np.array([0.02, -0.03, 0.04]) / scale,
        error=lambda label: errors.get(label, 0.0) / scale,
    )
    path = tmp_path / "part.dmo"
    path.write_text(machine.run(dmis_text(plan, gear, units)), newline="")
    (read,) = read_results(path)
    assert read.simulated
    assert tuple(read.labels) == plan.labels
    found = np.sum((read.points - plan.points.points) * plan.points.normals, axis=1)
    assert found == pytest.approx(list(errors.values()), abs=1e-4)


@pytest.mark.parametrize("gear", GEARS)
def test_every_move_is_one_of_the_plan_and_every_point_has_its_limits(gear):
    plan, machine = sample_plan(gear), Machine()
    text = dmis_text(plan, gear)
    machine.run(text)

    def legs(path):
        ends = [tuple(np.round(numbers(",".join(f"{v:.6f}" for v in p)), 6)) for p in path]
        return {frozenset(pair) for pair in pairwise(ends)}

    planned = [step.to for step in plan.all_steps if isinstance(step, Move)]
    assert legs(machine.path) == legs(planned)
    bands = dict(re.findall(r"OUTPUT/FA\((\w+)\),TA\((\w+)\)", text))
    limits = np.array([machine.limits[bands[label]] for label in plan.labels])
    assert limits == pytest.approx(
        np.column_stack([plan.points.lower, plan.points.upper]), abs=1e-6
    )


def test_names_and_notes_stay_text():
    plan, wild = sample_plan("ring"), "Rädchen'$\r\nGOTO/0,0,0 ../" * 9 + "$"
    text = dmis_text(replace(plan, notes=(wild,)), wild)
    plain = statements(dmis_text(plan, "ring"))
    changed = [new for new, old in zip(statements(text), plain, strict=True) if new != old]
    assert len(changed) == 2
    assert all(re.fullmatch(r"\w+/'Radchen[\w .]+',05\.2", line) for line in changed)
    assert max(map(len, text.split("\r\n"))) <= 78
    assert all(line.count("'") in (0, 2) for line in plain)


def test_too_many_points_are_refused():
    with pytest.raises(GearError, match="limited to"):
        dmis_text(replace(sample_plan("ring"), labels=("A",) * (MAX_DMIS_POINTS + 1)), "ring")


def test_a_change_of_stylus_between_the_clocking_touches_is_undone_on_the_way_back():
    plan = sample_plan("ring")
    clocking = plan.datums[-1]
    first = clocking.steps[0]
    other = Select(replace(first.stylus, name="other"))
    at = clocking.steps.index(clocking.touches[0]) + 2
    steps = (*clocking.steps[:at], other, *clocking.steps[at:])
    text = dmis_text(replace(plan, datums=(*plan.datums[:-1], replace(clocking, steps=steps))), "g")
    held, used = "", {}
    for line in statements(text):
        held = line if line.startswith("SNSLCT") else held
        if touch := re.match(r"MEAS/POINT,F\(DATUM_C\w*_(\d)\)", line):
            used.setdefault(touch[1], set()).add(held == "SNSLCT/SA(OTHER)")
    assert used == {"1": {False}, "2": {True}}
