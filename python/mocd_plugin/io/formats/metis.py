"""METIS graphs: a header, then each node's neighbours on a line, numbered from 1."""

import itertools
import re

import numpy as np

from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.matrix import counted_names
from mocd_plugin.io.reading import GraphFileError, Reading

# Up to 15 digits, which a float holds exactly.
_NUMBERS = re.compile(rb"\s*(?:\d{1,15}(?:\s+|$))*")


def read(data: bytes, reading: Reading) -> Edges:
    all_lines = data.splitlines()
    lines = ((n, line) for n, line in enumerate(all_lines, 1) if not line.lstrip().startswith(b"%"))
    rows = list(itertools.dropwhile(lambda row: not row[1].strip(), lines))
    if not rows:
        raise GraphFileError("the file is empty")
    top, header = rows.pop(0)
    node_count, edge_count, leading, weighted = _header(top, header)
    for number, line in rows[node_count:]:
        if line.strip():
            raise _not_metis(f"the header gives {node_count} nodes, but more lines follow", number)
    rows = rows[:node_count]
    # A last isolated node's empty line may have lost its line end.
    if len(rows) < node_count - 1:
        raise _not_metis(f"the header gives {node_count} nodes, but {len(rows)} follow", top)

    lists = [_numbers(number, line, leading, 1 + weighted) for number, line in rows]
    table = np.fromiter(itertools.chain.from_iterable(lists), np.int64).reshape(-1, 1 + weighted)
    sources = np.arange(len(lists)).repeat([len(one) // (1 + weighted) for one in lists])
    for arc in np.flatnonzero((table[:, 0] < 1) | (table[:, 0] > node_count))[:1]:
        problem = f"node {table[arc, 0]} is not among 1 to {node_count}"
        raise _not_metis(problem, rows[sources[arc]][0])
    arcs = np.column_stack([sources, table[:, 0] - 1, table[:, 1:]])
    _check_symmetry(arcs, [number for number, _ in rows])
    edges = arcs[arcs[:, 0] <= arcs[:, 1]]
    if len(edges) != edge_count:
        raise _not_metis(f"the header gives {edge_count} edges, but {len(edges)} follow", top)
    kept = arcs if reading.directed else edges
    weights = kept[:, 2].astype(np.float64) if weighted and not reading.unweighted else None
    nodes, ends = counted_names(node_count), np.ascontiguousarray(kept[:, :2])
    skipped = len(all_lines) - len(rows) - 1
    return Edges(nodes, ends, weights, bool(reading.directed), format="metis", skipped_rows=skipped)


def _not_metis(problem: str, line: int) -> GraphFileError:
    return GraphFileError(f"{problem}; if this is not a METIS file, pass format=", line)


def _numbers(number: int, line: bytes, leading: int = 0, group: int = 1) -> list[int]:
    """The numbers after the `leading` ones, which come in groups of a neighbour and any weight."""
    if not _NUMBERS.fullmatch(line):
        shown = line[:60].decode(errors="replace")
        raise _not_metis(f"expected whole numbers, not {shown!r}", number)
    fields = line.split()
    if len(fields) < leading or (len(fields) - leading) % group:
        raise _not_metis("a weight is missing", number)
    return list(map(int, fields[leading:]))


def _header(number: int, line: bytes) -> tuple[int, int, int, bool]:
    """The nodes, the edges, the numbers before each node's neighbours, and whether edges weigh."""
    fields = _numbers(number, line)
    flags = f"{fields[2] if len(fields) > 2 else 0:03}"
    if not 2 <= len(fields) <= 4 or not re.fullmatch("[01]{3}", flags):
        raise _not_metis(
            "the header must be: nodes, edges, and at most a format and a count", number
        )
    node_weights = max([1, *fields[3:]]) * (flags[1] == "1")
    return fields[0], fields[1], (flags[0] == "1") + node_weights, flags[2] == "1"


def _check_symmetry(arcs: IntArray, line_numbers: list[int]) -> None:
    back = arcs.copy()
    back[:, :2] = arcs[:, 1::-1]
    forth, back = arcs[np.lexsort(arcs.T[::-1])], back[np.lexsort(back.T[::-1])]
    for row in np.flatnonzero((forth != back).any(axis=1))[:1]:
        lonely = forth[row].tolist() < back[row].tolist()
        source, target = forth[row, :2] if lonely else back[row, 1::-1]
        problem = f"node {source + 1} lists node {target + 1}, which does not list it alike"
        raise _not_metis(problem, line_numbers[source])
