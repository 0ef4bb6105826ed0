"""The formats that are no plain tables."""

import gzip
import io
import json
import zipfile

import networkx as nx
import pytest
import scipy.io
import scipy.sparse

import mocd_plugin as mocd
from support.tables import KARATE_AS_TEXT, advised, edges_of, karate_rows, pairs_of, read

WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "net": nx.write_pajek,
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("suffix", WRITERS)
def test_a_written_graph_comes_back_whatever_the_files_name(suffix, kind, tmp_path):
    original = kind()
    # For a float and an int, networkx declares the attribute twice.
    original.add_weighted_edges_from([("Ann Lee", "007", 1.5), ("007", "NA", 2)])
    original.add_node("alone")
    WRITERS[suffix](original, tmp_path / f"graph.{suffix}")
    (tmp_path / "nameless").write_bytes(gzip.compress((tmp_path / f"graph.{suffix}").read_bytes()))
    for name in (f"graph.{suffix}", "nameless"):
        graph = mocd.read_graph(tmp_path / name)
        assert graph.nodes == tuple(original)
        assert edges_of(graph) == list(original.edges(data="weight"))
        assert graph.directed == original.is_directed()
    assert nx.utils.graphs_equal(graph.to_networkx(), original)
    assert mocd.hpmocd(graph, seed=1) == mocd.hpmocd(original, seed=1)
    assert not mocd.read_graph(tmp_path / name, unweighted=True).weighted
    with pytest.raises(mocd.GraphFileError, match="no edge attribute is called 'size'"):
        mocd.read_graph(tmp_path / name, weight="size")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_matrix_market_is_directed_unless_symmetric(kind, tmp_path):
    original = kind([(0, 1, {"weight": 2.5}), (1, 2, {"weight": 1})])
    scipy.io.mmwrite(tmp_path / "graph.mtx", nx.to_scipy_sparse_array(original))
    graph = mocd.read_graph(tmp_path / "graph.mtx")
    assert sorted(edges_of(graph)) == [("1", "2", 2.5), ("2", "3", 1)]
    assert graph.directed == original.is_directed()


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("% a path\n4 2\n2\n1 3\n2\n\n", [("1", "2"), ("2", "3")]),
        ("4 1\r\n\r\n3\r\n2\r\n", [("2", "3")]),
        ("4 1 1\n2 7\n1 7\n\n\n", [("1", "2", 7)]),
        ("4 1 011 2\n9 9 2 7\n9 9 1 7\n9 9\n9 9\n", [("1", "2", 7)]),
    ],
)
def test_metis_keeps_isolated_nodes_and_weights(content, edges, tmp_path):
    (tmp_path / "mesh.graph").write_bytes(content.encode())
    graph = mocd.read_graph(tmp_path / "mesh.graph")
    assert (graph.nodes, edges_of(graph)) == (("1", "2", "3", "4"), edges)


@pytest.mark.parametrize(
    ("format", "content", "message"),
    [
        ("metis", "2 1\n2\n3\n", "line 3: node 3 is not among 1 to 2"),
        ("metis", "3 1\n\n3\n\n", "line 3: node 2 lists node 3, which does not"),
        ("metis", "2 5\n2\n1\n", "line 1: the header gives 5 edges, but 1 follow"),
        ("metis", "999999999999 1\n2\n1\n", "999999999999 nodes, but 2 follow"),
        ("metis", "2 1 1\n2\n1 1\n", "line 2: a weight is missing"),
        ("gml", "graph [\nnode [ id 1 ]\nedge [ source 1", "cannot be read as gml"),
        ("gml", "graph [ node [ id 1 ] edge [ source 1 target 1 weight -2 ] ]", "has weight -2"),
        ("graphml", "<graphml><graph", "cannot be read as graphml"),
        ("gexf", "<gexf>\n<graph", "line 2: cannot be read as gexf"),
        ("pajek", "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "both arcs and edges"),
    ],
)
def test_a_fault_is_named(format, content, message):
    with pytest.raises(mocd.GraphFileError, match=message):
        read(content, format=format)


@pytest.mark.parametrize(
    "text",
    [
        "a b c # first\n# none\nb #c #\n",
        "a: b c\nb: #c\n",
        "a : b, c\nb : #c\n",
        "a\tb\tc\t# so\nb\t#c",
    ],
)
def test_an_adjacency_lists_comments_and_colons_are_no_part_of_names(text):
    assert edges_of(read(text, format="adjlist")) == [("a", "b"), ("a", "c"), ("b", "#c")]


def test_a_name_between_tabs_may_hold_a_comment_mark():
    graph = read("Room # 4\ta\nRoom # 5\ta\n", format="adjlist")
    assert edges_of(graph) == [("Room # 4", "a"), ("Room # 5", "a")]


def test_a_gml_attribute_may_be_a_keyword_in_another_case():
    nodes = "node [ id 1 ID 7 ] node [ id 2 ]"
    graph = read(f'graph [ directed 0 Directed 1 {nodes} edge [ source 1 target 2 Source "x" ] ]')
    assert (edges_of(graph), graph.directed) == ([("1", "2")], False)


def test_gmls_keywords_are_read_in_any_case():
    graph = read("Graph [ Directed 1 Node [ ID 1 ] Node [ id 2 ] EDGE [ Source 1 Target 2 ] ]")
    assert (edges_of(graph), graph.directed) == ([("1", "2")], True)


def test_infomaps_bipartite_section_tells_the_sides():
    assert read("*Bipartite 3\n1 3\n2 3\n2 4\n", format="pajek").sides.tolist() == [0, 1, 0, 1]


def test_a_symmetric_matrix_market_file_cannot_list_an_entry_both_ways():
    head = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n"
    assert read(head + "2 1 5\n1 3 2\n").weights.tolist() == [5, 2]
    with pytest.raises(mocd.GraphFileError, match="mirror image"):
        read(head + "2 1 5\n1 2 5\n")


def test_apocs_isolated_nodes_have_a_side():
    graph = read("_id,name,_start,_end\n1,Ann,,\n2,Bo,,\n3,Cy,,\n,,1,2\n", bipartite=True)
    assert len(graph.sides) == len(graph.nodes) == 3


def test_an_adjacency_list_counts_an_edge_once_if_all_are_listed_twice():
    graph = nx.Graph(KARATE_AS_TEXT)
    both = "".join(";".join([node, *graph[node]]) + "\n" for node in graph)
    assert nx.utils.edges_equal(edges_of(read(both, format="adjlist")), KARATE_AS_TEXT)
    assert len(read(both, format="adjlist", directed=True).edges) == 2 * len(KARATE_AS_TEXT)
    with pytest.raises(mocd.GraphFileError, match=r"from both ends.*directed=True"):
        read("a b c\nb a\n", format="adjlist")
    assert len(read("a b c\nb a\n", format="adjlist", directed=False).edges) == 2


def test_json_of_other_programs():
    edges = [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "undirected": True}]
    mixed = json.dumps({"options": {"type": "mixed"}, "edges": edges})
    assert read(json.dumps({"options": {"type": "mixed"}, "edges": edges[:1]})).directed
    assert edges_of(read(mixed, directed=True)) == [("a", "b"), ("b", "c"), ("c", "b")]
    links = [{"source_id": 1, "target_id": 2, "strength": 5}]
    vosviewer = {"network": {"items": [{"id": 1}, {"id": 2}], "links": links}}
    assert edges_of(read(json.dumps(vosviewer))) == [("1", "2", 5)]
    assert edges_of(read('{"edges": [{"from": 1, "to": 2}]}')) == [("1", "2")]


def test_faults_in_json_are_named():
    links = [{"source": "a", "target": "b", "weight": 2}, {"source": "b", "target": "a"}]
    with pytest.raises(mocd.GraphFileError, match="1 of its 2 edges have no weight") as caught:
        read(json.dumps({"links": links}))
    assert read(json.dumps({"links": links}), **advised(caught.value)).weights.tolist() == [2, 1]
    with pytest.raises(mocd.GraphFileError, match="node 2 lacks its 'id'"):
        read(json.dumps({"nodes": [{"id": "a"}, {"size": 1}], "links": links}))
    with pytest.raises(mocd.GraphFileError, match="line 1: this is no valid JSON"):
        read("/* draft */\n" + json.dumps({"links": links}))


def test_older_dialects():
    gexf = '<gexf><graph><node id="a"/><edge source="a" target="a" type="{}"/></graph></gexf>'
    assert [read(gexf.format(kind)).directed for kind in ("dir", "sim")] == [True, False]
    with pytest.raises(mocd.GraphFileError) as caught:
        read(gexf.format("odd"))
    assert read(gexf.format("odd"), **advised(caught.value)).directed
    assert (
        pairs_of(read(karate_rows("{k} {u} {v} {w}", "*Vertices 34\n*Intra\n"))) == KARATE_AS_TEXT
    )


def test_a_zip_archive_gives_its_only_file_or_its_edges():
    def archive(*names):
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as zipped:
            for name in names:
                zipped.writestr(name, karate_rows("{u},{v}") if "nodes" not in name else "x,y\n")
        return file.getvalue()

    assert edges_of(read(archive("README.md", "club/ties.csv"))) == KARATE_AS_TEXT
    assert edges_of(read(archive("nodes.csv", "club_edges.csv"))) == KARATE_AS_TEXT
    with pytest.raises(mocd.GraphFileError, match=r"a\.csv.*b\.csv.*unpack it"):
        read(archive("a.csv", "b.csv"))


def test_gmls_nodes_keep_their_order_in_any_case_and_a_fault_has_its_line():
    text = "graph [ node [ id 3 ]\nNode [ id 1 ]\nnode [ id 2 ]\nedge [ source 1 target 2 ] ]"
    assert read(text).nodes == ("3", "1", "2")
    with pytest.raises(mocd.GraphFileError, match="line 4: this needs one target"):
        read(text.replace("target 2", ""))


def test_an_entry_outside_an_oblong_matrix_has_its_line():
    with pytest.raises(mocd.GraphFileError, match="line 4: node 3 is not among 1 to 2"):
        read("%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 3\n3 1\n")
