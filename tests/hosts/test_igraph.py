"""igraph's graphs and clusterings."""

import pickle
import random

import igraph
import numpy as np
import pytest

import mocd_plugin as mocd


@pytest.fixture(params=[False, True], ids=["undirected", "directed"])
def graph(request):
    graph = igraph.Graph(igraph.Graph.Famous("Zachary").get_edgelist(), directed=request.param)
    graph.es["weight"] = [1 + index % 5 for index in range(graph.ecount())]
    return graph


@pytest.mark.parametrize("form", [lambda w: None, lambda w: "weight", list, np.array])
def test_the_clustering_has_igraphs_own_modularity(graph, form):
    weights = form(graph.es["weight"])
    clustering = graph.community_hpmocd(weights=weights, seed=1)
    expected = graph.modularity(clustering.membership, weights)
    assert isinstance(clustering, igraph.VertexClustering)
    assert clustering.modularity == pytest.approx(expected, abs=1e-12)
    assert clustering.recalculate_modularity() == pytest.approx(expected, abs=1e-12)
    assert clustering.front == mocd.hpmocd(graph, weight=weights, seed=1)
    assert clustering.membership == clustering.front.best.labels.tolist()


def test_a_weight_attribute_is_read_only_when_named(graph):
    bare = igraph.Graph(graph.get_edgelist(), directed=graph.is_directed())
    assert mocd.hpmocd(graph, seed=1) == mocd.hpmocd(bare, seed=1)


def test_random_seed_controls_it_as_it_does_igraph(graph):
    random.seed(3)
    first, second = graph.community_hpmocd().front, graph.community_hpmocd().front
    random.seed(3)
    assert graph.community_hpmocd().front.seed == first.seed != second.seed


def test_wrong_weights_are_explained(graph):
    with pytest.raises(ValueError, match=r"no edge attribute 'w'.*\['weight'\]"):
        graph.community_hpmocd(weights="w")
    with pytest.raises(ValueError, match=r"78 edges, but the weights have shape \(2,\)"):
        graph.community_hpmocd(weights=[1, 2])


def test_a_clustering_pickles_with_its_front(graph):
    clustering = graph.community_hpmocd(seed=1)
    assert pickle.loads(pickle.dumps(clustering)).front == clustering.front


def test_modularity_is_at_the_resolution_asked_for(graph):
    clustering = graph.community_hpmocd(resolution=2, seed=1)
    expected = graph.modularity(clustering.membership, resolution=2)
    assert clustering.modularity == pytest.approx(expected)
    assert clustering.recalculate_modularity() == pytest.approx(expected)


@pytest.mark.parametrize("names", [[5, 3, 1, 0, 2, 4], [4, 5, 6, 7, 8, 9], list("abcdef")])
def test_a_mapping_may_go_by_vertex_names(names, tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)])
    graph.vs["name"] = names
    front = mocd.hpmocd(graph, seed=1)
    truth = dict(zip(names, "xxxyyy", strict=True))
    assert front.best.compare(truth)["ari"] == front.best.compare(front.best)["ari"] == 1
    assert mocd.score(graph, truth)["modularity"] == pytest.approx(front.best.modularity)
    front.save(tmp_path / "front")
    assert front.nodes == range(6) == mocd.load(tmp_path / "front").nodes
    if set(names) == set(range(6)):
        with pytest.raises(ValueError, match="names or their indices"):
            front.best.compare(dict(sorted(truth.items())))
