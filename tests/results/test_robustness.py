"""`Partition.robustness`."""

import networkx as nx
import numpy as np
import pytest
from sklearn.neighbors import kneighbors_graph

import mocd_plugin as mocd


def test_no_community_of_noise_is_robust():
    points = np.random.default_rng(5).normal(size=(1500, 20))
    nearest = kneighbors_graph(points, 15)
    assert mocd.hpmocd(nearest + nearest.T, generations=1, seed=1).best.robustness().max() < 0.75


def test_a_planted_clique_is_the_most_robust_community():
    graph = nx.gnm_random_graph(600, 2400, seed=3)
    graph.add_edges_from(nx.complete_graph(20).edges)
    best = mocd.hpmocd(graph, seed=1).best
    assert np.argmax(best.robustness()) == best.labels[0]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"quality": "cpm", "resolution": 0.3},
        {"signed": True},
        {"fixed": {0: "a", 1: "a", 9: "b"}},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "kind", [nx.Graph, nx.DiGraph, lambda graph: mocd.Layers([graph] * 2, coupling=1)]
)
def test_cliques_are_robust_under_every_model(kind, options):
    graph = nx.ring_of_cliques(4, 9)
    graph.add_edge(2, 20, weight=-1 if "signed" in options else 1)
    partition = mocd.leiden(kind(graph), seed=1, **options)
    values = partition.robustness(threads=1)
    assert partition.n_communities == len(values) == 4
    assert values.min() > 0.8
    assert np.array_equal(values, partition.robustness(threads=3))


def test_robustness_is_nan_for_what_no_trial_can_test():
    graph = nx.disjoint_union_all(
        [nx.complete_graph(20)] * 2 + [nx.path_graph(3), nx.empty_graph(1)]
    )
    assert np.isnan(mocd.leiden(graph, seed=1).robustness()).tolist() == [False, False, True, True]
