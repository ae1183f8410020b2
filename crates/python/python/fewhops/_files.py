"""Reads and writes graph files."""

from __future__ import annotations

from . import _values
from ._call import Call
from ._keywords import mirrors
from ._results import Graph
from ._types import Columns, GraphLike, Path


@mirrors("convert")
def read(path: Path, *, from_: str | None = None, columns: Columns | None = None, sheet: str | None = None) -> Graph:
    """Reads a graph in any format that the command reads, plain or in gzip or xz.

    The labels are ints if all are plain whole numbers, and otherwise strings.

    Args:
        path: The file.
    """
    fields = Call("read", graph=_values.path("path", path), from_=from_, columns=columns, sheet=sheet).wait().answer()
    return Graph(nodes=fields["nodes"], edges=fields["edges"])


@mirrors("convert")
def write(
    graph: GraphLike, path: Path, *, format: str | None = None, keep_names: bool = True, force: bool = False
) -> None:
    """Writes a graph, unless the file would not read back as that graph.

    Args:
        graph: A NetworkX or igraph graph, an array or a list of edges, a result, or a path.
        path: The file.
        format: As the command's `--format`, such as "csv" or "graphml". By default the extension decides.
        keep_names: Write the labels, and not numbers from 0, if the format holds any.
        force: Replace the file if it exists.
    """
    Call("write", graph=graph, path=path, format=format, keep_names=keep_names, force=force).wait().answer()
