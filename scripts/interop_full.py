#!/usr/bin/env python3
"""Checks `fewhops score --full` against NetworkX, and against the known bisections of a torus and a hypercube.

Usage: scripts/interop_full.py PATH/TO/fewhops   (needs the packages of scripts/requirements.txt)
"""

from __future__ import annotations

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import networkx as nx


def cases() -> Iterator[tuple[str, nx.Graph[Any], int | None]]:
    """Each graph with its name, and its bisection if that is known."""
    # An even torus is best cut twice across its longest side, and a hypercube along one dimension.
    yield "a torus of 12 by 20", nx.grid_2d_graph(12, 20, periodic=True), 2 * 12
    yield "a hypercube of dimension 7", nx.hypercube_graph(7), 2**6
    yield "a barbell of odd order", nx.barbell_graph(15, 5), 1
    # Past 400 nodes, the eigenvalue comes from another solver.
    yield "a random graph", nx.random_regular_graph(4, 451, seed=1), None


def full_score(binary: Path, graph: nx.Graph[Any]) -> dict[str, Any]:
    edges = list(nx.convert_node_labels_to_integers(graph).edges)
    # So that the order of the nodes gives no hint of a good cut.
    labels = random.Random(1).sample(range(len(graph)), len(graph))
    text = "".join(f"{labels[u]} {labels[v]}\n" for u, v in edges)
    command = [str(binary), "score", "-", "--full", "--json"]
    done = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True)
    return dict(json.loads(done.stdout))


def comparisons(score: dict[str, Any], graph: nx.Graph[Any], bisection: int | None) -> Iterator[tuple[str, bool]]:
    distances = Counter(hops for _, row in nx.all_pairs_shortest_path_length(graph) for hops in row.values())
    yield "hops", score["hops"] == [distances[hops] // 2 for hops in range(1, max(distances) + 1)]

    loads = nx.edge_betweenness_centrality(graph, normalized=False).values()
    yield "edge_load_max", math.isclose(score["edge_load_max"], max(loads))
    yield "edge_load_mean", math.isclose(score["edge_load_mean"], statistics.mean(loads))

    connectivity = sorted(nx.laplacian_spectrum(graph))[1]
    yield "algebraic_connectivity", math.isclose(score["algebraic_connectivity"], connectivity)
    order = len(graph)
    bound = connectivity * (order // 2) * (order - order // 2) / order
    yield "bisection_at_least", score["bisection_at_least"] == math.ceil(bound - 1e-9)

    if bisection is None:
        rival = nx.cut_size(graph, *nx.community.kernighan_lin_bisection(graph, seed=1))
        yield "bisection_at_most", bound <= score["bisection_at_most"] <= rival
    else:
        yield "bisection_at_most", score["bisection_at_most"] == bisection


def check(binary: Path) -> None:
    """Prints a line for each graph, and exits with an error if any figure is wrong."""
    has_failed = False
    for name, graph, bisection in cases():
        score = full_score(binary, graph)
        wrong = {field: score[field] for field, agrees in comparisons(score, graph, bisection) if not agrees}
        print(f"FAILED score --full of {name}: {wrong}" if wrong else f"ok     score --full of {name}")
        has_failed |= bool(wrong)
    if has_failed:
        sys.exit("score --full gave a wrong figure")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the fewhops program")
    check(parser.parse_args().binary.resolve())


if __name__ == "__main__":
    main()
