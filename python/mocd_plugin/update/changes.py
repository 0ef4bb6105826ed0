"""What an update did to each community whose members changed."""

from __future__ import annotations

import collections
import functools
import uuid
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.nodes import MISSING, Nodes
from mocd_plugin.io.json_names import FROM_TEXT
from mocd_plugin.results.display import MOST_ROWS, html_table
from mocd_plugin.storage import ImmutableSequence

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition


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
        The nodes that have joined it, and those that have left it.

    Examples
    --------
    >>> before = mocd.leiden(nx.ring_of_cliques(4, 5), seed=1)
    >>> before.update(before.graph.with_changes(add=[(20, 2)]), seed=1).changes[0].gained
    frozenset({20})
    """

    id: int
    event: str
    other: int | None
    level: int
    size: int
    gained: frozenset[Any]
    lost: frozenset[Any]


class Changes(ImmutableSequence[Change]):
    """A read-only sequence of `Change` records, by rising id. It is empty without an update.

    The records are worked out when they are first read.

    Examples
    --------
    >>> before = mocd.leiden(nx.ring_of_cliques(4, 5), seed=1)
    >>> before.update(before.graph.with_changes(add=[(20, 2)]), seed=1).changes
    <Changes: 1 grew>
    """

    def __init__(self, records: Callable[[], Iterable[Change]] = tuple) -> None:
        """Private: changes come from `update`."""
        self._records = records

    @functools.cached_property
    def _items(self) -> tuple[Change, ...]:  # type: ignore[override]
        records = tuple(self._records())
        self._records = lambda: records  # which frees the old labels
        return records

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each record, and a column for each field. Needs pandas.

        `gained` and `lost` are lists, so that Parquet can hold them. For the same reason the nodes
        in them are text if they are tuples, UUIDs or very large, or differ in type.

        Returns
        -------
        pandas.DataFrame

        Examples
        --------
        >>> mocd.leiden([("a", "b")]).changes.to_pandas().columns.tolist()
        ['id', 'event', 'other', 'level', 'size', 'gained', 'lost']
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

    def __repr__(self) -> str:
        return f"<Changes: {in_words(self)}>"

    def _repr_html_(self) -> str:
        rows = [(*one[:5], len(one.gained), len(one.lost)) for one in self[:MOST_ROWS]]
        return html_table(in_words(self), Change._fields, rows)


def in_words(changes: Changes) -> str:
    counts = collections.Counter(one.event.split()[0] for one in changes)
    return ", ".join(f"{count} {event}" for event, count in counts.most_common()) or "no change"


def change_columns(changes: Changes) -> dict[str, Any]:
    """The records as the columns of a file, in which the nodes gained and lost are counted."""
    columns: dict[str, Any] = {"id": [], "event": [one.event for one in changes]}
    for name in ("id", "other", "level", "size", "gained", "lost"):
        values = (getattr(one, name) for one in changes)
        counts = (len(one) if isinstance(one, frozenset) else one for one in values)
        columns[name] = np.array([MISSING if one is None else one for one in counts], np.int64)
    return columns | {"other": np.ma.masked_equal(columns["other"], MISSING)}


def changes_between(
    old: Sequence[Partition], new: Sequence[Partition], sources: IntArray | None
) -> Changes:
    """`sources` has each new node's old position or MISSING, and is None if those are the same."""
    # The partitions themselves would keep their graphs alive.
    stored = [[(one.ids, one.packed) for one in levels] for levels in (old, new)]
    nodes, depth = (old[0].nodes, new[0].nodes), max(len(old), len(new))

    def ids_of_nodes(levels: list[Any]) -> IntArray:
        rows = [ids[packed.unpack()] for ids, packed in levels]
        return np.array(rows + rows[-1:] * (depth - len(rows)))

    return Changes(
        lambda: _records(ids_of_nodes(stored[0]), ids_of_nodes(stored[1]), *nodes, sources)
    )


def changes_of_ids(old: IntArray, new: IntArray) -> Changes:
    """The same for an id or MISSING for each node. Nodes are numbers, and new ones come last."""
    before, after, nodes = np.array([old]), np.array([new]), range(len(new))
    sources = np.append(np.arange(len(old)), np.full(len(new) - len(old), MISSING))
    return Changes(lambda: _records(before, after, nodes[: len(before[0])], nodes, sources))


def _records(
    old: IntArray, new: IntArray, before: Nodes, after: Nodes, sources: IntArray | None
) -> list[Change]:
    """`old` and `new` have a row for each level, with the id of each node `before` and `after`."""
    old_facts, new_facts = _levels_and_sizes(old), _levels_and_sizes(new)
    removed = np.zeros(0, np.int64)
    if sources is not None:
        # The columns become the new nodes, followed by those that were removed.
        is_removed = np.ones(len(before) + 1, dtype=bool)
        is_removed[sources] = False
        removed = np.flatnonzero(is_removed[:-1])
        old = np.pad(old, [(0, 0), (0, 1)], constant_values=MISSING)[:, np.append(sources, removed)]
        new = np.pad(new, [(0, 0), (0, len(removed))], constant_values=MISSING)

    gained: dict[int, list[int]] = collections.defaultdict(list)
    lost: dict[int, list[int]] = collections.defaultdict(list)
    moved = np.flatnonzero((old != new).any(axis=0))
    rows = zip(moved.tolist(), old.T[moved].tolist(), new.T[moved].tolist(), strict=True)
    for column, was, now in rows:
        for cluster in set(now) - {*was, MISSING}:
            gained[cluster].append(column)
        for cluster in set(was) - {*now, MISSING}:
            lost[cluster].append(column)

    def nodes_at(columns: list[int]) -> frozenset[Any]:
        count = len(after)
        return frozenset(after[at] if at < count else before[removed[at - count]] for at in columns)

    records = []
    for cluster in sorted(gained.keys() | lost.keys()):
        old_level, old_size = old_facts.get(cluster, (0, 0))
        level, size = new_facts.get(cluster, (0, 0))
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
    return records


def _levels_and_sizes(ids_of_nodes: IntArray) -> dict[int, tuple[int, int]]:
    """The first level and the size of each cluster, by its id."""
    facts: dict[int, tuple[int, int]] = {}
    for level, row in reversed(list(enumerate(ids_of_nodes))):
        ids, sizes = (one.tolist() for one in np.unique(row, return_counts=True))
        facts.update(zip(ids, ((level, size) for size in sizes), strict=True))
    return facts


def _majority(ids: IntArray) -> int | None:
    """The id that more than half of these nodes have, if there is one."""
    cluster, count = collections.Counter(ids.tolist()).most_common(1)[0]
    return int(cluster) if cluster != MISSING and 2 * count > len(ids) else None
