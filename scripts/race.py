#!/usr/bin/env python3
"""Compares the gaps that two races reach on drawn problems: another binary's, or ours with a tuned number changed.

Run nothing else meanwhile. The numbers are in crates/engine/src/config/tuning.rs.
"""

from __future__ import annotations

import json
import math
import random
import statistics
from collections.abc import Mapping
from pathlib import Path

from harness import Fewhops, Rank, parser, table

# Each of these turns one rule of the race off.
RULES: dict[str, dict[str, float]] = {
    "hunts": {"hardest_hunt": 0},
    "near misses": {"near_miss": 1e-9},
    "time for a last polish": {"polish_share": 0},
    "growth": {"growth": 1},
    "trials": {"most_rounds": 0},
    "Hyperband's turns": {"fewer_rounds": 0},
    "revisits": {"revisits": 0},
    "stagnation": {"stagnation": 1e9},
    "a place for each class": {"class_places": 0},
}
# Added to every gap, so that two graphs that are all but optimal count as equal.
LEAST_GAP = 1e-4


def problems(count: int, rng: random.Random) -> list[tuple[int, int]]:
    """Degrees from 3 to 48 and orders from 100 to 20,000, both evenly on a log scale."""
    degrees = [round(3 * 16 ** (index / max(count - 1, 1)) ** 1.5) for index in range(count)]
    return [(round(math.exp(rng.uniform(math.log(max(100, d * d / 2)), math.log(20_000)))), d) for d in degrees]


def medians(
    fewhops: Fewhops, drawn: list[tuple[int, int]], flags: list[str], tuning: Mapping[str, float]
) -> list[Rank]:
    """The median diameter and the median gap of each problem."""
    environment = {"FEWHOPS_TUNING": json.dumps(tuning)}
    results = ([fewhops.run(*problem, own, environment).result for own in flags] for problem in drawn)
    return [
        (statistics.median_high(run["diameter"] for run in runs), statistics.median(run["gap"] for run in runs))
        for runs in results
    ]


def ratios(own: list[Rank], other: list[Rank]) -> list[float]:
    return [(left[1] + LEAST_GAP) / (right[1] + LEAST_GAP) for left, right in zip(own, other, strict=True)]


def summary(own: list[Rank], other: list[Rank]) -> list[object]:
    steps = [left[0] - right[0] for left, right in zip(own, other, strict=True)]
    each = ratios(own, other)
    return [
        f"{statistics.geometric_mean(each):.3f}",
        " ".join(f"{ratio:.2f}" for ratio in each),
        f"{sum(step > 0 for step in steps)}, {sum(step < 0 for step in steps)}",
    ]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--peer", type=Path, metavar="PATH", help="another binary to compare with")
    options.add_argument("--off", nargs="*", choices=RULES, help="the rules to turn off in turn; all if none is named")
    options.add_argument("--tuning", nargs="+", default=[], metavar="JSON", help="overrides to try in turn")
    options.add_argument("--problems", type=int, default=12)
    options.add_argument("--seeds", type=int, default=3)
    options.add_argument("--time", default="5s")
    options.add_argument("--seed", type=int, default=0, help="the first seed; it also draws the problems")
    arguments = options.parse_args()
    drawn = problems(arguments.problems, random.Random(arguments.seed))
    flags = [f"--time {arguments.time} --seed {arguments.seed + offset}" for offset in range(arguments.seeds)]
    fewhops = Fewhops(arguments)
    ours = medians(fewhops, drawn, flags, {})
    table(
        ["Problem", "Diameter", "Gap"],
        ([problem, own[0], f"{own[1]:.6f}"] for problem, own in zip(drawn, ours, strict=True)),
    )
    off = [] if arguments.off is None else arguments.off or RULES
    rivals = [(f"without {rule}", fewhops, RULES[rule]) for rule in off]
    rivals += [(text, fewhops, json.loads(text)) for text in arguments.tuning]
    rivals += [("the peer", Fewhops(arguments, arguments.peer), {})] if arguments.peer else []
    table(
        ["Race", "Its gaps over ours, geometric mean", "By problem", "Higher and lower diameters"],
        ([name, *summary(medians(binary, drawn, flags, tuning), ours)] for name, binary, tuning in rivals),
    )


if __name__ == "__main__":
    main()
