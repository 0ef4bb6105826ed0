"""One memetic front against sweeps of Leiden and PLM over the resolution."""

from __future__ import annotations

import functools
import random
from collections.abc import Iterable, Iterator
from typing import Any

import networkit
import networkx as nx
import numpy as np
import pymocd
from numpy.typing import NDArray

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network, generated, lfr, random_resolutions
from benchmarks.report import in_turn, margins, table, timed

SWEEP = np.geomspace(1 / 8, 128, 21)
SEEDS = range(3)

OPTIMA = {
    "karate": 0.419790,
    "dolphins": 0.528519,
    "polbooks": 0.527237,
    "football": 0.604570,
    "lesmis": 0.560008,
    "jazz": 0.445144,
    "netscience": 0.959900,
}
BEST_KNOWN = {"lesmis-weighted": 0.566688, "celegans-metabolic": 0.453248, "email-urv": 0.582829}

memetic = functools.partial(mocd.hpmocd, threads=THREADS)
pymocd.max_cores(THREADS)


def networks(data: Data) -> Iterator[Network]:
    yield lfr(10_000)
    for name in ("pgp", "cora-full", "as-internet", "cond-mat-2005", "email-enron"):
        yield data[name]
    yield generated("grid 150 × 150", nx.grid_2d_graph(150, 150))
    yield generated("geometric 20,000", nx.random_geometric_graph(20_000, 0.0126, seed=1))
    yield generated("Barabási–Albert 10,000", nx.barabasi_albert_graph(10_000, 4, seed=1))


def leiden(graph: Any, gammas: Iterable[float], iterations: int) -> list[Any]:
    random.seed(1)
    return [
        graph.community_leiden("modularity", resolution=gamma, n_iterations=iterations).membership
        for gamma in gammas
    ]


def plm(graph: Any) -> list[Any]:
    return [networkit.community.PLM(graph, True, gamma).run().getPartition() for gamma in SWEEP]


def qualities(graph: Any, memberships: Iterable[Any], gammas: Iterable[float]) -> NDArray[Any]:
    """igraph scores every contender, us too."""
    dense = (np.unique(labels, return_inverse=True)[1].tolist() for labels in memberships)
    pairs = zip(dense, gammas, strict=True)
    return np.array([graph.modularity(labels, resolution=gamma) for labels, gamma in pairs])


def front_qualities(graph: Any, front: mocd.Front, gammas: NDArray[Any]) -> NDArray[Any]:
    return qualities(graph, (front.select(resolution=gamma).labels for gamma in gammas), gammas)


def quality(data: Data) -> str:
    rows = []
    for number, network in enumerate(networks(data)):
        graph, gammas = network.to_igraph(), np.array(random_resolutions(12, 1 / 8, 128, number))
        converged = qualities(graph, leiden(graph, gammas, -1), gammas)
        fronts = [memetic(graph, seed=seed) for seed in SEEDS]
        leads = [front_qualities(graph, front, gammas) - converged for front in fronts]
        rows.append([network.name, *margins(np.ravel(leads)), min(map(len, fronts))])
    return table(["graph", "not worse", "worst margin", "mean margin", "fewest partitions"], rows)


def time(data: Data) -> str:
    rows = []
    for network in networks(data):
        graph, nx_graph = network.to_igraph(), network.to_networkx()
        (ours, _), (sweep, _) = in_turn(
            3,
            functools.partial(memetic, nx_graph, seed=1),
            functools.partial(leiden, graph, SWEEP, 2),
        )
        rimpso, _ = timed(pymocd.rimpso, nx_graph)
        ratios = [
            f"{sweep:.2f} s",
            f"**{sweep / ours:.1f}**",
            f"{rimpso:.1f} s",
            f"{rimpso / ours:.1f}",
        ]
        rows.append([network.name, f"{ours:.2f} s", *ratios])
    return table(["graph", "ours", "Leiden sweep", "ratio", "`pymocd.rimpso`", "ratio"], rows)


def quick(data: Data) -> str:
    rows = []
    for network in networks(data):
        graph = network.to_igraph()
        networkit.setNumberOfThreads(THREADS)
        (ours, front), (theirs, partitions) = in_turn(
            3,
            functools.partial(memetic, network.to_networkx(), seed=1, generations=1),
            functools.partial(plm, network.to_networkit()),
        )
        our_q = front_qualities(graph, front, SWEEP).mean()
        their_q = qualities(graph, (one.getVector() for one in partitions), SWEEP).mean()
        times = [f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.1f}"]
        rows.append([network.name, *times, f"{our_q:.4f}", f"{their_q:.4f}"])
    return table(["graph", "ours", "PLM sweep", "ratio", "mean Q(γ), ours", "PLM"], rows)


def optima(data: Data) -> str:
    rows = []
    for name, record in (OPTIMA | BEST_KNOWN).items():
        run = functools.partial(memetic, data[name].edges, weight=data[name].weights)
        found = [run(seed=seed).select("modularity").modularity for seed in range(10)]
        row = [
            name,
            f"{record:.6f}",
            sum(q > record - 1e-6 for q in found),
            f"{min(found):.6f}",
            "",
        ]
        if name in BEST_KNOWN:
            row[-1] = f"{run(seed=0, time_limit=30).select('modularity').modularity:.6f}"
        rows.append(row)
    return table(
        ["graph", "record", "seeds of 10 that reach it", "lowest", "`time_limit=30`"], rows
    )


TABLES = (quality, time, quick, optima)
