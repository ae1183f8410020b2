"""A program written against the package of the second release, the first to have one. It must pass as it stands."""

import dataclasses
import os
from datetime import timedelta
from pathlib import Path

import pytest

import fewhops

RING = [(f"{x},0", f"{(x + 1) % 8},0") for x in range(8)]
LIMITS = {
    "degree": 3,
    "nodes": [u for u, _ in RING],
    "grid": (8, 1),
    "max_length": 7,
    "metric": "euclidean",
    "keep": RING[:2],
    "start": RING,
    "keep_degrees": False,
    "max_changes": 2,
}
BUDGET = {
    "time": timedelta(hours=1),
    "steps": "1e2",
    "target_aspl": 1.0,
    "target_diameter": None,
    "threads": 1,
    "checkpoint_every": 30,
    "wall_limit": "1h",
}
FIGURES = """order edges min_degree max_degree connected components diameter distance_sum aspl diameter_bound aspl_bound
    gap optimal triangles squares series exact longest_edge total_length"""


def has(value, fields):
    return set(fields.split()) <= {field.name for field in dataclasses.fields(value)}


def test_a_search_takes_every_keyword_and_is_resumed():
    Path("a.toml").write_text("search.seed = 1")
    heard = []
    how = {"method": "anneal", "objective": "exact", "seed": 2, "chains": 2, "mode": "tempering"}
    more = {"out": Path("a"), "config": "a.toml", "set": {"chains.ladder": (0.5, 1)}, "from_": None, "columns": None}
    result = fewhops.search(8, **LIMITS, **BUDGET, **how, **more, callback=heard.append)
    assert isinstance(result, fewhops.Result) and isinstance(result, fewhops.Graph)
    assert has(result, f"{FIGURES} nodes stop_reason seconds steps construction free_ports acceptance rungs")
    assert has(result, "round_trips exchanges positions start removed added removed_edges added_edges directory")
    assert has(result, "target_diameter pairs_too_far")
    assert has(fewhops.Rung, "temperature acceptance swap_rate")
    assert isinstance(heard[-1], fewhops.Progress)
    assert has(heard[-1], "stage seconds steps spent seconds_left diameter aspl gap estimated temperature acceptance")
    assert len(result.changes()) == result.removed + result.added
    assert result.to_networkx().number_of_edges() == result.to_igraph().ecount() == len(result.edge_list())
    assert fewhops.last_result().aspl == result.aspl
    assert fewhops.resume(directory="a", **BUDGET, callback=None).distance_sum == result.distance_sum
    assert len({result, result}) == 1


def test_a_graph_is_written_read_bounded_and_scored():
    fewhops.write(graph=RING, path="ring", format="csv", keep_names=True, force=False)
    graph = fewhops.read(path=os.fsencode("ring"), from_="csv", columns=(1, 2))
    assert (len(graph.nodes), graph.edges.shape) == (8, (8, 2))
    score = fewhops.score(graph="ring", full=True, from_="csv", columns="source,target", threads=1, **LIMITS)
    assert isinstance(score, fewhops.Score) and (score.distance_sum, score.violations) == (64, ())
    assert has(score, f"{FIGURES} hops algebraic_connectivity edge_load_max edge_load_mean")
    assert has(score, "bisection_at_most bisection_at_least")
    assert fewhops.bounds(order=8, **LIMITS) == fewhops.Bounds(diameter=2, aspl=44 / 28, distance_sum=44)
    with pytest.warns(fewhops.FewhopsWarning):
        fewhops.score([*RING, ("0,0", "0,0")])
    assert isinstance(fewhops.__version__, str)
