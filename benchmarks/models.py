"""The Potts model, two sides, signs and fixed nodes, against the libraries that have them."""

from __future__ import annotations

import dataclasses
import functools
import random
from collections.abc import Sequence
from typing import Any

import leidenalg
import numpy as np
from sknetwork.clustering import Leiden

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network, random_resolutions
from benchmarks.labelled import agreement
from benchmarks.report import margins, table, timed

#: Beckett (2016): the best of his heuristics, without and with weights.
_WEBS = {
    "barrett1987": (0.485604, 0.568813),
    "elberling1999": (0.496593, 0.516814),
    "inouye1988": (0.427350, 0.618822),
    "junker2013": (0.488551, 0.566107),
    "kato1990": (0.580782, 0.631909),
    "kevan1970": (0.433699, 0.536330),
    "memmott1999": (0.341931, 0.304566),
}
#: Those with a dagger had no part in choosing the method.
_POTTS_GRAPHS = (
    *("pgp", "cora-full", "optdigits", "email-enron", "as-internet"),
    *("cond-mat-2005 †", "pubmed †", "fb100-johnshopkins55 †"),
)
search = functools.partial(mocd.hpmocd, seed=0, threads=THREADS)


def optimised(partitions: Sequence[Any], weights: Sequence[float]) -> Any:
    """leidenalg's labels, at convergence."""
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(0)
    optimiser.optimise_partition_multiplex(partitions, list(weights), n_iterations=-1)
    return partitions[0].membership


def by_modularity(network: Network, resolution: float, **options: Any) -> Any:
    weights = None if network.weights is None else network.weights.tolist()
    return leidenalg.RBConfigurationVertexPartition(
        network.to_igraph(), weights=weights, resolution_parameter=resolution, **options
    )


def potts(data: Data) -> str:
    """The Potts model.

    One default run, at 21 random values of γ from 0.0001 to 0.5. Quality is against igraph's Leiden
    run to convergence, and time against its two iterations at each value. Margins are in 0.0001 of
    the total weight.
    """
    rows = []
    for title in _POTTS_GRAPHS:
        network = data[title.removesuffix(" †")]
        graph, values = network.to_igraph(), random_resolutions(21, 1e-4, 0.5)
        random.seed(0)
        leiden = functools.partial(graph.community_leiden, "CPM")
        ours, front = timed(search, network.to_sparse(), quality="cpm")
        theirs = sum(timed(leiden, resolution=one, n_iterations=2)[0] for one in values)
        score = functools.partial(mocd.score, network.edges, quality="cpm")
        leads = [
            front.select(resolution=one).quality_at(one)
            - score(leiden(resolution=one, n_iterations=-1), resolution=one)["cpm"]
            for one in values
        ]
        shares = np.divide(leads, len(network.edges))
        rows.append([title, *margins(shares), f"{ours:.2f} s", f"{theirs:.2f} s"])
    return table(
        ["graph", "not worse", "worst margin", "mean margin", "ours", "igraph's sweep"], rows
    )


def two_mode(data: Data) -> str:
    """Two sides.

    One default run. In brackets are Beckett's (2016) best values for the pollination webs of R's
    `bipartite`, Barber's for southern-women, both taken from the literature, and scikit-network's
    Leiden on senate-bills. These graphs chose nothing.
    """

    def ours(name: str) -> float:
        front = search(data[name].to_sparse(), bipartite=data.sides(name))
        return front.select("modularity").modularity

    rows = []
    for web, records in _WEBS.items():
        found = (ours(f"web-{web}{suffix}") for suffix in ("", "-weighted"))
        rows.append(
            [web, *(f"{q:.6f} ({best:.6f})" for q, best in zip(found, records, strict=True))]
        )
    matrix, sides = data["senate-bills"].to_sparse(), data.sides("senate-bills")
    peer = Leiden(random_state=0).fit(matrix[~sides][:, sides])
    labels = np.empty(len(sides), int)
    labels[~sides], labels[sides] = peer.labels_row_, peer.labels_col_
    theirs = mocd.score(matrix, labels, bipartite=sides)["modularity"]
    rows.append(["southern-women", f"{ours('southern-women'):.5f} (0.34554)", ""])
    rows.append(["senate-bills", f"{ours('senate-bills'):.5f} ({theirs:.5f})", ""])
    return table(["Barber's Q", "without weights", "with"], rows)


def _two_layers(network: Network, resolution: float) -> tuple[float, Any]:
    weights: Any = network.weights
    parts = [
        dataclasses.replace(network, edges=network.edges[kept], weights=abs(weights[kept]))
        for kept in (weights > 0, weights < 0)
    ]
    return timed(optimised, [by_modularity(part, resolution) for part in parts], [1, -1])


def signed(data: Data) -> str:
    """Signs.

    One default run, at γ = 1 and four random values from 1/4 to 4, against leidenalg with a
    positive and a negative layer. That runs to convergence on one thread, and its time is the
    median for one resolution. The classes of sp500-corr are the companies' sectors. These graphs
    chose nothing.
    """
    rows = []
    for network in (data[name] for name in ("tribes", "bitcoin-otc", "wiki-rfa", "sp500-corr")):
        matrix, values = network.to_sparse(), [1.0, *random_resolutions(4, 1 / 4, 4)]
        seconds, front = timed(search, matrix, signed=True)
        theirs = [_two_layers(network, one) for one in values]
        leads = [
            front.select(resolution=one).quality_at(one)
            - mocd.score(matrix, labels, signed=True, resolution=one)["modularity"]
            for one, (_, labels) in zip(values, theirs, strict=True)
        ]
        both = [front.best.labels, theirs[0][1]] if network.truth else []
        both += [search(matrix, signed=True, quality="cpm").best.labels] if both else []
        amis = " / ".join(f"{agreement(network, labels)[0]:.3f}" for labels in both)
        times = f"{seconds:.3f} s", f"{np.median([time for time, _ in theirs]):.3f} s"
        rows.append([network.name, *margins(leads), *times, amis])
    header = ["not worse", "worst margin", "mean margin", "our front", "leidenalg, once"]
    return table(["graph", *header, "AMI: `best` / leidenalg / Potts `best`"], rows)


def fixed(data: Data) -> str:
    """Fixed nodes.

    A random 1 % of the nodes are fixed to their classes; six values of γ from 1/8 to 128. leidenalg
    runs 12 iterations, because it takes many minutes to converge here.
    """
    network = data["cora-full"]
    chosen = np.random.default_rng(1).choice(list(network.truth), network.size // 100, False)
    fixed = {node: network.truth[node] for node in chosen.tolist()}
    start = np.unique([fixed.get(n, -1 - n) for n in range(network.size)], return_inverse=True)[1]
    seconds, front = timed(search, network.to_sparse(), fixed=fixed)
    leads, times = [], []
    for resolution in random_resolutions(6, 1 / 8, 128):
        partition = by_modularity(network, resolution, initial_membership=start.tolist())
        held = [node in fixed for node in range(network.size)]
        optimiser = leidenalg.Optimiser()
        optimiser.set_rng_seed(0)
        # Asked to converge, it ran for many minutes here.
        time, _ = timed(optimiser.optimise_partition, partition, 12, is_membership_fixed=held)
        labels = partition.membership
        theirs = mocd.score(network.edges, labels, fixed=fixed, resolution=resolution)
        leads.append(
            front.select(resolution=resolution).quality_at(resolution) - theirs["modularity"]
        )
        times.append(time)
    header = ["not worse", "worst margin", "mean margin", "our front", "leidenalg, once"]
    row = [network.name, *margins(leads), f"{seconds:.2f} s", f"{np.median(times):.2f} s"]
    return table(["graph", *header], [row])


TABLES = (potts, two_mode, signed, fixed)
