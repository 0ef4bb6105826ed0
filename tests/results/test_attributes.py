"""A node attribute's name, in place of its values."""

import gc
import pickle
import weakref

import igraph
import networkx as nx
import pytest

import mocd_plugin as mocd

GRAPH = nx.karate_club_graph()
CLUBS = dict(GRAPH.nodes(data="club"))


def test_a_result_knows_the_attributes_without_keeping_the_graph_alive():
    for graph in (GRAPH.copy(), igraph.Graph.from_networkx(GRAPH)):
        best = mocd.leiden(graph, seed=1)
        assert best.compare("club") == best.compare(CLUBS)
        assert best.summary(by="club").equals(best.summary(by=CLUBS))
    best, alive = mocd.leiden(graph := GRAPH.copy(), seed=1), weakref.ref(graph)
    del graph
    gc.collect()
    assert alive() is None
    assert best.update(GRAPH).compare("club") == best.compare(CLUBS)


def test_a_file_gives_its_attributes(tmp_path):
    nx.write_graphml(GRAPH, tmp_path / "karate.graphml")
    best = mocd.leiden(mocd.read_graph(tmp_path / "karate.graphml"), seed=1)
    assert best.compare("club") == best.compare(list(CLUBS.values()))


def test_a_stored_result_takes_them_from_a_graph_in_any_order(tmp_path):
    best, shuffled = mocd.leiden(GRAPH, seed=1), nx.Graph()
    shuffled.add_nodes_from(reversed(list(GRAPH.nodes(data=True))))
    shuffled.add_edges_from(GRAPH.edges(data=True))
    stored = pickle.loads(pickle.dumps(best))
    with pytest.raises(ValueError, match="no node attribute 'club' is known"):
        stored.compare("club")
    assert stored.summary(by="club", graph=shuffled).equals(best.summary(by=CLUBS))
    best.save(tmp_path / "best.npz")
    assert mocd.load(tmp_path / "best.npz", graph=shuffled).compare("club") == best.compare(CLUBS)
