"""A front: its trade-off, and its best partition at each resolution."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin.front.plot.canvas import AS_TEXT, new_axes

if TYPE_CHECKING:
    from mocd_plugin.front.front import Front
    from mocd_plugin.front.partition import Partition

_AXIS_NAMES = {
    "intra": "intra, f1: share of weight cut",
    "inter": "inter, f2: share expected inside",
}
_LINE = "0.35"
_BEST = {"marker": "*", "s": 190, "color": "C3"}
_HIGHEST = {"marker": "o", "s": 130, "facecolors": "none", "edgecolors": "C0", "linewidths": 1.8}
_SCALE = {"marker": "D", "markersize": 6, "color": "C1", "linestyle": "none", "zorder": 2.5}


def plot_front(front: Front, ax: Any) -> Any:
    ax = new_axes(3, (12, 3.7)) if ax is None else ax
    panels = np.ravel(np.array(ax, dtype=object))
    if len(panels) not in (1, 3):
        raise ValueError(f"ax must be one matplotlib axes or three, not {len(panels)}")
    marks = [
        (one, style | {"label": f"{name}: {one.n_communities} communities"})
        for one, name, style in (
            (front.best, "recommended", _BEST),
            (front.select("modularity"), "highest modularity", _HIGHEST),
        )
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
        axes.figure.colorbar(dots, ax=axes).set_label(front.objective_names[2], **AS_TEXT)
    else:
        curve = values[np.argsort(values[:, 0])]
        # Where each count has a set of its own, one line would zigzag between them.
        steps = np.diff(curve[:, 1])
        joined = "-" if (steps > 0).all() or (steps < 0).all() else "none"
        axes.plot(*curve.T, ".", linestyle=joined, color=_LINE, lw=0.8)
    for partition, style in marks:
        axes.scatter(*partition.objectives[:2], zorder=3, **style)
    if others := _other_scales(front):
        label = f"other scales: {', '.join(str(one.n_communities) for one in others)}"
        axes.plot(*np.transpose([one.objectives[:2] for one in others]), label=label, **_SCALE)
    first, second = (_AXIS_NAMES.get(name, name) for name in front.objective_names[:2])
    axes.set_xlabel(first, **AS_TEXT)
    axes.set_ylabel(second, **AS_TEXT)
    axes.legend()


def _profiles(front: Front, marks: list[Any], axes: Any) -> None:
    """Parallel coordinates."""
    values, names = front.objectives, front.objective_names
    low, high = values.min(axis=0), values.max(axis=0)
    span, places = np.where(high > low, high - low, 1), range(len(names))
    axes.plot(places, ((values - low) / span).T, color=_LINE, lw=0.6, alpha=0.35)
    for partition, style in marks:
        heights = (partition.objectives - low) / span
        axes.plot(places, heights, color=style.get("color", "C0"), lw=1.5)
        axes.scatter(places, heights, zorder=3, **style)
    goals = ["high" if _core.MAXIMISED.get(name) else "low" for name in names]
    ticks = [
        f"{name}\n{low[at]:.3g} to {high[at]:.3g}, {goals[at]} is better"
        for at, name in enumerate(names)
    ]
    axes.set_xticks(places, ticks, rotation=35, ha="right", size=7, **AS_TEXT)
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

    for partition, style in marks:
        axes.scatter(*point(partition), zorder=3, **style)
    for partition in _other_scales(front):
        axes.plot(*point(partition), **_SCALE)
    axes.use_sticky_edges = False  # a mark at the lowest value would be cut in half
    axes.set(xlabel="resolution γ", xscale="log")
