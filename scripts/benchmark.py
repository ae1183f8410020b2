#!/usr/bin/env python3
"""Measures fewhops beside its baseline and its peers, and prints the tables of docs/performance.md.

Build first with `cargo build --release --workspace`, and run nothing else meanwhile.
"""

from __future__ import annotations

import argparse
import json
import statistics
from pathlib import Path

import peers
from harness import Fewhops, Rows, parser, show, tables, timed

ONE_ANNEALER = "--method anneal --threads 1"


class Benchmark:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.fewhops = Fewhops(arguments)
        self.release = Fewhops(arguments, arguments.release) if arguments.release else None
        self.odp_annealer: Path | None = arguments.odp_annealer
        self.peer_seconds: float = arguments.peer_seconds

    def optimal(self) -> Rows:
        """Problem | ASPL | Optimal, of seeds 1 to 5 | Median seconds | Most seconds | MB | First release, median seconds"""
        for order, degree in [(10000, 60), (10000, 64), (8000, 50), (2000, 28)]:
            searches, earlier = [], []
            for flags in (f"--time 10s --seed {seed}" for seed in range(1, 6)):
                searches.append(self.fewhops.run(order, degree, flags))
                earlier += [self.release.run(order, degree, flags).process.seconds] if self.release else []
            seconds = [search.process.seconds for search in searches]
            yield [
                f"({order}, {degree})",
                f"{max(search.rank[1] for search in searches):.6f}",
                sum(search.result["optimal"] for search in searches),
                f"{statistics.median(seconds):.1f}",
                f"{max(seconds):.1f}",
                f"{max(search.process.megabytes for search in searches):.0f}",
                f"{statistics.median(earlier):.1f}" if earlier else "",
            ]

    def baseline(self) -> Rows:
        """Problem | Baseline | Ours, worst of 3 seeds | Whole process | Sooner by"""
        goal = json.loads(timed([self.fewhops.binary.with_name("baseline"), 2000, 28, int(self.peer_seconds)]).output)[
            "aspl"
        ]
        # The cooling is fitted to the budget, so find the shortest budget that does it.
        for milliseconds in (30, 45, 60, 90, 125, 175, 250, 350, 500, 700, 1000, 1400, 2000, 4000):
            searches = [
                self.fewhops.run(2000, 28, f"{ONE_ANNEALER} --time {milliseconds}ms --seed {seed}") for seed in range(3)
            ]
            if (worst := max(search.rank[1] for search in searches)) <= goal:
                break
        seconds = max(search.process.seconds for search in searches)
        yield [
            "(2000, 28)",
            f"{goal:.5f} after {self.peer_seconds:.0f} s",
            f"{worst:.5f}",
            f"{seconds:.2f} s",
            f"{self.peer_seconds / seconds:.0f}×" if worst <= goal else "behind",
        ]

    def odp(self) -> Rows:
        """Problem | ODP | Its symmetry | Its seconds | Ours in 2 s | Reached it at"""
        if not self.odp_annealer:
            return
        for order, degree in [(256, 8), (512, 4), (1024, 8), (1800, 7), (9344, 6)]:
            theirs, symmetry, seconds = peers.odp_anneal(self.odp_annealer, order, degree, self.peer_seconds)
            ours = self.fewhops.run(order, degree, "--threads 1 --time 2s")
            reached = ours.seconds_to(theirs)
            yield [
                f"({order}, {degree})",
                show(theirs),
                symmetry,
                f"{seconds:.0f}",
                show(ours.rank),
                f"{reached:.2f} s" if reached else "behind",
            ]

    def size(self) -> Rows:
        """Problem | Budget | Result | Gap | Seconds | MB"""
        for order, degree, budget in [(100000, 128, "1m"), (100000, 8, "20s"), (1000000, 8, "20s")]:
            search = self.fewhops.run(order, degree, f"--time {budget}")
            figures = f"{search.result['gap']:.6f}", f"{search.process.seconds:.1f}", f"{search.process.megabytes:.0f}"
            yield [f"({order}, {degree})", budget, show(search.rank), *figures]

    def modes(self) -> Rows:
        """Mean ASPL of 3 seeds, 4 chains, 1 s | independent | exchange | tempering"""
        for order, degree in [(64, 8), (200, 4), (2000, 28)]:
            row: list[object] = [f"({order}, {degree})"]
            for mode in ("independent", "exchange", "tempering"):
                flags = f"--method anneal --chains 4 --mode {mode} --time 1s --seed"
                row.append(
                    f"{statistics.mean(self.fewhops.run(order, degree, f'{flags} {seed}').rank[1] for seed in range(3)):.5f}"
                )
            yield row


SECTIONS = ("optimal", "baseline", "odp", "size", "modes")


def main() -> None:
    options = parser(__doc__, SECTIONS)
    options.add_argument("--release", type=Path, metavar="PATH", help="the binary of the first release, 33fa585")
    options.add_argument("--odp-annealer", type=Path, metavar="PATH", help="ODP's general_s.x")
    options.add_argument("--peer-seconds", type=float, default=20, help="about how long the baseline and ODP run")
    arguments = options.parse_args()
    benchmark = Benchmark(arguments)
    tables(getattr(benchmark, name) for name in arguments.only)


if __name__ == "__main__":
    main()
