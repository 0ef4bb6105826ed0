"""graph-tool graphs and views. The nodes are the indices of the visible vertices."""

from collections.abc import Sequence
from typing import Any

import graph_tool
import numpy as np

from mocd_plugin._util.types import HOST_DEFAULT, Attributes, FloatArray
from mocd_plugin.graph.edges import Edges, signs_of
from mocd_plugin.graph.nodes import NamedRange, VertexIndices
from mocd_plugin.results.front import Front
from mocd_plugin.results.partition import Partition


def read(graph: Any, weight: Any, signed: bool) -> tuple[Edges, FloatArray | None]:
    """The edges, and the values of their property "sign" if they have one."""
    vertices = graph.get_vertices().astype(np.int64)
    table = graph.get_edges([graph.edge_index]).astype(np.int64).reshape(-1, 3)
    # A view keeps its parent's indices.
    position = np.zeros(vertices.max(initial=0) + 1, dtype=np.int64)
    position[vertices] = np.arange(len(vertices))
    ends = np.ascontiguousarray(position[table[:, :2]])
    edges = Edges(nodes_of(graph), ends, None, graph.is_directed())
    if weight is not None and weight is not HOST_DEFAULT:
        weights = _weight_map(graph, weight)
        refuse_vector_map(weights, "weight")
        edges = edges.with_weights(_values(graph, weights, table[:, 2]))
    for name in (name for name in edge_attributes(graph) if name.lower() == "sign"):
        return edges, signs_of(edge_values(graph, name))
    return edges, None


def _values(graph: Any, property_map: Any, indices: Any) -> Any:
    """An edge map's values in the order of `get_edges`. Its array goes by the edges' `indices`."""
    if (values := property_map.get_array()) is None:  # text or objects, which have no array
        return [property_map[edge] for edge in graph.edges()]
    return np.asarray(values)[indices]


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
            known = list(graph.ep.keys())
            raise ValueError(
                f"the graph has no edge property {weight!r} for weights; it has {known}"
            )
        return graph.ep[weight]
    if not isinstance(weight, graph_tool.EdgePropertyMap):
        raise TypeError(f"weight must be an edge property map, its name or None, not {weight!r}")
    if weight.get_graph().base is not graph.base:
        raise ValueError("weight is a property map of another graph")
    return weight


def node_attributes(graph: Any) -> Attributes:
    # To copy a property of text would take longer than a search, so each is read when it is needed.
    maps = dict(graph.vp.items())

    def values_of(name: str) -> list[Any] | None:
        if name not in maps:
            return None
        values = [maps[name][vertex] for vertex in maps[name].get_graph().vertices()]
        return list(map(tuple, values)) if maps[name].value_type().startswith("vector") else values

    return values_of


def vertex_values(graph: Any, property_map: Any, name: str) -> list[Any]:
    refuse_vector_map(property_map, name)
    return [property_map[vertex] for vertex in graph.vertices()]


def edge_attributes(graph: Any) -> list[str]:
    return [name for name, one in graph.ep.items() if not one.value_type().startswith("vector")]


def edge_values(graph: Any, name: str) -> Any:
    indices = graph.get_edges([graph.edge_index])[:, 2].astype(np.int64)
    return _values(graph, graph.ep[name], indices)


def refuse_vector_map(property_map: Any, name: str) -> None:
    """Refuse a map of vectors unread: graph-tool can crash as it prints an empty vector."""
    if property_map.value_type().startswith("vector"):
        raise TypeError(f"{name} must hold single values, not {property_map.value_type()}")


def to_property_map(graph: Any, weight: Any, front: Front, chosen: Partition) -> Any:
    communities = graph.new_vertex_property("int32_t")
    if front.nodes:
        communities.a[np.array(front.nodes)] = chosen.labels
    communities.front = front
    # A map holds its view weakly. Without the view, hidden vertices would count as community 0.
    communities._view = graph
    return communities
