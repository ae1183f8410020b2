#!/usr/bin/env python3
"""Measures how much sooner than the first release fewhops reaches a given quality. Prints Markdown tables.

Run nothing else meanwhile. It takes about 45 minutes, nearly all of them the first release's.
"""

from __future__ import annotations

import argparse
import math
import random
import statistics
from collections.abc import Iterable
from pathlib import Path

from harness import Fewhops, Rows, Search, parser, show, sparse_problems, tables

LISTED = [(512, 4), (1024, 8), (1800, 7), (4855, 15), (4999, 10), (9344, 6)]
WITHOUT_SYMMETRY = [(1009, 6), (4999, 10)]
SECONDS = 60
SECTIONS = ("listed", "drawn", "start")


class Speedup:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.fewhops = Fewhops(arguments)
        self.release = Fewhops(arguments, arguments.release)
        self.seeds = range(arguments.seed, arguments.seed + 3)

    def listed(self) -> Rows:
        """Problem | First release, median of 60 s | We reach it at, by seed | Sooner by, median | MB, theirs and ours"""
        return self.by_default(LISTED)

    def drawn(self) -> Rows:
        """Problem | First release, median of 60 s | We reach it at, by seed | Sooner by, median | MB, theirs and ours"""
        return self.by_default(sparse_problems(6, random.Random(self.seeds[0])))

    def by_default(self, problems: Iterable[tuple[int, int]]) -> Rows:
        """Both get the same command, and ours is interrupted when it has the other's median result."""
        for order, degree in problems:
            commands = [f"--time {SECONDS}s --seed {seed}" for seed in self.seeds]
            theirs = [self.release.run(order, degree, flags) for flags in commands]
            goal = statistics.median_low(search.rank for search in theirs)
            ours = [self.fewhops.run(order, degree, flags, until=goal) for flags in commands]
            times = [math.inf if (at := search.seconds_to(goal)) is None else at for search in ours]
            yield [
                f"({order}, {degree})",
                show(goal),
                ", ".join(f"{at:.1f} s" if at < math.inf else "never" for at in times),
                f"{SECONDS / statistics.median(times):.0f}×",
                f"{megabytes(theirs)}, {megabytes(ours)}",
            ]

    def start(self) -> Rows:
        """Problem | Seed | First release, 60 s | Ours, 6 s | MB, theirs and ours"""
        for order, degree in WITHOUT_SYMMETRY:
            for seed in self.seeds:
                graph = self.release.run(order, degree, f"--method anneal --steps 0 --seed {seed}").directory
                flags = f"--start {graph / 'best.edges'} --seed {seed}"
                theirs = self.release.run(order, degree, f"{flags} --time {SECONDS}s")
                ours = self.fewhops.run(order, degree, f"{flags} --time {SECONDS / 10}s")
                memory = f"{megabytes([theirs])}, {megabytes([ours])}"
                yield [f"({order}, {degree})", seed, show(theirs.rank), show(ours.rank), memory]


def megabytes(searches: Iterable[Search]) -> int:
    return round(max(search.process.megabytes for search in searches))


def main() -> None:
    options = parser(__doc__, SECTIONS)
    options.add_argument("--release", type=Path, metavar="PATH", required=True, help="the binary of 33fa585")
    options.add_argument("--seed", type=int, default=0, help="the first of three; it also draws the problems")
    arguments = options.parse_args()
    speedup = Speedup(arguments)
    tables(getattr(speedup, name) for name in arguments.only)


if __name__ == "__main__":
    main()
