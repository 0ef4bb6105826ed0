"""Delimited text: edge lists such as CSV, TSV, SNAP and KONECT, and matrices."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.file_graph import FileGraph
from mocd_plugin.graph.reading import GraphFileError, Reading
from mocd_plugin.graph.table.read import read_table
from mocd_plugin.graph.table.sides import without_side
from mocd_plugin.graph.table.table import Table, is_number, whole_numbers
from mocd_plugin.io.formats import networkx_edges
from mocd_plugin.io.formats.network import distinct_names
from mocd_plugin.io.table import grid
from mocd_plugin.io.table.layout import Layout, find_layout, looks_like_a_header
from mocd_plugin.io.table.rows import table_errors
from mocd_plugin.system.machine import default_threads

_COUNTS = "may count the nodes and the edges; pass header=True if it does, or header=False"


class TextTable(Table):
    """A table that the core parses."""

    format = "edgelist"
    is_text = True
    as_matrix = "pass format='matrix' and bipartite=True, which reads two sets of nodes"

    def __init__(self, data: bytes, layout: Layout, reading: Reading) -> None:
        labels = layout.header.fields if layout.header else []
        super().__init__([] if whole_numbers(labels) else labels, layout.width)
        self._data, self._layout, self._reading = data, layout, reading
        #: Neo4j's APOC lists the nodes first, in the same table.
        self.has_node_rows = {"_id", "_start", "_end"} <= set(self.header)

    def sample(self, column: int) -> list[str]:
        cells = [row.cell(column) for row in self._layout.sample]
        return (list(filter(None, cells)) or ["0"]) if self.has_node_rows else cells

    def _in_core(self, source: int, target: int, weight: int | None = None) -> _core.TableLayout:
        # One column alone is read for its values, and may have gaps.
        sparse = self.has_node_rows or source == target
        columns: dict[str, Any] = {"source": source, "target": target, "weight": weight}
        return self._layout.to_core(self._reading, **columns, sparse=sparse)

    def read(self, source: int, target: int, weight: int | None) -> Edges:
        try:
            with table_errors():
                layout, threads = self._in_core(source, target, weight), default_threads()
                names, ends, weights, skipped = _core.read_edge_table(self._data, layout, threads)
        except GraphFileError as error:
            first = self._layout.sample[0]
            if error.line == first.line and first.width < self.width and self._may_count():
                raise GraphFileError(
                    f"this row is shorter than the others, and {_COUNTS}", first.line
                ) from None
            raise
        if not hasattr(self, "_of_edges"):  # the first reading is that of the edges
            self._of_edges, header = layout, self._layout.header
            self.skipped_rows = skipped - bool(header and not header.commented)
        return Edges(names, ends, weights, False)

    def values(self, column: int, end: int, gaps: bool = False) -> tuple[Sequence[Any], IntArray]:
        cells = self.read(column if gaps else end, column, None)
        used, places = np.unique(cells.ends[:, 1], return_inverse=True)
        return [cells.nodes[node] for node in used.tolist()], places

    def fault(self, problem: str, edge: int) -> GraphFileError:
        line = _core.line_of_edge(self._data, self._of_edges, edge)
        return GraphFileError(f"this row has {problem}", line)

    def check(self, ends: tuple[int, int], edges: Edges) -> None:
        _check_titles(self._layout, edges, ends)
        if not self._layout.header and self._reading.header is None:
            _check_first_row(self._layout, edges, ends[0])
        if self._may_count():
            _check_counts(self._layout, edges)
        self._check_bare_gaps(ends, edges)

    def _may_count(self) -> bool:
        first = self._layout.sample[0].fields
        return (
            not self._layout.header and self._reading.header is None and bool(whole_numbers(first))
        )

    def _check_bare_gaps(self, ends: tuple[int, int], edges: Edges) -> None:
        """R and databases quote every name, and leave only a missing value bare."""
        start = self._data[: 1 << 16]
        for gap in ("NA", "NULL") if b'"' in start else ():
            others = {cell for end in ends for cell in self.sample(end)[:20]} - {"NA", "NULL"}
            quoted = ('"' + cell.replace('"', '""') + '"' for cell in others)
            if gap in edges.nodes and all(cell.encode() in start for cell in quoted):
                data = self._data.replace(f'"{gap}"'.encode(), b"quoted")
                bare = TextTable(data, self._layout, self._reading).read(*ends, None)
                for edge in (
                    np.flatnonzero(bare.ends.ravel() == bare.nodes.index(gap))[:1] // 2
                    if gap in bare.nodes
                    else ()
                ):
                    raise self.fault(
                        f"a bare {gap} among quoted names, which is a missing value; drop or mend "
                        "such rows, or quote it if it is a name",
                        edge,
                    )


def read_matrix(data: bytes, reading: Reading) -> FileGraph:
    return grid.read(data, find_layout(data, reading), reading)


def read_edge_list(data: bytes, reading: Reading) -> FileGraph:
    if networkx_edges.is_such_a_list(data) and reading.source is None:
        return networkx_edges.read(data, reading)
    layout = find_layout(data, reading)
    if reading.separator is None and (mark := _closing_mark(layout)):
        data = re.sub(rb"%s[ \t]*(?=[\r\n]|\Z)" % re.escape(mark).encode(), b"", data)
        graph = read_edge_list(data, reading.but(separator=layout.separator))
        return graph._with_notes(f"the {mark!r} that ends each row is not read")
    names_columns = (reading.source, reading.weight, reading.layer) != (None, None, None)
    if not names_columns and reading.mirrored is None and grid.is_matrix(data, layout, reading):
        return grid.read(data, layout, reading)
    if not layout.sample:
        raise GraphFileError("it holds no edges")
    table = TextTable(data, layout, reading)
    preamble = b"\n".join(data[: 1 << 16].splitlines()[: layout.sample[0].line - 1]).lower()
    table.says_directed = bool(re.search(rb'(?m)^"?(#\s*directed\b|%\s*asym\b)', preamble))
    konect = re.search(rb"(?m)^%\s*(a?sym|bip)\b", preamble)
    if konect and konect[1] == b"bip" and reading.bipartite is None:
        reading = reading.but(bipartite=True)  # KONECT numbers each side from 1
    if konect and not layout.header and (reading.source, reading.layer) == (None, None):
        reading = reading.but(source=1, target=2)  # and a weight and a time may follow
        table.order = table.order[:3]
    if table.has_node_rows and reading.source is None:
        reading = reading.but(source="_start", target="_end")
    graph = read_table(table, reading)
    if layout.header and not layout.header.commented:
        graph = dataclasses.replace(
            graph, notes=(f"line {layout.header.line} is the header", *graph.notes)
        )
    if table.has_node_rows:
        return _with_node_rows(table, reading, graph)
    if reading.label is not None and reading.earlier is None:
        raise GraphFileError("label= names an attribute of nodes, and an edge list has none")
    return graph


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


def _check_counts(layout: Layout, edges: Edges) -> None:
    """Many programs start a file with the number of its nodes and the number of its edges."""
    first, rest = layout.sample[0], edges.ends[1:]
    counts = whole_numbers(first.fields) or []
    if len(rest) < 4 or len(rest) not in counts:
        return
    counts.remove(len(rest))
    used = np.flatnonzero(np.bincount(rest.ravel())).tolist()
    numbers = whole_numbers([str(edges.nodes[node]) for node in used])
    if (
        numbers
        and len(counts) <= 2
        and len(set(counts)) == 1
        and max(numbers) <= counts[0] <= 2 * len(numbers)
    ):
        raise GraphFileError(f"this row {_COUNTS}", first.line)


def _check_titles(layout: Layout, edges: Edges, ends: tuple[int, int]) -> None:
    """A row that was passed over as a title must not be made of nodes."""
    titles = [title for title in layout.titles if title.width > 1]
    known = {cell for title in titles for cell in title.fields}
    known = known.intersection(edges.nodes if titles else ())
    for title in titles:
        mostly_nodes = 2 * sum(cell in known for cell in title.fields) > title.width
        if mostly_nodes or all(title.cell(column) in known for column in ends):
            raise GraphFileError(
                f"this row has {title.width} columns, and the others have {layout.width}; if each "
                "lists a node's neighbours, pass format='adjlist'",
                title.line,
            )


def _check_first_row(layout: Layout, edges: Edges, source: int) -> None:
    """A header would read as an edge whose ends touch no other. That is suspect where few do."""
    first, ends = layout.sample[0], edges.ends
    if first.cell(source).isdigit() or len(ends) < 2:
        return
    alone = (np.bincount(ends.ravel())[ends] == 1).all(axis=1)
    if alone[0] and (looks_like_a_header(first) or alone.sum() < len(ends) / 10):
        raise GraphFileError(
            f"{edges.nodes[0]!r} and {edges.nodes[1]!r} appear in no other row, so this may "
            "be a header or an edge; pass header=True or header=False",
            first.line,
        )


def _with_node_rows(table: TextTable, reading: Reading, graph: FileGraph) -> FileGraph:
    id = table.header.index("_id")
    label = table.find(reading.label, "names")
    listed = table.read(id, id if label is None else label, None)
    name_of = {listed.nodes[id]: listed.nodes[name] for id, name in listed.ends.tolist()}
    sides = graph._reading and graph._reading.sides
    ids = [without_side(sides[1], without_side(sides[0], n)) if sides else n for n in graph.nodes]
    isolated = list(dict.fromkeys([*ids, *name_of]))[len(set(ids)) :]
    names = (
        [*graph.nodes, *isolated]
        if label is None
        else [name_of.get(id, id) for id in ids + isolated]
    )
    nodes = distinct_names(names, ids + isolated)
    second = None if graph.sides is None else np.pad(graph.sides, (0, len(isolated)))
    skipped = graph.skipped_rows - len(name_of)
    return dataclasses.replace(graph, nodes=nodes, sides=second, skipped_rows=skipped)
