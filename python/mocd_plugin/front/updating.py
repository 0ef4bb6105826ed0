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
from typing import Any, TypeVar

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, IntArray, Seed
from mocd_plugin.front import identity
from mocd_plugin.front.attaching import gives_scores
from mocd_plugin.front.changes import Changes, Clusters
from mocd_plugin.front.labelling import shown_names
from mocd_plugin.front.scored import Scored
from mocd_plugin.graphs.matching import MISSING, Nodes, positions_among
from mocd_plugin.models.graph import Graph, from_edges, refuse_split
from mocd_plugin.models.model import Model
from mocd_plugin.models.node_options import extended_sides, told_sides
from mocd_plugin.models.searched import read_as_searched
from mocd_plugin.system.machine import thread_count
from mocd_plugin.system.memory import GRAPH_ALONE
from mocd_plugin.system.run_options import run_options
from mocd_plugin.system.warn import warn

AnyPartition = TypeVar("AnyPartition", bound=Scored)


class Update:
    """The new `graph` under the options of the search, and how it differs from the old one."""

    def __init__(self, old: Scored, data: Any, seed: Seed, threads: int | None) -> None:
        refuse_split(data, "update")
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
            if self.sources is not None and (self.sources == MISSING).any():
                warn("new nodes get the size 1; for other sizes, pass Graph(data, node_sizes=...)")
        fixed = (
            None
            if model.fixed is None
            else _renumbered(_carried(model.fixed, self.sources, MISSING))
        )
        self.graph = graph._under(model.potts, sizes, fixed)
        if steps is None:
            touched = weakened = self._touched_by_comparison(old, graph)
            doubt = (
                _other_form(model, graph._model)
                or _other_weights(model, graph, data, len(touched))
                or _losses(old, graph, self.sources)
            )
            if doubt:
                warn(doubt)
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
        if (own.signed, own.sides is None) == (model.signed, model.sides is None):
            return data, _sources(data.nodes, old._nodes)
        for name in own.options().keys() - {"node_sizes", *model.options()}:
            raise ValueError(
                f"the Graph was built with {name}, but the partition was found without"
            )
    edges = read_as_searched(data, HOST_DEFAULT, model)
    GRAPH_ALONE.require(len(edges.nodes), len(edges.ends), threads)
    sources = _sources(edges.nodes, old._nodes)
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


def _other_weights(old: Model, graph: Graph, data: Any, touched: int) -> str | None:
    """A warning if the weights of the search seem to be lost.

    Where few nodes are touched, the few edges that had weights may really have gone.
    """
    were_beside = old.weight is False and not isinstance(data, Graph)
    has_none, is_mostly_touched = not graph._model.weighted, 2 * touched > graph.n_nodes
    remedy = "pass Graph(data, weight=...) to update"
    if old.weighted and were_beside and (has_none or is_mostly_touched):
        now = "has none" if has_none else "has only its default ones"
        return f"the search was given its weights beside the graph, and this graph {now}; {remedy}"
    if old.weighted and has_none and is_mostly_touched:
        return f"the searched graph had weights, and this one has none; {remedy}"
    return None


def _other_form(old: Model, new: Model) -> str | None:
    """A warning if the update would maximise another quality function than the search did."""
    if old.layered not in (None, new.layered):
        before, now = ("had", "has none") if old.layered else ("had no", "has")
        return f"the searched graph {before} layers, and this one {now}; pass it in the same form"
    if old.sides is None and old.directed not in (None, new.directed):
        before, now = ("directed", "undirected") if old.directed else ("undirected", "directed")
        return f"the searched graph was {before}, and this one is {now}; pass it in the same form"
    return None


def _losses(old: Scored, graph: Graph, sources: IntArray | None) -> str | None:
    """A file that was cut short, or read with other weights, would end many ids for good."""
    count, weight = len(old._nodes), _old_weight(old)
    kept = count if sources is None else np.count_nonzero(sources != MISSING)
    advice = "check that it is complete, and that it was read with the same weights"
    if 2 * kept < count:
        return f"the new graph has only {kept:,} of the {count:,} nodes of the old one; {advice}"
    if weight is not None and 2 * graph._core.total_weight < weight < math.inf:
        share = graph._core.total_weight / weight
        return f"the new graph has only {share:.0%} of the weight of the old one; {advice}"
    return None


def _old_weight(old: Scored) -> float | None:
    """The total weight of the searched graph. A saved result without hashes does not know it."""
    if old._graph is not None:
        return old._graph._core.total_weight
    return None if old._saved_trace is None else old._saved_trace[1]


def _sources(nodes: Nodes, old_nodes: Nodes) -> IntArray | None:
    sources = positions_among(nodes, old_nodes)
    if sources is not None and len(nodes) and len(old_nodes) and (sources == MISSING).all():
        raise ValueError(
            f"the graph has none of the partition's nodes: it has {nodes[0]!r}, for example, and "
            f"the partition has {old_nodes[0]!r}. Nodes are matched by name, and a file's names "
            "are text"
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
    weight = _old_weight(old)
    if weight is None or old._model.potts:
        return 0.0
    low, high = sorted((weight, graph._core.total_weight))
    return 1 - low / high if 0 < high < math.inf else 0.0
