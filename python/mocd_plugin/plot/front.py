"""A front: its trade-off, and its best partition at each resolution."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mocd_plugin.graph.model import are_maximised
from mocd_plugin.plot.canvas import AS_TEXT, new_axes

if TYPE_CHECKING:
    from mocd_plugin.results.front import Front
    from mocd_plugin.results.partition import Partition


class Marked(NamedTuple):
    """The partitions that get a mark."""

    best: Partition
    highest: Partition
    other_scales: Sequence[Partition]

    def styled(self) -> list[tuple[Partition, dict[str, Any]]]:
        kinds = ((self.best, "recommended", _BEST), (self.highest, "highest modularity", _HIGHEST))
        return [
            (one, style | {"label": f"{name}: {one.n_communities} communities"})
            for one, name, style in kinds
        ]


_AXIS_NAMES = {
    "intra": "intra, f1: share of weight cut",
    "inter": "inter, f2: share expected inside",
}
_LINE = "0.35"
_BEST = {"marker": "*", "s": 190, "color": "C3"}
_HIGHEST = {"marker": "o", "s": 130, "facecolors": "none", "edgecolors": "C0", "linewidths": 1.8}
_SCALE = {"marker": "D", "markersize": 6, "color": "C1", "linestyle": "none", "zorder": 2.5}


def plot_front(front: Front, ax: Any) -> Any:
    names, best = front.objective_names, front.best
    others = [] if front.is_trade_off else [one for one in front.scales() if one is not best]
    marked = Marked(best, front.select("modularity"), others)
    if ax is None:
        ax = np.array([new_axes(1, (6, 4.2))]) if front.is_trade_off else new_axes(3, (12, 3.7))
    panels = np.ravel(np.array(ax, dtype=object))
    if len(panels) not in (1, 3):
        raise ValueError(f"ax must be one matplotlib axes or three, not {len(panels)}")
    (_trade_off if len(names) in (2, 3) else _profiles)(front, names, marked, panels[0])
    if len(panels) == 3:
        _against_resolution(front, marked, panels[1], "n_communities")
        panels[1].set(ylabel="communities", yscale="log" if front[0].n_communities else "linear")
        _against_resolution(front, marked, panels[2], "stability")
        panels[2].set(ylabel="stability", ylim=(0, 1.06))
    return ax


def _trade_off(front: Sequence[Partition], names: Sequence[str], marked: Marked, axes: Any) -> None:
    values = np.array([one.objectives for one in front])
    if values.shape[1] == 3:
        dots = axes.scatter(values[:, 0], values[:, 1], c=values[:, 2], s=14)
        axes.figure.colorbar(dots, ax=axes).set_label(names[2], **AS_TEXT)
    else:
        curve = values[np.argsort(values[:, 0])]
        # Where each count has a set of its own, one line would zigzag between them.
        steps = np.diff(curve[:, 1])
        joined = "-" if (steps > 0).all() or (steps < 0).all() else "none"
        axes.plot(*curve.T, ".", linestyle=joined, color=_LINE, lw=0.8)
    for partition, style in marked.styled():
        axes.scatter(*partition.objectives[:2], zorder=3, **style)
    if others := marked.other_scales:
        label = f"other scales: {', '.join(str(one.n_communities) for one in others)}"
        axes.plot(*np.transpose([one.objectives[:2] for one in others]), label=label, **_SCALE)
    first, second = (_AXIS_NAMES.get(name, name) for name in names[:2])
    axes.set_xlabel(first, **AS_TEXT)
    axes.set_ylabel(second, **AS_TEXT)
    axes.legend()


def _profiles(front: Front, names: Sequence[str], marked: Marked, axes: Any) -> None:
    """Draw each partition as a line across the objectives, in parallel coordinates."""
    values = np.array([one.objectives for one in front])
    low, high = values.min(axis=0), values.max(axis=0)
    span, places = np.where(high > low, high - low, 1), range(len(names))
    axes.plot(places, ((values - low) / span).T, color=_LINE, lw=0.6, alpha=0.35)
    for partition, style in marked.styled():
        heights = (partition.objectives - low) / span
        axes.plot(places, heights, color=style.get("color", "C0"), lw=1.5)
        axes.scatter(places, heights, zorder=3, **style)
    goals = ["high" if one else "low" for one in are_maximised(front.options)]
    ticks = [
        f"{name}\n{low[at]:.3g} to {high[at]:.3g}, {goals[at]} is better"
        for at, name in enumerate(names)
    ]
    axes.set_xticks(places, ticks, rotation=35, ha="right", size=7, **AS_TEXT)
    axes.set(yticks=[0, 1], yticklabels=["least", "most"], ylim=(-0.08, 1.4))
    axes.legend(loc="upper center", fontsize="small")


def _against_resolution(
    front: Sequence[Partition], marked: Marked, axes: Any, attribute: str
) -> None:
    ranged = [(*one.resolution_range, one) for one in front if one.resolution_range]
    ranged.sort(key=lambda row: row[0])
    turns = [low for low, _, _ in ranged[1:]] or [1.0]
    edges = [turns[0] / 2, *turns[: len(ranged) - 1], turns[-1] * 2]
    values = [getattr(one, attribute) for _, _, one in ranged]
    axes.stairs(values, edges, baseline=None, color=_LINE)
    cuts = [one.scores.terms[0] for _, _, one in ranged]

    def point(partition: Partition) -> tuple[float, float]:
        # One that is the best at no resolution goes where its neighbour on the curve is.
        place = int(np.argmin(np.abs(np.subtract(cuts, partition.scores.terms[0]))))
        return math.sqrt(edges[place] * edges[place + 1]), getattr(partition, attribute)

    for partition, style in marked.styled():
        axes.scatter(*point(partition), zorder=3, **style)
    for partition in marked.other_scales:
        axes.plot(*point(partition), **_SCALE)
    axes.use_sticky_edges = False  # a mark at the lowest value would be cut in half
    axes.set(xlabel="resolution γ", xscale="log")
