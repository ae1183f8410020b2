"""Times `fewhops.score` on a NetworkX graph beside NetworkX and igraph, conversion included.

Run it where the package is installed from a release build, with NetworkX and igraph.
"""

from __future__ import annotations

import argparse
import math
import statistics
import sys
import time
from collections.abc import Callable

import igraph  # type: ignore[import-untyped]
import networkx as nx

import fewhops

# Each takes a NetworkX graph to its ASPL.
SCORERS: dict[str, Callable[[nx.Graph[int]], float | None]] = {
    "fewhops.score(graph)": lambda graph: fewhops.score(graph).aspl,
    "fewhops.score(graph, threads=1)": lambda graph: fewhops.score(graph, threads=1).aspl,
    "igraph.Graph.from_networkx(graph).average_path_length()": (
        lambda graph: igraph.Graph.from_networkx(graph).average_path_length()
    ),
    "networkx.average_shortest_path_length(graph)": nx.average_shortest_path_length,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--order", type=int, default=1024)
    parser.add_argument("--degree", type=int, default=8)
    parser.add_argument("--repeats", type=int, default=11, help="the table has the median of this many")
    options = parser.parse_args()
    graph = nx.random_regular_graph(options.degree, options.order, seed=1)
    expected = nx.average_shortest_path_length(graph)

    seconds: dict[str, list[float]] = {call: [] for call in SCORERS}
    # In turns, so that a slow spell of the machine falls on all alike.
    for _ in range(options.repeats):
        for call, scorer in SCORERS.items():
            began = time.perf_counter()
            aspl = scorer(graph)
            seconds[call].append(time.perf_counter() - began)
            if aspl is None or not math.isclose(aspl, expected):
                sys.exit(f"{call} gives {aspl}, not {expected}")

    medians = {call: statistics.median(times) for call, times in seconds.items()}
    first = next(iter(medians.values()))
    print("| Call | Time | Ratio |\n|---|---|---|")
    for call, median in medians.items():
        print(f"| `{call}` | {1000 * median:.1f} ms | {median / first:.1f} |")


if __name__ == "__main__":
    main()
