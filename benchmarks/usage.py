"""Limits on communities, and reading files."""

from __future__ import annotations

import functools
import tempfile
from pathlib import Path
from typing import Any

import leidenalg
import numpy as np
import pandas

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data
from benchmarks.report import in_turn, table


def leiden_at_most(graph: Any, size: int, seed: int) -> Any:
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    optimiser.max_comm_size = size
    # Without this, leidenalg 0.12 returns larger communities. Of 1, 100 and 10,000, 1 does best.
    optimiser.community_constraint_enforcement = 1
    partition = leidenalg.ModularityVertexPartition(graph)
    optimiser.optimise_partition(partition, n_iterations=-1)
    if max(partition.sizes()) > size:
        raise RuntimeError(f"leidenalg returned a community of {max(partition.sizes())} nodes")
    return partition


def limits(data: Data) -> str:
    """Limits on communities.

    The range of the highest Q over five seeds. leidenalg runs to convergence with
    `max_comm_size=100`, and `mogga` with `n_communities=8`.
    """
    rows = []
    for name in ("power", "pgp"):
        graph = data[name].to_igraph()
        seeds = range(5)
        ours = functools.partial(mocd.hpmocd, graph, threads=THREADS)
        columns = [
            [ours(max_size=100, seed=seed).select("modularity") for seed in seeds],
            [leiden_at_most(graph, 100, seed) for seed in seeds],
            [ours(n_communities=8, seed=seed).select("modularity") for seed in seeds],
            [mocd.mogga(graph, n_communities=8, seed=seed, threads=THREADS).best for seed in seeds],
        ]
        values = [[one.modularity for one in column] for column in columns]
        rows.append([name, *(f"{min(q):.4f} to {max(q):.4f}" for q in values)])
    return table(["Q", "`max_size=100`", "leidenalg", "`n_communities=8`", "`mogga`"], rows)


def reading(data: Data) -> str:
    """Reading files.

    A table with a header and a million distinct nodes, as CSV and as Parquet; medians of five.
    pandas only parses the table, while `read_graph` also numbers the nodes.
    """
    random = np.random.default_rng(1)
    numbers = pandas.DataFrame(
        random.integers(10**6, size=(3 * 10**6, 2)), columns=["source", "target"]
    )
    tables = {
        "numbers": numbers,
        "numbers and weights": numbers.assign(weight=random.random(len(numbers))),
        "names": "user" + numbers.astype(str),
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, frame in tables.items():
            path = Path(folder, "edges.csv")
            frame.to_csv(path, index=False)
            frame.to_parquet(path.with_suffix(".parquet"))
            (ours, _), (theirs, _), (parquet, _) = in_turn(
                5,
                functools.partial(mocd.read_graph, path),
                functools.partial(pandas.read_csv, path),
                functools.partial(mocd.read_graph, path.with_suffix(".parquet")),
            )
            rows.append([name, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.1f}"])
            rows[-1] += [f"{parquet:.2f} s", f"{parquet / ours:.2f}"]
    header = ["3 million lines of", "`read_graph`", "`pandas.read_csv`", "times as long"]
    return table([*header, "`read_graph` of Parquet", "times as long as of CSV"], rows)


TABLES = (limits, reading)
