"""Write a graph with attributes of its nodes as GraphML or GEXF, through networkx's writers."""

import collections
import io
import os
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin.graph.edges import Edges, layer_keys
from mocd_plugin.io.formats.network import typed
from mocd_plugin.io.write_table import NOT_IN_XML, Columns, Destination

GRAPH_FORMATS = ("graphml", "gexf")
#: networkx would take an attribute of such a name for a part of GEXF's own structure.
_RESERVED_IN_GEXF = {"id", "pid", "type", "start", "end", "parents", "slices", "spells", "key"}


class GraphWriter(Destination):
    """Writes the format that the suffix of `path` names, which is one of `GRAPH_FORMATS`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path)
        self._is_gexf = self.suffix == "gexf"
        self._nx = require("networkx", "networkx")

    def check(self, columns: Columns) -> None:
        """Raise if XML cannot hold these columns, or if two entries of "node" are the same text."""
        advice = f"{self.path}: write .csv or .parquet instead, because"
        for column in columns.values():
            texts = () if isinstance(column, np.ndarray) else map(str, column)
            for text in filter(NOT_IN_XML.search, texts):
                raise ValueError(f"{advice} XML cannot hold the name {text[:60]!r}")
        for text, count in collections.Counter(map(str, columns.get("node", ()))).most_common(1):
            if count > 1:
                raise ValueError(f"{advice} two nodes would both be called {text[:60]!r}")

    def write(self, edges: Edges, columns: Columns, file: BinaryIO) -> None:
        """`columns` has each node's identifier as "node", its "name", and any other attributes.

        A graph that came from a file keeps that file's ids and attributes.
        """
        self.check(columns)
        graph = self._nx.MultiDiGraph() if edges.directed else self._nx.MultiGraph()
        network = edges.origin and edges.origin.network
        ids = []
        for id, name, attributes in _nodes(edges, columns):
            while id in graph:
                id += "_"  # a new node is called as one of the file's ids
            if name != id or network is None:
                attributes.setdefault("label" if self._is_gexf else "name", name)
            graph.add_nodes_from([(id, self._plain(attributes))])
            ids.append(id)
        for number, (source, target, attributes) in enumerate(_edges(edges, ids)):
            key = attributes.pop("id", number)
            key = None if graph.has_edge(source, target, key) else key
            graph.add_edges_from([(source, target, key, self._plain(attributes))])
        text = io.BytesIO()
        if self._is_gexf:
            self._nx.write_gexf(graph, text)
        else:
            graph.graph.update(self._plain(network.of_graph.of_one(0)) if network else {})
            self._nx.write_graphml_xml(graph, text)
        self.put(text.getvalue(), file)

    def _plain(self, attributes: Mapping[str, Any]) -> dict[str, Any]:
        """The attributes under names and in types that the format has."""
        plain: dict[str, Any] = {}
        for name, value in attributes.items():
            if self._is_gexf and name in _RESERVED_IN_GEXF:
                name += "_"
            if name == "viz" and isinstance(value, dict):
                plain |= self._drawing(value)
            elif isinstance(value, int | float):
                plain[name] = value
            elif value is not None:
                plain[name] = NOT_IN_XML.sub("\ufffd", str(value))
        return plain

    def _drawing(self, parts: dict[str, dict[str, str]]) -> dict[str, Any]:
        """GEXF's position, colour and size. GraphML takes them flat, as Gephi exports them."""
        if self._is_gexf:
            return {"viz": {name: part.get("value", part) for name, part in parts.items()}}
        flat: dict[str, str] = {}
        for name, part in parts.items():
            flat |= {name: part["value"]} if "value" in part else part
        return {name: typed(text, "number") for name, text in flat.items()}


def _nodes(edges: Edges, columns: Columns) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Each node's id, name and attributes. One that a column replaces is kept as previous_*."""
    network: Any = edges.origin and edges.origin.network
    in_file = {name: number for number, name in enumerate(network.names() if network else ())}
    lists = [one.tolist() if isinstance(one, np.ndarray) else one for one in columns.values()]
    for node, *row in zip(edges.nodes, *lists, strict=True):
        new = dict(zip(columns, row, strict=True))
        id, name = str(new.pop("node")), str(new.pop("name"))
        old = {}
        if node in in_file:
            id, old = network.ids[in_file[node]], network.of_nodes.of_one(in_file[node])
        yield id, name, {f"previous_{key}" if key in new else key: old[key] for key in old} | new


def _edges(edges: Edges, ids: list[str]) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """The ids of each edge's ends, and its attributes. They are the file's, if none has changed."""
    if edges.origin and edges.origin.network and edges.origin.is_unchanged:
        network = edges.origin.network
        for edge in range(len(network.ends) // 2):
            attributes = network.of_edges.of_one(edge)
            attributes["weight"] = typed(attributes.get("weight"), "double")
            yield network.ends[2 * edge], network.ends[2 * edge + 1], attributes
        return
    for edge, (source, target) in enumerate(edges.ends.tolist()):
        attributes = {} if edges.weights is None else {"weight": float(edges.weights[edge])}
        if layering := edges.layering:
            attributes["layer"] = str(layer_keys(layering.names)[layering.of_edges[edge]])
        yield ids[source], ids[target], attributes
