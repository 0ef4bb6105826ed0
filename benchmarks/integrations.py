"""In place of scanpy's Leiden, scikit-learn's clusterers and networkx's Louvain."""

from __future__ import annotations

import statistics
import warnings
from typing import Any

import anndata
import networkx as nx
import numpy as np
import scanpy
from sklearn import cluster, datasets
from sklearn.metrics import adjusted_mutual_info_score

import mocd_plugin as mocd
from benchmarks.data import Data
from benchmarks.labelled import FAMILIES, agreement
from benchmarks.report import table, timed
from mocd_plugin.sklearn import HPMOCD

SEEDS = range(5)
#: scanpy's default engine can take minutes for each resolution.
PATIENCE = 30


def _scanpy_sweep(adata: Any, **options: Any) -> str:
    """The time of five resolutions. The first is scanpy's default."""
    seconds = 0.0
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "In the future, the default backend", FutureWarning)
        for resolution in (1, 0.5, 2, 0.25, 4):
            if seconds > PATIENCE:
                return f"over {seconds:.0f} s"
            key = f"leiden_{resolution}"
            seconds += timed(scanpy.tl.leiden, adata, resolution, key_added=key, **options)[0]
    return f"{seconds:.2f} s"


def single_cells(data: Data) -> str:
    """scanpy.

    `tl.hpmocd` and `scanpy.tl.leiden`, both with no options; one run each. The five resolutions are
    1/4 to 4. These graphs are among those that chose the rule of `best`.
    """
    rows, scores = [], []
    for network in map(data.__getitem__, FAMILIES["single cells"]):
        adata = anndata.AnnData(np.zeros((network.size, 1)))
        adata.obsp["connectivities"] = network.to_sparse()
        adata.uns["neighbors"] = {"connectivities_key": "connectivities"}
        quick = _scanpy_sweep(adata, flavor="igraph", n_iterations=2)
        times = [f"{timed(mocd.tl.hpmocd, adata)[0]:.2f} s", _scanpy_sweep(adata), quick]
        columns = (adata.obs[key].cat.codes for key in ("hpmocd", "leiden_1"))
        scores.append([agreement(network, column)[1] for column in columns])
        rows.append([network.name, *(f"{score:.3f}" for score in scores[-1]), *times])
    rows.append(["**mean**", *(f"{score:.3f}" for score in np.mean(scores, axis=0)), "", "", ""])
    times = ["time: ours", "scanpy, five resolutions", 'with `flavor="igraph", n_iterations=2`']
    return table(["graph", "ARI: ours", "scanpy", *times], rows)


def features(_: Data) -> str:
    """scikit-learn.

    Its own tables, with the features as they come; five seeds. The spectral clustering is of
    nearest neighbours, and HDBSCAN's noise counts as one cluster. No default was set by these runs,
    but digits is part of optdigits, which helped to choose the rule of `best`.
    """
    rows = []
    for name in ("digits", "iris", "wine", "breast_cancer"):
        points, classes = getattr(datasets, f"load_{name}")(return_X_y=True)
        count, runs = len(set(classes)), []
        for seed in SEEDS:
            clusterers = [
                HPMOCD(random_state=seed),
                HPMOCD(count, random_state=seed),
                cluster.KMeans(count, n_init=10, random_state=seed),
                cluster.SpectralClustering(count, affinity="nearest_neighbors", random_state=seed),
                cluster.HDBSCAN(copy=True),
            ]
            runs.append(
                [adjusted_mutual_info_score(classes, one.fit_predict(points)) for one in clusterers]
            )
        rows.append([name, *(f"{score:.3f}" for score in np.mean(runs, axis=0))])
    header = ["AMI", "`HPMOCD()`", "given the count", "k-means, given it", "spectral, given it"]
    return table([*header, "HDBSCAN"], rows)


def louvain(data: Data) -> str:
    """Louvain in networkx.

    `louvain_communities` with `backend="mocd"` and without, from the graph to the sets; five seeds.
    """
    rows = []
    for name in ("cora-full", "pgp", "pubmed"):
        graph = data[name].to_networkx()
        runs = [
            [
                timed(nx.community.louvain_communities, graph, seed=seed, backend=one)
                for one in ("mocd", "networkx")
            ]
            for seed in SEEDS
        ]
        sides = list(zip(*runs, strict=True))
        ours, theirs = (statistics.median(seconds for seconds, _ in side) for side in sides)
        means = (
            statistics.fmean(nx.community.modularity(graph, found) for _, found in side)
            for side in sides
        )
        times = [f"{ours:.3f} s", f"{theirs:.2f} s", f"**{theirs / ours:.0f}**"]
        rows.append([name, *times, *(f"{mean:.4f}" for mean in means)])
    return table(["graph", "ours", "networkx", "times as fast", "Q, ours", "networkx"], rows)


TABLES = (single_cells, features, louvain)
