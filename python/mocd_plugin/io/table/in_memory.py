"""Graphs from tables and matrices that are in memory."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin import _options
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graphs.edge_array import in_row_order, number_names
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.matrix import from_matrix, from_two_sets
from mocd_plugin.graphs.values import is_instance, is_missing, is_sparse
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.table.columns import read_table
from mocd_plugin.io.table.rows import SAMPLE_ROWS
from mocd_plugin.system.warn import warn

_KEYWORDS = {
    "read it with --format matrix and --bipartite": "pass from_adjacency(matrix)",
    "--unweighted": "weight=None",
    "--no-bipartite": "bipartite=False",
    "--bipartite": "bipartite=True",
}


def from_edges(
    table: Any,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Any = HOST_DEFAULT,
    directed: bool = False,
    bipartite: bool | None = None,
    layer: Hashable | None = None,
) -> FileGraph:
    """Make a graph of a table with a row for each edge. Integers are names, not positions.

    Columns that are not named are worked out as in a file.

    Parameters
    ----------
    table : a table of pandas, polars or Arrow, a dict of columns, an array, or a list of rows
    source, target : column
        A name, or a number from 1.
    weight : column, array or None
        None ignores weights.
    directed : bool
    bipartite : bool
        Whether sources and targets are two sets of nodes. If a name is in both, each name gets its
        column's in front: "movie:Up" for text, and ("movie", 7) for anything else.
    layer : column
        Each edge's layer or time slice. Pass the result to `Layers`.

    Raises
    ------
    ValueError
        A node is missing, a weight is wrong, or the table fits more than one reading.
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
        )
        graph, _ = read_table(columns, request)
    except GraphFileError as error:
        raise ValueError(_with_keywords(error.problem)) from None
    if own_weights:
        edges = Edges(graph.nodes, graph.edges, None, False)
        graph = dataclasses.replace(
            graph, weights=edges.with_weights(in_row_order(table, weight)).weights
        )
    for note in graph.notes:
        if isinstance(note, Doubt):
            warn(_with_keywords(note))
    notes = tuple(map(_with_keywords, graph.notes))
    return dataclasses.replace(graph, directed=_options.flag("directed", directed), notes=notes)


def from_adjacency(
    matrix: Any, *, nodes: Iterable[Hashable] | None = None, directed: bool | None = None
) -> FileGraph:
    """Make a graph of a matrix whose values are the weights.

    One that is not square has two sets of nodes: the rows, and then the columns.

    Parameters
    ----------
    matrix : an array, a scipy sparse matrix, or a DataFrame
    nodes : the rows' names
        By default a DataFrame's labels, else 0..n−1.
    directed : bool
        By default, unless the matrix is symmetric to within rounding. If False and it is not
        symmetric, each entry is an edge, so that a triangular matrix is read as it is meant.
    """
    directed = None if directed is None else _options.flag("directed", directed)
    names = None if nodes is None else tuple(getattr(nodes, "tolist", lambda: nodes)())
    matrix = matrix if hasattr(matrix, "shape") else np.asarray(matrix)
    oblong = len(matrix.shape) == 2 and matrix.shape[0] != matrix.shape[1]
    edges = (from_two_sets if oblong else from_matrix)(matrix, names, directed)
    return FileGraph(
        tuple(edges.nodes), edges.ends, edges.weights, edges.directed, "matrix", sides=edges.sides
    )


def _with_keywords(message: str) -> str:
    if "--" not in message:
        return str(message)
    for flag, keyword in _KEYWORDS.items():
        message = message.replace(flag, keyword)
    message = re.sub(r"--(\w+) (\d+)", r"\1=\2", message)
    return re.sub(r"--(source|target|weight)", r"\1=", message) + " (keywords of from_edges)"


def column_names(table: Any) -> list[Any] | None:
    """None for anything that has no named columns."""
    if is_instance(table, "pandas", "DataFrame") or is_instance(table, "polars", "DataFrame"):
        return list(table.columns)
    if is_instance(table, "pyarrow", "Table") or is_instance(table, "pyarrow", "RecordBatch"):
        return list(table.schema.names)
    return list(table.dtype.names) if isinstance(table, np.ndarray) and table.dtype.names else None


class ColumnTable:
    """A `Table` of arrays. Each is converted when it is first needed."""

    def __init__(self, table: Any, format: str = "table") -> None:
        self._format = format
        self._labels = (
            list(table)
            if isinstance(table, Mapping) and not callable(table)
            else column_names(table)
        )
        self._columns: list[Any]
        if is_instance(table, "pandas", "DataFrame"):
            self._columns = [column for _, column in table.items()]
        elif hasattr(table, "schema") and hasattr(table, "column"):
            self._columns = list(table.columns)
        elif self._labels is not None:
            self._columns = [table[label] for label in self._labels]
        else:
            self._columns = list(_as_rows(table).T)
        self.width = len(self._columns)
        if self.width < 2 or len(set(map(len, self._columns))) > 1:
            raise ValueError("a table of edges needs at least two columns, all of one length")
        counted = self._labels in (None, list(range(self.width)))
        self.header = [] if counted else [str(label) for label in self._labels or ()]

    def number(self, column: Any) -> Any:
        """A label as its number from 1, because labels need not be text."""
        labels = self._labels or []
        return labels.index(column) + 1 if column is not None and column in labels else column

    def sample(self, column: int) -> list[str]:
        values = self._columns[column]
        first = _as_array(getattr(values, "iloc", values)[:SAMPLE_ROWS])
        cells = first.astype(str) if first.dtype.kind == "M" else first
        return ["" if is_missing(cell) else str(cell).removesuffix(".0") for cell in cells.tolist()]

    def read(self, source: int, target: int, weight: int | None) -> FileGraph:
        ends = [_as_array(self._columns[column]) for column in (source, target)]
        kinds = {column.dtype.kind for column in ends}
        if len(kinds) > 1 or not kinds <= set("iufU") or not _all_whole(ends):
            ends = list(map(_as_objects, ends))
        try:
            edges = Edges(*number_names(np.column_stack(ends)), None, False)
            if weight is not None:
                edges = edges.with_weights(_as_array(self._columns[weight]))
        except (TypeError, ValueError) as error:
            raise GraphFileError(str(error)) from None
        return FileGraph(tuple(edges.nodes), edges.ends, edges.weights, False, self._format)


def _as_objects(column: NDArray[Any]) -> NDArray[Any]:
    """numpy would make plain integers of times in nanoseconds."""
    if column.dtype.kind in "mM":
        coarser = column.astype(f"{column.dtype.kind}8[us]")
        column = coarser if (coarser == column).all() else column
    return column.astype(object)


def _all_whole(columns: list[NDArray[Any]]) -> bool:
    return all(
        column.dtype.kind != "f" or ((column == np.floor(column)) & (abs(column) <= 2.0**53)).all()
        for column in columns
    )


def _as_array(column: Any) -> NDArray[Any]:
    if isinstance(column, list | tuple):
        return np.fromiter(column, dtype=object, count=len(column))
    if np.ma.is_masked(column):
        raise ValueError("the table has masked entries")
    if is_instance(column, "pyarrow", "Array") or is_instance(column, "pyarrow", "ChunkedArray"):
        column = column.to_numpy(zero_copy_only=False)
    return np.asarray(column)


def _as_rows(table: Any) -> NDArray[Any]:
    if is_sparse(table) or isinstance(table, str | bytes) or not isinstance(table, Iterable):
        raise TypeError(f"table must be a table or a list of edges, not {type(table).__name__}")
    if hasattr(table, "__array__"):
        rows = np.asanyarray(table)
    else:
        listed = list(table)
        if not all(isinstance(row, list | tuple | np.ndarray) for row in listed):
            raise TypeError("each row of the table must be a tuple or a list")
        if len(widths := set(map(len, listed)) or {2}) > 1:
            raise ValueError(f"the rows of the table differ in length: {sorted(widths)}")
        cells = itertools.chain.from_iterable(listed)
        rows = np.fromiter(cells, dtype=object).reshape(len(listed), widths.pop())
    if rows.ndim != 2 or (len(rows) == 2 and rows.shape[1] > 4 and hasattr(table, "shape")):
        raise ValueError(
            f"a table has a row for each edge, and this has the shape {rows.shape}; if each column "
            "is an edge, pass its transpose, .T"
        )
    return rows if np.ma.is_masked(rows) else np.asarray(rows)
