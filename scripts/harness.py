"""What the measuring scripts share: running fewhops, timing a process and printing a table."""

from __future__ import annotations

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RELEASE = Path(__file__).resolve().parent.parent / "target" / "release"
STOPPED_BY_WALL_LIMIT = 75


@dataclass(frozen=True)
class Process:
    output: str
    seconds: float
    megabytes: float


def timed(command: Sequence[object], environment: Mapping[str, str] | None = None) -> Process:
    """Runs a command to its end, and measures its wall time and peak memory."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        try:
            child = subprocess.Popen(words, stdout=output, stderr=errors, env={**os.environ, **(environment or {})})
        except OSError as error:
            sys.exit(f"cannot run {words[0]}: {error.strerror}; build it with `cargo build --release --workspace`")
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode not in (0, STOPPED_BY_WALL_LIMIT):
            sys.exit(f"{' '.join(words)} failed:\n{errors.read()}")
        return Process(output.read(), seconds, usage.ru_maxrss * (1e-6 if sys.platform == "darwin" else 1024e-6))


@dataclass(frozen=True)
class Search:
    """A finished `fewhops run`."""

    result: dict[str, Any]
    process: Process
    directory: Path

    @property
    def rank(self) -> tuple[int, float]:
        return self.result["diameter"], self.result["aspl"]

    def seconds_to(self, aspl: float, diameter: int = 3) -> float | None:
        """When the best graph was first at least this good."""
        with (self.directory / "history.csv").open() as history:
            rows = (row for row in csv.DictReader(history) if row["aspl"])
            good = (row for row in rows if (int(row["diameter"]), float(row["aspl"])) <= (diameter, aspl + 1e-9))
            return next((float(row["seconds"]) for row in good), None)


class Fewhops:
    """The binary, with a fresh directory for each run."""

    def __init__(self, arguments: argparse.Namespace, binary: Path | None = None) -> None:
        self.binary: Path = binary or arguments.fewhops
        self._scratch = tempfile.TemporaryDirectory()
        self.runs: Path = arguments.keep or Path(self._scratch.name)
        self.runs.mkdir(parents=True, exist_ok=True)

    def run(self, order: int, degree: int, flags: str, environment: Mapping[str, str] | None = None) -> Search:
        directory = Path(tempfile.mkdtemp(prefix=f"n{order}-d{degree}-", dir=self.runs))
        command = [self.binary, "run", "-n", order, "-d", degree, "--json", "--out", directory, *flags.split()]
        process = timed(command, environment)
        return Search(json.loads(process.output), process, directory)


def parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--fewhops", type=Path, default=RELEASE / "fewhops", help="the binary to measure")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the run directories here")
    return parser


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, each row as soon as it is measured."""
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|", flush=True)
    for row in rows:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)
    print()


def show(rank: tuple[int, float]) -> str:
    return f"{rank[0]} / {rank[1]:.6f}"
