#!/usr/bin/env python3
"""Runs the default method over a lattice of orders and degrees, and flags the cells where it fails.

Exits with 1 if a cell is worse than a random graph or does not keep to its budget.
"""

from __future__ import annotations

import argparse
import math
import random
import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import Fewhops, Search, parser, show, table
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from plots import save_svg

MIN_ORDER = 16
MIN_DEGREE = 3

# A process may take 1.1 times its budget and 2 s. Past so many edges, it may add the time of a random graph.
MAX_PROMPT_EDGES = 2_000_000
# A run that is not optimal should use this share of its budget.
MIN_SPENT = 0.75

# By these shares, the ASPL of two large random graphs can differ: if it is exact, and if it is estimated.
EXACT_NOISE = 0.0002
ESTIMATE_NOISE = 0.003

# From good to bad, and told apart without colour too.
COLOURS = ["#f7fcf0", "#ccebc5", "#7bccc4", "#4eb3d3", "#0868ac"]


@dataclass(frozen=True)
class Cell:
    order: int
    degree: int
    search: Search
    chance: Search  # of a random graph

    def __str__(self) -> str:
        return f"({self.order}, {self.degree})"

    @property
    def diameter(self) -> int:
        return self.search.rank[0]

    @property
    def is_exact(self) -> bool:
        return bool(self.search.result["exact"])

    @property
    def gap(self) -> float:
        """In percent of the bound."""
        result = self.search.result
        return 0.0 if result["optimal"] else float(100 * result["gap"] / result["aspl_bound"])

    def is_worse_than_random(self) -> bool:
        (diameter, aspl), (random_diameter, random_aspl) = self.search.rank, self.chance.rank
        # An estimated diameter may be too low, so then the ASPL decides.
        if not (self.is_exact and self.chance.result["exact"]):
            is_surely_lower = self.is_exact and diameter < random_diameter
            return not is_surely_lower and aspl > random_aspl * (1 + ESTIMATE_NOISE)
        return (diameter, aspl) > (random_diameter, random_aspl * (1 + EXACT_NOISE))

    def faults(self, budget: float) -> list[str]:
        seconds = self.search.process.seconds
        allowed = 1.1 * budget + 2
        if self.order * self.degree // 2 > MAX_PROMPT_EDGES:
            allowed += self.chance.process.seconds
        checks = {
            "worse than random": self.is_worse_than_random(),
            "over budget": seconds > allowed,
            "ends early": seconds < MIN_SPENT * budget and not self.search.result["optimal"],
        }
        return [fault for fault, holds in checks.items() if holds]

    def outdone_by(self, cells: Sequence[Cell]) -> Cell | None:
        """A cell with more nodes, no more ports on each, and yet a lower diameter."""
        harder = (cell for cell in cells if cell.order > self.order and cell.degree <= self.degree)
        return next((cell for cell in harder if cell.is_exact and cell.diameter < self.diameter), None)


def spaced(low: int, high: int, count: int, rng: random.Random) -> list[int]:
    """A number from the middle half of each of `count` ranges that are equal on a logarithmic scale."""
    shares = ((step + rng.uniform(0.25, 0.75)) / count for step in range(count))
    return [round(low * (high / low) ** share) for share in shares]


def prime_up_to(number: int) -> int:
    while any(number % factor == 0 for factor in range(2, math.isqrt(number) + 1)):
        number -= 1
    return number


def lattice(arguments: argparse.Namespace) -> list[tuple[int, int]]:
    """The lowest and the highest degree are always there, and the highest order. Every third order is a prime."""
    rng = random.Random(arguments.seed)
    between = spaced(MIN_DEGREE + 1, arguments.max_degree, arguments.degrees - 2, rng)
    problems = []
    for row, degree in enumerate(sorted({MIN_DEGREE, *between, arguments.max_degree})):
        orders = [*spaced(MIN_ORDER, arguments.max_order, arguments.orders, rng)[:-1], arguments.max_order]
        for column, order in enumerate(orders):
            problems.append((prime_up_to(order) if (row + column) % 3 == 0 else order, degree))
    return [(order, degree) for order, degree in dict.fromkeys(problems) if degree < order]


def measure(fewhops: Fewhops, order: int, degree: int, arguments: argparse.Namespace) -> Cell:
    budget = f"--time {round(1000 * arguments.time)}ms --seed {arguments.seed}"
    # The budget also keeps a huge random graph from being scored exactly.
    searches = [
        fewhops.run(order, degree, flags) for flags in (budget, f"{budget} --method anneal --objective exact --steps 0")
    ]
    for search in searches:
        if "aspl" not in search.result:
            sys.exit(f"({order}, {degree}) ended without a graph; give it more --time")
        if not arguments.keep:
            shutil.rmtree(search.directory)
    return Cell(order, degree, *searches)


def panel(axes: Axes, cells: Sequence[Cell], values: Sequence[float], steps: dict[str, float]) -> None:
    """Colours each cell by its value. `steps` has the name and the lowest value of each colour."""
    bounds = [*steps.values(), sys.float_info.max]
    shades = [BoundaryNorm(bounds, len(steps))(max(value, 0)) for value in values]
    marks = axes.scatter(
        [cell.order for cell in cells],
        [cell.degree for cell in cells],
        c=shades,
        cmap=ListedColormap(COLOURS),
        vmin=-0.5,
        vmax=len(steps) - 0.5,
        s=170,
        marker="s",
        edgecolors="grey",
        linewidths=0.5,
    )
    axes.set(xscale="log", yscale="log", xlabel="order", ylabel="degree")
    ticks = [degree for degree in (3, 4, 8, 16, 32, 64, 128, 256) if degree <= max(cell.degree for cell in cells)]
    axes.set_yticks(ticks, [str(degree) for degree in ticks])
    axes.set_yticks([], minor=True)
    axes.figure.colorbar(marks, ax=axes).set_ticks(range(len(steps)), labels=list(steps))


def draw(cells: Sequence[Cell], budget: float, path: Path) -> None:
    figure = Figure(figsize=(12, 4.8), layout="constrained")
    left, right = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    excess = [cell.diameter - cell.search.result["diameter_bound"] for cell in cells]
    panel(left, cells, excess, {"0": 0, "1": 1, "2": 2, "3": 3, "4 or more": 4})
    left.set_title("Diameter above its bound (the number is the diameter)")
    for cell, above in zip(cells, excess, strict=True):
        colour = "white" if above >= len(COLOURS) - 1 else "black"
        label = str(cell.diameter) if cell.is_exact else f"{cell.diameter}*"
        left.text(cell.order, cell.degree, label, ha="center", va="center_baseline", size=7, color=colour)
    gaps = {"optimal": 0, "below 0.1%": 1e-12, "below 1%": 0.1, "below 5%": 1, "5% or more": 5}
    panel(right, cells, [cell.gap for cell in cells], gaps)
    right.set_title("ASPL above its bound")
    note = "" if all(cell.is_exact for cell in cells) else "; * estimated from a sample of the nodes"
    figure.suptitle(f"The default method, {budget:g} s for each cell{note}")
    save_svg(figure, path)


def parse() -> argparse.Namespace:
    options = parser(__doc__)
    options.add_argument("--time", type=float, default=2, metavar="SECONDS", help="the budget of each cell")
    options.add_argument("--seed", type=int, default=0, help="shifts the cells, and seeds the runs")
    options.add_argument("--orders", type=int, default=10, help="the number of columns")
    options.add_argument("--degrees", type=int, default=9, help="the number of rows")
    options.add_argument("--max-order", type=int, default=100_000)
    options.add_argument("--max-degree", type=int, default=256)
    options.add_argument("--svg", type=Path, metavar="FILE", help="draw the atlas into this file")
    arguments = options.parse_args()
    least = {"time": 0.001, "seed": 0, "orders": 1, "degrees": 2, "max_order": MIN_ORDER, "max_degree": MIN_DEGREE + 1}
    for name, value in least.items():
        if not value <= getattr(arguments, name) < math.inf:
            options.error(f"--{name.replace('_', '-')} must be at least {value}")
    if arguments.svg and not arguments.svg.parent.is_dir():
        options.error(f"--svg: there is no directory {arguments.svg.parent}")
    return arguments


def main() -> None:
    arguments = parse()
    fewhops = Fewhops(arguments)
    cells: list[Cell] = []

    def rows() -> Iterator[list[object]]:
        for order, degree in lattice(arguments):
            cell = measure(fewhops, order, degree, arguments)
            cells.append(cell)
            yield [
                cell,
                show(cell.search.rank) + ("" if cell.is_exact else " (estimate)"),
                show(cell.chance.rank) + ("" if cell.chance.result["exact"] else " (estimate)"),
                "optimal" if cell.search.result["optimal"] else f"{cell.gap:.3f}%",
                f"{cell.search.process.seconds:.1f}",
                ", ".join(cell.faults(arguments.time)),
            ]

    table(["Problem", "Result", "Random graph", "Gap", "Seconds", "Faults"], rows())
    faulty = [cell for cell in cells if cell.faults(arguments.time)]
    outdone = [(cell, other) for cell in cells if (other := cell.outdone_by(cells))]
    for cell in faulty:
        print(f"{cell}: {', '.join(cell.faults(arguments.time))}")
    for cell, other in outdone:
        print(f"{cell}: diameter {cell.diameter}, but {other} has {other.diameter}")
    print(f"Of {len(cells)} cells, {len(faulty)} have a fault and {len(outdone)} too high a diameter.")
    if arguments.svg:
        draw(cells, arguments.time, arguments.svg)
    sys.exit(1 if faulty else 0)


if __name__ == "__main__":
    main()
