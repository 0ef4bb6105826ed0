"""Sparse matrices and edge arrays."""

import sys

import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.sparse

import mocd_plugin as mocd

KARATE = nx.karate_club_graph()
TRIANGLES = np.array([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)])


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "bsr", "dia"])
@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.csr_matrix])
def test_every_sparse_layout_is_the_same_graph(kind, layout):
    matrix = kind(nx.to_scipy_sparse_array(KARATE, dtype=np.int8)).asformat(layout)
    assert mocd.hpmocd(matrix, seed=1) == mocd.hpmocd(KARATE, seed=1)
    assert mocd.hpmocd(matrix, weight=None, seed=1) == mocd.hpmocd(KARATE, weight=None, seed=1)


def test_a_matrix_must_be_square_and_takes_no_other_weights():
    with pytest.raises(ValueError, match=r"square, not of shape \(2, 3\)"):
        mocd.hpmocd(scipy.sparse.csr_array((2, 3)))
    with pytest.raises(ValueError, match="values are its weights"):
        mocd.hpmocd(scipy.sparse.csr_array((2, 2)), weight="w")


@pytest.mark.parametrize(
    "edges",
    [
        TRIANGLES.astype(np.uint8),
        TRIANGLES.astype(">i4"),
        TRIANGLES.astype(float),
        TRIANGLES.astype(object),
        np.asfortranarray(TRIANGLES),
        TRIANGLES[::-1, ::-1],
        TRIANGLES.tolist(),
    ],
)
def test_whole_numbers_of_any_type_number_the_nodes(edges):
    front = mocd.hpmocd(edges, seed=1)
    assert front.nodes == range(6)
    assert front == mocd.hpmocd(TRIANGLES, seed=1)


def test_an_array_of_text_holds_names_in_order_of_appearance():
    names = ["z", "007", "NA", "a", "b", "1"]
    front = mocd.hpmocd(np.array(names)[TRIANGLES], seed=1)
    assert front.nodes == tuple(names)
    assert front.best.communities == [set(names[:3]), set(names[3:])]


@pytest.mark.parametrize(
    ("graph", "error", "message"),
    [
        (np.ones((4, 3)), ValueError, r"shape \(m, 2\), not \(4, 3\)"),
        ([(0, 1), (0, 1, 2.0)], ValueError, "pair of nodes"),
        (np.ones((2, 5), dtype=int), ValueError, "transpose"),
        ([[0, 1, 2], [1, 2, 3], [2, 0, 1]], ValueError, "from_adjacency.* or from_edges"),
        (np.array([[0, 1], [0.5, 1]]), ValueError, r"edge 1 is \[0.5, 1.0\]"),
        (np.array([[0, np.nan]]), ValueError, "edge 0 is"),
        ([("a", "b"), ("a", None)], ValueError, "edge 1 has None"),
        (np.ma.masked_equal(TRIANGLES, 3), ValueError, "masked"),
        (np.ones((2, 2), dtype=bool), TypeError, "not bool"),
        ("graph.csv", TypeError, "not str"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_what_is_no_graph_is_explained(graph, error, message):
    with pytest.raises(error, match=message):
        mocd.hpmocd(graph)


@pytest.mark.parametrize("kind", ["array", "sparse", "numbers", "names"])
def test_no_python_runs_for_each_edge(kind):
    def lines_run(size):
        edges = np.column_stack([np.arange(size), np.arange(size) + 1])
        graph, keywords = edges, {"weight": 1.0 + edges[:, 0]}
        if kind == "sparse":
            graph = scipy.sparse.coo_array((keywords.pop("weight"), edges.T), (size + 1, size + 1))
            graph += graph.T
        elif kind != "array":
            ends = edges.astype(str) if kind == "names" else edges
            graph = pandas.DataFrame(ends, columns=["from", "to"]).assign(
                weight=keywords.pop("weight")
            )
        events = []

        def trace(*_):
            events.append(None)
            return trace

        sys.settrace(trace)
        try:
            mocd.hpmocd(graph, variant="paper", population=2, generations=1, **keywords)
        finally:
            sys.settrace(None)
        return len(events)

    small = lines_run(500)
    assert lines_run(20_000) < small + 1000


def test_a_matrix_that_is_symmetric_but_for_rounding_is_undirected():
    correlations = np.abs(np.corrcoef(np.random.default_rng(1).normal(size=(30, 50))))
    np.fill_diagonal(correlations, 0)
    assert (correlations != correlations.T).any()
    for matrix in (correlations, scipy.sparse.csr_array(correlations)):
        assert not mocd.from_adjacency(matrix).directed
    correlations[0, 1] *= 1.001
    assert mocd.from_adjacency(correlations).directed


@pytest.mark.parametrize("seed", range(40))
def test_symmetry_is_judged_as_numpy_does(seed):
    matrix = np.random.default_rng(seed).integers(2, size=(3, 3))
    matrix[2, 0] = matrix[0, 2]
    assert mocd.from_adjacency(matrix).directed == (matrix != matrix.T).any()


def test_a_triangular_matrix_is_refused_and_the_advice_gives_the_graph():
    half = scipy.sparse.triu(nx.to_scipy_sparse_array(KARATE))
    with pytest.raises(ValueError, match=r"triangular.*directed=False"):
        mocd.hpmocd(half, generations=1)
    assert mocd.hpmocd(mocd.from_adjacency(half, directed=False), seed=1) == mocd.hpmocd(
        KARATE, seed=1
    )


@pytest.mark.parametrize("values", [[True, True, True], [3, -1, 2], [3.0, -1.0, 2.0]])
def test_repeated_entries_are_summed_as_scipy_sums_them(values):
    matrix = scipy.sparse.coo_array((values, ([0, 0, 1], [1, 1, 0])))
    graph = mocd.from_adjacency(matrix)
    assert (graph.directed, graph.weights.tolist()) == (False, [matrix.toarray()[0, 1]])
    assert matrix.nnz == 3


@pytest.mark.parametrize("edges", [TRIANGLES - 1, TRIANGLES * 3, TRIANGLES + 2**40])
def test_integers_that_cannot_be_positions_are_refused(edges):
    with pytest.raises(ValueError, match="from_edges"):
        mocd.hpmocd(edges)
    assert sorted(mocd.from_edges(edges).nodes) == np.unique(edges).tolist()


def test_a_series_of_weights_goes_by_its_index():
    table = nx.to_pandas_edgelist(KARATE)
    pairs, expected = table[["source", "target"]], mocd.hpmocd(KARATE, seed=1)
    assert mocd.hpmocd(pairs, weight=table.weight.sort_values(), seed=1) == expected
    assert mocd.hpmocd(pairs[::-1], weight=table.weight, seed=1) == expected
    by_name = mocd.from_edges(pairs, weight=table.weight[::-1])
    assert by_name.weights.tolist() == table.weight.tolist()
    with pytest.raises(ValueError, match=r"index is not the table's.*to_numpy"):
        mocd.hpmocd(pairs, weight=table.weight.set_axis(table.index + 1))


@pytest.mark.parametrize("kind", ["u2", "i4", "u8"])
def test_many_small_integers_are_numbered_as_they_first_appear(kind):
    pairs = np.random.default_rng(1).integers(30_000, size=(40_000, 2)).astype(kind)
    graph = mocd.from_edges(pairs)
    assert graph.nodes == tuple(dict.fromkeys(pairs.ravel().tolist()))
    assert (np.array(graph.nodes)[graph.edges] == pairs).all()
