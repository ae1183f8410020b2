"""What the measuring scripts share: running fewhops, timing a process and printing a table."""

from __future__ import annotations

import argparse
import csv
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RELEASE = Path(__file__).resolve().parent.parent / "target" / "release"
DATA = Path(__file__).resolve().parent.parent / "crates" / "cli" / "data"
STOPPED_BY_WALL_LIMIT = 75
INTERRUPTED = 130
POLLING_SECONDS = 0.1

# Diameter and ASPL.
Rank = tuple[int, float]
Rows = Iterable[Sequence[object]]


@dataclass(frozen=True)
class Process:
    output: str
    seconds: float
    megabytes: float


def timed(
    command: Sequence[object], environment: Mapping[str, str] | None = None, is_done: Callable[[], bool] | None = None
) -> Process:
    """Runs a command to its end or until `is_done`, and measures its wall time and peak memory."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        try:
            child = subprocess.Popen(words, stdout=output, stderr=errors, env={**os.environ, **(environment or {})})
        except OSError as error:
            sys.exit(f"cannot run {words[0]}: {error.strerror}; build it with `cargo build --release --workspace`")
        while not (ended := os.wait4(child.pid, os.WNOHANG if is_done else 0))[0]:
            time.sleep(POLLING_SECONDS)
            if is_done and is_done():
                os.kill(child.pid, signal.SIGINT)
                is_done = None
        _, status, usage = ended
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode not in (0, STOPPED_BY_WALL_LIMIT, INTERRUPTED):
            sys.exit(f"{' '.join(words)} failed:\n{errors.read()}")
        return Process(output.read(), seconds, usage.ru_maxrss * (1e-6 if sys.platform == "darwin" else 1024e-6))


@dataclass(frozen=True)
class Search:
    """A finished `fewhops run`."""

    result: dict[str, Any]
    process: Process
    directory: Path

    @property
    def rank(self) -> Rank:
        return self.result["diameter"], self.result["aspl"]

    def seconds_to(self, goal: Rank) -> float | None:
        """When the best graph was first at least this good."""
        return seconds_to(self.directory, goal)


def seconds_to(directory: Path, goal: Rank) -> float | None:
    path = directory / "history.csv"
    # A live run may be in the middle of its last line.
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    rows = (row for row in csv.DictReader(lines) if row["aspl"])
    good = (row for row in rows if (int(row["diameter"]), float(row["aspl"])) <= (goal[0], goal[1] + 1e-9))
    return next((float(row["seconds"]) for row in good), None)


class Fewhops:
    """The binary, with a fresh directory for each run."""

    def __init__(self, arguments: argparse.Namespace, binary: Path | None = None) -> None:
        self.binary: Path = binary or arguments.fewhops
        self._scratch = tempfile.TemporaryDirectory()
        self.runs: Path = arguments.keep or Path(self._scratch.name)
        self.runs.mkdir(parents=True, exist_ok=True)

    def run(
        self,
        order: int,
        degree: int,
        flags: str,
        environment: Mapping[str, str] | None = None,
        until: Rank | None = None,
    ) -> Search:
        """With `until`, the run is interrupted once its graph is that good. It does not know of that goal."""
        directory = Path(tempfile.mkdtemp(prefix=f"n{order}-d{degree}-", dir=self.runs))
        command = [self.binary, "run", "-n", order, "-d", degree, "--json", "--out", directory, *flags.split()]
        process = timed(command, environment, until and (lambda: seconds_to(directory, until) is not None))
        return Search(json.loads(process.output), process, directory)


def sparse_problems(count: int, rng: random.Random) -> list[tuple[int, int]]:
    """Degrees from 3 to 12, and orders from 300 to 12,000, evenly on a log scale, with a diameter of at least 4."""
    problems: list[tuple[int, int]] = []
    while len(problems) < count:
        order, degree = round(300 * 40 ** rng.random()), rng.randint(3, 12)
        if order > degree**3:
            problems.append((order, degree))
    return sorted(problems)


def parser(description: str | None, sections: Sequence[str] = ()) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--fewhops", type=Path, default=RELEASE / "fewhops", help="the binary to measure")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the run directories here")
    if sections:
        parser.add_argument("--only", nargs="+", choices=sections, default=sections, help="the sections to run")
    return parser


def table(header: Sequence[str], rows: Rows) -> None:
    """Prints a Markdown table, each row as soon as it is measured."""
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|", flush=True)
    for row in rows:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)
    print()


def tables(sections: Iterable[Callable[[], Rows]]) -> None:
    """The docstring of a section is the header of its table."""
    for section in sections:
        print(f"## {section.__name__}\n")
        table(str(section.__doc__).split(" | "), section())


def show(rank: Rank) -> str:
    return f"{rank[0]} / {rank[1]:.6f}"
