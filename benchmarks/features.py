"""Searches with the nodes' features, against the structure alone."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
from scipy import sparse

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network, heavy_tailed
from benchmarks.one_call import in_new_process
from benchmarks.report import table

GRAPHS = ["cora", "acm", "blogcatalog", "amazon-computers", "coauthor-cs", "dblp-full"]
GRAPHS += ["osmfish", "starmap-bz5"]
SEEDS = range(2)


def _shuffled(rows: Any, share: float) -> Any:
    random, order = np.random.default_rng(0), np.arange(rows.shape[0])
    chosen = random.permutation(order)[: round(share * len(order))]
    order[chosen] = random.permutation(chosen)
    return rows[order]


def _agreement(
    network: Network, graph: mocd.Graph, measure: Literal["ami", "nmi"], **options: Any
) -> float:
    fronts = (mocd.hpmocd(graph, seed=seed, threads=THREADS, **options) for seed in SEEDS)
    return float(np.mean([front.best.compare(network.truth)[measure] for front in fronts]))


def quality(data: Data) -> str:
    """Node features.

    `best` of `hpmocd(features=)`; means of two seeds. **These eight graphs chose the method**, so
    the table flatters it. Their classes are their collectors': McCallum, Sen and others (cora),
    Wang and others (acm, starmap-bz5), Huang, Li and Hu (blogcatalog), Shchur and others
    (amazon-computers, coauthor-cs), Pan and others (dblp-full), and Codeluppi and others (osmfish).
    """
    folder, figures = data.folder.parent / "attributed", []
    for name in GRAPHS:
        network, path = Data(folder)[name], folder / f"{name}.features.npz"
        rows = np.load(path)["x"] if "x" in np.load(path) else sparse.load_npz(path).tocsr()
        given = None, rows, _shuffled(rows, 0.25), _shuffled(rows, 1)
        graphs = [mocd.Graph(network.to_sparse(), features=one) for one in given]
        count = len(set(network.truth.values()))
        told = _agreement(network, graphs[1], "nmi", n_communities=count)
        figures.append([*(_agreement(network, graph, "ami") for graph in graphs), told])
    rows = zip([*GRAPHS, "**mean**"], [*figures, np.mean(figures, axis=0)], strict=True)
    header = ["AMI: structure alone", "with features", "a quarter shuffled", "all shuffled"]
    return table(
        ["graph", *header, "NMI, told the count"],
        ([name, *(f"{figure:.3f}" for figure in own)] for name, own in rows),
    )


def million(data: Data) -> str:
    """Features of a million nodes.

    Each planted group of the heavy-tailed graph has a random centre, and each node adds noise of
    twice that spread; one run each.
    """
    network, random = heavy_tailed(1_000_000, seed=2), np.random.default_rng(0)
    planted = np.array([network.truth[node] for node in range(network.size)])
    rows = random.standard_normal((planted.max() + 1, 64), np.float32)[planted]
    rows += 2 * random.standard_normal(rows.shape, np.float32)
    plain = in_new_process(network, "hpmocd", seed=0)
    both = in_new_process(network, "hpmocd", seed=0, features=rows)
    figures = f"{both.seconds:.0f} s", f"**{both.seconds / plain.seconds:.2f}**"
    memory = (f"{call.peak_bytes / 2**30:.1f} GiB" for call in (both, plain))
    header = ["with 64 features", "time", "over `hpmocd` alone", "peak memory", "alone"]
    return table(header, [[network.name, *figures, *memory]])


TABLES = (quality, million)
