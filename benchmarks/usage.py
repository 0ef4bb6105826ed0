"""Limits on communities, a graph that is built once, and reading files."""

from __future__ import annotations

import functools
import tempfile
from pathlib import Path
from typing import Any

import igraph
import leidenalg
import networkx as nx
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


def built_once(data: Data) -> str:
    rows = []
    for name in ("email-enron", "cond-mat-2005"):
        network = data[name].to_networkx()
        graph = mocd.Graph(network)
        found = mocd.leiden(graph, iterations=1, seed=1)
        forms = (found, found.to_dict(), found.communities)
        scoring = [functools.partial(mocd.score, graph, form) for form in forms]
        (building, _), *scores = in_turn(9, functools.partial(mocd.Graph, network), *scoring)
        shares = [f"{seconds / building:.2f}" for seconds, _ in scores]
        rows.append([name, f"{graph.n_edges:,}", f"{1000 * building:.0f} ms", *shares])
    return table(["graph", "edges", "building", "a `Partition`", "a dict", "sets of nodes"], rows)


def reading(data: Data) -> str:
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


def formats(data: Data) -> str:
    def write_gexf(graph: Any, path: str) -> None:
        nx.write_gexf(graph.to_networkx(), path)

    kinds = {
        "GraphML": (igraph.Graph.write_graphml, igraph.Graph.Read_GraphML),
        "Pajek": (igraph.Graph.write_pajek, igraph.Graph.Read_Pajek),
        "GEXF": (write_gexf, nx.read_gexf),
    }
    random = np.random.default_rng(1)
    graph = igraph.Graph(random.integers(60_000, size=(300_000, 2)).tolist())
    graph.es["weight"] = random.random(graph.ecount()).tolist()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "graph"))
        for name, (write, read) in kinds.items():
            write(graph, path)
            (ours, _), (theirs, _) = in_turn(
                3, functools.partial(mocd.read_graph, path), functools.partial(read, path)
            )
            rows.append([name, f"{ours:.2f} s", f"{theirs:.2f} s"])
    return table(["300,000 weighted edges", "`read_graph`", "the host's reader alone"], rows)


TABLES = (limits, built_once, reading, formats)
