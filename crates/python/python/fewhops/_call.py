"""One call of the native half: its arguments, the wait for it, and its answer."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Sized
from typing import Any

import numpy as np

from . import _graphs, _nodes, _values
from ._keywords import TYPES, spelled
from ._labels import Labels, spelling
from ._native import Task
from ._results import Progress, progress_of
from ._warnings import warn

# Python handles a signal only between two waits.
WAIT_MILLISECONDS = 50
# To any other keyword, None means its default.
OPERANDS = ("graph", "path", "directory")


class Call:
    """A job, which starts at once. Its `keywords` are the arguments of the command that it mirrors."""

    def __init__(self, job: str, /, **keywords: object) -> None:
        self._labels = Labels()
        values: dict[str, object] = {}
        paths, graphs, nodes = {}, {}, None
        # Of two labels for one node, the first comes back.
        for name in sorted(keywords, key=lambda name: (name != "nodes", name != "graph", name != "start")):
            # The graphs of a comparison are "graph 0", "graph 1" and so on.
            stem = name.partition(" ")[0]
            value, kind = keywords[name], TYPES[stem]
            if value is None and stem not in OPERANDS:
                continue
            is_path = isinstance(value, str | bytes | os.PathLike)
            if kind == "Path" or (is_path and kind in ("GraphLike", "NodesLike")):
                paths[name] = _values.path(name, value)
            elif kind == "NodesLike":
                nodes = _nodes.hold(value, self._labels, keywords.get("server_column"))
            elif kind == "GraphLike":
                if not (name == "keep" and isinstance(value, Sized) and len(value) == 0):
                    graphs[name] = _graphs.hold(value, name, self._labels)
            elif kind == "NodeList":
                values[name] = self._labels.names(list(value)) if isinstance(value, list | set) else spelling(value)
            elif name == "set":
                values[name] = _values.config_keys(value, TYPES)
            else:
                values[name.rstrip("_")] = _values.CONVERTERS.get(kind, _values.scalar)(name, value)
        self._task = Task(job, json.dumps(values), paths, graphs, nodes)

    def wait(self, callback: Callable[[Progress], object] | None = None) -> Call:
        """Whatever is raised meanwhile stops the job, which first saves what it has."""
        try:
            has_ended = False
            while not has_ended:
                has_ended, warnings, progress = self._task.wait(WAIT_MILLISECONDS)
                for message in warnings:
                    warn(spelled(message))
                if callback is not None and progress:
                    try:
                        callback(progress_of(json.loads(progress)))
                    except StopIteration:
                        callback = None
                        self._task.stop()
        except BaseException:
            while self._task.stop() and not self._task.wait(WAIT_MILLISECONDS)[0]:
                pass
            raise
        return self

    def answer(self) -> dict[str, Any]:
        """The job's fields, with `nodes` by label and with edges as arrays. Raises what made it fail."""
        try:
            text, edge_lists = self._task.answer()
        except (ValueError, OSError) as error:
            raise type(error)(spelled(str(error))) from None
        fields: dict[str, Any] = json.loads(text) or {}
        for name, edges in edge_lists.items():
            fields[name] = np.frombuffer(edges, dtype=np.uint32).astype(np.int64).reshape(-1, 2)
        if "names" in fields:
            fields["nodes"] = self._labels.labels(fields["names"], fields["order"], fields.get("is_grid", False))
        return fields
