"""Join the ranks' shares of the edges into one graph that is split over the ranks.

The graph must not depend on how the edges were dealt out. So the rules that look at a whole table
are applied to all shares together, and names are sorted.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.extras import is_instance, is_sparse
from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin._util.mpi import Ranks
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import HOST_DEFAULT, IntArray, Mask
from mocd_plugin.graph.edges import Edges, both_ways
from mocd_plugin.hosts import host_of
from mocd_plugin.io import mirrors, sources
from mocd_plugin.io.file_graph import FileGraph, edges_of
from mocd_plugin.io.json_names import name_from_json, name_to_json
from mocd_plugin.io.reading import Reading
from mocd_plugin.io.table.names import fault_without_line, is_whole, with_settled_names
from mocd_plugin.io.table.read import check_one_set, may_be_two_sets

#: The nodes of a share that came as an array, until the ranks have found out how many there are.
_POSITIONS = range(2**62)


def split_edges(
    data: Any, weight: Any, ranks: Ranks, threads: int
) -> tuple[_core.Problem, Edges, int]:
    """The core's problem, the loops of all ranks with the nodes, and the number of all edges."""
    share = _read_share(data, weight)
    share.refuse_negative(", and a split graph takes no signs")
    facts = {"weights": share.weights is not None, "a direction": share.directed}
    facts["positions as their ends, as an array has"] = share.nodes is _POSITIONS
    told = {rank: own for rank, own in enumerate(ranks.tell(len(share.ends) and facts)) if own}
    for name in facts:
        if len(of_kind := {own[name]: rank for rank, own in told.items()}) > 1:
            raise ValueError(
                f"the edges of rank {of_kind[True]} have {name}, but those of rank "
                f"{of_kind[False]} do not"
            )
    weighted, directed, are_positions = next(iter(told.values()), facts).values()
    weights = share.weights_or_ones() if weighted else None
    share = share._replace(weights=weights, directed=directed)
    share = _with_positions(share, ranks) if are_positions else _with_names(share, ranks)
    share, loops = _without_repetitions(share, ranks)
    count = sum(ranks.tell(len(share.ends)))
    GRAPH_ALONE.require(len(share.nodes), count // ranks.size, threads)
    run = run_options(threads=threads, ranks=ranks)
    core = _core.split_problem(len(share.nodes), share.ends, share.weights, directed, run)
    return core, loops, count


def _read_share(data: Any, weight: Any) -> Edges:
    """A share may be any few rows, so its shape never makes it a matrix."""
    if data is None:
        return Edges((), np.zeros((0, 2), np.int64))
    if isinstance(data, FileGraph):
        edges = sources.of_file_graph(data, weight)
        return both_ways(edges) if edges.reading and edges.reading.mirrored else edges
    is_table = isinstance(data, Iterable) or hasattr(data, "shape") or hasattr(data, "collect")
    if host_of(data) or is_sparse(data) or not is_table:
        raise TypeError(
            f"with comm, each rank passes its edges as an array, a list or a table, not as a "
            f"{type(data).__name__}"
        )
    if not sources.is_array_of_numbers(data):
        return edges_of(sources.read_passed_table(data, weight, Reading(mirrored=False)))
    if np.shape(data)[1:] == (3,):
        data, weight = data[:, :2], data[:, 2] if weight is HOST_DEFAULT else weight
    edges = Edges(_POSITIONS, sources.positions_in(data))
    return edges if weight is None or weight is HOST_DEFAULT else edges.with_weights(weight)


def _with_positions(share: Edges, ranks: Ranks) -> Edges:
    told = ranks.tell([share.ends.size, int(share.ends.max(initial=-1))])
    sizes, highest = zip(*told, strict=True)
    count, used = max(highest) + 1, None
    if count <= 2 * sum(sizes):
        used = _on_any_rank(share.ends, count, ranks)
    sources.check_positions(used)
    return share._replace(nodes=range(count))


def _on_any_rank(nodes: IntArray, count: int, ranks: Ranks) -> Mask:
    """For each of `count` nodes, whether some rank has it among its `nodes`."""
    found = np.zeros(count, dtype=bool)
    found[nodes] = True
    for message in ranks.all_gather(np.packbits(found).tobytes()):
        found |= np.unpackbits(message, count=count).view(bool)
    return found


def _with_names(share: Edges, ranks: Ranks) -> Edges:
    """The names of all ranks in sorted order, and this share's ends as positions among them."""
    own: Any = share.nodes
    is_plain = set(map(type, own)) <= {int, str}
    names: set[Any] = set()
    for theirs in ranks.tell(own if is_plain else list(map(name_to_json, own))):
        names.update(map(name_from_json, theirs))
    # Shorter text comes first, so that the numbers in a file are in the order of their values.
    listed = sorted(
        names,
        key=lambda one: (
            type(one).__name__,
            len(one) if isinstance(one, str) else 0,
            repr(one) if isinstance(one, tuple) else one,
        ),
    )
    every = Edges(listed, np.arange(len(listed)).repeat(2).reshape(-1, 2))
    every = with_settled_names(every, False, False, fault_without_line("an edge"))
    places = dict(zip(listed, every.ends[:, 0].tolist(), strict=True))
    ends = np.fromiter(map(places.__getitem__, own), np.int64, len(own))[share.ends]
    chosen = share.reading or Reading()
    headings = [chosen.source, chosen.target]
    doubt = headings if may_be_two_sets(chosen.source, chosen.target, chosen) else None
    if (doubt := next(filter(None, ranks.tell(doubt)), None)) and all(map(is_whole, every.nodes)):
        is_source, is_target = (_on_any_rank(end, len(every.nodes), ranks) for end in ends.T)
        check_one_set(doubt[0], doubt[1], is_source, is_target)
    return share._replace(nodes=tuple(every.nodes), ends=ends)


def _without_repetitions(share: Edges, ranks: Ranks) -> tuple[Edges, Edges]:
    """The share under the rules of `mirrors`, and the loops of all ranks."""
    sources, targets = share.ends.T
    weights, is_loop = share.weights_or_ones(), sources == targets
    bounds = float(weights.min(initial=np.inf)), float(weights.max(initial=0))
    # Mirror images point either way equally often, which is far cheaper to test than their hashes.
    told = ranks.tell([int((sources < targets).sum() - (sources > targets).sum()), *bounds])
    tilts, least, greatest = zip(*told, strict=True)
    kept = np.ones(len(weights), dtype=bool)
    if not (share.directed or sum(tilts) or sum(ranks.tell(mirrors.imbalance(share))) % 2**64):
        kept = sources <= targets

    rows = np.column_stack([sources[is_loop], weights[is_loop]])
    rows = np.concatenate(ranks.all_gather(rows.tobytes())).view(np.float64).reshape(-1, 2)
    nodes, of_loops = rows[np.lexsort(rows.T[::-1])].T
    ends = np.column_stack([nodes, nodes]).astype(np.int64)
    loop_weights = None if share.weights is None else of_loops
    loops = share._replace(ends=ends, weights=loop_weights)
    is_table = not isinstance(share.nodes, range) and min(least) < max(greatest)
    if is_table and mirrors.is_self_similarity(len(share.nodes), loops, max(greatest)):
        kept, loops = kept & ~is_loop, loops.subset(np.zeros(len(ends), dtype=bool))
    return share if kept.all() else share.subset(kept), loops


def is_split(data: Any) -> bool:
    return is_instance(data, "mocd_plugin", "Graph") and data.ranks is not None


def not_for_split(what: str) -> ValueError:
    return ValueError(
        f"{what} is not supported on a graph that is split over MPI ranks; that takes leiden, "
        "hpmocd and score, for modularity and the Potts model"
    )


def refuse_split(data: Any, what: str) -> None:
    if is_split(data):
        raise not_for_split(what)


def ranks_for(data: Any, comm: Any = None) -> Ranks:
    """The ranks that a call runs on: those of a split graph, or else those of `comm`."""
    if not is_split(data):
        return Ranks(comm)
    if comm is not None and not data.ranks.is_of(comm):
        raise ValueError("the graph is split over another communicator than comm; leave comm out")
    ranks: Ranks = data.ranks
    return ranks
