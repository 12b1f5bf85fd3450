"""`python -m benchmarks.collapse.members` runs the campaign, and exits 1 if a member falls below its floor."""

import argparse
import csv
from pathlib import Path

import numpy as np

from benchmarks.collapse.members.campaign import Row, campaign
from benchmarks.collapse.members.cases import KINDS, case_of

STORED = Path(__file__).with_name("results.csv")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.collapse.members")
    parser.add_argument("--kind", action="append", choices=KINDS, help="all by default")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=60, help="seeds of each kind")
    parser.add_argument("--store", action="store_true", help=f"write {STORED.name}")
    options = parser.parse_args()
    rows: list[Row] = []
    for kind in options.kind or KINDS:
        found = campaign([case_of(kind, options.first + n) for n in range(options.count)])
        ratios = [row.collapse for row in found]
        print(f"{kind:<16}{len(found):>4} members, lowest {min(ratios):.3f}, median {np.median(ratios):.2f}")
        for row in found:
            if row.collapse < 0.95:
                print(
                    f"  seed {row.seed} collapses at {row.collapse:.3f}; {row.governing} governs", flush=True
                )
        rows += found
    if options.store:
        with STORED.open("w", newline="", encoding="utf-8") as file:
            table = csv.writer(file, lineterminator="\n")
            table.writerow(Row._fields[:4])
            table.writerows(
                (row.kind, row.seed, f"{row.utilisation:.3f}", f"{row.collapse:.3f}") for row in rows
            )
    return int(any(row.collapse < row.floor for row in rows))


if __name__ == "__main__":
    raise SystemExit(main())
