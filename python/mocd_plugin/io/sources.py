"""Tell what kind of input a graph is, and hand it to its reader."""

import numbers
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from mocd_plugin._util.extras import is_instance, is_sparse
from mocd_plugin._util.types import HOST_DEFAULT, IntArray
from mocd_plugin.graph.edges import Edges, ends_among
from mocd_plugin.hosts import adapter, host_of
from mocd_plugin.io import matrix, mirrors
from mocd_plugin.io.file_graph import FileGraph, edges_of
from mocd_plugin.io.reading import GraphFileError, Reading
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.arrow import in_arrow
from mocd_plugin.io.table.in_memory import table_of_rows
from mocd_plugin.io.table.read import read_in_memory

_VIEWS = "networkx.classes.reportviews"
_UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")


def read_edges(data: Any, weight: Any, reading: Reading) -> Edges:
    """The edges of any input but `Layers` and `Graph`. `weight` is the caller's keyword."""
    if host := host_of(data):
        return _of_host(adapter(host), data, weight, reading.signed)
    if any(is_instance(data, _VIEWS, view) for view in ("OutEdgeView", "OutEdgeDataView")):
        return _of_edge_view(data, weight, reading)
    if isinstance(data, FileGraph):
        return of_file_graph(data, weight)
    data = in_arrow(data)
    is_table = isinstance(data, Iterable) or hasattr(data, "__array__") or is_sparse(data)
    if not is_table or isinstance(data, str | bytes) or is_instance(data, "anndata", "AnnData"):
        kind = type(data).__name__
        advice = "tl.hpmocd takes an AnnData" if kind == "AnnData" else "read_graph reads a file"
        raise TypeError(
            "graph must be a graph of networkx, igraph or graph-tool, an adjacency matrix, or a "
            f"table or list of edges, not {kind}; {advice}"
        )
    is_matrix = _is_matrix_of_two_sets if reading.bipartite else _is_matrix
    if is_sparse(data) or matrix.names_the_other_columns(data) or is_matrix(data):
        return _of_matrix(data if hasattr(data, "shape") else np.array(data), weight, reading)
    if is_array_of_numbers(data) and not reading.bipartite:
        ends = positions_in(data)
        count = int(ends.max(initial=-1)) + 1
        check_positions(np.bincount(ends.ravel()) if count <= 2 * ends.size else None)
        edges = Edges(range(count), ends)
        edges = edges if weight is None or weight is HOST_DEFAULT else edges.with_weights(weight)
        return edges.subset(ends[:, 0] <= ends[:, 1]) if mirrors.are_all_mirrored(edges) else edges
    return of_file_graph(read_passed_table(data, weight, reading), HOST_DEFAULT)


def read_passed_table(
    data: Any, weight: Any, reading: Reading, few_rows: bool = False
) -> FileGraph:
    """Read a table that went straight to a call. An error says whose keywords it advises."""
    try:
        return read_in_memory(data, weight, reading, few_rows)
    except GraphFileError as error:
        # An update takes none of the keywords, and a search takes some.
        if not re.search("=" if reading.earlier else "source=|directed=", error.problem):
            raise
        raise GraphFileError(f"{error.problem} (keywords of from_edges)") from None


def of_file_graph(graph: FileGraph, weight: Any) -> Edges:
    edges = edges_of(graph)
    if edges.layer_column is not None:
        raise ValueError("this graph was read with layer=; pass Layers(graph), or read it without")
    if weight is None:
        reading = edges.reading and edges.reading.but(weight=None, unweighted=True)
        return edges._replace(weights=None, reading=reading)
    weights = edges.weights if weight is HOST_DEFAULT else weight
    return edges if weights is None else edges.with_weights(weights)


def _of_host(host: Any, graph: Any, weight: Any, signed: bool) -> Edges:
    """The edges of a host's graph. An attribute "sign" is applied as a table's column is."""
    found: tuple[Edges, Any] = host.read(graph, weight, signed)
    edges, signs = found
    if signs is not None and (signed or weight is not None):
        return edges.with_signs(signs, 'the attribute "sign"', signed)
    if signed and weight is HOST_DEFAULT and not edges.has_negative:
        for name in host.edge_attributes(graph):
            values = host.edge_values(graph, name)
            if any(isinstance(value, numbers.Real) and float(value) < 0 for value in values):
                raise ValueError(
                    f"signed=True, but no weight is negative, and the attribute {name!r} is not "
                    f'used; pass weight="{name}", or weight=None'
                )
    return edges


def _of_edge_view(view: Any, weight: Any, reading: Reading) -> Edges:
    """`G.edges`, called or not. It keeps the nodes of its graph, and keys are no weights."""
    view = view() if callable(view) else view
    keyed = getattr(view, "keys", False) is True
    rows = [(*edge[:2], *edge[3:]) if keyed else edge for edge in view]
    names = [name for row in rows for name in row[:2]]
    # A view may outlive its graph, which networkx 3.7 holds weakly, but it keeps the adjacency.
    nodes = tuple(filter(set(names).__contains__, view._adjdict))
    directed = not any(is_instance(view, _VIEWS, kind) for kind in _UNDIRECTED_VIEWS)
    ends = ends_among(nodes, names)
    numbered = [(*pair, *row[2:]) for pair, row in zip(ends.tolist(), rows, strict=True)]
    if weight is HOST_DEFAULT and table_of_rows(numbered[:1]).width == 3:
        weight = 3  # the view was asked for these values
    reading = reading.but(source=1, target=2, directed=directed, mirrored=False, bipartite=None)
    graph = read_in_memory(numbered, weight, reading)
    sides = np.isin(np.arange(len(nodes)), ends[:, 1])
    return Edges(nodes, ends, graph.weights, directed, None if sides[ends[:, 0]].any() else sides)


def is_array_of_numbers(data: Any) -> bool:
    is_array = hasattr(data, "__array__") and not (matrix.columns_of(data) or hasattr(data, "iloc"))
    return is_array and np.asarray(data).dtype.kind in "biuf"


def positions_in(array: Any) -> IntArray:
    """The ends in an array of edges, whose numbers are the positions of nodes."""
    if np.ma.is_masked(array):
        raise ValueError("the edge array has masked entries, which are no nodes")
    pairs = np.asarray(array).reshape(0, 2) if np.shape(array) == (0,) else np.asarray(array)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        advice = (
            "an adjacency matrix must be square or go with bipartite=True, and from_edges takes a "
            "table with more columns"
        )
        if pairs.ndim == 2 and len(pairs) == 2:
            advice = "if each column is an edge, pass its transpose, .T"
        raise ValueError(f"an edge array must have the shape (m, 2), not {pairs.shape}; {advice}")
    if pairs.dtype.kind == "b":
        raise TypeError("an edge array must hold integers or names, not bool")
    if pairs.dtype.kind == "f":
        for edge in np.flatnonzero(~(pairs == np.floor(pairs)).all(axis=1))[:1]:
            raise ValueError(
                f"edge {edge} is {pairs[edge].tolist()}; node numbers must be whole. If these are "
                "points, cluster them with mocd_plugin.sklearn.HPMOCD"
            )
    if pairs.size and not 0 <= pairs.min() <= pairs.max() < 2**62:
        check_positions(None)
    return np.ascontiguousarray(pairs, dtype=np.int64)


def check_positions(used: Any) -> None:
    """`used` says of each position whether it is in an edge. None if far too few can be."""
    if used is None or 2 * np.count_nonzero(used) < len(used):
        raise ValueError(
            "the integers in an edge array are positions from 0, but some are negative, or over "
            "half of the positions would be unused; pass from_edges(edges) if the integers are "
            "names, and a sparse matrix if that many nodes are isolated"
        )


def _of_matrix(data: Any, weight: Any, reading: Reading) -> Edges:
    if weight is not None and weight is not HOST_DEFAULT:
        raise ValueError(
            f"a matrix's values are its weights, so weight can only be None, not {weight!r}"
        )
    data = matrix.with_labels(data)
    if reading.bipartite and _is_adjacency(data):
        raise ValueError(
            "this symmetric matrix does not tell its two sides; pass one side's nodes as bipartite"
        )
    unweighted = reading.unweighted or weight is None
    return matrix.read_matrix(data, reading.but(unweighted=unweighted, weight=None))


def _is_adjacency(data: Any) -> bool:
    """Whether its rows and columns could be the nodes of an undirected graph without loops."""
    labelled = isinstance(data, matrix.Labelled)
    are_two_sets = labelled and {*map(str, data.rows)}.isdisjoint(map(str, data.columns))
    if are_two_sets or len(set(data.shape)) > 1:
        return False
    values = data.values if labelled else data
    try:
        edges = matrix.read_matrix(values, Reading(directed=True))
    except (TypeError, ValueError):  # the reading of two sets names the fault
        return False
    return not values.diagonal().any() and not matrix.fold(edges, None).directed


def _is_matrix_of_two_sets(data: Any) -> bool:
    """Whether the data is a matrix of rows against columns, and not a table of edges."""
    if is_instance(data, "pandas", "DataFrame"):
        header, width = list(map(str, data.columns)), data.shape[1]
        if width < 2 or any(kind.kind not in "biuf" for kind in data.dtypes):
            return False
        if headings.named_ends(header) or headings.are_two_kinds(*header[:2]):
            return False
        # `groupby` leaves the ends in the index, and `crosstab` and `pivot` name the columns' axis.
        if data.columns.name is not None:
            return True
        levels = [str(name) for name in data.index.names]
        few_or_amounts = width < 4 or all(map(headings.is_an_amount, header))
        if len(levels) > 1 and (few_or_amounts or headings.named_ends(levels)):
            return False
        if data.index.dtype.kind not in "iu" or list(data.columns) != list(range(width)):
            has_no_ends = width > 3 and not any(headings.likely_ends(header))
            return bool(data.index.dtype.kind not in "iu" or has_no_ends)
    elif isinstance(data, list) and data and all(isinstance(row, list) for row in data):
        data = np.array(data) if len(set(map(len, data))) == 1 else None
    elif not isinstance(data, np.ndarray):
        return False
    values = np.asarray(data)
    if values.ndim != 2 or values.dtype.kind not in "biuf":
        return False
    if values.shape[1] == 3 or (values.shape[1] == 2 and len(values) > 4 and values.max() <= 1):
        raise ValueError(
            "these columns could be a matrix's, or the ends of edges; pass "
            "from_adjacency(matrix, bipartite=True) or from_edges(table, bipartite=True)"
        )
    return bool(values.shape[1] != 2)


def _is_matrix(data: Any) -> bool:
    """Whether the data is an adjacency matrix, and not a table of edges."""
    if isinstance(data, list | tuple):
        # Three tuples of three are edges.
        kinds = (list, np.ndarray) if len(data) == 3 else (list, np.ndarray, tuple)
        square = len(data) > 2 and all(isinstance(r, kinds) and len(r) == len(data) for r in data)
        if not square or not all(isinstance(cell, numbers.Real) for cell in data[0]):
            return False
        data = np.array(data)
    shape: tuple[int, ...] = getattr(data, "shape", ())
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        return False
    labels = [label for label, _ in matrix.columns_of(data)]
    if shape[0] == 2 and set(map(type, labels)) != {str}:
        return False  # two edges
    if labels and set(map(str, getattr(data, "index", ()))) != set(map(str, labels)):
        return False
    values = np.asarray(data)
    is_bare = shape == (3, 3) and labels in ([], [0, 1, 2])
    if is_bare and values.diagonal().any() and (values != values.T).any():
        raise ValueError(
            "these three rows could be a matrix, or edges with weights; pass "
            "from_adjacency(matrix) or from_edges(table)"
        )
    return True
