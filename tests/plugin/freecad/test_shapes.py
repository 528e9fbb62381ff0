"""Points that FreeCAD finds on its solids, against the helicoid and the rolled cutters."""

import numpy as np
import pytest

from support.cut_gears import CASES
from support.exactness import FLANK_LIMIT, ROOT_LIMIT, compare
from support.freecad import RELEASES, in_freecad


@pytest.mark.parametrize("release", RELEASES)
def test_solids_are_the_gears_that_the_cutters_leave(release):
    samples = in_freecad("sampling", "sample_gears", CASES, 300, release=release)
    for name, keys in CASES.items():
        valid, faces = samples[name]
        found = compare(keys, [np.array(face) for face in faces], 100, valid=valid)
        assert found.valid, name
        assert min(found.flank_faces, found.root_faces) >= 2 * keys["teeth"], name
        assert max(found.flank, found.tip) < FLANK_LIMIT, name
        assert max(found.root, found.flank_by_cutter) < ROOT_LIMIT, name
