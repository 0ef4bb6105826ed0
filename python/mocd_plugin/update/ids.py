"""Decide which community after an update is which community from before it.

A new community *continues* an old one if each shares more nodes with the other than with any third.
So the largest part of a split keeps the id, and so does the largest partner of a merge. One shared
node is too little, unless both have at most two: a community that forms around a lone node is born,
and one that falls apart into lone nodes has ended.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.nodes import MISSING, taken
from mocd_plugin.io.mirrors import GOLDEN_RATIO
from mocd_plugin.results.statistics import ranked_within

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition


def continued(shared: IntArray) -> IntArray:
    """For each new label, the old one that it continues or MISSING. See `_core.shared_nodes`."""
    new_sizes = np.bincount(shared[:, 1], shared[:, 2])
    # Sorted by both labels, so that a tie goes to the larger community.
    shared = shared[np.lexsort((shared[:, 1], shared[:, 0]))]
    old, new, counts = shared[shared[:, 0] != MISSING].T
    votes = np.zeros(len(old))
    for labels in (old, new):
        order, ranks = ranked_within(labels, counts.astype(np.float64))
        votes[order[ranks == 0]] += 1
    are_small = np.maximum(np.bincount(old, counts)[old], new_sizes[new]) <= 2
    is_match = (votes == 2) & ((counts > 1) | are_small)
    result = np.full(len(new_sizes), MISSING)
    result[new[is_match]] = old[is_match]
    return result


def fill_in_ids(ids: IntArray, next_id: int) -> int:
    """Replace each MISSING by an id that has never been used, and return the next such id."""
    is_new = ids == MISSING
    ids[is_new] = next_id + np.arange(count := np.count_nonzero(is_new))
    return next_id + int(count)


def parents_of(level: Partition, above: Partition) -> IntArray:
    """For each label of a level, the label that its nodes have in the level above."""
    parents = np.empty(level.n_communities, np.int64)
    parents[level.labels] = above.labels
    return parents


def _with_parents(levels: Sequence[Partition]) -> Iterator[tuple[IntArray, IntArray]]:
    """For each level: the labels that equal their parent, and the labels of those parents."""
    yield np.zeros(0, np.int64), np.zeros(0, np.int64)
    for above, level in itertools.pairwise(levels):
        parents = parents_of(level, above)
        repeated = np.flatnonzero(np.bincount(level.labels) == np.bincount(above.labels)[parents])
        yield repeated, parents[repeated]


def number_clusters(
    levels: Sequence[Partition], next_id: int = 0, wishes: Sequence[IntArray] = ()
) -> None:
    """Give each community of each level the id of its cluster. New ids start at `next_id`.

    A community that equals its parent is the same cluster. Any other gets its entry of `wishes`,
    or a new id if that is MISSING.
    """
    ids: list[IntArray] = []
    for depth, (repeated, parents) in enumerate(_with_parents(levels)):
        own = wishes[depth].copy() if wishes else np.full(levels[depth].n_communities, MISSING)
        if ids:
            own[repeated] = ids[-1][parents]
        next_id = fill_in_ids(own, next_id)
        ids.append(own)
    for level, own in zip(levels, ids, strict=True):
        level.state.ids, level.state.next_id = own, next_id


def inherited_clusters(
    old: Sequence[Partition],
    new: Sequence[Partition],
    sources: IntArray | None,
    continuing: Sequence[IntArray],
) -> list[IntArray]:
    """For each label of each new level, the id of the cluster that it is or continues, or MISSING.

    A cluster whose members are as they were keeps its id, on whatever level it is now. The others
    go by `continuing`, which is what `continued` gave for each level.
    """
    codes = np.random.default_rng(0).integers(2**24, size=(3, len(old[0].nodes) + 1))
    codes[:, -1] = -(2**40)  # of new nodes, so that no cluster with one can match
    new_codes = codes[:, :-1] if sources is None else codes[:, sources]
    id_of_members: dict[int, int] = {}
    for level in old:
        hashes = _member_hashes(level, codes[:, :-1])
        id_of_members.update(zip(hashes, level.ids.tolist(), strict=True))
    keys = (_member_hashes(level, new_codes) for level in new)
    wishes = [np.array([id_of_members.get(key, MISSING) for key in own], np.int64) for own in keys]
    used = np.concatenate(wishes)
    for depth, (repeated, _) in enumerate(_with_parents(new)):
        own, candidates = wishes[depth], taken(old[depth].ids, continuing[depth])
        is_open = (own == MISSING) & ~np.isin(candidates, used)
        is_open[repeated] = False
        own[is_open] = candidates[is_open]
        used = np.concatenate([used, own[is_open]])
    return wishes


def _member_hashes(level: Partition, codes: IntArray) -> list[int]:
    """For each community, 64 bits from three sums of its members' random codes."""
    hashes = np.zeros(level.n_communities, np.uint64)
    for row in codes:
        sums = np.bincount(level.labels, row).clip(-1, None).astype(np.int64).astype(np.uint64)
        hashes = (hashes + sums) * GOLDEN_RATIO
    return list(hashes.tolist())
