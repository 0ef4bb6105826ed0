"""The *plateau* of a front: the partitions that score nearly as well as any, and its middle.

A partition's score is its modularity times its stability. Where many resolutions score alike, noise
decides which is the highest, and so the seed would decide the scale. The centre of the plateau is
an average over all of them, which varies far less.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from mocd_plugin.results.selection import concentration_of, score_of

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition

#: A partition is on the plateau if it has this share of the highest score.
_LEAST_SHARE = 0.85
#: In choosing the middle, a distance d in ln γ from the centre costs this times d² of that share.
_COST_OF_DISTANCE = 0.4
#: A partition with this stability and the highest score is taken before any coarser middle.
_UNCHANGING = 0.99
#: A plateau is long if its range of ln γ is longer than this.
_LONG_PLATEAU = 6.0
#: A partition's range of ln γ counts for at most this length. Those at the ends are endless.
_LONGEST_RANGE = 4.0
#: A plateau is wide if the effective number of communities varies by more than this factor on it.
_WIDE = 8.0


def members(partitions: Sequence[Partition]) -> list[Partition]:
    """The partitions on the plateau, each the best at some γ. Empty if none scores above 0."""
    ranged = [one for one in partitions if one.resolution_range and score_of(one) > 0]
    top = max((score_of(one) for one in ranged), default=0)
    return [one for one in ranged if score_of(one) >= _LEAST_SHARE * top]


def middle(partitions: Sequence[Partition]) -> Partition:
    """The member that best combines a high score with being near the centre.

    The centre is the mean of ln γ over the plateau, weighted by how far the score is above the bar.
    """
    candidates = members(partitions)
    if len(candidates) < 2:
        return max(candidates or partitions, key=score_of)
    shares = np.array([score_of(one) for one in candidates])
    shares /= shares.max()
    low, high = np.array([_log_range(one) for one in candidates]).T
    weights = (shares - _LEAST_SHARE) * np.minimum(high - low, _LONGEST_RANGE) + 1e-300
    centre = np.average((low + high) / 2, weights=weights)
    distances = np.clip(centre, low, high) - centre
    # The lead of a partition that does not change with the resolution is no noise.
    top = int(np.argmax(shares))
    if candidates[top].stability >= _UNCHANGING and distances[top] > 0:
        return candidates[top]
    # On a long and flat plateau, the small differences in score are mostly noise.
    if high.max() - low.min() > _LONG_PLATEAU and is_wide(candidates) and not distances.all():
        return candidates[int(np.argmin(np.abs(distances)))]
    return candidates[int(np.argmax(shares - _COST_OF_DISTANCE * distances**2))]


def around(partitions: Sequence[Partition], best: Partition) -> list[Partition]:
    """The stretch of the plateau that holds `best`, up to the first resolution that is off it.

    A `best` that was chosen in another way stands alone.
    """
    on_it = set(map(id, members(partitions)))
    ranged = (one for one in partitions if one.resolution_range)
    in_order = sorted(ranged, key=lambda one: bounds([one]))
    groups = itertools.groupby(in_order, lambda one: id(one) in on_it)
    stretches = (list(stretch) for is_on, stretch in groups if is_on)
    return next((one for one in stretches if id(best) in map(id, one)), [best])


def bounds(plateau: Sequence[Partition]) -> tuple[float, float]:
    ranges = [one.resolution_range or (one.resolution, one.resolution) for one in plateau]
    return min(low for low, _ in ranges), max(high for _, high in ranges)


def is_wide(plateau: Sequence[Partition]) -> bool:
    concentrations = [concentration_of(one) for one in plateau]
    return max(concentrations) > _WIDE * min(concentrations)


def _log_range(partition: Partition) -> tuple[float, float]:
    low, high = bounds([partition])
    low = low if low > 0 else min(high, 1e300) * math.exp(-_LONGEST_RANGE)
    high = high if high < math.inf else low * math.exp(_LONGEST_RANGE)
    return math.log(max(low, 1e-300)), math.log(min(max(high, 1e-300), 1e300))
