"""Read the arguments `positions` and `names` of `Partition.plot`."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from mocd_plugin._util import validate
from mocd_plugin._util.extras import is_instance
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.membership import keys_for, values_for
from mocd_plugin.graph.nodes import Nodes
from mocd_plugin.results.statistics import ranked_within


def read_positions(nodes: Nodes, positions: Any) -> FloatArray:
    """A row of x and y for each node. A DataFrame goes by its index, unless that counts rows."""
    if is_instance(positions, "pandas", "DataFrame"):
        counts_rows = positions.index.tolist() == list(range(len(positions)))
        rows = positions.to_numpy()
        by_order = counts_rows and set(nodes) != set(positions.index)
        positions = rows if by_order else dict(zip(positions.index, rows, strict=True))
    if is_instance(positions, "graph_tool", "VertexPropertyMap"):
        positions = {int(one): list(positions[one]) for one in positions.get_graph().vertices()}
    if isinstance(positions, Mapping):
        keys = keys_for(nodes, positions, "positions")
        for lacking in (key for key in keys if key not in positions):
            raise ValueError(f"positions lacks the node {lacking!r}")
        positions = [positions[key] for key in keys]
    try:
        array = np.array(list(positions), dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"positions must give two numbers for each node ({error})") from None
    if array.shape != (len(nodes), 2) and len(nodes):
        raise ValueError(f"positions must have the shape ({len(nodes)}, 2), not {array.shape}")
    array = array.reshape(-1, 2)
    for node in np.flatnonzero(~np.isfinite(array).all(axis=1))[:1].tolist():
        raise ValueError(f"positions puts the node {nodes[node]!r} at {array[node].tolist()}")
    return array


def nodes_to_name(nodes: Nodes, names: Any, labels: IntArray, strengths: FloatArray) -> IntArray:
    """The positions of the nodes in `names`, or of that many main nodes, the foremost first.

    The main nodes are the strongest of each community. The communities share the number in
    proportion to the square roots of their sizes.
    """
    if isinstance(names, str) or not isinstance(names, numbers.Integral | Iterable):
        raise TypeError(f"names must be a number of nodes or a collection of nodes, not {names!r}")
    if isinstance(names, Iterable):
        asked = values_for(nodes, dict.fromkeys(names, True), "names")
        return np.flatnonzero([is_asked is not None for is_asked in asked])
    count = validate.integer("names", names, 0, 2**63 - 1)
    order, ranks = ranked_within(labels, strengths)
    claims = np.sqrt(np.bincount(labels))[labels[order]] / (ranks + 0.5)
    return order.take(np.argsort(-claims, kind="stable")[:count])
