"""Time and memory of inspecting a simulated scan, against numpy.loadtxt reading the same file.

For the datums, a fifth of the points are moved onto a bore, an end face and a table, one in 2,000
is a stray, and the part is laid upside down and askew.
Each size runs in a process of its own, so that its peak memory is its own. Needs Linux.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation
from tables import seconds

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from gearwright import Blank  # noqa: E402
from gearwright.importers.results import read_results  # noqa: E402
from gearwright.importers.spec import load_spec  # noqa: E402
from gearwright.metrology.inspection import Measurement, inspect_part  # noqa: E402
from gearwright.metrology.inspection.simulated import Errors, simulated_scan  # noqa: E402

MILLION = 1_000_000
MOST_RATIO, MOST_MEGABYTES, MOST_GROWTH = 5, 1000, 1.25
ERRORS = Errors(0.003, 0.002, -0.003, 0.001, eccentricity=0.002, noise=0.0005)
CASES = {
    "asymmetric helical": ("asymmetric_helical.toml", (MILLION // 4, MILLION, 2 * MILLION)),
    "relieved and crowned": ("inspection/pinion.toml", (MILLION,)),
}


def on_a_table(gear, points) -> tuple[Measurement, Blank]:
    random, root, width = np.random.default_rng(0), gear.root_diameter / 2, gear.face_width
    points, each = points.copy(), len(points) // 15
    bore, face, table = ((0.4, 0.4), (0, width)), ((0.4, 1), (width, width)), ((1.2, 2), (0, 0))
    for index, (radii, heights) in enumerate((bore, face, table)):
        place = root * random.uniform(*radii, each) * np.exp(2j * np.pi * random.random(each))
        rows = np.column_stack([place.real, place.imag, random.uniform(*heights, each)])
        points[index * each :][:each] = rows + random.normal(0, ERRORS.noise, rows.shape)
    points[::2000] += random.normal(0, 0.3, points[::2000].shape)
    points = Rotation.from_euler("zx", [40, 160], degrees=True).apply(points) + 200
    return Measurement(points=points, simulated=True), Blank(bore=0.8 * root)


def measure(spec_file: str, path: str) -> dict[str, float]:
    spec = load_spec(spec_file)
    (scan,) = read_results(path)
    figures = {
        "loadtxt": seconds(lambda: np.loadtxt(path, delimiter=",", skiprows=1)),
        "evaluate": seconds(lambda: inspect_part(spec.gear, spec.tolerance, scan)),
        "whole": seconds(lambda: inspect_part(spec.gear, spec.tolerance, read_results(path)[0])),
        "aligned": seconds(lambda: inspect_part(spec.gear, spec.tolerance, scan, align=True)),
    }
    part, blank = on_a_table(spec.gear, scan.points)
    figures["datums"] = seconds(
        lambda: inspect_part(spec.gear, spec.tolerance, part, blank=blank, align="datums")
    )
    # Unlike getrusage, this does not count the parent's memory.
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return figures | {"megabytes": int(peak) * 1024 / 1e6}


def run(spec_file: Path, count: int) -> dict[str, float]:
    scan = simulated_scan(load_spec(spec_file).gear, ERRORS, points=count, fillet_share=0.15)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scan.csv"
        rows = (f"{x:.6f},{y:.6f},{z:.6f}\n" for x, y, z in scan.points.tolist())
        path.write_text("x,y,z\n" + "".join(rows))
        return json.loads(subprocess.check_output([sys.executable, __file__, spec_file, path]))


def main() -> int:
    missed = []
    for name, (sample, counts) in CASES.items():
        each_point = {}
        for count in counts:
            found = run(ROOT / "samples" / sample, count)
            base, each_point[count] = found["loadtxt"], found["evaluate"] / count
            print(
                f"{name}, {count:,} points: loadtxt {base:.2f} s; evaluation "
                f"{found['evaluate']:.2f} s, {found['evaluate'] / base:.1f} times; reading and "
                f"evaluation {found['whole'] / base:.1f} times; evaluation with clocking "
                f"{found['aligned'] / base:.1f} times; with datums {found['datums'] / base:.1f} "
                f"times; peak {found['megabytes']:.0f} MB",
                flush=True,
            )
            for kind in ("evaluate", "aligned", "datums"):
                if count == MILLION and found[kind] > MOST_RATIO * base:
                    missed.append(f"{name}: time, {kind}")
            if count == MILLION and found["megabytes"] >= MOST_MEGABYTES:
                missed.append(f"{name}: memory")
        if each_point[max(counts)] > MOST_GROWTH * each_point[min(counts)]:
            missed.append(f"{name}: linear growth")
    print(f"MISSED {'; '.join(missed)}" if missed else "All targets are met.")
    return bool(missed)


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(measure(*sys.argv[1:])))
    else:
        sys.exit(main())
