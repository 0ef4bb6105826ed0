"""What `read_graph` returns."""

from __future__ import annotations

from typing import Any

from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graphs.edges import Edges


def read(graph: Any, weight: Any) -> Edges:
    if graph._layers is not None:
        raise ValueError("this graph was read with layer=; pass Layers(graph), or read it without")
    edges = Edges(graph.nodes, graph.edges, None, graph.directed, graph.sides)
    weights = graph.weights if weight is HOST_DEFAULT else weight
    return edges if weights is None else edges.with_weights(weights)
