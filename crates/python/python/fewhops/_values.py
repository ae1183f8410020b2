"""Turns the values of keywords into JSON's. What they mean is checked by the code that checks the flags."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial
from numbers import Integral, Real

import numpy as np


def scalar(keyword: str, value: object) -> str | float:
    """A number that JSON would not carry exactly goes as text."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, Real):
        hint = "; to improve a graph, give it as start=" if keyword == "order" else ""
        raise TypeError(f"{keyword}: expected a number or a string, not {type(value).__name__}{hint}")
    if isinstance(value, Integral):
        return int(value) if abs(int(value)) < 2**63 else str(value)
    return float(value) if math.isfinite(value) else str(value)


def truth(keyword: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{keyword}: expected True or False, not {value!r}")
    return bool(value)


def duration(keyword: str, value: object) -> str:
    if isinstance(value, str):
        return value
    seconds = float(scalar(keyword, value.total_seconds() if isinstance(value, timedelta) else value))
    if not 0 <= seconds < math.inf:
        raise ValueError(f"{keyword}: expected seconds from 0, not {seconds}")
    return f"{int(seconds)}s {round(seconds % 1 * 1e6)}us"


def joined(separator: str, keyword: str, value: object) -> str:
    return separator.join(
        str(scalar(keyword, item)) for item in (value if isinstance(value, list | tuple) else [value])
    )


def path(keyword: str, value: object) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{keyword}: expected a path, not {type(value).__name__}")
    name = os.fsdecode(value)
    # To the command that is standard input or output, which are not ours to use.
    return "./-" if name == "-" else name


def config_value(key: str, value: object) -> object:
    if isinstance(value, list | tuple | np.ndarray):
        return [scalar(key, item) for item in value]
    if isinstance(value, bool | np.bool_):
        return bool(value)
    return path(key, value) if isinstance(value, os.PathLike) else scalar(key, value)


# By the name of a keyword's type. Any other is a `scalar`.
CONVERTERS: dict[str, Callable[[str, object], object]] = {
    "bool": truth,
    "Duration": duration,
    "GridLike": partial(joined, "x"),
    "Columns": partial(joined, ","),
}


def config_keys(keys: object, types: Mapping[str, str]) -> dict[str, object]:
    """The value of `set=`. A key takes the same forms as the keyword of its name."""
    if not isinstance(keys, Mapping):
        raise TypeError(f"set: expected a dict such as {{'schedule.kind': 'paper'}}, not {type(keys).__name__}")
    kinds = {key: types.get(str(key).rpartition(".")[2], "") for key, value in keys.items() if value is not None}
    converters = CONVERTERS | {"bool": config_value}
    return {key: converters.get(kind, config_value)(key, keys[key]) for key, kind in kinds.items()}
