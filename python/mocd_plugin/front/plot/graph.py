"""A graph, coloured by a partition."""

from __future__ import annotations

import math
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray
from mocd_plugin.adapters.membership import whole_labels_for
from mocd_plugin.front.plot.canvas import AS_TEXT, colours_of, new_axes
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.models.layers import read_any
from mocd_plugin.system.extras import require

if TYPE_CHECKING:
    from mocd_plugin.front.partition import Partition

_MOST_NODES = 499  # from 500, networkx's layout needs scipy and takes many seconds
_MOST_NAMES = 50
_MOST_COMMUNITIES = 150
_MOST_LINES = 5000


def plot_partition(partition: Partition, graph: Any, ax: Any) -> Any:
    if graph is None:
        raise TypeError("plot needs the graph")
    # Negative edges would pull together what they keep apart.
    edges = read_any(
        graph, HOST_DEFAULT if partition._model.signed else None, partition._model.two_sets
    )
    if partition._model.signed and edges.weights is not None:
        edges = Edges(edges.nodes, edges.ends[edges.weights > 0], None, False)
    labels = whole_labels_for(edges.nodes, partition, "the partition")
    ax = new_axes(1, (7.5, 7)) if ax is None else ax
    sizes = np.bincount(labels)
    rank = np.argsort(np.argsort(-sizes, kind="stable"))
    labels, sizes = rank[labels], np.sort(sizes)[::-1]
    title = f"{len(sizes)} communities, modularity {partition.modularity:.3f}"

    if len(labels) <= _MOST_NODES:
        # Edges inside a community pull harder, so that the picture shows the partition.
        pull = np.where(labels[edges.ends[:, 0]] == labels[edges.ends[:, 1]], 1.0, 0.15)
        names = [str(node) for node in edges.nodes] if len(labels) <= _MOST_NAMES else []
        areas = np.full(len(labels), 110.0 if names else 30.0)
        _draw(ax, edges.ends, pull, np.full(len(pull), 0.6), labels, areas, names)
    else:
        shown = min(len(sizes), _MOST_COMMUNITIES)
        ends = np.sort(labels[edges.ends], axis=1)
        ends = ends[(ends[:, 0] != ends[:, 1]) & (ends[:, 1] < shown)]
        keys, counts = np.unique(ends[:, 0] * shown + ends[:, 1], return_counts=True)
        share = np.sqrt(counts / counts.max(initial=1))
        names = [str(label) for label in range(min(shown, 30))]
        areas = 8 + 900 * sizes[:shown] / sizes[0]
        pairs = np.column_stack(np.divmod(keys, shown))
        _draw(ax, pairs, share, 0.1 + 3 * share, np.arange(shown), areas, names)
        which = "" if shown == len(sizes) else f"the largest {shown}, "
        title += f"\n{which}a disc each: area by nodes, lines by edges"
    ax.set_title(title)
    ax.set_axis_off()
    return ax


def _draw(
    ax: Any,
    ends: IntArray,
    pull: FloatArray,
    widths: FloatArray,
    colours: IntArray,
    areas: FloatArray,
    names: list[str],
) -> None:
    if not len(colours):
        return
    nx = require("networkx", "plot")
    layout = nx.empty_graph(len(colours))
    layout.add_weighted_edges_from(zip(*ends.T.tolist(), pull.tolist(), strict=True))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # from nodes that start in one place
        found = nx.spring_layout(layout, k=2.5 / math.sqrt(len(colours)), iterations=150, seed=0)
    places = np.array([found[node] for node in layout])

    strongest = np.argsort(-pull, kind="stable")[:_MOST_LINES]
    lines = require("matplotlib.collections", "plot").LineCollection(
        places[ends[strongest]], linewidths=widths[strongest], colors="0.7", zorder=1
    )
    ax.add_collection(lines)
    ax.scatter(*places.T, s=areas, c=colours_of(colours), edgecolors="white", zorder=2)
    for name, place in zip(names, places, strict=False):
        ax.text(*place, name, ha="center", va="center", size=7, **AS_TEXT)
