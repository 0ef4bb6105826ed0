"""Adjacency matrices, sparse or dense. One that is not symmetric is directed."""

from __future__ import annotations

import copy
import dataclasses
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT, IntArray
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.frames import Labelled, with_labels
from mocd_plugin.graphs.values import is_missing, is_sparse
from mocd_plugin.system.memory import GRAPH_ALONE
from mocd_plugin.system.warn import warn

#: Rounding in single precision stays well under this share of a value.
_ROUNDING = 1e-6
#: Loops that hold more than this share of all weight change which partition is best.
_HEAVY_LOOPS = 0.1
_SAME_LABELS = (
    "if they are one set of nodes, give both all the labels, with "
    "matrix.reindex(index=labels, columns=labels, fill_value=0)"
)
SELF_SIMILARITY = (
    "the diagonal holds the greatest value throughout, as in a matrix of correlations, and is read "
    "as a loop at each node, which favours small communities; set the diagonal to 0"
)
TRIANGULAR = "the matrix is triangular, and is read as directed; if it is half of a symmetric one, "


def read(matrix: Any, weight: Any, two_sets: bool = False) -> Edges:
    if weight is not None and weight is not HOST_DEFAULT:
        raise ValueError(
            f"a matrix's values are its weights, so weight can only be None, not {weight!r}"
        )
    reader = from_two_sets if two_sets else from_matrix
    return reader(with_labels(matrix), None, None, weight is not None)


def is_oblong(matrix: Any) -> bool:
    """Whether it is not square, so that its rows and its columns must be different nodes."""
    oblong = len(matrix.shape) == 2 and bool(matrix.shape[0] != matrix.shape[1])
    if oblong and isinstance(matrix, Labelled):
        rows = {label for label in matrix.rows if isinstance(label, str) and not label.isdigit()}
        if 2 * len(rows.intersection(matrix.columns)) > min(matrix.shape):
            warn(
                "the matrix is not square, so its rows and its columns are read as two sets of "
                f"nodes, though they share labels; {_SAME_LABELS}; else pass bipartite=True"
            )
    return oblong


def from_two_sets(
    matrix: Any, nodes: Sequence[Hashable] | None, directed: bool | None, weighted: bool = True
) -> Edges:
    """The nodes are the rows, and then the columns."""
    if len(matrix.shape) != 2:
        raise ValueError(f"a matrix has two axes, and this has the shape {matrix.shape}")
    rows, columns = matrix.shape
    if isinstance(matrix, Labelled):
        labels = matrix.rows, matrix.columns
        if nodes is None and labels != (list(range(rows)), list(range(columns))):
            nodes = rows_and_columns(*labels)
        matrix = matrix.values
    nodes = _checked_names(nodes, rows + columns, "rows and columns")
    ends, values = (
        _sparse_entries(matrix) if is_sparse(matrix) else _dense_entries(matrix, weighted)
    )
    ends[:, 1] += rows
    edges = Edges(nodes, ends, None, bool(directed), np.arange(len(nodes)) >= rows)
    return edges.with_weights(values) if weighted else edges


def side_name(side: str, name: Any) -> Any:
    return f"{side}:{name}" if isinstance(name, str) else (side, name)


def rows_and_columns(rows: Sequence[Any], columns: Sequence[Any]) -> tuple[Any, ...]:
    """If a name is on both sides, every name gets its side's in front."""
    if set(rows).isdisjoint(columns):
        return (*rows, *columns)
    return (*(side_name("row", n) for n in rows), *(side_name("column", n) for n in columns))


def _checked_names(nodes: Sequence[Hashable] | None, size: int, what: str) -> Sequence[Hashable]:
    if size > _core.MAX_NODES:
        raise ValueError(f"the matrix has {size} {what}; the limit is {_core.MAX_NODES} nodes")
    nodes = range(size) if nodes is None else nodes
    if len(nodes) != size or not (isinstance(nodes, range) or len(set(nodes)) == size):
        raise ValueError(f"nodes must give each of the {size} {what} a name of its own")
    return nodes


def from_matrix(
    matrix: Any, nodes: Sequence[Hashable] | None, directed: bool | None, weighted: bool = True
) -> Edges:
    if not is_sparse(matrix) and not hasattr(matrix, "shape"):
        matrix = np.asarray(matrix)
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix must be square, not of shape {matrix.shape}; if rows and columns "
            "are two sets of nodes, pass bipartite=True"
        )
    if isinstance(matrix, Labelled):
        matrix, labels = _aligned(matrix)
        nodes = labels if nodes is None else nodes
    nodes = _checked_names(nodes, matrix.shape[0], "rows")
    ends, values = (
        _sparse_entries(matrix) if is_sparse(matrix) else _dense_entries(matrix, weighted)
    )
    arcs = Edges(nodes, ends, None, True)
    edges = fold(arcs.with_weights(values) if weighted else arcs, directed)
    if weighted and is_sparse(matrix) and len(ends) < matrix.nnz:
        edges = _with_repeats(edges, matrix, len(edges.ends) < len(ends))
    if directed is None and is_triangular(edges):
        warn(TRIANGULAR + "pass from_adjacency(matrix, directed=False)")
    if has_self_similarity(edges):
        warn(SELF_SIMILARITY + ", as numpy.fill_diagonal(matrix, 0) does")
    return edges


def has_self_similarity(edges: Edges) -> bool:
    """Whether each node has a loop of the greatest weight, and the loops are heavy in all."""
    if edges.weights is None or len(edges.nodes) < 3:
        return False
    is_loop = edges.ends[:, 0] == edges.ends[:, 1]
    if np.count_nonzero(is_loop) != len(edges.nodes) or is_loop.all():
        return False
    weights = edges.weights / (np.abs(edges.weights).max() or 1)
    if weights[is_loop].min() < 1 - _ROUNDING or weights.min() >= 1 - _ROUNDING:
        return False
    return bool(weights.min() < 0 or len(edges.nodes) > _HEAVY_LOOPS * weights.sum())


def fold(arcs: Edges, directed: bool | None) -> Edges:
    """`arcs` are a matrix's entries, sorted and none repeated. Symmetric ones come twice."""
    if directed or not _core.is_symmetric(len(arcs.nodes), arcs.ends, arcs.weights, _ROUNDING):
        return dataclasses.replace(arcs, directed=directed is not False)
    upper = np.flatnonzero(arcs.ends[:, 0] <= arcs.ends[:, 1])
    weights = None if arcs.weights is None else arcs.weights[upper]
    return Edges(arcs.nodes, arcs.ends.take(upper, axis=0), weights, False)


def is_triangular(edges: Edges) -> bool:
    """Any two arcs might point one way by chance."""
    if not edges.directed:
        return False
    sources, targets = edges.ends.T
    fewer, more = sorted([np.count_nonzero(sources < targets), np.count_nonzero(sources > targets)])
    return fewer == 0 and more > 2


def summed(ends: IntArray, values: Any) -> tuple[IntArray, Any]:
    """Sorted, with repeats added up: from the lightest, so that their order does not matter."""
    order = np.lexsort((values, ends[:, 1], ends[:, 0]))
    firsts = np.flatnonzero(np.diff(ends[order], axis=0, prepend=-1).any(axis=1))
    ends, values = ends[order[firsts]], np.add.reduceat(values[order], firsts)
    return ends[values != 0], values[values != 0]


def _with_repeats(edges: Edges, matrix: Any, folded: bool) -> Edges:
    """Where it can, the core adds up repeats, which gives the bits that every other host gives."""
    entries = matrix.tocoo()
    if matrix.dtype.kind != "f" or (entries.data < 0).any():
        return edges
    kept = (entries.data != 0) & ((entries.row <= entries.col) | (not folded))
    ends = np.column_stack([entries.row[kept], entries.col[kept]]).astype(np.int64)
    return Edges(edges.nodes, ends, None, edges.directed).with_weights(entries.data[kept])


def _aligned(frame: Labelled) -> tuple[Any, Sequence[Hashable]]:
    """The values with the columns in the rows' order, and the names."""
    rows, columns, counting = frame.rows, frame.columns, list(range(len(frame.rows)))
    if rows == columns == counting:
        return frame.values, range(len(rows))
    # `read_csv` makes numbers of the index, and leaves the header as text.
    places = {str(name): place for place, name in enumerate(columns)}
    if len(places) == len(rows) and places.keys() == set(map(str, rows)):
        return frame.values[:, [places[str(name)] for name in rows]], tuple(rows)
    if counting in (rows, columns):
        return frame.values, tuple(columns if rows == counting else rows)
    raise ValueError(
        "the rows and the columns of an adjacency matrix must have the same names, each once; "
        f"{_SAME_LABELS}; if they are two sets, pass bipartite=True; and to ignore the labels, "
        "pass its to_numpy()"
    )


def check_arrays(matrix: Any) -> None:
    """scipy builds a matrix from its arrays unchecked, and crashes when it converts a bad one."""
    if matrix.format in ("csr", "csc", "bsr"):
        try:
            copy.copy(matrix).check_format(full_check=True)  # it may replace the arrays
        except ValueError as error:
            raise ValueError(f"the sparse matrix is malformed: {error}") from None


def _sparse_entries(matrix: Any) -> tuple[IntArray, Any]:
    GRAPH_ALONE.require(max(matrix.shape), matrix.nnz)
    check_arrays(matrix)
    rows = matrix.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()  # scipy merges repeated entries in place
        rows.sum_duplicates()
    repeats = rows.nnz < matrix.nnz and matrix.dtype.kind == "f"
    entries = matrix.tocoo() if repeats else rows.tocoo(copy=False)
    ends = np.empty((entries.nnz, 2), dtype=np.int64)
    ends[:, 0], ends[:, 1] = entries.row, entries.col
    if repeats:
        return summed(ends, entries.data)
    kept = entries.data != 0
    return (ends, entries.data) if kept.all() else (ends[kept], entries.data[kept])


def _dense_entries(matrix: Any, weighted: bool) -> tuple[IntArray, Any]:
    if np.ma.is_masked(matrix):
        raise ValueError("the matrix has masked entries; pass its filled(0) if they are no edges")
    values = np.asarray(matrix)
    if values.dtype.kind not in "biufO":
        raise TypeError(f"an adjacency matrix must hold real numbers, not {values.dtype}")
    # Weights are checked later, where the error can name the edge.
    if not weighted and (
        any(map(is_missing, values.flat)) if values.dtype.kind == "O" else np.isnan(values).any()
    ):
        raise ValueError("the matrix has missing values; fill in 0 where there is no edge")
    present = values != 0
    GRAPH_ALONE.require(len(values), np.count_nonzero(present))
    return np.ascontiguousarray(np.argwhere(present), dtype=np.int64), values[present]
