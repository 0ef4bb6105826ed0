"""Tell what an array, a list or a table holds, where it has one meaning."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.adapters import file
from mocd_plugin.graphs import edge_array, matrix
from mocd_plugin.graphs.edges import Edges, ends_among
from mocd_plugin.graphs.values import is_instance, is_sparse
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.column_table import column_names
from mocd_plugin.io.table.in_memory import from_edges
from mocd_plugin.system.warn import warn


def read(graph: Any, weight: Any) -> Edges:
    views = ("OutEdgeView", "OutEdgeDataView")
    if any(is_instance(graph, "networkx.classes.reportviews", view) for view in views):
        return _edge_view(graph, weight)
    if is_sparse(graph) or _is_matrix(graph):
        return matrix.read(graph, weight)
    columns = column_names(graph)
    if columns is not None and len(columns) > 2:
        return file.read(from_edges(graph, weight=weight), HOST_DEFAULT)
    edges = edge_array.read(graph, weight)
    two_kinds = columns and len(columns) == 2 and headings.are_two_kinds(*map(str, columns))
    if two_kinds and isinstance(edges.nodes, range) and np.isin(*edges.ends.T).any():
        warn(
            f"the columns {columns} seem to number different things, and a number in both is read "
            "as one node; pass bipartite=True, or from_edges(table, bipartite=False)"
        )
    return edges


def read_two_sets(graph: Any, weight: Any) -> Edges:
    if not _is_matrix_of_two_sets(graph):
        return file.read(from_edges(graph, weight=weight, bipartite=True), HOST_DEFAULT)
    graph = graph if hasattr(graph, "shape") else np.array(graph)
    edges = matrix.read(graph, weight, two_sets=True)
    # Where weights are ignored, the values may still tell that it is not symmetric.
    if _is_adjacency(graph, edges) and (
        weight is not None or _is_adjacency(graph, matrix.read(graph, HOST_DEFAULT, two_sets=True))
    ):
        raise ValueError(
            "this symmetric matrix does not tell its two sides; pass one side's nodes as bipartite"
        )
    return edges


def _is_adjacency(graph: Any, two_sets: Edges) -> bool:
    """Whether its rows and columns could be the nodes of an undirected graph without loops."""
    rows, columns = graph.shape
    names = column_names(graph)
    if rows != columns or (names and set(map(str, names)).isdisjoint(map(str, graph.index))):
        return False
    ends = two_sets.ends - np.array([0, rows])
    arcs = Edges(range(rows), ends, two_sets.weights, True)
    return bool(np.not_equal(*ends.T).all()) and not matrix.fold(arcs, None).directed


def _is_matrix_of_two_sets(graph: Any) -> bool:
    """As against a table of edges."""
    if is_sparse(graph):
        return True
    if (columns := column_names(graph)) is not None:
        if not is_instance(graph, "pandas", "DataFrame") or len(columns) < 2:
            return False
        if any(kind.kind not in "biuf" for kind in graph.dtypes):
            return False
        header = list(map(str, columns))
        if headings.named_ends(header) or headings.are_two_kinds(*header[:2]):
            return False
        if graph.index.dtype.kind not in "iu" or columns != list(range(len(columns))):
            return graph.index.dtype.kind not in "iu" or len(columns) > 3
    elif isinstance(graph, list) and graph and all(isinstance(row, list) for row in graph):
        graph = np.array(graph) if len(set(map(len, graph))) == 1 else None
    elif not isinstance(graph, np.ndarray):
        return False
    values = np.asarray(graph)
    if values.ndim != 2 or values.dtype.kind not in "biuf":
        return False
    if values.shape[1] == 3 or (values.shape[1] == 2 and len(values) > 4 and values.max() <= 1):
        raise ValueError(
            "these columns could be a matrix's, or the ends of edges; pass from_adjacency(matrix) "
            "or from_edges(table, bipartite=True)"
        )
    return bool(values.shape[1] != 2)


def _is_matrix(graph: Any) -> bool:
    if isinstance(graph, list | tuple):
        # Three tuples of three are edges.
        kinds = (list, np.ndarray) if len(graph) == 3 else (list, np.ndarray, tuple)
        square = len(graph) > 2 and all(
            isinstance(row, kinds) and len(row) == len(graph) for row in graph
        )
        if not square or not all(isinstance(cell, numbers.Real) for cell in graph[0]):
            return False
        graph = np.array(graph)
    shape: tuple[int, ...] = getattr(graph, "shape", ())
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] in (0, 2):
        return False
    if (columns := column_names(graph)) is not None:
        rows = getattr(graph, "index", ())
        if set(map(str, rows)) != set(map(str, columns)):
            return False
    values = np.asarray(graph)
    unnamed = shape == (3, 3) and columns in (None, [0, 1, 2])
    if unnamed and values.diagonal().any() and (values != values.T).any():
        raise ValueError(
            "these three rows could be a matrix, or edges with weights; pass "
            "from_adjacency(matrix) or from_edges(table)"
        )
    return True


def _edge_view(view: Any, weight: Any) -> Edges:
    """`G.edges`, called or not. Its nodes are names, and a multigraph's keys are no weights."""
    view = view() if callable(view) else view
    keyed = getattr(view, "keys", False) is True
    pairs, weights = edge_array.split_rows(
        [(*edge[:2], *edge[3:]) if keyed else edge for edge in view], weight
    )
    graph = getattr(view, "_viewer", view)._graph
    names = pairs.ravel().tolist()
    nodes = tuple(filter(set(names).__contains__, graph))
    edges = Edges(nodes, ends_among(nodes, names), None, graph.is_directed())
    if weights is None and weight is not HOST_DEFAULT:
        weights = weight
    return edges if weights is None else edges.with_weights(weights)
