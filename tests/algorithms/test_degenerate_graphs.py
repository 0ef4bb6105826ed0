"""Every algorithm on stars, paths, crumbs and random multigraphs."""

import math
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mocd_plugin as mocd
from support import assert_connected, assert_scored_as_networkx_does, graphs


@given(graphs(), st.integers(0, 2**64 - 1))
def test_any_graph_gives_a_sound_front(algorithm, graph, seed):
    front = algorithm(graph, seed=seed, generations=3)
    assert_scored_as_networkx_does(front, graph)
    assert_connected(front.best, graph)
    assert len(set(front)) == len(front)


@pytest.mark.parametrize("shape", [nx.star_graph, nx.path_graph, nx.complete_graph, nx.wheel_graph])
@pytest.mark.parametrize("size", [2, 3, 33, 66])
@pytest.mark.parametrize("orders", [0, 24, 600])
def test_simple_shapes_with_weights_over_many_orders(algorithm, shape, size, orders):
    graph, draw = shape(size), random.Random(size)
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = 10 ** (orders * (draw.random() - 0.5))
    front = algorithm(graph, generations=3)
    assert np.isfinite(front.objectives).all()
    assert all(math.isfinite(partition.description_length) for partition in front)
    if orders < 100:  # beyond that, networkx's own squares overflow
        assert_scored_as_networkx_does([front[0], front.best, front[-1]], graph)


def test_a_hub_of_100_000_neighbours(algorithm):
    edges = np.column_stack([np.zeros(100_000, int), np.arange(1, 100_001)])
    limit = 1 if algorithm.func is mocd.cdrme else None  # its time is quadratic in the degree
    for partition in algorithm(edges, generations=2, population=10, time_limit=limit):
        apart = np.count_nonzero(partition.labels != partition.labels[0])
        assert partition.n_communities == apart + 1
        assert partition.modularity_at(0) == pytest.approx(1 - apart / 100_000)


def test_thousands_of_components(algorithm):
    triangles = np.arange(9000).reshape(-1, 3)
    edges = np.concatenate([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]])
    for partition in algorithm(edges, generations=2):
        assert (
            len(set(zip(partition.labels, np.arange(9000) // 3, strict=True)))
            == partition.n_communities
        )
