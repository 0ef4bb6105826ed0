"""What an update did to each community whose members changed."""

from __future__ import annotations

import collections
import uuid
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import IntArray
from mocd_plugin.front.html import MOST_ROWS, html_table
from mocd_plugin.graph.matching import MISSING, Nodes
from mocd_plugin.graph.values import FROM_TEXT
from mocd_plugin.system.extras import require


class Change(NamedTuple):
    """A record of `Partition.changes`: one community whose members are not as they were.

    Attributes
    ----------
    id : int
        The community.
    event : str
        A new id is "split from" another if over half of its nodes come from that one, and else it
        is "born". An id that is gone has "merged into" another if over half of its nodes went to
        that one, and else it has "ended". An id that lasts "grew", "shrank", or "changed" at the
        same size.
    other : int or None
        The id that it split from or merged into.
    level : int
        In a hierarchy, the level at which the cluster starts, or did before it ended. Otherwise 0.
    size : int
        Its number of nodes now, which is 0 if its id is gone.
    gained, lost : frozenset of nodes
    """

    id: int
    event: str
    other: int | None
    level: int
    size: int
    gained: frozenset[Any]
    lost: frozenset[Any]


class Clusters(NamedTuple):
    """One partition or the levels of a hierarchy, with an id for each label of each level."""

    nodes: Nodes
    labels: Sequence[_core.PackedLabels]
    ids: Sequence[IntArray]


class Changes(Sequence[Change]):
    """A read-only sequence of `Change` records, by rising id. It is empty unless there was an
    update.

    The records are worked out when they are first read.
    """

    def __init__(self, inputs: tuple[Clusters, Clusters, IntArray | None] | None = None) -> None:
        """Private. `inputs` are the arguments of `_records`."""
        self._inputs = inputs
        self._cached: tuple[Change, ...] | None = None if inputs else ()

    @property
    def _all(self) -> tuple[Change, ...]:
        if (inputs := self._inputs) is not None:
            self._cached, self._inputs = _records(*inputs), None
        return self._cached or ()

    @overload
    def __getitem__(self, index: int) -> Change: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Change, ...]: ...
    def __getitem__(self, index: int | slice) -> Change | tuple[Change, ...]:
        return self._all[index]

    def __iter__(self) -> Iterator[Change]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each record, and a column for each field. Needs pandas.

        `gained` and `lost` are lists, so that Parquet can hold them. For the same reason the nodes
        in them are text if they are tuples, UUIDs or very large, or differ in type.
        """
        kinds = {type(node) for one in self for node in one.gained | one.lost}
        is_plain = len(kinds) == 1 and kinds <= {int, str, *FROM_TEXT} - {uuid.UUID}
        if kinds == {int}:
            is_plain = all(abs(node) < 2**63 for one in self for node in one.gained | one.lost)

        def listed(nodes: frozenset[Any]) -> list[Any]:
            return sorted(nodes if is_plain else map(str, nodes))

        rows = [(*one[:5], listed(one.gained), listed(one.lost)) for one in self]
        table = require("pandas", "pandas").DataFrame(rows, columns=Change._fields)
        return table.astype({"id": "int64", "other": "Int64", "level": "int64", "size": "int64"})

    def _columns(self) -> dict[str, Any]:
        """For a file, in which the nodes gained and lost are counted."""
        rows = [
            (one.id, MISSING if one.other is None else one.other, one.level, one.size)
            for one in self
        ]
        ids, others, levels, sizes = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        return {
            "id": ids,
            "event": [one.event for one in self],
            "other": np.ma.masked_equal(others, MISSING),
            "level": levels,
            "size": sizes,
            "gained": np.array([len(one.gained) for one in self], dtype=np.int64),
            "lost": np.array([len(one.lost) for one in self], dtype=np.int64),
        }

    def _in_words(self) -> str:
        counts = collections.Counter(one.event.split()[0] for one in self)
        return ", ".join(f"{count} {event}" for event, count in counts.most_common()) or "no change"

    def __getstate__(self) -> dict[str, Any]:
        return {"_inputs": None, "_cached": self._all}

    def __repr__(self) -> str:
        return f"<Changes: {self._in_words()}>"

    def _repr_html_(self) -> str:
        rows = [
            [
                *one[:2],
                "" if one.other is None else one.other,
                *one[3:5],
                len(one.gained),
                len(one.lost),
            ]
            for one in self[:MOST_ROWS]
        ]
        return html_table(self._in_words(), Change._fields, rows)


def _records(before: Clusters, after: Clusters, sources: IntArray | None) -> tuple[Change, ...]:
    """`sources` has each new node's old position or MISSING, and is None if those are the same."""
    depth = max(len(before.ids), len(after.ids))
    old, new = _ids_of_nodes(before, depth), _ids_of_nodes(after, depth)
    old_facts, new_facts = _Facts(old), _Facts(new)
    removed = np.zeros(0, np.int64)
    if sources is not None:
        # The columns become the new nodes, followed by those that were removed.
        is_removed = np.ones(len(before.nodes) + 1, dtype=bool)
        is_removed[sources] = False
        removed = np.flatnonzero(is_removed[:-1])
        old = np.pad(old, [(0, 0), (0, 1)], constant_values=MISSING)[:, np.append(sources, removed)]
        new = np.pad(new, [(0, 0), (0, len(removed))], constant_values=MISSING)

    gained: dict[int, list[int]] = collections.defaultdict(list)
    lost: dict[int, list[int]] = collections.defaultdict(list)
    moved = np.flatnonzero((old != new).any(axis=0))
    for column, was, now in zip(
        moved.tolist(), old.T[moved].tolist(), new.T[moved].tolist(), strict=True
    ):
        for cluster in set(now) - {*was, MISSING}:
            gained[cluster].append(column)
        for cluster in set(was) - {*now, MISSING}:
            lost[cluster].append(column)

    def nodes_at(columns: list[int]) -> frozenset[Any]:
        count = len(after.nodes)
        return frozenset(
            after.nodes[at] if at < count else before.nodes[removed[at - count]] for at in columns
        )

    records = []
    for cluster in sorted(gained.keys() | lost.keys()):
        (old_level, old_size), (level, size) = old_facts.of(cluster), new_facts.of(cluster)
        other = None
        if not old_size:
            other = _majority(old[level, gained[cluster]])
            event = "born" if other is None else "split from"
        elif not size:
            level, other = old_level, _majority(new[old_level, lost[cluster]])
            event = "ended" if other is None else "merged into"
        else:
            event = "grew" if size > old_size else "shrank" if size < old_size else "changed"
        nodes = nodes_at(gained[cluster]), nodes_at(lost[cluster])
        records.append(Change(cluster, event, other, level, size, *nodes))
    return tuple(records)


def _ids_of_nodes(clusters: Clusters, depth: int) -> IntArray:
    """A row for each level. The last is repeated to make up the depth."""
    rows = [ids[packed.unpack()] for packed, ids in zip(clusters.labels, clusters.ids, strict=True)]
    return np.array(rows + rows[-1:] * (depth - len(rows)))


class _Facts:
    """The first level and the size of each cluster."""

    def __init__(self, ids_of_nodes: IntArray) -> None:
        self._facts: dict[int, tuple[int, int]] = {}
        for level, row in reversed(list(enumerate(ids_of_nodes))):
            ids, sizes = (one.tolist() for one in np.unique(row, return_counts=True))
            self._facts.update(zip(ids, ((level, size) for size in sizes), strict=True))

    def of(self, cluster: int) -> tuple[int, int]:
        return self._facts.get(cluster, (0, 0))


def _majority(ids: IntArray) -> int | None:
    """The id that more than half of these nodes have, if there is one."""
    cluster, count = collections.Counter(ids.tolist()).most_common(1)[0]
    return int(cluster) if cluster != MISSING and 2 * count > len(ids) else None
