"""GEXF, of any version. Nested nodes join the outer ones."""

import functools
from typing import Any

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.network import Network
from mocd_plugin.io.formats.xml_pass import XmlAttributes, XmlReader
from mocd_plugin.io.reading import GraphFileError, Reading

#: The short forms, "simple" and "double" are those of version 1.0.
_DIRECTED = {"directed": True, "dir": True} | dict.fromkeys(
    ("undirected", "und", "simple", "sim", "mutual", "double", "dou"), False
)


def read(data: bytes, reading: Reading) -> Edges:
    return _Reader(Network("gexf", reading)).read([data])


class _Reader(XmlReader):
    """An element's context is "node" or "edge", and its number or an attribute's title."""

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._owners = {"node": network.of_nodes, "edge": network.of_edges}
        self._titles: dict[tuple[str, str], str] = {}
        for name in ("position", "color", "size", "thickness"):
            setattr(self, f"on_{name}", functools.partial(self._drawing, name))

    def _directed(self, kind: str) -> bool:
        if kind.lower() not in _DIRECTED and self.network.reading.directed is None:
            raise GraphFileError(
                f"{kind!r} is no type of edge; pass directed=True or directed=False"
            )
        return _DIRECTED.get(kind.lower(), bool(self.network.reading.directed))

    def on_graph(self, attributes: XmlAttributes, _: Any) -> None:
        self.graph_count += 1
        self.network.directed = self._directed(attributes.get("defaultedgetype", "undirected"))
        if attributes.get("mode") == "dynamic":
            self.network.notes.append("the graph changes over time, and all times are read as one")

    def on_attributes(self, attributes: XmlAttributes, _: Any) -> Any:
        return "edge" if attributes.get("class") == "edge" else "node", None

    def on_attribute(self, attributes: XmlAttributes, group: Any) -> Any:
        kind = group[0] if group else "node"
        title = self._titles[kind, attributes["id"]] = attributes.get("title", attributes["id"])
        self._owners[kind].setdefault(title, {})
        self._owners[kind].types[title] = attributes.get("type", "")
        return kind, title

    def on_default(self, _: XmlAttributes, attribute: Any) -> None:
        if attribute and isinstance(attribute[1], str):
            self.keep_text(self._owners[attribute[0]].defaults, attribute[1])

    def _drawing(self, name: str, attributes: XmlAttributes, owner: Any) -> None:
        """A position, a colour or a size, as Gephi saves them."""
        if owner and isinstance(owner[1], int):
            self._owners[owner[0]]["viz"].setdefault(owner[1], {})[name] = attributes

    def on_node(self, attributes: XmlAttributes, _: Any) -> Any:
        node = len(self.network.ids)
        self.network.ids.append(attributes["id"])
        if "label" in attributes:
            self.network.of_nodes["label"][node] = attributes["label"]
        return "node", node

    def on_edge(self, attributes: XmlAttributes, _: Any) -> Any:
        network = self.network
        edge = len(network.ends) // 2
        network.ends += attributes["source"], attributes["target"]
        if "type" in attributes:
            network.directions[edge] = self._directed(attributes["type"])
        for name in attributes.keys() & {"id", "label", "weight"}:
            network.of_edges[name][edge] = attributes[name]
        return "edge", edge

    def on_attvalue(self, attributes: XmlAttributes, owner: Any) -> None:
        if not owner or not isinstance(owner[1], int):
            return
        kind, number = owner
        id = attributes.get("for") or attributes["id"]  # the latter in version 1.0
        title, value = self._titles.get((kind, id), id), attributes["value"]
        values = self._owners[kind][title]
        has_times = len(attributes) > 2
        if values.setdefault(number, value) != value and has_times:
            self._refuse_if_used(kind, title)
        values[number] = value

    def _refuse_if_used(self, kind: str, title: str) -> None:
        reading, problem = self.network.reading, f"this {kind}'s {title!r} changes over time"
        if kind == "node" and title.lower() == str(reading.label).lower():
            raise GraphFileError(f"{problem}; pass another label=")
        weights = [str(reading.weight).lower()] if reading.weight else ["weight", "value"]
        if kind == "edge" and title.lower() in weights and not reading.unweighted:
            raise GraphFileError(f"{problem}; weight=None ignores weights")
