"""Colours for communities, on which all pictures of a result agree, and for the nodes' values."""

from __future__ import annotations

import math
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.membership import labels_and_values
from mocd_plugin.graph.nodes import MISSING, Nodes
from mocd_plugin.graph.split import is_split
from mocd_plugin.plot.canvas import AS_TEXT, GREY, PALETTE, is_light, paler
from mocd_plugin.results.context import Context
from mocd_plugin.results.statistics import commonest

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition

#: The palette, and then its light colours made dark and its dark ones made light.
COLOURS = np.concatenate(
    [PALETTE, np.where(is_light(PALETTE)[:, None], 0.6 * PALETTE, paler(PALETTE, 0.5))]
)
#: Only so many of the largest communities avoid their neighbours' colours.
_MOST_KEPT_APART = 500
#: A community inherits a colour only if the two share this part of the larger one's nodes.
_LEAST_OVERLAP = 0.25
#: A community has the number of one of the `COLOURS`, or one of these.
_UNSET, _GREY = -2, -1


def community_colours(partition: Partition) -> FloatArray:
    """Red, green and blue for each label. Tiny communities are grey.

    Where ids last, as in updates and hierarchies, the id gives the colour. In a front, a community
    has the colour of its counterpart in `best`, if it has one.
    """
    context, labels, best = partition.context, partition.labels, partition.context.recommended
    if partition.state.ids is not None:
        numbers = np.where(_unset_or_grey(labels) == _GREY, _GREY, partition.ids % len(COLOURS))
    else:
        numbers = _unset_or_grey(labels)
        if best is not None and best is not partition.packed:
            _inherit(context, best, labels, numbers)
        _keep_apart(context, partition.packed, numbers)
    return np.vstack([COLOURS, GREY]).take(numbers, axis=0)


def count_not_tiny(sizes: IntArray) -> int:
    """A community is tiny if it has under 3 nodes, or under a fiftieth of those of the largest."""
    largest = sizes.max(initial=0)
    return int(np.count_nonzero(sizes >= min(largest, max(3, largest / 50))))


def _unset_or_grey(labels: IntArray) -> IntArray:
    sizes = np.bincount(labels)
    return np.where(np.arange(len(sizes)) < count_not_tiny(sizes), _UNSET, _GREY)


def _inherit(
    context: Context, best: _core.PackedLabels, labels: IntArray, numbers: IntArray
) -> None:
    """Two communities are counterparts if each has more nodes in the other than in any third."""
    theirs = context.unpack(best)
    own, closest, shared = commonest(labels, theirs)
    their_sizes = np.bincount(theirs)
    is_heir = commonest(theirs, labels)[1][closest] == own
    is_heir &= shared >= _LEAST_OVERLAP * np.maximum(np.bincount(labels), their_sizes[closest])
    their_numbers = _unset_or_grey(theirs)
    _keep_apart(context, best, their_numbers)
    numbers[is_heir] = their_numbers[closest[is_heir]]


def _keep_apart(context: Context, packed: _core.PackedLabels, numbers: IntArray) -> None:
    """Each community without a colour takes the one to which it has least weight, or the rarest."""
    count = min(len(numbers), _MOST_KEPT_APART)
    between = np.zeros((count, count))
    if count > len(COLOURS) and context.graph is not None and not is_split(context.graph):
        ends, weights = context.graph.core.adjacent_communities(packed)
        kept = ends.max(axis=1, initial=0) < count
        between[tuple(ends[kept].T)] = between[tuple(ends[kept].T[::-1])] = np.abs(weights[kept])
    for label in np.flatnonzero(numbers[:count] == _UNSET):
        coloured = np.flatnonzero(numbers[:count] >= 0)
        uses = np.bincount(numbers[coloured], minlength=len(COLOURS))
        clashes = np.bincount(numbers[coloured], between[label, coloured], len(COLOURS))
        numbers[label] = np.lexsort((uses, clashes))[0]
    rest = np.flatnonzero(numbers == _UNSET)
    numbers[rest] = rest % len(COLOURS)


class Colouring:
    """The most common values get the palette's colours, and all others grey. Numbers that are too
    many for that get a scale. `places` are those of the drawn nodes, or None for all."""

    def __init__(self, nodes: Nodes, by: Any, places: IntArray | None) -> None:
        classes, self._values = labels_and_values(nodes, by, "by")
        self._classes = classes if places is None else classes[places]
        are_numbers = all(isinstance(one, Real) and math.isfinite(one) for one in self._values)
        self._scale, self._colours = None, np.tile(GREY, (len(self._values) + 1, 1))
        self._shown = np.argsort(-np.bincount(classes[classes != MISSING]), kind="stable")
        if are_numbers and len(self._values) > len(PALETTE):
            self._scale = require("matplotlib.cm", "plot").ScalarMappable()
            self._colours[:-1] = self._scale.to_rgba(np.array(self._values, float))[:, :3]
        else:
            self._shown = self._shown[: len(PALETTE)]
            self._colours[self._shown] = PALETTE[: len(self._shown)]

    def of_nodes(self) -> FloatArray:
        return self._colours[self._classes]  # MISSING is −1, which picks the last grey

    def of_communities(self, labels: IntArray) -> FloatArray:
        """The colour of each community's most common value, or of its mean on a scale."""
        known, colours = self._classes != MISSING, np.tile(GREY, (labels.max() + 1, 1))
        present, winners, _ = commonest(labels[known], self._classes[known])
        colours[present] = self._colours[winners]
        if self._scale is not None:
            sums = np.bincount(labels[known], np.take(self._values, self._classes[known]))
            means = sums[present] / np.bincount(labels[known])[present]
            colours[present] = self._scale.to_rgba(means)[:, :3]
        return colours

    def explain(self, ax: Any) -> None:
        if self._scale is not None:
            ax.figure.colorbar(self._scale, ax=ax, shrink=0.5)
            return
        entries = [(str(self._values[at])[:30], self._colours[at]) for at in self._shown]
        entries += [("other or none", GREY)] * (not np.isin(self._classes, self._shown).all())
        patch = require("matplotlib.patches", "plot").Patch
        legend = ax.legend(
            [patch(color=colour) for _, colour in entries],
            [" "] * len(entries),  # matplotlib would leave out a name that starts with "_"
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=5,
            frameon=False,
        )
        for text, (name, _) in zip(legend.get_texts(), entries, strict=True):
            text.set(text=name, **AS_TEXT)
