#!/usr/bin/env python3
"""Shows how far the default method holds diameters 2 and 3, and that it keeps short budgets on large graphs."""

from __future__ import annotations

import argparse
import random

from harness import Fewhops, Rows, parser, show, tables

DIAMETER_TWO = [(50, 7), (98, 11), (162, 13), (242, 17), (338, 19), (578, 25), (722, 29), (1058, 35), (2738, 55)]
DIAMETER_TWO += [(256, 20), (500, 28), (1000, 40), (2048, 64), (4096, 128), (10000, 128)]
DIAMETER_THREE = [(585, 9), (650, 10), (700, 11), (5000, 27), (6000, 30), (8000, 32), (12000, 40), (16200, 60)]
DIAMETER_THREE += [(20000, 50), (33825, 33)]
SECTIONS = ("two", "three", "drawn", "budgets")


class Reach:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.fewhops = Fewhops(arguments)
        self.seed: int = arguments.seed

    def listed(self, problems: list[tuple[int, int]], flags: str) -> Rows:
        for order, degree in problems:
            search = self.fewhops.run(order, degree, flags)
            result = show(search.rank) + (", optimal" if search.result["optimal"] else "")
            yield [f"({order}, {degree})", result, f"{search.process.seconds:.1f}", search.result["construction"]]

    def two(self) -> Rows:
        """Problem | Result of 10 s | Seconds | Construction"""
        return self.listed(DIAMETER_TWO, f"--time 10s --seed {self.seed}")

    def three(self) -> Rows:
        """Problem | Result of 5 s | Seconds | Construction"""
        return self.listed(DIAMETER_THREE, f"--time 5s --seed {self.seed}")

    def drawn(self) -> Rows:
        """Diameter | Degrees | Orders | Reached it"""
        rng = random.Random(self.seed)
        for diameter, degrees, budget, bands in [
            (2, (12, 100), "10s", [(0.1, 0.6, 40), (0.6, 0.7, 8), (0.7, 0.8, 8), (0.8, 0.9, 8)]),
            (3, (14, 45), "30s", [(0.03, 0.22, 24), (0.22, 0.26, 8), (0.26, 0.3, 8)]),
        ]:
            for low, high, count in bands:
                reached = 0
                for _ in range(count):
                    degree = rng.randint(*degrees)
                    order = max(degree + 2, int(rng.uniform(low, high) * degree**diameter))
                    # The diameter comes at once or hardly ever, and nothing worse replaces it.
                    search = self.fewhops.run(order, degree, f"--time {budget} --wall-limit 1s --seed {self.seed}")
                    reached += search.rank[0] <= diameter
                orders = f"{low} to {high} · d{'²' if diameter == 2 else '³'}"
                yield [diameter, f"{degrees[0]} to {degrees[1]}", orders, f"{reached} of {count}"]

    def budgets(self) -> Rows:
        """Problem | Budget | Seconds | Result | A random graph"""
        for order, degree, budget in [(10**6, 3, 1), (10**5, 3, 1), (10**5, 3, 10), (10000, 200, 3), (4096, 128, 3)]:
            search = self.fewhops.run(order, degree, f"--time {budget}s --seed {self.seed}")
            chance = self.fewhops.run(order, degree, f"--time 5s --steps 0 --seed {self.seed}")
            results = [show(run.rank) + ("" if run.result["exact"] else ", estimated") for run in (search, chance)]
            yield [f"({order}, {degree})", f"{budget} s", f"{search.process.seconds:.1f}", *results]


def main() -> None:
    options = parser(__doc__, SECTIONS)
    options.add_argument("--seed", type=int, default=0, help="of the runs, and of the problems that are drawn")
    arguments = options.parse_args()
    reach = Reach(arguments)
    tables(getattr(reach, name) for name in arguments.only)


if __name__ == "__main__":
    main()
