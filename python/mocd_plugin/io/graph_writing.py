"""Write a graph with attributes of its nodes as GraphML or GEXF, which Gephi and Cytoscape open."""

from __future__ import annotations

import collections
import itertools
import os
import re
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO
from xml.sax.saxutils import escape

import numpy as np

from mocd_plugin.graphs.edges import Edges, layer_keys
from mocd_plugin.io.writing import NOT_IN_XML, Columns, Destination

GRAPH_FORMATS = ("graphml", "gexf")
_LINES_A_CHUNK = 65_536
#: A parser would turn these into blanks or line feeds, or end an attribute at them.
_ENTITIES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
#: By the kind of a numpy array. Any other column holds text.
_TYPES = {"i": "long", "f": "double"}


class GraphWriter:
    """Writes the format that the suffix of `path` names, which is one of `GRAPH_FORMATS`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._destination = Destination(path)

    def check(self, columns: Columns) -> None:
        """Raise if XML cannot hold these columns, or if two entries of "node" are the same text."""
        advice = f"{self._destination.path}: write .csv or .parquet instead, because"
        for column in columns.values():
            texts = () if isinstance(column, np.ndarray) else map(str, column)
            for text in filter(re.compile(NOT_IN_XML).search, texts):
                raise ValueError(f"{advice} XML cannot hold the name {text[:60]!r}")
        for text, count in collections.Counter(map(str, columns.get("node", ()))).most_common(1):
            if count > 1:
                raise ValueError(f"{advice} two nodes would both be called {text[:60]!r}")

    def write(self, edges: Edges, columns: Columns, file: BinaryIO) -> None:
        """`columns` has each node's identifier as "node", its "name", and any other attributes."""
        of_edges: dict[str, Any] = {} if edges.weights is None else {"weight": edges.weights}
        if (layering := edges.layering) is not None:
            names = layer_keys(layering.names)
            self.check({"layer": names})
            of_edges["layer"] = [names[layer] for layer in layering.of_edges.tolist()]
        self.check(columns)
        ids = list(_texts(columns["node"]))
        of_nodes = {name: column for name, column in columns.items() if name != "node"}
        ends = (f'source="{ids[u]}" target="{ids[v]}"' for u, v in _in_chunks(edges.ends))
        direction = "directed" if edges.directed else "undirected"
        format_lines = _gexf if self._destination.suffix == "gexf" else _graphml
        lines = format_lines(ids, of_nodes, ends, of_edges, direction)
        lines = itertools.chain(['<?xml version="1.0" encoding="UTF-8"?>'], lines)
        while chunk := list(itertools.islice(lines, _LINES_A_CHUNK)):
            self._destination.write("\n".join([*chunk, ""]).encode(), file)


def _in_chunks(array: Any) -> Iterator[Any]:
    """The rows as Python's own values, without making all of those at once."""
    for start in range(0, len(array), _LINES_A_CHUNK):
        yield from array[start : start + _LINES_A_CHUNK].tolist()


def _texts(column: Any) -> Iterator[str]:
    if isinstance(column, np.ndarray):
        return map(repr, _in_chunks(column))
    return (escape(str(value), _ENTITIES) for value in column)


def _type_of(column: Any) -> str:
    return _TYPES[column.dtype.kind] if isinstance(column, np.ndarray) else "string"


def _attributes(columns: Columns, form: str) -> Iterator[str]:
    """For each row, its values, each put into `form` with the name of its column."""
    cells = [
        map(form.format, itertools.repeat(name), _texts(column)) for name, column in columns.items()
    ]
    return map("".join, zip(*cells, strict=True)) if cells else itertools.repeat("")


def _graphml(
    ids: Sequence[str], of_nodes: Columns, ends: Iterator[str], of_edges: Columns, direction: str
) -> Iterator[str]:
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for owner, columns in (("node", of_nodes), ("edge", of_edges)):
        for name, column in columns.items():
            kind = _type_of(column)
            yield f'<key id="{owner}_{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
    yield f'<graph edgedefault="{direction}">'
    for node, data in zip(ids, _attributes(of_nodes, '<data key="node_{}">{}</data>'), strict=True):
        yield f'<node id="{node}">{data}</node>'
    for edge, data in zip(
        ends, _attributes(of_edges, '<data key="edge_{}">{}</data>'), strict=False
    ):
        yield f"<edge {edge}>{data}</edge>"
    yield "</graph></graphml>"


def _gexf(
    ids: Sequence[str], of_nodes: Columns, ends: Iterator[str], of_edges: Columns, direction: str
) -> Iterator[str]:
    """GEXF has places of its own for a node's name and an edge's weight."""
    of_nodes, of_edges = dict(of_nodes), dict(of_edges)
    labels = _texts(of_nodes.pop("name"))
    weights = _attributes(
        {"weight": of_edges.pop("weight")} if "weight" in of_edges else {}, ' {}="{}"'
    )
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">'
    yield f'<graph defaultedgetype="{direction}" mode="static">'
    for owner, columns in (("node", of_nodes), ("edge", of_edges)):
        yield f'<attributes class="{owner}" mode="static">'
        for name, column in columns.items():
            yield f'<attribute id="{name}" title="{name}" type="{_type_of(column)}"/>'
        yield "</attributes>"
    form = '<attvalue for="{}" value="{}"/>'
    yield "<nodes>"
    for node, label, data in zip(ids, labels, _attributes(of_nodes, form), strict=True):
        yield f'<node id="{node}" label="{label}"><attvalues>{data}</attvalues></node>'
    yield "</nodes><edges>"
    rows = zip(ends, weights, _attributes(of_edges, form), strict=False)
    for number, (edge, weight, data) in enumerate(rows):
        values = data and f"<attvalues>{data}</attvalues>"
        yield f'<edge id="{number}" {edge}{weight}>{values}</edge>'
    yield "</edges></graph></gexf>"
