"""Pajek's networks and projects, and Infomap's dialect of them."""

import contextlib
import itertools
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.gml import unescape
from mocd_plugin.io.formats.network import Network
from mocd_plugin.io.matrix import counted_names, of_entries
from mocd_plugin.io.reading import GraphFileError, Reading
from mocd_plugin.io.table.table import is_number
from mocd_plugin.io.text.rows import parse_edges, rows_of_numbers, unix_line_ends

_HEADING = re.compile(rb"\n[ \t]*\*([A-Za-z]+)([^\n]*)")
# A quote ends a field only before a blank: networkx does not escape those inside a label.
# igraph 0.11 does, with backslashes.
_FIELD = re.compile(r'"((?:[^"\\]|\\["\\])*)"(?![^ \t])|"(.*?)"(?![^ \t])|([^ \t]+)')
_NODE_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_AS_TABLE = "to use its columns, save its rows as a table, and pass source=, target= and layer="
_PAIRS = ("edges", "arcs", "links", "bipartite")
_LISTS = ("edgeslist", "arcslist")


class _Section(NamedTuple):
    kind: str
    arguments: list[str]
    #: The text below the heading, and the number of the heading's line.
    text: bytes
    line: int

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        for number, row in enumerate(self.text.decode().split("\n"), self.line):
            if (row := row.strip(" \t")) and row[0] not in "%#":
                yield number, [_text(*forms) for forms in _FIELD.findall(row)]


def _text(escaped: str, quoted: str, bare: str) -> str:
    return re.sub(r"\\(.)", r"\1", escaped) if "\\" in escaped else escaped or quoted or bare


def read(data: bytes, reading: Reading) -> Edges:
    reader = _Reader(reading)
    in_network = True  # and not among the data for its nodes that a project has below it
    for section in _sections(b"\n" + unix_line_ends(data)):
        if section.kind == "network":
            in_network = True
        elif section.kind in _NODE_DATA:
            in_network = False
            reader.network.notes.append(f"*{section.kind} on line {section.line} is not used")
        elif in_network:
            reader.add(section)
    return reader.graph()


def _sections(data: bytes) -> Iterator[_Section]:
    headings = list(_HEADING.finditer(data))
    ends = [heading.start() for heading in headings] + [len(data)]
    # Text above the vertices is a title. Above anything else, it may be edges.
    titled = headings and headings[0][1].lower() in (b"vertices", b"network")
    for line, _ in () if titled else _Section("", [], data[: ends[0]], 0).rows():
        raise GraphFileError("cannot be read as pajek: expected a line such as *Vertices", line)
    line = data.count(b"\n", 0, ends[0]) + 1
    for heading, end in zip(headings, ends[1:], strict=True):
        text = data[heading.end() : end]
        yield _Section(heading[1].decode().lower(), heading[2].decode().split(), text, line)
        line += text.count(b"\n") + 1


class _Reader:
    def __init__(self, reading: Reading) -> None:
        self.network = Network("pajek", reading, ["label"])
        self._places: dict[str, int] = {}
        self._by_label: dict[str, int] = {}
        self._declared = False
        #: Whether the number of vertices is given, so that edges cannot bring new ones.
        self._closed = False
        self._first_mode = 0
        #: In Infomap's dialect, the lowest id of the second mode.
        self._second_from: float | None = None
        self._parts: list[tuple[IntArray, FloatArray | None, bool]] = []

    def add(self, section: _Section) -> None:
        if section.kind == "vertices":
            self._add_vertices(section)
        elif section.kind in (*_PAIRS, *_LISTS):
            ends, weights = self._quickly(section) or self._row_by_row(section)
            self._parts.append((ends, weights, section.kind.startswith("arcs")))
            if section.kind == "bipartite" and "".join(section.arguments[:1]).isdecimal():
                self._second_from = float(section.arguments[0])
        elif section.kind == "matrix":
            self._add_matrix(section)
        elif section.kind == "intra":  # Infomap's: a layer, and then an edge
            edges = re.sub(rb"\n[ \t]*\d+[ \t]", b"\n", section.text)
            self.add(section._replace(kind="edges", text=edges))
            self.network.notes.append(f"all layers are read as one; {_AS_TABLE}")
        else:
            problem = f"a section *{section.kind} is not read; {_AS_TABLE}"
            raise GraphFileError(problem, section.line)

    def graph(self) -> Edges:
        network, reading = self.network, self.network.reading
        if not self._declared and not self._parts:
            raise GraphFileError("it holds no edges")
        if str(reading.weight).lower() not in ("none", "weight"):
            raise GraphFileError(f"no edge attribute is called {reading.weight!r}, of ['weight']")
        network.ids = list(self._places)
        parts = [*self._parts, (np.empty((0, 2), np.int64), None, False)]
        edges = Edges(network.names(), np.concatenate([ends for ends, _, _ in parts]))
        if not reading.unweighted and any(weights is not None for _, weights, _ in parts):
            every = [np.ones(len(ends)) if given is None else given for ends, given, _ in parts]
            edges = edges.with_weights(np.concatenate(every))
        arcs = np.concatenate([np.full(len(ends), directed) for ends, _, directed in parts])
        edges = network.graph(edges, arcs)
        if reading.bipartite is False or (not self._first_mode and self._second_from is None):
            return edges
        if self._second_from is not None:
            second = [id.isdecimal() and float(id) >= self._second_from for id in self._places]
            return edges._replace(sides=np.array(second, dtype=bool))
        return edges._replace(sides=np.arange(len(edges.nodes)) >= self._first_mode)

    def _add_vertices(self, section: _Section) -> None:
        if self._declared or self._parts:
            raise GraphFileError(
                "it holds a second network; save each in a file of its own", section.line
            )
        self._declared = True
        counts = [int(word) for word in section.arguments[:2] if re.fullmatch("[0-9]{1,18}", word)]
        labels: dict[str, str] = {}
        coordinates: dict[str, list[str]] = {}
        for line, (id, *rest) in section.rows():
            if id in labels:
                raise GraphFileError(f"vertex {id} is listed twice", line)
            labels[id] = unescape(rest[0].replace("\\n", "\n")) if rest else ""
            coordinates[id] = list(itertools.takewhile(is_number, rest[1:4]))
        ids = list(labels)
        if counts:
            GRAPH_ALONE.require(counts[0], 0, names=counts[0])
            self._closed, self._first_mode = True, sum(counts[1:])
            numbers = list(counted_names(counts[0]))
            if labels.keys() <= set(numbers):
                ids = numbers
            elif len(labels) != counts[0]:  # Infomap's ids need not count from 1
                problem = f"it gives {counts[0]} vertices, and lists others than 1 to {counts[0]}"
                raise GraphFileError(problem, section.line)
        self._places = dict(zip(ids, range(len(ids)), strict=True))
        self._by_label = {label: self._places[id] for id, label in labels.items() if label}
        for id, values in coordinates.items():
            for axis, value in zip("xyz", values, strict=False):
                self.network.of_nodes[axis][self._places[id]] = value
                self.network.of_nodes.types[axis] = "double"
        if self._by_label:  # a vertex without a label goes by its number
            named = {place: labels.get(id) or id for id, place in self._places.items()}
            self.network.of_nodes["label"] = named

    def _place_of(self, name: str, line: int | None = None) -> int:
        if name not in self._places and name in self._by_label and not name.isdigit():
            return self._by_label[name]
        if name not in self._places and self._closed:
            problem = f"node {name[:40]} is not among the {len(self._places)} vertices"
            raise GraphFileError(problem, line)
        return self._places.setdefault(name, len(self._places))

    def _quickly(self, section: _Section) -> tuple[IntArray, FloatArray | None] | None:
        """The section's edges from the core's parser. None unless all rows are alike and plain."""
        for weighted in (False, True) if section.kind in _PAIRS else ():
            with contextlib.suppress(GraphFileError):  # the slow way then names the fault
                found = parse_edges(section.text, rows_of_numbers(weighted))
                places = [self._place_of(str(name)) for name in found.nodes]
                return np.array(places, dtype=np.int64)[found.ends], found.weights
        return None

    def _row_by_row(self, section: _Section) -> tuple[IntArray, FloatArray | None]:
        ends: list[tuple[int, int]] = []
        weights = {}
        for line, fields in section.rows():
            if re.fullmatch(r"\d+:", fields[0]):  # the number of a relation
                fields = fields[1:]
            if len(fields) < (1 if section.kind in _LISTS else 2):
                raise GraphFileError("an edge needs two nodes, and this row lacks one", line)
            names, rest = (fields, []) if section.kind in _LISTS else (fields[:2], fields[2:])
            node, *others = [self._place_of(name, line) for name in names]
            # Anything else in third place is a time, or a parameter of the drawing.
            if rest and re.match(r"[-+.\d]|(nan|inf)$", rest[0], re.IGNORECASE):
                weights[len(ends)] = self._weight(rest[0], line)
            ends += [(node, other) for other in others]
        array = np.ones(len(ends))
        array[list(weights)] = list(weights.values())
        return np.array(ends, dtype=np.int64).reshape(-1, 2), array if weights else None

    def _weight(self, text: str, line: int) -> float:
        try:
            weight = float(text)
        except ValueError:
            raise GraphFileError(f"the weight {text[:40]!r} is not a number", line) from None
        if self.network.reading.unweighted:
            return float(weight != 0)
        if not math.isfinite(weight):
            raise GraphFileError(f"the weight {text[:40]!r} is not finite", line)
        return weight

    def _add_matrix(self, section: _Section) -> None:
        """Of a two-mode network, the rows are the first mode and the columns the second."""
        size = len(self._places)
        rows, columns = self._first_mode or size, size - self._first_mode
        cells = [self._weight(cell, line) for line, fields in section.rows() for cell in fields]
        if len(cells) != rows * columns or not self._closed:
            problem = f"the matrix must have {rows} by {columns} values, not {len(cells)}"
            raise GraphFileError(problem, section.line)
        values = np.reshape(cells, (rows, columns))
        reading = self.network.reading.but(bipartite=bool(self._first_mode), unweighted=False)
        edges = of_entries(range(size), rows, np.argwhere(values), values[values != 0], reading)
        self._parts.append((edges.ends, edges.weights, edges.directed))
