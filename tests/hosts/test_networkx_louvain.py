"""The backend's `louvain_communities` and `louvain_partitions`."""

import itertools

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mocd_plugin.hosts.networkx_backend import Backend
from support import graphs, run_networkxs_tests

GRAPH = nx.powerlaw_cluster_graph(800, 3, 0.4, seed=1)
OURS = {"seed": 1, "backend": "mocd"}


def test_networkxs_own_tests_pass(tmp_path):
    run_networkxs_tests("louvain", tmp_path)


@given(graphs(), st.sampled_from([0, 0.5, 1, 3]))
def test_levels_nest_and_improve_on_any_graph(graph, resolution):
    levels = list(nx.community.louvain_partitions(graph, resolution=resolution, **OURS))
    qualities = [nx.community.modularity(graph, level, resolution=resolution) for level in levels]
    assert all(before < after for before, after in itertools.pairwise(qualities))
    for fine, coarse in itertools.pairwise(levels):
        assert all(any(part <= whole for whole in coarse) for part in fine)
    assert nx.community.louvain_communities(graph, resolution=resolution, **OURS) == levels[-1]


def test_the_first_level_that_gains_no_more_than_the_threshold_is_the_last():
    levels = list(nx.community.louvain_partitions(GRAPH, **OURS))
    qualities = [nx.community.modularity(GRAPH, one) for one in [[{u} for u in GRAPH], *levels]]
    gains = [after - before for before, after in itertools.pairwise(qualities)]
    assert len(levels) > 2
    for threshold in [-1, *(gain + step for gain in gains for step in (-1e-9, 1e-9))]:
        count = next((n for n, gain in enumerate(gains, 1) if gain <= threshold), len(levels))
        found = nx.community.louvain_partitions(GRAPH, threshold=threshold, **OURS)
        assert list(found) == levels[:count]
        assert (
            nx.community.louvain_communities(GRAPH, "weight", 1, threshold, **OURS)
            == levels[count - 1]
        )


def test_max_level_ends_the_dendrogram():
    levels = list(nx.community.louvain_partitions(GRAPH, **OURS))
    for count in (1, 2, 99):
        assert (
            nx.community.louvain_communities(GRAPH, max_level=count, **OURS) == levels[:count][-1]
        )
    with pytest.raises(ValueError, match="max_level"):
        nx.community.louvain_communities(GRAPH, max_level=0, **OURS)


def test_what_the_pinned_tests_check_holds_beside_their_runs():
    graph = nx.karate_club_graph()
    plain = nx.community.louvain_communities(graph, None, **OURS)
    assert nx.community.modularity(graph, plain, None) > 0.41
    graph.add_weighted_edges_from((node, node, 1000 * node) for node in range(9))
    assert nx.community.louvain_communities(graph, **OURS) != plain
    cycles = nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)])
    assert nx.community.louvain_communities(cycles, **OURS) == [{0, 1, 2}, {3, 4, 5}]


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(3)])
def test_a_graph_without_edges_is_answered_as_networkx_does(graph):
    expected = list(nx.community.louvain_partitions(graph))
    assert list(nx.community.louvain_partitions(graph, **OURS)) == expected


def test_it_is_no_worse_than_networkxs():
    ours, theirs = (
        sum(
            nx.community.modularity(
                GRAPH, nx.community.louvain_communities(GRAPH, seed=seed, **how)
            )
            for seed in range(5)
        )
        for how in ({"backend": "mocd"}, {})
    )
    assert ours >= theirs


def test_the_backend_says_how_it_differs_and_what_it_declines():
    assert "one pass of Leiden" in " ".join(nx.community.louvain_communities.__doc__.split())
    assert "threshold" in Backend.can_run("louvain_communities", (GRAPH,), {"threshold": "0.1"})


def test_the_backend_follows_networkx_or_declines():
    graph = nx.ring_of_cliques(4, 5)
    nx.set_edge_attributes(graph, -1, "sign")
    assert len(nx.community.louvain_communities(graph, weight="absent", backend="mocd")) == 4
    with pytest.raises(NotImplementedError):
        nx.community.louvain_communities(graph, weight="sign", backend="mocd")
