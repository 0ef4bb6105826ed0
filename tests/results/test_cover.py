"""`Partition.cover`."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.stats import binom, false_discovery_control

import mocd_plugin as mocd
from support import graphs


def cliques_sharing_a_node():
    graph = nx.ring_of_cliques(5, 8)
    graph.add_edges_from(("both", node) for node in range(16))
    return graph


def tails(graph, communities):
    """The chance of each heavy tie of a node to another community, from the definition."""
    volumes = [nx.volume(graph, nodes) for nodes in communities]
    for (home, own), (label, other) in itertools.permutations(enumerate(communities), 2):
        for node in own:
            fellows = own - {node}
            ends = nx.volume(graph, fellows) + 1
            leaving = nx.cut_size(graph, fellows, set(graph) - own) + 1
            by_size = leaving / ends * volumes[label] / (sum(volumes) - volumes[home])
            chance = max(by_size, (nx.cut_size(graph, fellows, other) + 1) / ends)
            hits = len(other & set(graph[node]))
            heavy = hits > 1 and 2 * hits >= len(own & set(graph[node]))
            yield node, label, binom.sf(hits - 1, graph.degree(node), chance) if heavy else 1


def test_a_node_tied_to_two_cliques_is_in_both():
    graph = cliques_sharing_a_node()
    best = mocd.hpmocd(graph, seed=1).best
    cover = best.cover(graph)
    assert [nodes - {"both"} for nodes in cover] == [one - {"both"} for one in best.communities]
    assert sum("both" in nodes for nodes in cover) == 2


def test_it_follows_the_binomial_tail_and_the_false_discovery_rate():
    graph = nx.planted_partition_graph(8, 20, 0.45, 0.02, seed=1)
    graph.add_edges_from((5 * node, 140 + step) for node in range(28) for step in range(node % 10))
    best = mocd.hpmocd(graph, seed=1).best
    cover = best.cover(graph)
    nodes, labels, chances = zip(*tails(graph, best.communities), strict=True)
    joined = np.array([node in cover[label] for node, label in zip(nodes, labels, strict=True)])
    rates = false_discovery_control(chances)
    assert joined.sum() > 3  # the graph differs between versions of networkx
    assert (~joined & (np.array(chances) < 1)).sum() > 5
    assert rates[joined].max() <= 0.5
    assert rates[~joined].min() > 0.45  # the core's tail is a close bound


def test_a_hub_joins_no_community_that_is_a_trifle_to_it():
    graph = nx.ring_of_cliques(12, 20)
    for count, memberships in ((9, 1), (10, 2)):
        graph.add_edges_from(("hub", node) for node in range(20 + count))
        cover = mocd.leiden(graph, seed=1).cover(graph)
        assert sum("hub" in nodes for nodes in cover) == memberships


def test_light_edges_do_not_count_as_heavy_ones():
    graph = cliques_sharing_a_node()
    nx.set_edge_attributes(graph, {("both", node): 0.02 for node in range(8)}, "weight")
    best = mocd.hpmocd(graph, seed=1).best
    assert best.cover(graph) == best.communities
    assert best.cover(graph, weight=None) != best.communities


def test_one_heavy_edge_is_no_membership_and_uneven_weights_make_few():
    ring = nx.ring_of_cliques(10, 21)
    nx.set_edge_attributes(ring, {(u, v): 5 for u, v in ring.edges if u // 21 != v // 21}, "weight")
    best = mocd.leiden(ring, seed=1)
    assert best.cover(ring) == best.communities
    graph, draw = nx.planted_partition_graph(20, 40, 0.4, 0.01, seed=1), random.Random(1)
    groups = mocd.leiden(graph, seed=1)
    nx.set_edge_attributes(graph, {e: draw.lognormvariate(0, 1) for e in graph.edges}, "weight")
    assert sum(map(len, groups.cover(graph))) < 1.01 * len(graph)


@pytest.mark.parametrize("weight", [1, 0.01])
def test_a_light_node_is_judged_as_a_heavy_one(weight):
    graph = nx.disjoint_union(nx.complete_graph(3), nx.complete_graph(3))
    graph.add_edges_from([("x", node) for node in range(5)], weight=weight)
    best = mocd.leiden(graph, seed=1)
    assert best.cover(graph) == best.communities


def test_negative_edges_tie_nothing():
    graph = cliques_sharing_a_node()
    nx.set_edge_attributes(graph, {("both", node): -1 for node in range(8)}, "weight")
    found = mocd.leiden(graph, signed=True, seed=1)
    assert found.cover(graph) == found.communities


def test_groups_that_do_not_overlap_gain_next_to_nobody():
    graph = nx.planted_partition_graph(20, 40, 0.4, 0.01, seed=1)
    assert sum(map(len, mocd.leiden(graph, seed=1).cover(graph))) < 1.01 * len(graph)


@given(graphs())
def test_each_node_keeps_its_own_community(graph):
    for partition in mocd.hpmocd(graph, generations=1, seed=1):
        pairs = zip(partition.communities, partition.cover(graph), strict=True)
        assert all(own <= wider <= set(graph) for own, wider in pairs)


def test_another_graph_is_refused():
    assert mocd.leiden(nx.Graph()).cover(nx.Graph()) == []
    with pytest.raises(ValueError, match="node"):
        mocd.leiden(nx.path_graph(4)).cover(nx.path_graph(5))


@pytest.mark.parametrize(
    "graph",
    [nx.windmill_graph(4, 7), nx.compose(nx.complete_graph(10), nx.complete_graph(range(7, 17)))],
)
def test_cliques_that_share_nodes_come_back_whole(graph):
    cover = mocd.hpmocd(graph, seed=1).select("modularity").cover(graph)
    assert sorted(map(sorted, cover)) == sorted(map(sorted, nx.find_cliques(graph)))
