"""The steps of `Graph.with_changes`.

Its arguments are read into an `Edit`, which is applied to the adjacency or to the list of edges. A
`Step` then records which nodes it has touched, and `changes_since` sums up several for an update.
"""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import HOST_DEFAULT, IntArray, Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.node_options import extended_sides
from mocd_plugin.graph.nodes import MISSING, NamedRange, Nodes, keys_against, shown_names, taken
from mocd_plugin.io.file_graph import FileGraph, edges_of
from mocd_plugin.io.reading import Reading
from mocd_plugin.io.sources import of_file_graph, read_passed_table
from mocd_plugin.io.table.names import named_like

if TYPE_CHECKING:
    from mocd_plugin.graph.graph import Graph


class NodeIndex:
    """Finds the positions of nodes. It builds its table at the first use, and passes it on."""

    def __init__(self, nodes: Nodes, table: dict[Hashable, int] | None = None) -> None:
        self._nodes, self._table = nodes, table

    def find(self, wanted: Sequence[Any]) -> IntArray:
        nodes = self._nodes
        only_count = isinstance(nodes, range) and nodes == range(len(nodes))
        if only_count and set(map(type, wanted)) <= {int}:
            return np.array([one if one in nodes else MISSING for one in wanted], np.int64)
        if self._table is None:
            self._table = dict(zip(nodes, itertools.count()))
        return np.fromiter(map(self._table.get, wanted, itertools.repeat(MISSING)), np.int64)

    def extended(self, nodes: Nodes) -> NodeIndex:
        """The index of `nodes`, which start with the nodes of this index."""
        if self._table is None or nodes is self._nodes:
            return self if nodes is self._nodes else NodeIndex(nodes)
        count = len(self._nodes)
        return NodeIndex(nodes, self._table | dict(zip(nodes[count:], itertools.count(count))))


class Step(NamedTuple):
    """How a graph came from the one before it. `Partition.update` reads it."""

    #: The `identity` of the graph before.
    before: object
    #: Each old node's new position, or MISSING. None if no node was removed.
    positions: IntArray | None
    #: The new positions of the nodes that gained an edge or are new, and of those that lost one.
    gained: IntArray
    lost: IntArray


@dataclasses.dataclass(frozen=True)
class Edit:
    nodes: Nodes
    index: NodeIndex
    #: Each old node's new position, or MISSING. None if no node was removed.
    positions: IntArray | None
    #: The edges to remove, between the nodes' old positions.
    removed: Edges
    #: The edges to add, between the nodes' new positions.
    added: Edges

    def moved(self, ends: IntArray) -> IntArray:
        return ends if self.positions is None else self.positions[ends]

    def for_new_nodes(self, model: Model) -> Model:
        if model.sizes is None and model.sides is None and model.features is None:
            return model
        return model.carried(self.sources())

    def sources(self) -> IntArray | None:
        return _sources(self.positions, len(self.removed.nodes), len(self.nodes))

    def step_from(self, old: Graph) -> Step:
        lost = self.removed.ends.ravel()
        if self.positions is not None:
            gone = np.flatnonzero(self.positions == MISSING)
            lost = np.append(lost, old.core.neighbours_of(gone))
        lost = self.moved(lost)
        return Step(old.identity, self.positions, self.added.ends.ravel(), lost[lost != MISSING])


def _sources(positions: IntArray | None, old_count: int, count: int) -> IntArray | None:
    """Each new node's old position or MISSING. None if the nodes are the same."""
    if positions is None and count == old_count:
        return None
    kept = np.arange(old_count) if positions is None else np.flatnonzero(positions != MISSING)
    return np.append(kept, np.full(count - len(kept), MISSING))


def changes_since(old: Graph, new: Graph) -> tuple[IntArray | None, IntArray, IntArray] | None:
    """The sources, and the touched and the weakened nodes, if `with_changes` led to `new`."""
    identities = [*(step.before for step in new.steps), new.identity]
    if old.identity not in identities:
        return None
    positions, gained, lost = None, np.zeros(0, np.int64), np.zeros(0, np.int64)
    for step in new.steps[identities.index(old.identity) :]:
        if step.positions is not None:
            moved = np.append(step.positions, MISSING)
            positions = moved[: old.n_nodes] if positions is None else moved[positions]
            gained, lost = (moved[nodes][moved[nodes] != MISSING] for nodes in (gained, lost))
        gained, lost = np.append(gained, step.gained), np.append(lost, step.lost)
    if positions is not None:
        # A node that went and came back is the same node by name, which only a comparison sees.
        gone = np.flatnonzero(positions == MISSING).tolist()
        arrived = range(old.n_nodes - len(gone), new.n_nodes)
        before, after = shown_names(old.nodes), shown_names(new.nodes)
        if not {before[at] for at in gone}.isdisjoint(after[at] for at in arrived):
            return None
    return _sources(positions, old.n_nodes, new.n_nodes), np.append(gained, lost), lost


def read_edit(
    kept: Edges, index: NodeIndex, model: Model, add: Any, remove: Any, gone: Any
) -> Edit:
    """The `Edit` that the arguments ask for. Raises ValueError if a node to remove is unknown."""
    if isinstance(gone, str | bytes | Mapping) or not isinstance(gone, Iterable | None):
        raise TypeError(f"remove_nodes must be a collection of nodes, not {gone!r}")
    gone = [] if gone is None else getattr(gone, "tolist", lambda: list(gone))()
    if any(isinstance(node, bool | np.bool_) for node in gone):
        raise TypeError(
            "remove_nodes takes nodes, and no mask; pass np.compress(mask, graph.nodes)"
        )
    added, removed = (
        _as_in_graph(_read_changes(given, name, kept, model), kept, index, model)
        for given, name in ((add, "add"), (remove, "remove"))
    )
    if gone and model.sides is None:
        listed = Edges(gone, np.arange(len(gone)).repeat(2).reshape(-1, 2))
        gone = list(_as_in_graph(listed, kept, index, model).nodes)
    if not model.signed:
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
        raise _no_such_edge(removed, edge)
    places = index.find(gone)
    for place in np.flatnonzero(places == MISSING)[:1].tolist():
        raise ValueError(f"remove_nodes names {gone[place]!r}, which is no node of the graph")

    new_places = index.find(added.nodes)
    positions, count = None, len(nodes)
    if len(places):
        stays = np.ones(count, dtype=bool)
        stays[places] = False
        positions, count = np.where(stays, np.cumsum(stays) - 1, MISSING), int(stays.sum())
        new_places = taken(positions, new_places)
    fresh = np.flatnonzero(new_places == MISSING).tolist()
    if all(type(added.nodes[place]) is int for place in fresh):
        fresh.sort(key=added.nodes.__getitem__)
    new_places[fresh] = count + np.arange(len(fresh))
    result = _new_nodes(nodes, keys is not nodes, positions, [added.nodes[at] for at in fresh])
    is_reusable = positions is None and not isinstance(nodes, NamedRange)
    index = index.extended(result) if is_reusable else NodeIndex(result)
    added = Edges(result, new_places[added.ends], added.weights, kept.directed)
    return Edit(result, index, positions, Edges(keys, old_ends), added)


def _no_such_edge(edges: Edges, edge: int) -> ValueError:
    return ValueError(f"remove names the edge {edges.named(edge)}, which the graph lacks")


def _read_changes(given: Any, name: str, kept: Edges, model: Model) -> Edges:
    """A table is read as that of the graph was, and only what is added has weights."""
    if isinstance(given, FileGraph):
        return of_file_graph(given, HOST_DEFAULT)
    if given is None:
        return Edges((), np.zeros((0, 2), np.int64))
    # The changes to a host's graph name its nodes, and say for themselves if they have weights.
    earlier = model.reading or model.earlier_reading().but(bipartite=None, unweighted=False)
    reading = Reading(directed=kept.directed, mirrored=bool(earlier.mirrored)).following(earlier)
    reading = reading.but(signed=model.signed and name == "add")
    try:
        weight = HOST_DEFAULT if name == "add" else None
        return edges_of(read_passed_table(given, weight, reading, few_rows=True))
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None


def _as_in_graph(edges: Edges, kept: Edges, index: NodeIndex, model: Model) -> Edges:
    """The edges with the graph's own spelling and type of each name."""
    if isinstance(kept.nodes, NamedRange):
        return edges
    has_plain_names = isinstance(kept.nodes, tuple) and edges.sides is None
    if has_plain_names and MISSING not in index.find(edges.nodes):
        return edges
    in_file = any(one is not None and one.in_file for one in (edges.reading, model.reading))
    return named_like(edges, kept.nodes, model.sides, in_file)


def _new_nodes(nodes: Nodes, by_name: bool, positions: IntArray | None, new: list[Any]) -> Nodes:
    if positions is None and not new:
        return nodes

    def staying(values: Nodes) -> Iterable[Any]:
        if positions is None:
            return values
        return itertools.compress(values, (positions != MISSING).tolist())

    if isinstance(nodes, NamedRange) and nodes.names and (by_name or not new):
        # New vertices get the next indices, as they would in their own library.
        indices = range(first := max(nodes) + 1, first + len(new))
        names = (*staying(nodes.names), *new)
        return NamedRange(names, (*staying(nodes), *indices), nodes.standard)
    if isinstance(nodes, NamedRange) and nodes.names and nodes.standard:
        raise ValueError(
            f"the vertices have names, so give the new vertex {new[0]!r} by a name too"
        )
    count = len(nodes)
    if positions is None and nodes == range(count) and new == list(range(count, count + len(new))):
        return range(count + len(new))
    return (*staying(nodes), *new)


def edited_adjacency(old: Graph, edit: Edit) -> tuple[_core.Problem, Model, Edges] | None:
    """The new adjacency, model and loops of a graph that keeps only its loops beside its adjacency.

    None if the new graph must keep all of its edges.
    """
    core, removed, added = old.core, edit.removed, edit.added
    is_loop = np.equal(*removed.ends.T)
    for edge in np.flatnonzero(~is_loop & (core.are_adjacent(removed.ends) == 0))[:1].tolist():
        raise _no_such_edge(removed, edge)
    if added.weights is not None and not added.weights.all():
        return None  # the adjacency cannot hold an edge of weight 0
    added_loops, others = (added.subset(np.equal(*added.ends.T) == kind) for kind in (True, False))
    loops = _edited_edges(old.kept_edges, dataclasses.replace(edit, added=added_loops), is_loop)
    ends = edit.moved(removed.ends)
    gone = ends[(ends != MISSING).all(axis=1)]
    new = np.concatenate([others.ends, loops.ends])
    joined = np.concatenate([others.weights_or_ones(), loops.weights_or_ones()])
    weights = None if (joined == 1).all() else joined
    edited = core.edited(len(edit.nodes), edit.positions, gone, new, weights, run_options())
    if edited.total_weight == math.inf and not np.isfinite(edited.adjacent_pairs()[1]).all():
        raise ValueError("add: the weights of an edge add up to more than a float can hold")
    count = edited.pair_count + len(loops.ends)
    # If the graph has no weights, it gets them where an added edge was there already.
    model = edit.for_new_nodes(old.model)
    if added.weights is not None or edited.total_weight != count:
        loops = loops._replace(weights=loops.weights_or_ones())
        are_ones = edited.total_weight == count and (added.weights_or_ones() == 1).all()
        model = dataclasses.replace(model, weighted=model.weighted or not are_ones or None)
    return edited, model, loops


def edited_edges(old: Edges, model: Model, edit: Edit) -> tuple[Edges, Model]:
    """The new edges and model of any graph, from which its adjacency is built again."""
    edges, model = _edited_edges(old, edit), edit.for_new_nodes(model)
    if model.sides is not None:
        model = dataclasses.replace(model, sides=extended_sides(edges, model.sides, edit.sources()))
    return edges, model


def _edited_edges(kept: Edges, edit: Edit, must_hold: Mask | None = None) -> Edges:
    """`kept` after the edit. An added edge that exists adds its weight to that edge.

    Raises ValueError for a removed edge that `kept` lacks, among those that it `must_hold`.
    """
    ends, weights = kept.ends.astype(np.int64), kept.weights
    first, matched = _matches(ends, edit.removed.ends, len(kept.nodes), kept.directed)
    lacking = (first == MISSING) & (True if must_hold is None else must_hold)
    for edge in np.flatnonzero(lacking)[:1].tolist():
        raise _no_such_edge(edit.removed, edge)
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
    origin = kept.origin and kept.origin._replace(is_unchanged=False)
    result = Edges(edit.nodes, ends[is_kept], None, kept.directed, None, None, kept.reading, origin)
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
