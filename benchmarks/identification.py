"""How well simulated gears are identified, and whether the stated uncertainties hold.

`--sample` writes samples/identify/simulated_helical.csv instead.
"""

import sys
import time
from pathlib import Path

import numpy as np

from gearwright.metrology.identification import identify

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support.unknown_gears import base_diameter, flank_points, lead  # noqa: E402
from support.worn_gears import anywhere, scan  # noqa: E402

RUNS = 40
CASES = {
    "Spur": (27, (20, 20), 0, {}),
    "Asymmetric helical": (31, (30, 20), 25, {}),
    "Left-hand ring": (60, (28, 20), -18, {"internal": True}),
    "5% strays, 5 µm pitch errors": (40, (20, 20), 15, {"strays": 0.05, "pitch_error": 0.005}),
    "20 µm tip relief": (40, (20, 20), 15, {"relief": 0.02}),
    "3 µm tip relief": (40, (20, 20), 15, {"relief": 0.003}),
    "One tooth, 30 points a flank": (31, (20, 20), -20, {"on_teeth": [0], "count": 30}),
}
SCANS = 10
SCANNED = {
    "3 facets a flank": (25, 0, {"facets": 3}),
    "5 facets a flank, helical": (30, 20, {"facets": 5}),
    "0.12 mm tip chamfer, flanks alone": (30, 0, {"chamfer": 0.12, "lands": False}),
    "0.1 mm of wear, none at the pitch line": (30, 0, {"wear": 0.1}),
    "0.1 mm of wear in the dedendum": (30, 0, {"wear": 0.1, "shape": "dedendum"}),
    "With faces, bore and hub, in any pose": (30, -20, {"body": True}),
}


def recovery():
    print(
        "| Case | Base diameter, RMS | Within 2 u | Lead, RMS | Within 2 u | Right drawing first |"
    )
    for name, (teeth, angles, helix, options) in CASES.items():
        bases, leads, right = [], [], 0
        for seed in range(RUNS):
            points = flank_points(teeth, 2, angles, helix, noise=0.001, seed=seed, **options)
            found = identify(points, teeth, internal=options.get("internal", False))
            for side, angle in zip(("drive", "coast"), angles, strict=True):
                error = getattr(found.base_diameter, side) - base_diameter(teeth, 2, angle, helix)
                bases.append((error, getattr(found.base_diameter_uncertainty, side)))
            if helix:
                leads.append((found.lead - lead(teeth, 2, helix), found.lead_uncertainty))
            best = found.candidates[0]
            drawing = (best.module, best.pressure_angle, best.helix_angle)
            right += drawing == (2, angles, helix)
        print(f"| {name} | {cells(bases)} | {cells(leads)} | {right} of {RUNS} |")


def scans():
    """No tooth count is given. Count, kind and drawing must be right, with the checks passed."""
    print("| Scan | Base diameter, RMS | Within 2 u | Right drawing first |")
    for name, (teeth, helix, form) in SCANNED.items():
        bases, right = [], 0
        for seed in range(SCANS):
            points = scan(teeth, 2, helix=helix, noise=0.001, seed=seed, **form)
            found = identify(anywhere(points, seed)[0] if form.get("body") else points)
            for side in ("drive", "coast"):
                error = getattr(found.base_diameter, side) - base_diameter(teeth, 2, 20, helix)
                bases.append((error, getattr(found.base_diameter_uncertainty, side)))
            best = found.candidates[0]
            drawing = (best.teeth, best.module, best.pressure_angle, best.helix_angle)
            passed = all(check.passed for check in found.checks) and not found.internal
            right += passed and drawing == (teeth, 2, (20, 20), helix)
        print(f"| {name} | {cells(bases)} | {right} of {SCANS} |")


def cells(pairs):
    if not pairs:
        return " | "
    errors, uncertainties = np.array(pairs).T
    covered = np.mean(np.abs(errors) < 2 * uncertainties)
    return f"{1000 * np.sqrt(np.mean(errors**2)):.1f} µm | {covered:.0%}"


def growth():
    for count in (10_000, 500_000):
        points = flank_points(31, 2, (30, 20), 25, noise=0.001, count=count)
        start = time.process_time()
        identify(points, 31)
        print(f"{len(points):,} points: {time.process_time() - start:.2f} s")


def sample():
    points = flank_points(
        31, 2, (30, 20), 25, shift=0.2, noise=0.001, count=120, on_teeth=[0, 10, 21]
    )
    header = "# Simulated: z 31, m 2, 30 and 20 degrees, helix 25, shift 0.2, 1 um of noise\nx,y,z"
    path = ROOT / "samples/identify/simulated_helical.csv"
    np.savetxt(path, points, "%.4f", ",", header=header, comments="")


if __name__ == "__main__":
    if "--sample" in sys.argv:
        sample()
    else:
        recovery()
        scans()
        growth()
