"""The objectives of any partition."""

from __future__ import annotations

import dataclasses
from typing import Any

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Quality
from mocd_plugin.adapters.membership import MISSING, whole_labels_for
from mocd_plugin.models.model import ModelOptions, posed


def score(
    graph: Any,
    partition: Any,
    *,
    weight: Any = HOST_DEFAULT,
    quality: Quality = "modularity",
    node_sizes: Any = None,
    bipartite: Any = None,
    signed: bool = False,
    fixed: Any = None,
    resolution: float = 1.0,
) -> dict[str, float]:
    """Every objective by name, each in its natural sign, for a partition from any tool.

    `graph`, `weight` and the model are as for `hpmocd`. `partition` is a sequence of labels in node
    order, a mapping from node to label, a collection of node sets, a `Partition`, or a clustering
    of igraph or graph-tool. "modularity" is at `resolution`, and so is "cpm", which
    `quality="cpm"` adds. Signs and layers leave out the objectives that are not defined for them.
    Raises ValueError if the partition gives some node no community, or breaks `fixed`.
    """
    resolution = _options.resolution(resolution)
    edges, model = ModelOptions(quality, node_sizes, bipartite, signed, fixed).read(graph, weight)
    labels = whole_labels_for(edges.nodes, partition, "partition")
    if model.pins is not None:
        pins, found = (values[model.pins != MISSING].tolist() for values in (model.pins, labels))
        if not len(set(pins)) == len(set(found)) == len(set(zip(pins, found, strict=True))):
            raise ValueError("the partition does not keep the fixed nodes together and apart")
    packed = _core.PackedLabels(labels)
    by_strengths = dataclasses.replace(model, potts=False, pins=None).pose(edges)
    if model.signed or edges.layering is not None:
        values = dict(zip(("intra", "inter"), _core.terms(by_strengths, packed), strict=True))
    else:
        values = _core.score(by_strengths, packed)
    values["modularity"] = 1 - values["intra"] - resolution * values["inter"]
    if model.potts:
        _, core, model = posed(edges, model)
        terms = _core.terms(core, packed)
        values |= {"inter": terms[1], "cpm": model.quality(terms, resolution)}
    return values
