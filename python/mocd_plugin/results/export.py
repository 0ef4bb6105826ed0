"""Write a partition as a table of its nodes, or as a graph with a `community` attribute."""

from __future__ import annotations

import contextlib
import os
import uuid
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.adjacency import all_edges
from mocd_plugin.graph.nodes import shown_names
from mocd_plugin.io.write_graph import GRAPH_FORMATS, GraphWriter
from mocd_plugin.io.write_table import Destination, TableWriter
from mocd_plugin.results.context import graph_of

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition


class PartitionWriter:
    """Writes a partition. It refuses a format when it is made, so that no search is wasted."""

    def __init__(self, path: str | os.PathLike[str], decimals: int | None = None) -> None:
        self.writes_graph = Destination(path).suffix in GRAPH_FORMATS
        self.format = GraphWriter(path) if self.writes_graph else TableWriter(path, decimals)

    def write(
        self,
        partition: Partition,
        file: BinaryIO,
        graph: Any = None,
        confidence: FloatArray | None = None,
        further: IntArray | None = None,
    ) -> None:
        """`further` has a node's position and a label for each row after those of the partition."""
        nodes, labels = np.zeros((2, 0), np.int64) if further is None else further.T
        positions = np.concatenate([np.arange(len(partition.nodes)), nodes])
        columns = name_columns(partition, positions)
        columns["community"] = partition.ids[np.concatenate([partition.labels, labels])]
        if confidence is not None:
            columns["confidence"] = np.ma.concatenate([confidence, np.ma.masked_all(len(nodes))])
        if isinstance(self.format, TableWriter):
            self.format.write(columns, file)
            return
        edges = all_edges(graph_of(partition, graph)).without_couplings()
        names = shown_names(partition.nodes)
        # The names of vertices identify them in the file too, unless some are the same.
        is_unique = len(set(map(str, names))) == len(names)
        columns["name"] = list(columns.get("name", columns["node"]))
        columns["node"] = names if is_unique else partition.nodes
        if edges.sides is not None:
            columns["bipartite"] = edges.sides.astype(np.int64)
        self.format.write(edges, columns, file)


def name_columns(partition: Partition, positions: IntArray) -> dict[str, Any]:
    """The nodes at these positions. In time slices, each is a layer and a name."""

    def picked(values: Sequence[Any]) -> list[Any]:
        return list(map(values.__getitem__, positions.tolist()))

    nodes, names = picked(partition.nodes), shown_names(partition.nodes)
    columns = {"node": nodes} | ({} if names is partition.nodes else {"name": picked(names)})
    if partition.context.model.slices is not None:
        columns = {"layer": [layer for layer, _ in nodes], "node": [name for _, name in nodes]}
    if (reading := partition.context.model.reading) is not None and reading.uuids:
        with contextlib.suppress(ValueError):  # a later node may have another kind of name
            columns["node"] = [uuid.UUID(str(name)) for name in columns["node"]]
    return columns
