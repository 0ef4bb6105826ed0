"""Find the graph for the methods of a result that need one, and check it against the result."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.matching import Nodes
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.searched import build_as_searched, without_weights

#: Sums over the edges in another order differ by less than this.
_ROUNDING = 1e-11


def graph_for(data: Any, weight: Any, attached: Graph | None, model: Model, nodes: Nodes) -> Graph:
    """`data` as the search would have built it or, if that is None, the `attached` graph."""
    if data is not None:
        graph = build_as_searched(data, weight, model, nodes)
        # The search may have had its weights beside the graph, as an array.
        if weight is HOST_DEFAULT and attached is not None and not isinstance(data, Graph):
            lost_weights = attached.weighted and not graph.weighted
            if lost_weights and _same(graph, without_weights(attached)):
                return attached
        return graph
    if attached is None:
        raise ValueError(
            "this result has no graph, because it was loaded or unpickled; pass the graph to this "
            "call, or attach it with load(path, graph=...)"
        )
    if weight is None:
        return without_weights(attached)
    if weight is not HOST_DEFAULT:
        raise ValueError(
            "the result's Graph holds only the weights of the search; to use others, pass the "
            "original graph together with weight"
        )
    return attached


def _same(one: Graph, other: Graph) -> bool:
    return one._core.fingerprint() == other._core.fingerprint()


def under_model(graph: Graph, model: Model) -> Graph:
    return graph._under(model.potts, model.sizes, model.fixed)


def gives_scores(
    graph: Graph, model: Model, scored: Iterable[tuple[_core.PackedLabels, tuple[float, float]]]
) -> bool:
    """Whether each partition has the given f1 and f2 in `graph`, which is `under_model` already.

    A result holds no copy of its graph, so this is how a graph is recognised. Any change to an
    edge or a weight changes the scores, except by coincidence.
    """
    return math.isclose(graph._model.total_weight, model.total_weight, rel_tol=1e-9) and all(
        math.dist(_core.terms(graph._core, labels), terms) <= _ROUNDING for labels, terms in scored
    )
