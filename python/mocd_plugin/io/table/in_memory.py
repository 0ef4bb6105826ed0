"""Graphs from tables and matrices that are in memory."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from mocd_plugin import _options
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graphs.edge_array import in_row_order
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.frames import with_labels
from mocd_plugin.graphs.matrix import from_matrix, from_two_sets, is_oblong
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.names import doubts_about_objects
from mocd_plugin.io.table.column_table import ColumnTable
from mocd_plugin.io.table.columns import read_table
from mocd_plugin.system.warn import warn


def from_edges(
    table: Any,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Any = HOST_DEFAULT,
    directed: bool = False,
    bipartite: bool | None = None,
    layer: Hashable | None = None,
    signed: bool = False,
) -> FileGraph:
    """Make a graph of a table with a row for each edge. Integers are names, not positions.

    Columns that are not named are worked out as in a file.

    Parameters
    ----------
    table : table of pandas, polars or Arrow, dict of columns, array, or list of rows
    source, target : str, int or None
        The columns that hold an edge's ends, by name or by number from 1. The name may be that of
        a level of a DataFrame's index.
    weight : str, int, array or None
        The column of the weights, or the weights themselves. None ignores weights.
    directed : bool
        Whether an edge points from its source to its target.
    bipartite : bool
        Whether sources and targets are two sets of nodes. If a name is in both, each name gets its
        column's in front: "movie:Up" for text, and ("movie", 7) for anything else.
    layer : str, int or None
        The column of each edge's layer or time slice. Pass the result to `Layers`.
    signed : bool
        Take each edge's sign from a column that is headed "sign". Negative weights are kept either
        way. The search needs `signed=True` too.

    Returns
    -------
    FileGraph

    Raises
    ------
    ValueError
        A node is missing, a weight is wrong, or the table fits more than one reading.

    Examples
    --------
    >>> calls = {"caller": [10, 20], "callee": [20, 30], "minutes": [5, 1]}
    >>> graph = mocd.from_edges(calls, source="caller", target="callee", weight="minutes")
    >>> graph.nodes, graph.weights.tolist()
    ((10, 20, 30), [5.0, 1.0])
    """
    columns = ColumnTable(table)
    own_weights = np.ndim(weight) > 0 and not isinstance(weight, tuple)
    try:
        request = Request(
            columns.number(source),
            columns.number(target),
            bipartite=bipartite,
            layer=columns.number(layer),
            weight=None if own_weights or weight is HOST_DEFAULT else columns.number(weight),
            unweighted=own_weights or weight is None,
            signed=signed,
        )
        graph, _ = read_table(columns, request)
    except GraphFileError as error:
        raise ValueError(_with_keywords(error.problem)) from None
    if own_weights:
        edges = Edges(graph.nodes, graph.edges, None, False)
        weights = edges.with_weights(in_row_order(table, weight)).weights
        if graph.weights is not None and weights is not None:  # these are signs
            weights = np.abs(weights) * graph.weights
        graph = dataclasses.replace(graph, weights=weights)
    if graph.sides is None:
        graph = graph._with_notes(*doubts_about_objects(graph.nodes))
    for note in graph.notes:
        if isinstance(note, Doubt):
            warn(_with_keywords(note))
    notes = tuple(map(_with_keywords, graph.notes))
    return dataclasses.replace(graph, directed=_options.flag("directed", directed), notes=notes)


def from_adjacency(
    matrix: Any,
    *,
    nodes: Iterable[Hashable] | None = None,
    directed: bool | None = None,
    bipartite: bool | None = None,
) -> FileGraph:
    """Make a graph of a matrix whose values are the weights.

    Parameters
    ----------
    matrix : an array, a scipy sparse matrix, or a DataFrame
        A table's first column may hold the names of the rows.
    nodes : sequence or None
        The names of the rows. By default a DataFrame's labels, else 0..n−1.
    directed : bool
        By default, unless the matrix is symmetric to within rounding. If False and it is not
        symmetric, each entry is an edge, so that a triangular matrix is read as it is meant.
    bipartite : bool
        Whether it has two sets of nodes: the rows, and then the columns. By default, if it is not
        square. The search needs `bipartite=True` too.

    Returns
    -------
    FileGraph

    Examples
    --------
    >>> mocd.from_adjacency([[0, 2, 0], [2, 0, 1], [0, 1, 0]], nodes=["a", "b", "c"])
    <FileGraph: 3 nodes, 2 edges, weighted, undirected, 0 rows skipped>
    """
    directed = None if directed is None else _options.flag("directed", directed)
    names = None if nodes is None else tuple(getattr(nodes, "tolist", lambda: nodes)())
    matrix = with_labels(matrix if hasattr(matrix, "shape") else np.asarray(matrix))
    two_sets = is_oblong(matrix) if bipartite is None else _options.flag("bipartite", bipartite)
    edges = (from_two_sets if two_sets else from_matrix)(matrix, names, directed)
    return FileGraph(
        tuple(edges.nodes), edges.ends, edges.weights, edges.directed, "matrix", sides=edges.sides
    )


def _with_keywords(message: str) -> str:
    """The table may have gone straight to a search, which lacks most of these keywords."""
    message = str(message).replace("unweighted=True", "weight=None")
    own = any(keyword in message for keyword in ("source=", "bipartite=False", "signed=True"))
    return message + " (keywords of from_edges)" * own
