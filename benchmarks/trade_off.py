"""Quality against time, for the job of partitioning a graph at many resolutions."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import cluster_libreville
import networkit
import numpy as np
from matplotlib.figure import Figure

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network, random_resolutions
from benchmarks.report import DOCS, in_turn, table
from benchmarks.resolutions import leiden, qualities

GRAPHS = ("pubmed †", "cond-mat-2005 †", "com-dblp")
RESOLUTIONS = random_resolutions(21, 1 / 8, 128, seed=36)
OURS, THEIRS = "#CC6677", "#332288"
#: The colour and the marker of each contender.
STYLES = {
    "hpmocd": (OURS, "*"),
    "hpmocd, generations=1": (OURS, "o"),
    "leiden, iterations=2": (OURS, "s"),
    "NetworKit's PLM": (THEIRS, "^"),
    "NetworKit's ParallelLeiden": (THEIRS, "v"),
    "libreville": (THEIRS, "D"),
    "igraph's Leiden": (THEIRS, "P"),
}


def _contenders(network: Network) -> list[Callable[[], Any]]:
    """In the order of `STYLES`. Each gives a partition for each resolution."""
    matrix, graph = network.to_sparse(), network.to_networkit()
    built = mocd.Graph(matrix)
    options: dict[str, Any] = {"seed": 0, "threads": THREADS}
    networkit.setNumberOfThreads(THREADS)

    def of_front(generations: int | None) -> list[Any]:
        front = mocd.hpmocd(matrix, generations=generations, **options)
        return [front.select(resolution=gamma).labels for gamma in RESOLUTIONS]

    plm, parallel_leiden = networkit.community.PLM, networkit.community.ParallelLeiden
    libreville = functools.partial(cluster_libreville.leiden, matrix, n_iterations=2, **options)
    runs: list[Callable[[float], Any]] = [
        lambda gamma: mocd.leiden(built, resolution=gamma, iterations=2, **options).labels,
        lambda gamma: plm(graph, refine=True, gamma=gamma).run().getPartition(),
        lambda gamma: parallel_leiden(graph, iterations=2, gamma=gamma).run().getPartition(),
        lambda gamma: libreville(resolution=gamma),
    ]
    return [
        *(functools.partial(of_front, generations) for generations in (None, 1)),
        *(functools.partial(_sweep, run) for run in runs),
        functools.partial(leiden, network.to_igraph(), RESOLUTIONS, 2),
    ]


def _sweep(run: Callable[[float], Any]) -> list[Any]:
    return list(map(run, RESOLUTIONS))


def sweeps(data: Data) -> str:
    """Quality against time.

    These are the points of [the figure](benchmarks.md#quality-against-time): the seconds for all 21
    resolutions, and the mean Q(γ) over them. Each is from one run.
    """
    figure, columns = Figure(figsize=(10.5, 4), layout="constrained"), []
    for axes, title in zip(figure.subplots(1, len(GRAPHS)), GRAPHS, strict=True):
        network, cells = data[title.removesuffix(" †")], []
        scorer = network.to_igraph()
        for name, (seconds, found) in zip(STYLES, in_turn(1, *_contenders(network)), strict=True):
            labels = (one.getVector() if hasattr(one, "getVector") else one for one in found)
            quality = np.mean(qualities(scorer, labels, RESOLUTIONS))
            colour, marker = STYLES[name]
            size = 15 if name == "hpmocd" else 7
            axes.plot(seconds, quality, marker, color=colour, markersize=size, label=name)
            cells.append(f"{seconds:.2f} s, {quality:.4f}")
        columns.append(cells)
        axes.set(title=f"{title}, {len(network.edges):,} edges", xlabel="seconds", xlim=0)
        axes.grid(alpha=0.3)
    figure.supylabel("mean Q(γ) over 21 resolutions", size="medium")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.savefig(DOCS / "quality-against-time.png", dpi=110)
    return table(["", *GRAPHS], zip(STYLES, *columns, strict=True))


TABLES = (sweeps,)
