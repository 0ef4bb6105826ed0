"""GEXF, of any version. Nested nodes join the outer ones."""

from __future__ import annotations

import functools
from typing import Any

from mocd_plugin.graph.file_graph import FileGraph
from mocd_plugin.graph.reading import GraphFileError, Reading
from mocd_plugin.io.formats.network import DRAWING, Network
from mocd_plugin.io.formats.xml_pass import XmlAttributes, XmlPass

#: The short forms, "simple" and "double" are those of version 1.0.
_DIRECTED = {"directed": True, "dir": True} | dict.fromkeys(
    ("undirected", "und", "simple", "sim", "mutual", "double", "dou"), False
)


def read(data: bytes, reading: Reading) -> FileGraph:
    return _Reader(reading).read(data)


class _Reader:
    """An element's context is "node" or "edge", and its number or an attribute's title."""

    def __init__(self, reading: Reading) -> None:
        self._network = Network("gexf", reading)
        self._owners = {"node": self._network.of_nodes, "edge": self._network.of_edges}
        self._titles: dict[tuple[str, str], str] = {}
        self._graphs = 0
        names = ("graph", "attributes", "attribute", "default", "node", "edge", "attvalue")
        handlers = {name: getattr(self, f"_{name}") for name in names}
        drawing = {name: functools.partial(self._drawing, name) for name in DRAWING}
        self._xml = XmlPass("gexf", handlers | drawing)

    def read(self, data: bytes) -> FileGraph:
        self._xml.run([data])
        if self._graphs != 1:
            raise GraphFileError(f"cannot be read as gexf: it holds {self._graphs} graphs")
        return self._network.finish()

    def _directed(self, kind: str) -> bool:
        if kind.lower() not in _DIRECTED and self._network.reading.directed is None:
            raise GraphFileError(
                f"{kind!r} is no type of edge; pass directed=True or directed=False"
            )
        return _DIRECTED.get(kind.lower(), bool(self._network.reading.directed))

    def _graph(self, attributes: XmlAttributes, _: Any) -> None:
        self._graphs += 1
        self._network.directed = self._directed(attributes.get("defaultedgetype", "undirected"))
        if attributes.get("mode") == "dynamic":
            self._network.notes.append("the graph changes over time, and all times are read as one")

    def _attributes(self, attributes: XmlAttributes, _: Any) -> Any:
        return "edge" if attributes.get("class") == "edge" else "node", None

    def _attribute(self, attributes: XmlAttributes, group: Any) -> Any:
        kind = group[0] if group else "node"
        title = self._titles[kind, attributes["id"]] = attributes.get("title", attributes["id"])
        self._owners[kind].setdefault(title, {})
        self._owners[kind].types[title] = attributes.get("type", "")
        return kind, title

    def _default(self, _: XmlAttributes, attribute: Any) -> None:
        if attribute and isinstance(attribute[1], str):
            self._xml.keep_text(self._owners[attribute[0]].defaults, attribute[1])

    def _drawing(self, name: str, attributes: XmlAttributes, owner: Any) -> None:
        """A position, a colour or a size, as Gephi saves them."""
        if owner and isinstance(owner[1], int):
            self._owners[owner[0]]["viz"].setdefault(owner[1], {})[name] = attributes

    def _node(self, attributes: XmlAttributes, _: Any) -> Any:
        node = len(self._network.ids)
        self._network.ids.append(attributes["id"])
        if "label" in attributes:
            self._network.of_nodes["label"][node] = attributes["label"]
        return "node", node

    def _edge(self, attributes: XmlAttributes, _: Any) -> Any:
        network = self._network
        edge = len(network.ends) // 2
        network.ends += attributes["source"], attributes["target"]
        if "type" in attributes:
            network.directions[edge] = self._directed(attributes["type"])
        for name in attributes.keys() & {"id", "label", "weight"}:
            network.of_edges[name][edge] = attributes[name]
        return "edge", edge

    def _attvalue(self, attributes: XmlAttributes, owner: Any) -> None:
        if not owner or not isinstance(owner[1], int):
            return
        kind, number = owner
        id = attributes.get("for") or attributes["id"]  # the latter in version 1.0
        title, value = self._titles.get((kind, id), id), attributes["value"]
        values, reading = self._owners[kind][title], self._network.reading
        weights = (
            () if reading.unweighted else (reading.weight or "weight", reading.weight or "value")
        )
        is_used = title.lower() in [
            str(one).lower() for one in (weights if kind == "edge" else [reading.label])
        ]
        if values.setdefault(number, value) != value and len(attributes) > 2 and is_used:
            advice = "weight=None ignores weights" if kind == "edge" else "pass another label="
            raise GraphFileError(f"this {kind}'s {title!r} changes over time; {advice}")
        values[number] = value
