"""Tell what an array, a list or a table holds, where it has one meaning."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.adapters import file
from mocd_plugin.graphs import edge_array, matrix
from mocd_plugin.graphs.edges import Edges, ends_among
from mocd_plugin.graphs.frames import Labelled, column_names, names_the_other_columns, with_labels
from mocd_plugin.graphs.values import is_instance, is_sparse
from mocd_plugin.io.file_graph import Request
from mocd_plugin.io.names import doubts_about_objects
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.column_table import ColumnTable
from mocd_plugin.io.table.columns import column_order
from mocd_plugin.io.table.in_memory import from_edges
from mocd_plugin.system.warn import warn

_VIEWS = "networkx.classes.reportviews"
_UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")


def read(graph: Any, weight: Any, two_sets: bool = False, signed: bool = False) -> Edges:
    if two_sets:
        return _read_two_sets(graph, weight, signed)
    if any(is_instance(graph, _VIEWS, view) for view in ("OutEdgeView", "OutEdgeDataView")):
        return _edge_view(graph, weight)
    if is_sparse(graph) or names_the_other_columns(graph) or _is_matrix(graph):
        return matrix.read(graph, weight)
    columns = column_names(graph)
    # numpy would turn a null among Arrow's categories into a category. `from_edges` refuses it.
    nulls = is_instance(graph, "pyarrow", "Table") and any(one.null_count for one in graph.columns)
    if len(columns or ()) > 2 or nulls or index_may_hold_ends(graph):
        return file.read(from_edges(graph, weight=weight, signed=signed), HOST_DEFAULT)
    edges = edge_array.read(graph, weight)
    two_kinds = columns and len(columns) == 2 and headings.are_two_kinds(*map(str, columns))
    if two_kinds and isinstance(edges.nodes, range) and np.isin(*edges.ends.T).any():
        warn(
            f"the columns {columns} seem to number different things, and a number in both is read "
            "as one node; pass bipartite=True, or from_edges(table, bipartite=False)"
        )
    # A list may mix types on purpose, but not with numbers at one end and text at the other.
    if not isinstance(edges.nodes, range) and (columns or _ends_differ_in_type(edges)):
        for doubt in doubts_about_objects(edges.nodes):
            warn(doubt)
    return edges


def _ends_differ_in_type(edges: Edges) -> bool:
    is_text = np.fromiter(map(str.__instancecheck__, edges.nodes), bool, len(edges.nodes))
    return bool(np.not_equal(*is_text[edges.ends].T).all())


def index_may_hold_ends(graph: Any) -> bool:
    """Of a DataFrame with up to two columns, which are otherwise an array of edges."""
    if is_instance(graph, "pandas", "Series"):
        return bool(graph.index.nlevels > 1)
    if not is_instance(graph, "pandas", "DataFrame") or not graph.shape[1]:
        return False
    table = ColumnTable(graph)
    order, doubts = column_order(table, Request())
    for doubt in doubts:
        warn(f"{doubt} (keywords of from_edges)")
    return order != table.columns


def _read_two_sets(graph: Any, weight: Any, signed: bool) -> Edges:
    if not _is_matrix_of_two_sets(graph):
        table = from_edges(graph, weight=weight, bipartite=True, signed=signed)
        return file.read(table, HOST_DEFAULT)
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
    graph = with_labels(graph)
    rows, columns = graph.shape
    labelled = isinstance(graph, Labelled)
    if rows != columns or (
        labelled and set(map(str, graph.columns)).isdisjoint(map(str, graph.rows))
    ):
        return False
    ends = two_sets.ends - np.array([0, rows])
    arcs = Edges(range(rows), ends, two_sets.weights, True)
    return bool(np.not_equal(*ends.T).all()) and not matrix.fold(arcs, None).directed


def _is_matrix_of_two_sets(graph: Any) -> bool:
    """As against a table of edges."""
    if is_sparse(graph) or names_the_other_columns(graph):
        return True
    if (columns := column_names(graph)) is not None:
        if not is_instance(graph, "pandas", "DataFrame") or len(columns) < 2:
            return False
        if any(kind.kind not in "biuf" for kind in graph.dtypes):
            return False
        header = list(map(str, columns))
        if headings.named_ends(header) or headings.are_two_kinds(*header[:2]):
            return False
        # `groupby` leaves the ends in the index, and `crosstab` and `pivot` name the columns' axis.
        if graph.columns.name is not None:
            return True
        levels = [str(name) for name in graph.index.names]
        few_or_amounts = len(columns) < 4 or all(map(headings.is_an_amount, header))
        if len(levels) > 1 and (few_or_amounts or headings.named_ends(levels)):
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
            "these columns could be a matrix's, or the ends of edges; pass "
            "from_adjacency(matrix, bipartite=True) or from_edges(table, bipartite=True)"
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
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        return False
    if shape[0] == 2 and not all(isinstance(name, str) for name in column_names(graph) or [0]):
        return False  # two edges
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
    names = pairs.ravel().tolist()
    # A view may outlive its graph, which networkx 3.7 holds weakly, but it keeps the adjacency.
    nodes = tuple(filter(set(names).__contains__, view._adjdict))
    directed = not any(is_instance(view, _VIEWS, kind) for kind in _UNDIRECTED_VIEWS)
    edges = Edges(nodes, ends_among(nodes, names), None, directed)
    if weights is None and weight is not HOST_DEFAULT:
        weights = weight
    return edges if weights is None else edges.with_weights(weights)
