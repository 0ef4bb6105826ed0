"""How nodes pass from the communities of one partition to those of the next.

In the alluvial diagrams, each partition is a column with a bar for each community, as tall as it
has nodes. A band between two bars is as wide as the two communities have nodes in common.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.plot.canvas import AS_TEXT, GREY, ink_on, new_axes, paler
from mocd_plugin.plot.palette import community_colours
from mocd_plugin.results.statistics import commonest, counted_pairs

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition

#: A bar with this share of the nodes has room for a number.
_NUMBERED_SHARE = 1 / 60
#: In `plot_scales`, a community has a bar of its own if that has room for a number, or if it is one
#: of so many largest ones of the coarsest scale.
_LEAST_BARS = 12
_MOST_BANDS = 3000


class _Column(NamedTuple):
    """The bars of one partition, from the top down."""

    sizes: IntArray
    colours: FloatArray

    def tops(self, total: int) -> FloatArray:
        """The gaps add a fifth to the height at most."""
        steps = self.sizes + total * min(0.012, 0.2 / max(len(self.sizes), 1))
        tops: FloatArray = np.cumsum(steps) - steps - steps.sum() / 2
        return tops


def plot_slices(partition: Partition, ax: Any) -> Any:
    by_layer = partition.by_layer()
    colour_of = dict(zip(partition.ids.tolist(), community_colours(partition), strict=True))
    slices = by_layer if isinstance(by_layer, dict) else dict(enumerate(by_layer))
    ax = new_axes(1, (min(3 + 0.8 * len(slices), 16), 5)) if ax is None else ax
    columns, bars = [], []
    for ids in slices.values():
        values = np.fromiter(ids.values(), np.int64)
        present, of_nodes, sizes = np.unique(values, return_inverse=True, return_counts=True)
        columns.append(_Column(sizes, np.reshape([colour_of[one] for one in present], (-1, 3))))
        bars.append(dict(zip(ids, of_nodes.tolist(), strict=True)))
    moves = [
        np.array([(before[node], after[node]) for node in before if node in after], np.int64)
        for before, after in itertools.pairwise(bars)
    ]
    _draw(ax, columns, moves)
    shown = range(0, len(slices), math.ceil(len(slices) / 20))
    names = list(map(str, slices))[:: shown.step]
    turned = {"rotation": 45, "ha": "right"} if max(map(len, names)) > 5 else {}
    ax.set_xticks(shown, names, **AS_TEXT, **turned)
    ax.set(xlabel="slice", title=f"{partition.n_communities} communities")
    return ax


def plot_scales(scales: Sequence[Partition], best: Partition, ax: Any) -> Any:
    """A bar stands beside its parent, which is the bar to its left that has most of its nodes.

    The small communities of one parent share a pale bar.
    """
    ax = new_axes(1, (max(2.5 * len(scales), 4), 7.5)) if ax is None else ax
    total = len(scales[0].nodes)
    columns: list[_Column] = []
    bars, captions_of_bars, hues = [np.zeros(total, np.int64)], [], GREY[None]
    for scale in scales:
        sizes = np.bincount(scale.labels)
        parents = commonest(scale.labels, bars[-1])[1]
        is_small = sizes < _NUMBERED_SHARE * total
        is_small[: 0 if columns else _LEAST_BARS] = False
        is_small &= np.bincount(parents, is_small)[parents] > 1  # one alone keeps its own bar
        # Bars go by parent and then by size. The small communities of a parent have the same key.
        keys = parents * (len(sizes) + 1) + np.where(is_small, len(sizes), np.arange(len(sizes)))
        _, labels, bar_of_label = np.unique(keys, return_index=True, return_inverse=True)
        bars.append(bar_of_label[scale.labels])
        is_shared = is_small[labels]
        own_colours = community_colours(scale)[labels]
        hues = np.where(is_shared[:, None], hues[parents[labels]], own_colours)
        columns.append(_Column(np.bincount(bars[-1]), paler(hues, 0.4 * is_shared[:, None])))
        texts = zip(is_shared, np.bincount(bar_of_label), scale.ids[labels], strict=True)
        names = [f"×{count:,}" if shared else str(own) for shared, count, own in texts]
        captions_of_bars.append(names)
    _draw(ax, columns, [np.column_stack(pair) for pair in itertools.pairwise(bars[1:])])

    for place, (column, names) in enumerate(zip(columns, captions_of_bars, strict=True)):
        middles = column.tops(total) + column.sizes / 2
        for bar in np.flatnonzero(column.sizes >= _NUMBERED_SHARE * total):
            ink = ink_on(column.colours[bar])
            style = {"ha": "center", "va": "center_baseline", "size": 7, "color": ink}
            ax.text(place, middles[bar], names[bar], **style)
    captions = [
        f"{one.n_communities:,} communities\nγ = {one.resolution:.3g}, "
        f"stability {one.stability:.2f}" + "\nrecommended" * (one is best)
        for one in scales
    ]
    ax.set_xticks(range(len(scales)), captions, size=9)
    if any(name[0] == "×" for names in captions_of_bars for name in names):
        ax.set_xlabel("A pale bar marked ×n stands for n small communities", size=8)
    return ax


def plot_hierarchy(hierarchy: Sequence[Partition], ax: Any) -> Any:
    """The levels nest, so they need no bands."""
    ax = new_axes(1, (10, 1.4 + 0.55 * len(hierarchy))) if ax is None else ax
    order = np.lexsort([level.labels for level in reversed(hierarchy)])
    for depth, level in enumerate(hierarchy):
        starts = np.flatnonzero(np.diff(level.labels[order], prepend=-1))
        sizes = np.diff(starts, append=len(order))
        ax.broken_barh(
            np.column_stack([starts, sizes]),
            (depth - 0.45, 0.9),
            facecolors=community_colours(level)[level.labels[order[starts]]],
            edgecolors="white",
            linewidths=np.minimum(100 * sizes / max(len(order), 1), 1),  # would hide narrow bars
        )
    names = [f"{depth}: {level.n_communities:,}" for depth, level in enumerate(hierarchy)]
    ax.set_yticks(range(len(hierarchy)), names)
    ax.set(xlabel="nodes", ylabel="level: communities", xlim=(0, max(len(order), 1)))
    ax.set_ylim(len(hierarchy) - 0.5, -0.5)
    return ax


def _draw(ax: Any, columns: Sequence[_Column], moves: Sequence[IntArray]) -> None:
    """`moves` has, for each two columns, a row with the two bars of each node that is in both."""
    total, half_width = max(int(column.sizes.sum()) for column in columns), 0.09
    tops = [column.tops(total) for column in columns]
    along = np.linspace(0, 1, 24)
    eased = along**2 * (3 - 2 * along)
    polygons = require("matplotlib.collections", "plot").PolyCollection
    for place, column in enumerate(columns):
        corners = np.empty((len(column.sizes), 4, 2))
        corners[..., 0] = place + half_width * np.array([-1, 1, 1, -1])
        corners[..., 1] = tops[place][:, None] + np.outer(column.sizes, [0, 0, 1, 1])
        ax.add_collection(polygons(corners, facecolors=column.colours, linewidths=0, zorder=2))
    for place, between in enumerate(moves):
        sources, targets, counts = counted_pairs(*between.reshape(-1, 2).T)
        leaves = tops[place][sources] + _stacked(sources, counts)
        arrives = tops[place + 1][targets] + _stacked(targets, counts)
        upper = leaves[:, None] + (arrives - leaves)[:, None] * eased
        across = place + half_width + along * (1 - 2 * half_width)
        heights = np.concatenate([upper, upper[:, ::-1] + counts[:, None]], axis=1)
        bands = np.stack(np.broadcast_arrays(np.append(across, across[::-1]), heights), axis=-1)
        widest = np.argsort(-counts, kind="stable")[:_MOST_BANDS]
        colours = paler(columns[place + 1].colours[targets[widest]], 0.25)
        ax.add_collection(polygons(bands[widest], facecolors=colours, alpha=0.55, linewidths=0))
    height = max(-top.min(initial=-0.5) for top in tops) * 1.02
    ax.set(xlim=(-0.3, len(columns) - 0.7), ylim=(height, -height), yticks=[])
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    ax.grid(False)


def _stacked(bars: IntArray, counts: IntArray) -> IntArray:
    """For each band, the total of the earlier bands at the same bar."""
    order = np.argsort(bars, kind="stable")
    before = np.cumsum(counts[order]) - counts[order]
    offsets: IntArray = np.empty_like(before)
    offsets[order] = before - before[np.searchsorted(bars[order], bars[order])]
    return offsets
