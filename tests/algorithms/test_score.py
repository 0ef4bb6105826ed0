"""Each objective against its definition."""

import statistics

import igraph
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mocd_plugin as mocd
from support import graphs


def ratio(part, whole):
    return part / whole if whole > 1e-9 else 0


def by_definition(graph, communities):
    plain = nx.MultiGraph()
    plain.add_nodes_from(graph)
    plain.add_weighted_edges_from(graph.edges(data="weight", default=1))
    total, strength = plain.size("weight"), dict(plain.degree(weight="weight"))
    inside = {
        u: k for nodes in communities for u, k in plain.subgraph(nodes).degree(weight="weight")
    }
    cuts = [nx.cut_size(plain, nodes, weight="weight") for nodes in communities]
    volumes = [sum(strength[u] for u in nodes) for nodes in communities]
    shares = [sum(ratio(inside[u], strength[u]) for u in nodes) for nodes in communities]
    merged = {}
    for u, v, weight in graph.edges(data="weight", default=1):
        merged[u, v] = merged.get((u, v), 0) + weight
    unit = sum(weight**2 for weight in merged.values()) / total
    inner_degrees = [statistics.mean(inside[u] / unit for u in nodes) for nodes in communities]
    modularity = nx.community.modularity(graph, communities)
    return {
        "intra": sum(cuts) / 2 / total,
        "inter": 1 - sum(cuts) / 2 / total - modularity,
        "modularity": modularity,
        "conductance": sum(map(ratio, cuts, volumes)),
        "imbalance": statistics.pstdev(map(len, communities)),
        "tightness": sum(map(ratio, shares, map(len, communities))),
        "average_conductance": statistics.mean(
            map(ratio, cuts, (min(volume, 2 * total - volume) for volume in volumes))
        ),
        "community_score": sum(
            statistics.mean((inside[u] / unit / len(nodes)) ** 2 for u in nodes)
            * sum(inside[u] / unit for u in nodes)
            for nodes in communities
        ),
        "community_fitness": sum(shares),
        "community_score_r1": sum(degree**2 for degree in inner_degrees),
        "kernel_k_means": 2 * (len(graph) - len(communities)) - sum(inner_degrees),
        "ratio_cut": sum(map(ratio, cuts, map(len, communities))) / unit,
    }


@given(graphs(), st.randoms(use_true_random=False))
def test_every_objective_follows_its_definition(graph, random):
    labels = {node: random.randrange(4) for node in graph}
    communities = list(nx.utils.groups(labels).values())
    expected = by_definition(graph, communities)
    assert mocd.score(graph, labels) == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_karates_factions_have_the_known_scores():
    graph = nx.karate_club_graph()
    scores = mocd.score(graph, dict(graph.nodes(data="club")), weight=None)
    known = {"kernel_k_means": 56.117647, "ratio_cut": 1.294118, "community_score_r1": 31.128028}
    assert {name: scores[name] for name in known} == pytest.approx(known, abs=1e-6)


@pytest.mark.hosts
def test_another_tools_partition_is_scored():
    graph = igraph.Graph.Famous("Zachary")
    found = graph.community_fastgreedy().as_clustering()
    assert mocd.score(graph, found)["modularity"] == pytest.approx(found.modularity, abs=1e-12)


def test_a_graph_tool_map_is_scored(gt):
    graph = gt.lattice([4, 4])
    halves = graph.new_vp("int", vals=[0] * 8 + [1] * 8)
    assert mocd.score(graph, halves)["modularity"] == pytest.approx(gt.modularity(graph, halves))


def test_a_node_without_a_community_is_named():
    with pytest.raises(ValueError, match="gives node 2 no community"):
        mocd.score(nx.path_graph(3), [{0, 1}])


@pytest.mark.parametrize("size", [0, 3])
def test_a_graph_without_edges_has_finite_scores(size):
    scores = mocd.score(nx.empty_graph(size), list(range(size)))
    assert scores == dict.fromkeys(scores, 0) | {"intra": 1}
