"""The tables of a partition, and its graph of communities."""

import collections
import pickle

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import mocd_plugin as mocd
from support import graphs, planted

pytestmark = pytest.mark.hosts


@settings(max_examples=60, deadline=None)
@given(graphs())
def test_the_summary_agrees_with_networkx(graph):
    partition = mocd.leiden(graph, seed=1)
    table = partition.summary()
    assert table.index.tolist() == list(range(partition.n_communities))
    for row, nodes in zip(table.itertuples(), partition.communities, strict=True):
        inside = graph.subgraph(nodes)
        assert row.size == len(nodes)
        assert row.internal_weight == pytest.approx(inside.size("weight"))
        others = set(graph) - nodes
        assert row.cut_weight == pytest.approx(nx.cut_size(graph, nodes, others, "weight"))
        assert row.density == pytest.approx(nx.density(inside))
        try:
            assert row.conductance == pytest.approx(nx.conductance(graph, nodes, others, "weight"))
        except ZeroDivisionError:
            assert np.isnan(row.conductance)
        strongest = sorted(dict(inside.degree(weight="weight")).values(), reverse=True)[:5]
        assert [inside.degree(node, "weight") for node in row.top_nodes] == pytest.approx(strongest)


@settings(max_examples=60, deadline=None)
@given(graphs())
def test_the_table_of_nodes_and_the_graph_of_communities_agree_with_a_recount(graph):
    partition = mocd.leiden(graph, seed=1)
    community = partition.to_dict()
    towards, between = collections.defaultdict(collections.Counter), collections.Counter()
    for source, target, weight in graph.edges(data="weight", default=1):
        towards[source][community[target]] += weight
        towards[target][community[source]] += weight
        pair = community[source], community[target]
        if pair[0] != pair[1]:
            between[pair if graph.is_directed() else tuple(sorted(pair))] += weight
    for row in partition.to_pandas().itertuples():
        weights = towards[row.node]
        assert (row.community, row.strength) == pytest.approx(
            (community[row.node], weights.total())
        )
        if weights:
            assert row.inside_share == pytest.approx(weights[row.community] / row.strength)
            squares = sum((weight / row.strength) ** 2 for weight in weights.values())
            assert row.participation == pytest.approx(1 - squares, abs=1e-9)
    found = partition.community_graph()
    assert found.is_directed() == graph.is_directed()
    assert nx.get_edge_attributes(found, "weight") == pytest.approx(dict(between))
    assert [size for _, size in found.nodes(data="size")] == list(map(len, partition.communities))


def test_by_gives_the_most_common_label_among_the_labelled():
    partition = mocd.leiden(nx.ring_of_cliques(3, 4), seed=1)
    table = partition.summary(by={0: "a", 1: "b", 2: "b", 4: 2.5, "stranger": "c"})
    assert table["label"].tolist() == ["b", 2.5, None]
    assert table["label_share"].tolist() == pytest.approx([2 / 3, 1, np.nan], nan_ok=True)


def test_signs_count_in_the_weights_and_not_in_the_ratios():
    graph = nx.barbell_graph(4, 0)
    graph.add_weighted_edges_from([(0, 1, -0.5), (0, 7, -3)])
    row = mocd.leiden(graph, signed=True, seed=1).summary().iloc[0]
    assert row[:5].tolist() == pytest.approx([4, 4.5, -2, 5 / 6, 1 / 11])


def test_density_counts_the_pairs_that_the_model_allows():
    sided = nx.disjoint_union(*[nx.complete_bipartite_graph(2, 3)] * 2)
    assert mocd.leiden(sided, bipartite=True, seed=1).summary()["density"].tolist() == [1, 1]
    cliques = nx.disjoint_union(*[nx.complete_graph(4)] * 2)
    for coupling in (None, 1):
        table = mocd.leiden(mocd.Layers([cliques] * 3, coupling=coupling), seed=1).summary()
        assert (
            table[["internal_weight", "cut_weight", "density"]].to_numpy().tolist()
            == [[18, 0, 1]] * 2
        )


def test_vertices_with_names_show_them():
    graph = igraph.Graph.TupleList([("a", "b"), ("b", "c")])
    partition = mocd.leiden(graph, seed=1)
    assert partition.to_pandas()[["node", "name"]].to_numpy().tolist() == [
        [0, "a"],
        [1, "b"],
        [2, "c"],
    ]
    assert partition.summary()["top_names"][0] == ["b", "a", "c"]


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(2), nx.DiGraph()])
def test_a_graph_without_edges_is_described(graph, tmp_path):
    partition = mocd.leiden(graph, seed=1)
    assert len(partition.summary(by=dict.fromkeys(graph, 1))) == len(graph)
    assert len(partition.to_pandas()) == len(partition.community_graph()) == len(graph)
    assert np.isnan(partition.robustness()).tolist() == [True] * len(graph)
    partition.write(tmp_path / "empty.graphml")
    assert len(nx.read_graphml(tmp_path / "empty.graphml")) == len(graph)


def test_without_its_graph_a_partition_asks_for_it(tmp_path):
    graph = planted()
    partition = mocd.leiden(graph, seed=1)
    bare = pickle.loads(pickle.dumps(partition))
    assert list(bare.to_pandas()) == ["node", "community"]
    for method in (bare.summary, bare.robustness, bare.community_graph):
        with pytest.raises(ValueError, match="has no graph"):
            method()
    with pytest.raises(ValueError, match="has no graph"):
        bare.write(tmp_path / "graph.gexf")
    assert not list(tmp_path.iterdir())
    assert bare.summary(graph=graph).equals(partition.summary())
