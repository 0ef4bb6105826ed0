"""All algorithms side by side; and MOGGA+, PCACD and I-NSGAII against their papers."""

from __future__ import annotations

import functools
import statistics
from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray

import mocd_plugin as mocd
from _mocd_nx.catalog import ALGORITHMS
from benchmarks.data import THREADS, Data
from benchmarks.report import table, timed

SEEDS = range(10)
# Tables 4 and 5 of the I-NSGAII paper: MAXNMI, AVGNMI, MAXQ and AVGQ.
INSGA2_PUBLISHED = {
    "karate": (1, 0.9853, 0.4198, 0.4056),
    "dolphins": (1, 0.9332, 0.5265, 0.5182),
    "polbooks": (0.6809, 0.6397, 0.5264, 0.5226),
    "football": (0.8281, 0.7874, 0.5888, 0.5531),
}


def fronts(algorithm: Any, graph: Any, seeds: range = SEEDS, **options: Any) -> list[mocd.Front]:
    return [algorithm(graph, seed=seed, threads=THREADS, **options) for seed in seeds]


def pcacd(data: Data) -> str:
    rows = []
    for name in ("karate", "dolphins", "polbooks", "adjnoun", "football", "jazz"):
        row = [name]
        for options in ({}, {"islands": 1}, {"islands": 1, "local_search": False}):
            found = fronts(mocd.pcacd, data[name].edges, SEEDS, **options)
            row.append(f"{statistics.median(front.best.modularity for front in found):.4f}")
        rows.append(row)
    return table(["graph", "PCACD, 8 islands", "CACD, 1 island", "CACD-, no local search"], rows)


def insga2(data: Data) -> str:
    rows = []
    for name, (max_nmi, mean_nmi, max_q, mean_q) in INSGA2_PUBLISHED.items():
        network = data[name]
        found = fronts(mocd.insga2, network.edges)
        plain = fronts(mocd.insga2, network.edges, diversity=0)
        q = [front.best.modularity for front in found]
        nmi = [max(one.compare(network.truth)["nmi"] for one in front) for front in found]
        spreads = [
            np.mean([np.ptp(one.objectives, axis=0) for one in some], axis=0)
            for some in (found, plain)
        ]
        rows.append(
            [
                name,
                f"{np.mean(q):.4f} ({mean_q:.4f})",
                f"{max(q):.4f} ({max_q:.4f})",
                f"{np.mean(nmi):.3f} ({mean_nmi:.3f})",
                f"{max(nmi):.3f} ({max_nmi:.3f})",
                *(f"{tightness:.2f}, {conductance:.3f}" for tightness, conductance in spreads),
            ]
        )
    header = ["graph", "mean Q", "highest Q", "mean NMI", "highest NMI"]
    return table([*header, "spread of MT, AC", "with `diversity=0`"], rows)


def spacing(points: NDArray[Any]) -> float:
    """Schott's: the standard deviation of each point's Manhattan distance to its nearest."""
    distances = np.abs(points[:, None] - points[None]).sum(axis=2)
    np.fill_diagonal(distances, np.inf)
    return float(np.std(distances.min(axis=1), ddof=1)) if len(points) > 1 else 0.0


def mogga(data: Data) -> str:
    rows = []
    for name in ("grid-texas-2016", "grid-pegase1354", "grid-gb", "power"):
        for first, sign in (("modularity", -1), ("conductance", 1)):
            options = {"objectives": (first, "imbalance"), "population": 200, "generations": 200}
            sides = [
                [
                    moocore.filter_dominated(front.objectives * [sign, 1])
                    for front in fronts(algorithm, data[name].edges, range(5), **options)
                ]
                for algorithm in (mocd.mogga, mocd.moganet)
            ]
            everything = np.concatenate([points for side in sides for points in side])
            low, span = everything.min(axis=0), np.ptp(everything, axis=0)
            scaled = [[(points - low) / span for points in side] for side in sides]
            volumes = [
                np.mean([moocore.hypervolume(one, ref=[1.1, 1.1]) for one in side])
                for side in scaled
            ]
            spacings = [np.mean([spacing(one) for one in side]) for side in scaled]
            rows.append([name, first, *(f"{value:.3f}" for value in (*volumes, *spacings))])
    header = ["graph", "imbalance and", "hypervolume: MOGGA+", "MOGA-Net"]
    return table([*header, "spacing: MOGGA+", "MOGA-Net"], rows)


def side_by_side(data: Data) -> str:
    graphs = {name: data[name].to_sparse() for name in ("football", "pgp")}
    calls = {f"`{one.name}`": getattr(mocd, one.name) for one in ALGORITHMS}
    calls['`hpmocd(variant="paper")`'] = functools.partial(mocd.hpmocd, variant="paper")
    rows = []
    for name, algorithm in calls.items():
        row = [name]
        for graph in graphs.values():
            runs = [timed(algorithm, graph, seed=seed, threads=THREADS) for seed in range(3)]
            q = statistics.fmean(front.select("modularity").modularity for _, front in runs)
            row += [f"{q:.3f}", f"{statistics.median(seconds for seconds, _ in runs):.2f} s"]
        rows.append(row)
    return table(["", *(cell for name in graphs for cell in (f"highest Q, {name}", "time"))], rows)


TABLES = (side_by_side, pcacd, insga2, mogga)
