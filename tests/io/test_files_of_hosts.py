"""Random graphs with awkward names come back from every writer of the hosts."""

import collections
import json
import random

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io

import mocd_plugin as mocd
from support import graph_tool
from support.tables import edges_of

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # the writers' own

SEEDS = 15
WORDS = [
    "007",
    "7",
    "NA",
    "nan",
    "1e5",
    "Zoë",
    "東京",
    "AT&T",
    "<b>",
    "O'Neil",
    "=1+1",
    "-3",
    "a|b",
]
WORDS += ["1234567890123456789", "x;y", "p,q", "weight", "50%", "[z]", "True"]
ASCII = list(filter(str.isascii, WORDS))
PHRASES = [*WORDS, "Ann Lee", "Lee, Ann", "*star", 'a"b', "back\\slash"]
ANYTHING = [*PHRASES, 'say "hi" twice', "two\nlines", "tab\tbed", "&amp;"]
# igraph 0.11 lets a label break its line, which leaves no Pajek file.
IGRAPH_PAJEK_NAMES = [n for n in ANYTHING[:-1] if "\n" not in n or igraph.__version__ >= "1"]


def random_graph(seed, names, directed):
    draw = random.Random(seed)
    nodes = draw.sample(names, draw.randint(8, len(names)))
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(nodes)
    nx.add_cycle(graph, nodes)
    graph.add_edges_from(draw.sample(nodes, 2) for _ in range(2 * len(nodes)))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = draw.choice([1, 2, 0.25, 12.5, 1e-7, 3e20])
    return graph


def in_igraph(graph):
    copy = igraph.Graph(directed=graph.is_directed())
    copy.add_vertices(list(graph))
    copy.add_edges(list(graph.edges), {"weight": [w for *_, w in graph.edges(data="weight")]})
    return copy


def igraph_pajek(graph, path):
    converted = in_igraph(graph)
    converted.vs["id"] = converted.vs["name"]  # igraph 0.11 writes no other attribute as the label
    converted.write_pajek(path)


def by_graph_tool(format):
    def write(graph, path):
        copy = graph_tool().Graph(directed=graph.is_directed())
        copy.ep.weight = copy.new_ep("double")
        copy.vp.name = copy.add_edge_list(
            graph.edges(data="weight"), hashed=True, eprops=[copy.ep.weight]
        )
        copy.save(path, fmt=format)

    return write


def by_node_link(graph, path):
    with open(path, "w", encoding="utf-8") as file:
        json.dump(nx.node_link_data(graph, edges="links"), file)


def edge_table(method, **options):
    return lambda graph, path: getattr(nx.to_pandas_edgelist(graph), method)(path, **options)


def adjacency_table(method, **options):
    return lambda graph, path: getattr(nx.to_pandas_adjacency(graph), method)(path, **options)


# The suffix, the names that the format can hold, and the writer. Those here keep the direction.
TELLING = {
    "networkx gml": (".gml", ANYTHING, nx.write_gml),
    "networkx graphml": (".graphml", ANYTHING, nx.write_graphml_xml),
    "networkx gexf": (".gexf", ANYTHING, nx.write_gexf),
    "networkx pajek": (".net", PHRASES, nx.write_pajek),
    "networkx json": (".json", ANYTHING, by_node_link),
    "igraph gml": (".gml", ANYTHING[:-1], lambda g, path: in_igraph(g).write_gml(path)),
    "igraph graphml": (".graphml", ANYTHING, lambda g, path: in_igraph(g).write_graphml(path)),
    "igraph pajek": (".net", IGRAPH_PAJEK_NAMES, igraph_pajek),
    "graph-tool graphml": (".xml", ANYTHING, by_graph_tool("graphml")),
    "graph-tool gml": (".gml", PHRASES, by_graph_tool("gml")),
    "pandas matrix": (".csv", ANYTHING, adjacency_table("to_csv")),
    "pandas matrix, tabs": (".tsv", ANYTHING, adjacency_table("to_csv", sep="\t", index=False)),
}
SILENT = {
    "networkx edgelist": (".txt", WORDS, nx.write_edgelist),
    "networkx edgelist, tabs": (
        ".txt",
        PHRASES,
        lambda g, path: nx.write_edgelist(g, path, delimiter="\t"),
    ),
    "networkx weighted": (".txt", WORDS, nx.write_weighted_edgelist),
    "networkx adjlist": (".txt", WORDS, nx.write_adjlist),
    "igraph ncol": (".ncol", ASCII, lambda g, path: in_igraph(g).write_ncol(path)),
    "igraph lgl": (".lgl", ASCII, lambda g, path: in_igraph(g).write_lgl(path)),
    "pandas csv": (".csv", ANYTHING, edge_table("to_csv")),
    "pandas csv, no header": (".csv", ANYTHING, edge_table("to_csv", index=False, header=False)),
    "pandas semicolons": (
        ".csv",
        ANYTHING,
        edge_table("to_csv", sep=";", decimal=",", index=False),
    ),
    "pandas parquet": (".parquet", ANYTHING, edge_table("to_parquet")),
    "pandas json": (".json", ANYTHING, edge_table("to_json", orient="records")),
    "pandas xlsx": (".xlsx", [name for name in ANYTHING if name[0] != "="], edge_table("to_excel")),
}


def counted(edges, directed):
    return collections.Counter((*(ends if directed else sorted(ends)), w) for *ends, w in edges)


@pytest.mark.filterwarnings("ignore:.*names differ only")  # 7 and 007 are meant to
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("writer", TELLING | SILENT)
def test_a_named_graph_comes_back(writer, directed, tmp_path):
    suffix, names, write = (TELLING | SILENT)[writer]
    for seed in range(SEEDS):
        original, path = random_graph(seed, names, directed), str(tmp_path / f"graph{suffix}")
        write(original, path)
        graph = mocd.read_graph(path, directed=directed or None if writer in SILENT else None)
        expected, found = original.edges(data="weight"), edges_of(graph)
        if writer == "networkx adjlist":
            expected, found = ([(*edge[:2], 1) for edge in edges] for edges in (expected, found))
        assert set(graph.nodes) == set(original)
        assert graph.directed == directed
        assert counted(found, directed) == counted(expected, directed)


NUMBERING = {
    "scipy sparse": lambda g, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(g)),
    "scipy dense": lambda g, path: scipy.io.mmwrite(path, nx.to_numpy_array(g)),
    "numpy": lambda g, path: np.savetxt(path, nx.to_numpy_array(g)),
    "igraph": lambda g, path: in_igraph(g).write_adjacency(path, attribute="weight"),
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("writer", NUMBERING)
def test_a_numbered_matrix_comes_back(writer, directed, tmp_path):
    for seed in range(SEEDS):
        original = random_graph(seed, WORDS, directed)
        path = str(tmp_path / ("graph.mtx" if "scipy" in writer else "graph.txt"))
        NUMBERING[writer](original, path)
        graph = mocd.read_graph(path)
        numbers = {node: str(number) for number, node in enumerate(original, 1)}
        expected = nx.relabel_nodes(original, numbers).edges(data="weight")
        assert graph.directed == directed
        assert counted(edges_of(graph), directed) == counted(expected, directed)
