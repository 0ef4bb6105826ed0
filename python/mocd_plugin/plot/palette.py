"""The colour of each community. It depends on the result alone, so all pictures agree on it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.split import is_split
from mocd_plugin.plot.canvas import GREY, PALETTE, is_light, paler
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
