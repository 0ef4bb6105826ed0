"""Write a partition as a table of its nodes, or as a graph with a `community` attribute."""

from __future__ import annotations

import contextlib
import os
import uuid
from collections.abc import Callable, Sequence
from typing import Any, BinaryIO

import numpy as np

from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.front.labelling import Labelling, shown_names
from mocd_plugin.graph.graph import Graph
from mocd_plugin.io.graph_writing import GRAPH_FORMATS, GraphWriter
from mocd_plugin.io.writing import Destination, TableWriter


class PartitionWriter:
    """Make it before the search: it refuses a format that it cannot write."""

    def __init__(self, path: str | os.PathLike[str], decimals: int | None = None) -> None:
        self.writes_graph = Destination(path).suffix in GRAPH_FORMATS
        self.format = GraphWriter(path) if self.writes_graph else TableWriter(path, decimals)

    def write(
        self,
        partition: Labelling,
        get_graph: Callable[[], Graph],
        file: BinaryIO,
        confidence: FloatArray | None = None,
        further: IntArray | None = None,
    ) -> None:
        """`further` has a node's position and a label for each row after those of the partition."""
        nodes, labels = np.zeros((2, 0), np.int64) if further is None else further.T
        positions = np.concatenate([np.arange(len(partition._nodes)), nodes])
        columns = name_columns(partition, positions)
        columns["community"] = partition.ids[np.concatenate([partition.labels, labels])]
        if confidence is not None:
            columns["confidence"] = np.ma.concatenate([confidence, np.ma.masked_all(len(nodes))])
        if isinstance(self.format, TableWriter):
            self.format.write(columns, file)
            return
        edges, names = get_graph()._edges().without_couplings(), shown_names(partition._nodes)
        # The names of vertices identify them in the file too, unless some are the same.
        is_unique = len(set(map(str, names))) == len(names)
        columns["name"] = list(columns.get("name", columns["node"]))
        columns["node"] = names if is_unique else partition._nodes
        if edges.sides is not None:
            columns["bipartite"] = edges.sides.astype(np.int64)
        self.format.write(edges, columns, file)


def name_columns(partition: Labelling, positions: IntArray) -> dict[str, Any]:
    """The nodes at these positions. In time slices, each is a layer and a name."""

    def picked(values: Sequence[Any]) -> list[Any]:
        return list(map(values.__getitem__, positions.tolist()))

    nodes, names = picked(partition._nodes), shown_names(partition._nodes)
    columns = {"node": nodes} | ({} if names is partition._nodes else {"name": picked(names)})
    if partition._model.slices is not None:
        columns = {"layer": [layer for layer, _ in nodes], "node": [name for _, name in nodes]}
    if (reading := partition._model.reading) is not None and reading.uuids:
        with contextlib.suppress(ValueError):  # a later node may have another kind of name
            columns["node"] = [uuid.UUID(str(name)) for name in columns["node"]]
    return columns
