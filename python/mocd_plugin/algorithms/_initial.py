"""The partitions that a search starts from, and the resolution at which each belongs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import IntArray
from mocd_plugin.front.partition import Partition
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.matching import MISSING, Nodes, positions_among
from mocd_plugin.graph.membership import labels_for, numbered


def starting_partitions(nodes: Nodes, given: Sequence[Any]) -> list[_core.PackedLabels]:
    """A node that a partition lacks starts alone."""
    packed = []
    # The partitions of a front share their nodes, which are matched by name only once.
    matched: dict[int, IntArray | None] = {}
    for partition in given:
        if not (isinstance(partition, Partition) and id(partition._nodes) in matched):
            labels = labels_for(nodes, partition, "initial")
            if isinstance(partition, Partition) and len(given) > 1:
                matched[id(partition._nodes)] = positions_among(
                    nodes, partition._nodes, or_by_index=True
                )
        elif (places := matched[id(partition._nodes)]) is None:
            packed.append(partition._packed)
            continue
        else:
            labels = np.append(partition._packed.unpack(), MISSING)[places]
        lacking = labels == MISSING
        labels[lacking] = labels.max(initial=MISSING) + 1 + np.arange(lacking.sum())
        is_in_range = labels.max(initial=0) < len(labels)
        packed.append(_core.PackedLabels(labels if is_in_range else numbered(labels, "initial")))
    return packed


def home_resolutions(
    graph: Graph, given: Sequence[Any], packed: Sequence[_core.PackedLabels], asked: float | None
) -> list[float]:
    """On the core's scale. A `Partition` knows its own, unless it is of another quality function.

    Bare labels belong at the resolution that was asked for if they are the only partition.
    Otherwise theirs is estimated.
    """
    model, resolutions = graph._model, []
    for partition, labels in zip(given, packed, strict=True):
        if isinstance(partition, Partition) and partition._model.potts == model.potts:
            resolutions.append(partition.resolution / model.resolution_unit)
        elif asked is not None and len(given) == 1:
            resolutions.append(asked / model.resolution_unit)
        else:
            resolutions.append(_estimated_resolution(*_core.terms(graph._core, labels)))
    return resolutions


def _estimated_resolution(cut: float, expected_inside: float) -> float:
    """The γ at which modularity is the likelihood of a planted partition model (Newman 2016).

    It is the logarithmic mean of the densities inside and between communities, each relative to the
    null model. It is rounded, because platforms round logarithms differently.
    """
    if not (0 < cut < 1 and 0 < expected_inside < 1):
        return 1.0
    inside, between = (1 - cut) / expected_inside, cut / (1 - expected_inside)
    if inside <= 1.01 * between:
        return 1.0
    return float(f"{(inside - between) / math.log(inside / between):.3g}")
