"""GraphML. The nodes and edges of nested graphs join the outer one."""

import re
from collections.abc import Iterator
from typing import Any

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.network import Network
from mocd_plugin.io.formats.xml_pass import XmlAttributes, XmlReader
from mocd_plugin.io.reading import GraphFileError, Reading

_NODE, _EDGE, _GRAPH, _KEY = range(4)
_KINDS = {"node": [_NODE], "edge": [_EDGE], "graph": [_GRAPH]}
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_PLAIN_EDGE = re.compile(
    rb'<edge(?: (?:id|source|target)="[^"<]*")+ ?'
    rb'(?:/>|>(?:\s*<data key="\w+">[^"<]*</data>)*\s*</edge>)'
)
#: The values in such an edge, each after the markup that names it.
_VALUE = re.compile(r'( (?:id|source|target)="|<data key="\w+">)[^"<]*')


def read(data: bytes, reading: Reading) -> Edges:
    reader = _Reader(Network("graphml", reading, ["name"]))
    return reader.read(reader.pieces(data))


class _Reader(XmlReader):
    """An element's context is its kind, and a number, name or direction."""

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        #: Each key's name, and the attributes of the nodes, the edges and the graph.
        self._keys: dict[str, str] = {}
        self._owners = network.of_nodes, network.of_edges, network.of_graph

    def pieces(self, data: bytes) -> Iterator[bytes]:
        """The text, but for the edges that follow the first in just its form: a pattern reads
        those several times as fast as the parser."""
        network, first = self.network, _PLAIN_EDGE.search(data)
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
        marks, network = parts[1::2], self.network
        value = r'([^"<&\t\r\n]*)'
        form = "".join(re.escape(part) + value * (place % 2) for place, part in enumerate(parts))
        text = data.decode()
        rows = re.findall(rf"[ \t\r\n]*{form}|(.+)", text, re.DOTALL)
        rest = rows.pop()[-1] if rows and rows[-1][-1] else ""
        first = len(network.ends) // 2
        network.ends += [""] * (2 * len(rows))
        for place, mark in enumerate(marks):
            column = [row[place] for row in rows]
            if mark in (' source="', ' target="'):
                network.ends[2 * first + (mark == ' target="') :: 2] = column
            else:
                key = mark.split('"')[1]
                network.of_edges[self._keys.get(key, key) or "id"].update(enumerate(column, first))
        return b"\n" * text.count("\n", 0, len(text) - len(rest)) + rest.encode()

    def on_key(self, attributes: XmlAttributes, _: Any) -> Any:
        # Cytoscape declares its edges' keys for nodes, so a key serves wherever it is used.
        name = self._keys[attributes["id"]] = attributes.get("attr.name", attributes["id"])
        declared_for = _KINDS.get(attributes.get("for", ""), [_NODE, _EDGE])
        for kind, owner in enumerate(self._owners):
            if kind in declared_for or name not in owner.types:
                owner.types[name] = attributes.get("attr.type", "")
        return _KEY, (self._owners[declared_for[-1]], name)

    def on_default(self, _: XmlAttributes, key: Any) -> None:
        if key and key[0] == _KEY:
            owner, name = key[1]
            owner.setdefault(name, {})
            self.keep_text(owner.defaults, name)

    def on_graph(self, attributes: XmlAttributes, parent: Any) -> Any:
        directed = attributes.get("edgedefault", "directed").lower() != "undirected"
        if parent is None:
            self.graph_count += 1
            self.network.directed = directed
        if self.graph_count > 1:
            raise GraphFileError("it holds a second graph; save each in a file of its own")
        return _GRAPH, directed if "edgedefault" in attributes else self.network.directed

    def on_node(self, attributes: XmlAttributes, _: Any) -> Any:
        self.network.ids.append(attributes["id"])
        return _NODE, len(self.network.ids) - 1

    def on_edge(self, attributes: XmlAttributes, graph: Any) -> Any:
        network = self.network
        edge = len(network.ends) // 2
        network.ends += attributes["source"], attributes["target"]
        if "id" in attributes:
            network.of_edges["id"][edge] = attributes["id"]
        if "directed" in attributes:
            if (said := _TRUTH.get(attributes["directed"].lower())) is None:
                raise GraphFileError(f"directed={attributes['directed']!r} is not true or false")
            network.directions[edge] = said
        elif graph and graph[0] == _GRAPH and graph[1] != network.directed:
            network.directions[edge] = graph[1]
        return _EDGE, edge

    def on_data(self, attributes: XmlAttributes, owner: Any) -> Any:
        if owner and owner[0] <= _GRAPH:
            name = self._keys.get(attributes["key"], attributes["key"])
            self.keep_text(self._owners[owner[0]][name], 0 if owner[0] == _GRAPH else owner[1])
        return owner

    def on_NodeLabel(self, _: XmlAttributes, owner: Any) -> None:
        """yEd keeps a node's name in its drawing."""
        values = self.network.of_nodes["label"]
        if owner and owner[0] == _NODE and owner[1] not in values:
            self.keep_text(values, owner[1])

    def on_hyperedge(self, *_: Any) -> None:
        raise GraphFileError("it has a hyperedge, and only edges of two ends are read")
