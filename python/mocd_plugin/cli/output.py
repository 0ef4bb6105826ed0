"""The columns of the command's tables."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

import mocd_plugin as mocd
from mocd_plugin._types import FloatArray
from mocd_plugin.front.hierarchy import COLUMNS, NO_PARENT
from mocd_plugin.io.writing import Columns


def partition_columns(
    partition: mocd.Partition, confidence: FloatArray | None, further: list[list[int]]
) -> Columns:
    """`further` holds a node's position and a label for each row after those of the partition."""
    nodes, labels = np.array(sorted(further), dtype=np.int64).reshape(-1, 2).T
    columns = _name_columns(partition, [*range(len(partition.labels)), *nodes.tolist()])
    columns["community"] = np.concatenate([partition.labels, labels])
    if confidence is not None:
        columns["confidence"] = np.ma.concatenate([confidence, np.ma.masked_all(len(nodes))])
    return columns


def hierarchy_columns(hierarchy: mocd.Hierarchy) -> Columns:
    nodes, *others = map(np.concatenate, zip(*hierarchy._rows(), strict=True))
    columns = _name_columns(hierarchy[0], nodes.tolist())
    columns.update(zip(COLUMNS[1:], others, strict=True))
    columns["parent_cluster"] = np.ma.masked_equal(columns["parent_cluster"], NO_PARENT)
    return columns


def _name_columns(partition: mocd.Partition, positions: Iterable[int]) -> dict[str, Any]:
    """The nodes at these positions. In time slices, each is a layer and a name."""
    nodes: list[Any] = list(map(partition._nodes.__getitem__, positions))
    if partition._model.slices is None:
        return {"node": nodes}
    return {"layer": [layer for layer, _ in nodes], "node": [name for _, name in nodes]}
