"""The backend's `leiden_communities` and `leiden_partitions`."""

import inspect
import itertools

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mocd_plugin.hosts.networkx_backend import Backend
from support import graphs, run_networkxs_tests

pytestmark = pytest.mark.skipif(
    not hasattr(nx.community, "leiden_communities"), reason="networkx has Leiden from 3.5"
)

# From 3.7, networkx has another metric, and takes that one by default.
HAS_METRIC = (
    "metric" in inspect.signature(getattr(nx.community, "leiden_communities", len)).parameters
)
MODULARITY = {"metric": "modularity"} if HAS_METRIC else {}


def test_networkxs_own_tests_pass(tmp_path):
    run_networkxs_tests("leiden", tmp_path)


@given(graphs(), st.sampled_from([0, 0.5, 1, 3]))
def test_levels_are_connected_and_improve(graph, resolution):
    graph = graph.to_undirected()
    options = {"resolution": resolution, "seed": 1, "backend": "mocd", **MODULARITY}
    levels = list(nx.community.leiden_partitions(graph, **options))
    qualities = [nx.community.modularity(graph, level, resolution=resolution) for level in levels]
    assert all(before < after for before, after in itertools.pairwise(qualities))
    assert all(nx.is_connected(graph.subgraph(nodes)) for level in levels for nodes in level)
    assert nx.community.leiden_communities(graph, **options) == levels[-1]


def test_levels_nest_as_in_a_dendrogram():
    graph = nx.powerlaw_cluster_graph(800, 3, 0.4, seed=1)
    options = {"seed": 1, "backend": "mocd", **MODULARITY}
    levels = list(nx.community.leiden_partitions(graph, **options))
    assert len(levels) > 2
    for fine, coarse in itertools.pairwise(levels):
        assert all(any(part <= whole for whole in coarse) for part in fine)
    assert nx.community.leiden_communities(graph, max_level=2, **options) == levels[1]


@pytest.mark.parametrize(("kind", "density"), [(nx.Graph, 1 / 25), (nx.DiGraph, 1 / 50)])
def test_the_potts_model_has_networkxs_scale(kind, density):
    """Two cliques of five, joined by one edge, part where γ passes the density between them."""
    graph = kind(list(nx.barbell_graph(5, 0).edges))
    served = Backend.leiden_communities
    assert len(served(graph, resolution=0.99 * density, metric="cpm", seed=1)) == 1
    assert len(served(graph, resolution=1.01 * density, metric="cpm", seed=1)) == 2
    assert len(served(nx.karate_club_graph(), weight=None, metric="cpm", seed=1)) == 34


def test_it_is_no_worse_than_louvain():
    graph = nx.random_geometric_graph(600, 0.07, seed=1)
    ours = nx.community.leiden_communities(graph, seed=1, backend="mocd", **MODULARITY)
    theirs = nx.community.louvain_communities(graph, seed=1)
    assert nx.community.modularity(graph, ours) >= nx.community.modularity(graph, theirs)


@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"resolution": -1}, "resolution must be"),
        ({"metric": "surprise"}, "modularity"),
        ({"theta": 0.5}, "theta"),
        ({"weight": len}, "weight"),
    ],
)
def test_what_cannot_be_honoured_is_declined(keywords, reason):
    graph, keywords = nx.path_graph(4), MODULARITY | keywords
    assert reason in Backend.can_run("leiden_communities", (graph,), keywords)
    with pytest.raises(NotImplementedError):
        nx.community.leiden_communities(graph, backend="mocd", **keywords)
