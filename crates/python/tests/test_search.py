"""Searches, and their agreement with the command."""

import dataclasses
import inspect
import json
import pickle
import re
import shutil
import sys
from datetime import timedelta
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fewhops

QUICK = {"steps": 300, "chains": 2, "method": "anneal"}
QUICK_FLAGS = "--steps 300 --chains 2 --method anneal"


def edges_in(directory):
    return np.loadtxt(Path(directory, "best.edges"), dtype=int)


def test_a_result_has_the_figures_of_its_graph_and_leaves_no_trace(capfd):
    result = fewhops.search(60, 4, **QUICK)
    graph = result.to_networkx()
    assert result.edges.shape == (120, 2)
    assert result.diameter == nx.diameter(graph)
    assert result.aspl == pytest.approx(nx.average_shortest_path_length(graph))
    assert (result.distance_sum, result.optimal, result.stop_reason) == (nx.wiener_index(graph), False, "steps")
    assert re.fullmatch(r"<Result: 60 nodes of degree 4, diameter \d, ASPL .{,40}\(steps\)>", repr(result))
    assert list(Path().iterdir()) == []
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"order": 100, "degree": 5}, "-n 100 -d 5"),
        ({"grid": (5, 6), "degree": 4, "max_length": 2}, "--grid 5x6 -d 4 --max-length 2"),
        (
            {"order": np.int32(50), "degree": 4.0, "mode": "tempering", "set": {"chains.ladder": [0.5, 2]}},
            "-n 50 -d 4 --mode tempering --set chains.ladder=[0.5,2]",
        ),
    ],
)
def test_the_same_seed_gives_the_graph_and_the_fields_of_the_command(command, keywords, flags):
    result = fewhops.search(**keywords, steps=2e3, chains=2, seed=7, threads=1)
    fields = json.loads(command(f"run {flags} --steps 2e3 --chains 2 --seed 7 --threads 2 --out a --json").stdout)
    assert np.array_equal(result.edges, edges_in("a"))
    assert fields.keys() <= {field.name for field in dataclasses.fields(result)}
    assert (result.aspl, result.construction) == (fields["aspl"], fields["construction"])
    assert [dataclasses.asdict(rung) for rung in result.rungs] == fields["rungs"]


def test_a_start_graph_in_memory_gives_the_result_of_its_file(command):
    graph = nx.relabel_nodes(nx.random_regular_graph(3, 30, seed=1), "sw-{}".format)
    nx.write_edgelist(graph, "old.edges")
    command(f"run --start old.edges --max-changes 6 {QUICK_FLAGS} --out a")
    result = fewhops.search(start=graph, max_changes=6, **QUICK)
    assert np.array_equal(result.edges, edges_in("a"))
    assert [",".join(row) for row in result.changes()] == Path("a/changes.csv").read_text().split()[1:]
    assert 0 < result.removed == len(result.removed_edges) <= 6
    assert result.start == fewhops.score(graph)


def test_every_flag_is_a_keyword(command):
    commands = {"run": fewhops.search, "resume": fewhops.resume, "score": fewhops.score, "compare": fewhops.compare}
    for name, function in commands.items():
        flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(f"{name} --help").stdout, re.MULTILINE)
        keywords = {keyword.rstrip("_").replace("_", "-") for keyword in inspect.signature(function).parameters}
        assert set(flags) - keywords == {"json", "help"}


@pytest.mark.parametrize("time", [0.05, np.float32(0.05), "50ms", timedelta(milliseconds=50)])
def test_a_time_has_several_forms(time):
    fewhops.search(40, 3, time=time, out="a")
    assert 'time = "50ms"' in Path("a/config.toml").read_text()


def test_keywords_override_a_config():
    Path("a.toml").write_text("problem = { order = 30, degree = 3 }\nbudget.steps = 10")
    result = fewhops.search(config=Path("a.toml"), degree=4)
    assert (result.order, result.max_degree, result.steps) == (30, 4, 10)


def test_either_side_continues_the_run_of_the_other(command):
    whole = fewhops.search(60, 4, **QUICK)
    command(f"run -n 60 -d 4 {QUICK_FLAGS} --out a --wall-limit 0s", 75)
    assert np.array_equal(fewhops.search(60, 4, **QUICK, out="a").edges, whole.edges)
    assert json.loads(command("resume a --steps +200 --json").stdout)["steps"] == 500
    longer = fewhops.resume(Path("a"), steps="+100")
    assert (longer.steps, longer.directory) == (600, Path("a"))
    assert np.array_equal(longer.edges, edges_in("a"))
    with pytest.raises(ValueError, match="holds a different run: search.seed"):
        fewhops.search(60, 4, **QUICK, seed=1, out="a")


def test_a_directory_keeps_what_was_given_in_memory(command):
    ring = nx.relabel_nodes(nx.cycle_graph(12), lambda node: ("rack", node))
    given = {"nodes": dict.fromkeys(ring, 3), "start": ring, "keep": list(ring.edges)[:4], **QUICK}
    result = fewhops.search(**given, out="a")
    command("run a/config.toml --out b")
    assert np.array_equal(result.edges, edges_in("b"))
    assert fewhops.search(**given, out="a").nodes == tuple(ring)
    assert fewhops.resume("a").nodes[0] == "rack,0"


def test_results_know_their_settings_sort_by_rank_and_make_tables():
    results = [fewhops.search(60, 9, steps=20, method=method, seed=3) for method in ["descent", "host", "lift"]]
    assert sorted(results) == sorted(results, key=lambda result: (result.diameter, result.aspl))
    assert min(results) < max(results) < fewhops.score([(0, 1), (2, 3)])
    small, large = (fewhops.search(order, 3, target_diameter=4, steps=1000) for order in [12, 20])
    assert large < small < fewhops.score(large)
    roomy, tight = (fewhops.search(order, servers=24, radix=8, goal="throughput", steps=50) for order in [12, 6])
    assert roomy < tight and roomy.server_aspl > tight.server_aspl
    for table in [fewhops.to_pandas(results), pd.DataFrame(results)]:
        assert table[["degree", "method", "seed", "version"]].iloc[1].tolist() == [
            9,
            "geometric",
            3,
            fewhops.__version__,
        ]
    assert fewhops.to_pandas(results)["edges"].tolist() == [270] * 3
    assert (results[0].history[-1]["aspl"], results[0].history[-1]["stage"]) == (results[0].aspl, "done")
    page = dataclasses.replace(results[0], construction="<b>")._repr_html_()
    assert "<th>seed</th><td>3</td>" in page and "&lt;b&gt;" in page


def test_results_can_be_pickled():
    result = fewhops.search(start=nx.grid_2d_graph(4, 4, periodic=True), mode="tempering", **QUICK)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.edge_list(), copy.start, copy.rungs) == (result.edge_list(), result.start, result.rungs)


@pytest.mark.parametrize(
    ("keywords", "flags", "kind"),
    [
        ({"order": 5, "degree": 5}, "-n 5 -d 5", ValueError),
        ({"order": -5, "degree": 3}, "--order=-5 -d 3", ValueError),
        ({"order": 10**30, "degree": 3}, f"-n {10**30} -d 3", ValueError),
        ({"order": 9.5, "degree": 3}, "-n 9.5 -d 3", ValueError),
        ({}, "", ValueError),
        ({"order": 9, "degree": 3, "method": "best"}, "-n 9 -d 3 --method best", ValueError),
        ({"order": 9, "degree": 3, "time": "5"}, "-n 9 -d 3 --time 5", ValueError),
        ({"order": 9, "degree": 3, "threads": 0}, "-n 9 -d 3 --threads 0", ValueError),
        ({"order": 99, "degree": 3, "target_diameter": 2}, "-n 99 -d 3 --target-diameter 2", ValueError),
        ({"grid": (3, 3), "degree": 3, "max_length": 0.5}, "--grid 3x3 -d 3 --max-length 0.5", ValueError),
        ({"set": {"search.sead": 1}}, "--set search.sead=1", ValueError),
        ({"start": "gone.edges"}, "--start gone.edges", FileNotFoundError),
        ({"start": "."}, "--start .", IsADirectoryError),
        ({"config": "gone.toml"}, "gone.toml", FileNotFoundError),
        ({"order": 9, "degree": 3, "out": "/dev/null"}, "-n 9 -d 3 --out /dev/null", NotADirectoryError),
    ],
)
def test_bad_input_raises_the_message_of_the_command(command, keywords, flags, kind):
    with pytest.raises(kind) as raised:
        fewhops.search(**keywords)
    printed = command(f"run {flags}", 2).stderr.splitlines()[0]
    assert re.findall("[a-z0-9]+", printed)[-8:] == re.findall("[a-z0-9]+", f"error: {raised.value}")[-8:]
    assert "--" not in str(raised.value)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"order": nx.path_graph(3)}, TypeError, "start="),
        ({"seed": [1]}, TypeError, "seed: expected a number"),
        ({"seed": True}, TypeError, "not bool"),
        ({"keep_degrees": "no"}, TypeError, "True or False"),
        ({"out": 3}, TypeError, "expected a path"),
        ({"set": "a=b"}, TypeError, "expected a dict"),
        ({"callback": 3}, TypeError, "expected a function"),
        ({"time": -1}, ValueError, "seconds from 0"),
        ({"time": float("nan")}, ValueError, "seconds from 0"),
        ({"time": 1e300}, ValueError, "time: "),
        ({"time": "+1s"}, ValueError, "leave out the +"),
        ({"wall_limit": 0}, RuntimeError, "before it had scored"),
    ],
)
def test_what_only_python_can_get_wrong_is_refused(keywords, kind, words):
    with pytest.raises(kind, match=re.escape(words)):
        fewhops.search(**{"order": 20, "degree": 3, **keywords})
    assert fewhops.last_result() is None


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fewhops.search(20, 3, target_diameter=2), "^target_diameter: "),
        (lambda: fewhops.search(20, 3, set={"chains.count": 0}), "^set: chains.count: "),
        (lambda: fewhops.search(20, 3, threads=0), "^threads: "),
        (lambda: fewhops.search(20, 3, from_="csv"), r"^from_: .* \(start=, or"),
        (lambda: fewhops.score([(0, 1)], max_changes=1), "^max_changes: "),
        (lambda: fewhops.write([(0, 1)], "taken"), "give force=True"),
        (lambda: fewhops.write(nx.empty_graph(2), "a.edges"), 'use `format="graphml"`'),
    ],
)
def test_messages_spell_keywords_as_python_does(call, words):
    Path("taken").write_text("0 1")
    with pytest.raises((ValueError, OSError), match=words):
        call()


def test_every_keyword_is_described_and_no_other_is_taken():
    for function in [fewhops.search, fewhops.resume, fewhops.score, fewhops.bounds, fewhops.sweep]:
        assert all(f"\n    {name}: " in function.__doc__ for name in list(inspect.signature(function).parameters)[1:])
    with pytest.raises(TypeError, match="seed"):
        fewhops.resume("a", seed=1)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_path_need_not_be_unicode():
    fewhops.write(nx.petersen_graph(), b"\xe4.edges")
    assert fewhops.score(b"\xe4.edges", keep=b"\xe4.edges").violations == ()


def test_only_a_run_can_be_resumed():
    with pytest.raises(FileNotFoundError, match="holds no checkpoint"):
        fewhops.resume("gone")


def test_bounds_are_those_of_the_problem_as_posed():
    assert fewhops.bounds(10, 3) == fewhops.Bounds(diameter=2, aspl=75 / 45, distance_sum=75)
    assert fewhops.bounds(grid=(10, 10), degree=4, max_length=2).diameter == 9
    with pytest.raises(ValueError, match="out of reach"):
        fewhops.bounds(grid=(3, 3), degree=3, max_length=0.5)


def test_the_manual_runs_as_written(repository):
    shutil.copytree(repository / "configs", "configs")
    snippets = re.findall(r"```python\n(.*?)```", (repository / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    exec("\n".join(snippets), names)  # noqa: S102
    assert names["result"].aspl > 1


def test_a_room_takes_prices_and_retires_nodes_by_label():
    Path("prices.csv").write_text("type,max_length,price\ncopper,9,10\n")
    ring = [(node, (node + 1) % 6) for node in range(6)]
    nodes = {node: (node, 0) for node in range(6)}
    result = fewhops.search(nodes=nodes, start=ring, retire=[5], prices="prices.csv", slack=0.5, max_cost=10, steps=50)
    assert (result.nodes, result.changes(), result.cable_cost) == ((0, 1, 2, 3, 4), [("add", 0, 4)], 10)
