"""One module a host. Each reads the host's graph, and turns a front into the host's result."""

from __future__ import annotations

import importlib
import sys

from mocd_plugin.adapters.edges import Edges


def is_instance(value: object, module: str, name: str) -> bool:
    """Imports nothing: an object of a library's class means that the library is loaded."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def host_of(graph: object) -> str:
    """The name of the adapter for this graph."""
    for host in ("networkx", "igraph", "graph_tool"):
        if is_instance(graph, host, "Graph"):
            return host
    if is_instance(graph, "mocd_plugin.io.file_graph", "FileGraph"):
        return "file"
    return "matrix" if is_sparse(graph) else "arrays"


def read_edges(graph: object, weight: object) -> Edges:
    if isinstance(graph, Edges):
        return graph
    edges: Edges = importlib.import_module(f"{__name__}.{host_of(graph)}").read(graph, weight)
    return edges
