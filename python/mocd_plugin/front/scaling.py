"""Choose a few partitions of a front that are clearly different, and each sound."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from mocd_plugin.front.partition import Partition
from mocd_plugin.front.selection import LEAST_MODULARITY

SCALES = 3
#: Where one community has 80 % of the weight, f2 is at least this, under any direction of the
#: edges.
MOST_CONCENTRATED = 0.6
#: A scale needs this share of the stability of `best`. If one side of `best` has no such partition,
#: the second share will do there.
_SHARES_OF_STABILITY = (1 / 2, 1 / 4)
#: A `best` that splits the graph about evenly in two is a level, up to this share on one side.
_EVEN_SPLIT = 0.6


def scales(partitions: Sequence[Partition], best: Partition, count: int) -> tuple[Partition, ...]:
    """`best`, one coarser and one finer partition, and then any others, each time the soundest."""
    sound = [one for one in partitions if not _is_one_giant(one)]
    ranked = _ranked(sound, best, _SHARES_OF_STABILITY[0])
    lenient = _ranked(sound, best, _SHARES_OF_STABILITY[1])
    sides: list[Partition] = []
    for is_finer in (True, False):
        on_side = (
            one
            for one in (*ranked, *lenient)
            if (one._concentration < best._concentration) == is_finer
            and (one.n_communities > best.n_communities) == is_finer
            and _differ_clearly(one, best)
        )
        sides += itertools.islice(on_side, 1)
    return _distinct([best, *sorted(sides, key=_soundness, reverse=True), *ranked], count)


def _ranked(partitions: Sequence[Partition], best: Partition, share: float) -> list[Partition]:
    candidates = [
        one
        for one in partitions
        if one._excess > LEAST_MODULARITY and one.stability >= share * best.stability
    ]
    return sorted(candidates, key=_soundness, reverse=True)


def _distinct(candidates: Sequence[Partition], count: int) -> tuple[Partition, ...]:
    """The first so many that differ clearly from all before them, from coarse to fine."""
    chosen: list[Partition] = []
    for candidate in candidates:
        if len(chosen) < count and all(_differ_clearly(candidate, one) for one in chosen):
            chosen.append(candidate)
    return tuple(sorted(chosen, key=lambda one: -one._terms[1]))


def _is_one_giant(partition: Partition) -> bool:
    """Under the Potts model, a community may be a giant by its nodes or by its weight."""
    by_weight = (partition._modularity_inter or 0) / max(1 - partition._model.coupling_share, 1e-9)
    return max(partition._concentration, by_weight) > MOST_CONCENTRATED


def holds_most(partition: Partition, share: float = 0.5) -> bool:
    """Whether one community has over this share of the nodes, or is a giant by its weight."""
    largest = partition._sizes.max(initial=0)
    return bool(largest > share * len(partition._nodes)) or _is_one_giant(partition)


def anchor_of_levels(partitions: Sequence[Partition], best: Partition) -> Partition:
    """`best`, unless one of its communities `holds_most`, and a sound partition has none such."""
    if not holds_most(best, _EVEN_SPLIT):
        return best
    ranked = _ranked(partitions, best, _SHARES_OF_STABILITY[0])
    sound = (one for one in ranked if _soundness(one) >= _soundness(best) / 2)
    return next((one for one in sound if not holds_most(one)), best)


def scales_to_nest(partitions: Sequence[Partition], anchor: Partition) -> list[Partition]:
    """The three soundest scales, and any sounder than its neighbours, but no weak one or giant."""
    spread = [one for one in partitions if not holds_most(one)]
    ranked = [anchor, *_ranked(spread, anchor, _SHARES_OF_STABILITY[0])]
    usual, every = (_distinct(ranked, count) for count in (SCALES, len(partitions)))
    soundness = [_soundness(one) for one in every]
    peaks = [max(soundness[max(place - 1, 0) : place + 2]) for place in range(len(every))]
    return [
        one
        for one, own, peak in zip(every, soundness, peaks, strict=True)
        if one is anchor or (own >= _soundness(anchor) / 2 and (own == peak or one in usual))
    ]


def _soundness(partition: Partition) -> float:
    """Stability times Q, as a share of the most Q that its sizes allow. A split in two can
    compete."""
    most = 1 - partition._model.coupling_share - partition._terms[1]
    return partition.stability * partition._excess / max(most, 1e-9)


def _differ_clearly(one: Partition, other: Partition) -> bool:
    """1/f2 is the effective number of communities. It must double, or its logarithm grow by 1/4."""
    fine, coarse = sorted((one._concentration, other._concentration))
    return fine < coarse and (2 * fine <= coarse or fine <= abs(coarse) ** 1.25)
