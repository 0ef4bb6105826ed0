"""One partition at one resolution, against the fastest and the most thorough of the others."""

from __future__ import annotations

import dataclasses
import functools
import statistics
from collections.abc import Callable, Iterator
from typing import Any

import cluster_libreville
import networkit
import numpy as np
import vieclus

import mocd_plugin as mocd
from benchmarks import resolutions
from benchmarks.data import THREADS, Data, Network
from benchmarks.report import in_turn, table, timed

Contender = Callable[[int], Any]


def networks(data: Data) -> Iterator[Network]:
    yield from resolutions.networks(data)
    yield dataclasses.replace(data["fb100-cornell5"], name="fb100-cornell5 †")
    yield data["com-dblp"]


def _ours(matrix: Any, iterations: int | None) -> Contender:
    return lambda seed: (
        mocd.leiden(matrix, iterations=iterations, seed=seed, threads=THREADS).labels
    )


def _libreville(matrix: Any, iterations: int) -> Contender:
    return lambda seed: cluster_libreville.leiden(
        matrix, n_iterations=iterations, seed=seed, threads=THREADS
    )


def _parallel_leiden(network: Network) -> Contender:
    graph = network.to_networkit()
    networkit.setNumberOfThreads(THREADS)
    return lambda _: networkit.community.ParallelLeiden(graph, iterations=2).run().getPartition()


def _race(matrix: Any, seeds: int, *contenders: Contender) -> list[tuple[float, float]]:
    """Each one's median time and mean Q."""

    def modularity(found: Any) -> float:
        labels = found.getVector() if hasattr(found, "getVector") else found
        return mocd.score(matrix, np.asarray(labels))["modularity"]

    runs = [
        in_turn(1, *(functools.partial(contender, seed) for contender in contenders))
        for seed in range(seeds)
    ]
    return [
        (statistics.median(t for t, _ in own), statistics.fmean(modularity(one) for _, one in own))
        for own in zip(*runs, strict=True)
    ]


def two_iterations(data: Data) -> str:
    rows = []
    for network in networks(data):
        matrix = network.to_sparse()
        peers = _parallel_leiden(network), _libreville(matrix, 2)
        seeds = 3 if len(network.edges) > 500_000 else 9
        two, default, *theirs = _race(matrix, seeds, _ours(matrix, 2), _ours(matrix, None), *peers)
        peer_seconds, peer_q = min(theirs)
        row = [network.name, f"{len(network.edges):,}", f"{1000 * peer_seconds:.0f} ms"]
        for seconds, q in (two, default):
            row += [f"**{peer_seconds / seconds:.2f}**", f"{1e4 * (q - peer_q):+.0f}"]
        rows.append(row)
    ours = ["`iterations=2`: times as fast", "margin", "default: times as fast", "margin"]
    return table(["graph", "edges", "faster peer", *ours], rows)


def until_stable(data: Data) -> str:
    """One partition, run until it is stable.

    The default `leiden` against libreville's `n_iterations=-1`; three seeds, or one from half a
    million edges. On the social graphs, one seed's Q differs from the next by up to 0.005 on either
    side. The † graphs had a part in choosing how `leiden` starts, so they are no fair test of this
    table.
    """
    rows = []
    for network in networks(data):
        matrix, seeds = network.to_sparse(), 1 if len(network.edges) > 500_000 else 3
        (ours, q), (theirs, their_q) = _race(
            matrix, seeds, _ours(matrix, None), _libreville(matrix, -1)
        )
        times = f"{ours:.3f} s", f"{theirs:.3f} s", f"**{theirs / ours:.1f}**"
        rows.append([network.name, *times, f"{q:.4f}", f"{1e4 * (q - their_q):+.0f}"])
    return table(["graph", "ours", "libreville", "times as fast", "our Q", "margin"], rows)


def equal_time(data: Data) -> str:
    """One partition, in equal time.

    `hpmocd(resolution=1, time_limit=15)` on one thread. That overruns a little, so VieClus gets the
    time that it really took. One run each. VieClus's wheel stops with "Illegal instruction" on some
    processors; to build it for yours, run `pip install --force-reinstall --no-deps --no-binary
    vieclus vieclus` in `build/benchmark`.
    """
    rows = []
    for name in ("pgp", "as-internet", "cond-mat-2005", "com-dblp"):
        matrix = data[name].to_sparse()
        arrays = np.ones(matrix.shape[0]), matrix.indptr, matrix.data, matrix.indices
        lists = [array.astype(int).tolist() for array in arrays]
        ours, front = timed(mocd.hpmocd, matrix, resolution=1, time_limit=15, threads=1, seed=0)
        theirs, (_, labels) = timed(vieclus.cluster, *lists, suppress_output=True, time_limit=ours)
        found = front.best.modularity, mocd.score(matrix, labels)["modularity"]
        rows.append([name, *(f"{q:.5f}" for q in found), f"{ours:.0f} s", f"{theirs:.0f} s"])
    return table(["graph", "Q, ours", "VieClus", "time, ours", "VieClus"], rows)


TABLES = (two_iterations, until_stable, equal_time)
