"""Figures for each node and each community of a partition, from one pass over the edges.

docs/results.md defines the columns. The couplings between time slices count in none of them.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.extras import require
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.membership import labels_and_values
from mocd_plugin.graph.nodes import MISSING, shown_names
from mocd_plugin.graph.split import refuse_split

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition

TOP_NODES = 5


def keep_incident_weights(partition: Partition, graph: Graph) -> None:
    """On a split graph, measure now what the tables need, so that one rank alone can make them."""
    if graph.ranks is not None:
        weights = graph.core.incident_weights(partition.packed, run_options())
        partition.state.incident_weights = weights


class Statistics:
    """The weight at each node, inside its community and outside, and what follows from those."""

    def __init__(self, partition: Partition, graph: Graph) -> None:
        self._partition, self._graph, self._labels = partition, graph, partition.labels
        # These are all edges, or only the loops of a graph whose adjacency holds the rest.
        self._edges = edges = graph.kept_edges.without_couplings()
        if graph.ranks is not None and partition.state.incident_weights is not None:
            table = partition.state.incident_weights
        elif graph.ranks is not None:
            with graph.ranks:
                graph.ranks.require_same_partitions([partition.packed], "the partition")
                table = graph.core.incident_weights(partition.packed, run_options())
        elif graph.keeps_only_loops:
            table = graph.core.incident_weights(partition.packed, run_options())
        else:
            ends = edges.ends.astype(np.int64)
            table = _core.incident_weights(ends, edges.weights, partition.packed, run_options())
        inside, self._outside, negative, self._negative_outside, count = table.T[:5]
        self._concentration = table.T[5]

        # The core leaves out loops. Each has both of its ends at one node.
        is_loop = edges.ends[:, 0] == edges.ends[:, 1]
        looped, weights = edges.ends[is_loop, 0], edges.weights_or_ones()[is_loop]

        def of_loops(values: Any) -> Any:
            return 2 * np.bincount(looped, values, len(self._labels))

        self.inside: FloatArray = inside + of_loops(np.maximum(weights, 0))
        self.strength: FloatArray = self.inside + self._outside
        self._negative_inside = negative + of_loops(np.minimum(weights, 0))
        if graph.ranks is not None and not graph.weighted:
            count = inside  # the adjacency has made one edge of parallel ones
        self._edges_inside = count + of_loops(weights >= 0)

    def node_columns(self) -> dict[str, FloatArray]:
        """The participation coefficient (Guimerà and Amaral 2005) is 1 − Σ (w_C / strength)², where
        w_C is the node's weight to community C."""
        inside, outside = _ratio(self.inside, self.strength), _ratio(self._outside, self.strength)
        participation = np.nan_to_num(1 - inside**2 - self._concentration * outside**2).clip(0, 1)
        return {"strength": self.strength, "inside_share": inside, "participation": participation}

    def community_columns(self) -> dict[str, Any]:
        cut, volume = self._totals(self._outside), self._volumes()
        smaller_volume = np.minimum(volume, _sums_of_others(volume))
        return {
            "size": np.bincount(self._partition.labels),
            "internal_weight": self._totals(self.inside + self._negative_inside) / 2,
            "cut_weight": cut + self._totals(self._negative_outside),
            "density": np.nan_to_num(_ratio(self._totals(self._edges_inside) / 2, self._pairs())),
            "conductance": _ratio(cut, smaller_volume),
        }

    def top_nodes(self) -> list[list[int]]:
        """For each community, the positions of its nodes with the most weight inside it."""
        order, ranks = ranked_within(self._labels, self.inside)
        top = order[ranks < TOP_NODES].tolist()
        ends = np.cumsum(np.minimum(np.bincount(self._partition.labels), TOP_NODES)).tolist()
        return [top[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def _totals(self, of_nodes: FloatArray) -> FloatArray:
        return np.bincount(self._labels, of_nodes).astype(np.float64)

    def _volumes(self) -> FloatArray:
        """As in networkx, the volume of a directed graph counts only the arcs that leave a node."""
        if not self._edges.directed:
            return self._totals(self.strength)
        if self._graph.keeps_only_loops:
            return self._totals(self._graph.core.out_strengths())
        weights = np.maximum(self._edges.weights_or_ones(), 0)
        return self._totals(np.bincount(self._edges.ends[:, 0], weights, len(self._labels)))  # type: ignore[arg-type]

    def _pairs(self) -> FloatArray:
        """For each community, the number of edges that it would have if it were complete."""
        layering, sides = self._graph.kept_edges.layering, self._graph.model.sides
        # A group is the nodes of one community in one layer.
        nodes: Any = slice(None)
        labels, groups = np.arange(self._partition.n_communities), self._labels
        if layering is not None:
            nodes, layers = layering.members.T
            keys, groups = np.unique(layers * len(labels) + groups[nodes], return_inverse=True)
            labels = keys % max(len(labels), 1)
        sizes = np.bincount(groups).astype(np.float64)
        pairs = sizes * (sizes - 1) / 2
        if sides is not None:
            second = np.bincount(groups, sides[nodes])
            pairs = second * (sizes - second)
        return np.bincount(labels, pairs) * (2.0 if self._edges.directed else 1.0)


def _ratio(numerator: FloatArray, denominator: FloatArray) -> FloatArray:
    """The quotients, with NaN where the denominator is 0."""
    result = np.full(len(numerator), np.nan)
    np.divide(numerator, denominator, out=result, where=denominator > 0)
    return result


def _sums_of_others(values: FloatArray) -> FloatArray:
    """The total less each value. A subtraction would lose the others beside one that is huge."""
    others: FloatArray = values.sum() - values
    for largest in np.argsort(values)[-1:]:
        others[largest] = np.delete(values, largest).sum()
    return others


def ranked_within(labels: IntArray, values: FloatArray) -> tuple[IntArray, IntArray]:
    """The nodes by label and then by falling value, and the rank of each of those in its label."""
    order, sizes = np.lexsort((-values, labels)), np.bincount(labels)
    return order, np.arange(len(order)) - np.repeat(np.cumsum(sizes) - sizes, sizes)


def counted_pairs(one: IntArray, other: IntArray) -> tuple[IntArray, IntArray, IntArray]:
    """Each distinct pair of labels in ascending order, and how many nodes have it."""
    width = other.max(initial=0) + 1
    keys, counts = np.unique(one * width + other, return_counts=True)
    return keys // width, keys % width, counts


def commonest(groups: IntArray, labels: IntArray) -> tuple[IntArray, ...]:
    """Each group that has nodes, the label that most of them have, and the number of those."""
    pairs = counted_pairs(groups, labels)
    order, ranks = ranked_within(pairs[0], pairs[2].astype(np.float64))
    return tuple(column[order[ranks == 0]] for column in pairs)


def node_series(nodes: Sequence[Hashable]) -> Any:
    """A column of pandas, which left to itself makes one type of 1 and 2.5."""
    series = require("pandas", "pandas").Series(list(nodes), dtype=object)
    return series.infer_objects() if len(set(map(type, nodes))) == 1 else series


def node_table(partition: Partition, graph: Graph | None) -> Any:
    nodes, names = partition.nodes, shown_names(partition.nodes)
    columns = {"node": node_series(nodes)}
    columns |= {} if names is nodes else {"name": node_series(names)}
    columns["community"] = partition.ids[partition.labels]
    columns |= {} if graph is None else Statistics(partition, graph).node_columns()
    return require("pandas", "pandas").DataFrame(columns)


def community_table(partition: Partition, graph: Graph, by: Any) -> Any:
    pandas, statistics = require("pandas", "pandas"), Statistics(partition, graph)
    nodes, names, top = partition.nodes, shown_names(partition.nodes), statistics.top_nodes()
    columns = statistics.community_columns()
    listed = {"top_nodes": nodes} | ({} if names is nodes else {"top_names": names})
    for heading, values in listed.items():
        columns[heading] = pandas.Series([[values[at] for at in own] for own in top], dtype=object)
    if by is not None:
        labels, shares = _most_common(partition, by)
        columns |= {"label": node_series(labels), "label_share": shares}
    return pandas.DataFrame(columns).set_axis(pandas.Index(partition.ids.copy(), name="community"))


def _most_common(partition: Partition, by: Any) -> tuple[list[Any], FloatArray]:
    """Each community's most common label, and its share of the members that have a label."""
    classes, values = labels_and_values(partition.nodes, by, "by")
    labels, classes = partition.labels[classes != MISSING], classes[classes != MISSING]
    present, winners, counts = commonest(labels, classes)
    common, most = np.full(partition.n_communities, MISSING), np.zeros(partition.n_communities)
    common[present], most[present] = winners, counts
    labelled = np.bincount(labels, minlength=len(most)).astype(np.float64)
    return [None if at == MISSING else values[at] for at in common.tolist()], _ratio(most, labelled)


def edges_between(partition: Partition, graph: Graph) -> Edges:
    """The graph whose nodes are the labels. Each edge has the total weight between its ends."""
    count = partition.n_communities
    if graph.keeps_only_loops:
        return Edges(range(count), *graph.core.adjacent_communities(partition.packed), False)
    edges = graph.kept_edges.without_couplings()
    return merged(edges._replace(nodes=range(count), ends=partition.labels[edges.ends]))


def merged(edges: Edges) -> Edges:
    """The edges without loops, and with one edge in place of parallel ones."""
    ends, count = edges.ends if edges.directed else np.sort(edges.ends, axis=1), len(edges.nodes)
    proper = ends[:, 0] != ends[:, 1]
    keys, pair_of_edge = np.unique(ends[proper] @ [count, 1], return_inverse=True)
    weights = np.bincount(pair_of_edge, edges.weights_or_ones()[proper]).astype(np.float64)
    return Edges(edges.nodes, np.column_stack(np.divmod(keys, count or 1)), weights, edges.directed)


def community_graph(partition: Partition, graph: Graph) -> Any:
    refuse_split(graph, "community_graph")
    nx, between = require("networkx", "networkx"), edges_between(partition, graph)
    columns, ids = Statistics(partition, graph).community_columns(), partition.ids
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    result = nx.DiGraph() if between.directed else nx.Graph()
    for community, row in zip(ids.tolist(), rows, strict=True):
        result.add_node(community, **dict(zip(columns, row, strict=True)))
    weights = between.weights_or_ones().tolist()
    result.add_weighted_edges_from(zip(*ids[between.ends].T.tolist(), weights, strict=True))
    return result
