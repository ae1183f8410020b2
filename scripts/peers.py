"""How the benchmarks call ODP, the program that they compare with."""

from __future__ import annotations

import re
import sys
from pathlib import Path

from harness import Process, timed

# Each symmetry gets this share of the time as a trial.
TRIAL = 1 / 20


def odp_figure(output: str, label: str) -> float:
    found = re.search(rf"^{label} += ([\d.]+)", output, re.MULTILINE)
    if not found:
        sys.exit(f"ODP printed no {label}:\n{output}")
    return float(found[1])


def odp_score(checker: Path, edges: Path) -> tuple[float, Process]:
    process = timed([checker, edges])
    return odp_figure(process.output, "ASPL"), process


def odp_anneal(annealer: Path, order: int, degree: int, seconds: float) -> tuple[tuple[int, float], int, float]:
    """Diameter and ASPL with the symmetry that does best in a trial, that symmetry, and the seconds it took."""

    def anneal(symmetry: int, evaluations: float) -> tuple[tuple[int, float], float]:
        output = timed([annealer, "-N", order, "-D", degree, "-S", symmetry, "-n", int(evaluations) + 1]).output
        rank = int(odp_figure(output, "Diameter")), odp_figure(output, "ASPL")
        return rank, odp_figure(output, "Time") / (evaluations + 1)

    def trial(symmetry: int) -> tuple[tuple[int, float], float]:
        return anneal(symmetry, seconds * TRIAL / anneal(symmetry, 500)[1])

    # One number of orbits from each octave, from 2 to 64.
    orbits = {count.bit_length(): count for count in range(64, 1, -1) if order % count == 0}
    trials = {order // count: trial(order // count) for count in orbits.values()}
    symmetry = min(trials, key=lambda symmetry: trials[symmetry][0])
    evaluations = seconds / trials[symmetry][1]
    rank, pace = anneal(symmetry, evaluations)
    return min(rank, trials[symmetry][0]), symmetry, pace * evaluations
