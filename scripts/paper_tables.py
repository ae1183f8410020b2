#!/usr/bin/env python3
"""Reproduces Tables I and II of Shimizu and Mori (arXiv:1606.05119) from random graphs, and fails if they differ."""

from __future__ import annotations

import statistics
import sys

from harness import Fewhops, parser, table

# The relative errors of the bounds for t = 1, 2, 3, and the ASPL of a random graph.
PAPER = {
    (4096, 60): (-0.1206, 0.0355, -0.0074, 2.3951),
    (4096, 64): (-0.1544, 0.0523, -0.0124, 2.3464),
    (10000, 60): (-0.0209, 0.0024, -0.0002, 2.6901),
    (10000, 64): (-0.0270, 0.0036, -0.0003, 2.6557),
}
SAMPLES = 6
# The paper prints four decimals of a single graph; allow a unit of the last, and four standard deviations.
ROUNDING = 1e-4


def main() -> None:
    fewhops = Fewhops(parser(__doc__).parse_args())
    rows, misses = [], 0
    for (order, degree), published in PAPER.items():
        scores = [fewhops.run(order, degree, f"--steps 0 --seed {seed}").result for seed in range(SAMPLES)]
        # The bounds hold at diameter 3, which the paper's graphs had and a few random ones miss.
        of_three = [score for score in scores if score["series"]]
        samples = [[*(bound / score["aspl"] - 1 for bound in score["series"]), score["aspl"]] for score in of_three]
        row = [f"({order}, {degree})"]
        for ours, theirs in zip(zip(*samples, strict=True), published, strict=True):
            misses += abs(statistics.mean(ours) - theirs) > ROUNDING + 4 * statistics.stdev(ours)
            row.append(f"{statistics.mean(ours):.4f} ({theirs:.4f})")
        rows.append(row)
    table(["Ours (paper)", "Error, t = 1", "Error, t = 2", "Error, t = 3", "ASPL"], rows)
    if misses:
        sys.exit(f"{misses} figures differ by more than sampling noise")


if __name__ == "__main__":
    main()
