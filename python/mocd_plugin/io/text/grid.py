"""Adjacency matrices in delimited text, with names on either side or on none."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.matrix import counted_names, matrix_graph, summed
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.table import is_number, whole_numbers
from mocd_plugin.io.text.layout import Layout
from mocd_plugin.io.text.rows import Row, row_widths, table_errors

#: So many rows and columns tell a matrix from a list.
_CORNER = 20


def _is_value(cell: str) -> bool:
    return is_number(cell) or cell in ("", "NA", "nan", "NaN", "-")


def _plain(name: str) -> str:
    """R's column names have points for other marks, and an X before a number."""
    return re.sub(r"\W|^X(?=\d)", "", name)


def _are_among(rows: Sequence[Row], names: Sequence[str]) -> bool:
    """Whether each row starts with another of these names."""
    firsts = {row.cell(0) for row in rows}
    return len(firsts) == len(rows) and set(map(_plain, firsts)) <= set(map(_plain, names))


class _Shape(NamedTuple):
    #: The names in the header. There are none without a header.
    column_names: Sequence[str]
    body: list[Row]
    #: The column of the first values, after any columns of names.
    first: int

    @property
    def size(self) -> int:
        return len(self.column_names) or max(row.width for row in self.body) - self.first


def _below_titles(rows: list[Row]) -> list[Row]:
    """Above a matrix, a title is a row of words, far narrower than those below."""
    fits = [2 * row.width >= rows[-1].width or is_number(row.fields[-1]) for row in rows]
    return rows[fits.index(True) :]


def _shape(layout: Layout) -> _Shape:
    rows, header = _below_titles(layout.rows), layout.reading.header
    names, rest = rows[0].fields, rows[1:]
    if not rest or header is False:
        return _Shape([], rows, _name_columns(rows))
    if len(names) + 1 == min(row.width for row in rest):  # R leaves out the corner
        return _Shape(names, rest, 1)
    for first in (2, 3):  # the rows may have several labels, such as an id and a name
        described = not any(is_number(row.cell(first - 1)) for row in rest)
        if described and _are_among(rest, names[first:]):
            return _Shape(names[first:], rest, first)
    if not names[0] and not header and _lacks_its_diagonal(rows):
        return _Shape([], rows, 0)
    if not names[0] or (not _is_value(names[0]) and _are_among(rest, names[1:])):
        return _Shape(names[1:], rest, 1)
    counting = names in ([str(start + n) for n in range(len(names))] for start in (0, 1))
    is_square = len(rest) == len(names) or layout.is_partial
    if header or not all(map(_is_value, names[1:])) or (counting and is_square):
        first = _name_columns(rest)
        return _Shape(names[first:], rest, first)
    return _Shape([], rows, _name_columns(rows))


def _name_columns(rows: list[Row]) -> int:
    return 0 if all(_is_value(row.cell(0)) for row in rows) else 1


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


def _row_count(layout: Layout, shape: _Shape) -> int:
    if not layout.is_partial:
        return len(shape.body)
    above = len(layout.note) + len(layout.rows) - len(shape.body)
    return len(row_widths(layout.data, layout.separator, layout.comments)) - above


def is_matrix(layout: Layout) -> bool:
    """Whether the file is a square of numbers, and no edge list. Raises if it could be either."""
    top, *rest = _below_titles(layout.rows)
    if len(rest) < 2 or headings.named_ends(top.fields):
        return False
    shape = _shape(layout)
    size, columns = shape.size, range(shape.first, shape.first + min(shape.size, _CORNER))
    cells = [[row.cell(column) for column in columns] for row in shape.body[:_CORNER]]
    # Where the rows have the columns' names, a cell that is no number is a fault in a matrix.
    named = shape.first and size > 3 and _are_among(shape.body, shape.column_names)
    if size < 2 or not (named or all(_is_value(cell) for row in cells for cell in row)):
        return False
    has_both_labels = shape.first and shape.column_names and not top.cell(0)
    row_names = [row.cell(0) for row in shape.body]
    if layout.reading.bipartite and has_both_labels and not whole_numbers(row_names):
        return True  # pandas would have put the numbers of its rows before a list of edges
    if size < max(len(shape.body), 3 - shape.first) or size != _row_count(layout, shape):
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
    are_zeros = not "".join(diagonal).strip("0.,e+")
    return are_zeros or (symmetric and (len(diagonal) == 1 or len(cells) > 3))


def read(layout: Layout) -> Edges:
    shape, reading = _shape(layout), layout.reading
    # The rows of a lower triangle grow longer than the first ones.
    growing = not shape.column_names and shape.body[0].width < shape.body[-1].width
    width = _row_count(layout, shape) if growing else shape.size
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
        rows, ends, values, _ = _core.read_matrix_table(layout.data, core_layout, 1)
    columns = tuple(shape.column_names)
    square = len(rows) == width and not reading.bipartite
    if square and shape.first and columns and rows != columns:
        if set(rows) == set(columns):
            places = {name: place for place, name in enumerate(rows)}
            ends[:, 1] = np.array([places[name] for name in columns])[ends[:, 1]]
            ends, values = summed(ends, values)
        elif list(map(_plain, rows)) != list(map(_plain, columns)):
            raise GraphFileError(
                "the rows and the columns of the matrix have different names; if they are two sets "
                "of nodes, pass bipartite=True"
            )
    if not shape.first:
        rows = columns if square and columns else counted_names(len(rows))
    return matrix_graph("matrix", (rows, columns or counted_names(width)), ends, values, reading)
