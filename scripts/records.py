#!/usr/bin/env python3
"""Runs each problem that has a published ASPL with nothing but order, degree and time, and prints ours beside its figure."""

from __future__ import annotations

import csv
from collections import Counter
from collections.abc import Iterator

from harness import DATA, Fewhops, parser, show, table


def verdict(ours: tuple[int, float], theirs: tuple[int, float], precision: float) -> str:
    """The diameter counts first. An ASPL within the precision of the published figure ties."""
    if ours[0] == theirs[0] and abs(ours[1] - theirs[1]) <= precision:
        return "tied"
    return "beaten" if ours < theirs else "behind"


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--time", default="2m", help="the budget of each run")
    options.add_argument("--only", nargs="+", metavar="N,D", help="the problems; by default those up to order 10,000")
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--stop", action="store_true", help="stop each run once it ties")
    arguments = options.parse_args()
    fewhops, verdicts = Fewhops(arguments), Counter[str]()
    with (DATA / "aspl.csv").open() as file:
        published = {f"{row['order']},{row['degree']}": row for row in csv.DictReader(file)}
    problems = arguments.only or [name for name, row in published.items() if int(row["order"]) <= 10_000]
    if unknown := set(problems) - published.keys():
        options.error(f"aspl.csv has no row for {' '.join(unknown)}")

    def rows() -> Iterator[list[object]]:
        for row in (published[name] for name in problems):
            theirs, precision = (int(row["diameter"]), float(row["aspl"])), float(row["precision"])
            tie = theirs[0], theirs[1] + precision
            flags = f"--time {arguments.time} --seed {arguments.seed}"
            search = fewhops.run(int(row["order"]), int(row["degree"]), flags, until=tie if arguments.stop else None)
            outcome, seconds = verdict(search.rank, theirs, precision), search.seconds_to(tie)
            verdicts[outcome] += 1
            yield [
                f"({row['order']}, {row['degree']})",
                show(search.rank) + (", optimal" if search.result["optimal"] else ""),
                f"{row['diameter']} / {row['aspl']}",
                row["source"],
                outcome if outcome == "tied" else f"{outcome}, {search.rank[1] / theirs[1] - 1:+.2%}",
                "" if seconds is None else f"{seconds:.1f} s",
                f"{search.process.seconds:.1f}",
                f"{search.process.megabytes:.0f}",
            ]

    table(["Problem", "Ours", "Published", "Source", "Outcome", "Tied at", "Seconds", "MB"], rows())
    print(", ".join(f"{verdicts[outcome]} {outcome}" for outcome in ("beaten", "tied", "behind")))


if __name__ == "__main__":
    main()
