#!/usr/bin/env python3
"""Measures the search for fabrics: hops between servers, throughput as the goal, and the fewest switches.

servers.csv has the order/radix problems of Graph Golf 2021. Each has the better of two figures: mnakao/ORP after 7 to
22 s on one thread, and evenly spread servers on the best regular graph of a search of 1 s.
"""

from __future__ import annotations

import csv
import json
import random
import sys
import tempfile
from pathlib import Path

from harness import Fewhops, Rank, Rows, Search, parser, seconds_to, show, tables, timed
from peers import odp_figure
from records import verdict

# The figures have six decimals.
PRECISION = 5e-7
# ORP takes a number of evaluations, so this many measure its pace first.
PACE_EVALUATIONS = 20
LOADED = [(128, 16), (160, 19), (187, 21), (228, 23), (250, 24), (313, 32), (500, 44), (600, 24), (1000, 20)]
SIZED = [(2048, 32), (10_000, 64)]

options = parser(__doc__, ["servers", "throughput", "drawn", "sizes"])
options.add_argument("--orp", type=Path, metavar="DIR", help="has ORP's simple.x, which checks each result, and sa.x")
options.add_argument("--orp-seconds", type=float, default=0, help="about how long ORP anneals each problem")
options.add_argument("--time", help="the budget of each run; by default 30s, and 10s for throughput")
options.add_argument("--stop", action="store_true", help="stop a search for hops once it ties")
options.add_argument("--seed", type=int, default=0, help="of the runs, and of the problems that are drawn")
arguments = options.parse_args()
fewhops = Fewhops(arguments)


def search(flags: list[object], time: str, until: Rank | None = None) -> Search:
    directory = Path(tempfile.mkdtemp(dir=fewhops.runs))
    budget = ["--time", arguments.time or time, "--seed", arguments.seed]
    command = [fewhops.binary, "run", *flags, *budget, "--json", "--out", directory]
    process = timed(command, None, until and (lambda: seconds_to(directory, until) is not None))
    return Search(json.loads(process.output), process, directory)


def orp_rank(output: str) -> Rank:
    return int(odp_figure(output, "Diameter")), odp_figure(output, "ASPL")


def orp_anneal(count: str, radix: str) -> str:
    if not (arguments.orp and arguments.orp_seconds):
        return ""
    # Without a highest temperature it first spends 100 evaluations on finding one.
    command = [arguments.orp / "sa.x", "-H", count, "-R", radix]
    pace = odp_figure(timed([*command, "-w", 1, "-n", PACE_EVALUATIONS]).output, "Time") / PACE_EVALUATIONS
    process = timed([*command, "-n", int(arguments.orp_seconds / pace) + 1])
    return f"{show(orp_rank(process.output))} in {process.seconds:.0f} s"


def servers() -> Rows:
    """Servers, radix | Ours | Switches | Figure to beat | Reached it at | Outcome | ORP"""
    with Path(__file__).with_name("servers.csv").open() as file:
        for row in csv.DictReader(file):
            theirs = int(row["diameter"]), float(row["aspl"])
            goal = theirs[0], theirs[1] + PRECISION
            found = search(
                ["--servers", row["servers"], "--radix", row["radix"]], "30s", arguments.stop and goal or None
            )
            ours = found.result["server_diameter"], found.result["server_aspl"]
            if arguments.orp:
                checked = orp_rank(timed([arguments.orp / "simple.x", found.directory / "best.host-switch"]).output)
                if verdict(ours, checked, 1e-9) != verdict(ours, ours, 1e-9):
                    sys.exit(f"ORP's checker finds {show(checked)}, not {show(ours)}")
            seconds = found.seconds_to(goal)
            yield [
                f"{row['servers']}, {row['radix']}",
                show(ours),
                found.result["order"],
                f"{show(theirs)} ({row['source']})",
                "" if seconds is None else f"{seconds:.1f} s",
                verdict(ours, theirs, PRECISION),
                orp_anneal(row["servers"], row["radix"]),
            ]


def loaded(problems: list[tuple[int, int]]) -> Rows:
    for order, degree in problems:
        result = search(["-n", order, "-d", degree, "--goal", "throughput"], "10s").result
        share = result["throughput"] / result["throughput_bound"]
        yield [f"({order}, {degree})", f"{result['throughput']:.3f}", f"{share:.1%}", result["construction"]]


def throughput() -> Rows:
    """Problem | Throughput | Of the limit | Made as"""
    return loaded(LOADED)


def drawn() -> Rows:
    """Problem | Throughput | Of the limit | Made as"""
    rng = random.Random(arguments.seed)
    return loaded(sorted((round(100 * 12 ** rng.random()), rng.randint(8, 48)) for _ in range(10)))


def sizes() -> Rows:
    """Servers, radix | Switches | Throughput | Worst case at most"""
    for count, radix in SIZED:
        result = search(["--servers", count, "--radix", radix, "--min-throughput", 1], "30s").result
        rates = [f"{result[name]:.3f}" for name in ("throughput", "throughput_worst_case_at_most")]
        yield [f"{count}, {radix}", result["order"], *rates]


if __name__ == "__main__":
    tables(section for section in (servers, throughput, drawn, sizes) if section.__name__ in arguments.only)
