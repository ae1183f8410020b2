#!/usr/bin/env python3
"""Hunts each order of the degree/diameter table with --target-diameter, and prints which were reached.

diameters.csv has the orders of Wikipedia's table of July 2022, and the largest that were published by November 2026
in the repositories f4t4nt/degree-diameter-graphs and rmizuno42/ddp.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator
from pathlib import Path

from harness import Fewhops, parser, table


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--time", default="2m", help="the budget of each run")
    options.add_argument("--year", choices=["2022", "2026"], default="2022", help="2026 has only the orders that grew")
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--only", nargs="+", metavar="D,K", help="the rows, by degree and diameter")
    options.add_argument("--above", type=int, default=0, metavar="NODES", help="hunt an order this much larger")
    arguments = options.parse_args()
    fewhops = Fewhops(arguments)
    with Path(__file__).with_name("diameters.csv").open() as file:
        entries = [
            row for row in csv.DictReader(file) if arguments.year == "2022" or row["order_2026"] != row["order_2022"]
        ]
    entries = [row for row in entries if not arguments.only or f"{row['degree']},{row['diameter']}" in arguments.only]
    reached: list[bool] = []

    def rows() -> Iterator[list[object]]:
        for entry in entries:
            degree, diameter, order = (int(entry[key]) for key in ("degree", "diameter", f"order_{arguments.year}"))
            order += arguments.above
            flags = f"--target-diameter {diameter} --time {arguments.time} --seed {arguments.seed}"
            search = fewhops.run(order, degree, flags)
            reached.append(search.rank[0] <= diameter)
            outcome = (
                [f"{search.process.seconds:.1f} s", search.result["construction"]]
                if reached[-1]
                else ["no", f"{search.result['pairs_too_far']} pairs too far apart"]
            )
            yield [degree, diameter, order, *outcome]

    table(["Degree", "Diameter", "Order", "Reached", "By"], rows())
    print(f"{sum(reached)} of {len(reached)} reached")


if __name__ == "__main__":
    main()
