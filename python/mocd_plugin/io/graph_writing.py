"""Write a graph with attributes of its nodes as GraphML or GEXF, through networkx's writers."""

from __future__ import annotations

import collections
import contextlib
import io
import os
import re
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import numpy as np

from mocd_plugin.graph.edges import Edges, Origin, layer_keys
from mocd_plugin.io.formats.network import Attributes
from mocd_plugin.io.writing import NOT_IN_XML, Columns, Destination
from mocd_plugin.system.extras import require

GRAPH_FORMATS = ("graphml", "gexf")
#: networkx would take an attribute of such a name for a part of GEXF's own structure.
_RESERVED_IN_GEXF = {"id", "pid", "type", "start", "end", "parents", "slices", "spells", "key"}
_WHOLE = ("int", "integer", "long", "number")


class GraphWriter:
    """Writes the format that the suffix of `path` names, which is one of `GRAPH_FORMATS`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._destination = Destination(path)
        self._is_gexf = self._destination.suffix == "gexf"
        self._nx = require("networkx", "networkx")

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
        """`columns` has each node's identifier as "node", its "name", and any other attributes.

        A graph that came from a file keeps that file's ids and attributes.
        """
        self.check(columns)
        origin = edges.origin or Origin()
        network, graph = (
            origin.network,
            self._nx.MultiDiGraph() if edges.directed else self._nx.MultiGraph(),
        )
        in_file = {} if network is None else {name: at for at, name in enumerate(network.names())}
        values = {
            key: getattr(one, "tolist", lambda one=one: one)() for key, one in columns.items()
        }
        ids = []
        for place, node in enumerate(edges.nodes):
            own = self._plain({key: column[place] for key, column in values.items()})
            id, name = str(own.pop("node")), str(own.pop("name"))
            if node in in_file:
                id, old = (
                    network.ids[in_file[node]],
                    self._plain(_values(network.of_nodes, in_file[node])),
                )
                own = {f"previous_{key}" if key in own else key: old[key] for key in old} | own
            while id in graph:
                id += "_"  # a new node is called as one of the file's ids
            ids.append(id)
            if name != id or network is None:
                own.setdefault("label" if self._is_gexf else "name", name)
            graph.add_nodes_from([(id, own)])
        if network is not None:
            graph.graph.update({} if self._is_gexf else self._plain(_values(network.of_graph, 0)))
        for number, (source, target, data) in enumerate(_edges(edges, origin, ids)):
            key = data.pop("id", number)
            graph.add_edges_from(
                [
                    (
                        source,
                        target,
                        key if not graph.has_edge(source, target, key) else None,
                        self._plain(data),
                    )
                ]
            )
        text = io.BytesIO()
        (self._nx.write_gexf if self._is_gexf else self._nx.write_graphml_xml)(graph, text)
        self._destination.write(text.getvalue(), file)

    def _plain(self, data: Mapping[str, Any]) -> dict[str, Any]:
        """In the types that the format has. GraphML takes a drawing as Gephi exports one."""
        plain: dict[str, Any] = {}
        for name, value in data.items():
            if name == "viz" and isinstance(value, dict):
                parts = {part: one.get("value", one) for part, one in value.items()}
                flat = {
                    key: text
                    for part, one in parts.items()
                    for key, text in (one if isinstance(one, dict) else {part: one}).items()
                }
                plain |= (
                    {name: parts}
                    if self._is_gexf
                    else {key: _typed(text, "number") for key, text in flat.items()}
                )
            elif value is not None:
                name += "_" * (self._is_gexf and name in _RESERVED_IN_GEXF)
                value = (
                    value
                    if isinstance(value, int | float)
                    else re.sub(NOT_IN_XML, "\ufffd", str(value))
                )
                plain[name] = value
        return plain


def _edges(
    edges: Edges, origin: Origin, ids: list[str]
) -> Iterator[tuple[str, str, dict[str, Any]]]:
    if origin.network is not None and origin.is_unchanged:
        ends = origin.network.ends
        for edge in range(len(ends) // 2):
            data: dict[str, Any] = _values(origin.network.of_edges, edge)
            yield (
                ends[2 * edge],
                ends[2 * edge + 1],
                data | {"weight": _typed(data.get("weight"), "double")},
            )
        return
    layering = edges.layering
    for edge, (source, target) in enumerate(edges.ends.tolist()):
        data = {} if edges.weights is None else {"weight": float(edges.weights[edge])}
        if layering is not None:
            data["layer"] = str(layer_keys(layering.names)[layering.of_edges[edge]])
        yield ids[source], ids[target], data


def _values(attributes: Attributes, number: int) -> dict[str, Any]:
    """The attributes of one node or edge, in their declared types."""
    given = {
        name: values.get(number, attributes.defaults.get(name))
        for name, values in attributes.items()
    }
    return {
        name: _typed(value, attributes.types.get(name, ""))
        for name, value in given.items()
        if value is not None
    }


def _typed(value: Any, kind: str) -> Any:
    if not isinstance(value, str):
        return value
    if kind == "boolean":
        return value.strip().lower() in ("true", "1")
    for convert in [int] * (kind in _WHOLE) + [float] * (kind in ("float", "double", "number")):
        with contextlib.suppress(ValueError):
            return convert(value)
    return value
