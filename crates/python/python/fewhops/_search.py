"""Searches for a graph, or continues a search."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Mapping

from ._call import Call
from ._results import Progress, Result, result_of
from ._types import Columns, Duration, GraphLike, GridLike, NodesLike, Path


class Latest(threading.local):
    call: Call | None = None


latest = Latest()


def search(
    order: int | None = None,
    degree: int | None = None,
    *,
    time: Duration | None = None,
    steps: float | str | None = None,
    target_aspl: float | None = None,
    target_diameter: int | None = None,
    start: GraphLike | None = None,
    from_: str | None = None,
    columns: Columns | None = None,
    nodes: NodesLike | None = None,
    grid: GridLike | None = None,
    max_length: float | None = None,
    metric: str | None = None,
    keep: GraphLike | None = None,
    keep_degrees: bool = False,
    max_changes: int | None = None,
    method: str | None = None,
    objective: str | None = None,
    seed: int | None = None,
    chains: int | None = None,
    mode: str | None = None,
    threads: int | None = None,
    out: Path | None = None,
    checkpoint_every: Duration | None = None,
    wall_limit: Duration | None = None,
    config: Path | None = None,
    set: Mapping[str, object] | None = None,
    callback: Callable[[Progress], object] | None = None,
) -> Result:
    """Searches for the graph of lowest diameter and then lowest ASPL. The keywords are the flags of `fewhops run`.

    It ends at the first limit that it reaches, or at the lower bound. After Ctrl-C, `last_result()` has the best
    graph so far. A graph is a NetworkX or igraph graph, an array or a list of edges, a result, or a path.
    A duration is seconds, a timedelta, or a string such as "45m".

    Args:
        order: The number of nodes. By default that of `grid`, `nodes` or `start`, to which more adds nodes.
        degree: The links per node that has no ports of its own. By default the highest in `start`.
        time: The search time in all. One minute, unless `steps` is given.
        steps: The moves tried per chain. With this budget alone, `seed` and `chains` decide the result.
        target_aspl: Stop once the ASPL is at most this.
        target_diameter: Search for this diameter alone, and stop there.
        start: A graph to improve.
        from_, columns: How to read `start` if it is a path; see `read`.
        nodes: The nodes: a list of labels; a dict from label to ports, to a position (x, y), or to a dict with any
            of "ports", "x", "y" and "z"; or a table with those columns and "name", as a DataFrame, a list of
            dicts or the path of a CSV file.
        grid: (width, height) or "WxH": nodes at the points of a grid, named "x,y" from 0.
        max_length: No edge is longer than this, but for kept ones.
        metric: "manhattan" (the default) or "euclidean".
        keep: A graph of the edges that the result must hold.
        keep_degrees: Give each node of `start` as many ports as it has edges.
        max_changes: Remove at most this many edges of `start`.
        method: "auto" (the default), "anneal", "descent", "polarity", "lift" or "host".
        objective: What switches are judged by: "auto" (the default), "cycles" or "exact".
        seed: Every random choice derives from this; 0 by default.
        chains: How many chains search. By default that follows from the threads, the memory and the method.
        mode: How they cooperate: "independent" (the default), "exchange" or "tempering".
        threads: One per core by default.
        out: A run directory, which the same call, `resume` or the command continues. Without it, nothing is written.
        checkpoint_every: The time between checkpoints in `out`.
        wall_limit: Save and return after this long in this call.
        config: A TOML file of settings, which the keywords override.
        set: Any config keys, as in {"schedule.kind": "paper"}.
        callback: Gets a `Progress` a few times a second, on this thread. If it raises StopIteration, the search
            returns its best graph.

    Raises:
        TypeError: An argument is of the wrong kind.
        ValueError: A setting or a graph is refused, or `out` holds a different run.
        OSError: A file or a directory cannot be used.
        RuntimeError: The search was stopped before it had scored a graph.
    """
    keywords = dict(locals())
    del keywords["config"], keywords["callback"]
    return finish("search", [] if config is None else [("config", config)], keywords, callback)


def resume(
    directory: Path,
    *,
    time: Duration | None = None,
    steps: float | str | None = None,
    target_aspl: float | None = None,
    target_diameter: int | None = None,
    threads: int | None = None,
    checkpoint_every: Duration | None = None,
    wall_limit: Duration | None = None,
    callback: Callable[[Progress], object] | None = None,
) -> Result:
    """Continues the run in a directory that `search` or the command has written, or loads it if it is finished.

    The keywords are those of `search`. `time` and `steps` are totals; "+10s" or "+1e6" adds to the budget.
    The directory holds names and not objects, so the labels come back as strings, or as ints if all are numbers.
    """
    keywords = dict(locals())
    del keywords["directory"], keywords["callback"]
    return finish("resume", [("directory", directory)], keywords, callback)


def last_result() -> Result | None:
    """The result of this thread's latest search, even if Ctrl-C or an exception in its callback ended it.

    None if there was no search, or if it failed or was stopped before it had scored a graph.
    """
    try:
        return result_of(latest.call.answer()) if latest.call else None
    except (ValueError, OSError, RuntimeError):
        return None


def finish(
    job: str,
    operands: list[tuple[str, object]],
    keywords: dict[str, object],
    callback: Callable[[Progress], object] | None,
) -> Result:
    latest.call = None
    if callback is not None and not callable(callback):
        raise TypeError(f"callback: expected a function, not {type(callback).__name__}")
    latest.call = call = Call(job, operands, **keywords)
    try:
        call.wait(callback)
    except KeyboardInterrupt as interrupt:
        if sys.version_info >= (3, 11):
            interrupt.add_note("fewhops.last_result() gives the best graph so far.")
        raise
    return result_of(call.answer())
