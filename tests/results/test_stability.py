"""Stability, the recommendation that rests on it, and the scales."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest
from sklearn.datasets import make_blobs
from sklearn.neighbors import kneighbors_graph

import mocd_plugin as mocd
from support import nested_groups


def slow_agreement(one, other, shares):
    if one is other:
        return 1
    total = 0
    for a, b in itertools.product(one.communities, other.communities):
        in_a, in_b, common = (math.fsum(shares[node] for node in part) for part in (a, b, a & b))
        if common - in_a * in_b > 1e-9:
            total += common * ((common - in_a * in_b) / (in_a + in_b - common - in_a * in_b)) ** 2
    return total


def awkward_graph(kind, seed):
    draw = random.Random(seed)
    graph = kind(list(nx.relaxed_caveman_graph(4, 6, 0.3, seed).edges))
    graph.add_edges_from([(0, 0), (30, 31), (31, 32)])
    graph.add_node(40)
    nx.set_edge_attributes(graph, {edge: draw.uniform(0.1, 3) for edge in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("seed", range(2))
def test_stability_is_the_mean_agreement_in_the_best_window(kind, seed):
    graph = awkward_graph(kind, seed)
    front = mocd.hpmocd(graph, seed=seed)
    shares = {node: k / 2 / graph.size("weight") for node, k in graph.degree(weight="weight")}
    reigning = [partition for partition in front if partition.resolution_range]
    step = 0.002
    logs = np.arange(-12, 12, step)
    starts = [partition.resolution_range[0] for partition in reigning]
    winners = np.searchsorted(starts, np.exp(logs)) - 1
    window = np.full(round(2 / step), step / 2)
    for place, partition in enumerate(reigning):
        agreements = np.array([slow_agreement(partition, other, shares) for other in reigning])
        means = np.convolve(agreements[winners], window, "same")
        own = np.convolve(winners == place, [1, 1, 1], "same") > 0
        if own.any():
            assert partition.stability == pytest.approx(means[own].max(), abs=0.004)

    for index, partition in enumerate(front):
        if partition.resolution_range is None:
            coarser = next(one for one in front[index::-1] if one.resolution_range)
            finer = next(one for one in front[index:] if one.resolution_range)
            borrowed = [
                p.stability * slow_agreement(partition, p, shares) for p in (coarser, finer)
            ]
            assert partition.stability == pytest.approx(max(borrowed))
    assert front.best is max(front, key=lambda one: one.modularity * one.stability)


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.empty_graph(3), nx.Graph()])
def test_every_algorithm_has_stability_and_scales(algorithm, graph):
    front = algorithm(graph)
    assert all(0 <= partition.stability <= 1 for partition in front)
    assert front.select("stability") in front
    assert front.scales(1) == (front.best,)
    assert front.best in front.scales()


@pytest.mark.parametrize("generations", [None, 1])
def test_blobs_are_not_tiled(generations):
    points, blobs = make_blobs(3000, centers=[(0, 0), (8, 0), (0, 8), (8, 8)], random_state=2)
    nearest = kneighbors_graph(points, 15)
    front = mocd.hpmocd(nearest.maximum(nearest.T), seed=1, generations=generations)
    assert front.best.compare(blobs)["ami"] > 0.98
    assert front.select("modularity").n_communities > 8


@pytest.mark.parametrize("limits", [{"n_communities": (5, 40)}, {"min_size": 3}, {"max_size": 12}])
def test_under_limits_the_pick_is_the_planted_scale(limits):
    best = mocd.hpmocd(nx.ring_of_cliques(30, 5), seed=1, **limits).best
    assert best.n_communities == 30


def test_a_count_that_the_graph_does_not_have_is_not_stable():
    ring = nx.ring_of_cliques(12, 6)
    forced, natural = (mocd.hpmocd(ring, n_communities=k, seed=1).best for k in (20, 12))
    assert forced.stability < 0.9 < natural.stability


@pytest.mark.parametrize("kind", ["hubs", "mostly isolated", "heavy core"])
def test_a_sample_of_a_large_graph_agrees_as_the_whole_does(kind):
    graph = nx.empty_graph(20_000)
    if kind != "mostly isolated":
        graph.add_edges_from(nx.powerlaw_cluster_graph(20_000, 2, 0.9, seed=1).edges)
    if kind != "hubs":
        graph.add_edges_from(nx.karate_club_graph().edges, weight=1e4)
    front = mocd.hpmocd(graph, seed=1, generations=1)
    strengths = np.array([strength for _, strength in graph.degree(weight="weight")])
    shares = strengths / strengths.sum()

    def agreement(one, other):
        pairs, cells = np.unique(one.labels * len(graph) + other.labels, return_inverse=True)
        a = np.bincount(one.labels, shares)[pairs // len(graph)]
        b = np.bincount(other.labels, shares)[pairs % len(graph)]
        c = np.bincount(cells, shares)
        jaccard = (c - a * b).clip(0) / (a + b - c - a * b).clip(1e-12)
        return c @ jaccard**2

    logs = np.linspace(-1, 1, 200)
    for partition in front.scales():
        window = [
            front.select(resolution=partition.scores.stability[1] * math.exp(x)) for x in logs
        ]
        whole = {other: agreement(partition, other) for other in set(window)}
        assert partition.stability == pytest.approx(np.mean([whole[p] for p in window]), abs=0.03)


def test_stability_is_the_same_on_any_threads():
    graph = nx.powerlaw_cluster_graph(1000, 3, 0.5, seed=1)
    one, three = (mocd.hpmocd(graph, seed=1, generations=2, threads=t).to_pandas() for t in (1, 3))
    assert one.equals(three)


def test_scales_find_both_planted_levels():
    front = mocd.hpmocd(nested_groups(2), seed=1)
    counts = [scale.n_communities for scale in front.scales()]
    assert {4, 16} <= set(counts)
    assert counts == sorted(set(counts))
    assert len(counts) <= 3
    assert set(front.scales(2)) < set(front.scales(5))
    table = front.to_pandas()
    assert table.n_communities[table.scale].tolist() == counts
    assert table.stability.tolist() == [partition.stability for partition in front]
    assert f"scales of {', '.join(map(str, counts))} communities" in repr(front)
    assert len(front.plot()[0].get_legend().get_texts()) == 3
    with pytest.raises(ValueError, match="count must be"):
        front.scales(0)
