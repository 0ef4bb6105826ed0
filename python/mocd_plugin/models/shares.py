"""Join the ranks' shares of the edges into one graph that is split over the ranks.

The nodes must not depend on how the edges were dealt out. So integers in arrays are positions from
0, as in any edge array, and names are sorted.
"""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT, IntArray
from mocd_plugin.adapters import arrays, file, host_of
from mocd_plugin.graphs import edge_array
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.frames import column_names
from mocd_plugin.graphs.values import is_sparse
from mocd_plugin.io import from_edges
from mocd_plugin.mpi import Ranks
from mocd_plugin.system.memory import GRAPH_ALONE
from mocd_plugin.system.run_options import run_options


class _ByOwnValue(Sequence[Hashable]):
    """Nodes that are known by the integers at the ends of the edges themselves."""

    def __getitem__(self, index: Any) -> Any:
        return int(index)

    def __len__(self) -> int:
        return 0


def split_edges(
    data: Any, weight: Any, ranks: Ranks, threads: int
) -> tuple[_core.Problem, Edges, int]:
    """The core's problem, the loops of all ranks with the nodes, and the number of all edges."""
    share = _read_share(data, weight)
    share.refuse_negative(", and a split graph takes no signs")
    ends = share.ends
    is_numbered = isinstance(share.nodes, _ByOwnValue)
    facts = {"weights": share.weights is not None, "a direction": share.directed}
    bounds = (int(ends.min()), int(ends.max())) if is_numbered and len(ends) else None
    told = [one for one in ranks.tell([ranks.rank, len(ends), facts, bounds]) if one[1]]
    for name in facts:
        if len(of_kind := {own[name]: rank for rank, _, own, _ in told}) > 1:
            raise ValueError(
                f"the edges of rank {of_kind[True]} have {name}, but those of rank "
                f"{of_kind[False]} do not"
            )
    count, facts = sum(one[1] for one in told), told[0][2] if told else dict.fromkeys(facts, False)
    all_bounds = [one[3] for one in told]
    nodes: Sequence[Hashable] | None = None
    if all(all_bounds):
        nodes = _positions(ends, all_bounds, count, ranks)
    if nodes is None:
        nodes, ends = _named(share, ranks)
    GRAPH_ALONE.require(len(nodes), count // ranks.size, threads)

    weights = share.weights_or_ones() if facts["weights"] else None
    run = run_options(threads=threads, ranks=ranks)
    core = _core.split_problem(len(nodes), ends, weights, facts["a direction"], run)
    edges = Edges(nodes, ends, weights, facts["a direction"])
    return core, _loops_of_all(edges.subset(ends[:, 0] == ends[:, 1]), ranks), count


def _read_share(data: Any, weight: Any) -> Edges:
    """A share may be any few rows, so its shape never makes it a matrix."""
    if host_of(data) not in ("arrays", "file") or is_sparse(data) or not _has_rows(data):
        raise TypeError(
            f"with comm, each rank passes its edges as an array, a list or a table, not as a "
            f"{type(data).__name__}"
        )
    if host_of(data) == "file":
        return file.read(data, weight)
    if data is None or not len(data):
        return Edges(_ByOwnValue(), np.zeros((0, 2), np.int64), None, False)
    if (
        isinstance(data, Mapping)
        or len(column_names(data) or ()) > 2
        or arrays.index_may_hold_ends(data)
    ):
        table = from_edges(data, weight=weight)
        return file.read(table, HOST_DEFAULT)
    pairs, own = data, None
    if isinstance(data, list | tuple):
        pairs, own = edge_array.split_rows(data, weight)
    elif np.shape(data)[1:] == (3,):
        pairs, own = data[:, :2], data[:, 2] if weight is HOST_DEFAULT else None
    pairs = edge_array.as_integers(edge_array.as_pairs(pairs))
    if np.can_cast(pairs.dtype, np.int64):
        edges = Edges(_ByOwnValue(), np.ascontiguousarray(pairs, np.int64), None, False)
    else:
        edges = Edges(*edge_array.number_names(pairs), None, False)
    if own is None and weight is not None and weight is not HOST_DEFAULT:
        own = edge_array.in_row_order(data, weight)
    return edges if own is None else edges.with_weights(own)


def _has_rows(data: Any) -> bool:
    return data is None or host_of(data) == "file" or hasattr(data, "__len__")


def _positions(ends: IntArray, bounds: list[Any], edge_count: int, ranks: Ranks) -> range | None:
    """The nodes 0 to n − 1, unless the integers are too far apart to be positions."""
    lowest = min((low for low, _ in bounds), default=0)
    count = max((high + 1 for _, high in bounds), default=0)
    if not edge_array.are_positions(lowest, count, edge_count):
        return None
    used = np.zeros(count, dtype=bool)
    used[ends] = True
    for message in ranks.all_gather(np.packbits(used).tobytes()):
        used |= np.unpackbits(message, count=count).view(bool)
    edge_array.warn_of_unused(used)
    return range(count)


def _named(share: Edges, ranks: Ranks) -> tuple[tuple[Hashable, ...], IntArray]:
    """The names of all ranks in sorted order, and this share's ends as positions among them."""
    own, ends = share.nodes, share.ends
    if isinstance(own, _ByOwnValue):
        own, ends = edge_array.number_names(ends)
    for node in (node for node in own if not isinstance(node, int | str | np.integer)):
        raise TypeError(f"the nodes of a split graph are integers or text, not {node!r}")
    names: set[Any] = set()
    for message in ranks.all_gather(json.dumps(own, default=int).encode()):
        names.update(json.loads(message.tobytes()))
    # Shorter text comes first, so that the numbers in a file are in the order of their values.
    nodes = tuple(sorted(names, key=lambda one: (len(one) if isinstance(one, str) else -1, one)))
    places = dict(zip(nodes, range(len(nodes)), strict=True))
    return nodes, np.fromiter(map(places.__getitem__, own), np.int64, len(own))[ends]


def _loops_of_all(loops: Edges, ranks: Ranks) -> Edges:
    rows = np.column_stack([loops.ends[:, 0], loops.weights_or_ones()])
    rows = np.concatenate(ranks.all_gather(rows.tobytes())).view(np.float64).reshape(-1, 2)
    nodes, weights = rows[np.lexsort(rows.T[::-1])].T
    ends = np.column_stack([nodes, nodes]).astype(np.int64)
    return dataclasses.replace(loops, ends=ends, weights=None if loops.weights is None else weights)
