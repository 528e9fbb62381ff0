import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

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


@pytest.mark.parametrize(("units", "feeds"), [("mm", "MPM,3.000"), ("in", "IPM,118.110")])
@pytest.mark.parametrize("gear", GEARS)
def test_nothing_moves_before_the_settings_and_a_prompt(gear, units, feeds):
    lines = statements(dmis_text(sample_plan(gear), gear, units))
    manual, automatic = lines.index("MODE/MAN"), lines.index("MODE/PROG,MAN")
    assert {"WKPLAN/XYPLAN", "FLY/OFF", f"FEDRAT/POSVEL,{feeds}"} <= set(lines[:manual])
    assert any(line.startswith("FEDRAT/MESVEL") for line in lines[:manual])
    assert not any(line.startswith(("SNSLCT", "MEAS")) for line in lines[:manual])
    assert not any(line.startswith("GOTO") for line in lines[:automatic])
    turns = [at for at, line in enumerate(lines) if line.startswith("SNSLCT")]
    by_hand = [at for at in turns if at < automatic]
    assert all(lines[at - 1].startswith("TEXT/OPER") for at in (*by_hand, automatic))
    # The head does not swing down when the machine takes over.
    assert lines[by_hand[-1]] == lines[turns[len(by_hand)]]


@pytest.mark.parametrize("gear", GEARS)
@pytest.mark.parametrize("slip", [(1, 1), (1, -1)])
def test_the_manual_alignment_finds_the_part_to_within_the_clearance(gear, slip):
    plan = sample_plan(gear)
    text = dmis_text(plan, gear)
    prompts = " ".join(re.findall("TEXT/OPER,'(.*)'", text))
    allowed = min(map(float, re.findall(r"each within ([\d.]+) mm", prompts)))
    machine = Machine(turn=(1, -2, 0.4), shift=(300, -200, 80), slip=allowed * np.array(slip))
    machine.run(text)
    axes, origin = machine.handed_over
    off = plan.points.points @ axes.T + origin - plan.points.points
    assert np.linalg.norm(off, axis=1).max() < 1.3 * plan.clearance
    assert np.abs(np.sum(off * plan.points.normals, axis=1)).max() < plan.clearance


@pytest.mark.parametrize("gear", GEARS)
def test_the_clocking_line_is_as_level_as_it_is_declared(gear):
    machine = Machine()
    machine.run(dmis_text(sample_plan(gear), gear))
    lines = [way for letter, (_, way) in machine.datums.items() if "C" in letter]
    assert len(lines) > 2
    assert np.abs(np.array(lines)[:, 2]).max() < 1e-9


@pytest.mark.parametrize("gear", GEARS)
def test_every_stylus_is_defined_with_the_angles_of_its_shank(gear):
    plan = sample_plan(gear)
    lines = statements(dmis_text(plan, gear))
    for stylus in plan.styli:
        (line,) = [
            each for each in lines if each.startswith(f"S({stylus.name})=SNSDEF/PROBE,INDEX")
        ]
        a, b, *_, ball = numbers(line)
        # At A = 0 the stylus hangs down, or its crank points along -Y; A tilts it towards -Y.
        at_rest = [0, -1, 0] if stylus.stem_length else [0, 0, -1]
        pointing = Rotation.from_euler("xz", [-a, b], degrees=True).apply(at_rest)
        assert -pointing == pytest.approx(stylus.direction, abs=1e-9)
        assert ball == stylus.probe_diameter


def test_the_time_is_that_of_the_programs_own_moves_and_feeds():
    plan, machine = sample_plan("asymmetric_helical"), Machine()
    text = dmis_text(plan, "gear")
    machine.run(text)
    fast, slow = (numbers(line)[0] * 1000 / 60 for line in statements(text) if "FEDRAT" in line)
    run = text.partition("MODE/PROG")[2]

    def seconds(length, feed):
        along = (np.arange(20_000) + 0.5) ** 2 / 20_000**2 * length / 2
        widths = np.diff(np.linspace(0, 1, 20_001) ** 2) * length / 2
        return 2 * np.sum(widths / np.minimum(np.sqrt(2 * 250 * along), feed)) if length else 0

    total = sum(seconds(np.linalg.norm(b - a), fast) for a, b in pairwise(machine.path))
    touch = seconds(plan.approach, slow) + 0.2 + seconds(plan.approach, fast)
    total += touch * run.count("PTMEAS") + 6 * run.count("SNSLCT")
    assert plan.minutes == pytest.approx(total / 60, rel=1e-3)
    assert f"at the feeds below: {np.ceil(total / 60):.0f} min" in text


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
