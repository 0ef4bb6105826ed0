"""Whether `confidence` finds the misplaced nodes, and `has_structure` the random graphs."""

from __future__ import annotations

import dataclasses
import itertools
import random
from collections.abc import Iterable
from typing import Any

import igraph
import networkx as nx
import numpy as np
import partition_igraph
from sklearn.metrics import roc_auc_score

from benchmarks.data import Data, Network, generated
from benchmarks.labelled import NAMES, held_out
from benchmarks.report import table


def _auc(network: Network, labels: Any, confidences: Any) -> float:
    """How well they tell the nodes of their community's majority class from the others."""
    nodes, classes = list(network.truth), np.array(list(network.truth.values()))
    labels = np.asarray(labels)[nodes]
    majority = {label: np.bincount(classes[labels == label]).argmax() for label in set(labels)}
    right = classes == [majority[label] for label in labels]
    return np.nan if right.all() else float(roc_auc_score(right, np.asarray(confidences)[nodes]))


def _aucs(network: Network) -> list[float]:
    graph, best = network.to_igraph(), network.front().best
    ours = best.confidence(graph, weight=network.weights)

    random.seed(0)
    np.random.seed(0)  # noqa: NPY002 (ECG draws from it)
    graph.to_undirected(mode="each")
    weights = None if network.weights is None else network.weights.tolist()
    ecg = partition_igraph.community_ecg(graph, weights=weights, final="leiden")

    def share_of_votes_inside(labels: Any) -> Any:
        ends = np.array(graph.get_edgelist())
        inside = np.equal(*np.asarray(labels)[ends].T)
        kept, total = (
            np.bincount(ends.ravel(), np.repeat(votes, 2), network.size)
            for votes in (ecg.W * inside, ecg.W)
        )
        return np.divide(kept, total, out=np.ones(network.size), where=total > 0)

    return [
        _auc(network, best.labels, ours),
        _auc(network, best.labels, share_of_votes_inside(best.labels)),
        _auc(network, ecg.membership, share_of_votes_inside(ecg.membership)),
    ]


def _sets(data: Data) -> dict[str, list[Network]]:
    unseen = list(itertools.chain(*held_out(data).values()))
    return {"the labelled graphs": [data[name] for name in NAMES], "the held-out graphs": unseen}


def confidence(data: Data) -> str:
    """Confidence.

    How well a node's figure tells the nodes of their community's majority class from the others.
    ECG is `partition-igraph`'s ensemble, and its figure is the share of a node's votes that stay
    inside. The labelled graphs chose our formula; the held-out ones did not.
    """
    rows = [
        [name, *(f"{auc:.3f}" for auc in np.nanmean([_aucs(one) for one in networks], axis=0))]
        for name, networks in _sets(data).items()
    ]
    return table(["mean AUC", "`confidence`", "ECG's votes, on `best`", "ECG, on its own"], rows)


def _rewired(network: Network, seed: int) -> Network:
    """The same degrees, and the same weights on other edges."""
    random.seed(seed)
    graph: igraph.Graph = network.to_igraph()
    graph.rewire(20 * graph.ecount())
    draw = np.random.default_rng(seed)
    weights = None if network.weights is None else draw.permutation(network.weights)
    return dataclasses.replace(network, edges=np.array(graph.get_edgelist()), weights=weights)


def _random(model: str) -> Iterable[Network]:
    for size, degree, seed in itertools.product((30, 100, 1000, 10_000), (2, 4, 10, 20), range(3)):
        if model == "Erdős–Rényi":
            yield generated(model, nx.gnm_random_graph(size, size * degree // 2, seed))
        else:
            yield generated(model, nx.barabasi_albert_graph(size, degree // 2, seed))


def structure(data: Data) -> str:
    """The test of structure.

    Each graph is rewired twice, keeping its degrees and shuffling its weights. The random graphs
    have 30 to 10,000 nodes and a mean degree of 2 to 20. The labelled graphs chose the test; the
    held-out ones did not.
    """
    sets: dict[str, Iterable[Network]] = {}
    for name, networks in _sets(data).items():
        sets[name] = networks
        sets[f"{name}, rewired"] = [_rewired(one, seed) for one in networks for seed in range(2)]
    sets |= {model: _random(model) for model in ("Erdős–Rényi", "Barabási–Albert")}
    rows = []
    for name, graphs in sets.items():
        verdicts = [network.front().has_structure for network in graphs]
        rows.append([name, verdicts.count(True), verdicts.count(False)])
    return table(["`has_structure`", "true", "false"], rows)


TABLES = (confidence, structure)
