"""Graphs in every host, and what the tests share."""

import functools
import os
import shutil
import subprocess
import sys
import textwrap
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import strategies as st

import mocd_plugin as mocd
from mocd_plugin._util.run_options import experiment

TESTS = Path(__file__).parents[1]
FIXTURES = TESTS / "fixtures"
#: The environment in which a new interpreter can import this package.
WITH_SUPPORT = {
    "PYTHONPATH": os.pathsep.join(filter(None, [str(TESTS), os.environ.get("PYTHONPATH")]))
}

ALGORITHMS = {
    "memetic": functools.partial(mocd.hpmocd, generations=3, seed=1),
    "paper": functools.partial(mocd.hpmocd, variant="paper", population=20, generations=15, seed=1),
    **{
        name: functools.partial(getattr(mocd, name), population=20, generations=10, seed=1)
        for name in ("mogga", "pcacd", "insga2", "moganet", "shi_mocd", "krm", "cdrme")
    },
}


def graph_tool():
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # it warns of each optional part that is missing
            import graph_tool.all as gt
    except ImportError:
        if os.environ.get("MOCD_REQUIRE_GRAPH_TOOL"):
            raise
        pytest.skip("no graph-tool; on Debian, run ci/install_system_packages.sh and `make clean`")
    return gt


# A host turns nodes 0..n-1 and (u, v) pairs into the first argument and keywords of an algorithm.


def in_networkx(n, edges, weights=None, directed=False):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(range(n))
    for index, (u, v) in enumerate(edges):
        graph.add_edge(u, v, **({} if weights is None else {"weight": weights[index]}))
    simple = nx.DiGraph(graph) if directed else nx.Graph(graph)
    return (simple if simple.number_of_edges() == len(edges) else graph), {}


def in_igraph(n, edges, weights=None, directed=False):
    graph = igraph.Graph(n, edges, directed=directed)
    if weights is None:
        return graph, {}
    graph.es["w"] = weights
    return graph, {"weight": "w"}


def in_graph_tool(n, edges, weights=None, directed=False):
    graph = graph_tool().Graph(directed=directed)
    graph.add_vertex(n)
    numeric = all(isinstance(weight, int | float) for weight in weights or [])
    weight_map = graph.new_edge_property("double" if numeric else "object")
    for index, (u, v) in enumerate(edges):
        weight_map[graph.add_edge(u, v)] = 1 if weights is None else weights[index]
    return graph, {} if weights is None else {"weight": weight_map}


def in_sparse(n, edges, weights=None, directed=False):
    weights = [1] * len(edges) if weights is None else weights
    if not all(isinstance(weight, int | float) for weight in weights):
        pytest.skip("a sparse matrix holds only numbers")
    entries = [(u, v, weight) for (u, v), weight in zip(edges, weights, strict=True)]
    entries += [(v, u, weight) for u, v, weight in entries if u != v and not directed]
    rows, columns, values = np.array(entries, dtype=float).reshape(-1, 3).T
    return scipy.sparse.coo_array((values, (rows.astype(int), columns.astype(int))), (n, n)), {}


def in_edge_array(n, edges, weights=None, directed=False):
    if directed or n != 1 + max((max(edge) for edge in edges), default=-1):
        pytest.skip("an edge array has no direction, and no node past its last edge")
    return np.array(edges, dtype=int).reshape(-1, 2), {} if weights is None else {"weight": weights}


HOSTS = {
    "networkx": in_networkx,
    "igraph": in_igraph,
    "graph-tool": in_graph_tool,
    "sparse": in_sparse,
    "array": in_edge_array,
}


def run(algorithm, host, *description, **options):
    """`description` is the host's arguments."""
    graph, keywords = host(*description)
    return algorithm(graph, **{**keywords, **options})


def contents(front):
    """All that two runs with one seed must share, to the bit."""
    return [(partition.labels.tolist(), partition.objectives) for partition in front]


def assert_scored_as_networkx_does(front, graph, weight="weight"):
    for partition in front:
        for resolution in (1, 3):
            expected = nx.community.modularity(graph, partition.communities, weight, resolution)
            assert partition.modularity_at(resolution) == pytest.approx(expected, abs=1e-12)


def assert_connected(partition, graph):
    undirected = graph.to_undirected(as_view=True)
    assert all(nx.is_connected(undirected.subgraph(nodes)) for nodes in partition.communities)


def planted(groups=6, size=12, seed=1):
    graph = nx.planted_partition_graph(groups, size, 0.5, 0.3 / (groups * size) * 6, seed=seed)
    return nx.Graph(graph)


MODERATE = st.floats(1e-3, 1e3)


@st.composite
def graphs(draw, max_nodes=25, weights=MODERATE):
    """Multigraphs with loops and isolated nodes, directed or not, weighted or not."""
    n = draw(st.integers(2, max_nodes))
    node = st.integers(0, n - 1)
    edges = draw(st.lists(st.tuples(node, node), min_size=1, max_size=4 * n))
    some_weights = st.lists(weights, min_size=len(edges), max_size=len(edges))
    return in_networkx(n, edges, draw(st.none() | some_weights), draw(st.booleans()))[0]


def python(code, *, env=None, timeout=120):
    """Run code in a new interpreter, and return what it prints."""
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        capture_output=True,
        text=True,
        env={**os.environ, **(env or {})},
        timeout=timeout,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def run_networkxs_tests(name, folder):
    shutil.copy(Path(__file__).with_name("pinned_runs.py"), folder)
    plugins = ["-p", "no:cacheprovider", "-p", "pinned_runs"]
    module = f"networkx.algorithms.community.tests.test_{name}"
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-qrx", *plugins, "--pyargs", module],
        # Without the fallback, a test that builds its graph with networkx is passed over.
        env={**os.environ, "NETWORKX_TEST_BACKEND": "mocd", "NETWORKX_FALLBACK_TO_NX": "True"},
        capture_output=True,
        text=True,
        cwd=folder,
    )
    summary = result.stdout.splitlines()[-1]
    assert result.returncode == 0, result.stdout
    assert "passed" in summary
    assert "skipped" not in summary
    assert all("one random run" in line for line in result.stdout.splitlines() if "XFAIL" in line)


def nested_groups(depth):
    """Cliques of 8, in groups of four, in groups of four groups, and so on; ever less tied."""
    graph = nx.Graph()
    graph.add_nodes_from(range(8 * 4**depth))
    for level in range(depth + 1):
        part, whole = (2 * 4**level if level else 1), 8 * 4**level
        for node in list(graph):
            first = node - node % whole
            for step in range(part, whole, part):
                graph.add_edge(node, first + (node + step) % whole, weight=0.15**level)
    return graph


def work_of(call):
    """The work of a call as the core counts it, which needs no clock."""
    with experiment() as run:
        call()
    return sum(row.work for row in run.phases() if not row.step)
