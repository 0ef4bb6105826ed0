"""Pictures of a front, a hierarchy and a partition, on matplotlib."""

from __future__ import annotations

import collections
import itertools
import math
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray
from mocd_plugin.adapters.membership import whole_labels_for
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.models.layers import read_any
from mocd_plugin.system.extras import require

if TYPE_CHECKING:
    from mocd_plugin.front.front import Front
    from mocd_plugin.front.hierarchy import Hierarchy
    from mocd_plugin.front.partition import Partition

_MOST_NODES = 499  # from 500, networkx's layout needs scipy and takes many seconds
_MOST_NAMES = 50
_MOST_COMMUNITIES = 150
_MOST_LINES = 5000
_AXIS_NAMES = {
    "intra": "intra, f1: share of weight cut",
    "inter": "inter, f2: share expected inside",
}
_AS_TEXT = {"parse_math": False, "usetex": False}
_LINE = "0.35"
_SCALE = {"marker": "D", "markersize": 6, "color": "C1", "linestyle": "none", "zorder": 2.5}


def _new_axes(columns: int, size: tuple[float, float]) -> Any:
    pyplot = require("matplotlib.pyplot", "plot")
    return pyplot.subplots(1, columns, figsize=size, layout="constrained")[1]


def _colours(labels: IntArray) -> FloatArray:
    shades = np.array(require("matplotlib", "plot").colormaps["tab20"].colors)
    palette: FloatArray = np.concatenate([shades[::2], shades[1::2]])  # the strong shades first
    return palette.take(labels % len(palette), axis=0)


def plot_front(front: Front, ax: Any) -> Any:
    ax = _new_axes(3, (12, 3.7)) if ax is None else ax
    panels = np.ravel(np.array(ax, dtype=object))
    if len(panels) not in (1, 3):
        raise ValueError(f"ax must be one matplotlib axes or three, not {len(panels)}")
    marks = [
        (front.best, "recommended", {"marker": "*", "s": 190, "color": "C3"}),
        (
            front.select("modularity"),
            "highest modularity",
            {"marker": "o", "s": 130, "facecolors": "none", "edgecolors": "C0", "linewidths": 1.8},
        ),
    ]
    (_trade_off if len(front.objective_names) in (2, 3) else _profiles)(front, marks, panels[0])
    if len(panels) == 3:
        _against_resolution(front, marks, panels[1], "n_communities")
        panels[1].set(ylabel="communities", yscale="log" if front.nodes else "linear")
        _against_resolution(front, marks, panels[2], "stability")
        panels[2].set(ylabel="stability", ylim=(0, 1.06))
    return ax


def _other_scales(front: Front) -> list[Partition]:
    return [one for one in front.scales() if one is not front.best]


def _trade_off(front: Front, marks: list[Any], axes: Any) -> None:
    values = front.objectives
    if values.shape[1] == 3:
        dots = axes.scatter(values[:, 0], values[:, 1], c=values[:, 2], s=14)
        axes.figure.colorbar(dots, ax=axes).set_label(front.objective_names[2], **_AS_TEXT)
    else:
        curve = values[np.argsort(values[:, 0])]
        # Where each count has a set of its own, one line would zigzag between them.
        steps = np.diff(curve[:, 1])
        joined = "-" if (steps > 0).all() or (steps < 0).all() else "none"
        axes.plot(*curve.T, ".", linestyle=joined, color=_LINE, lw=0.8)
    for partition, name, style in marks:
        label = f"{name}: {partition.n_communities} communities"
        axes.scatter(*partition.objectives[:2], label=label, zorder=3, **style)
    if others := _other_scales(front):
        label = f"other scales: {', '.join(str(one.n_communities) for one in others)}"
        axes.plot(*np.transpose([one.objectives[:2] for one in others]), label=label, **_SCALE)
    first, second = (_AXIS_NAMES.get(name, name) for name in front.objective_names[:2])
    axes.set_xlabel(first, **_AS_TEXT)
    axes.set_ylabel(second, **_AS_TEXT)
    axes.legend()


def _profiles(front: Front, marks: list[Any], axes: Any) -> None:
    """Parallel coordinates."""
    values, names = front.objectives, front.objective_names
    low, high = values.min(axis=0), values.max(axis=0)
    span, places = np.where(high > low, high - low, 1), range(len(names))
    axes.plot(places, ((values - low) / span).T, color=_LINE, lw=0.6, alpha=0.35)
    for partition, name, style in marks:
        heights = (partition.objectives - low) / span
        axes.plot(places, heights, color=style.get("color", "C0"), lw=1.5)
        label = f"{name}: {partition.n_communities} communities"
        axes.scatter(places, heights, label=label, zorder=3, **style)
    ticks = [f"{name}\n{low[at]:.3g} to {high[at]:.3g}" for at, name in enumerate(names)]
    axes.set_xticks(places, ticks, rotation=35, ha="right", size=7, **_AS_TEXT)
    axes.set(yticks=[0, 1], yticklabels=["least", "most"], ylim=(-0.08, 1.4))
    axes.legend(loc="upper center", fontsize="small")


def _against_resolution(front: Front, marks: list[Any], axes: Any, attribute: str) -> None:
    ranged = sorted(
        ((*one.resolution_range, one) for one in front if one.resolution_range),
        key=lambda row: row[0],
    )
    turns = [low for low, _, _ in ranged[1:]] or [1.0]
    edges = [turns[0] / 2, *turns[: len(ranged) - 1], turns[-1] * 2]
    values = [getattr(one, attribute) for _, _, one in ranged]
    axes.stairs(values, edges, baseline=None, color=_LINE)
    cuts = [one.modularity_at(0) for _, _, one in ranged]

    def point(partition: Partition) -> tuple[float, float]:
        # One that is the best at no resolution goes where its neighbour on the curve is.
        place = int(np.argmin(np.abs(np.subtract(cuts, partition.modularity_at(0)))))
        return math.sqrt(edges[place] * edges[place + 1]), getattr(partition, attribute)

    for partition, _, style in marks:
        axes.scatter(*point(partition), zorder=3, **style)
    for partition in _other_scales(front):
        axes.plot(*point(partition), **_SCALE)
    axes.use_sticky_edges = False  # a mark at the lowest value would be cut in half
    axes.set(xlabel="resolution γ", xscale="log")


def plot_hierarchy(hierarchy: Hierarchy, ax: Any) -> Any:
    ax = _new_axes(1, (10, 1.4 + 0.55 * len(hierarchy))) if ax is None else ax
    order = np.lexsort([level.labels for level in reversed(hierarchy)])
    roots = hierarchy[0].labels[order]
    for depth, level in enumerate(hierarchy):
        starts = np.flatnonzero(np.diff(level.labels[order], prepend=-1))
        sizes = np.diff(starts, append=len(order))
        # Every other bar is paler, as a gap would hide the narrow ones.
        paleness = 0.45 * (np.arange(len(starts)) % 2 * (depth > 0))[:, None]
        shades = _colours(roots[starts]) * (1 - paleness) + paleness
        ax.broken_barh(np.column_stack([starts, sizes]), (depth - 0.45, 0.9), facecolors=shades)
    names = [f"{depth}: {level.n_communities}" for depth, level in enumerate(hierarchy)]
    ax.set_yticks(range(len(hierarchy)), names)
    ax.set(xlabel="nodes", ylabel="level: communities", xlim=(0, max(len(order), 1)))
    ax.set_ylim(len(hierarchy) - 0.5, -0.5)
    return ax


def plot_flow(partition: Partition, ax: Any) -> Any:
    by_layer = partition.by_layer()
    slices = by_layer if isinstance(by_layer, dict) else dict(enumerate(by_layer))
    ax = _new_axes(1, (min(3 + 0.8 * len(slices), 16), 5)) if ax is None else ax
    gap = 0.012 * max(map(len, slices.values()))
    bottoms = []
    for place, labels in enumerate(slices.values()):
        present, sizes = np.unique(np.fromiter(labels.values(), np.int64), return_counts=True)
        steps = sizes + gap * min(1, 20 / max(len(sizes), 1))
        starts = np.cumsum(steps) - steps
        bottoms.append(dict(zip(present.tolist(), starts.tolist(), strict=True)))
        ax.vlines(np.full(len(sizes), place), starts, starts + sizes, _colours(present), lw=7)
    along = np.linspace(0, 1, 16)
    eased, bands, sources = along**2 * (3 - 2 * along), [], []
    for place, (before, after) in enumerate(itertools.pairwise(slices.values())):
        leaving, arriving = dict(bottoms[place]), dict(bottoms[place + 1])
        moves = collections.Counter((before[node], after[node]) for node in before.keys() & after)
        for (source, target), count in sorted(moves.items()):
            lower = np.column_stack(
                [place + along, leaving[source] + (arriving[target] - leaving[source]) * eased]
            )
            bands.append(np.concatenate([lower, lower[::-1] + np.array([0, count])]))
            sources.append(source)
            leaving[source] += count
            arriving[target] += count
    polygons = require("matplotlib.collections", "plot").PolyCollection
    colours = _colours(np.array(sources, dtype=np.int64))
    ax.add_collection(polygons(bands, facecolors=colours, alpha=0.45, linewidths=0))
    shown = range(0, len(slices), math.ceil(len(slices) / 20))
    names = list(map(str, slices))[:: shown.step]
    turned = {"rotation": 45, "ha": "right"} if max(map(len, names)) > 5 else {}
    ax.set_xticks(shown, names, **_AS_TEXT, **turned)
    ax.set(xlabel="slice", ylabel="nodes", title=f"{partition.n_communities} communities")
    return ax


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
    ax = _new_axes(1, (7.5, 7)) if ax is None else ax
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
    ax.scatter(*places.T, s=areas, c=_colours(colours), edgecolors="white", zorder=2)
    for name, place in zip(names, places, strict=False):
        ax.text(*place, name, ha="center", va="center", size=7, **_AS_TEXT)
