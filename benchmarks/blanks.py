"""What a blank costs: its time over that of the bare teeth, and that of booleans over its own."""

import sys
from functools import partial
from pathlib import Path
from time import process_time

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from gearwright import Gear
from gearwright.plugin.cadquery import gear_solid
from support.blanks import BLANKS, WHEEL, by_booleans


def least_time(build, repeats):
    times = []
    for _ in range(repeats):
        start = process_time()
        build()
        times.append(process_time() - start)
    return min(times)


def main():
    gear = Gear(**WHEEL)
    bare = least_time(partial(gear_solid, gear), 20)
    print(f"{'Blank':22}{'ms':>7}{'over bare':>11}{'booleans over it':>18}")
    print(f"{'none':22}{1000 * bare:7.1f}")
    for name, keys in BLANKS.items():
        ours = least_time(partial(gear_solid, gear, **keys), 20)
        booleans = least_time(partial(by_booleans, gear, keys), 1)
        print(f"{name:22}{1000 * ours:7.1f}{ours / bare:11.1f}{booleans / ours:18.0f}")


if __name__ == "__main__":
    main()
