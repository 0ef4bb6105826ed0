"""Apply an `Edit` to the adjacency or the edges of a graph, and record which nodes it has
touched."""

from __future__ import annotations

import dataclasses
import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import FloatArray, IntArray, Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.edit import Edit, no_such_edge
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.node_options import extended_sides
from mocd_plugin.graph.nodes import MISSING

if TYPE_CHECKING:
    from mocd_plugin.graph.graph import Graph


class Step(NamedTuple):
    """How a graph came from the one before it. `Partition.update` reads it."""

    #: The `identity` of the graph before.
    before: object
    #: Each old node's new position, or MISSING. None if no node was removed.
    positions: IntArray | None
    #: The new positions of the nodes that gained an edge or are new, and of those that lost one.
    gained: IntArray
    lost: IntArray


def _edited_model(model: Model, edit: Edit) -> Model:
    sizes = None if model.sizes is None else edit.of_new_nodes(model.sizes, 1.0)
    return dataclasses.replace(model, sizes=sizes)


def edited_adjacency(old: Graph, edit: Edit) -> tuple[_core.Problem, Model, Edges] | None:
    """The new adjacency, model and loops of a graph that keeps only its loops beside its adjacency.

    None if the new graph must keep all of its edges.
    """
    core, removed, added = old.core, edit.removed, edit.added
    is_loop = np.equal(*removed.ends.T)
    for edge in np.flatnonzero(~is_loop & (core.are_adjacent(removed.ends) == 0))[:1].tolist():
        raise no_such_edge(removed, edge)
    if added.weights is not None and not added.weights.all():
        return None  # the adjacency cannot hold an edge of weight 0
    added_loops, others = (added.subset(np.equal(*added.ends.T) == kind) for kind in (True, False))
    loops = _edited_edges(old.kept_edges, dataclasses.replace(edit, added=added_loops), is_loop)
    ends = edit.moved(removed.ends)
    gone = ends[(ends != MISSING).all(axis=1)]
    new, weights = np.concatenate([others.ends, loops.ends]), _joined_weights(others, loops)
    edited = core.edited(len(edit.nodes), edit.positions, gone, new, weights, run_options())
    if edited.total_weight == math.inf and not np.isfinite(edited.adjacent_pairs()[1]).all():
        raise ValueError("add: the weights of an edge add up to more than a float can hold")
    count = edited.pair_count + len(loops.ends)
    # If the graph has no weights, it gets them where an added edge was there already.
    model = _edited_model(old.model, edit)
    if added.weights is not None or edited.total_weight != count:
        loops = loops._replace(weights=loops.weights_or_ones())
        are_ones = edited.total_weight == count and (added.weights_or_ones() == 1).all()
        model = dataclasses.replace(model, weighted=model.weighted or not are_ones or None)
    return edited, model, loops


def edited_edges(old: Edges, model: Model, edit: Edit) -> tuple[Edges, Model]:
    """The new edges and model of any graph, from which its adjacency is built again."""
    edges, model = _edited_edges(old, edit), _edited_model(model, edit)
    if model.sides is not None:
        known = edit.of_new_nodes(model.sides.astype(np.int64), MISSING)
        model = dataclasses.replace(model, sides=extended_sides(edges, known))
    return edges, model


def step_of(old: Graph, edit: Edit) -> Step:
    lost = edit.removed.ends.ravel()
    if edit.positions is not None:
        lost = np.append(lost, old.core.neighbours_of(np.flatnonzero(edit.positions == MISSING)))
    lost = edit.moved(lost)
    return Step(old.identity, edit.positions, edit.added.ends.ravel(), lost[lost != MISSING])


def _edited_edges(kept: Edges, edit: Edit, must_hold: Mask | None = None) -> Edges:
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


def _joined_weights(first: Edges, second: Edges) -> FloatArray | None:
    """The weights of both lists of edges, or None if all are 1."""
    weights = np.concatenate([first.weights_or_ones(), second.weights_or_ones()])
    return None if (weights == 1).all() else weights
