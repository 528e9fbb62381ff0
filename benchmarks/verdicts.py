"""Verdicts on simulated parts whose true deviations are known.

    python benchmarks/verdicts.py [FIRST_SEED [COUNT [PROCESSES]]]

Half of the parts are inside every limit by 15 %, and half have one deviation 15 % outside. The
simulator, tests/support/made_parts, shares no code with Gearwright.
"""

import sys
from collections import Counter, defaultdict
from contextlib import suppress
from multiprocessing import Pool
from pathlib import Path
from time import process_time

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.made_parts.cases import case
from support.verdict_trial import OUTCOMES, described, outcome

FIRST_SEED, COUNT = 10_000, 1000
Tables = dict[str, dict[str, Counter[str]]]


def rows_of(part) -> dict[str, str]:
    return {
        "Gear": part.kind,
        "Data": part.plan.data,
        "Pose": part.plan.pose,
        "Lacking": part.plan.lack or "nothing",
        "Fault": part.target if part.faulty else "none",
        "All": "all",
    }


def trial(seed: int) -> tuple[dict[str, str], dict[str, float], str]:
    """The rows in which a part counts, what it adds to them, and a line if it is a miss."""
    start, part = process_time(), case(seed)
    result, said = outcome(part)
    others = {*part.part.drawing.judged, *part.part.drawing.bands} - {part.target}
    counts = {
        "parts": 1,
        result: 1,
        "data suffice": int(part.data_suffice),
        "second fault": int(any(part.shares[name] > 1 for name in others)),
        "seconds": process_time() - start,
    }
    miss = "" if result == "right" else f"{result}: {described(part)}: {said}\n"
    return rows_of(part), counts, miss


def main(first: int = FIRST_SEED, count: int = COUNT, processes: int = 1) -> None:
    tables: Tables = defaultdict(lambda: defaultdict(Counter))
    with Pool(processes) as pool, suppress(KeyboardInterrupt):  # then the parts so far are shown
        for done, (rows, counts, miss) in enumerate(pool.imap(trial, range(first, first + count))):
            print(miss, end="", flush=True)
            if done % 100 == 99:
                print(f"{done + 1} of {count}", file=sys.stderr)
            for heading, row in rows.items():
                tables[heading][row].update(counts)
    report(tables, first)


def report(tables: Tables, first: int) -> None:
    columns = ("parts", "data suffice", *OUTCOMES)
    for heading, table in tables.items():
        print(f"\n{heading:18}" + "".join(f"{name:>13}" for name in columns))
        for row, counts in sorted(table.items()):
            print(f"{row:18}" + "".join(f"{counts[name]:13}" for name in columns))
    total = tables["All"]["all"]
    share = total["incomplete"] / max(total["data suffice"], 1)
    print(
        f"\nSeeds {first} to {first + total['parts'] - 1}, all simulated: {total['wrong']} judged "
        f"wrongly, {total['refused']} refused, {share:.1%} incomplete where the data suffice.\n"
        f"In {total['second fault']} parts the fault takes a second deviation past its limit.\n"
        f"{total['seconds'] / max(total['parts'], 1):.2f} s of CPU a part, making included."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
