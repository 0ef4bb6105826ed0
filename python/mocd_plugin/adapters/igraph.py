"""igraph graphs. The nodes are the vertex indices."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import igraph
import numpy as np

from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.adapters.edges import Edges
from mocd_plugin.adapters.values import NamedRange

if TYPE_CHECKING:
    from mocd_plugin import Front, Partition


def read(graph: Any, weight: Any) -> Edges:
    flat = itertools.chain.from_iterable(graph.get_edgelist())
    ends = np.fromiter(flat, np.int64, 2 * graph.ecount()).reshape(-1, 2)
    edges = Edges(_nodes(graph), ends, None, graph.is_directed())
    if weight is None or weight is HOST_DEFAULT:
        return edges
    if not isinstance(weight, str):
        return edges.with_weights(weight)
    if weight not in graph.edge_attributes() and graph.ecount():
        raise ValueError(
            f"the graph has no edge attribute {weight!r} for weights; "
            f"it has {graph.edge_attributes()}"
        )
    return edges.with_weights(graph.es[weight] if graph.ecount() else [])


def _nodes(graph: Any) -> Sequence[int]:
    for attribute in ("name", "_nx_name"):
        if attribute in graph.vertex_attributes():
            return NamedRange(graph.vs[attribute])
    return range(graph.vcount())


def to_clustering(graph: Any, weight: Any, front: Front, chosen: Partition) -> Any:
    asked = front.options.get("resolution")
    resolution = 1 if asked is None else asked
    return igraph.VertexClustering(
        graph,
        chosen.labels.tolist(),
        modularity=chosen.modularity_at(resolution),
        params={"front": front},
        modularity_params={"weights": weight, "resolution": resolution},
    )
