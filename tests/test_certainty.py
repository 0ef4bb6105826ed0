"""`has_structure` and `confidence`."""

import random

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd


def dense(lift):
    """All pairs, with heavy-tailed weights, and so much more within each half."""
    weights = np.triu(np.random.default_rng(1).lognormal(0, 1.5, (120, 120)), 1)
    half = np.arange(120) // 60
    return nx.from_numpy_array(weights * np.where(half[:, None] == half, lift, 1))


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(500, 600, seed=1),
        nx.gnm_random_graph(300, 3000, seed=1, directed=True),
        nx.barabasi_albert_graph(500, 1, seed=1),
        nx.barabasi_albert_graph(500, 3, seed=1),
        nx.double_edge_swap(nx.ring_of_cliques(30, 5), 3000, 10**5, seed=1),
        nx.complete_graph(20),
        nx.empty_graph(4),
        dense(1),
    ],
)
def test_chance_has_no_structure(graph):
    front = mocd.hpmocd(graph, seed=1)
    assert front.has_structure is False
    assert "No community structure" in repr(front)
    assert "No community structure" in front._repr_html_()


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.karate_club_graph(), {"weight": None}),
        (nx.barbell_graph(5, 0), {}),
        (nx.planted_partition_graph(4, 50, 0.2, 0.03, seed=1, directed=True), {"generations": 1}),
        (nx.ring_of_cliques(10, 5), {"n_communities": 1}),
        (nx.ring_of_cliques(10, 5), {"variant": "paper"}),
        (dense(4), {}),
    ],
)
def test_communities_are_structure(graph, options):
    front = mocd.hpmocd(graph, seed=1, **options)
    assert front.has_structure is True
    assert "No community structure" not in repr(front)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_where_every_pass_agrees_confidence_is_the_share_inside(kind):
    draw = random.Random(1)
    graph = kind(list(nx.ring_of_cliques(12, 8).edges))
    graph.add_edge(3, 3)
    for *_, attributes in graph.edges(data=True):
        attributes["w"] = draw.uniform(1, 1.2)
    graph.add_node("alone")
    best = mocd.hpmocd(graph, weight="w", seed=1).best
    inside = {
        node: strength / graph.degree(node, "w") if strength else 1
        for community in best.communities
        for node, strength in graph.subgraph(community).degree(weight="w")
    }
    assert best.confidence(graph, weight="w") == pytest.approx([inside[node] for node in graph])


def test_an_arbitrary_tiling_gets_less_than_its_share_inside():
    cycle = nx.cycle_graph(400)
    confidences = mocd.hpmocd(cycle, seed=1).best.confidence(cycle)
    assert 0 < confidences.min() <= confidences.mean() < 0.8


def test_confidence_follows_the_partitions_nodes():
    graph = nx.ring_of_cliques(12, 8)
    best = mocd.hpmocd(graph, seed=1).best
    backwards = nx.Graph(list(graph.edges)[::-1])
    assert best.confidence(backwards).tolist() == best.confidence(graph).tolist()
    with pytest.raises(ValueError, match="node 96 no community"):
        best.confidence(nx.path_graph(97))
    with pytest.raises(ValueError, match="lacks the partition's node 95"):
        best.confidence(nx.path_graph(95))


@pytest.mark.parametrize("size", [0, 3])
def test_without_edges_every_node_is_sure(size):
    graph = nx.empty_graph(size)
    assert mocd.hpmocd(graph).best.confidence(graph).tolist() == [1] * size
