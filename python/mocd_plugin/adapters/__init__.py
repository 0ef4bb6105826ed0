"""One module a host. Each reads the host's graph, and its nodes' attributes."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from typing import Any

from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.values import is_instance
from mocd_plugin.system.warn import warn


def host_of(graph: object) -> str:
    """The name of the adapter for this graph."""
    for host in ("networkx", "igraph", "graph_tool"):
        if is_instance(graph, host, "Graph"):
            return host
    return "file" if is_instance(graph, "mocd_plugin.io.file_graph", "FileGraph") else "arrays"


def read_edges(
    graph: object, weight: object, two_sets: bool = False, signed: bool = False
) -> Edges:
    """With `two_sets`, a matrix's rows and columns, or a table's ends, are different nodes.

    With `signed`, a table's column of signs is applied to its weights.
    """
    adapter = _adapter(graph)
    options = (two_sets, signed) if host_of(graph) == "arrays" else ()
    edges: Edges = adapter.read(graph, weight, *options)
    unsigned = signed and (edges.weights is None or not (edges.weights < 0).any())
    if unsigned and getattr(adapter, "has_signs", lambda _: False)(graph):
        warn(
            'signed=True, but no weight is negative, and the edges\' attribute "sign" is not read; '
            'pass weight="sign", or multiply the weights by it'
        )
    return edges


def node_attribute(graph: object, name: str) -> Sequence[Any] | None:
    """A value for each node, with None where it has none. None if no node has the attribute."""
    read = getattr(_adapter(graph), "node_attribute", None)
    return None if read is None else read(graph, name)


def _adapter(graph: object) -> Any:
    return importlib.import_module(f"{__name__}.{host_of(graph)}")
