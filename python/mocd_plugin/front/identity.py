"""Decide which community after an update is which community from before it.

A new community *continues* an old one if each shares more nodes with the other than with any third.
So the largest part of a split keeps the id, and so does the largest partner of a merge. One shared
node is too little, unless both have at most two: a community that forms around a lone node is born,
and one that falls apart into lone nodes has ended.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from mocd_plugin._types import IntArray
from mocd_plugin.front.description import ranked_within
from mocd_plugin.front.labelling import Labelling
from mocd_plugin.graph.matching import MISSING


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


def fill_in(ids: IntArray, next_id: int) -> int:
    """Replace each MISSING by an id that has never been used, and return the next such id."""
    is_new = ids == MISSING
    ids[is_new] = next_id + np.arange(count := np.count_nonzero(is_new))
    return next_id + int(count)


def parents_of(level: Labelling, above: Labelling) -> IntArray:
    """For each label of a level, the label that its nodes have in the level above."""
    parents = np.empty(level.n_communities, np.int64)
    parents[level.labels] = above.labels
    return parents


def _with_parents(levels: Sequence[Labelling]) -> Iterator[tuple[IntArray, IntArray]]:
    """For each level: the labels that equal their parent, and the labels of those parents."""
    yield np.zeros(0, np.int64), np.zeros(0, np.int64)
    for above, level in itertools.pairwise(levels):
        parents = parents_of(level, above)
        repeated = np.flatnonzero(level._sizes == above._sizes[parents])
        yield repeated, parents[repeated]


def number_clusters(
    levels: Sequence[Labelling], next_id: int = 0, wishes: Sequence[IntArray] = ()
) -> tuple[list[IntArray], int]:
    """A cluster id for each label of each level, and the next unused id.

    A community that equals its parent is the same cluster. Any other gets its entry of `wishes`,
    or a new id if that is MISSING.
    """
    ids: list[IntArray] = []
    for depth, (repeated, parents) in enumerate(_with_parents(levels)):
        own = wishes[depth].copy() if wishes else np.full(levels[depth].n_communities, MISSING)
        if ids:
            own[repeated] = ids[-1][parents]
        next_id = fill_in(own, next_id)
        ids.append(own)
    return ids, next_id


def inherited_clusters(
    old: Sequence[Labelling],
    old_ids: Sequence[IntArray],
    new: Sequence[Labelling],
    sources: IntArray | None,
    continuing: Sequence[IntArray],
) -> list[IntArray]:
    """For each label of each new level, the id of the cluster that it is or continues, or MISSING.

    A cluster whose members are as they were keeps its id, on whatever level it is now. The others
    go by `continuing`, which is what `continued` gave for each level.
    """
    codes = np.random.default_rng(0).integers(2**24, size=(3, len(old[0]._nodes) + 1))
    codes[:, -1] = -(2**40)  # of new nodes, so that no cluster with one can match
    new_codes = codes[:, :-1] if sources is None else codes[:, sources]
    id_of_members: dict[int, int] = {}
    for level, ids in zip(old, old_ids, strict=True):
        id_of_members.update(zip(_member_hashes(level, codes[:, :-1]), ids.tolist(), strict=True))
    wishes = [
        np.array(
            [id_of_members.get(key, MISSING) for key in _member_hashes(level, new_codes)], np.int64
        )
        for level in new
    ]
    taken = np.concatenate(wishes)
    for own, (repeated, _), ids, labels in zip(
        wishes, _with_parents(new), old_ids, continuing, strict=False
    ):
        candidates = np.append(ids, MISSING)[labels]
        is_open = (own == MISSING) & ~np.isin(candidates, taken)
        is_open[repeated] = False
        own[is_open] = candidates[is_open]
        taken = np.concatenate([taken, own[is_open]])
    return wishes


def _member_hashes(level: Labelling, codes: IntArray) -> list[int]:
    """For each community, 64 bits from three sums of its members' random codes."""
    hashes = np.zeros(level.n_communities, np.uint64)
    for row in codes:
        sums = np.bincount(level.labels, row).clip(-1, None).astype(np.int64).astype(np.uint64)
        hashes = (hashes + sums) * np.uint64(0x9E3779B97F4A7C15)
    return list(hashes.tolist())
