"""Work out a delimited file's titles and header from its first rows."""

import collections
import re
from collections.abc import Sequence

from mocd_plugin import _core
from mocd_plugin.io.reading import GraphFileError, Reading
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.table import ALWAYS_MISSING, MISSING_AMONG_NUMBERS, are_numbers, is_number
from mocd_plugin.io.text.rows import MOST_TITLE_ROWS, Row, first_rows
from mocd_plugin.io.text.separator import find_separator

#: The headers that may as well be an edge between two nodes of those names.
_DOUBTFUL_HEADER = re.compile(
    r"(node|vertex|id|name|user|gene|protein)(1|a|u) \1(2|b|v)|u v|i j|0 1"
)
_ANY_WIDTH = 2**20


class Layout:
    """The first rows of `data`, divided into titles, a header and a sample of the edges."""

    def __init__(self, data: bytes, reading: Reading) -> None:
        self.data, self.reading = data, reading
        self.comments = "#%" if reading.comment is None else reading.comment
        declared = re.match(rb'"?sep=([ -~\t])"?[\r\n]', data)  # Excel's own note
        stated = reading.separator or (declared and declared[1].decode())
        self.separator = stated or find_separator(data, self.comments)
        rows, is_partial = first_rows(data, self.separator, self.comments)
        self.note, rows = (rows[:1], rows[1:]) if declared else ([], rows)
        #: The first rows that are no comments, and whether the file has more.
        self.rows, self.is_partial = [row for row in rows if not row.commented], is_partial
        if not self.rows:
            raise GraphFileError("it holds no edges")
        titles, self.header, self.sample = _split_off_header(rows, reading)
        self.titles = self.note + titles
        self.width = max(self.header.width if self.header else _usual_width(self.sample), 2)

    def to_core(
        self, source: int, target: int, weight: int | None, gaps: bool
    ) -> _core.TableLayout:
        above = [self.header] if self.header else self.titles
        # The core skips repeats of the header. A repeat of one that is all numbers is an edge.
        header = self.header.fields if self.header else []
        return _core.TableLayout(
            self.separator,
            self.comments,
            comments_are_sure=self.reading.comment is not None,
            last_line_above=max((row.line for row in above), default=0),
            header=[] if all(map(is_number, header)) else header,
            width=_ANY_WIDTH if _needs_no_width(self.reading) else self.width,
            decimal=self.reading.decimal or "",
            signed=self.reading.signed,
            source=source,
            target=target,
            weight=weight,
            sparse=gaps,
        )


def _needs_no_width(reading: Reading) -> bool:
    """Whether the caller has settled every column, so that rows may go on with anything."""
    has_weights = reading.unweighted or reading.weight is not None
    return reading.header is False and reading.source is not None and has_weights


def looks_like_a_header(row: Row) -> bool:
    names = " ".join(map(headings.name, row.fields[:2]))
    are_known = all(map(headings.may_head_an_end, row.fields[:2]))
    return are_known or (bool(_DOUBTFUL_HEADER.fullmatch(names)) and not is_number(row.cell(0)))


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
        below = plain[index + 1 :]
        if _names_columns(row, width, asked, below):
            return plain[:index], _over_row_names(row, below), below
        if row.width == width and is_number(row.cell(0)):
            break  # an edge, and no header stands below one

    start = next((at for at in range(len(plain)) if not _is_title(plain[at:], width, reading)), 0)
    titles, body = plain[:start], plain[start:]
    first, *rest = body
    if wanted is False:
        return titles, None, body
    if titles and _counts_rows(titles[-1], body):
        return titles[:-1], _over_row_names(titles[-1], body), body
    if wanted and rest and first.width < width:  # such as the counts of the nodes and the edges
        return [*titles, first], None, rest
    if wanted or _stands_out(first, rest):
        return titles, first, rest
    comments = [row for row in rows if row.commented and row.line < first.line]
    return titles, _header_in(comments[-1], width, asked) if comments else None, body


def _is_title(rows: Sequence[Row], width: int, reading: Reading) -> bool:
    """Whether the first of these rows is a title of the others."""
    row = rows[0]
    if _needs_no_width(reading):
        return row.width < 2
    # A title over a group of columns leaves the cell to its right empty, and has a header below.
    spans = bool(row.cell(0)) and not row.cell(1)
    if spans and not any(map(_has_numbers, rows[:2])) and _has_numbers(rows[-1]):
        return True
    return row.width != width and not (is_number(row.cell(0)) and is_number(row.cell(1)))


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row.fields))


def _header_in(comment: Row, width: int, asked: Sequence[str]) -> Row | None:
    """SNAP and STRING name the columns in the last comment. But "#a,b" may be an edge."""
    fields = [field.lstrip("#% ") for field in comment.fields if headings.name(field)]
    header = Row(comment.line, fields, True)
    is_spaced = comment.cell(0)[1:2] in ("", " ")
    is_wordy = all(len(headings.words(field)) > 1 for field in fields[:2])
    is_pair = (is_spaced or is_wordy) and any(headings.likely_ends(fields))
    named = is_pair or _names_columns(header, width, asked, [])
    return header if named and len(fields) == width else None


def _names_columns(row: Row, width: int, asked: Sequence[str], below: Sequence[Row]) -> bool:
    lowered = {field.lower() for field in row.fields}
    if (asked and lowered >= set(map(str.lower, asked))) or {"_start", "_end"} <= lowered:
        return True
    # In a title such as "Edges from A to B", words stand between the two.
    if ends := headings.named_ends(row.fields):
        return row.width == width or abs(ends[0] - ends[1]) == 1 or _counts_rows(row, below)
    cells = {cell for other in below for cell in other.fields}
    if row.width == width and below and _counts_columns_of_words(row, below):
        return True
    if row.width < max(width, 2) or cells & set(row.fields) or _has_numbers(row):
        return False
    if below and headings.are_two_kinds(*row.fields[:2]):
        return True
    # "a,b" or "bus0,bus1" may be an edge. Unless no name below is like them, more must be said.
    if below and headings.have_a_stem_of_their_own(row.fields, cells):
        return True
    described = (headings.is_no_end(one) or headings.names_the_row(one) for one in row.fields)
    return row.width > 2 and any(headings.likely_ends(row.fields)) and any(described)


def _counts_columns_of_words(row: Row, below: Sequence[Row]) -> bool:
    """Whether the row is pandas's 0,1 or R's V1,V2, over names that are not of that kind."""
    stem = row.cell(0).rstrip("01")
    ends = (cell for other in below for cell in other.fields[:2])
    alike = (end.removeprefix(stem).isdigit() and end.startswith(stem) for end in ends)
    return bool(row.cell(0)) and headings.only_count(row.fields) and not any(alike)


def _counts_rows(header: Row, rows: Sequence[Row]) -> bool:
    """Whether each row has one cell more than the header, and starts with its number."""
    numbered = enumerate(rows, 1)
    fit = all(row.width == header.width + 1 and row.cell(0) == str(at) for at, row in numbered)
    return header.width > 1 and len(rows) > 1 and fit


def _over_row_names(header: Row, rows: Sequence[Row]) -> Row:
    """R's write.table puts no heading over the names of its rows."""
    firsts = {row.cell(0) for row in rows if row.width == header.width + 1}
    whole = all(re.fullmatch("[0-9]+", name) for name in firsts)
    if len(firsts) == len(rows) > 1 and whole and header.cell(0):
        return header._replace(fields=["", *header.fields])
    return header


def _stands_out(first: Row, rest: Sequence[Row]) -> bool:
    """Whether the row has words over columns of numbers, and names no node of the other rows."""
    columns = range(min(first.width, 100))
    numeric = [column for column in columns if are_numbers([row.cell(column) for row in rest])]
    if numeric[:1] == [0] and not first.cell(0):  # pandas's, over its row numbers
        return True
    nodes = {row.cell(column) for row in rest for column in (0, 1)}
    values = ("", *MISSING_AMONG_NUMBERS, *ALWAYS_MISSING)
    words = [c for c in numeric if not (is_number(first.cell(c)) or first.cell(c) in values)]
    unseen = not {first.cell(0), first.cell(1)} & nodes
    return unseen and bool(words) and (words == numeric or words[-1] > 1)
