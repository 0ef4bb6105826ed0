"""The command's tables, as CSV."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

import mocd_plugin as mocd
from mocd_plugin._types import FloatArray
from mocd_plugin.front.hierarchy import COLUMNS, NO_PARENT

_NEEDS_QUOTES = re.compile(r'[",\r\n]|^[\s=+@#%]|\s$')


def write_partition(
    partition: mocd.Partition,
    confidence: FloatArray | None,
    further: list[list[int]],
    file: BinaryIO,
) -> None:
    """`further` holds a node's place and a label for each row after those of the partition."""
    columns: dict[str, Iterable[object]] = {
        _node_heading(partition): _node_cells(partition),
        "community": partition.labels.tolist(),
    }
    if confidence is not None:
        columns["confidence"] = (f"{value:.4f}" for value in confidence.tolist())
    _write([list(columns)], file)
    _write(zip(*columns.values(), strict=True), file)
    if further:
        names, blanks = list(_node_cells(partition)), [""] * (len(columns) - 2)
        _write(((names[node], label, *blanks) for node, label in sorted(further)), file)


def write_hierarchy(hierarchy: mocd.Hierarchy, file: BinaryIO) -> None:
    names = list(_node_cells(hierarchy[0]))
    _write([(_node_heading(hierarchy[0]), *COLUMNS[1:])], file)
    for level in hierarchy._rows():
        nodes, clusters, levels, parents, finals = (column.tolist() for column in level)
        parents = ("" if parent == NO_PARENT else parent for parent in parents)
        cells = map(names.__getitem__, nodes)
        _write(zip(cells, clusters, levels, parents, finals, strict=True), file)


def _node_heading(partition: mocd.Partition) -> str:
    return "node" if partition._model.slices is None else "layer,node"


def _node_cells(partition: mocd.Partition) -> Iterable[str]:
    nodes: Sequence[Any] = partition._nodes
    if partition._model.slices is None:
        return map(_cell, nodes)
    return (f"{_cell(layer)},{_cell(node)}" for layer, node in nodes)


def _cell(name: Any) -> str:
    text = str(name)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _write(rows: Iterable[Sequence[object]], file: BinaryIO) -> None:
    try:
        file.write("".join(",".join(map(str, row)) + "\n" for row in rows).encode("utf-8"))
        file.flush()
    except OSError as error:
        if os.name == "nt" and error.errno == errno.EINVAL and not file.seekable():
            raise BrokenPipeError from error  # as Windows reports one
        raise
