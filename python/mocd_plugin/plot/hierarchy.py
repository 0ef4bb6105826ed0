"""The levels of a hierarchy."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.types import IntArray
from mocd_plugin.plot.canvas import colours_of, new_axes, paler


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
        shades = paler(colours_of(roots[starts]), paleness)
        ax.broken_barh(np.column_stack([starts, sizes]), (depth - 0.45, 0.9), facecolors=shades)
    names = [f"{depth}: {level.max(initial=-1) + 1}" for depth, level in enumerate(hierarchy)]
    ax.set_yticks(range(len(hierarchy)), names)
    ax.set(xlabel="nodes", ylabel="level: communities", xlim=(0, max(len(order), 1)))
    ax.set_ylim(len(hierarchy) - 0.5, -0.5)
    return ax
