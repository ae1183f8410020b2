#!/usr/bin/env python3
"""Shows what more time buys on sparse problems: rare graphs, one long run beside many short ones, and a curve."""

from __future__ import annotations

import argparse
import math
import random
from pathlib import Path

from harness import Fewhops, Rows, parser, show, sparse_problems, tables
from matplotlib.figure import Figure
from plots import save_svg

SHORT_RUNS = 20
SHORT_SECONDS = 3
BUDGETS = (1, 3, 10, 30, 100, 600)
# The best that the first release has been seen to find.
RARE = [(1024, 8, (4, math.inf)), (256, 8, (4, 2.7300)), (1800, 7, (5, 4.0615))]
SECTIONS = ("rare", "restarts", "curve")


class Budgets:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.fewhops = Fewhops(arguments)
        self.seed: int = arguments.seed
        self.svg: Path | None = arguments.svg
        self.problems = sparse_problems(10, random.Random(self.seed))

    def rare(self) -> Rows:
        """Problem | Goal | Reached at, by seed"""
        for order, degree, goal in RARE:
            commands = (f"--time 2m --seed {seed}" for seed in range(self.seed, self.seed + 5))
            times = [self.fewhops.run(order, degree, flags, until=goal).seconds_to(goal) for flags in commands]
            yield [
                f"({order}, {degree})",
                show(goal) if goal[1] < math.inf else f"diameter {goal[0]}",
                ", ".join("never" if at is None else f"{at:.1f} s" for at in times),
            ]

    def restarts(self) -> Rows:
        """Problem | One run of 60 s | The best of twenty of 3 s | The long run"""
        for order, degree in self.problems:
            seeds = range(self.seed + 1, self.seed + 1 + SHORT_RUNS)
            short = min(
                self.fewhops.run(order, degree, f"--time {SHORT_SECONDS}s --seed {seed}").rank for seed in seeds
            )
            long = self.fewhops.run(order, degree, f"--time {SHORT_RUNS * SHORT_SECONDS}s --seed {self.seed}").rank
            outcome = "ties" if long == short else "wins" if long < short else "loses"
            yield [f"({order}, {degree})", show(long), show(short), outcome]

    def curve(self) -> Rows:
        """Problem | Budget | Result"""
        order, degree = self.problems[len(self.problems) // 2]
        ranks = []
        for budget in BUDGETS:
            ranks.append(self.fewhops.run(order, degree, f"--time {budget}s --seed {self.seed}").rank)
            yield [f"({order}, {degree})", f"{budget} s", show(ranks[-1])]
        if self.svg:
            figure = Figure(figsize=(7, 3.6), layout="constrained")
            axes = figure.add_subplot(xscale="log", xlabel="budget in seconds", ylabel="ASPL")
            axes.set_title(f"Order {order}, degree {degree}: one run for each budget, with its diameter")
            axes.plot(BUDGETS, [aspl for _, aspl in ranks], marker="o")
            axes.set_xticks(BUDGETS, [str(budget) for budget in BUDGETS])
            axes.margins(0.05, 0.15)
            for budget, (diameter, aspl) in zip(BUDGETS, ranks, strict=True):
                axes.annotate(str(diameter), (budget, aspl), xytext=(4, 6), textcoords="offset points")
            save_svg(figure, self.svg)


def main() -> None:
    options = parser(__doc__, SECTIONS)
    options.add_argument("--seed", type=int, default=0, help="of the runs, and of the problems that are drawn")
    options.add_argument("--svg", type=Path, metavar="FILE", help="draw the curve into this file")
    arguments = options.parse_args()
    if arguments.svg and not arguments.svg.parent.is_dir():
        options.error(f"--svg: there is no directory {arguments.svg.parent}")
    budgets = Budgets(arguments)
    tables(getattr(budgets, name) for name in arguments.only)


if __name__ == "__main__":
    main()
