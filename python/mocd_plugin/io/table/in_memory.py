"""Tables in memory: lists of rows, dicts of columns, arrays, and the frames of pandas."""

import contextlib
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._util.extras import is_instance, is_missing, is_sparse
from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.edges import Edges, ends_among
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.checks import may_be_an_end
from mocd_plugin.io.table.names import first_appearances
from mocd_plugin.io.table.table import SAMPLE_ROWS, Table

_ROW = (list, tuple, np.ndarray)


class ArrayTable(Table):
    """A table whose columns numpy can read."""

    def __init__(self, labels: Sequence[Any], columns: Any, levels: Sequence[int] = ()) -> None:
        """The columns `levels` are those of a DataFrame's index.

        A named level comes first, as in the frame's CSV file. One without a name, or with one such
        as "id" or "date", only labels the rows, unless the ends can be nowhere else.
        """
        super().__init__(labels, len(columns))
        self._columns, self._samples = columns, dict[int, list[str]]()
        data = [column for column in self.order if column not in levels]
        needed = len(data) < 2 and len(levels) > 1
        named = [one for one in levels if self.heading(one) and may_be_an_end(self, one)]
        self.order = [*(levels if needed else named), *data]
        self.row_labels = next((one for one in levels if one not in self.order), self.row_labels)

    def array(self, column: int, whole: bool = True) -> NDArray[Any]:
        """All of the column's cells, or else at least its first ones."""
        cells = self._columns[column]
        cells = cells if whole else getattr(cells, "iloc", cells)[:SAMPLE_ROWS]
        if np.ma.is_masked(cells):
            raise GraphFileError("the table has masked entries, which are no nodes or weights")
        if isinstance(cells, list | tuple):  # numpy would make text of 1 beside "a"
            return np.fromiter(cells, dtype=object, count=len(cells))
        return np.asarray(cells)

    def sample(self, column: int) -> list[str]:
        if column not in self._samples:
            cells = _as_objects(self.array(column, whole=False)[:SAMPLE_ROWS])
            self._samples[column] = ["" if is_missing(one) else str(one) for one in cells]
        return self._samples[column]

    def read(self, source: int, target: int, weight: int | None) -> Edges:
        edges = Edges(*self._numbered(source, target))
        if weight is None:
            return edges
        try:
            return edges.with_weights(_as_numbers(self.array(weight)))
        except (TypeError, ValueError) as error:
            raise GraphFileError(str(error)) from None

    def values(self, column: int, end: int, gaps: bool = False) -> tuple[Sequence[Any], IntArray]:
        values, places = self._numbered(column, column)
        for place in () if gaps else (at for at, value in enumerate(values) if is_missing(value)):
            raise self.fault(
                f"no value in {self.title(column)}", int(np.argmax(places == place)) // 2
            )
        return values, places[:, 0]

    def check(self, ends: tuple[int, int], edges: Edges) -> None:
        """Files that were joined before they were loaded repeat their header."""
        names = list(map(self.heading, ends))
        if headings.named_ends(names) and all(name in edges.nodes for name in names):
            is_header = (edges.ends == list(map(edges.nodes.index, names))).all(axis=1)
            for edge in np.flatnonzero(is_header)[:1]:
                raise self.fault("the headings for its nodes; drop such rows", edge)

    def categories(self, column: int) -> tuple[Any, ...]:
        kind: Any = getattr(self._columns[column], "dtype", None)
        is_ordered = getattr(kind, "ordered", False)
        return tuple(_as_objects(np.asarray(kind.categories))) if is_ordered else ()

    def _numbered(self, *columns: int) -> tuple[Sequence[Any], IntArray]:
        """The values in two columns, and each cell's position among them."""
        arrays = list(map(self.array, columns))
        kinds = {array.dtype.kind for array in arrays}
        are_like_floats = kinds == {"f"} and arrays[0].dtype == arrays[1].dtype
        are_integers = kinds <= {"i", "u"} and np.result_type(*arrays).kind != "f"
        if are_integers or are_like_floats or kinds == {"U"}:
            values, ends = first_appearances(np.column_stack(arrays))
            return tuple(values) if kinds == {"f"} else tuple(values.tolist()), ends
        cells = np.column_stack(list(map(_as_objects, arrays))).ravel().tolist()
        try:
            distinct = tuple(dict.fromkeys(cells))
        except TypeError:
            raise GraphFileError(
                f"{' or '.join(map(self.title, columns))} holds lists, such as the neighbours of a "
                "node; explode it into a row for each edge"
            ) from None
        return distinct, ends_among(distinct, cells)


def _as_numbers(cells: NDArray[Any]) -> NDArray[Any]:
    """A column of text that spells numbers, as a CSV file that was loaded without types has."""
    if cells.dtype.kind == "U" or set(map(type, cells[:SAMPLE_ROWS].tolist())) == {str}:
        with contextlib.suppress(TypeError, ValueError):  # the check of the weights names the cell
            return cells.astype(np.float64)
    return cells


def _as_objects(array: NDArray[Any]) -> NDArray[Any]:
    """The cells as Python's values. numpy alone turns nanoseconds to ints, and widens floats."""
    if array.dtype.kind in "mM" and np.datetime_data(array.dtype)[0] == "ns":
        coarser = array.astype(f"{array.dtype.kind}8[us]")
        is_exact = (coarser.view(int) * 1000 == array.view(int))[~np.isnat(array)].all()
        array = coarser if is_exact else array
    if array.dtype.kind == "f" and array.dtype != np.float64:
        return np.fromiter(array, dtype=object, count=len(array))
    return array.astype(object)


def table_of_frame(frame: Any) -> ArrayTable:
    """A DataFrame of pandas, or a Series with an index of pairs, as `groupby` gives one."""
    if is_instance(frame, "pandas", "Series"):
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    levels = list(map(frame.index.get_level_values, range(frame.index.nlevels)))
    if len(levels) == 1 and levels[0].name is None and levels[0].dtype.kind in "iu":
        levels = []  # it only counts the rows
    labels = [*frame.columns, *(level.name for level in levels)]
    columns = [*(column for _, column in frame.items()), *levels]
    return ArrayTable(labels, columns, range(frame.shape[1], len(columns)))


def table_of_columns(columns: Mapping[Any, Any]) -> ArrayTable:
    lengths = {
        len(one) if np.ndim(one[:0] if isinstance(one, list | tuple) else one) else -1
        for one in columns.values()
    }
    if len(lengths) != 1 or -1 in lengths or _are_neighbours(columns):
        raise GraphFileError(
            "a dict must map headings to columns of one length; for a dict of neighbours or of "
            "weights, list the edges as (u, v) or (u, v, weight)"
        )
    return ArrayTable(list(columns), list(columns.values()))


def _are_neighbours(columns: Mapping[Any, Any]) -> bool:
    """Whether keys are among the first cells too, as in a dict from each node to its neighbours."""
    keys = list(map(str, columns))
    cells = (str(cell) for one in columns.values() for cell in itertools.islice(one, SAMPLE_ROWS))
    return not headings.named_ends(keys) and not set(keys).isdisjoint(cells)


def table_of_rows(rows: Any) -> ArrayTable:
    """An array, or any rows: all sequences, all dicts, or networkx's (u, v, attributes)."""
    if is_sparse(rows) or isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise TypeError(f"table must be a table or a list of edges, not {type(rows).__name__}")
    labels: Sequence[Any] = ()
    if isinstance(rows, np.ndarray) and rows.dtype.names:
        return ArrayTable(rows.dtype.names, [rows[name] for name in rows.dtype.names])
    if not hasattr(rows, "__array__"):
        labels = [column[0] for column in getattr(rows, "description", None) or ()]  # a cursor's
        rows = list(rows)
        if rows and all(isinstance(row, Mapping) for row in rows):
            labels = list(dict.fromkeys(itertools.chain.from_iterable(rows)))
            return ArrayTable(labels, [[row.get(key) for row in rows] for key in labels])
        if rows and hasattr(rows[0], "keys") and not isinstance(rows[0], Mapping):
            labels, rows = rows[0].keys(), list(map(tuple, rows))  # rows of a database
        elif rows and hasattr(rows[0], "_fields"):
            labels = [None if name == "Index" else name for name in rows[0]._fields]
        rows = _as_array(rows)
        if not labels and len(rows) > 1 and _is_header(rows[0, :100].tolist(), rows[1:SAMPLE_ROWS]):
            labels, rows = list(rows[0]), rows[1:]
    rows = np.asanyarray(rows)
    rows = rows.reshape(0, 2) if rows.shape == (0,) else rows
    if rows.ndim != 2:
        raise GraphFileError(
            f"a table has a row for each edge, and this has the shape {rows.shape}"
        )
    if rows.shape[1] == 2 and len(rows) and all(map(_is_counted_pair, rows[:SAMPLE_ROWS])):
        raise GraphFileError(
            "each row holds a pair and a number, as the items of a Counter do; pass the rows as "
            "(u, v, weight), or a dict of the columns source and target if the pairs are nodes"
        )
    if rows.shape[1] == 3 and len(rows) and all(isinstance(one, Mapping) for one in rows[:, 2]):
        return _with_attributes(rows)
    return ArrayTable(labels, rows.T)


def _is_header(first: list[Any], below: NDArray[Any]) -> bool:
    """Whether a list of rows starts with its headings, as `csv.reader` gives it."""
    if set(map(type, first)) != {str}:
        return False
    has_a_stem = headings.have_a_stem_of_their_own(first, map(str, below.flat))
    return bool(headings.named_ends(first)) or has_a_stem


def _as_array(rows: list[Any]) -> NDArray[Any]:
    """numpy alone would turn 1 beside "1" into text, and a tuple node into a third dimension."""
    kinds = set(map(type, rows))
    widths = set(map(len, rows)) if all(issubclass(kind, _ROW) for kind in kinds) else {0}
    if len(widths) > 1 or 0 in widths:
        odd = next(r for r in rows if not (isinstance(r, _ROW) and 0 < len(r) == len(rows[0])))
        raise GraphFileError(
            f"each edge must be a pair of nodes, or each (u, v, weight), not {odd!r}"
        )
    cells = np.fromiter(itertools.chain.from_iterable(rows), dtype=object)
    return cells.reshape(len(rows), widths.pop() if widths else 2)


def _is_counted_pair(row: Any) -> bool:
    is_pair = isinstance(row[0], tuple | frozenset) and len(row[0]) == 2
    return is_pair and isinstance(row[1], int | float | np.number)


def _with_attributes(rows: NDArray[Any]) -> ArrayTable:
    """Each attribute becomes a column. As in networkx, an edge that lacks one has the value 1."""
    names = list(dict.fromkeys(itertools.chain(["weight"], *rows[:, 2])))
    columns = [[data.get(name, 1) for data in rows[:, 2]] for name in names]
    return ArrayTable([":START_ID", ":END_ID", *names], [*rows.T[:2], *columns])
