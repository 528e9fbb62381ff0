import re
from math import hypot, radians

import numpy as np
import pytest

from gearwright import Gear
from gearwright.exporters.reports.corridor_chart import thinned
from gearwright.exporters.reports.figures import BLUE
from gearwright.exporters.reports.inspection_terms import left_and_right
from gearwright.exporters.reports.trace_chart import TraceChart, charted, square_size
from gearwright.metrology.inspection import Measurement, inspect_part
from gearwright.metrology.inspection.simulated import Errors, simulated_scan, simulated_traces
from gearwright.metrology.tolerances import Tolerance
from gearwright.results import MM_PER_UNIT

GEAR = Gear(teeth=25, module=2, face_width=20, pressure_angle=(28, 20))


@pytest.mark.parametrize(
    ("gear", "units"), [(GEAR, "mm"), (GEAR.replace(teeth=70, internal=True), "in")]
)
def test_a_ruler_on_the_printed_chart_reads_the_error_and_the_scales(gear, units):
    found = inspect_part(gear, None, simulated_traces(gear, Errors(profile_slope=0.02), teeth=1))
    flanks = left_and_right(found)
    profiles = [trace for trace in found.traces if trace.result.kind == "profile"]
    sides = [[trace for trace in profiles if trace.result.flank == f.name] for f in flanks]
    square = square_size(profiles, 0.01, units)
    figure = TraceChart(found, "profile", square, None, units).figure(sides)
    figure.draw_without_rendering()
    for outward, axes, flank in zip((-1, 1), figure.axes, flanks, strict=True):
        across, along = map(float, re.findall(r"([\d.]+):1", axes.get_title()))
        (line,) = (line for line in axes.lines if line.get_color() == BLUE)
        paper = axes.transData.transform(line.get_xydata()) * 25.4 / figure.dpi
        root, tip = paper[np.argsort(paper[:, 1])[[0, -1]]]
        assert outward * (tip[0] - root[0]) / across == pytest.approx(0.02, rel=0.02)
        length = flank.roll_length(gear.tip_diameter) - flank.roll_length(flank.root_form_diameter)
        assert (tip[1] - root[1]) / along == pytest.approx(abs(length), rel=0.02)
        _, angles, diameters = (
            [(float(text.get_text()), text.get_position()[1]) for text in scale.get_yticklabels()]
            for scale in axes.child_axes
        )
        assert min(len(angles), len(diameters)) >= 2
        for angle, roll in angles:
            assert radians(angle) * flank.base_radius == pytest.approx(roll)
        for diameter, roll in diameters:
            assert diameter * MM_PER_UNIT[units] == pytest.approx(
                2 * hypot(flank.base_radius, roll)
            )


def test_thinning_keeps_every_lone_outlier_and_the_worst_trace():
    points = simulated_scan(GEAR, Errors(noise=0.001), points=60_000).points
    rows = np.arange(5) * 10_000
    points[rows, :2] *= 1 + np.linspace(0.002, 0.004, 5)[:, None]
    found = inspect_part(GEAR, Tolerance(flank=0.008), Measurement("scan", points), set_aside=False)
    kept = thinned(found.points, 0.016)
    assert len(kept) < 10_000
    assert set(rows) <= set(found.points.row[kept])
    assert {found.points.deviation.argmin(), found.points.deviation.argmax()} <= set(kept)
    worst = max(found.traces, key=lambda trace: trace.result.total)
    assert worst in charted(found.traces)
