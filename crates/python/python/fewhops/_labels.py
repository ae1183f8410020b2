"""Turns the caller's node labels into the names that fewhops works with, and back."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias

# A label may be any hashable object. With `Hashable`, a type checker would refuse to sort or unpack one.
Label: TypeAlias = Any
WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def spelling(label: Label) -> str:
    """What a file would call the node. The tuple (3, 4) is the point `3,4` of a grid."""
    if isinstance(label, tuple):
        return ",".join(map(spelling, label)) or "()"
    text = str(label)
    # An address would number the nodes anew in every process.
    if text.startswith("<") and text == object.__repr__(label):
        return type(label).__name__
    return text or repr(label)


class Labels:
    """The labels of one call. Its inputs refer to each other by name, as files do."""

    def __init__(self) -> None:
        self._names: dict[Label, str] = {}
        self._labels: dict[str, Label] = {}

    def names(self, labels: Sequence[Label]) -> list[str]:
        """The names of one input's labels. Those that are spelled alike, as 1 and "1" are, get a suffix."""
        taken = {self._names[label] for label in labels if label in self._names}
        suffixes: dict[str, Iterator[int]] = {}
        for label in labels:
            if label not in self._names:
                name = plain = spelling(label)
                while name in taken:
                    name = f"{plain}#{next(suffixes.setdefault(plain, count(2)))}"
                taken.add(name)
                self._names[label] = name
                self._labels.setdefault(name, label)
        return [self._names[label] for label in labels]

    def labels(self, names: list[str] | None, order: int, is_grid: bool) -> tuple[Label, ...]:
        """The labels of a result. A node that the caller did not name gets one like those of the others."""
        if names is None and not self._labels:
            return tuple(range(order))
        names = names or [str(node) for node in range(order)]
        known = [self._labels[name] for name in names if name in self._labels]
        others: Sequence[Label] = names
        if len(known) < order:
            if is_grid and any(isinstance(label, tuple) for label in known):
                others = [tuple(map(int, name.split(","))) for name in names]
            elif all(map(WHOLE_NUMBER.fullmatch, names)) and not any(isinstance(label, str) for label in known):
                others = [int(name) for name in names]
        return tuple(map(self._labels.get, names, others))
