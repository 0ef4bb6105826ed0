"""Rows from the core's parser: a table's first, which show its layout, and those of numbers."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from mocd_plugin import _core
from mocd_plugin._util.machine import default_threads
from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table.table import SAMPLE_ROWS

MOST_TITLE_ROWS = 20
#: The way on, for each setting that the core's parser may blame for a fault.
ADVICE = {
    "comments": "; pass comment= with its first character, or comment=''",
    "separator": "; quote a value that holds the separator, or pass separator=, or "
    "format='adjlist' if each row lists a node's neighbours, or the ends as source= and target=",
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
def table_errors(advice: dict[str, str] = ADVICE) -> Iterator[None]:
    try:
        yield
    except _core.TableError as error:
        problem, line, doubted = error.args
        raise GraphFileError(problem + advice.get(doubted, ""), line) from None


def first_rows(
    data: bytes, separator: str, comments: str, count: int = SAMPLE_ROWS
) -> tuple[list[Row], bool]:
    """The rows that are not empty, and whether the file has more."""
    with table_errors():
        rows, partial = _core.first_rows(data, separator, comments, count)
    return [Row(*row) for row in rows], partial


def row_widths(data: bytes, separator: str, comments: str) -> IntArray:
    """The width of each of the file's rows, but for comments and empty ones."""
    with table_errors():
        return _core.lines_and_widths(data, _core.TableLayout(separator, comments))[:, 1]


def parse_edges(data: bytes, layout: _core.TableLayout, advice: dict[str, str] = ADVICE) -> Edges:
    with table_errors(advice):
        names, ends, weights, skipped = _core.read_edge_table(data, layout, default_threads())
    return Edges(names, ends, weights if len(weights) else None, skipped_rows=skipped)


def line_of_edge(data: bytes, layout: _core.TableLayout, edge: int) -> int:
    return int(_core.lines_and_widths(data, layout)[edge, 0])


def rows_of_numbers(weighted: bool, above: int = 0) -> _core.TableLayout:
    """Two nodes and perhaps a weight between blanks, after the first lines `above`."""
    width, weight = (3, 2) if weighted else (2, None)
    return _core.TableLayout(" ", "%#", True, above, width=width, weight=weight, signed=True)


def unix_line_ends(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
