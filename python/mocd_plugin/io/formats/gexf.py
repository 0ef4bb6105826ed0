"""GEXF, of any version. Nested nodes join the outer ones."""

from __future__ import annotations

from typing import Any

from mocd_plugin.io.file_graph import FileGraph, GraphFileError, Request
from mocd_plugin.io.formats.network import Network
from mocd_plugin.io.formats.xml_pass import Attributes, XmlPass

#: The short forms, "simple" and "double" are those of version 1.0.
_DIRECTED = {"directed": True, "dir": True} | dict.fromkeys(
    ("undirected", "und", "simple", "sim", "mutual", "double", "dou"), False
)


def read(data: bytes, request: Request) -> FileGraph:
    return _Reader(request).read(data)


class _Reader:
    """An element's context is "node" or "edge", and its number or an attribute's title."""

    def __init__(self, request: Request) -> None:
        self._network = Network("gexf", request)
        self._labels = self._network.node_values("label")
        self._weights = self._network.edge_values("weight")
        self._titles: dict[tuple[str, str], str] = {}
        self._graphs = 0
        names = ("graph", "attributes", "attribute", "default", "node", "edge", "attvalue")
        self._xml = XmlPass("gexf", {name: getattr(self, f"_{name}") for name in names})

    def read(self, data: bytes) -> FileGraph:
        self._xml.run([data])
        if self._graphs != 1:
            raise GraphFileError(f"cannot be read as gexf: it holds {self._graphs} graphs")
        return self._network.finish()

    def _directed(self, kind: str) -> bool:
        if kind.lower() not in _DIRECTED and self._network.request.directed is None:
            raise GraphFileError(
                f"{kind!r} is no type of edge; pass directed=True or directed=False"
            )
        return _DIRECTED.get(kind.lower(), bool(self._network.request.directed))

    def _graph(self, attributes: Attributes, _: Any) -> None:
        self._graphs += 1
        self._network.directed = self._directed(attributes.get("defaultedgetype", "undirected"))
        if attributes.get("mode") == "dynamic":
            self._network.notes.append("the graph changes over time, and all times are read as one")

    def _attributes(self, attributes: Attributes, _: Any) -> Any:
        return attributes.get("class", "node"), None

    def _attribute(self, attributes: Attributes, group: Any) -> Any:
        kind = group[0] if group else "node"
        title = self._titles[kind, attributes["id"]] = attributes.get("title", attributes["id"])
        (self._network.edge_values if kind == "edge" else self._network.node_values)(title)
        return kind, title

    def _default(self, _: Attributes, attribute: Any) -> None:
        if attribute and attribute[0] == "edge":
            self._xml.keep_text(self._network.edge_defaults, attribute[1])

    def _node(self, attributes: Attributes, _: Any) -> Any:
        node = len(self._network.ids)
        self._network.ids.append(attributes["id"])
        if self._labels is not None and "label" in attributes:
            self._labels[node] = attributes["label"]
        return "node", node

    def _edge(self, attributes: Attributes, _: Any) -> Any:
        network = self._network
        edge = len(network.ends) // 2
        network.ends += attributes["source"], attributes["target"]
        if "type" in attributes:
            network.directions[edge] = self._directed(attributes["type"])
        if self._weights is not None and "weight" in attributes:
            self._weights[edge] = attributes["weight"]
        return "edge", edge

    def _attvalue(self, attributes: Attributes, owner: Any) -> None:
        if not owner or not isinstance(owner[1], int):
            return
        kind, number = owner
        id = attributes.get("for") or attributes["id"]  # the latter in version 1.0
        title, value = self._titles.get((kind, id), id), attributes["value"]
        values = (self._network.edge_values if kind == "edge" else self._network.node_values)(title)
        if values is None or (kind == "edge" and self._network.request.unweighted):
            return
        if values.setdefault(number, value) != value and len(attributes) > 2:
            advice = "unweighted=True ignores weights" if kind == "edge" else "pass another label="
            raise GraphFileError(f"this {kind}'s {title!r} changes over time; {advice}")
        values[number] = value
