"""Matrix Market, in its coordinate and its array form."""

import re

import numpy as np

from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges, both_ways
from mocd_plugin.io.matrix import counted_names, matrix_graph, summed
from mocd_plugin.io.reading import GraphFileError, Reading, library_errors
from mocd_plugin.io.text.rows import line_of_edge, parse_edges, rows_of_numbers, unix_line_ends

_HEAD = re.compile(
    rb"\s*%%?matrixmarket +matrix +(coordinate|array) +([\w-]+) +([\w-]+).*\n(?:[ \t]*(?:%.*)?\n)*"
    rb"[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+(\d{1,18}))?[ \t]*(?:\n|\Z)",
    re.IGNORECASE,
)
_FORTRAN_EXPONENT = bytes.maketrans(b"dD", b"ee")


def read(data: bytes, reading: Reading) -> Edges:
    data = unix_line_ends(data)
    head = _HEAD.match(data)
    if not head or (head[1].lower() == b"coordinate") != bool(head[6]):
        raise GraphFileError(
            "cannot be read as mtx: it must start with a line '%%MatrixMarket matrix ...' and a "
            "line of sizes; if this is an edge list, pass format='edgelist'"
        )
    field, symmetry = head[2].decode().lower(), head[3].decode().lower()
    if field not in ("real", "double", "integer", "unsigned-integer", "pattern"):
        raise GraphFileError(f"its values are {field}, and weights must be real numbers", 1)
    if symmetry not in ("general", "symmetric"):
        raise GraphFileError(f"a matrix that is {symmetry} has negative weights", 1)
    rows, columns = int(head[4]), int(head[5])
    if symmetry == "symmetric" and rows != columns:
        raise GraphFileError(f"a symmetric matrix must be square, not {rows} by {columns}")
    GRAPH_ALONE.require(max(rows, columns), 0, names=rows + columns)
    data, above = data.translate(_FORTRAN_EXPONENT), len(head[0].splitlines())
    if head[6]:
        ends, values = _coordinates(data, above, field != "pattern", (rows, columns))
        _check_count(int(head[6]), len(ends))
    else:
        ends, values = _array(data[head.end() :], rows, columns, symmetry == "symmetric")
    if symmetry == "symmetric":
        if values is not None:
            _refuse_both_triangles(ends, rows)
        mirrored = both_ways(Edges((), ends, values, True))
        ends, values = mirrored.ends, mirrored.weights
    ends, sums = summed(ends, np.ones(len(ends)) if values is None else values)
    labels = counted_names(rows), counted_names(columns)
    return matrix_graph("mtx", labels, ends, None if values is None else sums, reading)


def _coordinates(
    data: bytes, above: int, weighted: bool, shape: tuple[int, int]
) -> tuple[IntArray, FloatArray | None]:
    layout = rows_of_numbers(weighted, above)
    entries = parse_edges(data, layout, advice={})
    names = list(map(str, entries.nodes))
    numbers = [int(one) if one.isdecimal() and len(one) < 19 else 0 for one in names]
    ends = np.array(numbers, dtype=np.int64)[entries.ends] - 1
    for edge, end in np.argwhere((ends < 0) | (ends >= shape))[:1]:
        problem = f"node {names[entries.ends[edge, end]][:40]} is not among 1 to {shape[end]}"
        raise GraphFileError(problem, line_of_edge(data, layout, edge))
    return ends, entries.weights_or_ones() if weighted else None


def _refuse_both_triangles(ends: IntArray, size: int) -> None:
    below, above = ends[ends[:, 0] > ends[:, 1]], ends[ends[:, 0] < ends[:, 1]]
    if len(above) and np.isin(above @ [1, size], below @ [size, 1]).any():
        raise GraphFileError(
            "it lists an entry and its mirror image, which would count twice; if it lists all "
            "entries, its first line must say general in place of symmetric"
        )


def _check_count(declared: int, found: int) -> None:
    if declared != found:
        raise GraphFileError(f"its sizes give {declared} entries, but {found} follow")


def _array(body: bytes, rows: int, columns: int, symmetric: bool) -> tuple[IntArray, FloatArray]:
    """The entries of the array form. They go by column, from the diagonal down if symmetric."""
    with library_errors("mtx"):
        values = np.array(re.sub(rb"[%#].*", b"", body).split(), dtype=np.float64)
    _check_count(rows * (rows + 1) // 2 if symmetric else rows * columns, len(values))
    places = np.triu_indices(rows) if symmetric else np.divmod(np.arange(len(values)), max(rows, 1))
    return np.column_stack(places[::-1]).astype(np.int64), values
