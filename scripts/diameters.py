#!/usr/bin/env python3
"""Measures against the degree/diameter table: the order that `largest` reaches in each cell, or a hunt of its order."""

from __future__ import annotations

import csv
import json
import statistics
import tempfile
from collections.abc import Iterator

from harness import DATA, Fewhops, parser, table, timed


def main() -> None:
    options = parser(__doc__)
    options.add_argument("cells", nargs="*", metavar="D,K", help="by degree and diameter; by default all up to 20,000")
    options.add_argument("--time", default="2m", help="the budget of each run")
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--hunt", choices=["2022", "2026"], help="hunt the order of that year with --target-diameter")
    options.add_argument("--above", action="store_true", help="search only above the published order")
    arguments = options.parse_args()
    fewhops = Fewhops(arguments)
    with (DATA / "diameters.csv").open() as file:
        published = {f"{row['degree']},{row['diameter']}": row for row in csv.DictReader(file)}
    cells = arguments.cells or [cell for cell, row in published.items() if int(row["order_2026"]) <= 20_000]
    if unknown := set(cells) - published.keys():
        options.error(f"the table has no cell {' '.join(unknown)}")
    budget = f"--time {arguments.time} --seed {arguments.seed}"
    shares: list[float] = []

    def hunts() -> Iterator[list[object]]:
        for cell in cells:
            row = published[cell]
            order = int(row[f"order_{arguments.hunt}"])
            search = fewhops.run(order, int(row["degree"]), f"--target-diameter {row['diameter']} {budget}")
            far = search.result["pairs_too_far"]
            outcome = f"{far} pairs too far apart" if far else f"{search.process.seconds:.1f} s"
            yield [cell, order, outcome, search.result["construction"]]

    def searches() -> Iterator[list[object]]:
        for cell in cells:
            degree, diameter = cell.split(",")
            flags = f"-d {degree} --diameter {diameter} --json {budget}{' --above published' * arguments.above}"
            directory = tempfile.mkdtemp(prefix=f"d{degree}-k{diameter}-", dir=fewhops.runs)
            result = json.loads(timed([fewhops.binary, "largest", "--out", directory, *flags.split()]).output)
            order, far = result["order"], result["pairs_too_far"]
            shares.append(0 if far else order / result["published_order"])
            outcome = f"{far} pairs too far apart" if far else f"{shares[-1]:.1%}"
            yield [cell, result["published_order"], order, outcome, result["construction"]]

    if arguments.hunt:
        table(["Cell", "Order", "Reached", "By"], hunts())
    else:
        table(["Cell", "Published", "Ours", "Share", "By"], searches())
        print(f"median {statistics.median(shares):.1%}, least {min(shares):.1%}")


if __name__ == "__main__":
    main()
