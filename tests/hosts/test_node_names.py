"""Where two things meet and both have names for their nodes, the names match them."""

import random

import igraph
import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import graph_tool

RING = nx.ring_of_cliques(5, 4)
NAMINGS = {
    "text": lambda node: f"n{node}",
    "numbers": lambda node: (7 * node + 3) % 20,  # they are also valid indices
    "tuples": lambda node: divmod(node, 4),
}


def in_networkx(names, edges):
    graph = nx.Graph()
    graph.add_nodes_from(names)
    graph.add_edges_from(edges)
    return graph


def in_igraph(names, edges, attribute="name"):
    graph = igraph.Graph(len(names), [(names.index(u), names.index(v)) for u, v in edges])
    graph.vs[attribute] = names
    return graph


def in_graph_tool(names, edges):
    graph = graph_tool().Graph(directed=False)
    graph.add_vertex(len(names))
    graph.add_edge_list([(names.index(u), names.index(v)) for u, v in edges])
    graph.vp["name"] = graph.new_vertex_property("object", vals=names)
    return graph


HOSTS = {
    "networkx": in_networkx,
    "igraph": in_igraph,
    "igraph by id": lambda names, edges: in_igraph(names, edges, "id"),
    "from networkx": lambda names, edges: igraph.Graph.from_networkx(in_networkx(names, edges)),
    "graph-tool": in_graph_tool,
}


def ring_in(host, naming="text", seed=0):
    """The ring in a random order of its nodes, and each node's clique in that order."""
    order, name = random.Random(seed).sample(range(20), 20), NAMINGS[naming]
    edges = [(name(u), name(v)) for u, v in RING.edges]
    return HOSTS[host]([name(node) for node in order], edges), [node // 4 for node in order]


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("second", HOSTS)
@pytest.mark.parametrize("first", HOSTS)
def test_a_partition_applies_to_the_same_graph_in_another_order(first, second, naming):
    (old, _), (new, cliques) = ring_in(first, naming, 1), ring_in(second, naming, 2)
    found, again = mocd.leiden(old, seed=1), mocd.leiden(new, seed=1)
    assert again.compare(cliques)["ari"] == found.compare(again)["ari"] == 1
    assert found == again == found
    assert hash(found) == hash(again)
    for graph in (new, mocd.Graph(new)):
        assert mocd.score(graph, found)["modularity"] == pytest.approx(found.modularity)
        assert mocd.leiden(graph, resolution=50, fixed=found) == again
        assert again in mocd.hpmocd(graph, initial=found, population=2, generations=1)
        assert np.array_equal(found.confidence(graph), found.confidence())
    assert mocd.leiden(mocd.Layers([old, new]), seed=1).modularity == pytest.approx(
        found.modularity
    )
    slices = mocd.leiden(mocd.Layers([old, new], coupling=1), seed=1).by_layer()
    assert slices[0] == slices[1]


def test_initial_starts_from_the_named_communities():
    (old, _), (new, _) = ring_in("igraph", seed=1), ring_in("igraph", seed=2)
    pairs = mocd.leiden(old, resolution=0.1, max_size=8, seed=1)
    by_name = dict(zip(old.vs["name"], pairs.labels.tolist(), strict=True))
    options = {"resolution": 0.1, "max_size": 8, "seed": 2}
    assert mocd.leiden(new, initial=pairs, **options) == pairs != mocd.leiden(new, **options)
    assert mocd.leiden(new, initial=by_name, **options) == pairs


def test_the_hosts_own_clusterings_go_by_the_names_of_their_graphs(gt):
    (old, cliques), (new, _) = ring_in("igraph", seed=1), ring_in("networkx", seed=2)
    named, theirs = ring_in("graph-tool", seed=3)
    expected = mocd.leiden(new, seed=1)
    for partition in (igraph.VertexClustering(old, cliques), named.new_vp("int", vals=theirs)):
        assert expected.compare(partition)["ari"] == 1
        assert mocd.leiden(ring_in("igraph", seed=4)[0], resolution=50, fixed=partition) == expected


def test_a_saved_front_keeps_the_names_of_its_vertices(tmp_path):
    for naming in NAMINGS:
        front = mocd.hpmocd(ring_in("igraph", naming, 1)[0], seed=1)
        front.save(tmp_path / "front.npz")
        new = ring_in("igraph", naming, 2)[0]
        loaded = mocd.load(tmp_path / "front.npz", graph=new)
        assert (loaded.nodes, loaded) == (range(20), front)
        assert mocd.score(new, loaded.best)["modularity"] == pytest.approx(front.best.modularity)


def test_positions_serve_where_one_side_has_no_names():
    graph, cliques = ring_in("igraph")
    found = mocd.leiden(graph, seed=1)
    by_index = [
        graph.get_adjacency_sparse(),
        igraph.Graph(graph.get_edgelist()),
        graph.to_networkx(),
    ]
    for other in by_index:
        assert mocd.score(other, found)["modularity"] == pytest.approx(found.modularity)
        assert mocd.leiden(other, seed=1) == found
    assert list(found.to_dict()) == list(range(20))
    assert found.compare(cliques)["ari"] == 1


def test_names_that_are_numbers_do_not_confuse_a_graph_with_its_own_conversions(gt):
    graph = ring_in("igraph", "numbers")[0]
    found = mocd.leiden(graph, seed=1)
    for other in (graph.to_networkx(), graph.to_graph_tool()):
        assert mocd.score(other, found)["modularity"] == pytest.approx(found.modularity)
        assert mocd.leiden(other, seed=1) == found
        assert mocd.leiden(mocd.Layers([graph, other]), seed=1).n_communities == 5


def test_ids_that_file_formats_made_up_leave_the_indices(tmp_path):
    graph = igraph.Graph(list(RING.edges))
    graph.write_gml(str(tmp_path / "ring.gml"))
    graph.write_graphml(str(tmp_path / "ring.graphml"))
    one, other = (igraph.read(str(tmp_path / f"ring.{kind}")) for kind in ("gml", "graphml"))
    assert mocd.leiden(one, seed=1) == mocd.leiden(other, seed=1)
    assert mocd.leiden(mocd.Layers([one, other]), seed=1).n_communities == 5


def test_slices_whose_ids_agree_keep_their_indices():
    graph = ring_in("igraph by id")[0]
    slices = mocd.leiden(mocd.Layers([graph, graph.copy()], coupling=1), seed=1).by_layer()
    assert list(slices[1]) == list(range(20))


def test_a_vertex_that_the_partition_does_not_name_is_reported_by_its_name():
    old, new = ring_in("igraph", seed=1)[0], ring_in("igraph", seed=2)[0]
    new.vs[3]["name"] = "stranger"
    with pytest.raises(ValueError, match=r"node 3 \(named 'stranger'\) no community"):
        mocd.score(new, mocd.leiden(old))
    assert mocd.leiden(old, seed=1) != mocd.leiden(new, seed=1)


def test_repeated_names_are_matched_only_in_the_same_order():
    graph = ring_in("igraph")[0]
    graph.vs["name"] = ["twin", "twin", *graph.vs["name"][2:]]
    found, other = mocd.leiden(graph, seed=1), graph.copy()
    assert mocd.score(other, found)["modularity"] == pytest.approx(found.modularity)
    other.vs["name"] = graph.vs["name"][::-1]
    with pytest.raises(ValueError, match="cannot be matched"):
        mocd.score(other, found)


def test_partitions_with_the_same_sizes_differ_if_they_group_differently():
    square, turned = nx.cycle_graph("abcd"), nx.cycle_graph("dcba")
    one, other = ({"a": 0, "b": 0, "c": 1, "d": 1}, {"a": 0, "d": 0, "b": 1, "c": 1})
    found = [
        mocd.leiden(graph, fixed=fixed) for graph in (square, turned) for fixed in (one, other)
    ]
    assert found[0] == found[2] != found[1] == found[3]
    assert len(set(found)) == 2


def test_a_layer_without_names_borrows_them_or_is_refused():
    (named, _), (other, _) = ring_in("networkx", seed=1), ring_in("igraph", seed=2)
    matrix = nx.to_scipy_sparse_array(named)
    assert mocd.leiden(mocd.Layers([named, matrix]), seed=1) == mocd.leiden(named, seed=1)
    with pytest.raises(ValueError, match="no names"):
        mocd.leiden(mocd.Layers([named, other, matrix]))


def test_the_integers_of_a_list_are_matched_to_vertices_as_names():
    edges = list(RING.edges)[::-1]
    found = mocd.leiden(edges, seed=1)
    assert mocd.score(igraph.Graph.TupleList(edges), found)["modularity"] == found.modularity
