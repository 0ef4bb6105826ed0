"""A partition's labels and its description length."""

import math
import pickle

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import planted


def test_labels_are_unpacked_once_while_a_loop_alternates_between_partitions():
    fronts = [mocd.hpmocd(planted(seed=seed), seed=1, generations=1) for seed in range(3)]
    fronts.append(pickle.loads(pickle.dumps(fronts[0])))
    partitions = [front[index] for front in fronts for index in range(3)]
    first = [partition.labels for partition in partitions]
    assert all(one.labels is labels for one, labels in zip(partitions, first, strict=True))


GRAPH = nx.karate_club_graph()
FRONT = mocd.hpmocd(GRAPH, weight=None, seed=1)


def test_labels_go_by_falling_size_then_by_first_node():
    for partition in FRONT:
        keys = [(-len(nodes), min(nodes)) for nodes in partition.communities]
        assert keys == sorted(keys)
        assert len(keys) == partition.n_communities
        assert partition.to_dict() == dict(enumerate(partition.labels))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_description_length_follows_its_formula(kind):
    graph = kind(list(planted().edges))
    graph.add_weighted_edges_from((u, v, 1 + (u * v) % 3) for u, v in graph.edges)
    n = len(graph)
    graph.add_nodes_from(["isolated", "nodes"])
    weights = np.array([weight for _, _, weight in graph.edges(data="weight")])
    m = math.exp(-sum(share * math.log(share) for share in weights / weights.sum()))
    for partition in mocd.hpmocd(graph, seed=1):
        f1, f2 = partition.objectives
        sizes = [len(nodes) for nodes in partition.communities][:-2]
        shares = [(1 - f1, f2), (f1, 1 - f2)]
        expected = (
            -m * sum(seen * math.log(seen / chance) for seen, chance in shares if seen > 1e-12)
            + math.log(math.factorial(n) // math.prod(map(math.factorial, sizes)))
            + math.log(math.comb(n - 1, len(sizes) - 1))
        )
        assert partition.description_length == pytest.approx(expected, abs=1e-6)
