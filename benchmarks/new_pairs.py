"""How many seeded requests `new pair` serves, and whether all that it writes or proposes runs.

Usage: python benchmarks/new_pairs.py [COUNT]
"""

import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests")]

from support.new_pairs import failures, outcome, random_request  # noqa: E402


def main(count: int) -> None:
    tally: Counter[str] = Counter()
    for seed in range(count):
        served, specs = outcome(seed)
        if any(map(failures, specs)):
            verdict = "FAILED the checks of mesh"
        elif served:
            verdict = "served, and pass as written"
        else:
            verdict = "refused, with values that pass" if specs else "refused, with advice only"
        tally[verdict] += 1
        if not specs or "FAILED" in verdict:
            print(f"seed {seed}: {verdict}: {random_request(seed)}", flush=True)
    for verdict, number in tally.most_common():
        print(f"{number:5} {verdict}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
