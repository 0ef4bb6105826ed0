"""What the partitions of one result share, and how a method finds the graph that it needs."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import TYPE_CHECKING, Any

from mocd_plugin import _core
from mocd_plugin._util.types import HOST_DEFAULT, Attributes, IntArray
from mocd_plugin.graph.graph import Graph, Trace, trace_of
from mocd_plugin.graph.layers import attribute_of_any
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.nodes import MISSING, Nodes, positions_among
from mocd_plugin.graph.problem import Problem, problem_for
from mocd_plugin.graph.searched import build_as_searched, read_as_searched, without_weights
from mocd_plugin.io.atomic import StateFile

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition

#: Sums over the edges in another order differ by less than this.
_ROUNDING = 1e-11
#: A result keeps this many arrays of labels unpacked, or more if they fit in so many bytes.
_CACHED_PARTITIONS, _CACHED_BYTES = 8, 2**25


@dataclasses.dataclass(eq=False)
class Context:
    """The graph and the quality function behind all partitions of one result."""

    nodes: Nodes
    model: Model
    #: The searched graph. After pickling or `load` it may be None, and only its trace is left.
    graph: Graph | None = None
    saved_trace: Trace | None = None
    #: The file that the result, or one that it was updated from, was loaded from.
    state_file: StateFile | None = None
    #: The node attributes of the graph that was passed. They are neither saved nor pickled.
    attributes: Attributes | None = None
    #: The labels of a front's `best`, from which its other partitions take their colours.
    recommended: _core.PackedLabels | None = None

    def __post_init__(self) -> None:
        # The cache makes `labels[node]` in a loop cheap, while most of a large front stays packed.
        size = max(_CACHED_PARTITIONS, _CACHED_BYTES // (8 * len(self.nodes) + 1))
        self.unpack = functools.lru_cache(size)(read_only_labels)

    def trace(self) -> Trace | None:
        return self.saved_trace if self.graph is None else trace_of(self.graph)

    def searched_weight(self) -> float | None:
        """The total weight of the searched graph. None for a saved result that has no trace."""
        if self.graph is not None:
            return self.graph.core.total_weight
        return None if self.saved_trace is None else self.saved_trace[1]

    def problem_in(self, graph: Graph) -> Problem:
        """The search's quality function on a graph that has these nodes in this order."""
        model = self.model
        return problem_for(graph, model.potts, model.sizes, model.fixed, model.features)

    def by_node(self, given: Any, data: Any = None) -> Any:
        """`given` itself, unless it names a node attribute of `data` or of the searched graph."""
        if not isinstance(given, str):
            return given
        if data is None or isinstance(data, Graph):
            values = self.attributes and self.attributes(given)
        else:
            edges = read_as_searched(data, HOST_DEFAULT, self.model, self.nodes)
            values = attribute_of_any(data, edges, given)
            if values and (places := positions_among(self.nodes, edges.nodes)) is not None:
                values = [None if place == MISSING else values[place] for place in places.tolist()]
        if not values or len(values) != len(self.nodes):
            raise ValueError(
                f"no node attribute {given!r} is known; a Graph and a saved result keep none. Pass "
                "the values as a mapping from node to value, or the graph that has them"
            )
        return values

    def graph_from(self, data: Any, weight: Any) -> Graph:
        """`data` as the search would have built it or, if that is None, the searched graph."""
        searched = self.graph
        if data is not None:
            graph = build_as_searched(data, weight, self.model, self.nodes)
            # The search may have had its weights beside the graph, as an array.
            if weight is HOST_DEFAULT and searched is not None and not isinstance(data, Graph):
                plain = searched.weighted and not graph.weighted and without_weights(searched)
                if plain and plain.core.fingerprint() == graph.core.fingerprint():
                    return searched
            return graph
        if searched is None:
            raise ValueError(
                "this result has no graph, because it was loaded or unpickled; pass the graph to "
                "this call, or attach it with load(path, graph=...)"
            )
        if weight is None:
            return without_weights(searched)
        if weight is not HOST_DEFAULT:
            raise ValueError(
                "the result's Graph holds only the weights of the search; to use others, pass the "
                "original graph together with weight"
            )
        return searched


def read_only_labels(packed: _core.PackedLabels) -> IntArray:
    labels = packed.unpack()
    labels.flags.writeable = False
    return labels


def graph_of(partition: Partition, data: Any = None, weight: Any = HOST_DEFAULT) -> Graph:
    """`Context.graph_from`, but it raises if the weights that it chose are not the search's."""
    context, model = partition.context, partition.context.model
    found = context.graph_from(data, weight)
    is_built_here = found is not context.graph and not isinstance(data, Graph)
    is_chosen = is_built_here and weight is HOST_DEFAULT
    doubtful = model.weight is False or (model.weight is not None and not found.weighted)
    if is_chosen and doubtful and not has_scores(context.problem_in(found), partition):
        raise ValueError(
            "the partition scores differently in this graph than in the search, which may have "
            "had other weights; pass weight, or a Graph, to say which are meant"
        )
    return found


def has_scores(problem: Problem, partition: Partition, order: IntArray | None = None) -> bool:
    """Whether the partition has its own f1 and f2 in `problem`, whose nodes are in this `order`.

    A result holds no copy of its graph, so this is how a graph is recognised. Any change to an
    edge or a weight changes the scores, except by coincidence.
    """
    packed = partition.packed if order is None else _core.PackedLabels(partition.labels[order])
    weights = problem.model.total_weight, partition.context.model.total_weight
    distance = math.dist(_core.terms(problem.core, packed), partition.scores.terms)
    return math.isclose(*weights, rel_tol=1e-9) and distance <= _ROUNDING
