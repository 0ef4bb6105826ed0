"""What a table of text and one of arrays have in common."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, Protocol

from mocd_plugin._types import IntArray
from mocd_plugin.io.file_graph import FileGraph, GraphFileError
from mocd_plugin.io.table.rows import is_number


class Table(Protocol):
    #: Empty if there is none.
    header: list[str]
    width: int
    #: The columns that may be chosen by their position.
    columns: list[int]
    #: The columns that are levels of a DataFrame's index. They are numbered after the others.
    index: list[int]
    #: How to have this table read as a matrix of two sets of nodes, for an error's advice.
    as_matrix: str

    def sample(self, column: int) -> list[str]:
        """The column's first cells, as text."""

    def read(self, source: int, target: int, weight: int | None) -> FileGraph:
        """The whole table's edges, read so. Raises `GraphFileError` if they do not fit."""

    def values(self, column: int, end: int) -> tuple[tuple[Any, ...], IntArray]:
        """Some values, and each edge's position among them. `end` is a column that has no gaps."""

    def categories(self, column: int) -> tuple[Any, ...]:
        """The column's values in the order that its type declares. Empty if it declares none."""


def find_column(table: Table, wanted: str | int, purpose: str) -> int:
    """By its heading, else by its number from 1."""
    for plain in (str, str.lower, lambda text: text.lower().lstrip("#% ")):
        for column, heading in enumerate(table.header):
            if isinstance(wanted, str) and plain(heading) == plain(wanted):
                return column
    if re.fullmatch("[0-9]{1,8}", str(wanted)) and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1
    has = (
        f"its header is {list(table.header[:30])}"
        if table.header
        else f"it has {table.width} columns and no header"
    )
    raise GraphFileError(f"there is no column {wanted!r} to take {purpose} from; {has}")


def heading_of(table: Table, column: int) -> str:
    return table.header[column] if column < len(table.header) else ""


def title_of(table: Table, column: int) -> str:
    heading = heading_of(table, column)
    return f"column {column + 1}" + (f", {heading!r}" if heading else "")


def has_numbers(table: Table, column: int) -> bool:
    return any(map(is_number, table.sample(column)))


def whole_numbers(cells: Sequence[str]) -> list[int] | None:
    return list(map(int, cells)) if all(re.fullmatch("[0-9]{1,19}", c) for c in cells) else None
