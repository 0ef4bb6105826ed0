"""The files and pickles of every release open."""

import datetime
import pickle

import igraph
import networkx as nx
import pytest

import mocd_plugin as mocd
from support import FIXTURES
from support.saved import VERSION_1, VERSION_2, front_state


def test_a_file_of_version_1_takes_its_graph():
    front = mocd.load(FIXTURES / "karate-version-1.npz", graph=nx.karate_club_graph())
    assert front.best.confidence().shape == (34,)


def test_a_pickle_of_version_2_keeps_its_model_and_its_names():
    front = pickle.loads((FIXTURES / "named-version-2.pickle").read_bytes())
    graph = igraph.Graph.Famous("Zachary")
    graph.vs["name"] = [f"v{index}" for index in range(34)]
    assert front.graph is None
    assert front.best.confidence(graph)[[0, 33]].tolist() == [1, 1]  # these two were fixed
    turned = graph.permute_vertices(list(range(33, -1, -1)))
    assert mocd.score(turned, front.best)["modularity"] == pytest.approx(front.best.modularity)


def test_a_version_1_file_opens():
    front = mocd.load(VERSION_1)
    assert front.nodes == ("a", "b", 3, (4, "x"), 5, 6)
    assert front.best.communities == [{"a", "b", 3}, {(4, "x"), 5, 6}]
    assert front.best.modularity == pytest.approx(5 / 14)
    assert (front.seed, front.options["n_communities"], front.library_version) == (
        7,
        (1, 4),
        "0.1.0",
    )


def test_a_version_2_file_opens():
    front = mocd.load(VERSION_2)
    assert front == mocd.load(VERSION_1)
    assert front.best is front.select("stability")
    assert front.best.stability == pytest.approx(1.0000, abs=1e-4)
    assert front.has_structure is False


@pytest.mark.parametrize("name", ["karate-version-1.npz", "karate-version-1.pickle"])
def test_a_front_from_before_stability_keeps_its_recommendation(name, tmp_path):
    path = FIXTURES / name
    front = mocd.load(path) if path.suffix == ".npz" else pickle.loads(path.read_bytes())
    assert front.best is front.select("description_length")
    assert front.best.n_communities == 2 < front.select("stability").n_communities
    assert all(0 <= partition.stability <= 1 for partition in front)
    assert front.best in front.scales()
    assert front.has_structure is None
    assert "No community structure" not in repr(front)
    assert len(front.best.confidence(nx.karate_club_graph(), weight=None)) == 34
    front.save(tmp_path / "again.npz")
    assert front_state(mocd.load(tmp_path / "again.npz")) == front_state(front)


def ring_of_version_3(with_triangle=False):
    ring = nx.relabel_nodes(nx.ring_of_cliques(4, 5), lambda node: f"n{node}")
    nx.add_cycle(ring, "xyz" * with_triangle)
    nx.set_edge_attributes(ring, 2.0, "weight")
    return ring


def test_the_files_of_version_3_open_and_go_on_with_their_ids():
    front = mocd.load(FIXTURES / "front-version-3.npz", graph=ring_of_version_3())
    assert front.best.n_communities == 4
    for kind in ("partition", "hierarchy"):
        state = mocd.load(FIXTURES / f"{kind}-version-3.npz")
        again = state.update(ring_of_version_3(with_triangle=True), seed=1)
        assert (again, len(again.changes)) == (state, 0)
    assert mocd.load(FIXTURES / "partition-version-3.npz").to_dict()["x"] == 4


def test_the_pickles_of_version_3_open():
    old = pickle.loads((FIXTURES / "everything-version-3.pickle").read_bytes())
    assert old["front"] == mocd.load(FIXTURES / "front-version-3.npz")
    assert old["updated"] == mocd.load(FIXTURES / "partition-version-3.npz")
    assert list(old["updated"].changes) == list(old["changes"]) == [old["change"]]
    assert old["hierarchy"].to_records()[0] == old["record"]
    assert old["front"].history[0] == old["progress"]
    assert not old["updated"].update(old["graph"], seed=1).changes
    assert old["named"] == mocd.leiden(old["named_graph"], seed=1) == old["front"].best
    assert len(old["indices"].labels) == 3
    for layers in (mocd.Layers(old["file_graph"], coupling=1), old["layers"], old["layered_graph"]):
        assert mocd.leiden(layers, seed=1) == old["slices"]
    assert (type(old["error"]), old["error"].line) == (mocd.GraphFileError, 3)


def stored_of_version_4(form):
    """What tools/write_fixtures.py wrote: its pickle, or its files."""
    if form == "pickle":
        return pickle.loads((FIXTURES / "everything-version-4.pickle").read_bytes())
    return {path.name.split("-")[0]: mocd.load(path) for path in FIXTURES.glob("*-version-4.npz")}


@pytest.mark.parametrize("form", ["npz", "pickle"])
def test_the_results_of_version_4_open_and_go_on(form):
    old, cliques = stored_of_version_4(form), [node // 5 for node in range(20)]
    assert (old["front"].library_version, old["front"].best.labels.tolist()) == ("1.0.0", cliques)
    for state in (old["partition"], old["hierarchy"]):
        again = state.update(ring_of_version_3(with_triangle=True), seed=1)
        assert (again, len(again.changes)) == (state, 0)
    assert old["partition"].to_dict()["x"] == 4
    assert old["hierarchy"].max_size == 5
    assert old["dates"].to_dict()[datetime.date(2020, 1, 20)] == 3
    assert old["fair"].objective_names == ("modularity", "fairness")
    assert old["fair"].best is old["fair"].select("knee")
    assert "the features were used" in repr(old["features"])
    assert old["features"].modularity == pytest.approx(old["front"].best.modularity)
    assert not old["features"].update(ring_of_version_3(), seed=1).changes


def test_the_other_pickles_of_version_4_open():
    old = stored_of_version_4("pickle")
    assert not old["partition"].update(old["graph"], seed=1).changes
    assert "the features were used" in repr(mocd.leiden(old["graph_with_features"], seed=1))
    assert [(change.event, change.gained) for change in old["changes"]] == [("born", set("xyz"))]
    assert old["hierarchy"].to_records()[0] == old["record"]
    assert old["front"].history[0] == old["progress"]
    rebuilt = mocd.Layers(old["file_graph"], coupling=1, shares="equal")
    assert mocd.leiden(old["layers"], seed=1) == mocd.leiden(rebuilt, seed=1)
    scores = mocd.score(ring_of_version_3(), old["front"].best, objectives=[old["objective"]])
    assert scores["imbalance"] == pytest.approx(25 * 1.25**0.5)  # of 10, 35, 60 and 85
    estimator = old["estimator"]
    rows = [[0, 0, 0], [20, 20, 20], [99, 0, 0]]
    assert estimator.predict(rows).tolist() == [*estimator.labels_[[0, -1]], -1]
    assert len(estimator.update(rows).labels_) == 63


def test_a_saved_potts_front_keeps_its_model():
    front, graph = mocd.load(FIXTURES / "potts-version-2.npz"), nx.karate_club_graph()
    for one in front:
        scores = mocd.score(graph, one, quality="cpm", resolution=0.3)
        assert one.quality_at(0.3) == pytest.approx(scores["cpm"])
        assert one.modularity_at(0.3) == pytest.approx(scores["modularity"])


def test_a_front_of_an_earlier_release_updates():
    before = mocd.load(FIXTURES / "karate-version-1.npz").best
    graph = nx.Graph(nx.karate_club_graph().edges)
    assert not before.update(graph).changes
    graph.add_edge(34, 0)
    assert before.update(graph, seed=1).to_dict()[34] == before.to_dict()[0]
