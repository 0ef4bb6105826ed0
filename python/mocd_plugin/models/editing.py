"""Read the arguments of `Graph.with_changes`, and work out the nodes of the new graph."""

from __future__ import annotations

import dataclasses
import itertools
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin._types import IntArray
from mocd_plugin.graphs.edges import Edges, ends_among
from mocd_plugin.graphs.matching import MISSING, Nodes, keys_against
from mocd_plugin.graphs.values import NamedRange
from mocd_plugin.io import FileGraph, from_edges
from mocd_plugin.io.table.headings import named_ends

NO_EDGES = np.zeros((0, 2), np.int64)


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
    #: Each old node's new position, or MISSING. None if no node was removed.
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
