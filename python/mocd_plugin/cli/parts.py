"""Under --mpi, give each rank some of a folder's part files, or some row groups of Parquet."""

import itertools
from pathlib import Path
from typing import Any

import numpy as np

from mocd_plugin._util.mpi import Ranks
from mocd_plugin.io.file_graph import FileGraph, edges_of, file_graph_of
from mocd_plugin.io.formats.parquet import Share, is_parquet, part_files
from mocd_plugin.io.read_file import read_file
from mocd_plugin.io.reading import GraphFileError, Reading
from mocd_plugin.io.table.names import renamed


def read_share(file: str, ranks: Ranks, reading: Reading) -> FileGraph | None:
    """This rank's edges, or None if it gets none. A single text file is read by rank 0 alone."""
    path = Path(file)
    parts = [one for one in part_files(path) if one.stat().st_size] if path.is_dir() else [path]
    if file == "-" or not parts:
        raise ValueError(
            f"{file}: --mpi needs a file or a folder with edges that all ranks can read"
        )
    own: list[Any] = [Share(path, ranks.rank, ranks.size)]
    if not is_parquet(parts[0]):
        loads, own = [0] * ranks.size, []
        for part in sorted(parts, key=lambda part: -part.stat().st_size):
            least_loaded = loads.index(min(loads))
            loads[least_loaded] += part.stat().st_size
            own += [part] * (least_loaded == ranks.rank)
    # The rules for a whole table wait until the ranks have joined their shares.
    reading = reading.but(mirrored=False) if path.is_dir() or is_parquet(path) else reading
    graphs = [graph for part in own if (graph := _unless_empty(part, reading)) is not None]
    kinds = set(itertools.chain(*ranks.tell([_kind(one, reading) for one in graphs])))
    if len(kinds) > 1:
        raise ValueError(
            f"{file}: its parts are not alike: {'; '.join(sorted(kinds))}. Keep only one table's "
            "files in the folder, or name the columns with source= and target="
        )
    return _joined(graphs) if graphs else None


def _unless_empty(source: Any, reading: Reading) -> FileGraph | None:
    try:
        return read_file(source, reading)
    except GraphFileError as error:
        if "no edges" not in error.problem:
            raise
        return None


def _kind(graph: FileGraph, asked: Reading) -> str:
    chosen = edges_of(graph).reading or asked
    ends = f"from {chosen.source} to {chosen.target}, ".lower() if asked.source is None else ""
    weights = "weighted" if graph.weighted else "unweighted"
    return f"{ends}{weights}, {'directed' if graph.directed else 'undirected'}"


def _joined(graphs: list[FileGraph]) -> FileGraph:
    starts = itertools.accumulate((len(graph.nodes) for graph in graphs), initial=0)
    ends = np.concatenate([one.edges + start for one, start in zip(graphs, starts, strict=False)])
    weights = [graph.weights for graph in graphs if graph.weights is not None]
    joined = np.concatenate(weights) if weights else None
    edges = edges_of(graphs[0])._replace(ends=ends, weights=joined)
    names = list(itertools.chain.from_iterable(graph.nodes for graph in graphs))
    return file_graph_of(renamed(edges, names))
