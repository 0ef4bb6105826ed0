"""A graph, coloured by a partition."""

from __future__ import annotations

import math
import warnings
from typing import Any

import numpy as np

from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.front.plot.canvas import AS_TEXT, colours_of, new_axes
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.system.extras import require

_MOST_NODES = 499  # from 500, networkx's layout needs scipy and takes many seconds
_MOST_NAMES = 50
_MOST_COMMUNITIES = 150
_MOST_LINES = 5000


def plot_partition(edges: Edges, labels: IntArray, modularity: float, ax: Any) -> Any:
    weights = np.ones(len(edges.ends)) if edges.weights is None else edges.weights
    # Negative edges would pull together what they keep apart.
    ends, weights = edges.ends[weights > 0], weights[weights > 0]
    weights = np.maximum(weights / (weights.max(initial=0) or 1), 1e-100)  # keeps ratios in range
    ax = new_axes(1, (7.5, 7)) if ax is None else ax
    sizes = np.bincount(labels)
    rank = np.argsort(np.argsort(-sizes, kind="stable"))
    labels, sizes = rank[labels], np.sort(sizes)[::-1]
    title = f"{len(sizes)} communities, modularity {modularity:.3f}"

    if len(labels) <= _MOST_NODES:
        # Edges inside a community pull harder, so that the picture shows the partition.
        relative = np.sqrt(weights / np.median(weights)).clip(0.2, 5) if len(weights) else weights
        pull = relative * np.where(labels[ends[:, 0]] == labels[ends[:, 1]], 1.0, 0.15)
        names = [str(node) for node in edges.nodes] if len(labels) <= _MOST_NAMES else []
        areas = np.full(len(labels), 110.0 if names else 30.0)
        _draw(ax, ends, pull, 0.6 * relative, labels, areas, names)
    else:
        shown = min(len(sizes), _MOST_COMMUNITIES)
        ends = np.sort(labels[ends], axis=1)
        between = (ends[:, 0] != ends[:, 1]) & (ends[:, 1] < shown)
        keys, pair_of = np.unique(ends[between] @ [shown, 1], return_inverse=True)
        totals = np.bincount(pair_of, weights[between])
        share = np.sqrt(totals / (totals.max(initial=0) or 1))
        names = [str(label) for label in range(min(shown, 30))]
        areas = 8 + 900 * sizes[:shown] / sizes[0]
        pairs = np.column_stack(np.divmod(keys, shown))
        _draw(ax, pairs, share, 0.1 + 3 * share, np.arange(shown), areas, names)
        which = "" if shown == len(sizes) else f"the largest {shown}, "
        title += f"\n{which}a disc each: area by nodes, lines by weight"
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
