"""Results keep the graph that was searched, and a saved one can be given it again."""

import copy
import pickle
import random

import igraph
import matplotlib.figure
import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import planted
from support.models import drawn_case


def with_two_weights():
    graph, draw = planted(), random.Random(1)
    for *_, attributes in graph.edges(data=True):
        attributes.update(weight=draw.random(), calls=draw.choice([1, 9]))
    return graph


def shuffled(graph):
    other = type(graph)()
    other.add_nodes_from(random.Random(2).sample(list(graph.nodes(data=True)), len(graph)))
    other.add_edges_from(graph.edges(data=True))
    return other


def saved_and_loaded(front, folder, **keywords):
    front.save(folder / "front.npz")
    return mocd.load(folder / "front.npz", **keywords)


def drawn(partition, *graph, **keywords):
    axes = partition.plot(*graph, ax=matplotlib.figure.Figure().subplots(), **keywords)
    return axes.collections[-1].get_offsets().tolist()


@pytest.mark.parametrize("weight", ["calls", None])
def test_the_weights_of_the_search_count_however_the_graph_is_given(weight, tmp_path):
    graph = with_two_weights()
    front = mocd.hpmocd(graph, weight=weight, seed=1)
    best = front.best
    expected = best.confidence(graph, weight=weight)
    assert not np.array_equal(expected, best.confidence(graph, weight="weight"))
    unpickled, loaded = pickle.loads(pickle.dumps(best)), saved_and_loaded(front, tmp_path).best
    for found in (
        best.confidence(),
        best.confidence(graph),
        best.confidence(best.graph),
        best.confidence(mocd.Graph(shuffled(graph), weight=weight)),
        best.confidence(nx.to_scipy_sparse_array(graph, range(72), weight=weight)),
        unpickled.confidence(shuffled(graph)),
        loaded.confidence(graph),
        saved_and_loaded(front, tmp_path, graph=graph).best.confidence(),
        copy.deepcopy(front).best.confidence(),
    ):
        assert np.array_equal(found, expected)
    assert best.cover() == loaded.cover(graph) == best.cover(graph, weight=weight)
    assert drawn(best) == drawn(loaded, graph) != drawn(best, graph, weight="weight")


def test_weights_that_came_as_an_array_are_used_or_missed_aloud():
    graph = with_two_weights()
    edges, calls = np.array(graph.edges), [count for *_, count in graph.edges(data="calls")]
    found = mocd.leiden(edges, weight=calls, seed=1)
    assert np.array_equal(found.confidence(edges), found.confidence(edges, weight=calls))
    assert np.array_equal(found.confidence(weight=None), found.confidence(edges, weight=None))
    unpickled = pickle.loads(pickle.dumps(found))
    with pytest.raises(ValueError, match="may have had other weights; pass weight"):
        unpickled.confidence(edges)
    assert np.array_equal(unpickled.confidence(edges, weight=calls), found.confidence())
    with pytest.raises(ValueError, match="pass the original graph together with weight"):
        found.cover(weight="calls")


@pytest.mark.parametrize("seed", range(30))
def test_each_model_is_followed_and_can_be_attached_again(seed, tmp_path):
    case = drawn_case(seed)
    front = mocd.hpmocd(case.graph, seed=1, generations=1, **case.options)
    expected = saved_and_loaded(front, tmp_path).best.confidence(case.graph)
    assert np.array_equal(front.best.confidence(), expected)
    for graph in (case.graph, front.graph):
        loaded = saved_and_loaded(front, tmp_path, graph=graph)
        assert np.array_equal(loaded.best.confidence(), expected)
        assert loaded.best.cover() == front.best.cover()
    assert loaded.graph is front.graph


def test_every_kind_of_result_has_the_graph_and_no_pickle_holds_it():
    graph = mocd.Graph(np.array(nx.gnm_random_graph(200, 15_000, seed=1).edges))
    levels = mocd.hierarchy(graph, seed=1, generations=1)
    for result in (levels, levels[-1], levels.front, mocd.leiden(graph, quality="cpm")):
        assert result.graph is graph
        pickled = pickle.dumps(result)
        assert b"Graph" not in pickled
        assert pickle.loads(pickled).graph is None
    assert len(pickled) < graph.nbytes / 20


@pytest.mark.parametrize("method", ["confidence", "cover", "plot"])
def test_without_a_graph_the_error_says_how_to_supply_one(method, tmp_path):
    best = saved_and_loaded(mocd.hpmocd(planted(), generations=1), tmp_path).best
    with pytest.raises(ValueError, match=r"pass the graph to this call, .* load\(path, graph="):
        getattr(best, method)()


def test_a_part_of_the_graph_can_be_drawn():
    graph = planted()
    assert len(drawn(mocd.leiden(graph, seed=1), graph.subgraph(range(30)))) == 30


def swap_within_a_group(graph):
    """Degrees stay, and so does the cut of any partition that keeps the first group whole."""
    inner = graph.subgraph(range(12)).copy()
    graph.remove_edges_from(inner.edges)
    graph.add_edges_from(nx.double_edge_swap(inner, seed=1).edges)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda graph: graph.remove_edge(*next(iter(graph.edges))), "edges or their weights"),
        (lambda graph: graph.add_edge(3, 3), "edges or their weights"),
        (lambda graph: graph.add_edge(*next(iter(graph.edges)), weight=1.0001), "their weights"),
        (swap_within_a_group, "edges or their weights"),
        (lambda graph: graph.add_node("new"), "node 'new'"),
        (lambda graph: graph.remove_node(7), "lacks the partition's node 7"),
    ],
)
def test_load_refuses_another_graph(change, cause, tmp_path):
    graph = planted()
    front = mocd.hpmocd(graph, seed=1)
    change(graph)
    for other in (graph, mocd.Graph(graph)):
        with pytest.raises(ValueError, match=f"not the graph that was searched.*{cause}"):
            saved_and_loaded(front, tmp_path, graph=other)


def test_the_advice_of_load_works_for_weights_that_came_as_an_array(tmp_path):
    graph = igraph.Graph.Famous("Zachary")
    weights = np.linspace(1, 3, graph.ecount())
    front = mocd.hpmocd(graph, weight=weights, seed=1)
    with pytest.raises(ValueError, match=r"graph=Graph\(data, weight=...\)"):
        saved_and_loaded(front, tmp_path, graph=graph)
    loaded = saved_and_loaded(front, tmp_path, graph=mocd.Graph(graph, weight=weights))
    assert loaded.best.cover() == front.best.cover()
