"""One call of the native half: its arguments, the wait for it, and its answer."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence, Sized
from typing import Any

import numpy as np

from . import _graphs, _nodes
from ._flags import flags, is_path, path
from ._labels import Labels
from ._native import Task
from ._results import Progress, progress_of
from ._warnings import warn

# Python handles a signal only between two waits.
WAIT_MILLISECONDS = 50


class Call:
    """A job, which starts at once. Its `operands` and `keywords` are those of the command that it mirrors."""

    def __init__(self, job: str, operands: Sequence[tuple[str, object]] = (), **keywords: object) -> None:
        self._labels = Labels()
        self._held: dict[str, Any] = {}
        # Of two labels for one node, the first comes back.
        nodes = keywords.get("nodes")
        if nodes is not None and not is_path(nodes):
            self._held["nodes"] = _nodes.hold(keywords.pop("nodes"), self._labels)
        paths = [self._operand(name, value) for name, value in operands]
        for name in ("start", "keep"):
            if keywords.get(name) is not None and not is_path(keywords[name]):
                self._hold(name, keywords.pop(name))
        options = [flag for keyword, value in keywords.items() for flag in flags(keyword, value)]
        self._task = Task([job, *options, "--", *paths], **self._held)

    def _operand(self, name: str, value: object) -> str:
        if name != "graph" or is_path(value):
            return path(name, value)
        self._hold(name, value)
        return name

    def _hold(self, name: str, graph: object) -> None:
        keeps_nothing = name == "keep" and isinstance(graph, Sized) and len(graph) == 0
        if not keeps_nothing:
            self._held[name] = _graphs.hold(graph, name, self._labels)

    def wait(self, callback: Callable[[Progress], object] | None = None) -> Call:
        """Whatever is raised meanwhile stops the job, which first saves what it has."""
        try:
            has_ended = False
            while not has_ended:
                has_ended = self._task.wait(WAIT_MILLISECONDS)
                for message in self._task.warnings():
                    warn(message)
                if callback is not None and (progress := self._task.progress()):
                    try:
                        callback(progress_of(json.loads(progress)))
                    except StopIteration:
                        callback = None
                        self._task.stop()
        except BaseException:
            while self._task.stop() and not self._task.wait(WAIT_MILLISECONDS):
                pass
            raise
        return self

    def answer(self) -> dict[str, Any]:
        """The job's fields, with `nodes` by label and with edges as arrays. Raises what made it fail."""
        text, edge_lists = self._task.answer()
        fields: dict[str, Any] = json.loads(text)
        for name, edges in edge_lists.items():
            fields[name] = np.frombuffer(edges, dtype=np.uint32).astype(np.int64).reshape(-1, 2)
        if "names" in fields:
            fields["nodes"] = self._labels.labels(fields["names"], fields["order"], fields.get("is_grid", False))
        return fields
