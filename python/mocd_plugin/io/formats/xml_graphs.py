"""GraphML and GEXF, of any version, in one streaming pass. Nested graphs join the outer one."""

import functools
import re
from typing import Any
from xml.parsers import expat

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.network import MOST_NESTING, Network, too_deep
from mocd_plugin.io.reading import GraphFileError, Reading

XmlAttributes = dict[str, str]
#: The `Attributes` that an element's children belong to, and a key: the number of a node or an
#: edge, the name of an attribute that is being declared, or whether a graph is directed.
Context = tuple[Any, Any]
_NOWHERE: Context = (None, None)

_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_PLAIN_EDGE = re.compile(
    rb'<edge(?: (?:id|source|target)="[^"<]*")+ ?'
    rb'(?:/>|>(?:\s*<data key="\w+">[^"<]*</data>)*\s*</edge>)'
)
#: The values in such an edge, each after the markup that names it.
_VALUE = re.compile(r'( (?:id|source|target)="|<data key="\w+">)[^"<]*')
#: GEXF's types of edge. The short forms, "simple" and "double" are from version 1.0.
_DIRECTED = {"directed": True, "dir": True} | dict.fromkeys(
    ("undirected", "und", "simple", "sim", "mutual", "double", "dou"), False
)


def read_graphml(data: bytes, reading: Reading) -> Edges:
    return _GraphmlReader(Network("graphml", reading, ["name"])).read(data)


def read_gexf(data: bytes, reading: Reading) -> Edges:
    return _GexfReader(Network("gexf", reading)).read(data)


class _Reader:
    """Fills a network from XML. The method `on_x` handles each element `x`, in any namespace.

    It gets the element's attributes and its parent's context, and may return a context of its own.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.graph_count = network, 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._texts: list[str] = []
        #: Where each open element's text goes: a mapping, and the key in it.
        self._places: list[tuple[dict[Any, Any], Any]] = []

    def keep_text(self, values: dict[Any, Any], key: Any) -> None:
        """Store the text of the element that has just begun, up to the first end of an element."""
        self._places.append((values, key))
        self._parser.CharacterDataHandler = self._texts.append

    def parse(self, data: bytes) -> None:
        self._parser.Parse(data)

    def read(self, data: bytes) -> Edges:
        parser, texts, places = self._parser, self._texts, self._places
        handlers = {name[3:]: getattr(self, name) for name in dir(self) if name.startswith("on_")}
        unreadable = f"cannot be read as {self.network.format}"
        contexts: list[Context] = [_NOWHERE]

        def start(tag: str, attributes: XmlAttributes) -> None:
            handler = handlers.get(tag) or handlers.get(tag.rpartition(":")[2])
            contexts.append((handler and handler(attributes, contexts[-1])) or contexts[-1])
            if len(contexts) > MOST_NESTING:
                raise too_deep()

        def end(_: str) -> None:
            contexts.pop()
            if places:
                values, key = places.pop()
                values[key] = "".join(texts)
                texts.clear()
                parser.CharacterDataHandler = None

        def refuse_entity(*_: object) -> None:
            raise GraphFileError("it declares entities, which can expand without limit")

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.EntityDeclHandler = refuse_entity
        try:
            # The text is UTF-8 by now, whatever its declaration says.
            self.parse(re.sub(rb"\A(\s*)<\?xml\s[^>]*>", rb"\1", data, count=1))
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            problem = f"{unreadable}: {expat.ErrorString(error.code)}"
            raise GraphFileError(problem, error.lineno) from None
        except KeyError as error:
            problem = f"an element lacks its attribute {error}"
            raise GraphFileError(problem, parser.CurrentLineNumber) from None
        except GraphFileError as error:
            raise GraphFileError(error.problem, parser.CurrentLineNumber) from None
        if self.graph_count != 1:
            raise GraphFileError(f"{unreadable}: it holds {self.graph_count or 'no'} graphs")
        return self.network.finish()

    def on_default(self, _: XmlAttributes, declared: Context) -> None:
        owner, name = declared
        if isinstance(name, str):
            owner.setdefault(name, {})
            self.keep_text(owner.defaults, name)


class _GraphmlReader(_Reader):
    def parse(self, data: bytes) -> None:
        """The edges that follow the first in just its form are read by a pattern, which is several
        times as fast as the parser."""
        if first := _PLAIN_EDGE.search(data):
            super().parse(data[: first.start()])
            before, data = len(self.network.ends), data[first.end() :]
            super().parse(first[0])  # it may stand in a comment
            if len(self.network.ends) > before and not self.network.directions:
                data = self._skim(first[0].decode(), data)
        super().parse(data)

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
                network.of_edges.by_key(mark.split('"')[1] or "id").update(enumerate(column, first))
        return b"\n" * text.count("\n", 0, len(text) - len(rest)) + rest.encode()

    def on_key(self, attributes: XmlAttributes, _: Context) -> Context:
        network, name = self.network, attributes.get("attr.name", attributes["id"])
        owners = {"node": network.of_nodes, "edge": network.of_edges, "graph": network.of_graph}
        kinds = [attributes["for"]] if attributes.get("for") in owners else ["node", "edge"]
        # Cytoscape declares its edges' keys for nodes, so a key serves wherever it is used.
        for kind, owner in owners.items():
            owner.names[attributes["id"]] = name
            if kind in kinds or name not in owner.types:
                owner.types[name] = attributes.get("attr.type", "")
        return owners[kinds[-1]], name

    def on_graph(self, attributes: XmlAttributes, parent: Context) -> Context:
        directed = attributes.get("edgedefault", "directed").lower() != "undirected"
        if parent is _NOWHERE:
            self.graph_count += 1
            self.network.directed = directed
        if self.graph_count > 1:
            raise GraphFileError("it holds a second graph; save each in a file of its own")
        return self.network.of_graph, directed if "edgedefault" in attributes else None

    def on_node(self, attributes: XmlAttributes, _: Context) -> Context:
        self.network.ids.append(attributes["id"])
        return self.network.of_nodes, len(self.network.ids) - 1

    def on_edge(self, attributes: XmlAttributes, graph: Context) -> Context:
        network = self.network
        edge = len(network.ends) // 2
        network.ends += attributes["source"], attributes["target"]
        if "id" in attributes:
            network.of_edges["id"][edge] = attributes["id"]
        if "directed" in attributes:
            if (said := _TRUTH.get(attributes["directed"].lower())) is None:
                raise GraphFileError(f"directed={attributes['directed']!r} is not true or false")
            network.directions[edge] = said
        elif graph[0] is network.of_graph and graph[1] not in (None, network.directed):
            network.directions[edge] = graph[1]
        return network.of_edges, edge

    def on_data(self, attributes: XmlAttributes, parent: Context) -> None:
        owner, number = parent
        if owner is self.network.of_graph:
            self.keep_text(owner.by_key(attributes["key"]), 0)
        elif isinstance(number, int):
            self.keep_text(owner.by_key(attributes["key"]), number)

    def on_NodeLabel(self, _: XmlAttributes, parent: Context) -> None:
        """yEd keeps a node's name in its drawing."""
        owner, number = parent
        is_node = owner is self.network.of_nodes and isinstance(number, int)
        if is_node and number not in owner["label"]:
            self.keep_text(owner["label"], number)

    def on_hyperedge(self, *_: Any) -> None:
        raise GraphFileError("it has a hyperedge, and only edges of two ends are read")


class _GexfReader(_Reader):
    def __init__(self, network: Network) -> None:
        super().__init__(network)
        for name in ("position", "color", "size", "thickness"):
            setattr(self, f"on_{name}", functools.partial(self._drawing, name))

    def _directed(self, kind: str) -> bool:
        if kind.lower() not in _DIRECTED and self.network.reading.directed is None:
            raise GraphFileError(
                f"{kind!r} is no type of edge; pass directed=True or directed=False"
            )
        return _DIRECTED.get(kind.lower(), bool(self.network.reading.directed))

    def on_graph(self, attributes: XmlAttributes, _: Context) -> None:
        self.graph_count += 1
        self.network.directed = self._directed(attributes.get("defaultedgetype", "undirected"))
        if attributes.get("mode") == "dynamic":
            self.network.notes.append("the graph changes over time, and all times are read as one")

    def on_attributes(self, attributes: XmlAttributes, _: Context) -> Context:
        of_edges = attributes.get("class") == "edge"
        return self.network.of_edges if of_edges else self.network.of_nodes, None

    def on_attribute(self, attributes: XmlAttributes, group: Context) -> Context:
        owner = self.network.of_nodes if group is _NOWHERE else group[0]
        name = owner.names[attributes["id"]] = attributes.get("title", attributes["id"])
        owner.setdefault(name, {})
        owner.types[name] = attributes.get("type", "")
        return owner, name

    def _drawing(self, name: str, attributes: XmlAttributes, parent: Context) -> None:
        """A position, a colour or a size, as Gephi saves them."""
        owner, number = parent
        if isinstance(number, int):
            owner["viz"].setdefault(number, {})[name] = attributes

    def on_node(self, attributes: XmlAttributes, _: Context) -> Context:
        node = len(self.network.ids)
        self.network.ids.append(attributes["id"])
        if "label" in attributes:
            self.network.of_nodes["label"][node] = attributes["label"]
        return self.network.of_nodes, node

    def on_edge(self, attributes: XmlAttributes, _: Context) -> Context:
        network = self.network
        edge = len(network.ends) // 2
        network.ends += attributes["source"], attributes["target"]
        if "type" in attributes:
            network.directions[edge] = self._directed(attributes["type"])
        for name in filter(attributes.__contains__, ("id", "label", "weight")):
            network.of_edges[name][edge] = attributes[name]
        return network.of_edges, edge

    def on_attvalue(self, attributes: XmlAttributes, parent: Context) -> None:
        owner, number = parent
        if not isinstance(number, int):
            return
        id = attributes.get("for") or attributes["id"]  # the latter in version 1.0
        values, value, has_times = owner.by_key(id), attributes["value"], len(attributes) > 2
        if values.setdefault(number, value) != value and has_times:
            kind = "node" if owner is self.network.of_nodes else "edge"
            self._refuse_if_used(kind, owner.names.get(id, id))
        values[number] = value

    def _refuse_if_used(self, kind: str, title: str) -> None:
        reading, problem = self.network.reading, f"this {kind}'s {title!r} changes over time"
        if kind == "node" and title.lower() == str(reading.label).lower():
            raise GraphFileError(f"{problem}; pass another label=")
        weights = [str(reading.weight).lower()] if reading.weight else ["weight", "value"]
        if kind == "edge" and title.lower() in weights and not reading.unweighted:
            raise GraphFileError(f"{problem}; weight=None ignores weights")
