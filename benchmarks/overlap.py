"""`Partition.cover` against OSLOM and SLPA, on planted and on real covers."""

from __future__ import annotations

import collections
import itertools
import random
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyoslom
from scipy.sparse import csr_matrix
from scipy.special import entr

from benchmarks.data import Data, Network
from benchmarks.report import table

Cover = Sequence[set[int]]
REAL = ["com-amazon-sub", "ppi-collins", "ppi-gavin", "ppi-krogan-core"]
REAL += [f"fb-ego-{ego}" for ego in (0, 348, 414, 686, 1684, 1912)]


def overlapping_nmi(found: Cover, truth: Cover) -> float:
    """McDaid, Greene and Hurley's (2011), over the greater entropy, on the nodes of `truth`."""
    places = {node: place for place, node in enumerate(set().union(*truth))}

    def matrix(cover: Cover) -> Any:
        pairs = [(row, places[n]) for row, nodes in enumerate(cover) for n in nodes if n in places]
        return csr_matrix(
            (np.ones(len(pairs)), tuple(np.transpose(pairs))), (len(cover), len(places))
        )

    one, other = matrix(found), matrix(truth)
    both = (one @ other.T).toarray() / len(places)
    rows, columns = one.mean(axis=1).A, other.mean(axis=1).A.T
    cells = both, 1 - rows - columns + both, rows - both, columns - both
    terms = [entr(np.maximum(cell, 0)) for cell in cells]
    of_rows, of_columns = (
        entr(share) + entr(np.maximum(1 - share, 0)) for share in (rows, columns)
    )
    # A pair that agrees less than it differs tells nothing.
    mutual = np.where(
        terms[0] + terms[1] >= terms[2] + terms[3], of_rows + of_columns - sum(terms), 0
    )
    shared = (mutual.max(axis=0).sum() + mutual.max(axis=1).sum()) / 2
    return float(shared / max(of_rows.sum(), of_columns.sum()))


def overlap_f1(found: Cover, truth: Cover) -> float:
    ours, theirs = (
        {node for node, count in collections.Counter(itertools.chain(*cover)).items() if count > 1}
        for cover in (found, truth)
    )
    return 2 * len(ours & theirs) / (len(ours) + len(theirs))


def oslom(network: Network) -> Cover:
    matrix = network.to_sparse()
    level = pyoslom.OSLOM(random_state=1).fit_transform(matrix)["clusters"][0]
    return [set(nodes) for nodes in level.values()]


def slpa(network: Network, rounds: int = 100, least_share: float = 0.1) -> Cover:
    """Xie, Szymanski and Liu's (2011) speaker-listener propagation, written from the paper."""
    draw, neighbours = random.Random(1), network.to_igraph().get_adjlist()
    memories = [[node] for node in range(network.size)]
    listeners = [node for node in range(network.size) if neighbours[node]]
    for _ in range(rounds):
        draw.shuffle(listeners)
        for node in listeners:
            heard = collections.Counter(draw.choice(memories[one]) for one in neighbours[node])
            most = max(heard.values())
            memories[node].append(draw.choice([one for one, n in heard.items() if n == most]))
    groups = collections.defaultdict(set)
    for node, memory in enumerate(memories):
        for label, count in collections.Counter(memory).items():
            if count >= least_share * len(memory):
                groups[label].add(node)
    return [one for one in groups.values() if not any(one < other for other in groups.values())]


def planted_cover(
    share: float, memberships: int, mixing: float, seed: int
) -> tuple[Network, Cover]:
    """2,000 nodes of mean degree 20 in 40 groups. A node divides its inner edges evenly."""
    size, draw = 2000, np.random.default_rng(seed)
    counts = np.where(np.arange(size) < share * size, memberships, 1)
    truth: list[set[int]] = [set() for _ in range(40)]
    for node, count in enumerate(counts):
        for group in draw.choice(len(truth), count, replace=False):
            truth[group].add(node)
    stubs = [np.repeat(np.arange(size), draw.binomial(20, mixing, size))]
    for nodes in map(sorted, truth):
        stubs.append(np.repeat(nodes, np.round(20 * (1 - mixing) / counts[nodes]).astype(int)))
    pairs = np.concatenate([draw.permutation(one)[: len(one) // 2 * 2] for one in stubs]).reshape(
        -1, 2
    )
    edges = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]]), axis=0)
    return Network("planted", size, edges, {}), truth


def _cover(network: Network, partition: Any) -> Cover:
    return list(partition.cover(network.to_igraph(), weight=network.weights))


def planted(_: Data) -> str:
    """Planted overlap.

    `cover` on one default run, against pyoslom's lowest level and an SLPA of our own writing (100
    rounds, r = 0.1). The score is McDaid's overlapping NMI, over the nodes that are in some group.
    After the slash is the F1 score for finding the nodes that are in several groups. The graphs
    have 2,000 nodes of mean degree 20 in 40 groups. Graphs of this recipe chose the rule's
    constants. pyoslom varies from run to run with one seed.
    """
    rows = []
    for (share, memberships), mixing in itertools.product([(0.1, 2), (0.3, 3)], (0.1, 0.3)):
        network, truth = planted_cover(share, memberships, mixing, seed=7)
        best = network.front().best
        covers = [_cover(network, best), oslom(network), slpa(network)]
        scores = [
            f"{overlapping_nmi(one, truth):.3f} / {overlap_f1(one, truth):.3f}" for one in covers
        ]
        alone = f"{overlapping_nmi(best.communities, truth):.3f}"
        rows.append([f"{share:.0%} in {memberships} groups", mixing, alone, *scores])
    return table(["nodes", "μ", "`best` alone", "its cover", "OSLOM", "SLPA"], rows)


def real(data: Data) -> str:
    """Real overlap.

    The same peers and score. These graphs had a part in choosing the rule's constants. Only the
    known groups can tell which scale is the best.
    """
    rows, figures = [], []
    for name in REAL:
        network, truth = data[name], data.cover(name)
        front = network.front()
        scores = {
            scale: [
                overlapping_nmi(one, truth) for one in (_cover(network, scale), scale.communities)
            ]
            for scale in front.scales()
        }
        peers = [overlapping_nmi(peer(network), truth) for peer in (oslom, slpa)]
        covers = [cover for cover, _ in scores.values()]
        figures.append([scores[front.best][0], max(covers), *peers])
        worst = min(cover - alone for cover, alone in scores.values())
        each = ", ".join(f"{score:.3f}" for score in covers)
        rows.append([name, *(f"{score:.3f}" for score in figures[-1]), each, f"{worst:+.3f}"])
    rows.append(["**mean**", *(f"{score:.3f}" for score in np.mean(figures, axis=0)), "", ""])
    header = ["graph", "cover of `best`", "of the best scale", "OSLOM", "SLPA", "of each scale"]
    return table([*header, "least gain over the partition"], rows)


TABLES = (planted, real)
