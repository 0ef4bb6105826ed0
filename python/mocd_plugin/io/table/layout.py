"""Work out a delimited file's titles and header from its first rows."""

from __future__ import annotations

import collections
import dataclasses
import re
from collections.abc import Sequence
from typing import Any

from mocd_plugin import _core
from mocd_plugin.graph.reading import GraphFileError, Reading
from mocd_plugin.graph.table import headings
from mocd_plugin.graph.table.table import (
    ALWAYS_MISSING,
    MISSING_AMONG_NUMBERS,
    are_numbers,
    is_number,
)
from mocd_plugin.io.table.rows import MOST_TITLE_ROWS, Row, first_rows
from mocd_plugin.io.table.separator import find_separator

#: These may as well be the names of two nodes.
_DOUBTFUL_HEADER = re.compile(
    r"(node|vertex|id|name|user|gene|protein)(1|a|u) \1(2|b|v)|u v|i j|0 1"
)
_ANY_WIDTH = 2**20


@dataclasses.dataclass(frozen=True)
class Layout:
    separator: str
    comments: str
    titles: list[Row]
    header: Row | None
    #: The first rows of edges.
    sample: list[Row]
    width: int
    #: The first rows that are no comments, for reading it as a matrix, and how many lie above them.
    rows: list[Row]
    rows_above: int
    #: Whether the file has more rows than these.
    partial: bool

    def to_core(self, reading: Reading, **columns: Any) -> _core.TableLayout:
        above = [self.header] if self.header else self.titles
        # The core skips repeats of the header. A repeat of one that is all numbers is an edge.
        header = self.header.fields if self.header else []
        return _core.TableLayout(
            self.separator,
            self.comments,
            comments_are_sure=reading.comment is not None,
            last_line_above=max((row.line for row in above), default=0),
            header=[] if all(map(is_number, header)) else header,
            width=_ANY_WIDTH if _needs_no_width(reading) else self.width,
            decimal=reading.decimal or "",
            signed=reading.signed,
            **columns,
        )


def _needs_no_width(reading: Reading) -> bool:
    """Whether the caller has settled every column, so that rows may go on with anything."""
    has_weights = reading.unweighted or reading.weight is not None
    return reading.header is False and reading.source is not None and has_weights


def find_layout(data: bytes, reading: Reading) -> Layout:
    comments = "#%" if reading.comment is None else reading.comment
    declared = re.match(rb'"?sep=([ -~\t])"?[\r\n]', data)  # Excel's own note
    separator = reading.separator or (
        declared[1].decode() if declared else find_separator(data, comments)
    )
    rows, partial = first_rows(data, separator, comments)
    note, rows = rows[: bool(declared)], rows[bool(declared) :]
    plain = [row for row in rows if not row.commented]
    if not plain:
        raise GraphFileError("it holds no edges")
    titles, header, sample = _split_off_header(rows, reading)
    width = max(header.width if header else _usual_width(sample), 2)
    # Above a matrix, a title is a row of words, far narrower than those below.
    above = next(
        (
            n
            for n, row in enumerate(plain)
            if 2 * row.width >= plain[-1].width or is_number(row.fields[-1])
        ),
        0,
    )
    return Layout(
        separator,
        comments,
        note + titles,
        header,
        sample,
        width,
        plain[above:],
        len(note) + above,
        partial,
    )


def looks_like_a_header(row: Row) -> bool:
    names = " ".join(map(headings.name, row.fields[:2]))
    return bool(_DOUBTFUL_HEADER.fullmatch(names)) and not is_number(row.cell(0))


def _usual_width(rows: Sequence[Row]) -> int:
    """The later rows break a tie, because titles come first."""
    return collections.Counter(row.width for row in reversed(rows)).most_common(1)[0][0]


def _split_off_header(rows: list[Row], reading: Reading) -> tuple[list[Row], Row | None, list[Row]]:
    """The titles, the header if there is one, and the edges."""
    plain = [row for row in rows if not row.commented]
    width, wanted = _usual_width(plain), reading.header
    given = reading if reading.earlier is None or reading.source is not None else reading.earlier
    names = (given.source, given.target, reading.weight or given.weight, given.layer)
    asked = [name for name in names if isinstance(name, str) and not name.isdigit()]
    for index, row in enumerate(plain[:MOST_TITLE_ROWS] if wanted is not False else []):
        below_edges = any(one.width == width and is_number(one.cell(0)) for one in plain[:index])
        if not below_edges and _names_columns(row, width, asked, plain[index + 1 :]):
            return plain[:index], _over_row_names(row, plain[index + 1 :]), plain[index + 1 :]

    def is_title(row: Row) -> bool:
        if _needs_no_width(reading):
            return row.width < 2
        # A title over a group of columns leaves the cell to its right empty.
        spans = bool(row.cell(0)) and not row.cell(1) and not any(map(is_number, row.fields))
        spans = (
            spans
            and row is not plain[-1]
            and not any(map(is_number, plain[plain.index(row) + 1].fields))
            and any(map(is_number, plain[-1].fields))
        )
        return spans or (
            row.width != width and not (is_number(row.cell(0)) and is_number(row.cell(1)))
        )

    start = next((index for index, row in enumerate(plain) if not is_title(row)), 0)
    titles, (first, *rest) = plain[:start], plain[start:]
    if titles and wanted is not False and _counts_rows(titles[-1], [first, *rest]):
        return titles[:-1], _over_row_names(titles[-1], [first, *rest]), [first, *rest]
    if wanted and rest and first.width < width:  # such as the counts of the nodes and the edges
        return [*titles, first], None, rest
    if wanted or (wanted is None and _stands_out(first, rest)):
        return titles, first, rest
    # SNAP and STRING name the columns in the last comment.
    for row in [row for row in rows if row.line < first.line and row.commented][-1:]:
        fields = [field.lstrip("#% ") for field in row.fields if headings.name(field)]
        header = Row(row.line, fields, True)
        # "#a,b" may be an edge.
        wordy = (
            all(len(headings.words(field)) > 1 for field in fields[:2]) or row.cell(0)[1:2] in " "
        )
        named = _names_columns(header, width, asked, []) or (
            wordy and any(headings.likely_ends(fields))
        )
        if wanted is None and len(fields) == width and named:
            return titles, header, [first, *rest]
    return titles, None, [first, *rest]


def _names_columns(row: Row, width: int, asked: Sequence[str], below: Sequence[Row]) -> bool:
    lowered = {field.lower() for field in row.fields}
    if (asked and lowered >= set(map(str.lower, asked))) or {"_start", "_end"} <= lowered:
        return True
    # In a title such as "Edges from A to B", words stand between the two.
    if ends := headings.named_ends(row.fields):
        return row.width == width or abs(ends[0] - ends[1]) == 1 or _counts_rows(row, below)
    cells = {cell for other in below for cell in other.fields}
    if row.width < max(width, 2) or cells & set(row.fields) or any(map(is_number, row.fields)):
        return False
    if below and headings.are_two_kinds(*row.fields[:2]):
        return True
    # "a,b" or "bus0,bus1" may be an edge. Unless no name below is like them, more must be said.
    stems = {word for cell in cells for word in headings.words(cell)[:1]}
    for first, _ in headings.likely_ends(row.fields):
        stem, *rest = headings.words(row.fields[first])
        if below and rest and len(stem) > 2 and stem not in stems:
            return True
    described = (headings.is_no_end(one) or headings.names_the_row(one) for one in row.fields)
    return row.width > 2 and any(headings.likely_ends(row.fields)) and any(described)


def _counts_rows(header: Row, rows: Sequence[Row]) -> bool:
    """Whether each row has one cell more than the header, and starts with its number."""
    return (
        header.width > 1
        and len(rows) > 1
        and all(
            row.width == header.width + 1 and row.cell(0) == str(number)
            for number, row in enumerate(rows, 1)
        )
    )


def _over_row_names(header: Row, rows: Sequence[Row]) -> Row:
    """R's write.table puts no heading over the names of its rows."""
    firsts = {row.cell(0) for row in rows if row.width == header.width + 1}
    whole = all(re.fullmatch("[0-9]+", name) for name in firsts)
    if len(firsts) == len(rows) > 1 and whole and header.cell(0):
        return header._replace(fields=["", *header.fields])
    return header


def _stands_out(first: Row, rest: Sequence[Row]) -> bool:
    """Whether the row has words over columns of numbers, and names no node of the other rows."""
    numeric = [
        column
        for column in range(min(first.width, 100))
        if are_numbers([row.cell(column) for row in rest])
    ]
    if numeric[:1] == [0] and not first.cell(0):  # pandas's, over its row numbers
        return True
    nodes = {row.cell(column) for row in rest for column in (0, 1)}
    values = ("", *MISSING_AMONG_NUMBERS, *ALWAYS_MISSING)
    words = [c for c in numeric if not (is_number(first.cell(c)) or first.cell(c) in values)]
    unseen = not {first.cell(0), first.cell(1)} & nodes
    return unseen and bool(words) and (words == numeric or words[-1] > 1)
