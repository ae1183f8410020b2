#!/usr/bin/env python3
"""Runs random problems of the diameter-3 range: 20 ≤ d ≤ 80 and d² ≤ n ≤ min(3.5·d², d³/10)."""

from __future__ import annotations

import random
from collections.abc import Iterator

from harness import Fewhops, Search, parser, table


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--time", default="30s", help="the budget of each run")
    options.add_argument("--count", type=int, default=30, help="the number of problems")
    options.add_argument("--seed", type=int, default=0, help="of the choice of problems")
    arguments = options.parse_args()
    fewhops, rng = Fewhops(arguments), random.Random(arguments.seed)
    degrees = [rng.randint(20, 80) for _ in range(arguments.count)]
    problems = [(rng.randint(d * d, min(7 * d * d // 2, d**3 // 10)), d) for d in degrees]
    searches: list[Search] = []

    def rows() -> Iterator[list[object]]:
        for order, degree in sorted(problems, key=lambda problem: problem[0] / problem[1] ** 2):
            searches.append(search := fewhops.run(order, degree, f"--time {arguments.time}"))
            gap = "optimal" if search.result["optimal"] else f"{search.result['gap']:.7f}"
            yield [
                f"({order}, {degree})",
                f"{order / degree**2:.2f}",
                search.rank[0],
                gap,
                f"{search.process.seconds:.1f}",
            ]

    table(["Problem", "n / d²", "Diameter", "Gap", "Seconds"], rows())
    of_three = sum(search.rank[0] == 3 for search in searches)
    print(
        f"{of_three} of {len(searches)} have diameter 3; {sum(search.result['optimal'] for search in searches)} are optimal"
    )


if __name__ == "__main__":
    main()
