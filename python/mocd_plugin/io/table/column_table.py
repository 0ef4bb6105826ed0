"""The columns of a table of pandas, polars, Arrow or numpy."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._types import IntArray
from mocd_plugin.graphs.edge_array import number_names
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.frames import column_names, columns_of, number_arrow_names, plain_type
from mocd_plugin.graphs.values import is_instance, is_missing, is_sparse
from mocd_plugin.io.file_graph import FileGraph, GraphFileError
from mocd_plugin.io.table.rows import SAMPLE_ROWS


class ColumnTable:
    """A `Table` of arrays. Each is converted when it is first needed."""

    as_matrix = "pass from_adjacency(matrix), with bipartite=True for two sets of nodes"
    format = "table"

    def __init__(self, table: Any) -> None:
        if is_instance(table, "pandas", "Series") and table.index.nlevels > 1:
            table = table.to_frame("weight")  # as `groupby(...).size()` gives it
        labels, levels = column_names(table), []
        if isinstance(table, Mapping) and not callable(table):
            labels, self._arrays = list(table), list(table.values())
        else:
            self._arrays = list(_as_rows(table).T) if labels is None else columns_of(table)
        if is_instance(table, "pandas", "DataFrame"):
            every = map(table.index.get_level_values, range(table.index.nlevels))
            # Integers without a name only count rows, unless the ends can be nowhere else.
            needed = len(self._arrays) < 2 and table.index.nlevels > 1
            levels = [one for one in every if needed or one.name or one.dtype.kind not in "iu"]
        if is_instance(table, "pyarrow", "Table"):
            self._describe_arrow(table.schema)
        else:
            self._describe(labels, len(self._arrays), [level.name for level in levels])
        self._arrays += levels
        if self.width < 2 or len(set(map(len, self._arrays))) > 1:
            raise ValueError("a table of edges needs at least two columns, all of one length")

    def _describe(self, labels: list[Any] | None, count: int, levels: Sequence[Any]) -> None:
        """`count` columns with these `labels` are followed by the `levels` of an index."""
        self.width = count + len(levels)
        self.columns, self.index = list(range(count)), list(range(count, self.width))
        self._labels = [*(labels or ()), *levels]
        self._samples: dict[int, list[str]] = {}
        counted = labels in (None, self.columns) and not any(levels)
        self.header = (
            [] if counted else ["index" if one is None else str(one) for one in self._labels]
        )

    def _describe_arrow(self, schema: Any, keys: Sequence[str] = ()) -> None:
        """pandas stores an index as the last columns, and lists them in the schema's metadata."""
        self._describe(schema.names, len(schema.names), keys)
        stored = (schema.pandas_metadata or {}).get("index_columns", [])
        for column, field in enumerate(schema):
            unnamed = field.name.startswith("__index_level_")
            if unnamed or field.name in stored:
                self.columns.remove(column)
                if not (unnamed and "int" in str(field.type)) or len(schema) - len(stored) < 2:
                    self.index.insert(len(self.index) - len(keys), column)

    def _column(self, column: int) -> Any:
        return self._arrays[column]

    def _first_rows(self, column: int) -> Any:
        values = self._column(column)
        return getattr(values, "iloc", values)[:SAMPLE_ROWS]

    def number(self, column: Any) -> Any:
        """A label as its number from 1, because labels need not be text."""
        labels = self._labels
        return labels.index(column) + 1 if column is not None and column in labels else column

    def sample(self, column: int) -> list[str]:
        if column not in self._samples:
            first = _as_array(self._first_rows(column))
            cells = (first.astype(str) if first.dtype.kind == "M" else first).tolist()
            texts = ["" if is_missing(cell) else str(cell).removesuffix(".0") for cell in cells]
            self._samples[column] = texts
        return self._samples[column]

    def read(self, source: int, target: int, weight: int | None) -> FileGraph:
        edges = Edges(*self._ends([source, target]), None, False)
        if weight is not None:
            weights = _as_array(self._column(weight))
            with _as_file_error():
                edges = edges.with_weights(weights)
        return FileGraph(tuple(edges.nodes), edges.ends, edges.weights, False, self.format)

    def values(self, column: int, end: int) -> tuple[tuple[Any, ...], IntArray]:
        values, places = self._number([column, column])
        return values, places[:, 0]

    def categories(self, column: int) -> tuple[Any, ...]:
        values = self._column(column)
        kind: Any = getattr(values, "dtype", getattr(values, "type", None))
        if is_instance(kind, "polars", "Enum") or getattr(kind, "ordered", False):
            chunks = getattr(values, "chunks", [values])
            listed = (
                [kind.categories] if hasattr(kind, "categories") else [c.dictionary for c in chunks]
            )
            return tuple(name for part in listed for name in _as_objects(_as_array(part)).tolist())
        return ()

    def _ends(self, columns: Sequence[int]) -> tuple[tuple[Any, ...], IntArray]:
        return self._number(columns)

    def _number(
        self, columns: Sequence[int], as_text: bool = False
    ) -> tuple[tuple[Any, ...], IntArray]:
        """The names in two columns, and each cell's position among them."""
        arrays = list(map(self._column, columns))
        if numbered := number_arrow_names(arrays, as_text):
            return numbered
        ends = list(map(_as_array, arrays))
        kinds = {column.dtype.kind for column in ends}
        if len(kinds) > 1 or not kinds <= set("iufU") or not _all_whole(ends):
            ends = list(map(_as_objects, ends))
        with _as_file_error():
            return number_names(np.column_stack(ends))


@contextlib.contextmanager
def _as_file_error() -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError) as error:
        raise GraphFileError(str(error)) from None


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
        # Without the cast, a null among categories would become one of them.
        column = column.cast(plain_type(column.type)).to_numpy(zero_copy_only=False)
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
