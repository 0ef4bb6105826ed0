"""Adjacency matrices in delimited text, with names on either side or on none."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.graph.file_graph import FileGraph
from mocd_plugin.graph.matrix import summed
from mocd_plugin.graph.reading import GraphFileError, Reading
from mocd_plugin.graph.table import headings
from mocd_plugin.graph.table.table import is_number, whole_numbers
from mocd_plugin.io.formats.numbered import matrix_graph
from mocd_plugin.io.table.layout import Layout
from mocd_plugin.io.table.rows import Row, table_errors

#: So many rows and columns tell a matrix from a list.
_CORNER = 20


def _is_value(cell: str) -> bool:
    return is_number(cell) or cell in ("", "NA", "nan", "NaN", "-")


def _is_zero(cell: str) -> bool:
    return not cell.strip("0.,e+")


def _plain(name: str) -> str:
    """R's column names have points for other marks, and an X before a number."""
    return re.sub(r"\W|^X(?=\d)", "", name)


def _are_among(rows: Sequence[Row], names: Sequence[str]) -> bool:
    """Whether each row starts with another of these names."""
    firsts = {row.cell(0) for row in rows}
    return len(firsts) == len(rows) and set(map(_plain, firsts)) <= set(map(_plain, names))


@dataclasses.dataclass(frozen=True)
class _Shape:
    #: Empty without a header.
    column_names: Sequence[str]
    body: list[Row]
    #: The column of the first values, after any columns of names.
    first: int

    @property
    def size(self) -> int:
        return len(self.column_names) or max(row.width for row in self.body) - self.first


def _shape(layout: Layout, reading: Reading) -> _Shape:
    top, *rest = layout.rows
    names = top.fields[: top.width]
    if rest and reading.header is not False:
        if len(names) + 1 == min(row.width for row in rest):  # R leaves out the corner
            return _Shape(names, rest, 1)
        for first in (2, 3):  # the rows may have several labels, such as an id and a name
            described = not any(is_number(row.cell(first - 1)) for row in rest)
            if described and _are_among(rest, names[first:]):
                return _Shape(names[first:], rest, first)
        if not names[0] and not reading.header and _lacks_its_diagonal(layout.rows):
            return _Shape([], layout.rows, 0)
        if not names[0] or (not _is_value(names[0]) and _are_among(rest, names[1:])):
            return _Shape(names[1:], rest, 1)
        counting = names in ([str(start + n) for n in range(len(names))] for start in (0, 1))
        if (
            reading.header
            or not all(map(_is_value, names[1:]))
            or (counting and (len(rest) == len(names) or layout.partial))
        ):
            first = int(not all(_is_value(row.cell(0)) for row in rest))
            return _Shape(names[first:], rest, first)
    return _Shape([], layout.rows, int(not all(_is_value(row.cell(0)) for row in layout.rows)))


def _lacks_its_diagonal(rows: Sequence[Row]) -> bool:
    """Whether the empty corner is part of an empty diagonal, so that the first row holds values.

    Numbers that could label the columns are whole, and differ from each other. They are labels if
    they count the columns, and otherwise nothing tells.
    """
    top = rows[0].fields[1:]
    if any(row.cell(place) for place, row in enumerate(rows)) or not all(map(_is_value, top)):
        return False
    labels = whole_numbers(top) if len(set(top)) == len(top) else None
    if labels and labels != list(range(labels[0], labels[0] + len(labels))):
        raise GraphFileError(
            "the first row of this matrix may label its columns, or hold values beside an empty "
            "diagonal; pass header=True or header=False",
            rows[0].line,
        )
    return not labels


def _row_count(data: bytes, layout: Layout, shape: _Shape) -> int:
    if not layout.partial:
        return len(shape.body)
    with table_errors():
        widths = _core.row_widths(data, layout.separator, layout.comments)
    return sum(widths.values()) - (len(layout.rows) - len(shape.body)) - layout.rows_above


def is_matrix(data: bytes, layout: Layout, reading: Reading) -> bool:
    """Whether it is a square of numbers that is no edge list. Raises if it could be either."""
    if len(layout.rows) < 3 or headings.named_ends(layout.rows[0].fields):
        return False
    shape = _shape(layout, reading)
    size, columns = shape.size, range(shape.first, shape.first + min(shape.size, _CORNER))
    cells = [[row.cell(column) for column in columns] for row in shape.body[:_CORNER]]
    # Where the rows have the columns' names, a cell that is no number is a fault in a matrix.
    named = shape.first and size > 3 and _are_among(shape.body, shape.column_names)
    if size < 2 or not (named or all(_is_value(cell) for row in cells for cell in row)):
        return False
    has_both_labels = shape.first and shape.column_names and not layout.rows[0].cell(0)
    if (
        reading.bipartite
        and has_both_labels
        and not whole_numbers([row.cell(0) for row in shape.body])
    ):
        return True  # pandas would have put the numbers of its rows before a list of edges
    if size < max(len(shape.body), 3 - shape.first) or size != _row_count(data, layout, shape):
        return False
    if shape.first and shape.column_names:
        # pandas heads three edges and their weights just as it does a matrix of three.
        unnamed = shape.column_names in (["0", "1"], ["0", "1", "2"])
        return _are_among(shape.body, shape.column_names) and (not unnamed or _like_a_matrix(cells))
    pairs = [(row.cell(0), row.cell(1)) for row in shape.body]
    like_edges = len(set(pairs)) == len(pairs) and all(
        one != other and other.isdigit() and (one.isdigit() or shape.first) for one, other in pairs
    )
    if like_edges and _like_a_matrix(cells) and size < 5:
        raise GraphFileError(
            "this may be an adjacency matrix or a list of edges; pass format='matrix', or "
            "source=1 and target=2"
        )
    return _like_a_matrix(cells) or (not like_edges and size > 4)


def _like_a_matrix(cells: list[list[str]]) -> bool:
    cells = [row[: len(cells)] for row in cells]
    diagonal = {row[place] for place, row in enumerate(cells)}
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    return all(map(_is_zero, diagonal)) or (symmetric and (len(diagonal) == 1 or len(cells) > 3))


def read(data: bytes, layout: Layout, reading: Reading) -> FileGraph:
    shape = _shape(layout, reading)
    # The rows of a lower triangle grow longer than the first ones.
    growing = not shape.column_names and shape.body[0].width < shape.body[-1].width
    width = _row_count(data, layout, shape) if growing else shape.size
    core_layout = _core.TableLayout(
        layout.separator,
        layout.comments,
        last_line_above=shape.body[0].line - 1,
        width=shape.first + width,
        target=shape.first,
        decimal=reading.decimal or "",
        signed=reading.signed or reading.unweighted,
    )
    with table_errors():
        rows, ends, values = _core.read_matrix_table(data, core_layout)
    columns = list(shape.column_names)
    square = len(rows) == width and not reading.bipartite
    if square and shape.first and columns and rows != columns:
        ends, values = _in_row_order(rows, columns, ends, values)
    if not shape.first:
        rows = columns if square and columns else [str(row + 1) for row in range(len(rows))]
    columns = columns or [str(column + 1) for column in range(width)]
    return matrix_graph("matrix", (rows, columns), ends, values, reading)


def _in_row_order(
    rows: list[str], columns: list[str], ends: IntArray, values: FloatArray
) -> tuple[IntArray, FloatArray]:
    places = {name: place for place, name in enumerate(rows)}
    if places.keys() != set(columns):
        if list(map(_plain, rows)) == list(map(_plain, columns)):
            return ends, values
        raise GraphFileError(
            "the rows and the columns of the matrix have different names; if they are two sets of "
            "nodes, pass bipartite=True"
        )
    moved = np.array([places[name] for name in columns])[ends[:, 1]]
    return summed(np.column_stack([ends[:, 0], moved]), values)
