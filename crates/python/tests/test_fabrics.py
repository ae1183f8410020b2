"""Servers, throughput and comparisons."""

import networkx
import pytest

import fewhops


def test_a_result_keeps_its_servers_and_parallel_cables_in_a_comparison():
    result = fewhops.search(4, servers=64, radix=31, goal="throughput", out="a")
    assert (result.server_counts, len(result.parallel_cables)) == ((16,) * 4, 24)
    rows = fewhops.compare(result, "a", networkx.petersen_graph(), baselines=True)
    assert [row.name for row in rows] == ["graph 0", "a", "graph 2", "fat tree", "dragonfly", "random graph"]
    assert [row.throughput for row in rows[:3]] == [result.throughput, 5 * 63 / 256, 1.8]
    assert (rows[0].cables, rows[0].radix, rows[3].servers) == (30, 31, 64)


def test_servers_come_from_a_column_of_the_nodes():
    nodes = {"spine": {"ports": 2}, "b": {"ports": 1, "hosts": 1}, "a": {"ports": 1, "hosts": 2}}
    cables = [("a", "spine"), ("b", "spine")]
    score = fewhops.score(cables, nodes=nodes, server_column="hosts", failures=True)
    assert (score.servers, score.server_aspl, score.edge_connectivity) == (3, pytest.approx(10 / 3), 1)
    assert score.failures[0].disconnected == 20
    with pytest.raises(ValueError, match="no column 'servers'"), pytest.warns(match="ignored 'hosts'"):
        fewhops.score(cables, nodes=nodes, server_column="servers")
