"""One partition of a graph's nodes."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray
from mocd_plugin.adapters.membership import whole_labels_for
from mocd_plugin.front.agreement import Agreement, agreement
from mocd_plugin.front.attaching import gives_scores, graph_for, under_model
from mocd_plugin.front.html import MOST_ROWS, html_table
from mocd_plugin.front.plot.graph import plot_partition
from mocd_plugin.front.plot.levels import plot_flow
from mocd_plugin.graphs.matching import MISSING, positions_among
from mocd_plugin.models.graph import Graph
from mocd_plugin.models.model import PLAIN, Model
from mocd_plugin.models.searched import read_as_searched
from mocd_plugin.system.run_options import run_options
from mocd_plugin.system.warn import warn

_MOST_MEMBERS = 10
#: The partitions of one result keep this many arrays of labels unpacked, or more in so many bytes.
_CACHED_PARTITIONS, _CACHED_BYTES = 8, 2**25


def label_cache(node_count: int) -> Callable[[_core.PackedLabels], IntArray]:
    """Unpacks labels and remembers the latest ones, so that `labels[node]` in a loop is cheap while
    most of a large front stays packed."""

    @functools.lru_cache(max(_CACHED_PARTITIONS, _CACHED_BYTES // (8 * node_count + 1)))
    def unpack(packed: _core.PackedLabels) -> IntArray:
        labels = packed.unpack()
        labels.flags.writeable = False
        return labels

    return unpack


class Partition:
    """A read-only partition of a graph.

    Two are equal if they group the same nodes alike, in whatever order they list the nodes.
    """

    __slots__ = (
        "_description",
        "_graph",
        "_model",
        "_modularity_inter",
        "_n_communities",
        "_nodes",
        "_objectives",
        "_packed",
        "_resolution_range",
        "_stability",
        "_terms",
        "_unpack",
    )

    def __init__(
        self,
        nodes: Sequence[Hashable],
        packed: _core.PackedLabels,
        n_communities: int,
        terms: tuple[float, float],
        objectives: tuple[float, ...],
        description: tuple[float, float],
        stability: tuple[float, float] = (math.nan, 1.0),
        model: Model = PLAIN,
        modularity_inter: float | None = None,
        graph: Graph | None = None,
    ) -> None:
        """Private: partitions come from the algorithms."""
        self._nodes = nodes
        self._packed = packed
        self._n_communities = n_communities
        self._terms = terms
        self._objectives = objectives
        self._description = description  # its length, and the part of that for the labels
        self._stability = stability  # its value, and the γ around which that was measured
        self._model = model
        self._modularity_inter = modularity_inter  # where the model's own f2 is another
        self._resolution_range: tuple[float, float] | None = None
        self._graph = graph
        self._unpack: Callable[[_core.PackedLabels], IntArray] | None = None

    @classmethod
    def _from_core(
        cls, graph: Graph, solution: _core.Solution, names: Sequence[str] = ()
    ) -> Partition:
        """`graph` is under the options of the search."""
        costs = zip(names, solution.costs, strict=False)
        return cls(
            graph.nodes,
            solution.labels,
            solution.community_count,
            solution.terms,
            tuple(-cost if _core.MAXIMISED.get(name) else cost for name, cost in costs),
            solution.description,
            solution.stability,
            graph._model,
            _core.inter(graph._public._core, solution.labels) if graph._model.potts else None,
            graph._public,
        )

    def _to_core(self) -> _core.Solution:
        return _core.Solution(self._packed, self._terms, self._stability[1])

    @property
    def graph(self) -> Graph | None:
        """The `Graph` that was searched. None after pickling, and after `load` without `graph`."""
        return self._graph

    @property
    def labels(self) -> IntArray:
        """Each node's community, in node order: 0..k−1 by falling size, ties by first node."""
        self._unpack = self._unpack or label_cache(len(self._nodes))
        return self._unpack(self._packed)

    @property
    def communities(self) -> list[set[Any]]:
        """The sets of the caller's own nodes, in the order of their labels."""
        communities: list[set[Any]] = [set() for _ in range(self._n_communities)]
        for node, label in zip(self._nodes, self.labels.tolist(), strict=True):
            communities[label].add(node)
        return communities

    def to_dict(self) -> dict[Any, int]:
        """Each node's label."""
        return dict(zip(self._nodes, self.labels.tolist(), strict=True))

    def by_layer(self) -> list[dict[Any, int]] | dict[Any, dict[Any, int]]:
        """For each time slice, its nodes' labels. A label means one community in all slices.

        A dict by name if the slices have names, else a list. Raises ValueError without slices.
        """
        names = self._model.slices
        if names is None:
            raise ValueError("by_layer needs time slices: Layers with a coupling")
        keys = range(names) if isinstance(names, int) else names
        slices: dict[Any, dict[Any, int]] = {key: {} for key in keys}
        for (key, node), label in self.to_dict().items():
            slices[key][node] = label
        return list(slices.values()) if isinstance(names, int) else slices

    @property
    def n_communities(self) -> int:
        return self._n_communities

    @property
    def modularity(self) -> float:
        """Q at resolution 1, with the search's weights, direction, sides, signs and layers."""
        return self.modularity_at(1.0)

    def modularity_at(self, resolution: float) -> float:
        """Q(γ) = 1 − f1 − γ·f2."""
        inter = self._terms[1] if self._modularity_inter is None else self._modularity_inter
        return 1 - self._terms[0] - resolution * inter

    def quality_at(self, resolution: float) -> float:
        """What the search maximised at γ: Q(γ), or under the Potts model Σ W_c − γ·n_c²/2."""
        return self._model.quality(self._terms, resolution)

    @property
    def _excess(self) -> float:
        """The share of the weight inside communities, less what one community has beyond chance."""
        return 1 - self._terms[0] - self._terms[1] - self._model.coupling_share

    @property
    def objectives(self) -> tuple[float, ...]:
        """The values of the front's `objective_names`, in that order."""
        return self._objectives

    @property
    def description_length(self) -> float:
        """Nats to describe the graph by this partition, less those by one community.

        NaN under signs and for time slices, which that description does not cover.
        """
        return math.nan if self._model.signed or self._model.slices else self._description[0]

    @property
    def resolution_range(self) -> tuple[float, float] | None:
        """The interval of γ in which no partition of the front has a higher quality, if any."""
        return self._resolution_range

    @property
    def stability(self) -> float:
        """From 0 to 1: how little the front's best changes around this partition's resolution."""
        return self._stability[0]

    def confidence(
        self, graph: Any = None, *, weight: Any = HOST_DEFAULT, threads: int | None = None
    ) -> FloatArray:
        """From 0 to 1 for each node, in the order of `labels`: how firmly it belongs where it is.

        It is the share of the node's weight inside its community, times the share of that community
        that stays with the node when the graph is partitioned afresh at nearby resolutions. It
        ranks nodes, and is no probability.

        By default it uses the graph, the weights and the model of the search. A partition that was
        loaded or unpickled needs `graph`. Raises ValueError if there is none, or it has other
        nodes.
        """
        run = run_options(threads=threads)
        return _core.confidence(self._problem(graph, weight), self._packed, self._stability[1], run)

    def cover(self, graph: Any = None, *, weight: Any = HOST_DEFAULT) -> list[set[Any]]:
        """The `communities`, in their order, with the other nodes that are clearly tied to them.

        A node keeps its own community, and joins each other one to which it has far more weight
        than chance would give it. `graph` and `weight` are as for `confidence`.
        """
        cover = self.communities
        for node, label in self._further_memberships(graph, weight).tolist():
            cover[label].add(self._nodes[node])
        return cover

    def _further_memberships(self, graph: Any = None, weight: Any = HOST_DEFAULT) -> Any:
        """A row for each: the node's place, and the label."""
        pairs = _core.further_memberships(self._problem(graph, weight), self._packed, run_options())
        return pairs.reshape(-1, 2)

    def _problem(self, data: Any, weight: Any) -> _core.Problem:
        model = self._model
        found = graph_for(data, weight, self._graph, model, self._nodes)
        graph = under_model(found, model)
        chosen_for_caller = (
            weight is HOST_DEFAULT and found is not self._graph and not isinstance(data, Graph)
        )
        doubtful = model.weight is False or (model.weight is not None and not found.weighted)
        scored = [(self._packed, self._terms)]
        if chosen_for_caller and doubtful and not gives_scores(graph, model, scored):
            warn(
                "the partition scores differently in this graph than in the search, which may have "
                "had other weights; pass weight, or a Graph, to say which are meant"
            )
        return graph._core

    def compare(self, truth: Any) -> Agreement:
        """Agreement with another partition: the keys "nmi", "ami", "ari" and "f1" (pairwise).

        `truth` is a sequence of labels in node order, a mapping from node to label, a collection
        of node sets, a `Partition`, or a clustering of igraph or graph-tool. Nodes that it leaves
        out, or labels None or NaN, are left out of the scores. Needs scikit-learn.
        """
        return agreement(self._nodes, self.labels, truth)

    def plot(self, graph: Any = None, ax: Any = None, *, weight: Any = HOST_DEFAULT) -> Any:
        """Draw the graph coloured by community or, from 500 nodes, the graph of the communities.

        `graph` and `weight` are as for `confidence`, but `graph` may also be a part of the graph.
        For time slices it draws the flow of nodes between them, and needs no graph.
        Takes and returns a matplotlib axes. Needs matplotlib and networkx.
        """
        if self._model.slices is not None:
            return plot_flow(self.by_layer(), self._n_communities, ax)
        edges = None if graph is None else read_as_searched(graph, weight, self._model)
        if edges is None or len(edges.nodes) == len(self._nodes):
            edges = graph_for(graph, weight, self._graph, self._model, self._nodes)._edges()
        labels = whole_labels_for(edges.nodes, self, "the partition")
        return plot_partition(edges, labels, self.modularity, ax)

    def _repr_html_(self) -> str:
        rows = []
        for label in range(min(self._n_communities, MOST_ROWS)):
            members = np.flatnonzero(self.labels == label)
            names = [str(self._nodes[node]) for node in members[:_MOST_MEMBERS]]
            rows.append(
                [label, len(members), ", ".join(names + ["…"] * (len(members) > len(names)))]
            )
        caption = f"{self._n_communities} communities, modularity {self.modularity:.4f}"
        if self._n_communities > len(rows):
            caption += f"; the largest {len(rows)}"
        return html_table(caption, ["community", "size", "nodes"], rows)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Partition):
            return NotImplemented
        if (self._n_communities, len(self._nodes)) != (other._n_communities, len(other._nodes)):
            return False
        places = positions_among(self._nodes, other._nodes, quiet=True)
        if places is None:
            return np.array_equal(self.labels, other.labels)
        if (places == MISSING).any():
            return False
        # Communities of one size may be numbered differently. With equal counts, the partitions are
        # equal if each community here lies within one there.
        theirs, renumbering = other.labels[places], np.empty(self._n_communities, np.int64)
        renumbering[self.labels] = theirs
        return np.array_equal(renumbering[self.labels], theirs)

    def __hash__(self) -> int:
        """Of the communities' sizes, which do not depend on the order or the names of the nodes."""
        return hash(np.bincount(self.labels).tobytes())

    def __copy__(self) -> Partition:
        return self

    def __deepcopy__(self, memo: object) -> Partition:
        return self

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        """Without the graph, so that a pickle stays small."""
        names = (name for name in self.__slots__ if name not in ("_graph", "_unpack"))
        return None, {name: getattr(self, name) for name in names}

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        self._graph = self._unpack = None
        # A pickle may be older than stability and models.
        self._model, self._modularity_inter = PLAIN, None
        low, high = state[1]["_resolution_range"] or (1.0, 1.0)
        self._stability = (math.nan, min(max(low, 1.0), high))
        for name, value in state[1].items():
            setattr(self, name, value)

    def __repr__(self) -> str:
        return (
            f"<Partition: {len(self._nodes)} nodes, {self._n_communities} communities, "
            f"modularity {self.modularity:.4f}>"
        )
