"""An update reads its graph as the search did, and refuses one that cannot be meant."""

from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import mocd_plugin as mocd
from support import FIXTURES

pytestmark = pytest.mark.hosts

RING = nx.ring_of_cliques(4, 5)


def test_weights_are_recorded_and_not_inferred_from_their_sum():
    edges = [(u, v, 0.5 + place % 2) for place, (u, v) in enumerate(RING.edges)]
    with pytest.raises(ValueError, match="had weights"):
        mocd.leiden(edges).update(list(RING.edges))
    ones = mocd.leiden([(u, v, 1) for u, v in RING.edges])
    assert not ones.update(list(RING.edges)).changes
    assert not ones.update(edges).changes


def test_a_bipartite_state_keeps_its_names_when_one_comes_up_on_the_other_side():
    state = mocd.load(FIXTURES / "bipartite-version-3.npz")
    rows = "user,movie\n11,13\n1,11\n1,12\n2,12\n2,11\n3,13\n4,13\n3,14\n4,14\n"
    Path("today.csv").write_text(rows)
    after = state.update(mocd.read_graph("today.csv", bipartite=True))
    assert after.to_dict() == state.to_dict() | {"user:11": state.to_dict()["13"]}
    films = mocd.leiden({"actor": ["Ann", "Bo"], "film": ["Up", "Her"]}, bipartite=True)
    later = films.update({"actor": ["Up", "Ann", "Bo"], "film": ["Her", "Up", "Her"]})
    assert later.to_dict() == films.to_dict() | {"actor:Up": films.to_dict()["Her"]}


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, mocd.from_adjacency])
def test_new_rows_of_a_matrix_do_not_shift_its_columns(form):
    blocks = np.kron(np.eye(3), np.ones((2, 5)))
    before = mocd.leiden(form(blocks), bipartite=True, seed=1)
    after = before.update(form(np.vstack([blocks, blocks[:4]])), seed=1)
    assert (
        np.delete(list(after.to_dict().values()), range(6, 10)).tolist() == before.labels.tolist()
    )


@pytest.mark.parametrize("first", [0, 1])
def test_a_table_updates_the_sides_of_a_hosts_graph_in_either_order(first):
    graph = nx.Graph()
    for side in (first, 1 - first):
        graph.add_nodes_from([[1, 2], [11, 12]][side], bipartite=side)
    graph.add_edges_from([(1, 11), (2, 12)])
    before = mocd.leiden(graph, bipartite=True)
    assert before.update({"user": [1, 2], "film": [11, 12]}).to_dict() == before.to_dict()


def test_vertices_are_matched_by_name():
    edges = [(f"n{u}", f"n{v}") for u, v in nx.ring_of_cliques(4, 5).edges]
    before = mocd.leiden(igraph.Graph.TupleList(edges), seed=1)
    assert not before.update(igraph.Graph.TupleList(edges[::-1])).changes


def test_a_graph_that_cannot_be_meant_is_refused():
    before = mocd.leiden(nx.path_graph(4), seed=1)
    with pytest.raises(ValueError, match="none of the partition's nodes"):
        before.update([("a", "b")])
    with pytest.raises(ValueError, match="built with signed"):
        before.update(mocd.Graph(nx.path_graph(4), signed=True))
    edges = np.array([[0, 1], [1, 2]])
    with pytest.raises(ValueError, match="had weights"):
        mocd.leiden(edges, weight=[1, 5], seed=1).update(edges)


def two_heavy_halves():
    graph = nx.complete_graph(8)
    for u, v, attributes in graph.edges(data=True):
        attributes["w"] = 10 if u // 4 == v // 4 else 0.1
    return graph


@pytest.mark.parametrize("form", [nx.Graph, igraph.Graph.from_networkx, nx.to_pandas_edgelist])
def test_a_bad_weight_is_an_error_and_does_not_drop_the_others(form):
    graph = two_heavy_halves()
    before = mocd.leiden(form(graph), weight="w", seed=1)
    graph.edges[0, 1]["w"] = float("nan")
    with pytest.raises(ValueError, match="weight"):
        before.update(form(graph))


def test_weights_that_were_given_beside_the_graph_are_missed_after_loading(tmp_path):
    rows = np.array(list(two_heavy_halves().edges(data="w")))
    edges = rows[:, :2].astype(int)
    mocd.leiden(edges, weight=rows[:, 2], seed=1).save(tmp_path / "state.npz")
    with pytest.raises(ValueError, match="had weights"):
        mocd.load(tmp_path / "state.npz").update(edges)


@pytest.mark.parametrize("saved", [False, True])
def test_an_update_is_refused_if_most_of_the_graph_is_gone(saved, tmp_path):
    edges = list(nx.les_miserables_graph().edges(data="weight"))
    partition = mocd.leiden(edges, seed=1)
    if saved:
        partition.save(tmp_path / "state.npz")
        partition = mocd.load(tmp_path / "state.npz")
    with pytest.raises(ValueError, match=r"only \d+ of the 77 nodes"):
        partition.update(edges[:20])
    with pytest.raises(ValueError, match="only 25% of the weight"):
        partition.update([(one, other, weight / 4) for one, other, weight in edges])
    partition.update(edges[:200])
    assert len(partition.update(edges[:20], force=True).labels) == 18


def with_small_weights(name):
    graph = nx.ring_of_cliques(4, 5)
    nx.set_edge_attributes(graph, 0.5, name)
    return graph


def other_kinds():
    """The searched graph, the search's options, the new graph, and what the refusal says."""
    plain, arrows = nx.ring_of_cliques(4, 5), nx.DiGraph(nx.ring_of_cliques(4, 5).edges)
    named, both = igraph.Graph.from_networkx(with_small_weights("w")), with_small_weights(("w", 1))
    nx.set_edge_attributes(both, 3, "weight")
    return [
        (named, {"weight": "w"}, igraph.Graph.from_networkx(plain), "had weights"),
        (with_small_weights("weight"), {}, list(plain.edges), "had weights"),
        (with_small_weights("weight"), {}, mocd.Graph(plain), "had weights"),
        (both, {"weight": ("w", 1)}, both, "its default ones"),
        (arrows, {}, list(arrows.edges), "had direction"),
        (plain, {}, arrows, "had no direction"),
        (plain, {}, with_small_weights("weight"), "had no weights"),
        (mocd.Layers([plain, plain]), {}, plain, "had layers"),
    ]


@pytest.mark.parametrize(("searched", "options", "new", "message"), other_kinds())
def test_another_kind_of_graph_is_refused_until_it_is_forced(
    searched, options, new, message, tmp_path
):
    before = mocd.leiden(searched, seed=1, **options)
    before.save(tmp_path / "state.npz")
    for one in (before, mocd.load(tmp_path / "state.npz")):
        with pytest.raises(ValueError, match=f"{message}.*force=True"):
            one.update(new)
        one.update(new, force=True).save(tmp_path / "next.npz")
        assert not mocd.load(tmp_path / "next.npz").update(new).changes


def test_a_matrix_of_ones_has_no_weights_to_miss():
    graph = nx.ring_of_cliques(4, 5)
    assert not mocd.leiden(nx.to_scipy_sparse_array(graph), seed=1).update(graph).changes
