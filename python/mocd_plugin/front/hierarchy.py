"""Nested partitions, and their table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin._types import IntArray
from mocd_plugin.front import tables
from mocd_plugin.front.front import Front
from mocd_plugin.front.html import html_table
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.plot.levels import plot_hierarchy
from mocd_plugin.front.sequence import Partitions
from mocd_plugin.system.extras import require

COLUMNS = ("node", "cluster", "level", "parent_cluster", "is_final_cluster")
NO_PARENT = -1


class _Rows(NamedTuple):
    """One level's rows of the table. `node` holds positions."""

    node: IntArray
    cluster: IntArray
    level: IntArray
    parent_cluster: IntArray
    is_final_cluster: Any


class Hierarchy(Partitions):
    """A read-only sequence of partitions, coarse to fine, each dividing the one before it."""

    def __init__(self, levels: Iterable[Partition], front: Front) -> None:
        """Private: hierarchies come from `hierarchy`."""
        super().__init__(levels)
        self._front = front

    @property
    def front(self) -> Front:
        """The front whose scales the levels follow."""
        return self._front

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each node of each cluster. Needs pandas.

        The columns are node, cluster (unique over all levels), level (0 is the coarsest),
        parent_cluster (missing at level 0) and is_final_cluster. A cluster that does not divide
        is final, and is not listed again at deeper levels.
        """
        pandas = require("pandas", "pandas")
        columns = map(np.concatenate, zip(*self._rows(), strict=True))
        table = pandas.DataFrame(dict(zip(COLUMNS, columns, strict=True)))
        # As objects, or pandas would make one type of 1 and 2.5, and an index of tuples.
        nodes = pandas.Series(list(self.nodes), dtype=object)
        if all(type(node) is type(self.nodes[0]) for node in self.nodes):
            nodes = nodes.infer_objects()
        table["node"] = nodes.take(table["node"]).reset_index(drop=True)
        parents = table["parent_cluster"].astype("Int64")
        table["parent_cluster"] = parents.mask(parents == NO_PARENT)
        return table

    def plot(self, ax: Any = None) -> Any:
        """Draw each community as a bar as wide as it has nodes, under the one that it is part of.

        Takes and returns a matplotlib axes.
        """
        return plot_hierarchy([level.labels for level in self], ax)

    def _rows(self) -> Iterator[_Rows]:
        reached = np.arange(len(self.nodes))
        parents = np.full(len(reached), NO_PARENT)
        first_cluster = 0
        for level, (partition, below) in enumerate(zip(self, [*self[1:], self[-1]], strict=True)):
            labels, labels_below = partition.labels, below.labels
            final = (np.bincount(labels)[labels] == np.bincount(labels_below)[labels_below])[
                reached
            ]
            new_labels, clusters = np.unique(labels[reached], return_inverse=True)
            clusters += first_cluster
            yield _Rows(reached, clusters, np.full(len(reached), level), parents, final)
            reached, parents = reached[~final], clusters[~final]
            first_cluster += len(new_labels)

    def _repr_html_(self) -> str:
        rows = [
            [level, one.n_communities, np.sum(one.labels == 0), one.modularity, one.stability]
            for level, one in enumerate(self)
        ]
        header = ["level", "n_communities", "largest", "modularity", "stability"]
        return html_table(tables.hierarchy_summary(self) + tables.doubt(self.front), header, rows)

    def __repr__(self) -> str:
        return f"<Hierarchy: {tables.hierarchy_summary(self)}{tables.doubt(self.front)}>"
