"""One memetic front against sweeps of Leiden and PLM over the resolution."""

from __future__ import annotations

import dataclasses
import functools
import random
import statistics
from collections.abc import Iterable, Iterator
from typing import Any

import networkit
import networkx as nx
import numpy as np
from numpy.typing import NDArray

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network, generated, lfr, random_resolutions
from benchmarks.report import in_turn, margins, table

SWEEP = np.geomspace(1 / 8, 128, 21)
SEEDS = range(3)
#: No choice in the search was made on these.
HELD_OUT = ("cond-mat-2005", "letter", "fb100-johnshopkins55", "pubmed")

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


def networks(data: Data) -> Iterator[Network]:
    yield from (data[name] for name in ("pgp", "cora-full", "as-internet", "email-enron"))
    yield data["optdigits"]
    yield lfr(10_000)
    yield generated("grid 150 × 150", nx.grid_2d_graph(150, 150))
    for name in HELD_OUT:
        yield dataclasses.replace(data[name], name=f"{name} †")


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
    rows, leads = [], []
    for number, network in enumerate(networks(data)):
        graph, gammas = network.to_igraph(), np.array(random_resolutions(12, 1 / 8, 128, number))
        converged = qualities(graph, leiden(graph, gammas, -1), gammas)
        runs = [(seed, None) for seed in SEEDS] + [(0, 1)]
        fronts = [memetic(graph, seed=seed, generations=count) for seed, count in runs]
        *own, quick = (front_qualities(graph, front, gammas) - converged for front in fronts)
        leads.append(np.ravel(own))
        rows.append([network.name, *margins(leads[-1]), margins(quick)[2]])
    rows.append(["**all**", *margins(np.ravel(leads)), ""])
    rows.append(["**all †**", *margins(np.ravel(leads[-len(HELD_OUT) :])), ""])
    return table(["graph", "not worse", "worst margin", "mean margin", "mean, quick mode"], rows)


def time(data: Data) -> str:
    rows, ratios = [], []
    for network in networks(data):
        ours = functools.partial(memetic, network.to_sparse(), seed=1)
        networkit.setNumberOfThreads(THREADS)
        timings = in_turn(
            3,
            ours,
            functools.partial(plm, network.to_networkit()),
            functools.partial(ours, generations=1),
        ) + in_turn(1, functools.partial(leiden, network.to_igraph(), SWEEP, 2))
        two, sweep, quick, by_igraph = (seconds for seconds, _ in timings)
        ratios.append([two / sweep, quick / sweep, two / by_igraph])
        rows.append([network.name, f"{two:.2f} s", *(f"{ratio:.2f}" for ratio in ratios[-1])])
    means = (f"**{statistics.geometric_mean(one):.2f}**" for one in zip(*ratios, strict=True))
    header = ["graph", "`hpmocd`", "in PLM sweeps", "quick mode, in PLM sweeps", "in igraph sweeps"]
    return table(header, [*rows, ["geometric mean", "", *means]])


def optima(data: Data) -> str:
    """Known optima.

    `select("modularity")`. The first seven records are optima, and the last three the best known.
    All are taken from the literature, and were not checked.
    """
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


TABLES = (quality, time, optima)
