"""`variant="paper"` against the published tables and the authors' package."""

from __future__ import annotations

import functools
import statistics

import networkx as nx
import numpy as np
import pymocd

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, lfr
from benchmarks.report import table, timed

# Tables 3 and 4 of the HP-MOCD paper: the mean and σ of Q, and the means of AMI, NMI and F1.
PUBLISHED = {
    "karate": (0.417, 0.004, 0.658, 0.676, 0.698),
    "dolphins": (0.518, 0.006, 0.532, 0.550, 0.544),
    "polbooks": (0.525, 0.002, 0.502, 0.521, 0.743),
    "football": (0.584, 0.009, 0.881, 0.912, 0.864),
    "email-eu-core": (0.399, 0.009, 0.494, 0.563, 0.313),
    "cora-databases": (0.683, 0.023, 0.313, 0.369, 0.171),
    "cora-networking": (0.633, 0.020, 0.254, 0.285, 0.176),
    "cora-os": (0.580, 0.014, 0.282, 0.308, 0.195),
    "cora-programming": (0.669, 0.019, 0.342, 0.391, 0.150),
    "citeseer": (0.792, 0.013, 0.199, 0.318, 0.033),
    "cora-full": (0.660, 0.023, 0.441, 0.524, 0.145),
    "as-internet": (0.503, 0.016, 0.345, 0.419, 0.070),
}

paper = functools.partial(mocd.hpmocd, variant="paper", threads=THREADS)
pymocd.max_cores(THREADS)


def quality(data: Data) -> str:
    rows = []
    for network in [*(data[name] for name in PUBLISHED), lfr(10_000)]:
        graph = network.to_networkx()
        picks = [paper(graph, seed=seed).best for seed in range(10)]
        scores = [pick.compare(network.truth) for pick in picks]
        q = statistics.mean(pick.modularity for pick in picks)
        means = [np.mean([score[key] for score in scores]) for key in ("ami", "nmi", "f1")]
        if network.name in PUBLISHED:
            mean, sigma, *theirs = PUBLISHED[network.name]
            cells = [f"{ours:.3f} ({other:.3f})" for ours, other in zip(means, theirs, strict=True)]
            floor = mean - 2 * sigma - 0.005
            rows.append([network.name, f"{q:.4f} ({mean:.3f})", f"{floor:.3f}", *cells])
        else:
            rows.append([network.name, f"{q:.4f}", "", *(f"{ours:.3f}" for ours in means)])
    return table(["graph", "Q", "floor for Q", "AMI", "NMI", "F1"], rows)


def speed(data: Data) -> str:
    rows = []
    for network in (lfr(10_000), data["pgp"], data["cora-full"]):
        graph = network.to_networkx()
        ours = functools.partial(
            nx.community.hpmocd, graph, variant="paper", threads=THREADS, seed=1
        )
        before = [timed(ours)[0] for _ in range(4)]
        default, labels = timed(pymocd.hpmocd, graph)
        at_table_1, _ = timed(pymocd.HpMocd(graph, cross_rate=0.8, mut_rate=0.2).run)
        seconds = statistics.median(before + [timed(ours)[0] for _ in range(3)])
        their_q = network.to_igraph().modularity([labels[node] + 1 for node in graph])
        rows.append(
            [
                network.name,
                f"{seconds:.3f} s",
                f"{default:.1f} s",
                f"**{default / seconds:.0f}**",
                f"{at_table_1:.1f} s",
                f"{at_table_1 / seconds:.0f}",
                f"{nx.community.modularity(graph, ours()):.3f} / {their_q:.3f}",
            ]
        )
    header = ["graph", "ours", "`pymocd.hpmocd`", "ratio", "at Table 1's rates", "ratio"]
    return table([*header, "Q, ours / `pymocd.hpmocd`"], rows)


TABLES = (quality, speed)
