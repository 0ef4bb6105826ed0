"""`Partition.confidence`."""

import random

import networkx as nx
import pytest

import mocd_plugin as mocd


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
