"""Searches for a graph, or continues a search."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from ._call import Call
from ._keywords import Largest, Resume, Search, mirrors
from ._results import Progress, Result, result_of
from ._types import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

Callback = Callable[[Progress], object]


class Latest(threading.local):
    call: Call | None = None


latest = Latest()


@mirrors("run", Search)
def search(
    order: int | None = None, degree: int | None = None, *, callback: Callback | None = None, **keywords: Unpack[Search]
) -> Result:
    """Searches for the graph of lowest diameter and then lowest ASPL. The keywords are the flags of `fewhops run`.

    It ends at the first limit that it reaches, or at the lower bound. After Ctrl-C, `last_result()` has the best
    graph so far. A graph is a NetworkX or igraph graph, an array or a list of edges, a result, or a path.
    A duration is seconds, a timedelta, or a string such as "45m".

    Raises:
        TypeError: An argument is of the wrong kind.
        ValueError: A setting or a graph is refused, or `out` holds a different run.
        OSError: A file or a directory cannot be used.
        RuntimeError: The search was stopped before it had scored a graph.

    Args:
        nodes: A list of labels; a dict from label to ports, to a position (x, y), or to a dict with any of "ports",
            "x", "y" and "z"; or a table with those columns and "name", as a DataFrame, a list of dicts or a path.
        grid: (width, height) or "WxH": nodes at the points of a grid, named "x,y" from 0.
        out: A run directory, which the same call, `resume` or the command continues. Without it, nothing is written.
        wall_limit: Save and return after this long in this call.
        config: A TOML file of settings, which the keywords override.
        set: Any config keys, as in {"schedule.kind": "paper"}.
        callback: Gets a `Progress` a few times a second, on this thread. If it raises StopIteration, the search
            returns its best graph.
    """
    return finish("search", callback, order=order, degree=degree, **keywords)


@mirrors("largest", Largest)
def largest(
    degree: int | None = None,
    diameter: int | None = None,
    *,
    callback: Callback | None = None,
    **keywords: Unpack[Largest],
) -> Result:
    """Searches for the largest graph of a degree and a diameter. The keywords are the flags of `fewhops largest`.

    If it finds none `above` the given order, the result is its nearest miss, and `pairs_too_far` is not 0.

    Args:
        callback: As for `search`.
        out: As for `search`. The directory also gets the group and the voltages, in best.lift.json.
        wall_limit: Save and return after this long in this call.
        config: A TOML file of settings, which the keywords override.
        set: Any config keys.
    """
    return finish("largest", callback, degree=degree, diameter=diameter, **keywords)


@mirrors("resume", Resume)
def resume(directory: Path, *, callback: Callback | None = None, **budget: Unpack[Resume]) -> Result:
    """Continues the run in a directory that `search` or the command has written, or loads it if it is finished.

    The directory holds names and not objects, so the labels come back as strings, or as ints if all are numbers.

    Args:
        callback: As for `search`.
        wall_limit: Save and return after this long in this call.
    """
    return finish("resume", callback, directory=directory, **budget)


def last_result() -> Result | None:
    """The result of this thread's latest search, even if Ctrl-C or an exception in its callback ended it.

    None if there was no search, or if it failed or was stopped before it had scored a graph.
    """
    try:
        return result_of(latest.call.answer()) if latest.call else None
    except (ValueError, OSError, RuntimeError):
        return None


def finish(job: str, callback: Callback | None, **keywords: object) -> Result:
    latest.call = None
    if callback is not None and not callable(callback):
        raise TypeError(f"callback: expected a function, not {type(callback).__name__}")
    latest.call = call = Call(job, **keywords)
    try:
        call.wait(callback)
    except KeyboardInterrupt as interrupt:
        if sys.version_info >= (3, 11):
            interrupt.add_note("fewhops.last_result() gives the best graph so far.")
        raise
    return result_of(call.answer())
