"""`hierarchy` under a cap, against the hierarchical Leiden that GraphRAG calls."""

from __future__ import annotations

import functools
from typing import Any

import graspologic_native
import numpy as np

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network
from benchmarks.report import in_turn, table

CAP = 10


def _figures(network: Network, seconds: float, leaves: Any) -> list[object]:
    sizes = np.bincount(leaves)
    one, other = leaves[network.edges].T
    inside = np.mean((one == other) & (sizes[one] <= CAP))
    return [f"{seconds:.2f} s", np.count_nonzero(sizes > CAP), sizes.max(), f"{inside:.1%}"]


def capped(data: Data) -> str:
    """Hierarchies.

    `hierarchy(max_size=10)` against graspologic-native's `hierarchical_leiden`, which GraphRAG
    calls; medians of three. These graphs had a part in choosing the method.
    """
    rows = []
    for network in (data[name] for name in ("pgp", "cora-full", "email-enron")):
        named = [(str(u), str(v), 1.0) for u, v in network.edges.tolist()]
        ours = functools.partial(
            mocd.hierarchy, network.edges, max_size=CAP, seed=1, threads=THREADS
        )
        (our_time, levels), (quick_time, quick), (their_time, records) = in_turn(
            3,
            ours,
            functools.partial(ours, generations=1),
            # It divides a cluster from this size on, not only above it.
            functools.partial(
                graspologic_native.hierarchical_leiden, named, max_cluster_size=CAP + 1, seed=1
            ),
        )
        leaves = np.zeros(network.size, dtype=np.int64)
        for record in records:
            if record.is_final_cluster:
                leaves[int(record.node)] = record.cluster
        rows += [
            [network.name, "ours", *_figures(network, our_time, levels[-1].labels)],
            ["", "`generations=1`", *_figures(network, quick_time, quick[-1].labels)],
            ["", "graspologic-native", *_figures(network, their_time, leaves)],
        ]
    header = ["time", "leaves over the cap", "largest leaf", "weight inside leaves within the cap"]
    return table(["graph", "", *header], rows)


TABLES = (capped,)
