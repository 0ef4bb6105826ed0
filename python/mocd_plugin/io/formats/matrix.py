"""From the entries of a matrix in a file to a graph."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.matrix import (
    SELF_SIMILARITY,
    TRIANGULAR,
    fold,
    has_self_similarity,
    is_triangular,
    rows_and_columns,
)
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request


def matrix_graph(
    format: str,
    rows: Sequence[str],
    columns: Sequence[str],
    ends: IntArray,
    values: FloatArray | None,
    request: Request,
) -> FileGraph:
    """`ends` are sorted, and none is repeated. The names of a square matrix are the rows'."""
    two_sets = len(rows) != len(columns) if request.bipartite is None else request.bipartite
    if two_sets:
        nodes = rows_and_columns(rows, columns)
        sides = np.arange(len(nodes)) >= len(rows)
        edges = Edges(nodes, ends + np.array([0, len(rows)]), None, request.direction(False), sides)
    elif len(rows) != len(columns):
        raise GraphFileError(
            f"an adjacency matrix must be square, not {len(rows)} by {len(columns)}; if rows and "
            "columns are two sets of nodes, pass bipartite=True"
        )
    else:
        edges = Edges(tuple(rows), ends, None, True)
    if len(set(edges.nodes)) < len(edges.nodes):
        raise GraphFileError("two rows or two columns of the matrix have the same name")
    try:
        edges = edges if values is None or request.unweighted else edges.with_weights(values)
    except ValueError as error:
        raise GraphFileError(str(error)) from None
    notes: tuple[str, ...] = ()
    if not two_sets:
        edges = fold(edges, request.directed)
        if request.directed is None and is_triangular(edges):
            notes = (Doubt(TRIANGULAR + "pass directed=False"),)
        if has_self_similarity(edges):
            notes += (Doubt(SELF_SIMILARITY),)
    return FileGraph(
        tuple(edges.nodes),
        edges.ends,
        edges.weights,
        edges.directed,
        format,
        0,
        notes,
        sides=edges.sides,
    )
