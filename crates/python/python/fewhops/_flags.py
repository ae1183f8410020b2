"""Spells keywords as flags, so that the command's own code checks their values."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from datetime import timedelta
from numbers import Integral, Real

import numpy as np

SWITCHES = {"keep_degrees", "full", "keep_names", "force"}
DURATIONS = {"time", "wall_limit", "checkpoint_every", "budget.time", "output.checkpoint_every"}
PATHS = {"out", "start", "keep", "nodes"}
SEPARATORS = {"grid": "x", "problem.grid": "x", "columns": ",", "search.columns": ","}


def flags(keyword: str, value: object) -> list[str]:
    flag = "--" + keyword.rstrip("_").replace("_", "-")
    if value is None:
        return []
    if keyword in SWITCHES:
        if not isinstance(value, bool | np.bool_):
            raise TypeError(f"{keyword}: expected True or False, not {value!r}")
        return [flag] if value else []
    if keyword == "set":
        if not isinstance(value, Mapping):
            raise TypeError(f"set: expected a dict such as {{'schedule.kind': 'paper'}}, not {type(value).__name__}")
        return [f"{flag}={key}={config_value(key, each)}" for key, each in value.items() if each is not None]
    return [f"{flag}={path(keyword, value) if keyword in PATHS else text(keyword, value)}"]


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def path(keyword: str, value: object) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{keyword}: expected a path, not {type(value).__name__}")
    name = os.fsdecode(value)
    # To the command that is standard input or output, which are not ours to use.
    return "./-" if name == "-" else name


def config_value(key: str, value: object) -> str:
    if isinstance(value, list | tuple | np.ndarray) and key not in SEPARATORS:
        return f"[{', '.join(text(key, item) for item in value)}]"
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return path(key, value) if isinstance(value, os.PathLike) else text(key, value)


def text(keyword: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if keyword in SEPARATORS and isinstance(value, list | tuple):
        return SEPARATORS[keyword].join(text(keyword, item) for item in value)
    if keyword in DURATIONS and isinstance(value, timedelta):
        value = value.total_seconds()
    if isinstance(value, bool) or not isinstance(value, Real):
        hint = "; to improve a graph, give it as start=" if keyword == "order" else ""
        raise TypeError(f"{keyword}: expected a number or a string, not {type(value).__name__}{hint}")
    number = int(value) if isinstance(value, Integral) else float(value)
    if keyword not in DURATIONS:
        return str(number)
    if not 0 <= number < math.inf:
        raise ValueError(f"{keyword}: expected seconds from 0, not {number}")
    return f"{int(number)}s {round(number % 1 * 1e6)}us"
