"""Rows of two node numbers and perhaps a weight, and the entries of matrices."""

from collections.abc import Callable, Sequence

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.machine import default_threads
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.matrix import of_entries, rows_and_columns
from mocd_plugin.io.reading import GraphFileError, Reading, library_errors


def read_numbered(
    text: bytes, first_line: int, weighted: bool, place_of: Callable[[str], int]
) -> tuple[IntArray, FloatArray | None]:
    """`place_of` gives a node's position, or raises `GraphFileError`."""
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
        line = first_line + _core.line_of_edge(text, layout, edge) - 1
        raise GraphFileError(error.problem, line) from None
    return np.array(places, dtype=np.int64)[ends], weights


def matrix_graph(
    format: str,
    labels: tuple[Sequence[str], Sequence[str]],
    ends: IntArray,
    values: FloatArray | None,
    reading: Reading,
) -> Edges:
    """`labels` name the rows and the columns. `ends` are sorted, and none is repeated."""
    rows, columns = labels
    if len(rows) != len(columns) and reading.bipartite is False:
        raise GraphFileError(
            f"an adjacency matrix must be square, not {len(rows)} by {len(columns)}; if rows and "
            "columns are two sets of nodes, pass bipartite=True"
        )
    two_sets = bool(reading.bipartite) or len(rows) != len(columns)
    if any(len(set(names)) < len(names) for names in labels):
        raise GraphFileError("two rows or two columns of the matrix have the same name")
    nodes = rows_and_columns(rows, columns) if two_sets else tuple(rows)
    with library_errors(format):
        edges = of_entries(nodes, len(rows), ends, values, reading.but(bipartite=two_sets or None))
    return edges._replace(format=format)


def counted_names(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


def unix_line_ends(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
