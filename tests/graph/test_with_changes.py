"""`Graph.with_changes` gives the graph that would have been built from scratch."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mocd_plugin as mocd
from support.changes import assert_same_graph, change_at_random


@settings(max_examples=150, deadline=None)
@given(
    st.randoms(use_true_random=False), st.booleans(), st.sampled_from(["none", "whole", "signed"])
)
def test_random_changes_give_the_graph_built_from_scratch(random, directed, weights):
    host = nx.gnm_random_graph(
        random.randrange(12), 15, seed=random.randrange(99), directed=directed
    )
    graph = mocd.Graph(host, signed=weights == "signed")
    for _ in range(4):
        before, old = host.copy(), graph
        graph = graph.with_changes(**change_at_random(host, random, weights))
        assert_same_graph(graph, host, signed=weights == "signed")
        assert_same_graph(old, before, signed=weights == "signed")
    assert_same_graph(pickle.loads(pickle.dumps(graph)), host, signed=weights == "signed")


def test_a_graph_of_many_windows_is_edited_alike():
    edges = np.array(nx.gnm_random_graph(10_000, 40_000, seed=1).edges)[::-1]
    host = nx.empty_graph(10_000)
    host.add_edges_from(edges[500:].tolist())
    graph = mocd.Graph(host).with_changes(add=edges[:500], remove=edges[-500:, ::-1])
    host.add_edges_from(edges[:500].tolist())
    host.remove_edges_from(edges[-500:].tolist())
    assert_same_graph(graph, host)
    assert not graph.weighted
    host.remove_nodes_from([5, 4096, 9999])
    assert_same_graph(graph.with_changes(remove_nodes=np.array([9999, 5, 4096])), host)


@pytest.mark.hosts
@pytest.mark.parametrize(
    "add",
    [
        [("a", "b", 2), ("c", "d", 0.5)],
        iter([("b", "a", 2), ("c", "d", 0.5)]),
        {"source": ["a", "c"], "target": ["b", "d"], "weight": [2, 0.5]},
        pandas.DataFrame({"weight": [2, 0.5], "from": ["a", "c"], "to": ["b", "d"]}),
        mocd.from_edges([("a", "b"), ("c", "d"), ("a", "b")], weight=[1, 0.5, 1]),
    ],
    ids=type,
)
def test_edges_come_in_any_form(add):
    graph = mocd.Graph([("a", "b"), ("b", "c")]).with_changes(add=add)
    expected = nx.Graph()
    expected.add_weighted_edges_from([("a", "b", 3), ("b", "c", 1), ("c", "d", 0.5)])
    assert_same_graph(graph, expected)
    assert graph.weighted


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"remove": [("a", "c")]}, r"the edge \('a', 'c'\), which the graph lacks"),
        ({"remove": [("a", "z")]}, r"the edge \('a', 'z'\)"),
        ({"remove": [("a", "a")]}, r"the edge \('a', 'a'\)"),
        ({"remove_nodes": ["z"]}, "'z', which is no node"),
        ({"remove_nodes": "a"}, "a collection of nodes"),
        ({"add": [("a", "c", -1)]}, "signed=True"),
        ({"add": [("a", "c", np.inf)]}, "add: .*finite"),
        ({"add": [("a", None)]}, "add: "),
        ({"add": [("a", "b", 1e308)] * 2}, "finite|more than a float"),
    ],
    ids=str,
)
def test_a_wrong_change_is_named(kind, changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mocd.Graph(kind([("a", "b"), ("b", "c"), ("b", "c")])).with_changes(**changes)


def test_removing_an_edge_takes_its_parallel_ones_but_not_its_reverse():
    graph = mocd.Graph(nx.MultiDiGraph([(0, 1), (0, 1), (1, 0)])).with_changes(remove=[(0, 1)])
    assert graph.n_edges == 1
    with pytest.raises(ValueError, match="lacks"):
        graph.with_changes(remove=[(0, 1)])


@pytest.mark.hosts
def test_named_vertices_are_known_by_name_or_by_index():
    graph = mocd.Graph(igraph.Graph.TupleList([("a", "b"), ("b", "c")]))
    changed = graph.with_changes(add=[("c", "d")], remove_nodes=["a"])
    assert (changed.nodes.names, changed.n_edges) == (("b", "c", "d"), 2)
    assert graph.with_changes(remove=[(0, 1)]).n_edges == 1
    with pytest.raises(ValueError, match="by a name too"):
        graph.with_changes(add=[(0, 3)])


def test_new_nodes_take_the_side_opposite_their_neighbours():
    graph = mocd.Graph(nx.complete_bipartite_graph(2, 2), bipartite=True)
    changed = graph.with_changes(add=[(9, 0), (9, 8)])
    assert list(np.compress(changed.model.sides, changed.nodes)) == [2, 3, 9]
    changed = graph.with_changes(add=[(11, 10)])  # it goes the way of the other edges
    assert list(np.compress(changed.model.sides, changed.nodes)) == [2, 3, 10]
    with pytest.raises(ValueError, match=r"both ends of edge \(0, 1\) on one side"):
        graph.with_changes(add=[(0, 1)])


def test_layers_say_what_to_do_instead():
    with pytest.raises(ValueError, match="build the new Layers"):
        mocd.Graph(mocd.Layers([nx.path_graph(2)])).with_changes(add=[(0, 1)])


RING = nx.ring_of_cliques(4, 5)


def test_a_mask_is_no_collection_of_nodes():
    with pytest.raises(TypeError, match="no mask"):
        mocd.Graph(RING).with_changes(remove_nodes=np.arange(20) > 17)
