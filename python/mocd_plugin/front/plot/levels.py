"""Communities from one level of a hierarchy, or one time slice, to the next."""

from __future__ import annotations

import collections
import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._types import IntArray
from mocd_plugin.front.plot.canvas import AS_TEXT, colours_of, new_axes
from mocd_plugin.system.extras import require


def plot_hierarchy(hierarchy: Sequence[IntArray], ax: Any) -> Any:
    """`hierarchy` holds the labels of each level."""
    ax = new_axes(1, (10, 1.4 + 0.55 * len(hierarchy))) if ax is None else ax
    order = np.lexsort(hierarchy[::-1])
    roots = hierarchy[0][order]
    for depth, level in enumerate(hierarchy):
        starts = np.flatnonzero(np.diff(level[order], prepend=-1))
        sizes = np.diff(starts, append=len(order))
        # Every other bar is paler, as a gap would hide the narrow ones.
        paleness = 0.45 * (np.arange(len(starts)) % 2 * (depth > 0))[:, None]
        shades = colours_of(roots[starts]) * (1 - paleness) + paleness
        ax.broken_barh(np.column_stack([starts, sizes]), (depth - 0.45, 0.9), facecolors=shades)
    names = [f"{depth}: {level.max(initial=-1) + 1}" for depth, level in enumerate(hierarchy)]
    ax.set_yticks(range(len(hierarchy)), names)
    ax.set(xlabel="nodes", ylabel="level: communities", xlim=(0, max(len(order), 1)))
    ax.set_ylim(len(hierarchy) - 0.5, -0.5)
    return ax


def plot_flow(by_layer: Any, count: int, ax: Any) -> Any:
    """`by_layer` is as `Partition.by_layer` returns it, and has `count` communities."""
    slices = by_layer if isinstance(by_layer, dict) else dict(enumerate(by_layer))
    ax = new_axes(1, (min(3 + 0.8 * len(slices), 16), 5)) if ax is None else ax
    gap = 0.012 * max(map(len, slices.values()))
    bottoms = []
    for place, labels in enumerate(slices.values()):
        present, sizes = np.unique(np.fromiter(labels.values(), np.int64), return_counts=True)
        steps = sizes + gap * min(1, 20 / max(len(sizes), 1))
        starts = np.cumsum(steps) - steps
        bottoms.append(dict(zip(present.tolist(), starts.tolist(), strict=True)))
        ax.vlines(np.full(len(sizes), place), starts, starts + sizes, colours_of(present), lw=7)
    along = np.linspace(0, 1, 16)
    eased, bands, sources = along**2 * (3 - 2 * along), [], []
    for place, (before, after) in enumerate(itertools.pairwise(slices.values())):
        leaving, arriving = dict(bottoms[place]), dict(bottoms[place + 1])
        moves = collections.Counter((before[node], after[node]) for node in before.keys() & after)
        for (source, target), nodes in sorted(moves.items()):
            lower = np.column_stack(
                [place + along, leaving[source] + (arriving[target] - leaving[source]) * eased]
            )
            bands.append(np.concatenate([lower, lower[::-1] + np.array([0, nodes])]))
            sources.append(source)
            leaving[source] += nodes
            arriving[target] += nodes
    polygons = require("matplotlib.collections", "plot").PolyCollection
    colours = colours_of(np.array(sources, dtype=np.int64))
    ax.add_collection(polygons(bands, facecolors=colours, alpha=0.45, linewidths=0))
    shown = range(0, len(slices), math.ceil(len(slices) / 20))
    names = list(map(str, slices))[:: shown.step]
    turned = {"rotation": 45, "ha": "right"} if max(map(len, names)) > 5 else {}
    ax.set_xticks(shown, names, **AS_TEXT, **turned)
    ax.set(xlabel="slice", ylabel="nodes", title=f"{count} communities")
    return ax
