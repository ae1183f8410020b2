#!/usr/bin/env python3
"""Measures fewhops beside its baseline and its peers, and prints the tables of docs/performance.md.

Build first with `cargo build --release --workspace`, and run nothing else meanwhile.
"""

from __future__ import annotations

import argparse
import json
import statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import peers
from harness import Fewhops, Process, parser, show, table, timed

Rows = Iterator[list[object]]
ONE_ANNEALER = "--method anneal --threads 1"


class Benchmark:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.fewhops = Fewhops(arguments)
        self.release = Fewhops(arguments, arguments.release) if arguments.release else None
        self.odp_annealer: Path | None = arguments.odp_annealer
        self.odp_checker: Path | None = arguments.odp_checker

    def optimal(self) -> Rows:
        """Problem | ASPL | Optimal, of seeds 1 to 5 | Median seconds | Most seconds | MB | First release, median seconds"""
        for order, degree in [(10000, 60), (10000, 64), (8000, 50), (2000, 28)]:
            searches, earlier = [], []
            for flags in (f"--time 10s --seed {seed}" for seed in range(1, 6)):
                searches.append(self.fewhops.run(order, degree, flags))
                earlier += [self.seconds(order, degree, flags, fewhops=self.release)] if self.release else []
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

    def primes(self) -> Rows:
        """Problem | Default, 30 s | Annealing on the exact objective, 30 s"""
        for order, degree in [(1009, 6), (4999, 10)]:
            methods = ("", "--method anneal --objective exact")
            searches = [self.fewhops.run(order, degree, f"{flags} --time 30s") for flags in methods]
            yield [f"({order}, {degree})", *(show(search.rank) for search in searches)]

    def paper(self) -> Rows:
        """Problem | Budget | ASPL | Passes first improvement | Passes 60 days | MB"""
        for order, degree, budget, figures in [
            (4096, 60, "1m", (2.3055, None)),
            (10000, 60, "10m", (2.6521, 2.6502)),
            (10000, 64, "10m", (2.6120, 2.6099)),
        ]:
            search = self.fewhops.run(order, degree, f"{ONE_ANNEALER} --time {budget}")
            times = [(figure, search.seconds_to(figure)) if figure else (None, None) for figure in figures]
            passes = [
                f"{figure:.4f} " + (f"at {at:.0f} s" if at else "not reached") if figure else "" for figure, at in times
            ]
            yield [f"({order}, {degree})", budget, f"{search.rank[1]:.5f}", *passes, f"{search.process.megabytes:.0f}"]

    def baseline(self) -> Rows:
        """Problem | Baseline after 120 s | Ours, worst of 3 seeds | Whole process | Sooner by"""
        goal = json.loads(timed([self.fewhops.binary.with_name("baseline"), 2000, 28, 120]).output)["aspl"]
        # The cooling is fitted to the budget, so find the shortest budget that does it.
        for milliseconds in (250, 350, 500, 700, 1000, 1400, 2000, 4000):
            searches = [
                self.fewhops.run(2000, 28, f"{ONE_ANNEALER} --time {milliseconds}ms --seed {seed}") for seed in range(3)
            ]
            if (worst := max(search.rank[1] for search in searches)) <= goal:
                break
        seconds = max(search.process.seconds for search in searches)
        yield [
            "(2000, 28)",
            f"{goal:.5f}",
            f"{worst:.5f}",
            f"{seconds:.2f} s",
            f"{120 / seconds:.0f}×" if worst <= goal else "behind",
        ]

    def odp(self) -> Rows:
        """Problem | ODP | Its symmetry | Its seconds | Ours in 6 s | Reached it at"""
        if not self.odp_annealer:
            return
        for order, degree in [(256, 8), (512, 4), (1024, 8), (1800, 7), (9344, 6)]:
            theirs, symmetry, seconds = peers.odp_anneal(self.odp_annealer, order, degree, 60)
            ours = self.fewhops.run(order, degree, "--threads 1 --time 6s")
            reached = ours.seconds_to(theirs[1], theirs[0])
            yield [
                f"({order}, {degree})",
                show(theirs),
                symmetry,
                f"{seconds:.0f}",
                show(ours.rank),
                f"{reached:.2f} s" if reached else "behind",
            ]

    def scoring(self) -> Rows:
        """Graph | Ours | ODP | igraph | NetworkX"""
        for order, degree, python_peers in [(10000, 60, []), (9344, 6, ["igraph"]), (1024, 8, ["igraph", "NetworkX"])]:
            edges = self.fewhops.run(order, degree, "--steps 0").directory / "best.edges"
            ours, odp = [], []
            # In turns, so that a busy moment of the machine slows both.
            for _ in range(21):
                ours.append(timed([self.fewhops.binary, "score", edges, "--json", "--threads", 1]))
                if self.odp_checker:
                    odp.append(peers.odp_score(self.odp_checker, edges))
            aspl, seconds = json.loads(ours[0].output)["aspl"], statistics.median(run.seconds for run in ours)
            runs = [odp]
            runs += [[peers.python_score(peer, edges)] if peer in python_peers else [] for peer in peers.PYTHON_SCORERS]
            yield [
                f"({order}, {degree})",
                f"{seconds:.3f} s",
                *(beside(peer_runs, aspl, seconds) for peer_runs in runs),
            ]

    def kernels(self) -> Rows:
        """Workload | Portable | Vector | Faster by | First release | Ours over its time"""
        for name, order, degree, flags in [
            ("Annealing", 2000, 28, "--method anneal --steps 60000"),
            ("Exact objective by BFS", 1009, 6, "--method anneal --steps 6000"),
            ("Lifts", 9344, 6, "--method lift --steps 300000"),
            ("One lift", 9344, 6, "--set search.group=[73,64,10] --steps 300000"),
        ]:
            search = partial(self.seconds, order, degree, f"{flags} --threads 1")
            timings = [partial(search, kernel="portable"), search]
            timings += [partial(search, fewhops=self.release)] if self.release else []
            portable, vector, *release = fastest(*timings)
            row: list[object] = [f"{name}, ({order}, {degree})", f"{portable:.2f} s", f"{vector:.2f} s"]
            row.append(f"{portable / vector:.2f}×")
            yield row + ([f"{release[0]:.2f} s", f"{vector / release[0]:.2f}"] if release else ["", ""])

    def threads(self) -> Rows:
        """Workload | One chain, one thread | Two chains, two threads | Work done | By two processes"""
        for name, order, degree, flags in [
            ("Annealing", 2000, 28, "--method anneal --steps 100000"),
            ("Annealing", 10000, 60, "--method anneal --steps 20000"),
            ("Lifts", 9344, 6, "--set search.group=[73,64,10] --steps 300000"),
        ]:
            alone, paired = (partial(self.seconds, order, degree, f"{flags} --threads {count}") for count in (1, 2))
            one, two, apart = fastest(alone, paired, partial(side_by_side, alone))
            work_done = (f"{2 * one / seconds:.2f}×" for seconds in (two, apart))
            yield [f"{name}, ({order}, {degree})", f"{one:.2f} s", f"{two:.2f} s", *work_done]

    def size(self) -> Rows:
        """Problem | Budget | Result | Gap | Seconds | MB"""
        for order, degree, budget in [(10000, 60, "1m"), (100000, 128, "1m"), (100000, 8, "20s"), (1000000, 8, "20s")]:
            search = self.fewhops.run(order, degree, f"--time {budget}")
            figures = f"{search.result['gap']:.6f}", f"{search.process.seconds:.1f}", f"{search.process.megabytes:.0f}"
            yield [f"({order}, {degree})", budget, show(search.rank), *figures]

    def modes(self) -> Rows:
        """Mean ASPL of 3 seeds, 4 chains, 3 s | independent | exchange | tempering"""
        for order, degree in [(64, 8), (200, 4), (2000, 28)]:
            row: list[object] = [f"({order}, {degree})"]
            for mode in ("independent", "exchange", "tempering"):
                flags = f"--method anneal --chains 4 --mode {mode} --time 3s --seed"
                row.append(
                    f"{statistics.mean(self.fewhops.run(order, degree, f'{flags} {seed}').rank[1] for seed in range(3)):.5f}"
                )
            yield row

    def limits(self) -> Rows:
        """Kernel at (10000, 60) | Time | Limit | Ours, GB/s | Limit, GB/s | Share"""
        for line in timed([self.fewhops.binary.with_name("limits")]).output.splitlines():
            yield [*line.split("\t")]

    def seconds(self, order: int, degree: int, flags: str, kernel: str = "", fewhops: Fewhops | None = None) -> float:
        return (fewhops or self.fewhops).run(order, degree, flags, {"FEWHOPS_KERNEL": kernel}).process.seconds


def fastest(*timings: Callable[[], float]) -> list[float]:
    """The best of four for each, in turns, so that a busy spell of the machine slows all."""
    rounds = [[timing() for timing in timings] for _ in range(4)]
    return [min(seconds) for seconds in zip(*rounds, strict=True)]


def side_by_side(timing: Callable[[], float]) -> float:
    """Two processes share nothing but the machine, so they show what its second core is worth."""
    with ThreadPoolExecutor() as pool:
        return max(future.result() for future in [pool.submit(timing) for _ in range(2)])


def beside(runs: list[tuple[float, Process]], aspl: float, our_seconds: float) -> str:
    """A peer's time and its ratio to ours, provided that it found the same ASPL."""
    if not runs:
        return ""
    seconds = statistics.median(process.seconds for _, process in runs)
    return f"{seconds:.3f} s ({seconds / our_seconds:.1f}×)" if abs(runs[0][0] - aspl) < 1e-8 else "disagrees"


# The docstring of a section is the header of its table.
SECTIONS: dict[str, Callable[[Benchmark], Rows]] = {
    name: getattr(Benchmark, name)
    for name in (
        "optimal",
        "paper",
        "baseline",
        "odp",
        "primes",
        "scoring",
        "kernels",
        "threads",
        "size",
        "modes",
        "limits",
    )
}


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--release", type=Path, metavar="PATH", help="the binary of the first release, 33fa585")
    options.add_argument("--odp-annealer", type=Path, metavar="PATH", help="ODP's general_s.x")
    options.add_argument("--odp-checker", type=Path, metavar="PATH", help="ODP's general.x")
    options.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS, help="the sections to run")
    arguments = options.parse_args()
    benchmark = Benchmark(arguments)
    for name in arguments.only:
        print(f"## {name}\n")
        table(str(SECTIONS[name].__doc__).split(" | "), SECTIONS[name](benchmark))


if __name__ == "__main__":
    main()
