"""Lists of edges that were made from a symmetric matrix, or in the manner of one.

Such a list has each edge from both of its ends, and it may say that each node is like itself. The
two listings of an edge are *mirror images* if they have the same weight and layer.
"""

from typing import Any

import numpy as np

from mocd_plugin._util.types import FloatArray, Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.reading import Reading

#: Rounding in single precision stays well under this share of a value.
ROUNDING = 1e-6
#: An odd multiplier that mixes the bits of a hash: 2⁶⁴ over the golden ratio.
GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


def _hashes(edges: Edges) -> Any:
    """64 bits for each edge, which are the same for its mirror image."""
    hashes = np.zeros(len(edges.ends), np.uint64)
    # Single precision hides the last digits, in which the halves of a matrix may differ.
    weights = np.frexp(edges.weights_or_ones())
    layers = None if edges.layer_column is None else edges.layer_column.of_edges
    parts = np.minimum(*edges.ends.T), np.maximum(*edges.ends.T), layers
    for part in (*parts, weights[1], weights[0].astype(np.float32).view(np.uint32)):
        if part is not None:
            hashes = (hashes + part.astype(np.uint64) + np.uint64(1)) * GOLDEN_RATIO
            hashes ^= hashes >> np.uint64(29)
    return hashes


def _directions(edges: Edges) -> Any:
    """For each edge, 1 if it points to a later node, −1 to an earlier one, and 0 for a loop."""
    sources, targets = edges.ends.T
    return (sources < targets).view(np.int8) - (sources > targets).view(np.int8)


def imbalance(edges: Edges) -> int:
    """A sum of hashes, modulo 2⁶⁴, to which an edge and its mirror image together add 0."""
    parts = (edges.subset(slice(at, at + 2**18)) for at in range(0, len(edges.ends), 2**18))
    return sum(int(_hashes(one) @ _directions(one).astype(np.uint64)) for one in parts) % 2**64


def are_all_mirrored(edges: Edges) -> bool:
    directions = _directions(edges)
    return bool(directions.any()) and not directions.sum() and not imbalance(edges)


def single_listings(edges: Edges) -> Mask:
    """The edges to keep, so that an edge and its mirror image count once. The first is kept."""
    directions = _directions(edges)
    _, firsts, groups = np.unique(_hashes(edges), return_index=True, return_inverse=True)
    majority = np.sign(np.bincount(groups, directions))
    return np.asarray(directions == np.where(majority, majority, directions[firsts])[groups])


def is_self_similarity(node_count: int, loops: Edges, greatest: float) -> bool:
    """Whether each node has one loop, and all of those have the `greatest` of all weights."""
    if node_count < 3 or len(loops.ends) != node_count or greatest <= 0:
        return False
    least = loops.weights_or_ones().min()
    return len(np.unique(loops.ends[:, 0])) == node_count and least >= greatest * (1 - ROUNDING)


def without_self_similarity(edges: Edges, values: FloatArray | None) -> Mask | None:
    """The edges to keep if the loops say only that each node is like itself. Otherwise None."""
    is_loop = edges.ends[:, 0] == edges.ends[:, 1]
    if np.count_nonzero(is_loop) != len(edges.nodes):
        return None
    values = np.ones(len(is_loop)) if values is None else values
    loops = Edges(edges.nodes, edges.ends[is_loop], values[is_loop], False)
    return ~is_loop if is_self_similarity(len(edges.nodes), loops, values.max(initial=0)) else None


def edges_to_keep(edges: Edges, reading: Reading) -> tuple[Mask | None, bool]:
    """Those of a table's edges that count, or None for all; and whether mirror images count once.

    They do if every edge has one, or had one in the earlier table. Where `reading.mirrored` is
    given, the rows are only a part of a table, and decide nothing.
    """
    kept, is_whole = None, reading.mirrored is None
    so_far = reading.earlier and reading.earlier.mirrored if is_whole else reading.mirrored
    mirrored = bool(so_far) and not edges.directed
    if is_whole and not edges.directed and are_all_mirrored(edges):
        kept, mirrored = edges.ends[:, 0] <= edges.ends[:, 1], True
    elif mirrored:
        kept = single_listings(edges)
    weights = edges.weights
    if is_whole and weights is not None and (weights != weights[:1]).any():
        proper = without_self_similarity(edges, weights)
        kept = kept if proper is None else proper if kept is None else kept & proper
    return kept, mirrored
