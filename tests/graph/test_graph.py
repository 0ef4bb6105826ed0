"""`mocd.Graph`: built once, and as good as the input that it was built from."""

import concurrent.futures
import copy
import gc
import pickle
import weakref

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given

import mocd_plugin as mocd
from support import contents, graphs, planted
from support.models import drawn_case

KARATE = nx.karate_club_graph()
OF_THE_GRAPH = ("bipartite", "signed", "node_sizes")


def test_every_algorithm_finds_in_it_what_it_finds_in_the_input(algorithm, host):
    edges = list(planted().edges)
    data, keywords = host(72, edges, [1 + (u * v) % 3 for u, v in edges])
    graph = mocd.Graph(data, **keywords)
    front = algorithm(graph)
    assert contents(front) == contents(algorithm(data, **keywords))
    assert front.graph is front.best.graph is graph
    assert (graph.n_nodes, graph.n_edges, graph.weighted) == (72, len(edges), True)


@pytest.mark.parametrize("seed", range(40))
def test_every_model_gives_the_same_results_from_it_also_after_pickling(seed):
    case = drawn_case(seed)
    settled = {name: value for name, value in case.options.items() if name in OF_THE_GRAPH}
    of_call = {name: value for name, value in case.options.items() if name not in OF_THE_GRAPH}

    def results(graph, options):
        front = mocd.hpmocd(graph, seed=1, generations=1, **options)
        one = mocd.leiden(graph, seed=1, **options)
        levels = mocd.hierarchy(graph, seed=1, generations=1, **options)
        scores = mocd.score(graph, one, **options)
        return contents(front), front.options, one, list(levels), scores, one.confidence().tolist()

    expected = results(case.graph, case.options)
    built = mocd.Graph(case.graph, **settled)
    for graph in (built, pickle.loads(pickle.dumps(built)), mocd.Graph(built)):
        assert results(graph, of_call) == expected
        assert (repr(graph), graph.nodes) == (repr(built), built.nodes)


@given(graphs())
def test_it_counts_as_the_host_does_and_can_be_a_layer(data):
    graph = pickle.loads(pickle.dumps(mocd.Graph(data), 0))
    assert (graph.n_edges, graph.directed) == (data.number_of_edges(), data.is_directed())
    assert (graph.weighted, graph.nodes) == (nx.is_weighted(data), tuple(data))
    other = nx.path_graph(9, type(data))
    found = [mocd.hpmocd(mocd.Layers([one, other]), seed=1, generations=1) for one in (graph, data)]
    assert contents(found[0]) == contents(found[1])


@pytest.mark.parametrize("weight", [{}, {"weight": None}])
def test_a_matrix_read_from_its_own_arrays_keeps_its_loops(weight):
    looped = nx.Graph(KARATE)
    looped.add_weighted_edges_from([(0, 0, 7), (5, 5, 0.5)])
    matrix = nx.to_scipy_sparse_array(looped, format="csr")
    fast, slow = mocd.Graph(matrix, **weight), mocd.Graph(matrix.tocoo(), **weight)
    assert repr(fast) == repr(slow)
    assert fast.n_edges == 80
    labels = np.arange(34) % 3
    assert mocd.score(pickle.loads(pickle.dumps(fast)), labels) == mocd.score(slow, labels)


def test_one_graph_serves_both_qualities_and_keeps_its_sizes_for_the_potts_model():
    sizes, others = 1 + np.arange(34) % 3, np.ones(34)
    graph = mocd.Graph(KARATE, node_sizes=sizes)
    labels, potts = np.arange(34) // 9, {"quality": "cpm", "resolution": 0.1}
    assert mocd.score(graph, labels, **potts) == mocd.score(
        KARATE, labels, node_sizes=sizes, **potts
    )
    assert mocd.score(graph, labels, node_sizes=others, **potts) == mocd.score(
        KARATE, labels, **potts
    )
    assert mocd.score(graph, labels) == mocd.score(KARATE, labels)
    assert "node_sizes" not in mocd.hpmocd(graph, generations=1).options
    assert mocd.krm(graph, generations=1).graph is graph


def test_changing_the_input_afterwards_has_no_effect():
    arcs = np.array(nx.gnm_random_graph(30, 90, seed=1, directed=True).edges)
    weights, sizes = np.linspace(1, 2, 90), np.linspace(1, 2, 30)
    table = mocd.from_edges(arcs, weight=weights, directed=True)
    two_mode = mocd.from_adjacency(np.arange(150.0).reshape(10, 15) % 4)
    matrix, network = nx.to_scipy_sparse_array(KARATE, dtype=float), nx.Graph(KARATE)
    built = [
        mocd.Graph(arcs, weight=weights, node_sizes=sizes),
        mocd.Graph(two_mode, bipartite=True),
        *map(mocd.Graph, (table, matrix, network)),
    ]

    def results():
        both = [*built, *pickle.loads(pickle.dumps(built))]
        return [contents(mocd.hpmocd(one, quality="cpm", seed=1, generations=1)) for one in both]

    before = results()
    for array in (arcs, weights, sizes, table.edges, table.weights, matrix.data, two_mode.sides):
        array[:] = 0
    network.clear()
    assert results() == before


def test_neither_it_nor_a_result_keeps_the_input_alive(host):
    data, keywords = host(34, list(KARATE.edges), [2.0] * 77 + [1.0])
    kept = [mocd.Graph(data, **keywords), mocd.hpmocd(data, generations=1, **keywords)]
    reference = weakref.ref(data)
    del data, keywords
    gc.collect()
    assert reference() is None
    assert kept[1].best.confidence().shape == (kept[0].n_nodes,)


def test_it_is_read_only_and_a_copy_is_itself():
    graph = mocd.Graph(KARATE)
    for name in ("nodes", "n_nodes", "n_edges", "directed", "weighted", "nbytes", "colour"):
        with pytest.raises(AttributeError):
            setattr(graph, name, 1)
    assert copy.copy(graph) is copy.deepcopy(graph) is graph
    assert repr(graph) == "<Graph: 34 nodes, 78 edges, weighted, undirected>"


def test_a_simple_graph_is_stored_once():
    graph = mocd.Graph(np.array(nx.gnm_random_graph(1000, 20_000, seed=1).edges))
    assert 8 * 20_000 < graph.nbytes < 8 * 20_000 + 30 * 1000


def test_threads_may_share_it():
    graph = mocd.Graph(planted(20, 30))

    def search(seed):
        quality = "cpm" if seed % 2 else "modularity"
        return contents(mocd.hpmocd(graph, quality=quality, seed=seed, generations=1))

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert list(pool.map(search, range(8))) == list(map(search, range(8)))


@pytest.mark.parametrize("keyword", [{"weight": None}, {"bipartite": True}, {"signed": True}])
def test_what_belongs_to_the_graph_is_refused_beside_it(keyword):
    graph = mocd.Graph(KARATE)
    calls = [mocd.hpmocd, mocd.leiden, mocd.hierarchy, mocd.Graph]
    for call in [*calls, lambda graph, **options: mocd.score(graph, [0] * 34, **options)]:
        with pytest.raises(
            ValueError, match=rf"give it to Graph, as in Graph\(data, {min(keyword)}"
        ):
            call(graph, **keyword)


def test_an_attributes_name_is_refused_beside_it_and_the_advice_works():
    with pytest.raises(ValueError, match=r"keeps no attributes .* pass a mapping"):
        mocd.leiden(mocd.Graph(KARATE), fixed="club")
    clubs = dict(KARATE.nodes(data="club"))
    assert mocd.leiden(mocd.Graph(KARATE), fixed=clubs) == mocd.leiden(KARATE, fixed="club")


@pytest.mark.parametrize(
    ("graph", "word"),
    [
        (mocd.Graph(KARATE, signed=True), "signed"),
        (mocd.Graph(nx.davis_southern_women_graph(), bipartite=True), "bipartite"),
        (mocd.Graph(mocd.Layers([KARATE] * 2)), "Layers"),
    ],
)
def test_the_published_algorithms_refuse_a_graph_of_another_model(graph, word):
    for call in (mocd.mogga, mocd.krm, lambda graph: mocd.hpmocd(graph, variant="paper")):
        with pytest.raises(
            ValueError, match=f"as published takes no Graph that was built with {word}"
        ):
            call(graph)


def test_a_layer_whose_model_would_be_lost_is_refused():
    women = nx.davis_southern_women_graph()
    two_mode = mocd.Layers([mocd.Graph(women, bipartite=True)] * 2)
    with pytest.raises(ValueError, match="pass bipartite=True"):
        mocd.leiden(two_mode)
    expected = mocd.leiden(mocd.Layers([women] * 2), bipartite=True, seed=1)
    assert mocd.leiden(two_mode, bipartite=True, seed=1).modularity == expected.modularity
    with pytest.raises(ValueError, match="node_sizes"):
        mocd.leiden(mocd.Layers([mocd.Graph(KARATE, node_sizes=[1] * 34)]))


def test_faults_in_the_input_are_found_when_it_is_built():
    with pytest.raises(ValueError, match="unless signed=True"):
        mocd.Graph(scipy.sparse.csr_array(-np.ones((4, 4))))
    with pytest.raises(ValueError, match="no edge attribute 'w'"):
        mocd.Graph(igraph.Graph.Ring(4), weight="w")
