"""What the functions accept."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import timedelta
from os import PathLike
from typing import Any, Protocol, TypeAlias

from ._results import Graph


class Array(Protocol):
    """A NumPy array, or what turns into one, as a pandas DataFrame does."""

    def __array__(self) -> Any: ...  # noqa: ANN401


class IGraph(Protocol):
    def get_edgelist(self) -> list[tuple[int, int]]: ...


Path: TypeAlias = str | PathLike[str]
# A NetworkX graph is an iterable.
GraphLike: TypeAlias = Graph | Path | Array | IGraph | Iterable[Any]
NodesLike: TypeAlias = Path | Iterable[Any]
NodeList: TypeAlias = str | int | list[Any] | set[Any]
GridLike: TypeAlias = str | tuple[int, int]
Columns: TypeAlias = str | tuple[str | int, str | int]
Duration: TypeAlias = float | str | timedelta
