"""How firmly each node belongs to its community."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mocd_plugin import _core
from mocd_plugin._types import FloatArray
from mocd_plugin.adapters import read_edges
from mocd_plugin.system.machine import plain_run

if TYPE_CHECKING:
    from mocd_plugin import Partition


def confidence(partition: Partition, graph: Any, weight: Any) -> FloatArray:
    edges = read_edges(graph, weight).in_order_of(partition._nodes)
    resolution = partition._stability[1]
    return _core.confidence(edges.to_core(), partition._packed, resolution, plain_run())
