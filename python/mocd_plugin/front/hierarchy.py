"""Nested partitions, and their table."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import IntArray, Seed
from mocd_plugin.front import identity, tables
from mocd_plugin.front.changes import Changes, Clusters
from mocd_plugin.front.description import node_series
from mocd_plugin.front.front import Front
from mocd_plugin.front.html import html_table
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.plot.levels import plot_hierarchy
from mocd_plugin.front.sequence import Partitions
from mocd_plugin.front.updating import Update
from mocd_plugin.front.writing import save
from mocd_plugin.system.extras import require

NO_PARENT = -1


class Record(NamedTuple):
    """One node in one cluster, with the attributes that GraphRAG reads."""

    node: Any
    cluster: int
    level: int
    parent_cluster: int | None
    is_final_cluster: bool


COLUMNS = Record._fields


class _Rows(NamedTuple):
    """One level's rows of the table. `node` holds positions."""

    node: IntArray
    cluster: IntArray
    level: IntArray
    parent_cluster: IntArray
    is_final_cluster: Any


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
    ) -> None:
        """Private: hierarchies come from `hierarchy`.

        `resolutions` has one for each level that follows a scale. Further levels serve `max_size`.
        """
        super().__init__(levels)
        self._front = front
        self._resolutions = tuple(resolutions)[: len(self)]
        self._max_size = max_size
        if max_size is not None:
            self[-1]._limits = {"max_size": max_size}  # for an update of that level alone
        self._take_ids(*identity.number_clusters(self))
        self._changes = Changes()

    def _take_ids(self, cluster_ids: list[IntArray], next_id: int) -> None:
        """The `ids` of each level are those of its clusters."""
        self._cluster_ids, self._next_id = cluster_ids, next_id
        for level, ids in zip(self, cluster_ids, strict=True):
            level._ids, level._next_id = ids, next_id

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
        seed : int, random generator or None
            As for `hpmocd`.
        threads : int or None
            As for `hpmocd`.
        force : bool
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
        resolutions = map(update.on_core_scale, self._resolutions)
        old = list(
            itertools.zip_longest((one._packed for one in self), resolutions, fillvalue=-1.0)
        )
        cap = self._max_size or _core.MAX_NODES
        found = _core.update_levels(update.graph._core, old, update.change, cap, update.run)
        levels, continuing = zip(*map(update.successor, self, found), strict=True)
        new = Hierarchy(levels, None, self._resolutions, self._max_size)
        inherited = identity.inherited_clusters(
            self, self._cluster_ids, new, update.sources, continuing
        )
        new._take_ids(*identity.number_clusters(new, self._next_id, inherited))
        new._changes = Changes((self._clusters(), new._clusters(), update.sources))
        return new

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the hierarchy to one .npz file that `load` reads, as `Partition.save` does.

        Parameters
        ----------
        path : path

        Examples
        --------
        >>> levels = mocd.hierarchy(nx.les_miserables_graph(), max_size=10, seed=1)
        >>> levels.save("levels.npz")
        >>> mocd.load("levels.npz") == levels
        True
        """
        save(self, path)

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
        nodes = self.nodes
        return [
            Record(nodes[node], cluster, level, None if parent == NO_PARENT else parent, is_final)
            for rows in self._rows()
            for node, cluster, level, parent, is_final in zip(
                *(one.tolist() for one in rows), strict=True
            )
        ]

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
        pandas = require("pandas", "pandas")
        columns = map(np.concatenate, zip(*self._rows(), strict=True))
        table = pandas.DataFrame(dict(zip(COLUMNS, columns, strict=True)))
        table["node"] = node_series(self.nodes).take(table["node"]).reset_index(drop=True)
        parents = table["parent_cluster"].astype("Int64")
        table["parent_cluster"] = parents.mask(parents == NO_PARENT)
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
        return plot_hierarchy([level.labels for level in self], ax)

    def _rows(self) -> Iterator[_Rows]:
        ids = [own[level.labels] for own, level in zip(self._cluster_ids, self, strict=True)]
        above = [np.full(len(self.nodes), NO_PARENT), *ids]
        for level, (parents, own, below) in enumerate(
            zip(above, ids, [*ids[1:], ids[-1]], strict=False)
        ):
            listed = np.flatnonzero(own != parents)
            levels = np.full(len(listed), level)
            yield _Rows(listed, own[listed], levels, parents[listed], (own == below)[listed])

    def _clusters(self) -> Clusters:
        return Clusters(self.nodes, [level._packed for level in self], self._cluster_ids)

    def _to_save(self) -> tuple[str, Sequence[Partition], dict[str, Any]]:
        own = {
            "resolutions": self._resolutions,
            "max_size": self._max_size,
            "next_cluster": self._next_id,
        }
        arrays = {f"clusters_{level}": ids for level, ids in enumerate(self._cluster_ids)}
        return "hierarchy", self, own | {"arrays": arrays, "front": self._front}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "_cluster_ids" not in state:  # it is older than updates, and does not know its max_size
            Hierarchy.__init__(self, self, self._front, [level.resolution for level in self], None)
        self._take_ids(self._cluster_ids, self._next_id)

    def _summary(self) -> str:
        doubt = "" if self._front is None else tables.doubt(self._front)
        return tables.hierarchy_summary(self) + doubt

    def _repr_html_(self) -> str:
        rows = [
            [level, one.n_communities, np.sum(one.labels == 0), one.modularity, one.stability]
            for level, one in enumerate(self)
        ]
        header = ["level", "n_communities", "largest", "modularity", "stability"]
        return html_table(self._summary(), header, rows)

    def __repr__(self) -> str:
        return f"<Hierarchy: {self._summary()}>"
