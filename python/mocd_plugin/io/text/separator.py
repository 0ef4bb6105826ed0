"""Work out what divides a table's columns."""

import re
from typing import NamedTuple

from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.table import is_number
from mocd_plugin.io.text.rows import MOST_TITLE_ROWS, Row, first_rows, row_widths

#: A name may hold any of the later ones, but seldom an earlier one.
SEPARATORS = "\t;|, "


class _Division(NamedTuple):
    separator: str
    rows: list[Row]

    @property
    def body(self) -> list[Row]:
        """Rows that are below any title and header."""
        return self.rows[min(len(self.rows) // 2, MOST_TITLE_ROWS) :]

    def splits(self) -> bool:
        """Whether the separator divides most rows, counted from the first that it divides."""
        split = [sum(map(bool, row.fields)) > 1 for row in self.rows]
        first = split.index(True) if True in split[: MOST_TITLE_ROWS + 1] else len(split)
        return 2 * sum(split[first:]) > len(split[first:])

    def splits_most(self) -> bool:
        return 2 * sum(row.width > 1 for row in self.rows) > len(self.rows)

    def keeps_quotes_whole(self) -> bool:
        cells = (cell for row in self.rows for cell in row.fields)
        return not any(cell.count('"') % 2 and '"' in (cell[0], cell[-1]) for cell in cells)

    def has_a_header(self) -> bool:
        width = self.rows[-1].width
        tops = (row.fields for row in self.rows[:MOST_TITLE_ROWS] if row.width == width)
        return any(map(headings.named_ends, tops))

    def names_recur(self) -> bool:
        """Whether a good share of the first column's names are in the second."""
        firsts, seconds = ({row.cell(column) for row in self.rows} for column in (0, 1))
        thirds = (cell for row in self.body for cell in row.fields[2:3])
        plausible = self.separator != " " or all(map(is_number, thirds))
        return plausible and 4 * len(firsts & seconds) >= min(len(firsts), len(seconds))

    def is_even(self) -> bool:
        return len({row.width for row in self.body}) == 1

    def ends_hold(self, marks: str) -> bool:
        return any(mark in row.cell(0) + row.cell(1) for row in self.body for mark in marks)


def find_separator(data: bytes, comments: str) -> str:
    divisions = _divisions(data, comments)
    first, last = divisions[0], divisions[-1]
    if last.separator == " " and first.separator == "\t" and _tabs_are_blanks(first, last):
        return " "
    if last.separator == " " and first.separator == "," and _commas_are_decimal(last):
        return " "
    for evidence in (_Division.keeps_quotes_whole, _Division.has_a_header, _Division.splits_most):
        divisions = list(filter(evidence, divisions)) or divisions
    first, *later = divisions
    # A rival finds two names inside what the first takes for one.
    rivals = [one for one in later if one.is_even() and first.ends_hold(one.separator)]
    if first.names_recur():
        return first.separator
    if rival := next(filter(_Division.names_recur, rivals), None):
        return rival.separator
    # Blanks are in too many names, and commas in too many with a tab beside them.
    rivals = [one for one in rivals if one.separator != " " and not one.ends_hold("\t;|,")]
    if not rivals or first.separator == "\t":
        return first.separator
    fitting = [one for one in (first, *rivals) if _fits_all(data, comments, one)]
    if len(fitting) > 1:
        choices = " or ".join(f"separator={one.separator!r}" for one in fitting)
        raise GraphFileError(
            f"its rows divide in more than one way; pass {choices}", first.body[0].line
        )
    return (fitting or [first])[0].separator


def _divisions(data: bytes, comments: str) -> list[_Division]:
    """The separators that divide the rows, with those rows, in the order of `SEPARATORS`."""
    divisions, too_wide = [], None
    for separator in SEPARATORS:
        try:
            rows, _ = first_rows(data, separator, comments)
        except GraphFileError as error:
            too_wide = error
            continue
        divisions.append(_Division(separator, [row for row in rows if not row.commented]))
    splitting = list(filter(_Division.splits, divisions))
    if splitting:
        return splitting
    if too_wide or not any(one.rows for one in divisions):
        raise too_wide or GraphFileError("it holds no edges")
    raise GraphFileError(
        "no tab, comma, semicolon, bar or space divides its rows; pass separator= or format=",
        divisions[-1].rows[0].line if divisions[-1].rows else None,
    )


def _tabs_are_blanks(tabs: _Division, blanks: _Division) -> bool:
    """Whether tabs are doubled, or mixed with spaces."""
    top = tabs.rows[0]
    if len(tabs.rows) > 2 and not any(row.cell(n) for n, row in enumerate(tabs.rows)):
        return False  # a matrix with an empty diagonal
    if len({row.width for row in blanks.rows}) > 1:
        return False
    if len({row.width for row in tabs.rows}) > 1 or (top.cell(0) and not top.cell(1)):
        return True
    cells = (cell for row in blanks.body for cell in row.fields)
    return tabs.ends_hold(" ") and all(re.fullmatch(r"[-+\d.e]+", cell) for cell in cells)


def _commas_are_decimal(blanks: _Division) -> bool:
    """Whether the commas are decimal marks, between columns that blanks divide."""
    has_weights = all(is_number(row.cell(2)) for row in blanks.body)
    if blanks.ends_hold(",") or not has_weights:
        return False
    if all(row.cell(0).isdigit() and row.cell(1).isdigit() for row in blanks.body):
        return True
    raise GraphFileError(
        "the comma may separate names or mark decimals; pass separator=',' or separator=' '",
        blanks.body[0].line,
    )


def _fits_all(data: bytes, comments: str, division: _Division) -> bool:
    """Whether the separator gives all rows of the file one width, but for those at the top."""
    widths = row_widths(data, division.separator, comments)
    width = division.rows[-1].width
    return int((widths != width).sum()) == sum(row.width != width for row in division.rows)
