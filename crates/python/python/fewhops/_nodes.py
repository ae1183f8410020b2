"""Makes a node table of Python values."""

from __future__ import annotations

from collections.abc import ItemsView, Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

from ._graphs import is_missing, networkx_view
from ._labels import Label, Labels
from ._warnings import warn

if TYPE_CHECKING:
    from ._native import _Nodes

AXES = ("x", "y", "z")
MOST_PORTS = 2**32 - 1

Row = Mapping[Any, Any]


def hold(nodes: object, labels: Labels, server_column: object) -> _Nodes:
    """The table as the native half takes it."""
    rows = rows_of(nodes)
    if not rows:
        raise ValueError("nodes: the table lists no nodes")
    columns = {column for _, row in rows for column, cell in row.items() if not is_missing(cell)}
    unused = columns - {"name", "ports", *AXES, server_column}
    # Other columns are the user's own business, unless one may be a misspelling of a column that is missing.
    if unused and not columns >= {"ports", "x", "y"}:
        warn(f"nodes: ignored {', '.join(sorted(map(repr, unused)))}; only name, ports, x, y and z are read")
    positions = None
    if not columns.isdisjoint(AXES):
        positions = [[along(axis, *node) if axis in columns else 0.0 for axis in AXES] for node in rows]
    servers = None
    if isinstance(server_column, str):
        if server_column not in columns:
            raise ValueError(f"server_column: the nodes have no column {server_column!r}")
        servers = [count(server_column, *node) or 0 for node in rows]
    return labels.names([label for label, _ in rows]), [count("ports", *node) for node in rows], positions, servers


def rows_of(nodes: Any) -> list[tuple[Label, Row]]:  # noqa: ANN401
    if hasattr(nodes, "columns") and hasattr(nodes, "index"):
        records = nodes.to_dict("records")
        return list(zip(nodes["name"] if "name" in nodes.columns else nodes.index, records, strict=True))
    # These give pairs of a label and its value, which would pass for labels.
    if isinstance(nodes, ItemsView) or networkx_view(nodes).endswith(("DegreeView", "NodeDataView")):
        nodes = dict(nodes)
    if hasattr(nodes, "items"):
        return [(label, row_of(label, value)) for label, value in nodes.items()]
    if not isinstance(nodes, Iterable):
        raise TypeError(f"nodes: expected a dict, a list, a DataFrame or a path, not {type(nodes).__name__}")
    return [(name_in(node), node) if isinstance(node, Mapping) else (node, {}) for node in nodes]


def name_in(row: Row) -> Label:
    if is_missing(row.get("name")):
        raise ValueError(f"nodes: the name is missing in {row!r}; give one")
    return row["name"]


def row_of(label: Label, value: object) -> Row:
    if isinstance(value, Mapping):
        return value
    if isinstance(value, str) or not isinstance(value, Iterable):
        return {"ports": value}
    position = tuple(value)
    if not 1 <= len(position) <= len(AXES):
        raise ValueError(f"nodes: the position of {label!r} must be one to three numbers, not {value!r}")
    return dict(zip(AXES, position, strict=False))


def number(column: str, label: Label, row: Row) -> float | None:
    cell = row.get(column)
    if is_missing(cell):
        return None
    if isinstance(cell, bool) or not isinstance(cell, Real):
        raise TypeError(f"nodes: {column} of {label!r} must be a number, not {cell!r}")
    try:
        return float(cell)
    except OverflowError:
        raise ValueError(f"nodes: {column} of {label!r} is too large") from None


def count(column: str, label: Label, row: Row) -> int | None:
    value = number(column, label, row)
    if value is not None and not (value.is_integer() and 0 <= value <= MOST_PORTS):
        raise ValueError(f"nodes: the {column} of {label!r} must be a whole number, not {row[column]!r}")
    return None if value is None else int(value)


def along(axis: str, label: Label, row: Row) -> float:
    value = number(axis, label, row)
    if value is None:
        raise ValueError(f"nodes: {label!r} has no {axis}, and other nodes have; give it one")
    return value
