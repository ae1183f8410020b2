#!/usr/bin/env python3
"""Checks that NetworkX, igraph and pandas read what `fewhops convert` writes, and that fewhops reads what they write.
Then it checks `score --full`.

Usage: scripts/interop.py PATH/TO/fewhops   (needs the packages of scripts/requirements.txt)
"""

from __future__ import annotations

import argparse
import csv
import io
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import igraph  # type: ignore[import-untyped]
import interop_full
import networkx as nx
import pandas as pd  # type: ignore[import-untyped]

Edges = list[tuple[int, int]]

# The orders lie on both sides of 63, where graph6 changes its header.
ORDERS = (12, 70)

READERS: dict[str, Callable[[str], Iterable[tuple[Any, Any]]]] = {
    "networkx.edges": lambda path: nx.read_edgelist(path).edges,
    "networkx.g6": lambda path: nx.from_graph6_bytes(Path(path).read_bytes().strip()).edges,
    "networkx.graphml": lambda path: nx.read_graphml(path).edges,
    "pandas.csv": lambda path: nx.from_pandas_edgelist(pd.read_csv(path)).edges,
    "igraph.edges": lambda path: igraph.Graph.Read_Edgelist(path, directed=False).get_edgelist(),
    "igraph.graphml": lambda path: igraph.Graph.Read_GraphML(path).get_edgelist(),
    # Graph.Read_DIMACS insists on the capacities of a flow problem; the reader beneath it does not.
    "igraph.dimacs": lambda path: igraph.GraphBase.Read_DIMACS(path)[0].get_edgelist(),
}

WRITERS: dict[str, Callable[[Any, str], object]] = {
    "networkx.edgelist": nx.write_edgelist,
    "networkx.edgelist.gz": nx.write_edgelist,
    "networkx.csv": lambda graph, path: nx.write_edgelist(graph, path, delimiter=",", data=False),
    "networkx.weighted": nx.write_weighted_edgelist,
    "networkx.both-directions": lambda graph, path: nx.write_edgelist(graph.to_directed(), path),
    "networkx.adjlist": nx.write_adjlist,
    "networkx.g6": nx.write_graph6,
    "networkx.adjlist-commas": lambda graph, path: nx.write_adjlist(graph, path, delimiter=","),
    "networkx.s6": nx.write_sparse6,
    "networkx.graphml": nx.write_graphml,
    "networkx.gml": nx.write_gml,
    "networkx.json": lambda graph, path: Path(path).write_text(json.dumps(nx.node_link_data(graph))),
    "pandas.edges": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "pandas.unnamed": lambda graph, path: pd.DataFrame(graph.edges()).to_csv(path),
    "pandas.matrix": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    "igraph.graphml": lambda graph, path: igraph.Graph.from_networkx(graph).write_graphml(path),
    "igraph.gml": lambda graph, path: igraph.Graph.from_networkx(graph).write_gml(path),
    "igraph.dot": lambda graph, path: igraph.Graph.from_networkx(graph).write_dot(path),
    "igraph.matrix": lambda graph, path: igraph.Graph.from_networkx(graph).write_adjacency(path),
    "igraph.table": lambda graph, path: igraph.Graph.from_networkx(graph).get_edge_dataframe().to_csv(path),
    "igraph.edges": lambda graph, path: igraph.Graph.from_networkx(graph).write_edgelist(path),
    "igraph.ncol": lambda graph, path: igraph.Graph.from_networkx(graph).write_ncol(path, names=None),
    "igraph.dimacs": lambda graph, path: igraph.Graph.from_networkx(graph).write_dimacs(path, 0, 1, "weight"),
}

# Each holds something that a format must quote or escape.
ODD_NAMES = ["leaf 1", "3,4", 'the "core"', "<a&b>", "Zürich", "back\\slash", "it's", "a;b", "007", "7", "node", "c"]


def igraph_named_edges(graph: igraph.Graph) -> Iterable[tuple[str, str]]:
    names = graph.vs["name"]
    return ((names[u], names[v]) for u, v in graph.get_edgelist())


# These take any name. An edge list takes only names without blanks.
NAMED_READERS: dict[str, Callable[[str], Iterable[tuple[Any, Any]]]] = {
    "networkx.graphml": lambda path: nx.read_graphml(path).edges,
    "igraph.graphml": lambda path: igraph_named_edges(igraph.Graph.Read_GraphML(path)),
    "pandas.csv": READERS["pandas.csv"],
}
PLAIN_READERS: dict[str, Callable[[str], Iterable[tuple[Any, Any]]]] = {
    "networkx.edges": READERS["networkx.edges"],
    "igraph.edges": lambda path: igraph_named_edges(igraph.Graph.Read_Ncol(path)),
}
NAMED_WRITERS = ["networkx.graphml", "pandas.edges", "pandas.unnamed", "pandas.matrix", "igraph.graphml", "igraph.dot"]
NAMED_WRITERS += ["networkx.gml", "networkx.json"]
PLAIN_WRITERS = ["networkx.edgelist", "networkx.csv", "networkx.adjlist"]


def canonical(edges: Iterable[tuple[Any, Any]]) -> Edges:
    return sorted((min(int(u), int(v)), max(int(u), int(v))) for u, v in edges)


def fewhops(binary: Path, *arguments: str, stdin: str = "") -> str:
    done = subprocess.run([binary, *arguments], input=stdin, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"fewhops {' '.join(arguments)} failed: {done.stderr}")
    return done.stdout


def exchanges(binary: Path, order: int, directory: Path) -> Iterator[tuple[str, bool]]:
    """Passes one graph each way through every format, and tells whether the same edges arrived."""
    graph = nx.connected_watts_strogatz_graph(order, 4, 0.5, seed=order)
    graph.add_edges_from(graph.edges, weight=1)
    edges = canonical(graph.edges)
    plain = "".join(f"{u} {v}\n" for u, v in edges)
    for name, read in READERS.items():
        path = str(directory / f"{order}-for-{name}")
        fewhops(binary, "convert", "-", path, stdin=plain)
        yield f"order {order}, written for {name}", canonical(read(path)) == edges
    for name, write in WRITERS.items():
        path = str(directory / f"{order}-by-{name}")
        write(graph, path)
        yield f"order {order}, written by {name}", fewhops(binary, "convert", path, "-") == plain


def named_exchanges(
    binary: Path,
    names: list[str],
    readers: dict[str, Callable[[str], Iterable[tuple[Any, Any]]]],
    writers: list[str],
    directory: Path,
) -> Iterator[tuple[str, bool]]:
    """Passes a graph with names each way, and tells whether the same names are still joined."""
    graph = nx.relabel_nodes(nx.connected_watts_strogatz_graph(len(names), 4, 0.5, seed=1), dict(enumerate(names)))
    edges = set(map(frozenset, graph.edges))
    table = nx.to_pandas_edgelist(graph).to_csv(index=False)
    for name, read in readers.items():
        path = str(directory / f"named-for-{name}")
        fewhops(binary, "convert", "-", path, "--keep-names", stdin=table)
        yield f"names such as {names[0]}, written for {name}", set(map(frozenset, read(path))) == edges
    for name in writers:
        path = str(directory / f"named-by-{name}")
        WRITERS[name](graph, path)
        _, *rows = csv.reader(io.StringIO(fewhops(binary, "convert", path, "-", "--format", "csv", "--keep-names")))
        yield f"names such as {names[0]}, written by {name}", set(map(frozenset, rows)) == edges


def scores_tuple_nodes(binary: Path, directory: Path) -> bool:
    graph = nx.grid_2d_graph(4, 5)
    path = str(directory / "grid")
    nx.write_edgelist(graph, path)
    return bool(json.loads(fewhops(binary, "score", path, "--json"))["distance_sum"] == nx.wiener_index(graph))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the fewhops program")
    binary = parser.parse_args().binary.resolve()
    with tempfile.TemporaryDirectory() as name:
        results = [result for order in ORDERS for result in exchanges(binary, order, Path(name))]
        results += named_exchanges(binary, ODD_NAMES, NAMED_READERS, NAMED_WRITERS, Path(name))
        plain_names = [f"sw-{number:02}" for number in range(20)]
        results += named_exchanges(binary, plain_names, PLAIN_READERS, PLAIN_WRITERS, Path(name))
        results.append(("a grid with tuples as nodes", scores_tuple_nodes(binary, Path(name))))
    for check, passed in results:
        print("ok    " if passed else "FAILED", check)
    interop_full.check(binary)
    return 0 if all(passed for _, passed in results) else 1


if __name__ == "__main__":
    sys.exit(main())
