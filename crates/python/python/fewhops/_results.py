"""What the functions return. All of it is plain data, which can be pickled."""

from __future__ import annotations

import dataclasses
import html
import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._labels import Label, Labels

if TYPE_CHECKING:
    import igraph  # type: ignore[import-untyped]
    import networkx
    import pandas  # type: ignore[import-untyped]

# The fields that a notebook shows, of those that have a value.
SHOWN = (
    *("order", "max_degree", "edges", "connected", "diameter", "aspl", "gap", "optimal"),
    *("servers", "server_diameter", "server_aspl", "throughput", "cable_cost", "removed", "added"),
    *("construction", "method", "seed", "seconds", "stop_reason"),
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Graph:
    """An undirected graph. Every function that takes a graph takes this too.

    Attributes:
        nodes: The label of each node, by its number.
        edges: An array of shape (edges, 2), sorted, of node numbers from 0. `edge_list` has them by label.
    """

    nodes: tuple[Label, ...]
    edges: NDArray[np.int64]

    def edge_list(self) -> list[tuple[Label, Label]]:
        """The edges as pairs of labels."""
        return self._by_label(self.edges)

    def to_networkx(self) -> networkx.Graph[Label]:
        """A NetworkX graph whose nodes are the labels."""
        import networkx

        graph: networkx.Graph[Label] = networkx.Graph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from(self.edge_list())
        return graph

    def to_igraph(self) -> igraph.Graph:
        """An igraph graph, with the labels in the vertex attribute `name` unless they are the nodes' numbers.

        igraph takes only strings for names. Other labels are spelled out there, and kept in `_nx_name`.
        """
        import igraph

        graph = igraph.Graph(n=len(self.nodes), edges=self.edges.tolist())
        if self.nodes != tuple(range(len(self.nodes))):
            graph.vs["name"] = Labels().names(self.nodes)
            if graph.vs["name"] != list(self.nodes):
                graph.vs["_nx_name"] = list(self.nodes)
        return graph

    def _by_label(self, edges: NDArray[np.int64]) -> list[tuple[Label, Label]]:
        return [(self.nodes[u], self.nodes[v]) for u, v in edges.tolist()]

    def __repr__(self) -> str:
        return f"<Graph: {len(self.nodes)} nodes, {len(self.edges)} edges>"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Figures:
    """What a `Score` and a `Result` share. `Score` describes the fields."""

    order: int
    min_degree: int
    max_degree: int
    connected: bool
    components: int
    diameter: int | None
    distance_sum: int | None
    aspl: float | None
    diameter_bound: int | None
    aspl_bound: float | None
    gap: float | None
    optimal: bool
    triangles: int
    squares: int
    series: tuple[float, float, float] | None
    exact: bool
    longest_edge: float | None = None
    total_length: float | None = None
    cable_cost: float | None = None
    servers: int | None = None
    server_diameter: int | None = None
    server_aspl: float | None = None
    server_diameter_bound: int | None = None
    server_aspl_bound: float | None = None
    throughput: float | None = None
    throughput_bound: float | None = None
    throughput_worst_case_at_most: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """The fields that hold one number or word each: a row for a table. `edges` is their count."""
        fields = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        if isinstance(fields["edges"], np.ndarray):
            fields["edges"] = len(fields["edges"])
        return {name: value for name, value in fields.items() if isinstance(value, int | float | str | Path)}

    def __lt__(self, other: Figures) -> bool:
        """Whether this graph is better, so that `min` and `sorted` put the best first."""
        if not isinstance(other, Figures):
            return NotImplemented
        mine, theirs = self.to_dict(), other.to_dict()
        return rank(mine, theirs) < rank(theirs, mine)

    def _repr_html_(self) -> str:
        """A notebook shows this."""
        row = self.to_dict()
        cells = {
            name: f"{row[name]:.7g}" if isinstance(row[name], float) else str(row[name])
            for name in SHOWN
            if name in row
        }
        lines = (f"<tr><th>{name}</th><td>{html.escape(cell)}</td></tr>" for name, cell in cells.items())
        caption = "" if self.exact else "<caption>estimated from a sample of nodes</caption>"
        return f"<table>{caption}{''.join(lines)}</table>"

    def _summary(self) -> str:
        degrees = self.max_degree if self.min_degree == self.max_degree else f"{self.min_degree} to {self.max_degree}"
        size = f"{self.order} nodes of degree {degrees}"
        if self.aspl is None:
            return f"{size}, disconnected ({self.components} components)"
        if self.server_aspl is not None:
            hops = f"diameter {self.server_diameter}, ASPL {self.server_aspl:.6f}"
            return f"{self.servers} servers on {self.order} switches, {hops}{', optimal' * self.optimal}"
        quality = "optimal" if self.optimal else f"gap {self.gap:.6f}"
        return f"{size}, {'' if self.exact else 'estimated '}diameter {self.diameter}, ASPL {self.aspl:.6f}, {quality}"


@dataclass(frozen=True, kw_only=True)
class Loss:
    """Hops and throughput over the `samples` that each lose so many `percent` of the cables."""

    percent: int
    links_lost: int
    samples: int
    disconnected: int
    diameter: int | None
    aspl: float | None
    throughput: float | None
    throughput_min: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Score(Figures):
    """The figures of a graph, as `fewhops score --json` has them.

    Attributes:
        order, edges, min_degree, max_degree, connected, components: The shape of the graph.
        diameter, distance_sum, aspl: Distances over unordered pairs, or None if the graph is disconnected.
        diameter_bound, aspl_bound, gap: The lower bounds of the problem as posed, and `aspl - aspl_bound`.
        optimal: Whether the graph meets the lower bound, so that none has fewer hops between nodes, or servers.
        triangles, squares, series: Short cycles, and Shimizu and Mori's bounds on the ASPL (None past diameter 3).
        exact: False if a search had too little time to measure all pairs. The figures are then estimates.
        longest_edge, total_length: None unless the nodes have positions.
        cable_cost: None without prices. With a start graph, only the added cables count.
        servers, server_diameter, server_aspl, server_diameter_bound, server_aspl_bound: None without servers.
        throughput, throughput_bound, throughput_worst_case_at_most: Rates per server, in cables. None without
            `full=True`, or for a search whose goal is hops.
        edge_connectivity, failures: The fewest cables that disconnect it, and a `Loss` for 1%, 5% and 10% of them.
            None without `failures=True`.
        violations: One sentence for each kind of limit that the graph breaks.
        hops: The pairs at distance 1, 2, and so on. This and the rest are None without `full=True`.
        algebraic_connectivity: The second smallest eigenvalue of the Laplacian.
        edge_load_max, edge_load_mean: Edge betweenness over unordered pairs, not normalised.
        bisection_at_most, bisection_at_least: The best even cut found, and the spectral bound.
        server_bisection_at_most: The cables of the best cut found between two halves of the servers.
    """

    edges: int
    violations: tuple[str, ...] = ()
    hops: tuple[int, ...] | None = None
    algebraic_connectivity: float | None = None
    edge_load_max: float | None = None
    edge_load_mean: float | None = None
    bisection_at_most: int | None = None
    bisection_at_least: int | None = None
    server_bisection_at_most: int | None = None
    edge_connectivity: int | None = None
    failures: tuple[Loss, ...] | None = None

    def __repr__(self) -> str:
        return f"<Score: {self._summary()}{'; breaks its limits' if self.violations else ''}>"


@dataclass(frozen=True, kw_only=True, repr=False)
class Row(Score):
    """One graph of a comparison, with its `name`, `switches`, `cables` and `radix` beside the figures of a `Score`."""

    name: str
    switches: int
    cables: int
    radix: int

    def __repr__(self) -> str:
        return f"<Row {self.name}: {self._summary()}, throughput {self.throughput}>"


@dataclass(frozen=True, kw_only=True)
class Rung:
    """One temperature of a tempering ladder, with the shares of its steps and swaps that were accepted."""

    temperature: float
    acceptance: float
    swap_rate: float | None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Graph, Figures):
    """The best graph of a search, with the figures of a `Score` from `order` to `throughput_worst_case_at_most`.

    Attributes:
        nodes, edges: The graph; see `Graph`.
        stop_reason: "optimal", "target", "time", "steps" or "local_optimum"; if the search was cut short,
            "wall_limit" or "interrupted".
        seconds, steps: Search time and moves per chain, over all calls that worked on the run.
        degree, method, seed: As they were asked for. `construction` tells what the method "auto" came to.
        min_throughput, version: What was asked of each server, if anything, and the version of fewhops.
        construction: One line on how the graph was made.
        free_ports: The ports that no edge uses.
        server_counts, radix, parallel_cables: With servers: how many each node has, the ports of a switch if the search
            seated them, and the ends of each cable that runs beside one of the `edges`.
        positions: Each label's (x, y), or (x, y, z) if any z is not 0, as `networkx.draw` takes them; or None.
        start: The score of the start graph. This and the next four are None without one.
        removed, added: How many edges differ from the start graph.
        removed_edges, added_edges: Those edges, numbered as in `edges`. `changes` has them by label.
        target_diameter, pairs_too_far: With a target diameter: that, and the pairs that are further apart.
        published_order, published_diameter, published_aspl, published_source: The published figure, if there is one.
        acceptance, rungs, round_trips, exchanges: How the chains moved and cooperated.
        directory: The run directory, if `out` was given.
        history: The course of the search, as the rows of `history.csv`. `pandas.DataFrame` takes them.
    """

    stop_reason: str
    seconds: float
    steps: int
    construction: str
    free_ports: int
    acceptance: float
    rungs: tuple[Rung, ...]
    round_trips: int
    exchanges: int
    degree: int | None = None
    method: str | None = None
    seed: int | None = None
    version: str | None = None
    positions: dict[Label, tuple[float, ...]] | None = None
    server_counts: tuple[int, ...] | None = None
    radix: int | None = None
    min_throughput: float | None = None
    parallel_cables: tuple[list[int], ...] = ()
    start: Score | None = None
    removed: int | None = None
    added: int | None = None
    removed_edges: NDArray[np.int64] | None = None
    added_edges: NDArray[np.int64] | None = None
    target_diameter: int | None = None
    pairs_too_far: int | None = None
    published_order: int | None = None
    published_diameter: int | None = None
    published_aspl: float | None = None
    published_source: str | None = None
    directory: Path | None = None
    history: tuple[dict[str, Any], ...] = ()

    def changes(self) -> list[tuple[str, Label, Label]]:
        """The edges that differ from the start graph: ("remove", u, v) and then ("add", u, v), by label.

        For an order that a live network can take, give `out` and follow `work-order.csv` there.
        """
        if self.removed_edges is None or self.added_edges is None:
            raise ValueError("the search had no start graph to compare with")
        work = {"remove": self.removed_edges, "add": self.added_edges}
        return [(action, u, v) for action, edges in work.items() for u, v in self._by_label(edges)]

    def __repr__(self) -> str:
        reason = "" if self.stop_reason == "optimal" else f" ({self.stop_reason})"
        return f"<Result: {self._summary()}; {self.seconds:.1f}s{reason}>"


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """What no graph of a problem can beat. One that meets `distance_sum`, over unordered pairs, is optimal."""

    diameter: int
    aspl: float
    distance_sum: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Progress:
    """Where a search stands.

    Attributes:
        stage: "start", "anneal", "descent", "race", "final", "finish" or "done".
        seconds, steps: Search time and moves per chain so far.
        spent, seconds_left: The share of the budget that is spent, from 0 to 1, and the time left if it is known.
        diameter, aspl, gap: Of the best graph, or None until there is one.
        estimated: Whether those three are estimates from a sample of nodes.
        throughput, switches: Of the best graph, if the goal is throughput or there are servers.
        temperature, acceptance: Of the coldest chain, and the share of recent steps that moved.
        target_diameter, pairs_too_far: In a hunt, the diameter to reach and the far pairs of the nearest miss.
        largest_order, nearest_order: In `largest`, the order that is reached and that of the nearest miss above it.
    """

    stage: str
    seconds: float
    steps: int
    spent: float
    seconds_left: float | None
    diameter: int | None
    aspl: float | None
    gap: float | None
    estimated: bool
    temperature: float
    acceptance: float
    target_diameter: int | None = None
    pairs_too_far: int | None = None
    largest_order: int | None = None
    nearest_order: int | None = None
    throughput: float | None = None
    switches: int | None = None

    def __repr__(self) -> str:
        best = "no graph yet" if self.aspl is None else f"diameter {self.diameter}, ASPL {self.aspl:.6f}"
        return f"<Progress: {self.spent:.0%} after {self.seconds:.1f}s, {'estimated ' * self.estimated}{best}>"


def rank(own: dict[str, Any], rival: dict[str, Any]) -> list[float]:
    """The figures in the order in which a search counts them. A goal counts only if the rival had it too."""

    def shares(goal: str) -> bool:
        return goal in own and own[goal] == rival.get(goal)

    figures = [own["components"]]
    if shares("target_diameter"):
        figures += own.get("pairs_too_far", math.inf), -own["order"]
    if all("throughput" in row and "stop_reason" in row for row in (own, rival)):
        if shares("min_throughput"):
            figures += max(0, own["min_throughput"] - own["throughput"]), own["order"]
        figures.append(-own["throughput"])
    hops = ["server_diameter", "server_aspl"] if shares("servers") else ["diameter", "aspl"]
    return figures + [own.get(name, math.inf) for name in [*hops, "cable_cost", "removed"]]


def to_pandas(results: Iterable[Result | Score]) -> pandas.DataFrame:
    """A row of figures for each result or score, without their graphs."""
    import pandas

    return pandas.DataFrame([result.to_dict() for result in results])


def own_fields(kind: type, fields: dict[str, Any]) -> dict[str, Any]:
    """Those that the dataclass has, with tuples for lists."""
    given = {field.name: fields[field.name] for field in dataclasses.fields(kind) if field.name in fields}
    return {name: tuple(value) if isinstance(value, list) else value for name, value in given.items()}


def progress_of(fields: dict[str, Any]) -> Progress:
    return Progress(**own_fields(Progress, fields))


def score_of(fields: dict[str, Any]) -> Score:
    if "failures" in fields:
        fields["failures"] = [Loss(**own_fields(Loss, loss)) for loss in fields["failures"]]
    return Score(**own_fields(Score, fields))


def row_of(fields: dict[str, Any]) -> Row:
    return Row(**own_fields(Row, fields))


def result_of(fields: dict[str, Any]) -> Result:
    fields["rungs"] = [Rung(**own_fields(Rung, rung)) for rung in fields["rungs"]]
    if "start" in fields:
        fields["start"] = score_of(fields["start"])
    if "directory" in fields:
        fields["directory"] = Path(fields["directory"])
    if points := fields["positions"]:
        axes = 3 if any(z for _, _, z in points) else 2
        fields["positions"] = {node: tuple(point[:axes]) for node, point in zip(fields["nodes"], points, strict=True)}
    return Result(**own_fields(Result, fields))
