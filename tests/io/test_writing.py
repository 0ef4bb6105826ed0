"""The files of `Partition.write`, opened by other libraries."""

import gzip

import igraph
import networkx as nx
import pandas
import pytest

import mocd_plugin as mocd
from support.tables import read

NAMES = ["007", "a,b", 'say "hi"', "<&>", "two\nlines", "é ", "NA", "tab\there"]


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


@pytest.mark.parametrize("last", ["3.0", "1"])
def test_names_that_were_respelt_are_written_back_with_their_edges(last, tmp_path):
    """The edges once kept the file's spelling, so that each node was written twice."""
    graph = read(f"1.0 2.0 {{'cost': 4}}\n2.0 3.0 {{'cost': 5}}\n{last} 4.0 {{'cost': 6}}\n")
    mocd.leiden(graph, seed=1).write(tmp_path / "out.graphml")
    written = mocd.read_graph(tmp_path / "out.graphml", weight="cost")
    assert (written.nodes, sorted(written.weights)) == (("1", "2", "3", "4"), [4, 5, 6])
