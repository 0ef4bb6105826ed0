"""Rows from the core's parser: a table's first, which show its layout, and those of numbers."""

import contextlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.machine import default_threads
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table.table import SAMPLE_ROWS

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
        raise GraphFileError(problem + ADVICE.get(doubted, ""), line) from None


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


def read_numbered(
    text: bytes, first_line: int, weighted: bool, place_of: Callable[[str], int]
) -> tuple[IntArray, FloatArray | None]:
    """Rows of two nodes and perhaps a weight. `place_of` gives a node's position, or raises."""
    width, weight = (3, 2) if weighted else (2, None)
    layout = _core.TableLayout(" ", "%#", width=width, weight=weight, signed=True)
    try:
        names, ends, weights, _ = _core.read_edge_table(text, layout, default_threads())
    except _core.TableError as error:
        raise GraphFileError(error.args[0], first_line + error.args[1] - 1) from None
    places: list[int] = []
    try:
        places.extend(map(place_of, names))
    except GraphFileError as error:
        edge = int(np.argmax(ends.ravel() == len(places))) // 2
        line = first_line + int(_core.lines_and_widths(text, layout)[edge, 0]) - 1
        raise GraphFileError(error.problem, line) from None
    return np.array(places, dtype=np.int64)[ends], weights


def unix_line_ends(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
