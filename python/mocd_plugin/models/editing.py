"""Read the arguments of `Graph.with_changes`, and work out the nodes and edges of the new graph."""

from __future__ import annotations

import dataclasses
import itertools
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin._types import FloatArray, IntArray, Mask
from mocd_plugin.graphs.edges import Edges, ends_among
from mocd_plugin.graphs.matching import MISSING, Nodes, keys_against
from mocd_plugin.graphs.values import NamedRange
from mocd_plugin.io import FileGraph, from_edges
from mocd_plugin.io.table.headings import named_ends

NO_EDGES = np.zeros((0, 2), np.int64)


class Step(NamedTuple):
    """How a graph came from the one before it. `Partition.update` reads it."""

    #: The `_identity` of the graph before.
    before: object
    #: Each old node's new position, or MISSING. None if no node was removed.
    positions: IntArray | None
    #: The new positions of the nodes that gained an edge or are new, and of those that lost one.
    gained: IntArray
    lost: IntArray


class NodeIndex:
    """Finds the positions of nodes. It builds its table at the first use, and passes it on."""

    def __init__(self, nodes: Nodes, table: dict[Hashable, int] | None = None) -> None:
        self._nodes, self._table = nodes, table

    def find(self, wanted: Sequence[Any]) -> IntArray:
        nodes = self._nodes
        if (
            isinstance(nodes, range)
            and nodes == range(len(nodes))
            and set(map(type, wanted)) <= {int}
        ):
            return np.array([one if one in nodes else MISSING for one in wanted], np.int64)
        if self._table is None:
            self._table = dict(zip(nodes, itertools.count()))
        return np.fromiter(map(self._table.get, wanted, itertools.repeat(MISSING)), np.int64)

    def extended(self, nodes: Nodes) -> NodeIndex:
        """For `nodes`, which start with these."""
        if self._table is None or nodes is self._nodes:
            return self if nodes is self._nodes else NodeIndex(nodes)
        count = len(self._nodes)
        return NodeIndex(nodes, self._table | dict(zip(nodes[count:], itertools.count(count))))


@dataclasses.dataclass(frozen=True)
class Edit:
    nodes: Nodes
    index: NodeIndex
    #: As in `Step`.
    positions: IntArray | None
    #: In the old positions.
    removed: Edges
    #: In the new positions.
    added: Edges

    def moved(self, ends: IntArray) -> IntArray:
        return ends if self.positions is None else self.positions[ends]

    def of_new_nodes(self, values: Any, fill: Any) -> Any:
        """A value for each old node becomes one for each new node."""
        kept = values if self.positions is None else values[self.positions != MISSING]
        return np.concatenate([kept, np.full(len(self.nodes) - len(kept), fill)])


def read_edit(
    kept: Edges, index: NodeIndex, signed: bool, add: Any, remove: Any, gone: Any
) -> Edit:
    """Raises ValueError for a node that is to go, or an end of such an edge, which is not there."""
    if isinstance(gone, str | bytes | Mapping) or not isinstance(gone, Iterable | None):
        raise TypeError(f"remove_nodes must be a collection of nodes, not {gone!r}")
    gone = [] if gone is None else getattr(gone, "tolist", lambda: list(gone))()
    added, removed = _read_edges(add, "add", signed), _read_edges(remove, "remove", signed)
    if not signed:
        added.refuse_negative(", unless the Graph was built with signed=True")
    nodes = keys = kept.nodes
    if isinstance(nodes, NamedRange):  # the caller may know the vertices by their names
        mentioned = (*added.nodes, *removed.nodes, *gone)
        keys = keys_against(nodes, mentioned) if nodes.standard else nodes
        index = NodeIndex(keys if keys is nodes.names else tuple(nodes))
        if keys is nodes.names and len(set(keys)) < len(keys):
            raise ValueError("two vertices have the same name, so give vertices by their indices")

    old_ends = index.find(removed.nodes)[removed.ends]
    for edge in np.flatnonzero((old_ends == MISSING).any(axis=1))[:1].tolist():
        raise no_such_edge(removed, edge)
    places = index.find(gone)
    for place in np.flatnonzero(places == MISSING)[:1].tolist():
        raise ValueError(f"remove_nodes names {gone[place]!r}, which is no node of the graph")

    found = new_places = index.find(added.nodes)
    positions, count = None, len(nodes)
    if len(places):
        stays = np.ones(count, dtype=bool)
        stays[places] = False
        positions, count = np.where(stays, np.cumsum(stays) - 1, MISSING), int(stays.sum())
        new_places = np.append(positions, MISSING)[found]
    fresh = np.flatnonzero(new_places == MISSING).tolist()
    if all(type(added.nodes[place]) is int for place in fresh):
        fresh.sort(key=added.nodes.__getitem__)
    new_places[fresh] = count + np.arange(len(fresh))
    result = _new_nodes(nodes, keys is not nodes, positions, [added.nodes[at] for at in fresh])
    is_reusable = positions is None and not isinstance(nodes, NamedRange)
    return Edit(
        result,
        index.extended(result) if is_reusable else NodeIndex(result),
        positions,
        Edges(keys, old_ends, None, False),
        Edges(result, new_places[added.ends], added.weights, kept.directed),
    )


def no_such_edge(edges: Edges, edge: int) -> ValueError:
    source, target = (edges.nodes[end] for end in edges.ends[edge])
    return ValueError(f"remove names the edge ({source!r}, {target!r}), which the graph lacks")


def _read_edges(given: Any, name: str, signed: bool) -> Edges:
    if isinstance(given, Iterable) and not isinstance(given, Mapping | str | bytes):
        given = given if hasattr(given, "shape") else list(given)
    if given is None or (isinstance(given, list | np.ndarray) and not len(given)):
        return Edges((), NO_EDGES, None, False)
    try:
        if (plain := _plain_rows(given)) is not None:
            return plain
        table = given if isinstance(given, FileGraph) else from_edges(given, signed=signed)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None
    return Edges(table.nodes, table.edges, table.weights, False)


def _plain_rows(given: Any) -> Edges | None:
    """Rows of two ends, or of those and a number, need no guess about their columns.

    A few changes often have one end in common, which in a whole table would be a reason for doubt.
    """
    rows = given.tolist() if type(given) is np.ndarray and given.dtype.kind in "iu" else given
    if not (isinstance(rows, list) and set(map(type, rows)) <= {tuple, list}):
        return None
    if set(map(len, rows)) not in ({2}, {3}) or named_ends(list(map(str, rows[0]))):
        return None
    sources, targets, *weights = zip(*rows, strict=True)
    ends = list(itertools.chain.from_iterable(zip(sources, targets, strict=True)))
    are_numbers = all(isinstance(one, numbers.Real) for column in weights for one in column)
    if set(map(type, ends)) not in ({int}, {str}) or not are_numbers:
        return None
    nodes = tuple(dict.fromkeys(ends))
    edges = Edges(nodes, ends_among(nodes, ends), None, False)
    return edges.with_weights(weights[0]) if weights else edges


def _new_nodes(nodes: Nodes, by_name: bool, positions: IntArray | None, new: list[Any]) -> Nodes:
    if positions is None and not new:
        return nodes

    def staying(values: Nodes) -> tuple[Any, ...]:
        mask = itertools.repeat(True) if positions is None else (positions != MISSING).tolist()
        return tuple(values if positions is None else itertools.compress(values, mask))

    if isinstance(nodes, NamedRange) and nodes.names and (by_name or not new):
        # New vertices get the next indices, as they would in their own library.
        indices = range(first := max(nodes) + 1, first + len(new))
        return NamedRange(
            (*staying(nodes.names), *new), (*staying(nodes), *indices), nodes.standard
        )
    if isinstance(nodes, NamedRange) and nodes.names and nodes.standard:
        raise ValueError(
            f"the vertices have names, so give the new vertex {new[0]!r} by a name too"
        )
    count = len(nodes)
    if positions is None and nodes == range(count) and new == list(range(count, count + len(new))):
        return range(count + len(new))
    return (*staying(nodes), *new)


def edited_edges(kept: Edges, edit: Edit, must_hold: Mask | None = None) -> Edges:
    """`kept` after the edit. An added edge that exists adds its weight to that edge.

    Raises ValueError for a removed edge that `kept` lacks, among those that it `must_hold`.
    """
    ends, weights = kept.ends.astype(np.int64), kept.weights
    first, matched = _matches(ends, edit.removed.ends, len(kept.nodes), kept.directed)
    lacking = (first == MISSING) & (True if must_hold is None else must_hold)
    for edge in np.flatnonzero(lacking)[:1].tolist():
        raise no_such_edge(edit.removed, edge)
    ends = edit.moved(ends)
    stays = np.minimum(*ends.T) != MISSING
    stays[matched] = False
    ends, weights = ends[stays], None if weights is None else weights[stays]

    count, added = len(ends), edit.added
    ends = np.concatenate([ends, added.ends])
    first = _matches(ends, added.ends, len(edit.nodes), kept.directed)[0]
    is_new = first == count + np.arange(len(first))
    if weights is not None or added.weights is not None or not is_new.all():
        more = added.weights_or_ones()
        weights = np.concatenate([np.ones(count) if weights is None else weights, more * is_new])
        with np.errstate(over="ignore"):  # the check of the weights names the edge
            np.add.at(weights, first[~is_new], more[~is_new])
    is_kept = np.concatenate([np.ones(count, dtype=bool), is_new])
    result = Edges(edit.nodes, ends[is_kept], None, kept.directed)
    return result if weights is None else result.with_weights(weights[is_kept])


def _matches(
    ends: IntArray, wanted: IntArray, count: int, directed: bool
) -> tuple[IntArray, IntArray]:
    """For each wanted edge, its first place in `ends` or MISSING; and all such places.

    Only edges between the ends of wanted ones are sorted.
    """

    def keys_of(pairs: IntArray) -> IntArray:
        return np.asarray((pairs if directed else np.sort(pairs, axis=1)) @ np.array([count, 1]))

    is_end = np.zeros(count, dtype=bool)
    is_end[wanted] = True
    candidates = np.flatnonzero(is_end[ends[:, 0]] & is_end[ends[:, 1]])
    keys, wanted_keys = keys_of(ends[candidates]), keys_of(wanted)
    distinct, firsts = np.unique(keys, return_index=True)
    places = np.searchsorted(distinct, wanted_keys)
    is_found = np.append(distinct, MISSING)[places] == wanted_keys
    first = np.where(is_found, np.append(candidates[firsts], MISSING)[places], MISSING)
    return first, candidates[np.isin(keys, wanted_keys)]


def joined_weights(first: Edges, second: Edges) -> FloatArray | None:
    """Those of both lists of edges, or None if all are 1."""
    weights = np.concatenate([first.weights_or_ones(), second.weights_or_ones()])
    return None if (weights == 1).all() else weights
