"""The input contract, row by row, in every algorithm and every host that can express it."""

import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mocd_plugin as mocd
from support import (
    ALGORITHMS,
    assert_scored_as_networkx_does,
    contents,
    graphs,
    in_graph_tool,
    in_networkx,
    planted,
    run,
)

N = 72
EDGES = list(planted().edges)
WEIGHTS = [random.Random(index).uniform(0.1, 5) for index in range(len(EDGES))]
ODD_NODES = [(0, 1), 1, "one", -1, 2**40, frozenset({2}), 2.5, b"x", object()]


@pytest.mark.hosts
@pytest.mark.parametrize("as_host", [nx.Graph, list])
def test_the_callers_own_node_objects_come_back(algorithm, as_host):
    edges = list(nx.utils.pairwise(ODD_NODES))
    front = algorithm(as_host(edges))
    assert list(map(id, front.nodes)) == list(map(id, ODD_NODES))
    assert {id(node) for nodes in front.best.communities for node in nodes} == set(
        map(id, ODD_NODES)
    )
    assert contents(front) == contents(algorithm(nx.path_graph(len(ODD_NODES))))


@pytest.mark.filterwarnings("ignore:.*from_edges")
def test_an_isolated_node_is_alone(algorithm, host):
    shifted = [(u + 2, v + 2) for u, v in EDGES]
    for partition in run(algorithm, host, N + 2, shifted):
        assert {0} in partition.communities
        assert {1} in partition.communities


@pytest.mark.parametrize(
    "description",
    [(0, []), (1, []), (4, []), (3, [(0, 1), (1, 2)], [0, 0.0])],
    ids=["no nodes", "one node", "no edges", "zero weights"],
)
def test_a_graph_without_weight_gives_singletons(algorithm, host, description):
    front = run(algorithm, host, *description)
    assert len(front) == 1
    assert front.best.communities == [{node} for node in range(description[0])]
    assert front.best.modularity == 0
    assert front.stopped_by == "no_edges"


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", [None, [*WEIGHTS, 2, 0.5]], ids=["unweighted", "weighted"])
def test_loops_weights_and_direction_count_as_in_networkx(algorithm, host, weights, directed):
    description = (N, [*EDGES, (0, 0), (9, 9)], weights, directed)
    assert_scored_as_networkx_does(run(algorithm, host, *description), in_networkx(*description)[0])


def test_a_graph_of_loops_alone_counts_as_in_networkx(algorithm, host):
    description = (2, [(0, 0), (1, 1)], [1, 3])
    assert_scored_as_networkx_does(run(algorithm, host, *description), in_networkx(*description)[0])


def test_parallel_edges_add_up(algorithm, host):
    doubled = run(algorithm, host, N, EDGES + EDGES[:40])
    weighted = run(algorithm, host, N, EDGES, [2] * 40 + [1] * (len(EDGES) - 40))
    assert contents(doubled) == contents(weighted)
    assert contents(doubled) != contents(run(algorithm, host, N, EDGES))


@pytest.mark.parametrize(
    ("weight", "error"),
    [
        (-1.5, ValueError),
        (math.nan, ValueError),
        (math.inf, ValueError),
        (None, TypeError),
        ("2", TypeError),
        (1j, TypeError),
    ],
)
def test_a_bad_weight_is_named_with_its_edge(algorithm, host, weight, error):
    with pytest.raises(error, match=rf"edge \(1, 2\) has weight {weight!r}"):
        run(algorithm, host, 4, [(0, 1), (1, 2), (2, 3)], [1.0, weight, 1.0])


@pytest.mark.parametrize("scale", [2.0**-40, 2.0**40, 2.0**1020])
def test_the_scale_of_the_weights_changes_nothing(algorithm, host, scale):
    scaled = run(algorithm, host, N, EDGES, [weight * scale for weight in WEIGHTS])
    plain = run(algorithm, host, N, EDGES, WEIGHTS)
    assert contents(scaled) == contents(plain)
    assert scaled.best == plain.best


@pytest.mark.hosts
def test_networkx_views_count_as_the_visible_graph(algorithm):
    graph, _ = in_networkx(N, EDGES, WEIGHTS)
    for view in [
        graph.subgraph(range(10, 60)),
        nx.restricted_view(graph, [3], EDGES[20:50]),
        graph.to_directed(as_view=True),
        nx.DiGraph(EDGES).reverse(copy=False),
        nx.DiGraph(EDGES).to_undirected(as_view=True),
        nx.MultiGraph(EDGES + EDGES[:9]).subgraph(range(50)),
    ]:
        assert contents(algorithm(view)) == contents(algorithm(view.copy()))


def test_graph_tool_filters_count_as_the_visible_graph(algorithm, gt):
    graph, keywords = in_graph_tool(N, EDGES, WEIGHTS)
    view = gt.GraphView(
        graph, vfilt=lambda v: int(v) % 5 != 0, efilt=lambda e: graph.edge_index[e] % 7 != 0
    )
    visible = nx.restricted_view(in_networkx(N, EDGES, WEIGHTS)[0], range(0, N, 5), EDGES[::7])
    assert algorithm(view, **keywords) == algorithm(visible)


def edit_weight(graph, keywords, value):
    """Change the first edge in place, in a way that no host's cache notices."""
    u, v = EDGES[0]
    if isinstance(graph, nx.Graph):
        graph[u][v]["weight"] = value
    elif isinstance(graph, np.ndarray):
        keywords["weight"][0] = value
    elif hasattr(graph, "es"):
        graph.es[0]["w"] = value
    elif hasattr(graph, "tocoo"):
        graph.data[[0, len(EDGES)]] = value
    else:
        keywords["weight"][graph.edge(u, v)] = value


def test_an_edited_graph_gives_the_new_answer(algorithm, host):
    graph, keywords = host(N, EDGES, list(WEIGHTS))
    before = algorithm(graph, **keywords)
    edit_weight(graph, keywords, 500.0)
    after = algorithm(graph, **keywords)
    assert contents(after) == contents(run(algorithm, host, N, EDGES, [500.0, *WEIGHTS[1:]]))
    assert contents(after) != contents(before)


def test_the_callers_graph_is_not_changed(algorithm, host):
    graph, keywords = host(N, EDGES + EDGES[:5], WEIGHTS + WEIGHTS[:5])

    def state():
        if isinstance(graph, nx.Graph):  # its pickle holds views that are made on first use
            return repr((graph._adj, graph._node, graph.graph, graph.__networkx_cache__))
        return pickle.dumps((graph, keywords))

    before = state()
    algorithm(graph, **keywords)
    assert state() == before


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_seed_gives_one_front_in_any_host_edge_order_and_thread_count(
    algorithm, host, weighted, directed
):
    # Sums of three parallel edges round differently in different orders.
    edges = list(zip(EDGES * 3, (WEIGHTS + WEIGHTS[::-1] + sorted(WEIGHTS)), strict=True))

    def result(host, threads):
        pairs, weights = map(list, zip(*edges, strict=True))
        description = (N, pairs, weights if weighted else None, directed)
        return contents(run(algorithm, host, *description, threads=threads))

    expected = result(in_networkx, 1)
    for threads in (2, 7):
        random.Random(threads).shuffle(edges)
        assert result(host, threads) == expected


def test_concurrent_callers_get_the_same_front(algorithm, host):
    graph, keywords = host(N, EDGES, WEIGHTS)
    with ThreadPoolExecutor(4) as pool:
        fronts = list(pool.map(lambda _: algorithm(graph, threads=2, **keywords), range(8)))
    expected = contents(algorithm(graph, **keywords))
    assert all(contents(front) == expected for front in fronts)


def test_a_weight_that_underflows_when_scaled_stays_an_edge(algorithm):
    cliques = [(u + at, v + at) for at in (0, 20) for u, v in nx.complete_graph(20).edges]
    between = [(u, v) for u in range(20) for v in range(20, 40)]
    weights = [1] * (len(cliques) + 1) + [5e-324] * len(between)
    front = algorithm([(0, 1), *cliques, *between], weight=weights)
    assert np.isfinite(front.objectives).all()
    assert (
        mocd.hpmocd([(0, 1), (1, 2)], weight=[1e308, 5e-324], n_communities=1).best.n_communities
        == 1
    )


@settings(max_examples=40)
@given(graphs(weights=st.floats(0, allow_infinity=False) | st.sampled_from([1, 5e-324, 1e308])))
def test_weights_from_the_whole_range_give_a_sound_front(graph):
    for algorithm in ALGORITHMS.values():
        front = algorithm(graph)
        assert np.isfinite(front.objectives).all()
        assert all(-1 <= one.modularity <= 1 and 0 <= one.stability <= 1 for one in front)
