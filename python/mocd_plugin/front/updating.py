"""Prepare an update: build the new graph as the search would have, and find what has changed.

There are three ways to know which nodes are *touched*, that is, have other edges than before.

- A graph that `with_changes` made from the searched one lists them.
- Otherwise a hash of each node's edges is compared with that in the searched graph. A result that
  is saved or pickled keeps those hashes.
- A result from a split graph, or from a release without the hashes, knows only its scores. If it
  has the same ones in the new graph, nothing is touched, and otherwise everything is.
"""

from __future__ import annotations

import dataclasses
import math
import os
from typing import Any, TypeVar

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, IntArray, Seed
from mocd_plugin.front import identity
from mocd_plugin.front.attaching import gives_scores
from mocd_plugin.front.changes import Changes, Clusters
from mocd_plugin.front.labelling import shown_names
from mocd_plugin.front.refusals import reason_to_refuse
from mocd_plugin.front.scored import Scored
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.graph import Graph, from_edges, refuse_split
from mocd_plugin.graph.matching import MISSING, positions_among
from mocd_plugin.graph.matrix import are_rows_and_columns
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.node_options import extended_sides, told_sides
from mocd_plugin.graph.reading import Reading
from mocd_plugin.graph.searched import as_named_before, read_as_searched
from mocd_plugin.io.read import read_file
from mocd_plugin.system.machine import thread_count
from mocd_plugin.system.memory import GRAPH_ALONE
from mocd_plugin.system.run_options import run_options

AnyPartition = TypeVar("AnyPartition", bound=Scored)


class Update:
    """The new `graph` under the options of the search, and how it differs from the old one."""

    def __init__(
        self, old: Scored, data: Any, seed: Seed, threads: int | None, force: bool
    ) -> None:
        refuse_split(data, "update")
        force = _options.flag("force", force)
        if isinstance(data, str | os.PathLike):
            data = read_file(data, Reading(), old._model.earlier_reading())
        self.run = run_options(_options.seed(seed), threads)
        model = old._model
        steps = _steps_between(old._graph, data)
        #: Each node's old position or MISSING. None if the nodes are the same.
        self.sources: IntArray | None
        if steps is None:
            graph, self.sources = _build(old, data, thread_count(threads))
        else:
            graph, (self.sources, touched, weakened) = data, steps
        sizes = graph._model.sizes if model.potts else None
        if sizes is None and model.potts and model.sizes is not None:
            sizes = _carried(model.sizes, self.sources, 1.0)
        fixed = (
            None
            if model.fixed is None
            else _renumbered(_carried(model.fixed, self.sources, MISSING))
        )
        self.graph = graph._under(model.potts, sizes, fixed)
        if steps is None:
            touched = weakened = self._touched_by_comparison(old, graph)
        if not force:
            mostly_touched = None if steps is not None else 2 * len(touched) > graph.n_nodes
            if reason := reason_to_refuse(old, data, graph, self.sources, mostly_touched):
                raise ValueError(f"{reason}, or pass force=True to update all the same")
        if model.signed:
            # Negative edges allow a community to be in pieces, and the last one may have gone.
            weakened = np.arange(graph.n_nodes)
        if sizes is not None:
            before = 1.0 if model.sizes is None else _carried(model.sizes, self.sources, 1.0)
            touched = np.append(touched, np.flatnonzero(sizes != before))
        growth = _growth(old, graph) if len(touched) or self.sources is not None else 0.0
        self.change = _core.GraphChange(self.sources, touched, weakened, growth)

    def on_core_scale(self, resolution: float) -> float:
        return resolution / self.graph._model.resolution_unit

    def successor(
        self, old: AnyPartition, solution: _core.Solution
    ) -> tuple[AnyPartition, IntArray]:
        """The updated partition, and for each of its labels the old one that it continues."""
        new = type(old)._from_core(self.graph, solution, ("intra", "inter"))
        new._stability = (math.nan, self.on_core_scale(old.resolution))
        new._resolution, new._limits = old.resolution, old._limits
        new._state_file = old._state_file
        continued = identity.continued(_core.shared_nodes(old._packed, new._packed, self.change))
        new._ids = np.append(old.ids, MISSING)[continued]
        new._next_id = identity.fill_in(new._ids, old._next_id)
        before, after = (Clusters(one._nodes, [one._packed], [one.ids]) for one in (old, new))
        new._changes = Changes((before, after, self.sources))
        return new, continued

    def _touched_by_comparison(self, old: Scored, graph: Graph) -> IntArray:
        if (trace := old._trace()) is not None:
            hashes = _core.edge_hashes(graph._core, self.sources, self.run)
            return np.flatnonzero(hashes != _carried(trace[0], self.sources, MISSING))
        is_reordered = self.sources is not None
        if self.sources is None or sorted(self.sources.tolist()) == list(range(len(old._nodes))):
            packed = _core.PackedLabels(old.labels[self.sources]) if is_reordered else old._packed
            if gives_scores(self.graph, old._model, [(packed, old._terms)]):
                return np.zeros(0, np.int64)
        return np.arange(graph.n_nodes)


def _carried(values: Any, sources: IntArray | None, fill: Any) -> Any:
    """The old nodes' values in the new order, with `fill` for each new node."""
    return values if sources is None else np.append(values, fill)[sources]


def _steps_between(
    old: Graph | None, new: Any
) -> tuple[IntArray | None, IntArray, IntArray] | None:
    """The sources, the touched and the weakened nodes, if `with_changes` led from `old` to
    `new`."""
    if old is None or not isinstance(new, Graph):
        return None
    identities = [*(step.before for step in new._steps), new._identity]
    if old._identity not in identities:
        return None
    positions, gained, lost = None, np.zeros(0, np.int64), np.zeros(0, np.int64)
    for step in new._steps[identities.index(old._identity) :]:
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
    sources = None
    if positions is not None or new.n_nodes != old.n_nodes:
        kept = np.arange(old.n_nodes) if positions is None else np.flatnonzero(positions != MISSING)
        sources = np.concatenate([kept, np.full(new.n_nodes - len(kept), MISSING)])
    return sources, np.append(gained, lost), lost


def _build(old: Scored, data: Any, threads: int) -> tuple[Graph, IntArray | None]:
    model = old._model
    if isinstance(data, Graph):
        own = data._model
        listed = dataclasses.replace(data._kept, sides=own.sides)
        is_alike = (own.signed, own.sides is None) == (model.signed, model.sides is None)
        if is_alike and as_named_before(listed, model, old._nodes).nodes == data.nodes:
            return data, _sources(listed, old)
        for name in own.options().keys() - {"node_sizes", *model.options()}:
            raise ValueError(
                f"the Graph was built with {name}, but the partition was found without"
            )
    edges = read_as_searched(data, HOST_DEFAULT, model, old._nodes)
    GRAPH_ALONE.require(len(edges.nodes), len(edges.ends), threads)
    sources = _sources(edges, old)
    sides = None
    if model.sides is not None:
        sides = told_sides(data, edges) if model.two_sets and not isinstance(data, Graph) else None
        known = _carried(model.sides.astype(np.int64), sources, MISSING)
        sides = extended_sides(edges, known if sides is None else sides.astype(np.int64))
    sizes = data._model.sizes if isinstance(data, Graph) else None
    # Weights that the search was given beside the graph are gone, and the default ones were read.
    weight = (
        data._model.weight if isinstance(data, Graph) else model.weight is False or model.weight
    )
    plain = Model(False, model.signed, model.two_sets, sizes, sides, weight=weight)
    return from_edges(dataclasses.replace(edges, sides=None), plain, threads), sources


def _sources(edges: Edges, old: Scored) -> IntArray | None:
    nodes, old_nodes, sides = edges.nodes, old._nodes, old._model.sides
    sources = positions_among(nodes, old_nodes)
    if (
        sides is not None
        and edges.sides is not None
        and are_rows_and_columns(edges)
        and not np.array_equal(sides, edges.sides)
        and tuple(old_nodes) == tuple(range(len(sides)))
    ):
        # A new row shifts the numbers of all columns, so each side counts for itself.
        sources = np.full(len(nodes), MISSING)
        for side in (False, True):
            before, now = np.flatnonzero(sides == side), np.flatnonzero(edges.sides == side)
            sources[now[: len(before)]] = before[: len(now)]
    if sources is not None and len(nodes) and len(old_nodes) and (sources == MISSING).all():
        raise ValueError(
            f"the graph has none of the partition's nodes: it has {nodes[0]!r}, for example, and "
            f"the partition has {old_nodes[0]!r}. Nodes are matched by name"
        )
    return sources


def _renumbered(fixed: IntArray) -> IntArray | None:
    """Labels from 0 again, after fixed nodes have gone. None if all have."""
    is_fixed = fixed != MISSING
    result = np.full(len(fixed), MISSING)
    result[is_fixed] = np.unique(fixed[is_fixed], return_inverse=True)[1]
    return result if is_fixed.any() else None


def _growth(old: Scored, graph: Graph) -> float:
    """See the core's `GraphChange`. The null model of the Potts model does not follow the
    weight."""
    weight = old._searched_weight()
    if weight is None or old._model.potts:
        return 0.0
    low, high = sorted((weight, graph._core.total_weight))
    return 1 - low / high if 0 < high < math.inf else 0.0
