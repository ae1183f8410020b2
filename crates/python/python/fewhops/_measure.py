"""Measures a graph, compares several, and bounds a problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._call import Call
from ._keywords import Limits, mirrors
from ._results import Bounds, Row, Score, row_of, score_of
from ._types import Columns, GraphLike

if TYPE_CHECKING:
    from typing_extensions import Unpack


@mirrors("score", Limits)
def score(
    graph: GraphLike,
    *,
    full: bool = False,
    failures: bool = False,
    seed: int | None = None,
    from_: str | None = None,
    columns: Columns | None = None,
    degree: int | None = None,
    threads: int | None = None,
    **limits: Unpack[Limits],
) -> Score:
    """Measures all pairs of a graph exactly. A disconnected graph has None for its diameter and ASPL.

    Given a problem as `search` takes it, the bounds are those of that problem, and `violations` lists what the graph
    breaks.

    Args:
        graph: A NetworkX or igraph graph, an array or a list of edges, a result, or a path.
    """
    keywords = dict(locals())
    return score_of(Call("score", **keywords.pop("limits"), **keywords).wait().answer())


@mirrors("compare", Limits)
def compare(
    *graphs: GraphLike,
    baselines: bool = False,
    seed: int | None = None,
    from_: str | None = None,
    columns: Columns | None = None,
    degree: int | None = None,
    threads: int | None = None,
    **limits: Unpack[Limits],
) -> list[Row]:
    """Measures graphs side by side, each as `score` does with `full=True`. A result of a search keeps its servers.

    Args:
        graphs: Graphs as `score` takes them, or run directories.
    """
    keywords = dict(locals())
    if not keywords.pop("graphs"):
        raise TypeError("compare() needs at least one graph")
    placed = {f"graph {place}": graph for place, graph in enumerate(graphs)}
    rows = Call("compare", **placed, **keywords.pop("limits"), **keywords).wait().answer()["rows"]
    return [row_of(fields) for fields in rows]


@mirrors("run", Limits)
def bounds(order: int | None = None, degree: int | None = None, **limits: Unpack[Limits]) -> Bounds:
    """The lower bounds of a problem, which is given as to `search`. Raises ValueError if no graph meets it."""
    return Bounds(**Call("bounds", order=order, degree=degree, **limits).wait().answer())
