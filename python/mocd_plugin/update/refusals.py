"""Why an update is refused unless it is forced. The ids that it would end are gone for good."""

from __future__ import annotations

import dataclasses
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.nodes import MISSING
from mocd_plugin.graph.searched import has_attribute
from mocd_plugin.hosts import host_of

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition


def reason_to_refuse(
    old: Partition, data: Any, graph: Graph, sources: IntArray | None, mostly_touched: bool | None
) -> str | None:
    """`graph` was built from the caller's `data`, and `sources` are as in `Update`.

    `mostly_touched` says whether over half of the nodes have other edges than before. It is None
    if `with_changes` made the graph, which is then of the same kind.
    """
    before, now = old.context.model, graph.model
    if before.has_own_objectives:
        return "update knows only the quality, and not the other objectives; call evolve(initial=)"
    if mostly_touched is None:
        return _losses(old, graph, sources)
    lacks_sizes = before.sizes is not None and now.sizes is None
    if lacks_sizes and sources is not None and (sources == MISSING).any():
        return "the new nodes would all get the size 1; pass Graph(data, node_sizes=...)"
    if now.reading is None and not mostly_touched:
        # In a host's graph each edge has attributes of its own. So the few that had weights or
        # signs may have gone, and the first with a weight may have come.
        has_shrunk = graph.core.total_weight < (old.context.searched_weight() or 0)
        negative = before.negative and not has_shrunk
        before = dataclasses.replace(before, weighted=None, negative=negative)
    return (
        _other_kind(before, now)
        or (_other_weights(before, data, graph) if mostly_touched and before.weighted else None)
        or _losses(old, graph, sources)
    )


def _other_kind(old: Model, new: Model) -> str | None:
    """The update would maximise another quality function than the search did."""
    traits = {
        "layers": (old.layered, new.layered),
        "time slices": (old.slices is not None, new.slices is not None),
        "direction": (old.directed, new.directed) if old.sides is None else (None, None),
        "weights": (old.weighted, new.weighted),
        # With signed=True, negative weights are expected, and so may appear for the first time.
        "negative weights or signs": (old.negative or None, new.negative),
    }
    for trait, (before, now) in traits.items():
        if {before, now} == {True, False}:
            had, has = ("had", "has none") if before else ("had no", "has")
            return f"the searched graph {had} {trait}, and this one {has}; pass it in the same form"
    return None


def _other_weights(old: Model, data: Any, graph: Graph) -> str | None:
    """Most weights differ from those of the search. Do they come from somewhere else?"""
    new, remedy = graph.model, "say which are meant with weight=, a keyword of Graph"
    if new.weighted is None:
        return "the searched graph had weights, and all of this one's are 1; pass it with them"
    if isinstance(data, Graph):
        return None
    if old.weight is False:
        reason = "the search had its weights beside the graph, and this has its default ones"
        return f"{reason}; {remedy}"
    name = old.weight if old.reading is None else old.reading.weight
    if not isinstance(name, str):
        return None
    if new.reading is None:
        is_other = host_of(data) is not None and not has_attribute(data, name)
    else:
        origin, chosen = graph.kept_edges.origin, new.reading.weight
        is_named = isinstance(chosen, str) or (origin is not None and origin.network is not None)
        is_other = is_named and str(chosen or "weight").lower() != name.lower()
    reason = f"the search took its weights from {name!r}, and this graph has others; {remedy}"
    return reason if is_other else None


def _losses(old: Partition, graph: Graph, sources: IntArray | None) -> str | None:
    """A file may have been cut short, or read with other weights."""
    count, weight = len(old.nodes), old.context.searched_weight()
    kept = count if sources is None else np.count_nonzero(sources != MISSING)
    advice, reading = "check that it is complete", graph.model.reading
    if weight is not None and old.context.model.negative is None and reading and reading.mirrored:
        weight /= 2  # the release that saved it counted an edge from both ends twice
    if 2 * kept < count:
        return f"the new graph has only {kept:,} of the {count:,} nodes of the old one; {advice}"
    if weight is not None and 2 * graph.core.total_weight < weight < math.inf:
        share = graph.core.total_weight / weight
        return f"the new graph has only {share:.0%} of the weight of the old one; {advice}"
    return None
