"""Choose a few partitions of a front that are clearly different, and each sound."""

import itertools
from collections.abc import Sequence

import numpy as np

from mocd_plugin.results.partition import Partition
from mocd_plugin.results.selection import LEAST_MODULARITY, concentration_of, excess_of

SCALES = 3
#: The f2 from which a partition is one giant. A community reaches it with 80 % of the weight.
MOST_CONCENTRATED = 0.6
#: A scale needs this share of the stability of `best`. If one side of `best` has no such partition,
#: the second share will do there.
_SHARES_OF_STABILITY = (1 / 2, 1 / 4)
#: A `best` that splits the graph about evenly in two is a level, up to this share on one side.
_EVEN_SPLIT = 0.6


def choose_scales(
    partitions: Sequence[Partition], best: Partition, count: int
) -> tuple[Partition, ...]:
    """`best`, one coarser and one finer partition, and then any others, each time the soundest."""
    sound = [one for one in partitions if not _is_one_giant(one)]
    ranked = _ranked(sound, best, _SHARES_OF_STABILITY[0])
    lenient = _ranked(sound, best, _SHARES_OF_STABILITY[1])
    sides: list[Partition] = []
    for is_finer in (True, False):
        on_side = (
            one
            for one in (*ranked, *lenient)
            if (concentration_of(one) < concentration_of(best)) == is_finer
            and (one.n_communities > best.n_communities) == is_finer
            and _differ_clearly(one, best)
        )
        sides += itertools.islice(on_side, 1)
    return _distinct([best, *sorted(sides, key=_soundness, reverse=True), *ranked], count)


def _ranked(partitions: Sequence[Partition], best: Partition, share: float) -> list[Partition]:
    stable = (one for one in partitions if one.stability >= share * best.stability)
    candidates = [one for one in stable if excess_of(one) > LEAST_MODULARITY]
    return sorted(candidates, key=_soundness, reverse=True)


def _distinct(candidates: Sequence[Partition], count: int) -> tuple[Partition, ...]:
    """The first so many that differ clearly from all before them, from coarse to fine."""
    chosen: list[Partition] = []
    for candidate in candidates:
        if len(chosen) < count and all(_differ_clearly(candidate, one) for one in chosen):
            chosen.append(candidate)
    return tuple(sorted(chosen, key=lambda one: -one.scores.terms[1]))


def _is_one_giant(partition: Partition) -> bool:
    """Whether one community has most of the weight or, under the Potts model, of the nodes."""
    in_layers = max(1 - partition.context.model.coupling_share, 1e-9)
    by_weight = (partition.scores.modularity_inter or 0) / in_layers
    return max(concentration_of(partition), by_weight) > MOST_CONCENTRATED


def holds_most(partition: Partition, share: float = 0.5) -> bool:
    """Whether one community has over this share of the nodes, or is a giant by its weight."""
    largest = np.bincount(partition.labels).max(initial=0)
    return bool(largest > share * len(partition.nodes)) or _is_one_giant(partition)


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
    """Stability times Q over the most Q that the sizes allow, which lets two halves compete."""
    most = 1 - partition.context.model.coupling_share - partition.scores.terms[1]
    return partition.stability * excess_of(partition) / max(most, 1e-9)


def _differ_clearly(one: Partition, other: Partition) -> bool:
    """1/f2 is the effective number of communities. It must double, or its logarithm grow by 1/4."""
    fine, coarse = sorted((concentration_of(one), concentration_of(other)))
    return fine < coarse and (2 * fine <= coarse or fine <= abs(coarse) ** 1.25)
