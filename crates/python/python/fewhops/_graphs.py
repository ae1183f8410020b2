"""Lists the nodes and edges of a graph in any of the forms that Python has for one."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from reprlib import repr as excerpt
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._labels import Label, Labels, spelling
from ._results import Graph, Result
from ._warnings import warn

if TYPE_CHECKING:
    import igraph  # type: ignore[import-untyped]
    import networkx

    from ._native import _Graph


class Listing(NamedTuple):
    labels: Sequence[Label]
    ends: ArrayLike
    """Places among the labels, two for each edge."""
    is_directed: bool = False
    has_weights: bool = False


def hold(graph: object, subject: str, labels: Labels) -> _Graph:
    """The graph as the native half takes it. `subject` names it in messages."""
    try:
        listing = listing_of(graph)
        names = labels.names(listing.labels)
    except (TypeError, ValueError) as error:
        raise (TypeError if isinstance(error, TypeError) else ValueError)(f"{subject}: {error}") from None
    if listing.has_weights:
        warn(f"{subject}: ignored a weight other than 1")
    hardware = None
    if isinstance(graph, Result) and graph.server_counts is not None:
        hardware = list(graph.server_counts), graph.radix, [list(ends) for ends in graph.parallel_cables]
    return names, np.asarray(listing.ends, dtype=np.uint32).tobytes(), listing.is_directed, hardware


def listing_of(graph: Any) -> Listing:  # noqa: ANN401
    if isinstance(graph, Graph):
        return Listing(graph.nodes, graph.edges)
    if is_graph_of("networkx", graph):
        return of_networkx(graph)
    if is_graph_of("igraph", graph):
        return of_igraph(graph)
    if hasattr(graph, "__array__"):
        return of_array(np.asarray(graph))
    # NetworkX's `edges` is a mapping whose keys are the pairs. Other views and mappings list nodes, which may be pairs.
    view = networkx_view(graph)
    if "Edge" in view or (isinstance(graph, Iterable) and not view and not isinstance(graph, Mapping)):
        return of_pairs(graph)
    kind = type(graph).__name__
    raise TypeError(f"expected a NetworkX or igraph graph, an array or a list of edges, or a path, not {kind}")


def networkx_view(value: object) -> str:
    """The name of its class if it is a view such as `graph.adj` or `graph.degree`, or else nothing."""
    kind = type(value)
    return kind.__name__ if kind.__module__.startswith("networkx.") and "View" in kind.__name__ else ""


def is_graph_of(library: str, graph: object) -> bool:
    """A library that was never imported has made no graph."""
    return isinstance(graph, getattr(sys.modules.get(library), "Graph", ()))


def of_networkx(graph: networkx.Graph[Label]) -> Listing:
    places = {label: place for place, label in enumerate(graph)}
    ends: list[int] = []
    has_weights = False
    for u, v, attributes in graph.edges(data=True):
        ends += places[u], places[v]
        if attributes and is_weight(attributes.get("weight")):
            has_weights = True
    return Listing(list(places), ends, graph.is_directed(), has_weights)


def of_igraph(graph: igraph.Graph) -> Listing:
    # igraph keeps the labels of a NetworkX graph in the second.
    key = next((key for key in ("name", "_nx_name") if key in graph.vertex_attributes()), None)
    labels = graph.vs[key] if key else range(graph.vcount())
    # So does `to_igraph`, with their names in the first.
    if "_nx_name" in graph.vertex_attributes() and list(map(spelling, graph.vs["_nx_name"])) == labels:
        labels = graph.vs["_nx_name"]
    has_weights = graph.is_weighted() and any(map(is_weight, graph.es["weight"]))
    return Listing(labels, graph.get_edgelist(), graph.is_directed(), has_weights)


def is_weight(value: object) -> bool:
    return value is not None and not (np.isscalar(value) and value == 1)


def of_array(array: NDArray[Any]) -> Listing:
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"expected an array of shape (edges, 2), not {array.shape}{remedy_for(array.shape)}")
    if array.dtype.kind in "OUST":
        return of_pairs((array.astype(str) if array.dtype.kind == "S" else array).tolist())
    if array.dtype.kind not in "iuf":
        raise TypeError(f"expected an array of whole numbers or names, not of {array.dtype}")
    values, ends = np.unique(array, return_inverse=True)
    labels = values.tolist()
    if array.dtype.kind == "f":
        # Past this, two labels may have been rounded to one.
        most = 2 ** (np.finfo(array.dtype).nmant + 1)
        for label in labels:
            if not (abs(label) < most and label == int(label)):
                raise ValueError(f"{label} is not an exact whole number; give the nodes as integers")
        labels = [int(label) for label in labels]
    return Listing(labels, ends)


def remedy_for(shape: tuple[int, ...]) -> str:
    match shape:
        case (rows, columns) if rows == columns:
            return "; for an adjacency matrix, give numpy.argwhere(matrix)"
        case (2, _):
            return "; transpose it"
        case (_, columns) if columns > 2:
            return "; select the two columns that hold the nodes"
    return ""


def of_pairs(pairs: Iterable[Any]) -> Listing:
    places: dict[Label, int] = {}
    ends = []
    for number, pair in enumerate(pairs, 1):
        is_collection = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Mapping)
        nodes = tuple(pair) if is_collection else ()
        if len(nodes) != 2:
            raise ValueError(f"edge {number}: expected two nodes, not {excerpt(pair)}")
        for label in nodes:
            if is_missing(label):
                raise ValueError(f"edge {number}: {label} is a missing value and no node; correct or remove the edge")
            ends.append(places.setdefault(label, len(places)))
    return Listing(list(places), ends)


def is_missing(value: object) -> bool:
    """Whether it is what Python, NumPy or pandas put in an empty cell."""
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return value is None or value is getattr(sys.modules.get("pandas"), "NA", None)
