"""GraphML. The nodes and edges of nested graphs join the outer one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from mocd_plugin.io.file_graph import FileGraph, GraphFileError, Request
from mocd_plugin.io.formats.network import Network
from mocd_plugin.io.formats.xml_pass import Attributes, XmlPass

_NODE, _EDGE, _GRAPH, _KEY = range(4)
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_PLAIN_EDGE = re.compile(
    rb'<edge(?: (?:id|source|target)="[^"<]*")+ ?'
    rb'(?:/>|>(?:\s*<data key="\w+">[^"<]*</data>)*\s*</edge>)'
)
#: The values in such an edge, each after the markup that names it.
_VALUE = re.compile(r'( (?:id|source|target)="|<data key="\w+">)[^"<]*')


class _Key(NamedTuple):
    node_values: dict[int, Any] | None
    edge_values: dict[int, Any] | None


def read(data: bytes, request: Request) -> FileGraph:
    return _Reader(request).read(data)


class _Reader:
    """An element's context is its kind, and a number, name or direction."""

    def __init__(self, request: Request) -> None:
        self._network = Network("graphml", request, ["name"])
        self._keys: dict[str, _Key] = {}
        self._graphs = 0
        names = ("key", "default", "graph", "node", "edge", "data", "hyperedge")
        handlers = {name: getattr(self, f"_{name}") for name in names}
        self._xml = XmlPass("graphml", handlers | {"NodeLabel": self._drawn_label})

    def read(self, data: bytes) -> FileGraph:
        self._xml.run(self._pieces(data))
        if not self._graphs:
            raise GraphFileError("cannot be read as graphml: it holds no graph")
        return self._network.finish()

    def _pieces(self, data: bytes) -> Iterator[bytes]:
        """The text, but for the edges that follow the first in just its form: a pattern reads
        those several times as fast as the parser."""
        network, first = self._network, _PLAIN_EDGE.search(data)
        yield data[: first.start()] if first else data
        if first:
            before = len(network.ends)
            yield first[0]
            parsed = len(network.ends) > before  # it may have stood in a comment
            rest = data[first.end() :]
            yield self._skim(first[0].decode(), rest) if parsed and not network.directions else rest

    def _skim(self, model: str, data: bytes) -> bytes:
        """Takes the edges like `model` from the front of `data`, and leaves their line ends."""
        parts = _VALUE.split(model)
        marks, network = parts[1::2], self._network
        form = "".join(
            re.escape(part) + r'([^"<&\t\r\n]*)' * (place % 2) for place, part in enumerate(parts)
        )
        text = data.decode()
        rows = re.findall(rf"[ \t\r\n]*{form}|(.+)", text, re.DOTALL)
        rest = rows.pop()[-1] if rows and rows[-1][-1] else ""
        first = len(network.ends) // 2
        network.ends += [""] * (2 * len(rows))
        for place, mark in enumerate(marks):
            column = [row[place] for row in rows]
            if mark in (' source="', ' target="'):
                network.ends[2 * first + (mark == ' target="') :: 2] = column
            elif mark != ' id="':
                values = self._keys[mark.split('"')[1]].edge_values
                if values is not None:
                    values.update(enumerate(column, first))
        return b"\n" * text.count("\n", 0, len(text) - len(rest)) + rest.encode()

    def _key(self, attributes: Attributes, _: Any) -> Any:
        # Cytoscape declares its edges' keys for nodes, so a key serves wherever it is used.
        self._declare(attributes["id"], name := attributes.get("attr.name", attributes["id"]))
        return _KEY, name if attributes.get("for", "all") in ("edge", "all") else None

    def _declare(self, id: str, name: str) -> _Key:
        known = self._keys.get(id, _Key(None, None))
        own = _Key(self._network.node_values(name), self._network.edge_values(name))
        self._keys[id] = _Key(*(b if a is None else a for a, b in zip(known, own, strict=True)))
        return self._keys[id]

    def _default(self, _: Attributes, key: Any) -> None:
        if key and key[0] == _KEY and key[1] is not None:
            self._xml.keep_text(self._network.edge_defaults, key[1])

    def _graph(self, attributes: Attributes, parent: Any) -> Any:
        directed = attributes.get("edgedefault", "directed").lower() != "undirected"
        if parent is None:
            self._graphs += 1
            self._network.directed = directed
        if self._graphs > 1:
            raise GraphFileError("it holds a second graph; save each in a file of its own")
        return _GRAPH, directed if "edgedefault" in attributes else self._network.directed

    def _node(self, attributes: Attributes, _: Any) -> Any:
        self._network.ids.append(attributes["id"])
        return _NODE, len(self._network.ids) - 1

    def _edge(self, attributes: Attributes, graph: Any) -> Any:
        network = self._network
        edge = len(network.ends) // 2
        network.ends += attributes["source"], attributes["target"]
        if "directed" in attributes:
            if (said := _TRUTH.get(attributes["directed"].lower())) is None:
                raise GraphFileError(f"directed={attributes['directed']!r} is not true or false")
            network.directions[edge] = said
        elif graph and graph[0] == _GRAPH and graph[1] != network.directed:
            network.directions[edge] = graph[1]
        return _EDGE, edge

    def _data(self, attributes: Attributes, owner: Any) -> Any:
        if owner and owner[0] <= _EDGE:
            id = attributes["key"]
            values = (self._keys.get(id) or self._declare(id, id))[owner[0]]
            if values is not None:
                self._xml.keep_text(values, owner[1])
        return owner

    def _drawn_label(self, _: Attributes, owner: Any) -> None:
        """yEd keeps a node's name in its drawing."""
        values = self._network.node_values("label")
        if owner and owner[0] == _NODE and values is not None and owner[1] not in values:
            self._xml.keep_text(values, owner[1])

    def _hyperedge(self, *_: Any) -> None:
        raise GraphFileError("it has a hyperedge, and only edges of two ends are read")
