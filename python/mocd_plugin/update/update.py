"""Prepare an update: build the new graph as the search would have, and find what has changed.

There are three ways to know which nodes are *touched*, that is, have other edges than before.

- A graph that `with_changes` made from the searched one lists them.
- Otherwise a hash of each node's edges is compared with that in the searched graph. A result that
  is saved or pickled keeps those hashes.
- A result from a split graph, or from a release without the hashes, knows only its scores. If it
  has the same ones in the new graph, nothing is touched, and otherwise everything is.
"""

from __future__ import annotations

import math
import os
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.machine import thread_count
from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import HOST_DEFAULT, IntArray, Seed
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.edit import changes_since
from mocd_plugin.graph.graph import Graph, graph_of_edges
from mocd_plugin.graph.layers import attributes_of
from mocd_plugin.graph.membership import numbered
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.node_options import extended_sides, told_sides
from mocd_plugin.graph.nodes import MISSING, positions_among, taken
from mocd_plugin.graph.problem import problem_for
from mocd_plugin.graph.searched import as_named_before, read_as_searched
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.io.matrix import are_rows_and_columns
from mocd_plugin.io.read_file import read_file
from mocd_plugin.io.reading import Reading
from mocd_plugin.results.context import has_scores
from mocd_plugin.update.changes import changes_between
from mocd_plugin.update.ids import continued, fill_in_ids
from mocd_plugin.update.refusals import reason_to_refuse

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition


class Update:
    """The new graph as a `problem` like the search's, and how it differs from the old one."""

    def __init__(
        self, old: Partition, data: Any, seed: Seed, threads: int | None, force: bool
    ) -> None:
        refuse_split(data, "update")
        force = validate.flag("force", force)
        if isinstance(data, str | os.PathLike):
            data = read_file(data, Reading(), old.context.model.earlier_reading())
        self.run = run_options(validate.seed(seed), threads)
        steps = changes_since(old.graph, data) if old.graph and isinstance(data, Graph) else None
        #: Each node's old position or MISSING. None if the nodes are the same.
        self.sources: IntArray | None
        if steps is None:
            graph, self.sources = _build(old, data, thread_count(threads))
        else:
            graph, (self.sources, touched, weakened) = data, steps
        model = old.context.model.carried(self.sources)
        # A Graph may bring sizes and features of its own.
        sizes = graph.model.sizes if model.potts and graph.model.sizes is not None else model.sizes
        features = (data.model.features if isinstance(data, Graph) else None) or model.features
        # Some fixed labels may have gone with their nodes.
        has_fixed = model.fixed is not None and (model.fixed != MISSING).any()
        fixed = numbered(model.fixed, "fixed") if has_fixed else None
        self.problem = problem_for(graph, model.potts, sizes, fixed, features)
        self.problem = self.problem._replace(attributes=attributes_of(data))
        if steps is None:
            touched = weakened = self._touched_by_comparison(old, graph)
        if not force:
            mostly_touched = None if steps is not None else 2 * len(touched) > graph.n_nodes
            if reason := reason_to_refuse(old, data, graph, self.sources, mostly_touched):
                raise ValueError(f"{reason}, or pass force=True to update all the same")
        if model.signed:
            # Negative edges allow a community to be in pieces, and the last one may have gone.
            weakened = np.arange(graph.n_nodes)
        if features is not None and not features.is_like(model.features):
            touched = weakened = np.arange(graph.n_nodes)
        elif features is not None and self.sources is not None:
            weakened = np.arange(graph.n_nodes)  # a node that has gone took its feature edges along
        if sizes is not None:
            before = 1.0 if model.sizes is None else model.sizes
            touched = np.append(touched, np.flatnonzero(sizes != before))
        growth = _growth(old, graph) if len(touched) or self.sources is not None else 0.0
        self.change = _core.GraphChange(self.sources, touched, weakened, growth)

    def on_core_scale(self, resolution: float) -> float:
        return resolution / self.problem.model.resolution_unit

    def carry_over(self, old: Partition, new: Partition) -> IntArray:
        """Pass on the ids and the options. Returns the old label that each new one continues."""
        stand_alone(new, old.resolution, old.state.limits)
        new.context.state_file = old.context.state_file
        old_labels = continued(_core.shared_nodes(old.packed, new.packed, self.change))
        new.state.ids = taken(old.ids, old_labels)
        new.state.next_id = fill_in_ids(new.state.ids, old.state.next_id)
        new.state.changes = changes_between([old], [new], self.sources)
        return old_labels

    def _touched_by_comparison(self, old: Partition, graph: Graph) -> IntArray:
        if (trace := old.context.trace()) is not None:
            hashes = _core.edge_hashes(graph.core, self.sources, self.run)
            return np.flatnonzero(hashes != taken(trace[0], self.sources))
        order, count = self.sources, len(old.nodes)
        has_same_nodes = order is None or sorted(order.tolist()) == list(range(count))
        if has_same_nodes and has_scores(self.problem, old, order):
            return np.zeros(0, np.int64)
        return np.arange(graph.n_nodes)


def stand_alone(partition: Partition, resolution: float, limits: dict[str, Any]) -> None:
    """Record what a partition was found under, if it has no front and so no stability."""
    unit = partition.context.model.resolution_unit
    partition.scores.stability = (math.nan, resolution / unit)
    partition.state.resolution, partition.state.limits = resolution, limits


def _build(old: Partition, data: Any, threads: int) -> tuple[Graph, IntArray | None]:
    model = old.context.model
    if isinstance(data, Graph):
        own = data.model
        listed = data.kept_edges._replace(sides=own.sides)
        is_alike = (own.signed, own.sides is None) == (model.signed, model.sides is None)
        if is_alike and as_named_before(listed, model, old.nodes).nodes == data.nodes:
            return data, _sources(listed, old)
        harmless = {"node_sizes", "features", "feature_share"}
        for name in own.options().keys() - harmless - model.options().keys():
            raise ValueError(f"the Graph was built with {name}, but the partition was not")
    edges = read_as_searched(data, HOST_DEFAULT, model, old.nodes)
    GRAPH_ALONE.require(len(edges.nodes), len(edges.ends), threads)
    sources = _sources(edges, old)
    sides = told_sides(data, edges) if model.two_sets and not isinstance(data, Graph) else None
    if sides is not None:
        sides = extended_sides(edges, sides, None)
    elif model.sides is not None:
        sides = extended_sides(edges, taken(model.sides, sources, False), sources)
    sizes = data.model.sizes if isinstance(data, Graph) else None
    # Weights that the search was given beside the graph are gone, and the default ones were read.
    by_default = model.weight is False or model.weight
    weight = data.model.weight if isinstance(data, Graph) else by_default
    plain = Model(False, model.signed, model.two_sets, sizes, sides, weight=weight)
    return graph_of_edges(edges._replace(sides=None), plain, threads), sources


def _sources(edges: Edges, old: Partition) -> IntArray | None:
    nodes, old_nodes, sides = edges.nodes, old.nodes, old.context.model.sides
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


def _growth(old: Partition, graph: Graph) -> float:
    """The share by which the total weight has changed. The Potts model does not depend on that."""
    weight = old.context.searched_weight()
    if weight is None or old.context.model.potts:
        return 0.0
    low, high = sorted((weight, graph.core.total_weight))
    return 1 - low / high if 0 < high < math.inf else 0.0
