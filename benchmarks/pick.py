"""How well the recommended partition recovers known classes."""

from __future__ import annotations

import dataclasses
import multiprocessing
import random
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure
from sklearn.datasets import make_blobs, make_moons

from benchmarks.data import THREADS, Data, Network, generated, lfr, lfr_of_networkx
from benchmarks.labelled import FAMILIES, NAMES, agreement, held_out, nearest_neighbours
from benchmarks.paper import PUBLISHED
from benchmarks.report import DOCS, table

MIXINGS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]
SEEDS = 5
#: A smaller difference is a draw.
MARGIN = 0.01
PAPER, CUT = '`variant="paper"`', "edges between groups"

PEERS: dict[str, Callable[[Any, Any], Any]] = {
    "Leiden": lambda graph, weights: graph.community_leiden("modularity", weights, n_iterations=-1),
    "Infomap": lambda graph, weights: graph.community_infomap(weights, trials=1),
}
Scores = dict[str, Any]


def scores(network: Network, seed: int = 0) -> Scores:
    """Each method's AMI and ARI."""
    random.seed(seed)
    graph, front = network.to_igraph(), network.front(seed, threads=1)
    weights = None if network.weights is None else network.weights.tolist()
    found = {name: peer(graph, weights).membership for name, peer in PEERS.items()}
    found |= {"`best`": front.best.labels}
    result = {name: agreement(network, labels) for name, labels in found.items()}
    return result | {"scales": np.max([agreement(network, p.labels) for p in front.scales()], 0)}


def _mean(rows: Sequence[Scores]) -> Scores:
    return {name: np.mean([row[name] for row in rows], axis=0) for name in rows[0]}


def side_by_side(measure: Callable[..., Any], networks: Iterable[Network], seeds: int) -> list[Any]:
    """A list over the seeds for each graph. Nothing here is timed, and the peers use one thread."""
    tasks = [(network, seed) for network in networks for seed in range(seeds)]
    # Not forked: igraph would hang in a copy of OpenMP that scikit-learn has used.
    with multiprocessing.get_context("spawn").Pool(THREADS) as pool:
        found = pool.starmap(measure, tasks, chunksize=1)
    return [found[first : first + seeds] for first in range(0, len(found), seeds)]


def _over_seeds(networks: Sequence[Network], seeds: int = SEEDS) -> dict[str, Scores]:
    found = map(_mean, side_by_side(scores, networks, seeds))
    return {network.name: mean for network, mean in zip(networks, found, strict=True)}


def _by_family(families: dict[str, dict[str, Scores]]) -> str:
    methods = ["`best`", *PEERS]
    rows = []
    for family, graphs in families.items():
        mean = _mean(list(graphs.values()))
        leads = {name: row["`best`"] - row["Leiden"] for name, row in graphs.items()}
        wins, losses = (
            np.sum([sign * lead > MARGIN for lead in leads.values()], axis=0) for sign in (1, -1)
        )
        worst = min(leads, key=lambda name: leads[name][0])
        row = [f"{family} ({len(graphs)})"]
        for measure in (0, 1):
            row += [f"{mean[method][measure]:.3f}" for method in methods]
            row += [f"{wins[measure]} : {losses[measure]}"]
        rows.append([*row, f"{leads[worst][0]:+.3f} {worst}"])
    columns = [
        f"{m}: `best`" if i == 0 else name
        for m in ("AMI", "ARI")
        for i, name in enumerate([*methods, "wins : losses"])
    ]
    return table(["family (graphs)", *columns, "worst in AMI"], rows)


def _with_total(families: dict[str, dict[str, Scores]]) -> dict[str, dict[str, Scores]]:
    return families | {"**all**": {k: v for graphs in families.values() for k, v in graphs.items()}}


def families(data: Data) -> str:
    measured = _over_seeds([data[name] for name in NAMES])

    def among(names: Iterable[str]) -> dict[str, Scores]:
        return {name: measured[name] for name in names}

    by_family = _with_total({family: among(names) for family, names in FAMILIES.items()})
    return _by_family(by_family | {"the HP-MOCD paper's": among(PUBLISHED)})


def unseen(data: Data) -> str:
    return _by_family(
        _with_total({family: _over_seeds(networks) for family, networks in held_out(data).items()})
    )


def _planted() -> Iterable[Network]:
    for size in (10_000, 100_000):
        network = lfr(size, degree=6)
        yield dataclasses.replace(network, name=f"{network.name}, mean degree 6")
    for count in (30, 200):
        ring = generated(f"ring of {count} cliques", nx.ring_of_cliques(count, 5))
        yield dataclasses.replace(ring, truth={node: node // 5 for node in range(ring.size)})
    plane = [(0, 0), (8, 0), (0, 8), (8, 8)]
    for size in (6000, 100_000):
        blobs = make_blobs(size, centers=plane, random_state=1)
        yield nearest_neighbours(f"4 blobs in the plane, {size:,}", *blobs)
        blobs = make_blobs(size, n_features=10, centers=30, random_state=1)
        yield nearest_neighbours(f"30 blobs in 10 dimensions, {size:,}", *blobs)
    yield nearest_neighbours("2 moons, 6,000", *make_moons(6000, noise=0.05, random_state=1))


def planted(data: Data) -> str:
    """Planted structure.

    One seed. The points are joined to their 15 nearest neighbours. These graphs had a part in
    choosing the rule of `best`.
    """
    methods = ["`best`", "scales", *PEERS]
    rows = [
        [name, *(f"{found[method][0]:.3f}" for method in methods)]
        for name, found in _over_seeds(list(_planted()), seeds=1).items()
    ]
    return table(["AMI", "`best`", "best of `scales()`", *PEERS], rows)


def _with_paper_variant(network: Network, seed: int) -> Scores:
    """Also the share of the edges that run between the planted communities."""
    labels = network.front(seed, threads=1, variant="paper").best.labels
    ends = np.array([network.truth[node] for node in range(network.size)])[network.edges]
    found = {name: both[0] for name, both in scores(network, seed).items()}
    return found | {PAPER: agreement(network, labels)[0], CUT: np.not_equal(*ends.T).mean()}


def mixing(data: Data) -> str:
    figure = Figure(figsize=(12, 3.8), layout="constrained")
    panels: dict[str, tuple[Callable[..., Network], int, int]] = {
        "networkx, 1,000 nodes": (lfr_of_networkx, 1000, SEEDS),
        "NetworKit, 1,000 nodes": (lfr, 1000, SEEDS),
        "NetworKit, 10,000 nodes": (lfr, 10_000, 1),
    }
    rows = []
    for axes, title in zip(figure.subplots(1, 3, sharey=True), panels, strict=True):
        generate, size, count = panels[title]
        networks = (generate(size, mu, seed=seed + 1) for mu in MIXINGS for seed in range(count))
        each = [one for (one,) in side_by_side(_with_paper_variant, networks, 1)]
        found = [_mean(each[first : first + count]) for first in range(0, len(each), count)]
        for method, marker in zip(["`best`", PAPER, *PEERS], "os^D", strict=True):
            amis = [one[method] for one in found]
            axes.plot(MIXINGS, amis, marker=marker, markersize=4, label=method.replace("`", ""))
        for place, line in enumerate([CUT, "`best`", PAPER, "Leiden"]):
            rows.append([title * (place == 0), line, *(f"{one[line]:.2f}" for one in found)])
        axes.set(title=title, xlabel="mixing μ", ylabel="AMI")
    axes.legend(loc="lower left")
    figure.savefig(DOCS / "ami-against-mixing.png", dpi=100)
    return table(["generator", "at μ =", *map(str, MIXINGS)], rows)


TABLES = (families, unseen, planted, mixing)
