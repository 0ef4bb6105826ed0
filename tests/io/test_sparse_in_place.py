"""The short way from a compressed sparse matrix, whose arrays the core reads in place."""

import math

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import mocd_plugin as mocd
from support import contents

KARATE = nx.karate_club_graph()


def _altered(change):
    matrix = nx.to_scipy_sparse_array(KARATE, dtype=float)
    return change(matrix) or matrix


def _set(name, index, value):
    return lambda matrix: getattr(matrix, name).__setitem__(index, value)


def _reverse_first_row(matrix):
    for values in (matrix.indices, matrix.data):
        values[:16] = values[:16][::-1].copy()
    matrix.has_sorted_indices = False


@pytest.mark.parametrize("options", [{}, {"weight": None}])
@pytest.mark.parametrize(
    "matrix",
    [
        _altered(lambda matrix: None),
        _altered(lambda matrix: None).tocsc().astype(np.float32),
        _altered(lambda matrix: None).astype(bool),
        _altered(lambda matrix: None) + scipy.sparse.eye(34, format="csr"),
        _altered(_set("data", 0, 9)),
        _altered(_set("data", 0, 4 + 1e-9)),
        _altered(_set("data", [0, 16], 0)),
        _altered(_set("indices", 15, 33)),
        _altered(_set("indices", 1, 1)),
        _altered(_reverse_first_row),
    ],
    ids=[
        "plain",
        "csc",
        "bool",
        "loops",
        "directed",
        "rounded",
        "zeros",
        "one-way",
        "repeated",
        "unsorted",
    ],
)
def test_a_matrix_read_in_place_is_the_graph_of_its_entries(matrix, options):
    matrix = scipy.sparse.csr_array(matrix) if matrix.format == "csr" else matrix
    found = [mocd.leiden(one, seed=1, **options) for one in (matrix, matrix.tocoo())]
    assert contents(found[:1]) == contents(found[1:])


@pytest.mark.parametrize("value", [-1, math.nan, math.inf])
def test_a_bad_entry_of_a_symmetric_matrix_is_named(value):
    with pytest.raises(ValueError, match=r"edge \(0, 1\)"):
        mocd.leiden(_altered(_set("data", [0, 16], value)))


@pytest.mark.parametrize("options", [{}, {"bipartite": True}, {"quality": "cpm"}])
@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.csc_array])
@pytest.mark.parametrize(
    ("indices", "offsets"), [([10**9, 0], [0, 1, 2]), ([-1, 0], [0, 1, 2]), ([1, 0], [0, 10**9, 2])]
)
def test_a_malformed_matrix_is_refused(kind, indices, offsets, options):
    with pytest.raises(ValueError, match="malformed"):
        mocd.leiden(kind(([1.0, 1.0], indices, offsets), shape=(2, 2)), **options)
