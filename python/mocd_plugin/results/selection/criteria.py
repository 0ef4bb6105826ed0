"""The criteria of `Front.select`."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.types import FloatArray
from mocd_plugin.results.partition import Partition
from mocd_plugin.results.selection import LEAST_MODULARITY, excess_of, plateau, score_of
from mocd_plugin.results.selection.known import by_known_nodes, two_groups

Criterion: TypeAlias = (
    Literal["plateau", "stability", "modularity", "description_length", "knee"]
    | Callable[[Partition], float]
)
Selector: TypeAlias = Criterion | Mapping[str, Any] | None

CRITERIA = ("plateau", "stability", "modularity", "description_length", "knee")


def check_selection(
    by: Any = None,
    *,
    resolution: Any = None,
    n_communities: Any = None,
    known: Any = None,
    **unknown: Any,
) -> None:
    if unknown:
        raise ValueError(
            "select takes the keys 'by', 'resolution', 'n_communities' and 'known', not "
            f"{list(unknown)}"
        )
    if known is not None:
        if by is not None or resolution is not None:
            raise ValueError("known selects by itself, so it cannot go with by or resolution")
        if isinstance(known, Mapping):  # any other form needs the front
            two_groups(list(known.values()))
    if not (by is None or callable(by)):
        validate.one_of("select, if not a function,", by, CRITERIA)
    if resolution is not None:
        validate.resolution(resolution)
        if by not in (None, "modularity"):
            raise ValueError(f"resolution selects by modularity, so it cannot go with {by!r}")
    if n_communities is not None:
        validate.integer("n_communities", n_communities, 0)


def select(
    partitions: Sequence[Partition],
    by: Criterion | None = None,
    resolution: float | None = None,
    n_communities: int | None = None,
    known: Any = None,
    best: Partition | None = None,
    maximised: Sequence[bool] = (),
) -> Partition:
    """The best of those with that many communities; the coarsest where several are level.

    `best` is the front's, which serves if the `known` nodes favour no partition. `maximised` says
    of each objective whether it is.
    """
    if n_communities is not None:
        partitions, best = _with_count(partitions, n_communities), None
    if known is not None:
        return by_known_nodes(known, partitions, select(partitions) if best is None else best)
    if callable(by):
        return max(partitions, key=lambda partition: _value(by, partition))
    if by == "stability":
        return max(partitions, key=score_of)
    if by == "knee":
        values = np.array([one.objectives for one in partitions])
        return partitions[knee(values, maximised, [one.modularity for one in partitions])]
    if by == "plateau":
        return plateau.middle(partitions)
    if by == "description_length":
        if math.isnan(partitions[0].description_length):
            raise ValueError("signed graphs and time slices have no description_length")
        assortative = [one for one in partitions if excess_of(one) > LEAST_MODULARITY]
        if assortative:
            return _best_described(assortative)
    if by is None and resolution is None and partitions[0].context.model.uses_features:
        resolution = 1
    if resolution is None:
        return max(partitions, key=lambda partition: partition.modularity)
    return max(partitions, key=lambda partition: partition.quality_at(float(resolution)))


def knee(values: FloatArray, maximised: Sequence[bool], modularities: Sequence[float]) -> int:
    """The row that lies farthest on the good side of the line or plane through the front's ends.

    Each objective is scaled to [0, 1], and an *end* is the best row in one objective. Of rows that
    lie equally far, the one with the highest modularity is taken.
    """
    costs = values * np.where(maximised, -1, 1)
    spans = np.ptp(costs, axis=0)
    scaled = ((costs - costs.min(axis=0)) / np.where(spans > 0, spans, 1))[:, spans > 0]
    ends = scaled[[np.lexsort([scaled.sum(axis=1), column])[0] for column in scaled.T]]
    normal = np.ones(len(ends))
    # Ends that span no plane, or one that favours a worse value, leave the objectives equal.
    if len(ends) and np.linalg.matrix_rank(ends) == len(ends):
        solved = np.linalg.solve(ends, normal)
        normal = solved if (solved > 0).all() else normal
    return int(np.lexsort([np.negative(modularities), (scaled @ normal).round(12)])[0])


def _best_described(partitions: Sequence[Partition]) -> Partition:
    shortest = min(partitions, key=lambda partition: partition.description_length)
    if shortest.description_length <= 0:
        return shortest
    # None pays for its labels, and then the shortest is merely the one that says least.
    # Take the one that pays the largest share of them.
    return min(partitions, key=lambda p: p.description_length / max(p.scores.description[1], 1e-9))


def _value(by: Any, partition: Partition) -> Any:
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
