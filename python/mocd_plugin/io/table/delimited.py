"""Delimited text: edge lists such as CSV, TSV, SNAP and KONECT, and matrices."""

from __future__ import annotations

import dataclasses
import re
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import IntArray
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.formats import networkx_edges
from mocd_plugin.io.table import grid, headings
from mocd_plugin.io.table.columns import read_table
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.layout import Layout, find_layout, looks_like_a_header
from mocd_plugin.io.table.rows import is_number, table_errors
from mocd_plugin.io.table.table import find_column, whole_numbers
from mocd_plugin.system.machine import default_threads

_COUNTS = "may count the nodes and the edges; pass header=True if it does, or header=False"


class _TextTable:
    """A `Table` that the core parses."""

    as_matrix = "pass format='matrix' and bipartite=True, which reads two sets of nodes"

    def __init__(self, data: bytes, layout: Layout, request: Request) -> None:
        self._data, self._layout, self._request = data, layout, request
        self.header = layout.header.fields if layout.header else []
        self.width = layout.width
        self.columns, self.index = list(range(self.width)), list[int]()
        #: Neo4j's APOC lists the nodes first, in the same table.
        self.has_node_rows = {"_id", "_start", "_end"} <= set(self.header)

    def sample(self, column: int) -> list[str]:
        cells = [row.cell(column) for row in self._layout.sample]
        return cells if any(cells) or not self.has_node_rows else ["0"]

    def read(self, source: int, target: int, weight: int | None) -> FileGraph:
        # One column alone is read for its values, and may have gaps.
        sparse = self.has_node_rows or source == target
        columns: dict[str, Any] = {"source": source, "target": target, "weight": weight}
        layout = self._layout.to_core(self._request, **columns, sparse=sparse)
        with table_errors():
            names, edges, weights, skipped, numbered = _core.read_edge_table(
                self._data, layout, default_threads()
            )
        header = self._layout.header
        shown = bool(header and not header.commented)
        notes = (f"line {header.line} is the header",) if header and shown else ()
        return FileGraph(names, edges, weights, False, "edgelist", skipped - shown, notes, numbered)

    def values(self, column: int, end: int) -> tuple[tuple[Any, ...], IntArray]:
        cells = self.read(end, column, None)
        used, places = np.unique(cells.edges[:, 1], return_inverse=True)
        return tuple(cells.nodes[node] for node in used.tolist()), places

    def categories(self, column: int) -> tuple[Any, ...]:
        return ()


def read_matrix(data: bytes, request: Request) -> FileGraph:
    return grid.read(data, find_layout(data, request), request)


def read_edge_list(data: bytes, request: Request) -> FileGraph:
    if networkx_edges.is_such_a_list(data):
        return networkx_edges.read(data, request)
    layout = find_layout(data, request)
    if request.separator is None and (mark := _closing_mark(layout)):
        data = re.sub(rb"%s[ \t]*(?=[\r\n]|\Z)" % re.escape(mark).encode(), b"", data)
        graph = read_edge_list(data, dataclasses.replace(request, separator=layout.separator))
        return graph._with_notes(f"the {mark!r} that ends each row is not read")
    names_columns = (request.source, request.weight, request.layer) != (None, None, None)
    if not names_columns and grid.is_matrix(data, layout, request):
        return grid.read(data, layout, request)
    if not layout.sample:
        raise GraphFileError("it holds no edges")
    preamble = b"\n".join(data[: 1 << 16].splitlines()[: layout.sample[0].line - 1]).lower()
    if re.search(rb"^%\s*bip\b", preamble, re.MULTILINE) and request.bipartite is None:
        request = dataclasses.replace(request, bipartite=True)  # KONECT numbers each side from 1
    konect = re.search(rb"^%\s*(a?sym|bip)\b", preamble, re.MULTILINE) and not layout.header
    if konect and (request.source, request.target, request.layer) == (None, None, None):
        request = dataclasses.replace(request, source=1, target=2)  # its format says so
    table = _TextTable(data, layout, request)
    if table.has_node_rows and request.source is None:
        request = dataclasses.replace(request, source="_start", target="_end")
    try:
        graph, ends = read_table(table, request)
    except GraphFileError as error:
        first = layout.sample[0]
        short = error.line == first.line and first.width < layout.width and not layout.header
        if short and request.header is None and whole_numbers(first.fields):
            raise GraphFileError(
                f"this row is shorter than the others, and {_COUNTS}", first.line
            ) from None
        raise
    _check_decimal_comma(layout, request)
    _check_first_rows(layout, request, graph, ends)
    graph = graph._with_notes(*_check_counts(layout, request, graph))
    if table.has_node_rows:
        graph = _with_node_rows(table, request, graph)
    elif request.label is not None:
        raise GraphFileError("label= names an attribute of nodes, and an edge list has none")
    if request.directed is None:
        return dataclasses.replace(graph, directed=_says_directed(table, data, preamble))
    return dataclasses.replace(graph, directed=bool(request.directed))


def _closing_mark(layout: Layout) -> str | None:
    """The mark that ends each row, if it follows numbers or names that start other rows."""
    marks = {row.fields[-1][-1:] for row in layout.sample}
    if len(marks) != 1 or not marks <= set(";,|"):
        return None
    firsts = {row.cell(0) for row in layout.sample}
    lasts = {row.fields[-1][:-1].strip() for row in layout.sample}
    if any(first.endswith(tuple(marks)) for first in firsts):
        return None
    return marks.pop() if firsts & lasts or all(map(is_number, lasts - {""})) else None


def _check_counts(layout: Layout, request: Request, graph: FileGraph) -> list[Doubt]:
    """Many programs start a file with the number of its nodes and the number of its edges."""
    first, rest = layout.sample[0], graph.edges[1:]
    counts = whole_numbers(first.fields) or []
    if layout.header or request.header is not None or len(rest) < 4 or len(rest) not in counts:
        return []
    counts.remove(len(rest))
    if len(counts) > 2 or len(set(counts)) != 1:
        return []
    used = np.flatnonzero(np.bincount(rest.ravel())).tolist()
    numbers = whole_numbers([graph.nodes[node] for node in used])
    if not numbers or not max(numbers) <= counts[0] <= 2 * len(numbers):
        return []
    if first.width == 2 and len(rest) > counts[0] + 1:  # as an edge, it leads to no known node
        raise GraphFileError(f"this row {_COUNTS}", first.line)
    return [Doubt(f"line {first.line} is read as an edge, but {_COUNTS}")]


def _check_decimal_comma(layout: Layout, request: Request) -> None:
    if (
        layout.header
        or layout.separator != ","
        or request.layer
        or request.unweighted
        or request.weight is not None
    ):
        return
    if request.source is None and all(
        re.fullmatch(r"\d+ \d{1,8}", " ".join(row.fields[2:])) for row in layout.sample
    ):
        raise GraphFileError(
            "the last two columns may be one weight with a decimal comma; if not, pass weight=3",
            layout.sample[0].line,
        )


def _check_first_rows(layout: Layout, request: Request, graph: FileGraph, ends: Pair) -> None:
    """With the whole file read, check the guesses about its first rows."""
    titles = [title for title in layout.titles if title.width > 1]
    known = {cell for title in titles for cell in title.fields}.intersection(
        graph.nodes if titles else ()
    )
    for title in titles:
        mostly_nodes = 2 * sum(cell in known for cell in title.fields) > title.width
        if mostly_nodes or all(title.cell(column) in known for column in ends):
            raise GraphFileError(
                f"this row has {title.width} columns, and the others have {layout.width}; if each "
                "lists a node's neighbours, pass format='adjlist'",
                title.line,
            )
    first, edges = layout.sample[0], graph.edges
    if layout.header or request.header is not None or first.cell(ends[0]).isdigit():
        return
    # A header would read as an edge whose ends touch no other. That is only suspect where few do.
    alone = (np.bincount(edges.ravel())[edges] == 1).all(axis=1)
    if (
        len(edges) > 1
        and alone[0]
        and (looks_like_a_header(first) or alone[1:].sum() + 1 < len(edges) / 10)
    ):
        raise GraphFileError(
            f"{graph.nodes[0]!r} and {graph.nodes[1]!r} appear in no other row, so this may "
            "be a header or an edge; pass header=True or header=False",
            first.line,
        )


def _with_node_rows(table: _TextTable, request: Request, graph: FileGraph) -> FileGraph:
    id = table.header.index("_id")
    listed = table.read(
        id, id if request.label is None else find_column(table, request.label, "names"), None
    )
    name_of = {listed.nodes[id]: listed.nodes[name] for id, name in listed.edges.tolist()}
    nodes = tuple(name_of.get(node, node) for node in dict.fromkeys([*graph.nodes, *name_of]))
    if len(set(nodes)) < len(nodes):
        raise GraphFileError(f"{request.label!r} does not give each node a name of its own")
    sides = None if graph.sides is None else np.pad(graph.sides, (0, len(nodes) - len(graph.nodes)))
    skipped = graph.skipped_rows - len(name_of)
    return dataclasses.replace(graph, nodes=nodes, sides=sides, skipped_rows=skipped)


def _says_directed(table: _TextTable, data: bytes, preamble: bytes) -> bool:
    """SNAP and KONECT say so in a comment, and Gephi in a column."""
    names = list(map(headings.name, table.header))
    column = names.index("type") if "type" in names else None
    kinds = set() if column is None else {cell.lower() for cell in table.sample(column)}
    if column is None or not kinds & {"directed", "undirected"}:
        return bool(re.search(rb'^"?(#\s*directed\b|%\s*asym\b)', preamble, re.MULTILINE))
    text = data.lower()
    if 0 < text.count(b"undirected") < text.count(b"directed"):  # worth a second pass
        kinds = {kind.lower() for kind in table.read(column, column, None).nodes}
    if {"directed", "undirected"} <= kinds:
        raise GraphFileError(
            "its Type column has both kinds of edge; pass directed=True or directed=False"
        )
    return "directed" in kinds
