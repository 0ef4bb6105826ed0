"""The first rows of an edge list, from which its layout is worked out."""

import contextlib
import re
from collections.abc import Iterator
from typing import NamedTuple

from mocd_plugin import _core
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table.table import SAMPLE_ROWS, is_number

MOST_TITLE_ROWS = 20
#: The way on, for each setting that the core's parser may blame for a fault.
ADVICE = {
    "comments": "; pass comment= with its first character, or comment=''",
    "separator": "; quote a value that holds the separator, or pass separator=, or "
    "format='adjlist' if each row lists a node's neighbours",
    "weight": "; pass weight=, decimal= or weight=None",
    "column": "; pass weight= with another column, or weight=None",
    "decimal": "; pass decimal='.' or decimal=','",
    "is_signed": "; for negative weights pass signed=True",
}


class Row(NamedTuple):
    line: int
    fields: list[str]
    commented: bool

    @property
    def width(self) -> int:
        """Spreadsheets pad rows with empty cells, which the core has left out."""
        return len(self.fields)

    def cell(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""


@contextlib.contextmanager
def table_errors() -> Iterator[None]:
    try:
        yield
    except _core.TableError as error:
        problem, line, doubted = error.args
        # The parser meets a cell's marks before it finds that the cell is no number at all.
        mixed = re.fullmatch("the weights have both points and commas, as in '(.*)'", problem, re.S)
        if mixed and not is_number(mixed[1]):
            problem, doubted = f"the weight {mixed[1]!r} is not a number", "weight"
        if doubted == "weight" and not re.search(r"'[-+\d.,]+'", problem):
            doubted = "column"
        raise GraphFileError(problem + ADVICE.get(doubted, ""), line) from None


def first_rows(
    data: bytes, separator: str, comments: str, count: int = SAMPLE_ROWS
) -> tuple[list[Row], bool]:
    """The rows that are not empty, and whether the file has more."""
    with table_errors():
        rows, partial = _core.first_rows(data, separator, comments, count)
    return [Row(*row) for row in rows], partial


def row_widths(data: bytes, separator: str, comments: str) -> dict[int, int]:
    """How many of all the file's rows have each width."""
    with table_errors():
        return _core.row_widths(data, separator, comments)
