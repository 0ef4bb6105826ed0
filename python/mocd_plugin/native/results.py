"""Turn a front into what each host's own functions return."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from mocd_plugin.front.front import Front
from mocd_plugin.front.partition import Partition


def to_communities(graph: Any, weight: Any, front: Front, chosen: Partition) -> list[set[Any]]:
    return chosen.communities


def to_partitions(
    graph: Any, weight: Any, front: Front, chosen: Partition
) -> Iterator[list[set[Any]]]:
    return (partition.communities for partition in front)


def to_clustering(graph: Any, weight: Any, front: Front, chosen: Partition) -> Any:
    asked = front.options.get("resolution")
    resolution = 1 if asked is None or chosen._model.potts else asked
    return importlib.import_module("igraph").VertexClustering(
        graph,
        chosen.labels.tolist(),
        modularity=chosen.modularity_at(resolution),
        params={"front": front},
        modularity_params={"weights": weight, "resolution": resolution},
    )


def to_property_map(graph: Any, weight: Any, front: Front, chosen: Partition) -> Any:
    communities = graph.new_vertex_property("int32_t")
    if front.nodes:
        communities.a[np.array(front.nodes)] = chosen.labels
    communities.front = front
    # A map holds its view weakly. Without the view, hidden vertices would count as community 0.
    communities._view = graph
    return communities
