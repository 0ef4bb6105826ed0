"""The columns of a table of pandas, polars, Arrow or numpy."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin.graphs.edge_array import number_names
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.values import is_instance, is_missing, is_sparse
from mocd_plugin.io.file_graph import FileGraph, GraphFileError
from mocd_plugin.io.table.rows import SAMPLE_ROWS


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
