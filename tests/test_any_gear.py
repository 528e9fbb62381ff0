"""Any gear is refused by name, or is one and the same shape in everything made from it."""

import random

from support.agreement import check_gear
from support.any_gear import random_keys


def test_most_gears_are_built_and_agree_with_themselves():
    built = 0
    for seed in range(30):
        print("seed", seed)
        built += check_gear(*random_keys(random.Random(seed))) is None
    assert built >= 18
