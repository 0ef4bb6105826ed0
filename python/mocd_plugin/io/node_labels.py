"""Read a table of two columns: nodes, and a label for each."""

from __future__ import annotations

import csv
import io
from collections.abc import Container
from pathlib import Path

from mocd_plugin.io.decoding import decompress, to_utf8
from mocd_plugin.io.file_graph import GraphFileError
from mocd_plugin.system.warn import warn

_SEPARATORS = "\t;,| "

_Rows = list[tuple[int, list[str]]]


def read_node_labels(path: str, names: Container[str]) -> dict[str, str]:
    """The first row is a header if its first cell is not among `names`. An empty label is none."""
    try:
        data, notes = to_utf8(decompress(Path(path).read_bytes()), None)
        for note in notes:
            warn(f"{path}: {note}")
        return _labels(_rows(data.decode(), names), names)
    except GraphFileError as error:
        raise GraphFileError(error.problem, error.line, path) from None


def _rows(text: str, names: Container[str]) -> _Rows:
    """Each row's line and cells, with the separator that finds the most nodes in the first
    column."""

    def split(separator: str) -> _Rows:
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True
        )
        rows = []
        try:
            for row in reader:
                cells = [cell if cell in names else cell.strip() for cell in row]
                while cells and not cells[-1]:
                    cells.pop()
                if cells and (cells[0] in names or not cells[0].startswith(("#", "sep="))):
                    rows.append((reader.line_num, cells))
        except csv.Error as error:
            raise GraphFileError(str(error), reader.line_num) from None
        return rows

    def nodes_found(rows: _Rows) -> int:
        return sum(len(cells) > 1 and cells[0] in names for _, cells in rows)

    return max(map(split, _SEPARATORS), key=nodes_found)


def _labels(rows: _Rows, names: Container[str]) -> dict[str, str]:
    labels: dict[str, str] = {}
    for place, (line, (node, *rest)) in enumerate(rows):
        if len(rest) > 1:
            raise GraphFileError(
                f"a row must be a node and its label, not {len(rest) + 1} cells", line
            )
        if node not in names and place > 0:
            raise GraphFileError(f"{node!r} is no node of the graph", line)
        if node not in names:
            # A header's second cell is not a label that other rows have too.
            if any(cells[1:] == rest for _, cells in rows[1:]):
                raise GraphFileError(f"{node!r} is no node of the graph", line)
        elif rest and labels.setdefault(node, rest[0]) != rest[0]:
            raise GraphFileError(f"{node!r} has two labels, {labels[node]!r} and {rest[0]!r}", line)
    return labels
