"""Degenerate shapes, and too little memory."""

import math
import random

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import mocd_plugin as mocd
from mocd_plugin.system.machine import memory_limit
from support import assert_connected, assert_scored_as_networkx_does, contents, graphs, python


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


def test_a_request_too_large_for_memory_is_refused_with_the_estimate(algorithm, monkeypatch):
    monkeypatch.setattr("mocd_plugin.system.memory.usable_memory", lambda: 2**27)
    with pytest.raises(MemoryError, match=r"needs about [\d.]+ GiB for 900,001 nodes.*0\.1 GiB"):
        algorithm(scipy.sparse.coo_array(([1], ([0], [900_000])), (900_001,) * 2), population=1000)


def test_too_many_nodes_are_refused():
    with pytest.raises(ValueError, match="the limit is 2147483647 nodes"):
        mocd.hpmocd(scipy.sparse.coo_array((2**31, 2**31)))
    with pytest.raises(MemoryError, match="needs about"):
        mocd.moganet(scipy.sparse.coo_array((10**7, 10**7)), population=100_000)


def test_a_containers_memory_limit_is_read(tmp_path):
    (tmp_path / "membership").write_text("0::/job\n")
    (tmp_path / "job").mkdir()
    (tmp_path / "job" / "memory.max").write_text("max\n")
    assert memory_limit(tmp_path, tmp_path / "membership") == math.inf
    (tmp_path / "memory.max").write_text("1000\n")
    assert memory_limit(tmp_path, tmp_path / "membership") == 1000


def test_a_failed_allocation_in_a_parallel_region_is_a_memory_error():
    code = """
        import resource, numpy as np
        from mocd_plugin import _core
        cycle = np.column_stack([np.arange(200_000), np.roll(np.arange(200_000), 1)])
        graph = _core.Problem(200_000, cycle, None, False)
        run = _core.RunOptions(1, 2, 1, np.inf, None, True)
        def search(population):
            return _core.hpmocd_paper(graph, _core.Breeding(population, 4, 0.8, 0.2), run)
        search(4)
        in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + 2**27, -1))
        try:
            search(5000)
        except MemoryError as error:
            assert "ran out of memory" in str(error)
            print(search(4).stopped_by)
    """
    assert python(code) == "generations"


def test_a_graph_beyond_the_cache_gives_one_well_scored_front_on_any_threads(algorithm):
    """From 65,536 nodes the core takes other ways, and idle threads help the busy ones."""
    draw = np.random.default_rng(1)
    starts = draw.integers(70_000, size=150_000)
    edges = np.column_stack([starts, (starts + draw.geometric(0.1, len(starts))) % 70_000])
    edges = np.unique(np.concatenate([edges, np.arange(70_000).reshape(-1, 2)]), axis=0)
    one, many = (algorithm(edges, generations=1, population=10, threads=n) for n in (1, 12))
    assert contents(one) == contents(many)
    expected = igraph.Graph(edges.tolist()).modularity(one.best.labels.tolist())
    assert one.best.modularity == pytest.approx(expected, abs=1e-12)
