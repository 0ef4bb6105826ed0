"""Delimited text: edge lists such as CSV, TSV, SNAP and KONECT, and matrices."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats import lists
from mocd_plugin.io.formats.network import distinct_names
from mocd_plugin.io.reading import GraphFileError, Reading
from mocd_plugin.io.table.names import without_side
from mocd_plugin.io.table.read import read_table
from mocd_plugin.io.table.table import Table, is_number, whole_numbers
from mocd_plugin.io.text import grid
from mocd_plugin.io.text.layout import Layout, looks_like_a_header
from mocd_plugin.io.text.rows import Row, line_of_edge, parse_edges

_COUNTS = "may count the nodes and the edges; pass header=True if it does, or header=False"


class TextTable(Table):
    """A table that the core parses."""

    format = "edgelist"
    is_text = True
    as_matrix = "pass format='matrix' and bipartite=True, which reads two sets of nodes"

    def __init__(self, layout: Layout) -> None:
        labels = layout.header.fields if layout.header else []
        super().__init__([] if whole_numbers(labels) else labels, layout.width)
        self._layout = layout
        #: Neo4j's APOC lists the nodes first, in the same table.
        self.has_node_rows = {"_id", "_start", "_end"} <= set(self.header)
        #: Whether the first row is taken for an edge only because nothing speaks against it.
        self._assumes_no_header = not layout.header and layout.reading.header is None
        #: How the edges were parsed. They are read before any other columns.
        self._of_edges: Any = None

    def sample(self, column: int) -> list[str]:
        cells = [row.cell(column) for row in self._layout.sample]
        return (list(filter(None, cells)) or ["0"]) if self.has_node_rows else cells

    def read(self, source: int, target: int, weight: int | None) -> Edges:
        # One column alone is read for its values, and may have gaps.
        has_gaps = self.has_node_rows or source == target
        columns = self._layout.to_core(source, target, weight, has_gaps)
        try:
            edges = parse_edges(self._layout.data, columns)
        except GraphFileError as error:
            first = self._layout.sample[0]
            may_count = self._assumes_no_header and whole_numbers(first.fields)
            if error.line == first.line and first.width < self.width and may_count:
                problem = f"this row is shorter than the others, and {_COUNTS}"
                raise GraphFileError(problem, first.line) from None
            raise
        if self._of_edges is None:
            self._of_edges, header = columns, self._layout.header
            self.skipped_rows = edges.skipped_rows - bool(header and not header.commented)
        return edges

    def values(self, column: int, end: int, gaps: bool = False) -> tuple[Sequence[Any], IntArray]:
        cells = self.read(column if gaps else end, column, None)
        used, places = np.unique(cells.ends[:, 1], return_inverse=True)
        return [cells.nodes[node] for node in used.tolist()], places

    def fault(self, problem: str, edge: int) -> GraphFileError:
        line = line_of_edge(self._layout.data, self._of_edges, edge)
        return GraphFileError(f"this row has {problem}", line)

    def check(self, ends: tuple[int, int], edges: Edges) -> None:
        _check_titles(self._layout, edges, ends)
        if self._assumes_no_header:
            _check_first_row(self._layout.sample[0], edges, ends[0])
            _check_counts(self._layout.sample[0], edges)
        self._check_bare_gaps(ends, edges)

    def _check_bare_gaps(self, ends: tuple[int, int], edges: Edges) -> None:
        """R and databases quote every name, and leave only a missing value bare."""
        data, gaps = self._layout.data, ("NA", "NULL")
        start = data[: 1 << 16]
        names = {cell for end in ends for cell in self.sample(end)[:20]}.difference(gaps)
        quoted = ('"' + name.replace('"', '""') + '"' for name in names)
        if b'"' not in start or not all(name.encode() in start for name in quoted):
            return
        for gap in filter(edges.nodes.__contains__, gaps):
            bare = parse_edges(data.replace(f'"{gap}"'.encode(), b"quoted"), self._of_edges)
            if gap in bare.nodes:
                raise self.fault(
                    f"a bare {gap} among quoted names, which is a missing value; drop or mend "
                    "such rows, or quote it if it is a name",
                    int(np.argmax(bare.ends == bare.nodes.index(gap))) // 2,
                )


def read_text_matrix(data: bytes, reading: Reading) -> Edges:
    return grid.read(Layout(data, reading))


def read_edge_list(data: bytes, reading: Reading) -> Edges:
    if lists.is_networkx_list(data) and reading.source is None:
        return lists.read_networkx_list(data, reading)
    layout = Layout(data, reading)
    if reading.separator is None and (mark := _closing_mark(layout)):
        data = re.sub(rb"%s[ \t]*(?=[\r\n]|\Z)" % re.escape(mark).encode(), b"", data)
        edges = read_edge_list(data, reading.but(separator=layout.separator))
        return edges.with_notes(f"the {mark!r} that ends each row is not read")
    names_columns = (reading.source, reading.weight, reading.layer) != (None, None, None)
    if not names_columns and reading.mirrored is None and grid.is_matrix(layout):
        return grid.read(layout)
    if not layout.sample:
        raise GraphFileError("it holds no edges")
    table = TextTable(layout)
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
    edges = read_table(table, reading)
    if layout.header and not layout.header.commented:
        note = f"line {layout.header.line} is the header"
        edges = edges._replace(notes=(note, *edges.notes))
    if table.has_node_rows:
        return _with_node_rows(table, reading, edges)
    if reading.label is not None and reading.earlier is None:
        raise GraphFileError("label= names an attribute of nodes, and an edge list has none")
    return edges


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


def _check_counts(first: Row, edges: Edges) -> None:
    """Many programs start a file with the number of its nodes and the number of its edges."""
    counts, rest = whole_numbers(first.fields) or [], edges.ends[1:]
    if len(rest) < 4 or len(rest) not in counts:
        return
    counts.remove(len(rest))
    used = np.flatnonzero(np.bincount(rest.ravel())).tolist()
    numbers = whole_numbers([str(edges.nodes[node]) for node in used])
    is_one_count = len(counts) <= 2 and len(set(counts)) == 1  # Matrix Market's stands twice
    if numbers and is_one_count and max(numbers) <= counts[0] <= 2 * len(numbers):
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


def _check_first_row(first: Row, edges: Edges, source: int) -> None:
    """A header would read as an edge whose ends touch no other. That is suspect where few do."""
    ends = edges.ends
    if first.cell(source).isdigit() or len(ends) < 2:
        return
    alone = (np.bincount(ends.ravel())[ends] == 1).all(axis=1)
    are_few = alone.sum() < len(ends) / 10 or (alone.sum() == 1 and len(ends) > 4)
    if alone[0] and (looks_like_a_header(first) or are_few):
        raise GraphFileError(
            f"{edges.nodes[0]!r} and {edges.nodes[1]!r} appear in no other row, so this may "
            "be a header or an edge; pass header=True or header=False",
            first.line,
        )


def _with_node_rows(table: TextTable, reading: Reading, edges: Edges) -> Edges:
    """Add the listed nodes that have no edge, and name all nodes by the column `label`."""
    id = table.header.index("_id")
    label = table.find(reading.label, "names")
    listed = table.read(id, id if label is None else label, None)
    name_of = {listed.nodes[id]: listed.nodes[name] for id, name in listed.ends.tolist()}
    sides = (edges.reading or reading).sides
    nodes: Sequence[Any] = edges.nodes
    ids = [without_side(sides[1], without_side(sides[0], n)) if sides else n for n in nodes]
    isolated = list(dict.fromkeys([*ids, *name_of]))[len(set(ids)) :]
    names = [*nodes, *isolated]
    if label is not None:
        names = [name_of.get(id, id) for id in ids + isolated]
    nodes = distinct_names(names, ids + isolated)
    second = None if edges.sides is None else np.pad(edges.sides, (0, len(isolated)))
    skipped = edges.skipped_rows - len(name_of)
    return edges._replace(nodes=nodes, sides=second, skipped_rows=skipped)
