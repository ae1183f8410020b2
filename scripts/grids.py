#!/usr/bin/env python3
"""Runs the grids of grids.csv, and prints ours beside a minute of ODP, the published figure, or ODP as run here."""

from __future__ import annotations

import csv
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Fewhops, Search, parser, show, table, timed
from peers import odp_figure
from records import verdict

# The figures have six decimals.
PRECISION = 5e-7
# ODP takes a number of evaluations, so this many measure its pace first.
PACE_EVALUATIONS = 2000


def search(fewhops: Fewhops, row: dict[str, str], flags: list[object]) -> Search:
    directory = Path(tempfile.mkdtemp(prefix=f"{row['grid']}-d{row['degree']}-", dir=fewhops.runs))
    problem = ["--grid", row["grid"], "-d", row["degree"], "--max-length", row["length"]]
    process = timed([fewhops.binary, "run", *problem, "--json", "--out", directory, *flags])
    return Search(json.loads(process.output), process, directory)


def odp_anneal(annealer: Path, row: dict[str, str], seconds: float) -> tuple[tuple[int, float], float]:
    """Diameter and ASPL with the largest symmetry that ODP has for the grid, and the seconds that it took."""
    width, height = (int(side) for side in row["grid"].split("x"))
    symmetry = 1 if width * height % 2 else 4 if width == height else 2
    command = [annealer, "-W", width, "-H", height, "-D", row["degree"], "-L", row["length"], "-S", symmetry]
    pace = odp_figure(timed([*command, "-n", PACE_EVALUATIONS]).output, "Time") / PACE_EVALUATIONS
    output = timed([*command, "-n", int(seconds / pace) + 1]).output
    return (int(odp_figure(output, "Diameter")), odp_figure(output, "ASPL")), odp_figure(output, "Time")


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--against", choices=["odp", "published"], default="odp", help="the figures of grids.csv")
    options.add_argument("--odp-annealer", type=Path, metavar="GRID_S.X", help="run ODP in place of its figures")
    options.add_argument("--odp-seconds", type=float, default=20, help="about how long it runs on each grid")
    options.add_argument("--time", default="6s", help="the budget of each of our runs")
    options.add_argument("--threads", type=int, default=1)
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--stop", action="store_true", help="stop each run once it ties")
    options.add_argument("--only", nargs="+", metavar="WxH,D", help="the problems; by default all that have a figure")
    arguments = options.parse_args()
    fewhops, against = Fewhops(arguments), arguments.against
    with Path(__file__).with_name("grids.csv").open() as file:
        known = {f"{row['grid']},{row['degree']}": row for row in csv.DictReader(file) if row[f"{against}_aspl"]}
    if unknown := set(arguments.only or []) - known.keys():
        options.error(f"grids.csv has no such figure for {' '.join(unknown)}")

    def rows() -> Iterator[list[object]]:
        for row in (known[name] for name in arguments.only or known):
            theirs, took = (int(row[f"{against}_diameter"]), float(row[f"{against}_aspl"])), ""
            if arguments.odp_annealer:
                theirs, seconds = odp_anneal(arguments.odp_annealer, row, arguments.odp_seconds)
                took = f" in {seconds:.0f} s"
            flags = ["--time", arguments.time, "--threads", arguments.threads, "--seed", arguments.seed]
            ours = search(fewhops, row, flags + (["--target-aspl", theirs[1] + PRECISION] if arguments.stop else []))
            yield [
                f"{row['grid']}, d = {row['degree']}, L = {row['length']}",
                show((ours.result["diameter_bound"], ours.result["aspl_bound"])),
                show(ours.rank),
                f"{ours.process.seconds:.1f}",
                show(theirs) + took,
                verdict(ours.rank, theirs, PRECISION),
            ]

    peer = "ODP" if against == "odp" or arguments.odp_annealer else "Published"
    table(["Grid", "Lower bound", "Ours", "Seconds", peer, "Outcome"], rows())


if __name__ == "__main__":
    main()
