#!/usr/bin/env python3
"""Measures how fewhops uses the machine: annealing, threads, scoring and kernels. Prints Markdown tables.

Build first with `cargo build --release --workspace`, and run nothing else meanwhile. It takes about six minutes.
"""

from __future__ import annotations

import argparse
import json
import resource
import statistics
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import peers
from harness import Fewhops, Rows, Search, parser, tables, timed

SEEDS = (1, 2, 3)
# Shimizu and Mori's figures after 60 days of annealing.
PAPER = [(10000, 60, 2.6502), (10000, 64, 2.6099)]
PAPER_BUDGET = "60s"
SWAPS = ("Annealing by swaps", 2000, 28, "--method anneal --objective cycles --time 3s")
AUCTIONS = ("Annealing by auctions", 10000, 60, "--method anneal --time 3s")
LIFTS = ("One lift", 9344, 6, "--set search.group=[73,64,10] --time 3s")
RACE = ("The default race", 1024, 8, "--time 3s")


class Scaling:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.fewhops = Fewhops(arguments)
        self.release = Fewhops(arguments, arguments.release) if arguments.release else None
        self.odp_checker: Path | None = arguments.odp_checker

    def paper(self) -> Rows:
        """Problem | Figure | Program | Threads | Reached it | Median seconds | Most seconds | Worst ASPL | MB"""
        first, second = PAPER
        trials = [(first, self.fewhops, 2, SEEDS), (first, self.fewhops, 1, SEEDS), (second, self.fewhops, 2, SEEDS)]
        trials_of_release = [(first, self.release, 2, SEEDS[:1])] if self.release else []
        for (order, degree, figure), fewhops, threads, seeds in [*trials, *trials_of_release]:
            flags = f"--method anneal --time {PAPER_BUDGET} --target-aspl {figure} --threads {threads}"
            searches = [fewhops.run(order, degree, f"{flags} --seed {seed}") for seed in seeds]
            seconds = [search.process.seconds for search in searches]
            yield [
                f"({order}, {degree})",
                figure,
                "ours" if fewhops is self.fewhops else "first release",
                threads,
                f"{sum(search.rank <= (3, figure) for search in searches)} of {len(searches)}",
                f"{statistics.median(seconds):.1f}",
                f"{max(seconds):.1f}",
                f"{max(search.rank[1] for search in searches):.5f}",
                f"{max(search.process.megabytes for search in searches):.0f}",
            ]

    def threads(self) -> Rows:
        """Workload | Steps a second: one process | Two processes | Two threads | Threads' pace over the processes'"""
        for name, order, degree, flags in (SWAPS, AUCTIONS, LIFTS):
            # One chain of auctions uses both threads.
            chains = 1 if name == AUCTIONS[0] else 2
            rounds = []
            for seed in SEEDS:
                alone = partial(self.fewhops.run, order, degree, f"{flags} --seed {seed} --threads 1")
                paired = self.fewhops.run(order, degree, f"{flags} --seed {seed} --threads 2 --chains {chains}")
                rounds.append((pace(alone()), side_by_side(alone), chains * pace(paired)))
            ratio = statistics.median(together / apart for _, apart, together in rounds)
            paces = (f"{statistics.median(column):,.0f}" for column in zip(*rounds, strict=True))
            yield [f"{name}, ({order}, {degree})", *paces, f"{ratio:.0%}"]

    def serial(self) -> Rows:
        """Workload | Serial share | Predicted for 8 cores | Predicted for 64 cores"""
        for name, order, degree, flags in (SWAPS, AUCTIONS, LIFTS, RACE):
            searches = (
                partial(self.fewhops.run, order, degree, f"{flags} --seed {seed} --threads 2") for seed in SEEDS
            )
            share = statistics.median(serial_share(search) for search in searches)
            gains = (f"{1 / (share + (1 - share) / cores):.1f}×" for cores in (8, 64))
            yield [f"{name}, ({order}, {degree})", f"{share:.1%}", *gains]

    def scoring(self) -> Rows:
        """Graph | Ours | First release | ODP"""
        for order, degree in [(10000, 60), (9344, 6)]:
            ours, release, odp = [], [], []
            for seed in SEEDS:
                edges = self.fewhops.run(order, degree, f"--steps 0 --seed {seed}").directory / "best.edges"
                # In turns, so that a busy moment of the machine slows all.
                for _ in range(7):
                    ours.append(score(self.fewhops, edges))
                    if self.release:
                        release.append(score(self.release, edges))
                    if self.odp_checker:
                        aspl, process = peers.odp_score(self.odp_checker, edges)
                        odp.append((aspl, process.seconds))
            seconds = statistics.median(seconds for _, seconds in ours)
            yield [f"({order}, {degree})", f"{seconds * 1e3:.1f} ms", beside(release, ours), beside(odp, ours)]

    def limits(self) -> Rows:
        """Kernel at (10000, 60) | Time | Bare loop | Its time | Share"""
        for line in timed([self.fewhops.binary.with_name("limits")]).output.splitlines():
            yield [*line.split("\t")]


def pace(search: Search) -> float:
    """Steps per chain and second."""
    return float(search.result["steps"] / search.result["seconds"])


def side_by_side(search: Callable[[], Search]) -> float:
    """The pace of two processes. They share nothing but the machine, so they show what its second core is worth."""
    with ThreadPoolExecutor() as pool:
        futures = [pool.submit(search) for _ in range(2)]
        return sum(pace(future.result()) for future in futures)


def serial_share(search: Callable[[], Search]) -> float:
    """The share of a run's work during which one of its two threads had nothing to do.

    With s serial and p parallel seconds, the wall time is s + p/2 and the processor time s + p.
    """
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    wall = search().process.seconds
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    busy = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return min(1.0, max(0.0, 2 * wall - busy) / busy)


def score(fewhops: Fewhops, edges: Path) -> tuple[float, float]:
    """The ASPL, and the seconds of the whole process."""
    process = timed([fewhops.binary, "score", edges, "--json", "--threads", 1])
    return json.loads(process.output)["aspl"], process.seconds


def beside(theirs: list[tuple[float, float]], ours: list[tuple[float, float]]) -> str:
    """A peer's median time and its ratio to ours. It must have found the same ASPL."""
    if not theirs:
        return ""
    if any(abs(their[0] - our[0]) > 1e-8 for their, our in zip(theirs, ours, strict=True)):
        sys.exit("a peer found another ASPL")
    seconds, our_seconds = (statistics.median(seconds for _, seconds in runs) for runs in (theirs, ours))
    return f"{seconds * 1e3:.1f} ms ({seconds / our_seconds:.1f}×)"


SECTIONS = ("paper", "threads", "serial", "scoring", "limits")


def main() -> None:
    options = parser(__doc__, SECTIONS)
    options.add_argument("--release", type=Path, metavar="PATH", help="the binary of the first release, 33fa585")
    options.add_argument("--odp-checker", type=Path, metavar="PATH", help="ODP's general.x")
    arguments = options.parse_args()
    scaling = Scaling(arguments)
    tables(getattr(scaling, name) for name in arguments.only)


if __name__ == "__main__":
    main()
