"""Choose among the partitions of a front."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin.front.partition import Partition

Criterion: TypeAlias = (
    Literal["stability", "modularity", "description_length"] | Callable[[Partition], float]
)
Selector: TypeAlias = Criterion | Mapping[str, Any] | None

#: One community often describes a small graph most briefly, but it is no answer.
LEAST_MODULARITY = 0.05
SCALES = 3
CRITERIA = ("stability", "modularity", "description_length")


def check_selection(
    by: Any = None, *, resolution: Any = None, n_communities: Any = None, **unknown: Any
) -> None:
    if unknown:
        raise ValueError(
            f"select takes the keys 'by', 'resolution' and 'n_communities', not {sorted(unknown)}"
        )
    if not (by is None or callable(by)):
        _options.one_of("select, if not a function,", by, CRITERIA)
    if resolution is not None:
        _options.resolution(resolution)
        if by not in (None, "modularity"):
            raise ValueError(f"resolution selects by modularity, so it cannot go with {by!r}")
    if n_communities is not None:
        _options.integer("n_communities", n_communities, 0, _core.MAX_NODES)


def select(
    partitions: Sequence[Partition],
    by: Criterion | None = None,
    resolution: float | None = None,
    n_communities: int | None = None,
) -> Partition:
    """The best of those with that many communities; the coarsest where several are level."""
    if n_communities is not None:
        partitions = _with_count(partitions, n_communities)
    if callable(by):
        return max(partitions, key=lambda partition: _score(by, partition))
    if by == "stability":
        # Stability must not lift a partition that is worse than none.
        return max(partitions, key=lambda one: min(one._excess, one._excess * one.stability))
    if by == "description_length":
        if math.isnan(partitions[0].description_length):
            raise ValueError("signed graphs and time slices have no description_length")
        assortative = [one for one in partitions if one._excess > LEAST_MODULARITY]
        if assortative:
            return _best_described(assortative)
    if resolution is None:
        return max(partitions, key=lambda partition: partition.modularity)
    return max(partitions, key=lambda partition: partition.quality_at(float(resolution)))


def scales(partitions: Sequence[Partition], best: Partition, count: int) -> tuple[Partition, ...]:
    """`best`, and then the most robust of those that differ clearly from all before them."""
    robust = [
        one
        for one in partitions
        if one._excess > LEAST_MODULARITY and one.stability >= best.stability / 2
    ]
    chosen = [best]
    for candidate in sorted(robust, key=_robustness, reverse=True):
        if len(chosen) < count and all(_differ_clearly(candidate, one) for one in chosen):
            chosen.append(candidate)
    return tuple(sorted(chosen, key=lambda one: -one._terms[1]))


def scales_to_nest(partitions: Sequence[Partition], best: Partition) -> list[Partition]:
    """The usual scales and any other that is more robust than those beside it, but no weak one."""
    usual, every = (scales(partitions, best, count) for count in (SCALES, len(partitions)))
    robustness = [_robustness(one) for one in every]
    peaks = [max(robustness[max(place - 1, 0) : place + 2]) for place in range(len(every))]
    return [
        one
        for one, own, peak in zip(every, robustness, peaks, strict=True)
        if one is best or (own >= _robustness(best) / 2 and (own == peak or one in usual))
    ]


def _robustness(partition: Partition) -> float:
    """Q counts against the most that its sizes allow, or a split in two could never compete."""
    most = 1 - partition._model.coupling_share - partition._terms[1]
    return partition.stability * partition._excess / max(most, 1e-9)


def _differ_clearly(one: Partition, other: Partition) -> bool:
    """1/f2 is the effective number of communities. It must double, or its logarithm grow by 1/4."""
    fine, coarse = sorted((_concentration(one), _concentration(other)))
    return fine < coarse and (2 * fine <= coarse or fine <= abs(coarse) ** 1.25)


def _concentration(partition: Partition) -> float:
    """f2, or what stands for it where signs make that a difference."""
    if partition._model.signed:
        return float(np.sum((np.bincount(partition.labels) / len(partition.labels)) ** 2))
    return partition._terms[1] / max(1 - partition._model.coupling_share, 1e-9)


def _best_described(partitions: Sequence[Partition]) -> Partition:
    shortest = min(partitions, key=lambda partition: partition.description_length)
    if shortest.description_length <= 0:
        return shortest
    # None pays for its labels, and then the shortest is merely the one that says least.
    # Take the one that pays the largest share of them.
    return min(partitions, key=lambda one: one._description[0] / max(one._description[1], 1e-9))


def _score(by: Any, partition: Partition) -> Any:
    score = by(partition)
    if score is None or score != score:
        raise ValueError(f"the function to select by gave {score!r} for {partition!r}")
    return score


def _with_count(partitions: Sequence[Partition], count: int) -> list[Partition]:
    matches = [partition for partition in partitions if partition.n_communities == count]
    if not matches:
        counts = sorted({partition.n_communities for partition in partitions})
        nearest = [k for k in counts if k < count][-2:] + [k for k in counts if k > count][:2]
        raise ValueError(
            f"no partition of the front has n_communities={count}; the nearest counts are "
            + ", ".join(map(str, nearest))
        )
    return matches


def resolution_ranges(
    terms: Sequence[tuple[float, float]], unit: float
) -> dict[int, tuple[float, float]]:
    """For each (f1, f2) that is the best over an interval of γ ≥ 0, that interval times `unit`."""
    envelope = _core.lower_envelope(terms)
    starts = [start * unit for _, start in envelope]
    intervals = zip(starts, [*starts[1:], math.inf], strict=True)
    return dict(zip((index for index, _ in envelope), intervals, strict=True))
