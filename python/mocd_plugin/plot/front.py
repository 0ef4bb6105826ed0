"""A front: its trade-off, and its best partition at each resolution."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mocd_plugin.graph.model import are_maximised
from mocd_plugin.plot.canvas import AS_TEXT, PALETTE, new_axes
from mocd_plugin.results.selection import excess_of, score_of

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
            (one, style | {"label": f"{name}: {one.n_communities:,} communities"})
            for one, name, style in kinds
        ]


_AXIS_NAMES = {
    "intra": "share of the weight between communities (f1)",
    "inter": "share that chance would put inside (f2)",
}
#: A legend stands above its axes, where it hides no data.
_ABOVE = {"loc": "lower left", "bbox_to_anchor": (0, 1), "frameon": False, "fontsize": "small"}
_LINE = "0.35"
_BEST = {"marker": "*", "s": 190, "color": "C3"}
_HIGHEST = {"marker": "o", "s": 130, "facecolors": "none", "edgecolors": "C0", "linewidths": 1.8}
_SCORE, _NO_LABEL = "score = modularity × stability", {"label": None}
_SCALE = {"marker": "D", "markersize": 6, "color": "C1", "linestyle": "none", "zorder": 2.5}


def plot_front(front: Front, ax: Any) -> Any:
    names, best = front.objective_names, front.best
    others = [] if front.is_trade_off else [one for one in front.scales() if one is not best]
    marked = Marked(best, front.select("modularity"), others)
    if ax is None:
        ax = np.array([new_axes(1, (6, 4.8))]) if front.is_trade_off else new_axes(3, (12, 4.4))
    panels = np.ravel(np.array(ax, dtype=object))
    if len(panels) not in (1, 3):
        raise ValueError(f"ax must be one matplotlib axes or three, not {len(panels)}")
    (_trade_off if len(names) in (2, 3) else _profiles)(front, names, marked, panels[0])
    panels[0].legend(**_ABOVE)
    if len(panels) == 3:
        _counts_and_scores(front, marked, *panels[1:])
    return ax


def _trade_off(front: Front, names: Sequence[str], marked: Marked, axes: Any) -> None:
    values = front.objectives
    if front.is_trade_off:
        # A tail that loses in the first objective, and gains nothing visible, would fill the axis.
        gains = (values - marked.best.objectives) * np.where(are_maximised(front.options), 1, -1)
        values = values[(gains[:, 0] >= 0) | (gains > np.ptp(values, axis=0) / 100).any(axis=1)]
        axes.locator_params(nbins=5)  # the range may be narrow, and its numbers long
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
        counts = " and ".join(f"{one.n_communities:,}" for one in others)
        points = np.transpose([one.objectives[:2] for one in others])
        axes.plot(*points, label=f"other scales: {counts}", **_SCALE)
    first, second = (
        _AXIS_NAMES.get(name, f"{name} ({goal})")
        for name, goal in zip(names[:2], _goals(front), strict=False)
    )
    axes.set_xlabel(first, **AS_TEXT)
    axes.set_ylabel(second, **AS_TEXT)
    # On a large graph, f2 of the partitions that matter would lie flat on a linear axis.
    if names[1] == "inter":
        _make_logarithmic(axes, "y", values[:, 1])


def _goals(front: Front) -> list[str]:
    return [f"{'higher' if one else 'lower'} is better" for one in are_maximised(front.options)]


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
    ticks = [
        f"{name}\n{low[at]:.3g} to {high[at]:.3g}, {goal}"
        for at, (name, goal) in enumerate(zip(names, _goals(front), strict=True))
    ]
    axes.set_xticks(places, ticks, rotation=35, ha="right", size=7, **AS_TEXT)
    axes.set(yticks=[0, 1], yticklabels=["least", "most"], ylim=(-0.08, 1.08))


def _counts_and_scores(front: Front, marked: Marked, counts: Any, scores: Any) -> None:
    """Draw the best partition of each resolution as a step: its communities, and its score."""
    ranged = [one for one in front if one.resolution_range]
    ranged.sort(key=lambda one: one.resolution_range or ())
    turns = [one.resolution_range[0] for one in ranged[1:] if one.resolution_range] or [1.0]
    edges = np.array([turns[0] / 2, *turns[: len(ranged) - 1], turns[-1] * 2])
    cuts = np.array([one.scores.terms[0] for one in ranged])

    def place_of(partition: Partition) -> float:
        # One that is the best at no resolution goes where its neighbour on the curve is.
        step = np.argmin(np.abs(cuts - partition.scores.terms[0]))
        return math.sqrt(edges[step] * edges[step + 1])

    def draw(axes: Any, value_of: Callable[[Partition], float], **style: Any) -> None:
        axes.stairs([value_of(one) for one in ranged], edges, baseline=None, **style)

    curves = ((counts, lambda one: one.n_communities, None), (scores, score_of, _SCORE))
    for axes, value_of, name in curves:
        draw(axes, value_of, color="0.15", linewidth=1.4, label=name)
        for partition, style in marked.styled():
            axes.scatter(place_of(partition), value_of(partition), zorder=3, **style | _NO_LABEL)
        for partition in marked.other_scales:
            axes.plot(place_of(partition), value_of(partition), **_SCALE)
        axes.axvspan(*np.clip(front.plateau, *edges[[0, -1]]), color=PALETTE[2], alpha=0.3, lw=0)
        axes.use_sticky_edges = False  # a mark at the lowest value would be cut in half
        axes.set_xlabel("resolution γ")
        _make_logarithmic(axes, "x", edges)
    counts.patches[-1].set_label("plateau: nearly as high a score")
    model = front.best.context.model
    kind = " of the Potts model" * model.potts + " with the features" * model.uses_features
    draw(scores, excess_of, color=PALETTE[4], label=f"modularity{kind}")
    draw(scores, lambda one: one.stability, color=PALETTE[6], label="stability")
    scores.set(ylabel="score, and its two factors", ylim=(0, 1.04))
    counts.set_ylabel("communities")
    _make_logarithmic(counts, "y", [one.n_communities for one in ranged])
    for axes in (counts, scores):
        axes.legend(**_ABOVE)


def _make_logarithmic(axes: Any, which: str, values: Any) -> None:
    """The ticks read 0.1 and 1,000. An axis that would have under two of them stays linear."""
    if not 0 < min(values) < max(values) / 30:
        return
    axes.set(**{f"{which}scale": "log"})
    axis = getattr(axes, f"{which}axis")
    axis.set_major_formatter(lambda value, _: f"{value:,.10f}".rstrip("0").rstrip("."))
    axis.set_minor_formatter("")
