from math import gcd

import pytest

from gearwright import Gear, Spec, Tolerance
from gearwright.metrology.master import Setup, check_master, design_master, master_for, master_spec

WORK = Gear(teeth=30, module=2, face_width=20)
MASTER = Gear(teeth=31, module=2, face_width=20, addendum=0.9)


@pytest.mark.parametrize(
    ("work", "own", "warned"),
    [(None, 3, False), (8, 3, False), (4, 2, False), (3, 1, False), (2, 1, True), (1, 1, True)],
)
def test_a_master_is_two_classes_finer_or_says_that_it_is_not(work, own, warned):
    spec = Spec(WORK, tolerance=Tolerance(iso_class=work), master=MASTER)
    result = master_for(spec)
    assert master_spec(spec, result).tolerance.iso_class == own
    assert any("classes finer" in note for note in result.notes) == warned


@pytest.mark.parametrize(
    "keys",
    [{}, {"teeth": 60}, {"teeth": 210}, {"teeth": 90, "internal": True}, {"helix_angle": 20}],
)
def test_a_designed_master_hunts(keys):
    work = WORK.replace(**keys)
    assert gcd(design_master(Setup(work)).require().teeth, work.teeth) == 1


def test_a_common_factor_is_noted_and_can_be_kept():
    result = design_master(Setup(WORK), hunting=False)
    assert result.require().teeth == 30
    assert any("common factor 30" in note for note in result.notes)
    assert not any("common factor" in note for note in check_master(Setup(WORK), MASTER).notes)
