"""Export seeded gears with CadQuery's defaults, and join each to a shaft of its root diameter."""

import argparse
import itertools
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.agreement import MODIFICATIONS
from support.next_steps import buildable_gears, check_default_stl, check_root_shaft

CHECKS = {"closed STL": check_default_stl, "right union": check_root_shaft}


def kinds_of(gear, blank):
    kinds = {
        "spur": not gear.helix_angle,
        "helical": 0 < abs(gear.helix_angle) <= 50,
        "worm": abs(gear.helix_angle) > 50,
        "herringbone": gear.herringbone,
        "ring": gear.internal,
        "asymmetric": gear.drive.base_radius != gear.coast.base_radius,
        "modified": MODIFICATIONS & set(gear.inputs),
        "tip chamfer": gear.tip_chamfer,
    }
    return [*(kind for kind, drawn in kinds.items() if drawn), *blank]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=300, help="gears; refused draws do not count")
    options = parser.parse_args()
    counts, kinds = Counter(), Counter()
    for seed, gear, blank in itertools.islice(buildable_gears(options.first), options.count):
        counts["gears"] += 1
        kinds.update(kinds_of(gear, blank))
        for name, check in CHECKS.items():
            try:
                check(gear, blank)
                counts[name] += 1
            except Exception as error:  # noqa: BLE001 - every fault is to be counted
                print(f"seed {seed}: {error!r}\n  {dict(gear.inputs)} {blank}", flush=True)
        if counts["gears"] % 10 == 0:
            print(dict(counts), flush=True)
    print(dict(counts), dict(kinds), sep="\n")
    return any(counts[name] < counts["gears"] for name in CHECKS)


if __name__ == "__main__":
    sys.exit(main())
