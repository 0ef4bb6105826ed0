"""Adjacency matrices, sparse or dense. One that is not symmetric is directed."""

import copy
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.extras import is_instance, is_missing, is_sparse
from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.file_graph import FileGraph, file_graph_of
from mocd_plugin.io.mirrors import ROUNDING, without_self_similarity
from mocd_plugin.io.reading import GraphFileError, Reading, library_errors
from mocd_plugin.io.table.arrow import in_arrow
from mocd_plugin.io.table.names import is_whole, names_of_two_sets

SIDES = ("row", "column")
_SAME_LABELS = (
    "if they are one set of nodes, give both all the labels, with "
    "matrix.reindex(index=labels, columns=labels, fill_value=0)"
)


def from_adjacency(
    matrix: Any,
    *,
    nodes: Iterable[Hashable] | None = None,
    directed: bool | None = None,
    bipartite: bool | None = None,
) -> FileGraph:
    """Make a graph of a matrix whose values are the weights.

    A diagonal that holds the matrix's greatest value throughout is dropped.

    Parameters
    ----------
    matrix : an array, a scipy sparse matrix, or a DataFrame
        A table's first column may hold the names of the rows.
    nodes : sequence or None
        The names of the rows. By default a DataFrame's labels, else 0..n−1.
    directed : bool
        By default, unless the matrix is symmetric to within rounding. A triangular matrix needs
        it. If False and the matrix is not symmetric, each entry is an edge.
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
    names = None if nodes is None else tuple(getattr(nodes, "tolist", lambda: nodes)())
    matrix = in_arrow(matrix)
    is_table = hasattr(matrix, "shape") or isinstance(matrix, dict)
    matrix = with_labels(matrix if is_table else np.asarray(matrix))
    two_sets = _is_oblong(matrix) if bipartite is None else bipartite
    reading = Reading(directed=directed, bipartite=two_sets)
    return file_graph_of(read_matrix(matrix, reading, names)._replace(format="matrix"))


class Labelled(NamedTuple):
    """A matrix with the names of its rows and its columns."""

    values: Any
    rows: list[Any]
    columns: list[Any]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)


def columns_of(table: Any) -> list[tuple[Any, Any]]:
    """The label and the cells of each column of a frame or a dict. Otherwise nothing."""
    if isinstance(table, dict) and not hasattr(table, "tocoo"):  # scipy's DOK is a dict
        return list(table.items())
    if is_instance(table, "pyarrow", "Table"):
        return list(zip(table.column_names, table.columns, strict=True))
    return list(table.items()) if is_instance(table, "pandas", "DataFrame") else []


def with_labels(matrix: Any) -> Any:
    """A frame as `Labelled`, and any other matrix as it is.

    The rows are named by a first column of text, by a last one as in Arrow, or else by the index.
    """
    columns = [(label, np.asarray(cells)) for label, cells in columns_of(matrix)]
    if not columns:
        return matrix
    rows = matrix.index.tolist() if hasattr(matrix, "index") else list(range(len(columns[0][1])))
    for place in (0, -1) if len(columns) > 1 else ():
        cells = columns[place][1].tolist()
        if (place == 0 and names_the_other_columns(matrix)) or set(map(type, cells)) == {str}:
            rows = cells
            del columns[place]
            break
    values = np.column_stack([cells for _, cells in columns])
    return Labelled(values, rows, [label for label, _ in columns])


def names_the_other_columns(table: Any) -> bool:
    """Whether its first column does, as `read_csv` leaves a matrix if given no `index_col`."""
    shape: tuple[int, ...] = getattr(table, "shape", ())
    if len(shape) != 2 or not 2 <= shape[0] == shape[1] - 1 or not (columns := columns_of(table)):
        return False
    labels = [label for label, _ in columns]
    # Under pandas's default headings, the nodes 1 and 2 could start two weighted edges.
    firsts = set(map(str, np.asarray(columns[0][1]).tolist()))
    return labels != list(range(len(labels))) and firsts == set(map(str, labels[1:]))


def _is_oblong(matrix: Any) -> bool:
    """Whether the matrix is not square, so that its rows and columns must be different nodes."""
    oblong = len(matrix.shape) == 2 and bool(matrix.shape[0] != matrix.shape[1])
    if oblong and isinstance(matrix, Labelled):
        rows = {label for label in matrix.rows if isinstance(label, str) and not label.isdigit()}
        if 2 * len(rows.intersection(matrix.columns)) > min(matrix.shape):
            raise GraphFileError(
                f"the matrix is not square, but its rows and its columns share labels; "
                f"{_SAME_LABELS}; if they are two sets, pass bipartite=True"
            )
    return oblong


def read_matrix(matrix: Any, reading: Reading, nodes: Sequence[Hashable] | None = None) -> Edges:
    """The edges of a matrix. With `reading.bipartite`, the nodes are the rows, then the columns."""
    if len(matrix.shape) != 2 or not (reading.bipartite or matrix.shape[0] == matrix.shape[1]):
        raise GraphFileError(
            f"an adjacency matrix must be square, not of shape {matrix.shape}; if rows and columns "
            "are two sets of nodes, pass bipartite=True"
        )
    rows, columns = matrix.shape
    if isinstance(matrix, Labelled):
        matrix, labels = _of_two_sets(matrix) if reading.bipartite else _aligned(matrix)
        nodes = labels if nodes is None else nodes
    size, what = (rows + columns, "rows and columns") if reading.bipartite else (rows, "rows")
    nodes = _checked_names(nodes, size, what)
    sparse = is_sparse(matrix)
    ends, values = _sparse_entries(matrix) if sparse else _dense_entries(matrix, reading.unweighted)
    edges = of_entries(nodes, rows, ends, values, reading)
    has_repeats = sparse and len(ends) < matrix.nnz
    has_repeats = has_repeats and not (reading.bipartite or reading.unweighted)
    return _with_repeats(edges, matrix) if has_repeats else edges


def of_entries(
    nodes: Sequence[Hashable], rows: int, ends: IntArray, values: Any, reading: Reading
) -> Edges:
    """The edges of a matrix from its entries that are not 0, which are sorted and distinct."""
    reading = reading.but(sides=SIDES if reading.bipartite else None, earlier=None)
    if reading.bipartite:
        sides = np.arange(len(nodes)) >= rows
        edges = Edges(nodes, ends + np.array([0, rows]), None, bool(reading.directed), sides)
    else:
        edges = Edges(nodes, ends, None, True)
    is_real = values is not None and values.dtype.kind in "biuf"
    if values is not None and not reading.unweighted:
        edges = edges.with_weights(values)
    if not reading.bipartite:
        compared = values.astype(np.float64) if is_real and reading.unweighted else edges.weights
        kept = without_self_similarity(edges, compared)
        edges = fold(edges if kept is None else edges.subset(kept), reading.directed)
    if reading.directed is None and _is_triangular(edges):
        how = "" if reading.in_file else " to from_adjacency"
        raise GraphFileError(
            f"the matrix is triangular; pass directed=False{how} if it is half of a symmetric one, "
            "or directed=True"
        )
    return edges._replace(reading=reading)


def matrix_graph(
    format: str,
    labels: tuple[Sequence[str], Sequence[str]],
    ends: IntArray,
    values: FloatArray | None,
    reading: Reading,
) -> Edges:
    """`labels` name the rows and the columns. `ends` are sorted, and none is repeated."""
    rows, columns = labels
    if len(rows) != len(columns) and reading.bipartite is False:
        raise GraphFileError(
            f"an adjacency matrix must be square, not {len(rows)} by {len(columns)}; if rows and "
            "columns are two sets of nodes, pass bipartite=True"
        )
    two_sets = bool(reading.bipartite) or len(rows) != len(columns)
    if any(len(set(names)) < len(names) for names in labels):
        raise GraphFileError("two rows or two columns of the matrix have the same name")
    nodes = _rows_and_columns(rows, columns) if two_sets else tuple(rows)
    with library_errors(format):
        edges = of_entries(nodes, len(rows), ends, values, reading.but(bipartite=two_sets or None))
    return edges._replace(format=format)


def counted_names(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


def _rows_and_columns(rows: Sequence[Any], columns: Sequence[Any]) -> tuple[Any, ...]:
    names = [*rows, *columns]
    is_column = np.arange(len(names)) >= len(rows)
    return names_of_two_sets(names, is_column, SIDES, all(map(is_whole, names)))


def are_rows_and_columns(edges: Edges) -> bool:
    """Whether the nodes only count the rows, and then the columns, of a matrix without labels."""
    is_matrix = edges.reading is not None and edges.reading.sides == SIDES
    return is_matrix and tuple(edges.nodes) == tuple(range(len(edges.nodes)))


def _of_two_sets(frame: Labelled) -> tuple[Any, Sequence[Hashable] | None]:
    only_count = all(names == list(range(len(names))) for names in (frame.rows, frame.columns))
    for names in (frame.rows, frame.columns):
        _checked_names(names, len(names), "rows or columns")
    return frame.values, None if only_count else _rows_and_columns(frame.rows, frame.columns)


def _checked_names(nodes: Sequence[Hashable] | None, size: int, what: str) -> Sequence[Hashable]:
    if size > _core.MAX_NODES:
        raise ValueError(f"the matrix has {size} {what}; the limit is {_core.MAX_NODES} nodes")
    nodes = range(size) if nodes is None else nodes
    if len(nodes) != size or not (isinstance(nodes, range) or len(set(nodes)) == size):
        raise ValueError(f"nodes must give each of the {size} {what} a name of its own")
    return nodes


def fold(arcs: Edges, directed: bool | None) -> Edges:
    """`arcs` are a matrix's entries, sorted and none repeated. Symmetric ones come twice."""
    if directed or not _core.is_symmetric(len(arcs.nodes), arcs.ends, arcs.weights, ROUNDING):
        return arcs._replace(directed=directed is not False)
    upper = np.flatnonzero(arcs.ends[:, 0] <= arcs.ends[:, 1])
    weights = None if arcs.weights is None else arcs.weights[upper]
    return Edges(arcs.nodes, arcs.ends.take(upper, axis=0), weights, False)


def _is_triangular(edges: Edges) -> bool:
    """Whether all arcs lie on one side of the diagonal. Two might by chance, so it takes three."""
    if not edges.directed:
        return False
    sources, targets = edges.ends.T
    fewer, more = sorted([np.count_nonzero(sources < targets), np.count_nonzero(sources > targets)])
    return fewer == 0 and more > 2


def summed(ends: IntArray, values: Any) -> tuple[IntArray, Any]:
    """The sorted entries. Repeats are added from the lightest, so their order has no effect."""
    order = np.lexsort((values, ends[:, 1], ends[:, 0]))
    firsts = np.flatnonzero(np.diff(ends[order], axis=0, prepend=-1).any(axis=1))
    ends, values = ends[order[firsts]], np.add.reduceat(values[order], firsts)
    return ends[values != 0], values[values != 0]


def _with_repeats(edges: Edges, matrix: Any) -> Edges:
    """The edges with repeated entries apart. The core then sums them, as it does for any host."""
    entries = matrix.tocoo()
    if matrix.dtype.kind != "f" or (entries.data < 0).any():
        return edges
    # These are the entries that became edges: not the lower half of a symmetric matrix, for one.
    keys = entries.row.astype(np.int64) * len(edges.nodes) + entries.col
    kept = (entries.data != 0) & np.isin(keys, edges.ends @ [len(edges.nodes), 1])
    ends = np.column_stack([entries.row[kept], entries.col[kept]]).astype(np.int64)
    return edges._replace(ends=ends).with_weights(entries.data[kept])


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


def _dense_entries(matrix: Any, unweighted: bool) -> tuple[IntArray, Any]:
    if np.ma.is_masked(matrix):
        raise ValueError("the matrix has masked entries; pass its filled(0) if they are no edges")
    values = np.asarray(matrix)
    if values.dtype.kind not in "biufO":
        raise TypeError(f"an adjacency matrix must hold real numbers, not {values.dtype}")
    # Weights are checked later, where the error can name the edge.
    of_objects = values.dtype.kind == "O"
    if unweighted and (any(map(is_missing, values.flat)) if of_objects else np.isnan(values).any()):
        raise ValueError("the matrix has missing values; fill in 0 where there is no edge")
    present = values != 0
    GRAPH_ALONE.require(len(values), np.count_nonzero(present))
    return np.ascontiguousarray(np.argwhere(present), dtype=np.int64), values[present]
