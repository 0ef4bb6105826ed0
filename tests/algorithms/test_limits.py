"""`n_communities`, `min_size` and `max_size`."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mocd_plugin as mocd
from support import assert_connected, assert_scored_as_networkx_does, graphs, run
from support.exhaustive import every_partition
from support.limits import assert_kept, has_guests, keeps

GRID = nx.grid_2d_graph(20, 20)
sizes = st.none() | st.integers(1, 9)
counts = st.none() | st.integers(1, 9) | st.tuples(st.integers(1, 4), st.integers(4, 12))


@given(graphs(40), counts, sizes, sizes)
def test_limits_hold_or_the_call_raises(graph, n_communities, min_size, max_size):
    limits = {
        "n_communities": n_communities,
        "min_size": min_size,
        "max_size": max_size and 3 * max_size,
    }
    try:
        front = mocd.hpmocd(graph, seed=1, generations=3, **limits)
    except ValueError as error:
        reason = str(error)
    else:
        assert_kept(front, graph, **limits)
        assert_scored_as_networkx_does(front, graph)
        return
    assert any(name in reason for name in limits)


@given(graphs(7), counts, sizes, sizes)
def test_on_small_graphs_it_raises_only_if_no_partition_exists(graph, count, min_size, max_size):
    limits = {"n_communities": count, "min_size": min_size, "max_size": max_size}
    plain = graph.to_undirected()
    candidates = (
        list(nx.utils.groups(dict(enumerate(labels))).values())
        for labels in every_partition(len(graph))
    )
    if any(
        keeps(graph, communities, **limits)
        and all(nx.is_connected(plain.subgraph(nodes)) for nodes in communities)
        for communities in candidates
    ):
        assert_kept(mocd.hpmocd(graph, seed=1, generations=2, **limits), graph, **limits)
    elif not has_guests(graph, count):
        with pytest.raises(ValueError, match=r"n_communities|_size"):
            mocd.hpmocd(graph, seed=1, generations=2, **limits)


@pytest.mark.parametrize(
    ("graph", "limits"),
    [
        (GRID, {"n_communities": 1}),
        (GRID, {"n_communities": 399}),
        (GRID, {"max_size": 1}),
        (GRID, {"min_size": 400}),
        (GRID, {"min_size": 45, "max_size": 55}),
        (GRID, {"min_size": 100, "max_size": 100}),
        (GRID, {"n_communities": 8, "max_size": 52}),
        (nx.path_graph(60), {"min_size": 10, "max_size": 10}),
        (nx.star_graph(3000), {"n_communities": 1500}),
        (nx.complete_graph(60), {"n_communities": 4, "min_size": 15}),
    ],
)
def test_tight_limits_are_met(graph, limits):
    assert_kept(mocd.hpmocd(graph, seed=1, generations=3, **limits), graph, **limits)


def test_limits_steer_the_search_in_every_host(host):
    ring = nx.ring_of_cliques(12, 5)
    front = run(mocd.hpmocd, host, 60, list(ring.edges), n_communities=4, seed=1)
    assert np.bincount(front.select("modularity").labels).tolist() == [15] * 4


CRUMBS = [*[nx.path_graph(3)] * 20, nx.empty_graph(10)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_smallest_components_join_other_communities_if_there_are_too_many(kind):
    graph = kind(nx.disjoint_union_all([nx.ring_of_cliques(4, 30), *CRUMBS]))
    front = mocd.hpmocd(graph, n_communities=4, seed=1)
    assert_scored_as_networkx_does(front, graph)
    labels = front.best.labels
    assert sorted(labels[:120].reshape(4, 30).mean(axis=1)) == [0, 1, 2, 3]
    assert all(labels[one] == labels[other] for one, other in graph.edges(range(120, 190)))


def test_equal_components_are_shared_out_evenly():
    graph = nx.disjoint_union_all([nx.complete_graph(6)] * 12)
    assert np.bincount(mocd.hpmocd(graph, n_communities=3, seed=1).best.labels).tolist() == [24] * 3


def test_an_update_leaves_guests_in_their_communities():
    graph = nx.disjoint_union_all([nx.ring_of_cliques(4, 30), *CRUMBS])
    before = mocd.hpmocd(graph, n_communities=4, seed=1).best
    graph.remove_edges_from([(2, 3), (32, 33), (62, 63), (92, 93)])
    graph.add_edge("new", "newer")
    after = before.update(graph, seed=1)
    assert after.n_communities == 4
    assert before.to_dict().items() <= after.to_dict().items()


def test_communities_are_connected_again_once_an_update_leaves_no_guests():
    graph = nx.disjoint_union_all([nx.ring_of_cliques(4, 30), *CRUMBS[:5]])
    before = mocd.hpmocd(graph, n_communities=4, seed=1).best
    graph.remove_nodes_from(range(123, 135))
    after = before.update(graph, seed=1)
    assert after.n_communities == 4
    assert_connected(after, graph)


def test_a_component_under_min_size_stays_one_community():
    graph = nx.disjoint_union_all([GRID, nx.path_graph(3), nx.empty_graph(1)])
    for partition in mocd.hpmocd(graph, min_size=10, seed=1):
        assert partition.communities[-2:] == [{400, 401, 402}, {403}]


@pytest.mark.parametrize(
    ("graph", "limits", "reason"),
    [
        (nx.empty_graph(3), {"n_communities": 2}, "has 3 components"),
        (GRID, {"n_communities": 401}, "only 400 nodes"),
        (GRID, {"min_size": 9, "max_size": 8}, "min_size is 9 and max_size 8"),
        (GRID, {"n_communities": 3, "max_size": 100}, "max_size=100 needs at least 4"),
        (GRID, {"n_communities": 5, "min_size": 100}, "min_size=100 allows at most 4"),
        (GRID, {"min_size": 300, "max_size": 399}, "400 nodes cannot be divided"),
        (nx.star_graph(9), {"min_size": 2, "max_size": 5}, "found no partition"),
        (GRID, {"n_communities": (5, 4)}, "n_communities must be"),
        (GRID, {"max_size": 0}, "max_size must be an integer from 1"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(graph, limits, reason):
    with pytest.raises(ValueError, match=reason):
        mocd.hpmocd(graph, **limits)


@pytest.mark.parametrize("name", ["n_communities", "min_size", "max_size", "initial"])
def test_the_paper_variant_refuses_them(name):
    with pytest.raises(ValueError, match=f"published algorithm, which has no {name}"):
        mocd.hpmocd(GRID, variant="paper", **{name: 4})
