"""The keywords that stand for config keys, and how a function takes its keywords from the flags of a command."""

from __future__ import annotations

import functools
import inspect
import re
from collections.abc import Callable, Mapping
from typing import TypedDict, TypeVar, cast

from ._native import FLAGS
from ._types import Columns, Duration, GraphLike, GridLike, NodeList, NodesLike, Path


class Limits(TypedDict, total=False):
    """What `search`, `bounds`, `score` and `compare` take."""

    nodes: NodesLike | None
    server_column: str | None
    grid: GridLike | None
    max_length: float | None
    metric: str | None
    keep: GraphLike | None
    sheet: str | None
    start: GraphLike | None
    keep_degrees: bool
    max_changes: int | None
    retire: NodeList | None
    prices: Path | None
    slack: float | None
    max_cost: float | None


class Effort(TypedDict, total=False):
    """What `search`, `largest` and `resume` take."""

    time: Duration | None
    steps: float | str | None
    checkpoint_every: Duration | None
    wall_limit: Duration | None
    threads: int | None


class Budget(Effort, total=False):
    """What `search` and `resume` take."""

    target_aspl: float | None
    target_diameter: int | None
    all_targets: bool


class Resume(Budget, total=False):
    """What `resume` takes."""

    target_order: int | None


class Largest(Effort, total=False):
    """What `largest` takes."""

    above: int | str | None
    target_order: int | None
    seed: int | None
    chains: int | None
    out: Path | None
    config: Path | None
    set: Mapping[str, object] | None


class Search(Limits, Budget, total=False):
    """What `search` takes."""

    servers: int | None
    radix: int | None
    goal: str | None
    min_throughput: float | None
    from_: str | None
    columns: Columns | None
    method: str | None
    group: str | None
    objective: str | None
    seed: int | None
    chains: int | None
    mode: str | None
    out: Path | None
    config: Path | None
    set: Mapping[str, object] | None


# The name of each keyword's type, which decides how its value is handed over. `mirrors` fills it.
TYPES: dict[str, str] = {}
Function = TypeVar("Function", bound=Callable[..., object])


def mirrors(command: str, shared: type = object) -> Callable[[Function], Function]:
    """Spells out the `shared` keywords in a function's signature, and adds the help of the flags to its docstring."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        parameters = [own for own in signature.parameters.values() if own.kind != own.VAR_KEYWORD]
        for name, kind in inspect.get_annotations(shared).items():
            text = kind.__forward_arg__
            default = False if text == "bool" else None
            parameters.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=text))
        TYPES.update((each.name, each.annotation.removesuffix(" | None")) for each in parameters)
        signature = signature.replace(parameters=parameters)

        @functools.wraps(function)
        def checked(*arguments: object, **keywords: object) -> object:
            signature.bind(*arguments, **keywords)
            return function(*arguments, **keywords)

        flags, text = FLAGS[command], inspect.getdoc(function) or ""
        text += "" if "\nArgs:" in text else "\n\nArgs:"
        described = [name for name in signature.parameters if flag(name) in flags and f"\n    {name}: " not in text]
        checked.__doc__ = text + "".join(f"\n    {name}: {spelled(flags[flag(name)])}." for name in described)
        checked.__dict__["__signature__"] = signature
        return cast(Function, checked)

    return decorate


def flag(keyword: str) -> str:
    return keyword.rstrip("_").replace("_", "-")


def spelled(message: str) -> str:
    """The message with keywords in place of flags, but for those in a command that it quotes."""
    keywords = {flag(keyword): keyword for keyword in TYPES}

    def respell(found: re.Match[str]) -> str:
        keyword = keywords.get(found["flag"])
        if keyword is None:
            return found[0]
        if found["colon"]:
            return f"{keyword}:"
        if found["value"]:
            return f'{keyword}="{found["value"]}"'
        return f"{keyword}={'True' if TYPES[keyword] == 'bool' else ''}"

    pattern = r"`fewhops [^`]*`|(?<![^ `(])--(?P<flag>[a-z-]+)(?:(?P<colon>:)| (?P<value>[^ `]+)(?=`))?"
    return re.sub(pattern, respell, message)
