"""What a turn of the part, or one stray point, must and must not be taken for."""

import numpy as np

from gearwright import Tolerance
from support.laid_parts import KINDS, flanks, inspected, laid, on_flank

SPUR = KINDS["spur"]


def test_a_good_part_that_is_turned_is_not_rejected_for_damage():
    points = laid(flanks(SPUR, scan=200), [3.5, 0, 0], 0)[0]
    summary = inspected(SPUR, points, Tolerance(runout=0.03)).summary
    assert summary.verdict == "incomplete"
    assert ("damage", "alignment") in [(each.name, each.reason) for each in summary.unchecked]


def test_a_note_says_where_the_largest_stray_lies():
    stray = on_flank(SPUR, 6, [0.5], np.array([7.0]), 0.3)
    summary = inspected(SPUR, np.vstack([flanks(SPUR, scan=200), stray])).summary
    assert summary.set_aside.stray == 1
    assert any("+0.300 mm on tooth 6" in note for note in summary.notes)
