"""igraph graphs. The nodes are the vertex indices."""

import itertools
from collections.abc import Sequence
from typing import Any

import igraph
import numpy as np

from mocd_plugin._util.types import HOST_DEFAULT, Attributes, FloatArray
from mocd_plugin.graph.edges import Edges, signs_of
from mocd_plugin.graph.nodes import NamedRange
from mocd_plugin.results.front import Front
from mocd_plugin.results.partition import Partition


def read(graph: Any, weight: Any, signed: bool) -> tuple[Edges, FloatArray | None]:
    """The edges, and the values of their attribute "sign" if they have one."""
    flat = itertools.chain.from_iterable(graph.get_edgelist())
    ends = np.fromiter(flat, np.int64, 2 * graph.ecount()).reshape(-1, 2)
    edges, known = Edges(nodes_of(graph), ends, None, graph.is_directed()), edge_attributes(graph)
    if isinstance(weight, str):
        if weight not in known and graph.ecount():
            raise ValueError(
                f"the graph has no edge attribute {weight!r} for weights; it has {known}"
            )
        weight = graph.es[weight] if graph.ecount() else []
    if weight is not None and weight is not HOST_DEFAULT:
        edges = edges.with_weights(weight)
    for name in (name for name in known if name.lower() == "sign"):
        return edges, signs_of(1 if one is None else one for one in graph.es[name])
    return edges, None


def nodes_of(graph: Any) -> Sequence[int]:
    # leidenalg's users name the vertices of time slices by "id".
    for attribute in ("name", "_nx_name", "id"):
        if attribute in graph.vertex_attributes():
            return NamedRange(graph.vs[attribute], standard=attribute != "id")
    return range(graph.vcount())


def node_attributes(graph: Any) -> Attributes:
    return {name: graph.vs[name] for name in graph.vertex_attributes()}.get


def edge_attributes(graph: Any) -> list[str]:
    return list(graph.edge_attributes())


def edge_values(graph: Any, name: str) -> list[Any]:
    return list(graph.es[name])


def to_clustering(graph: Any, weight: Any, front: Front, chosen: Partition) -> Any:
    asked = front.options.get("resolution")
    resolution = 1 if asked is None or chosen.context.model.potts else asked
    return igraph.VertexClustering(
        graph,
        chosen.labels.tolist(),
        modularity=chosen.modularity_at(resolution),
        params={"front": front},
        modularity_params={"weights": weight, "resolution": resolution},
    )
