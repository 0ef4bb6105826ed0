"""Arrays of shape (m, 2), and sequences of pairs or triples. They are undirected."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._types import HOST_DEFAULT, IntArray
from mocd_plugin.graphs.edges import Edges, ends_among
from mocd_plugin.graphs.values import is_instance, is_missing
from mocd_plugin.system.warn import warn

# Integers number the nodes from 0, and a number in no edge is an isolated node. But when that
# would give over a million nodes, and over ten for each end of an edge, they are identifiers.
_ALWAYS_POSITIONS = 1_000_000
_MOST_NODES_AN_END = 10
_FEW_NODES = 10
_BLOCK = 1 << 14


def read(graph: Any, weight: Any) -> Edges:
    pairs, own_weights = (
        split_rows(graph, weight) if isinstance(graph, list | tuple) else (graph, None)
    )
    nodes, ends = _positions_or_names(as_pairs(pairs))
    edges = Edges(nodes, np.ascontiguousarray(ends, dtype=np.int64), None, directed=False)
    if own_weights is not None:
        return edges.with_weights(own_weights)
    if weight is None or weight is HOST_DEFAULT:
        return edges
    return edges.with_weights(in_row_order(graph, weight))


def in_row_order(table: Any, weights: Any) -> Any:
    """A Series beside a DataFrame goes by its index, as it does everywhere in pandas."""
    both = is_instance(table, "pandas", "DataFrame") and is_instance(weights, "pandas", "Series")
    if not both or weights.index.equals(table.index):
        return weights
    if weights.index.is_unique and table.index.is_unique and table.index.isin(weights.index).all():
        return weights.loc[table.index]
    if np.array_equal(weights.index, np.arange(len(weights))):  # it only counts rows
        return weights
    raise ValueError(
        "weight is a Series whose index is not the table's; pass its to_numpy() to go by position"
    )


def split_rows(edges: Sequence[Any], weight: Any) -> tuple[NDArray[Any], Any]:
    """The pairs, and the weights if the rows have their own and `weight` does not overrule them."""
    width = len(edges[0]) if edges and isinstance(edges[0], list | tuple | np.ndarray) else 2
    for edge in edges:
        if (
            not isinstance(edge, list | tuple | np.ndarray)
            or len(edge) != width
            or width not in (2, 3)
        ):
            raise ValueError(
                f"each edge must be a pair of nodes, or each (u, v, weight), not {edge!r}"
            )
    # numpy alone would turn 1 beside "1" into text, and a tuple node into a third dimension.
    flat = itertools.chain.from_iterable(edges)
    rows = np.fromiter(flat, dtype=object, count=width * len(edges)).reshape(-1, width)
    if width == 2 or weight is None:
        return rows[:, :2], None
    if not all(isinstance(data, Mapping) for data in rows[:, 2]):
        return rows[:, :2], rows[:, 2].tolist() if weight is HOST_DEFAULT else None
    if weight is not HOST_DEFAULT and not isinstance(weight, str):
        return rows[:, :2], None
    name = "weight" if weight is HOST_DEFAULT else weight
    if name != "weight" and not any(name in data for data in rows[:, 2]):
        raise ValueError(f"no edge has the attribute {name!r}")
    return rows[:, :2], [data.get(name, 1) for data in rows[:, 2]]


def as_pairs(graph: Any) -> NDArray[Any]:
    if not hasattr(graph, "__array__"):
        kind = type(graph).__name__
        advice = "tl.hpmocd takes an AnnData" if kind == "AnnData" else "read_graph reads a file"
        raise TypeError(
            "graph must be a graph of networkx, igraph or graph-tool, an adjacency matrix, or a "
            f"table or list of edges, not {kind}; {advice}"
        )
    if np.ma.is_masked(graph):
        raise ValueError("the edge array has masked entries, which are no nodes")
    pairs = np.asarray(graph)
    if pairs.shape in ((0,), (0, 2)):
        return np.empty((0, 2), dtype=np.int64)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        advice = (
            "an adjacency matrix must be square or go with bipartite=True, and from_edges takes a "
            "table with more columns"
        )
        if pairs.ndim == 2 and len(pairs) == 2:
            advice = "if each column is an edge, pass its transpose, .T"
        raise ValueError(f"an edge array must have the shape (m, 2), not {pairs.shape}; {advice}")
    return pairs


def _positions_or_names(pairs: NDArray[Any]) -> tuple[Sequence[Hashable], IntArray]:
    pairs = as_integers(pairs)
    if pairs.dtype.kind in "iu":
        count = int(pairs.max()) + 1 if pairs.size else 0
        if are_positions(int(pairs.min(initial=0)), count, len(pairs)):
            used = np.zeros(count, dtype=bool)
            used[pairs] = True
            warn_of_unused(used)
            return range(count), pairs
    return _in_order_of_appearance(pairs)


def are_positions(lowest: int, count: int, edge_count: int) -> bool:
    """Whether integers from `lowest` to under `count` number the nodes, or only name them."""
    return lowest >= 0 and count <= max(_ALWAYS_POSITIONS, 2 * _MOST_NODES_AN_END * edge_count)


def warn_of_unused(used: NDArray[np.bool_]) -> None:
    count = len(used)
    unused = count - np.count_nonzero(used)
    if unused and (not used[0] or unused > max(count / 2, _FEW_NODES)):
        warn(
            f"integers in an edge array are positions from 0, so it has {count} nodes, of which "
            f"{unused} are in no edge, such as node {used.argmin()}; if the integers are names, "
            "pass from_edges(edges)"
        )


def number_names(pairs: NDArray[Any]) -> tuple[tuple[Hashable, ...], IntArray]:
    """The nodes in order of first appearance, and each end's position among them."""
    return _in_order_of_appearance(as_integers(pairs))


def first_appearances(pairs: NDArray[Any]) -> tuple[NDArray[Any], IntArray]:
    """The distinct values in order of first appearance, and each end's position among them."""
    flat = pairs.ravel()
    small = flat.dtype.kind in "iu" and flat.size and int(flat.min()) >= 0
    if not small or (greatest := int(flat.max())) >= 4 * flat.size:
        values, first, inverse = np.unique(flat, return_index=True, return_inverse=True)
        order = np.argsort(first)
        return values[order], np.argsort(order)[inverse].reshape(-1, 2)
    # Small integers index a table, which needs no sort. They are taken a block at a time, so that
    # the working arrays stay in the cache.
    numbers: IntArray = np.full(greatest + 1, -1, dtype=np.int64)
    ends, found, count = np.empty(flat.size, dtype=np.int64), [], 0
    for start in range(0, flat.size, _BLOCK):
        block = flat[start : start + _BLOCK].astype(np.intp)
        unseen = block[numbers.take(block) < 0]
        # Of several assignments to one entry, numpy keeps the last, which here is the first place.
        places = np.arange(len(unseen))
        numbers[unseen[::-1]] = places[::-1]
        found.append(unseen[numbers.take(unseen) == places])
        numbers[found[-1]] = count + np.arange(len(found[-1]))
        count += len(found[-1])
        ends[start : start + _BLOCK] = numbers.take(block)
    return np.concatenate(found), ends.reshape(-1, 2)


def _in_order_of_appearance(pairs: NDArray[Any]) -> tuple[tuple[Hashable, ...], IntArray]:
    if pairs.dtype.kind != "O":
        names, ends = first_appearances(pairs)
        return tuple(names.tolist()), ends
    flat = pairs.ravel().tolist()
    nodes = tuple(dict.fromkeys(flat))
    ends = ends_among(nodes, flat)
    if not set(map(type, nodes)) <= {str, int, tuple} and any(map(is_missing, nodes)):
        for end in (end for end, node in enumerate(flat) if is_missing(node)):
            raise ValueError(f"edge {end // 2} has {flat[end]!r} for a node")
    return nodes, ends


def as_integers(pairs: NDArray[Any]) -> NDArray[Any]:
    """The same array with an integer type, where it holds whole numbers under another."""
    if pairs.dtype.kind == "f":
        whole = (pairs == np.floor(pairs)) & (np.abs(pairs) <= np.float64(2**53))
        for edge in np.flatnonzero(~whole.all(axis=1))[:1]:
            raise ValueError(
                f"edge {edge} is {pairs[edge].tolist()}; node numbers must be whole. If these are "
                "points, cluster them with mocd_plugin.sklearn.HPMOCD"
            )
        return pairs.astype(np.int64)
    kinds = set(map(type, pairs.flat)) if pairs.dtype.kind == "O" else {object}
    if all(kind is int or issubclass(kind, np.integer) for kind in kinds) and (
        not pairs.size or -(2**63) < int(pairs.min()) <= int(pairs.max()) < 2**63
    ):
        return pairs.astype(np.int64)
    if pairs.dtype.kind not in "iuOUST":
        raise TypeError(f"an edge array must hold integers or names, not {pairs.dtype}")
    return pairs
