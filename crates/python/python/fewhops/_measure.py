"""Measures a graph, and bounds a problem."""

from __future__ import annotations

from ._call import Call
from ._results import Bounds, Score, score_of
from ._types import Columns, GraphLike, GridLike, NodesLike


def score(
    graph: GraphLike,
    *,
    full: bool = False,
    from_: str | None = None,
    columns: Columns | None = None,
    degree: int | None = None,
    nodes: NodesLike | None = None,
    grid: GridLike | None = None,
    max_length: float | None = None,
    metric: str | None = None,
    keep: GraphLike | None = None,
    start: GraphLike | None = None,
    keep_degrees: bool = False,
    max_changes: int | None = None,
    threads: int | None = None,
) -> Score:
    """Measures all pairs of a graph exactly. A disconnected graph has None for its diameter and ASPL.

    Args:
        graph: A NetworkX or igraph graph, an array or a list of edges, a result, or a path.
        full: Add the pairs by hop count, the load on edges, the algebraic connectivity and bounds on the bisection.
        from_, columns: How to read `graph` if it is a path; see `read`.
        degree, nodes, grid, max_length, metric, keep, start, keep_degrees, max_changes: A problem, as `search`
            takes it. The bounds are then those of that problem, and `violations` lists what the graph breaks.
        threads: One per core by default.
    """
    keywords = dict(locals())
    return score_of(Call("score", [("graph", keywords.pop("graph"))], **keywords).wait().answer())


def bounds(
    order: int | None = None,
    degree: int | None = None,
    *,
    nodes: NodesLike | None = None,
    grid: GridLike | None = None,
    max_length: float | None = None,
    metric: str | None = None,
    keep: GraphLike | None = None,
    start: GraphLike | None = None,
    keep_degrees: bool = False,
    max_changes: int | None = None,
) -> Bounds:
    """The lower bounds of a problem, which is given as to `search`. Raises ValueError if no graph meets it."""
    keywords = dict(locals())
    return Bounds(**Call("bounds", (), **keywords).wait().answer())
