"""The tables of a partition, its graph of communities, its robustness, and its files."""

import collections
import gzip
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
from hypothesis import given, settings
from sklearn.neighbors import kneighbors_graph

import mocd_plugin as mocd
from support import graphs, planted

NAMES = ["007", "a,b", 'say "hi"', "<&>", "two\nlines", "é ", "NA", "tab\there"]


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


def test_no_community_of_noise_is_robust():
    points = np.random.default_rng(5).normal(size=(1500, 20))
    nearest = kneighbors_graph(points, 15)
    assert mocd.hpmocd(nearest + nearest.T, generations=1, seed=1).best.robustness().max() < 0.75


def test_a_planted_clique_is_the_most_robust_community():
    graph = nx.gnm_random_graph(600, 2400, seed=3)
    graph.add_edges_from(nx.complete_graph(20).edges)
    best = mocd.hpmocd(graph, seed=1).best
    assert np.argmax(best.robustness()) == best.labels[0]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"quality": "cpm", "resolution": 0.3},
        {"signed": True},
        {"fixed": {0: "a", 1: "a", 9: "b"}},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "kind", [nx.Graph, nx.DiGraph, lambda graph: mocd.Layers([graph] * 2, coupling=1)]
)
def test_cliques_are_robust_under_every_model(kind, options):
    graph = nx.ring_of_cliques(4, 9)
    graph.add_edge(2, 20, weight=-1 if "signed" in options else 1)
    partition = mocd.leiden(kind(graph), seed=1, **options)
    values = partition.robustness(threads=1)
    assert partition.n_communities == len(values) == 4
    assert values.min() > 0.8
    assert np.array_equal(values, partition.robustness(threads=3))


def named_graph():
    graph = nx.relabel_nodes(nx.barbell_graph(4, 0), dict(enumerate(NAMES)))
    nx.set_edge_attributes(
        graph, {edge: 1 + at / 3 for at, edge in enumerate(graph.edges)}, "weight"
    )
    return graph


AS_TEXT = {"dtype": {"node": str}, "keep_default_na": False}
READERS = {
    "csv": lambda path: pandas.read_csv(path, **AS_TEXT),
    "csv.gz": lambda path: pandas.read_csv(path, **AS_TEXT),
    "tsv.gz": lambda path: pandas.read_csv(path, sep="\t", **AS_TEXT),
    "json": lambda path: pandas.read_json(path, dtype=False),
    "parquet": pandas.read_parquet,
    "xlsx": lambda path: pandas.read_excel(path, **AS_TEXT),
}


@pytest.mark.parametrize("suffix", READERS)
def test_a_table_opens_in_pandas(suffix, tmp_path):
    partition = mocd.leiden(named_graph(), seed=1)
    partition.write(path := tmp_path / f"out.{suffix}")
    assert dict(READERS[suffix](path).to_numpy().tolist()) == partition.to_dict()


def test_whole_numbers_stay_numbers(tmp_path):
    mocd.leiden([(5, 70), (70, -1)], seed=1).write(tmp_path / "out.parquet")
    assert pandas.read_parquet(tmp_path / "out.parquet")["node"].tolist() == [5, 70, -1]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("suffix", ["graphml", "gexf", "graphml.gz"])
def test_a_graph_file_opens_in_networkx_and_here(suffix, kind, tmp_path):
    graph = kind(named_graph())
    graph.add_edge("007", "007", weight=0.1)
    partition = mocd.leiden(graph, seed=1)
    partition.write(path := tmp_path / f"out.{suffix}")
    found = nx.read_gexf(path) if suffix == "gexf" else nx.read_graphml(path)
    assert type(found) is kind
    assert dict(found.nodes(data="community")) == partition.to_dict()
    assert nx.to_numpy_array(found, NAMES).tolist() == nx.to_numpy_array(graph, NAMES).tolist()
    assert mocd.score(mocd.read_graph(path), partition.labels)["modularity"] == pytest.approx(
        partition.modularity
    )


def test_graphml_opens_in_igraph(tmp_path):
    partition = mocd.leiden(named_graph(), seed=1)
    partition.write(tmp_path / "out.graphml")
    found = igraph.Graph.Read_GraphML(str(tmp_path / "out.graphml"))
    assert dict(zip(found.vs["name"], found.vs["community"], strict=True)) == partition.to_dict()
    assert found.modularity(partition.labels.tolist(), "weight") == pytest.approx(
        partition.modularity
    )


def test_a_long_graph_file_is_compressed_in_parts(tmp_path):
    mocd.leiden(nx.path_graph(40_000), iterations=1, seed=1).write(tmp_path / "out.gexf.gz")
    assert gzip.decompress((tmp_path / "out.gexf.gz").read_bytes()).count(b"<edge ") == 39_999


def test_layers_are_written_without_their_couplings(tmp_path):
    layers = mocd.Layers({"May": nx.path_graph(3), "June": nx.path_graph(2)}, coupling=1)
    mocd.leiden(layers, seed=1).write(tmp_path / "out.graphml")
    found = nx.read_graphml(tmp_path / "out.graphml")
    assert sorted(layer for *_, layer in found.edges(data="layer")) == ["June", "May", "May"]


@pytest.mark.parametrize(
    ("edge", "name", "message"),
    [
        (("a\0", "b"), "out.gexf", "XML cannot hold"),
        ((1, "1"), "out.graphml", "both be called '1'"),
        ((1, 2), "out.gml", "not written in this format"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(edge, name, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        mocd.leiden(nx.Graph([edge]), seed=1).write(tmp_path / name)
    assert not list(tmp_path.iterdir())
