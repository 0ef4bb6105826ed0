"""Nested partitions, and their table."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.extras import require
from mocd_plugin._util.types import Seed
from mocd_plugin.graph.nodes import MISSING
from mocd_plugin.plot.flow import plot_hierarchy
from mocd_plugin.results import display
from mocd_plugin.results.front import Front, Partitions
from mocd_plugin.results.partition import Partition, partitions_of
from mocd_plugin.results.statistics import node_series
from mocd_plugin.update.changes import Changes, changes_between
from mocd_plugin.update.ids import inherited_clusters, number_clusters
from mocd_plugin.update.update import Update


class Record(NamedTuple):
    """One node in one cluster, with the attributes that GraphRAG reads.

    `Hierarchy.to_pandas` explains the fields.

    Examples
    --------
    >>> mocd.hierarchy([("a", "b")], seed=1).to_records()[0].node
    'a'
    """

    node: Any
    cluster: int
    level: int
    parent_cluster: int | None
    is_final_cluster: bool


class Hierarchy(Partitions):
    """A read-only sequence of partitions, coarse to fine, each dividing the one before it.

    `hierarchy` returns it. Each level holds every node. A *cluster* is a community of some level
    that is not the whole of its parent. Each has an id that is unique over all levels, and that
    lasts through updates. Each level reports these as its `ids`.

    Examples
    --------
    >>> levels = mocd.hierarchy(nx.les_miserables_graph(), max_size=10, seed=1)
    >>> coarse, fine = levels[0], levels[-1]
    >>> all(any(part <= whole for whole in coarse.communities) for part in fine.communities)
    True
    """

    def __init__(
        self,
        levels: Iterable[Partition],
        front: Front | None,
        resolutions: Iterable[float],
        max_size: int | None,
        changes: Changes | None = None,
    ) -> None:
        """Private: hierarchies come from `hierarchy`. The levels have their clusters' ids already.

        `resolutions` has one for each level that follows a scale. Further levels serve `max_size`.
        """
        super().__init__(levels)
        self._front = front
        self.resolutions = tuple(resolutions)[: len(self)]
        self._max_size, self._changes = max_size, Changes() if changes is None else changes
        if max_size is not None:
            self[-1].state.limits = {"max_size": max_size}  # for an update of that level alone

    @property
    def front(self) -> Front | None:
        """The front whose scales the levels follow. None after `update`, which makes no front."""
        return self._front

    @property
    def max_size(self) -> int | None:
        """The most nodes that a cluster of the last level may have. None if there is no cap."""
        return self._max_size

    @property
    def changes(self) -> Changes:
        """After `update`, a `Change` for each cluster whose members changed. Otherwise empty."""
        return self._changes

    def update(
        self, graph: Any, *, seed: Seed = None, threads: int | None = None, force: bool = False
    ) -> Hierarchy:
        """The hierarchy of a changed graph, with as few changed clusters as good quality allows.

        The levels still nest, and the last one keeps `max_size`. A cluster whose members are as
        they were keeps its id, even if its parent or its level has changed.

        Parameters
        ----------
        graph : graph
            The whole new graph, as for `Partition.update`.
        seed, threads, force
            As for `Partition.update`.

        Returns
        -------
        Hierarchy
            A new one. This one stays as it is.

        Examples
        --------
        >>> before = mocd.hierarchy(nx.les_miserables_graph(), max_size=10, seed=1)
        >>> after = before.update(before.graph.with_changes(add=[("Hugo", "Myriel")]), seed=1)
        >>> any("Hugo" in change.gained for change in after.changes)
        True
        """
        update = Update(self[0], graph, seed, threads, force)
        resolutions = map(update.on_core_scale, self.resolutions)
        old = [(level.packed, next(resolutions, -1.0)) for level in self]
        cap = self._max_size or _core.MAX_NODES
        found = _core.update_levels(update.problem.core, old, update.change, cap, update.run)
        levels = partitions_of(update.problem, found[: len(self)])
        continuing = list(map(update.carry_over, self, levels))
        inherited = inherited_clusters(self, levels, update.sources, continuing)
        number_clusters(levels, self[0].state.next_id, inherited)
        changes = changes_between(self, levels, update.sources)
        return Hierarchy(levels, None, self.resolutions, self._max_size, changes)

    def to_records(self) -> list[Record]:
        """The rows of `to_pandas` as named tuples, in which the parent at level 0 is None.

        They can stand in for what graspologic's `hierarchical_leiden` returns.

        Returns
        -------
        list of named tuples

        Examples
        --------
        >>> mocd.hierarchy([("a", "b")], seed=1).to_records()[0]
        Record(node='a', cluster=0, level=0, parent_cluster=None, is_final_cluster=True)
        """
        nodes, columns = self.nodes, cluster_columns(self).values()
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [Record(nodes[node], *others) for node, *others in rows]

    def to_pandas(self) -> Any:
        """A table with a row for each node of each cluster. Needs pandas.

        Returns
        -------
        pandas.DataFrame
            The columns are `node`, `cluster` (unique over all levels), `level` (0 is the coarsest),
            `parent_cluster` (missing at level 0) and `is_final_cluster`. A cluster that does not
            divide is final, and is not listed again at deeper levels.

        Examples
        --------
        >>> table = mocd.hierarchy(nx.les_miserables_graph(), max_size=10, seed=1).to_pandas()
        >>> len(table[table["is_final_cluster"]])  # one row for each of the 77 nodes
        77
        """
        columns = cluster_columns(self)
        table = require("pandas", "pandas").DataFrame(columns).astype({"parent_cluster": "Int64"})
        table["node"] = node_series(self.nodes).take(columns["node"]).reset_index(drop=True)
        return table

    def plot(self, ax: Any = None) -> Any:
        """Draw each community as a bar under the one that it is part of. Needs matplotlib.

        A bar is as wide as its community has nodes.

        Parameters
        ----------
        ax : matplotlib axes or None
            None makes a figure.

        Returns
        -------
        matplotlib axes

        Examples
        --------
        >>> levels = mocd.hierarchy(nx.les_miserables_graph(), max_size=10, seed=1)
        >>> levels.plot().figure.savefig("levels.png")
        """
        return plot_hierarchy(self, ax)

    def _summary(self) -> str:
        doubt = "" if self._front is None else display.doubt(self._front)
        return display.hierarchy_summary(self) + doubt

    def _repr_html_(self) -> str:
        rows = [
            [level, one.n_communities, np.sum(one.labels == 0), one.modularity, one.stability]
            for level, one in enumerate(self)
        ]
        header = ["level", "n_communities", "largest", "modularity", "stability"]
        return display.html_table(self._summary(), header, rows)

    def __repr__(self) -> str:
        return f"<Hierarchy: {self._summary()}>"


def cluster_columns(hierarchy: Hierarchy) -> dict[str, Any]:
    """The fields of all records. A node is its position, and a parent at level 0 is masked."""
    ids, parts = [level.ids[level.labels] for level in hierarchy], []
    above, below = [np.full(len(hierarchy.nodes), MISSING), *ids[:-1]], [*ids[1:], ids[-1]]
    for level, (parents, own, children) in enumerate(zip(above, ids, below, strict=True)):
        listed = np.flatnonzero(own != parents)
        levels = np.full(len(listed), level)
        parts.append((listed, own[listed], levels, parents[listed], (own == children)[listed]))
    columns = dict(zip(Record._fields, map(np.concatenate, zip(*parts, strict=True)), strict=True))
    return columns | {"parent_cluster": np.ma.masked_equal(columns["parent_cluster"], MISSING)}
