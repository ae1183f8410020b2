"""Runs sweeps, and looks into the directories of runs and sweeps. A list of rows is what `pandas.DataFrame` takes."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ._call import Call
from ._keywords import Budget, mirrors
from ._types import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack


@mirrors("sweep", Budget)
def sweep(
    config: Path,
    *,
    out: Path | None = None,
    job: int | str | Iterable[int] | None = None,
    dry_run: bool = False,
    set: Mapping[str, object] | None = None,
    **budget: Unpack[Budget],
) -> list[dict[str, Any]]:
    """Runs every combination of the values in a config's [sweep] table. The same call continues it.

    Returns a row for each job, with the columns of `results.csv`. `resume(row["directory"])` loads its graph.

    Args:
        config: A run config with a [sweep] table.
        set: Any config keys that are not swept, as in {"schedule.kind": "paper"}.
        wall_limit: Save and return after this long in this call.
    """
    if isinstance(job, Iterable) and not isinstance(job, str):
        job = ",".join(map(str, job))
    if dry_run and job is not None:
        raise ValueError("a dry run lists every job; leave out job=")
    config = os.fspath(config)
    table = Call("sweep", config=config, out=out, job=job, dry_run=dry_run, set=set, **budget).wait().answer()
    return rows_of(table, table["directory"])


@mirrors("status")
def status(directory: Path) -> dict[str, Any]:
    """Where a live, stopped or finished run or sweep stands: the fields of `fewhops status --json`.

    Args:
        directory: That of a run or a sweep. A sweep's "rows" are those that `sweep` returns.
    """
    fields = Call("status", directory=directory).wait().answer()
    return fields | {"rows": rows_of(fields, directory)} if "keys" in fields else fields


@mirrors("status")
def history(directory: Path) -> list[dict[str, Any]]:
    """The course of a run so far: the rows of its `history.csv`, as `Result.history` has them.

    Args:
        directory: That of a run, which may be live.
    """
    return list(Call("history", directory=directory).wait().answer()["rows"])


@mirrors("report")
def report(directory: Path, *, threads: int | None = None) -> pathlib.Path:
    """Writes an HTML page with plots, and returns its path.

    Args:
        directory: That of a run or a sweep, which may be live.
    """
    Call("report", directory=directory, threads=threads).wait().answer()
    return pathlib.Path(os.fsdecode(directory), "report.html")


def rows_of(table: dict[str, Any], directory: Path) -> list[dict[str, Any]]:
    """With a column for each swept key, and with directories that start where the caller's does."""
    rows = []
    for number, row in enumerate(table["rows"]):
        swept = dict(zip(table["keys"], map(typed, row.pop("values")), strict=True))
        run = pathlib.Path(os.fsdecode(directory), row["directory"]) if row["directory"] else None
        rows.append({"job": number} | swept | row | {"directory": run})
    return rows


def typed(cell: str) -> object:
    try:
        return json.loads(cell)
    except ValueError:
        return cell
