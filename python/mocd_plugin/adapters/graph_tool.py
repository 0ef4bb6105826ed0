"""graph-tool graphs and views. The nodes are the indices of the visible vertices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import graph_tool
import numpy as np

from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.values import NamedRange, VertexIndices, refuse_vector_map


def read(graph: Any, weight: Any) -> Edges:
    vertices = graph.get_vertices().astype(np.int64)
    table = graph.get_edges([graph.edge_index]).astype(np.int64).reshape(-1, 3)
    # A view keeps its parent's indices.
    position = np.zeros(vertices.max(initial=0) + 1, dtype=np.int64)
    position[vertices] = np.arange(len(vertices))
    ends = np.ascontiguousarray(position[table[:, :2]])
    edges = Edges(nodes_of(graph), ends, None, graph.is_directed())
    if weight is None or weight is HOST_DEFAULT:
        return edges
    weights = _weight_map(graph, weight)
    refuse_vector_map(weights, "weight")
    values = weights.get_array()
    if values is None:  # text or objects, which have no array
        return edges.with_weights([weights[edge] for edge in graph.edges()])
    # The array goes by edge index, which is not the order of `get_edges`.
    return edges.with_weights(np.asarray(values)[table[:, 2]])


def nodes_of(graph: Any) -> Sequence[int]:
    indices = tuple(graph.get_vertices().tolist())
    # graph-tool keeps the names of an edge list as "ids", and its collection of graphs as "name".
    for key in ("name", "ids", "id"):
        if key in graph.vp and not graph.vp[key].value_type().startswith("vector"):
            names = graph.vp[key]
            return NamedRange([names[index] for index in indices], indices, standard=False)
    return VertexIndices(indices)


def _weight_map(graph: Any, weight: Any) -> Any:
    if isinstance(weight, str):
        if weight not in graph.ep:
            raise ValueError(
                f"the graph has no edge property {weight!r} for weights; "
                f"it has {list(graph.ep.keys())}"
            )
        return graph.ep[weight]
    if not isinstance(weight, graph_tool.EdgePropertyMap):
        raise TypeError(f"weight must be an edge property map, its name or None, not {weight!r}")
    if weight.get_graph().base is not graph.base:
        raise ValueError("weight is a property map of another graph")
    return weight


def node_attribute(graph: Any, name: str) -> list[Any] | None:
    if name not in graph.vp:
        return None
    refuse_vector_map(graph.vp[name], name)
    return [graph.vp[name][vertex] for vertex in graph.vertices()]


def has_signs(graph: Any) -> bool:
    signs = graph.ep["sign"].get_array() if "sign" in graph.ep else None
    return signs is not None and bool((signs < 0).any())
