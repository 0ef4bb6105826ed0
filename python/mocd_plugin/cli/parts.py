"""Under --mpi, give each rank some of a folder's part files, or some row groups of a Parquet
file."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from mocd_plugin.io import FileGraph, GraphFileError, read_graph
from mocd_plugin.io.table.parquet import Share, is_parquet, part_files


def read_share(file: str, rank: int, size: int, reading: dict[str, Any]) -> FileGraph | None:
    """None if this rank gets nothing. Any other single file is read by rank 0 alone."""
    path = Path(file)
    parts = part_files(path) if path.is_dir() else [path]
    parts = [part for part in parts if not path.is_dir() or part.stat().st_size]
    if file == "-" or not parts:
        raise ValueError(
            f"{file}: --mpi needs a file or a folder with edges that all ranks can read"
        )
    if is_parquet(parts[0]):
        return _unless_empty(Share(path, rank, size), reading)
    loads, own = [0] * size, []
    for part in sorted(parts, key=lambda part: -part.stat().st_size):
        least_loaded = loads.index(min(loads))
        loads[least_loaded] += part.stat().st_size
        own += [part] * (least_loaded == rank)
    graphs = [graph for part in own if (graph := _unless_empty(part, reading)) is not None]
    return _joined(graphs, file) if graphs else None


def _unless_empty(source: Any, reading: dict[str, Any]) -> FileGraph | None:
    try:
        return read_graph(source, **reading)
    except GraphFileError as error:
        if "no edges" not in error.problem:
            raise
        return None


def _joined(graphs: Sequence[FileGraph], folder: str) -> FileGraph:
    first = graphs[0]
    if len({(graph.weighted, graph.directed) for graph in graphs}) > 1:
        raise ValueError(f"{folder}: some of its parts have weights or a direction, and others not")
    names = dict.fromkeys(itertools.chain.from_iterable(graph.nodes for graph in graphs))
    places = dict(zip(names, itertools.count()))
    edges = [
        np.fromiter(map(places.__getitem__, graph.nodes), np.int64)[graph.edges] for graph in graphs
    ]
    weights = [graph.weights for graph in graphs if graph.weights is not None]
    return FileGraph(
        tuple(names),
        np.concatenate(edges),
        np.concatenate(weights) if weights else None,
        first.directed,
        first.format,
        notes=first.notes,
    )
