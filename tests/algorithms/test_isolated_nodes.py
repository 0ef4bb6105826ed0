"""Nodes without edges stay alone, and cost no work."""

import random

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import assert_connected, assert_scored_as_networkx_does, planted, work_of


def among_isolated(count):
    graph = nx.empty_graph(count + 72)
    spread = random.Random(1).sample(range(len(graph)), 72)
    graph.add_edges_from((spread[u], spread[v]) for u, v in planted().edges)
    return graph


def test_isolated_nodes_add_no_work_and_stay_in_the_labels_order():
    few, many = among_isolated(100), among_isolated(20_000)
    works = [
        work_of(lambda one=one: mocd.hpmocd(one, seed=1, generations=3)) for one in (few, many)
    ]
    assert works[1] < 2 * works[0]
    front = mocd.hpmocd(few, seed=1)
    assert_scored_as_networkx_does(front, few)
    assert front.best.n_communities == 106
    for partition in front:
        assert_connected(partition, few)
        order = [(-len(nodes), min(nodes)) for nodes in partition.communities]
        assert order == sorted(order)


def test_limits_sizes_fixed_nodes_and_starts_hold_among_isolated_nodes():
    graph = among_isolated(300)
    lone, linked = (
        next(node for node in graph if bool(graph[node]) == has) for has in (False, True)
    )
    assert {one.n_communities for one in mocd.hpmocd(graph, n_communities=304, seed=1)} == {304}
    assert {one.n_communities for one in mocd.hpmocd(graph, n_communities=200, seed=1)} == {200}
    for partition in mocd.hpmocd(graph, fixed={lone: "a", linked: "a"}, generations=1):
        assert partition.labels[lone] == partition.labels[linked]
    start = mocd.leiden(graph, resolution=3, seed=1)
    warm = mocd.hpmocd(graph, initial=start, generations=1, population=2, seed=1)
    assert warm.select(resolution=3).modularity_at(3) >= start.modularity_at(3) - 1e-12
    options = {"quality": "cpm", "node_sizes": 1 + np.arange(len(graph)) % 3, "resolution": 0.05}
    best = mocd.hpmocd(graph, seed=1, **options).best
    assert best.quality_at(0.05) == pytest.approx(mocd.score(graph, best, **options)["cpm"])
    assert best.quality_at(0.05) >= mocd.leiden(graph, seed=1, **options).quality_at(0.05) - 1e-9
    same = mocd.leiden(graph, fixed=best, **options)
    assert best.description_length == pytest.approx(same.description_length)
    low, high = best.resolution_range
    assert (
        low * 0.999 <= best.scores.stability[1] * best.context.model.resolution_unit <= high * 1.001
    )


def test_under_signs_a_node_without_edges_is_alone():
    graph = planted()
    graph.add_edge(0, 70, weight=-2)
    graph.add_nodes_from("xy")
    options = {"signed": True, "seed": 1, "initial": dict.fromkeys(graph, "all")}
    levels = mocd.hierarchy(graph, signed=True, seed=1)
    for partition in (mocd.leiden(graph, **options), *mocd.hpmocd(graph, **options), *levels):
        assert {"x"} in partition.communities
