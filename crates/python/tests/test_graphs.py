"""The forms in which graphs and nodes come in and go out."""

import dataclasses
import json
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fewhops

PETERSEN = nx.petersen_graph()
EDGES = np.array(PETERSEN.edges)
LABELS = [1, "1", (1,), (1, "a"), "1,a", frozenset({2}), 2.5, "", object(), object()]
QUICK = {"steps": 200, "chains": 1}


@pytest.mark.parametrize(
    "graph",
    [
        PETERSEN,
        nx.MultiGraph(PETERSEN),
        PETERSEN.edges,
        igraph.Graph.Famous("Petersen"),
        EDGES.tolist(),
        set(PETERSEN.edges),
        *(EDGES.astype(dtype) for dtype in ["u1", ">i4", "u8", "f4", "f8", "U", "S", "O"]),
        np.asfortranarray(EDGES)[::-1],
        EDGES * 2**40 - 7,
        np.argwhere(nx.to_numpy_array(PETERSEN)),
        nx.to_pandas_edgelist(PETERSEN),
    ],
)
def test_every_form_of_a_graph_has_the_same_score(graph):
    score = fewhops.score(graph)
    assert (score.order, score.edges, score.distance_sum, score.optimal) == (10, 15, 75, True)


@pytest.mark.parametrize(
    ("graph", "kind", "words"),
    [
        (EDGES.T, ValueError, "transpose"),
        (np.eye(4), ValueError, "adjacency matrix"),
        (np.ones((5, 3)), ValueError, "two columns"),
        (np.arange(4), ValueError, "shape"),
        (EDGES / 2, ValueError, "0.5 is not"),
        (np.array([[0, np.nan]]), ValueError, "nan is not"),
        (np.array([[0, 2**24 + 1]], dtype="f4"), ValueError, "exact"),
        (EDGES > 3, TypeError, "bool"),
        (EDGES * 1j, TypeError, "complex"),
        (np.empty((0, 2), dtype=int), ValueError, "fewer than two"),
        (nx.empty_graph(1), ValueError, "fewer than two"),
        ([(0, 1), (1, 2, 3)], ValueError, "edge 2: expected two nodes"),
        (["ab", "bc"], ValueError, "expected two nodes"),
        (pd.DataFrame({"a": ["x", "y"], "b": ["y", None]}), ValueError, "edge 2: .* missing"),
        ([([0], [1])], TypeError, "unhashable"),
        ({(0, 1): 2}, TypeError, "not dict"),
        (nx.grid_2d_graph(2, 3).adj, TypeError, "not AdjacencyView"),
        (nx.grid_2d_graph(2, 3).nodes, TypeError, "not NodeView"),
        (PETERSEN.degree, TypeError, "not DegreeView"),
        (None, TypeError, "not NoneType"),
        (igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]}), ValueError, "two nodes have the name"),
        (fewhops.Graph(nodes=(0, 1), edges=np.array([[0, 2]])), ValueError, "node 2"),
    ],
)
def test_what_is_no_graph_is_refused(graph, kind, words):
    with pytest.raises(kind, match=f"^graph: .*{words}"):
        fewhops.score(graph)


def test_labels_come_back_as_the_same_objects():
    ring = nx.cycle_graph(LABELS)
    result = fewhops.search(start=ring, degree=3, keep=[(1, "1"), ("1", (1,))], **QUICK)
    graph = result.to_networkx()
    assert sorted(map(id, graph)) == sorted(map(id, LABELS))
    assert graph.has_edge(1, "1") and graph.has_edge("1", (1,))
    for action, u, v in result.changes():
        (ring.add_edge if action == "add" else ring.remove_edge)(u, v)
    assert nx.utils.graphs_equal(ring, graph)


def test_numbers_from_0_keep_their_place_in_any_order():
    result = fewhops.search(start=nx.Graph(reversed(list(PETERSEN.edges))), steps=0)
    assert (result.nodes, result.edges.tolist()) == (tuple(range(10)), sorted(EDGES.tolist()))


@pytest.mark.parametrize(("old", "new"), [([0, 1, 2], 3), ([5, 7, 9], 10), (list("123"), "4"), (list("abc"), "new-1")])
def test_a_new_node_is_labelled_like_the_others(old, new):
    assert fewhops.search(4, 3, start=nx.cycle_graph(old), **QUICK).nodes == (*old, new)


def test_igraph_keeps_its_names():
    graph = igraph.Graph.Ring(6)
    graph.vs["name"] = list("fedcba")
    copy = fewhops.search(start=graph, steps=0).to_igraph()
    assert copy.vs["name"] == list("abcdef")
    assert copy.are_adjacent("a", "f") and not copy.are_adjacent("a", "c")


@pytest.mark.parametrize("labels", [[5, 3, 1, 9], [(0, 0), (0, 1), (1, 1), (1, 0)]])
def test_igraph_gets_strings_for_names_and_gives_the_labels_back(labels):
    ring = nx.cycle_graph(labels)
    copy = fewhops.search(start=ring, steps=0).to_igraph()
    assert all(copy.vs.find(vertex["name"]) == vertex for vertex in copy.vs)
    assert nx.utils.edges_equal(copy.to_networkx().edges, ring.edges)
    assert set(fewhops.search(start=copy, steps=0).nodes) == set(labels)


def test_pairs_of_a_label_and_its_ports_are_no_labels():
    wheel = nx.wheel_graph(6)
    nx.set_node_attributes(wheel, dict(wheel.degree), "ports")
    for nodes in [wheel.degree, dict(wheel.degree).items(), wheel.nodes(data=True), wheel.nodes(data="ports")]:
        assert dict(fewhops.search(nodes=nodes, **QUICK).to_networkx().degree) == dict(wheel.degree)


def test_a_node_without_edges_counts():
    graph = nx.cycle_graph("abcde")
    graph.add_node("spare")
    score = fewhops.score(graph)
    assert (score.order, score.components, score.aspl) == (6, 2, None)
    assert "disconnected" in repr(score)
    assert fewhops.search(start=graph, **QUICK).to_networkx().degree["spare"] == 2
    with pytest.raises(ValueError, match='"spare" has no edges'):
        fewhops.write(graph, "a.edges")


@pytest.mark.parametrize(
    "graph",
    [
        nx.DiGraph(PETERSEN),
        nx.DiGraph(list(PETERSEN.edges)),
        nx.MultiGraph([*PETERSEN.edges, (0, 1), (0, 1)]),
        nx.Graph([*PETERSEN.edges, (3, 3)]),
        nx.Graph([(u, v, {"weight": 2}) for u, v in PETERSEN.edges]),
    ],
)
def test_directions_repeats_loops_and_weights_are_treated_as_in_a_file(graph):
    def heard(source):
        with pytest.warns(fewhops.FewhopsWarning) as caught:
            assert fewhops.score(source) == fewhops.score(PETERSEN)
        assert {warning.filename for warning in caught} == {__file__}
        return [str(warning.message).split(": ")[-1].split(", and")[0] for warning in caught]

    nx.write_graphml(graph, "a.graphml")
    assert heard(graph) == heard("a.graphml") == heard(igraph.Graph.from_networkx(graph))


def test_a_warning_of_the_search_can_be_made_an_error():
    with warnings.catch_warnings(), pytest.raises(fewhops.FewhopsWarning, match="free ports will be filled"):
        warnings.simplefilter("error")
        fewhops.search(start=nx.grid_2d_graph(9, 9), time="1h")


def test_a_node_table_has_several_forms():
    rows = [{"name": f"s{node}", "ports": 4 if node < 2 else None, "x": node % 4, "y": node // 4} for node in range(12)]
    table = pd.DataFrame(rows)
    table.to_csv("nodes.csv", index=False)
    forms = ["nodes.csv", rows, table, table.set_index("name"), {row["name"]: row for row in rows}]
    first, *others = (fewhops.search(nodes=nodes, degree=3, max_length=2, **QUICK) for nodes in forms)
    assert all(result.edge_list() == first.edge_list() for result in others)
    assert (first.to_networkx().degree["s0"], first.longest_edge, first.positions["s6"]) == (4, 2, (2, 1))

    layout = nx.circular_layout(range(8))
    assert fewhops.search(nodes=layout, degree=3, max_length=1.5, metric="euclidean", **QUICK).longest_edge < 1.5
    assert fewhops.search(nodes=LABELS, degree=3, **QUICK).nodes == tuple(LABELS)


@pytest.mark.parametrize(
    ("nodes", "kind", "words"),
    [
        (3, TypeError, "expected a dict"),
        ([], ValueError, "no nodes"),
        (["a", "b", "a"], ValueError, "two nodes have the name"),
        ([{"ports": 3}], ValueError, "name is missing"),
        ({"a": -1}, ValueError, "whole number"),
        ({"a": 2.5}, ValueError, "whole number"),
        ({"a": "3"}, TypeError, "must be a number"),
        ({"a": (0, 1), "b": (0,)}, ValueError, "'b' has no y"),
        ({"a": (0, 1, 2, 3)}, ValueError, "one to three"),
        ({"a": (0, np.inf)}, ValueError, "within"),
    ],
)
def test_a_bad_node_table_is_refused(nodes, kind, words):
    with pytest.raises(kind, match=f"^nodes: .*{words}"):
        fewhops.search(nodes=nodes, degree=2)


def test_a_column_that_may_be_misspelled_draws_a_warning():
    with pytest.warns(fewhops.FewhopsWarning, match="ignored 'port'"):
        fewhops.bounds(nodes={name: {"port": 3} for name in "abcd"}, degree=2)


def test_tuples_are_the_points_of_a_grid():
    room = {"grid": (3, 4), "degree": 4, "max_length": 2}
    mesh = nx.grid_2d_graph(3, 4)
    named = fewhops.search(**room, **QUICK)
    assert named.nodes[5] == "1,1"
    assert fewhops.search(**room, keep=[((0, 0), (2, 3))], **QUICK).nodes == tuple(mesh)
    assert fewhops.score(named, **room, keep=[]).violations == ()
    assert len(fewhops.score(named, **room, keep=nx.complete_graph(mesh)).violations) == 1
    assert fewhops.score(mesh, **room).total_length == 17


def test_a_full_score_has_the_fields_of_the_command(command):
    fewhops.write(nx.grid_2d_graph(4, 5), "mesh.csv")
    fields = json.loads(command("score mesh.csv --full --grid 4x5 --json").stdout)
    score = fewhops.score(nx.grid_2d_graph(4, 5), full=True, grid="4x5")
    own = json.loads(json.dumps(dataclasses.asdict(score)))
    # The command leaves out what does not apply, such as the cost without prices.
    assert own == dict.fromkeys(own) | fields


@pytest.mark.parametrize("name", ["a.edges", "a.csv", "a.graphml", "a.dot", "-", "--a"])
def test_a_file_reads_back_with_its_labels(name):
    for labels in [range(5), [3, 10, -2, 7, 8], ["sw-10", "sw-2", "a", "b", "é"]]:
        fewhops.write(nx.cycle_graph(labels), name, force=True)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*with gaps")
            assert nx.utils.graphs_equal(fewhops.read(Path(name)).to_networkx(), nx.cycle_graph(labels))


def test_numbers_are_written_on_request_or_with_a_warning():
    graph = nx.cycle_graph("abc")
    fewhops.write(graph, "a.txt", keep_names=False)
    assert Path("a.txt").read_text() == "0 1\n0 2\n1 2\n"
    with pytest.warns(fewhops.FewhopsWarning, match="holds no names"):
        fewhops.write(graph, "b", format="graph6")
    assert fewhops.read("b", from_="graph6").nodes == (0, 1, 2)


def test_a_file_is_not_replaced_unasked():
    Path("a.csv").write_text("id,left,right\n7,a,b\n8,b,c\n")
    with pytest.raises(FileExistsError):
        fewhops.write(PETERSEN, "a.csv")
    with pytest.raises(FileNotFoundError):
        fewhops.write(PETERSEN, "gone/a.csv")
    assert fewhops.read("a.csv", columns=("left", "right")).edge_list() == [("a", "b"), ("b", "c")]
