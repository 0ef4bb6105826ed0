"""Large graphs: time beside ParallelLeiden, peak memory, and quality."""

from __future__ import annotations

import functools
import statistics
from collections.abc import Iterator
from typing import NamedTuple

import networkit
import networkx as nx
from sklearn.metrics import normalized_mutual_info_score

import mocd_plugin as mocd
from benchmarks.data import (
    THREADS,
    Data,
    Network,
    generated,
    heavy_tailed,
    nearest_neighbours,
    random_resolutions,
)
from benchmarks.one_call import Call, in_new_process
from benchmarks.report import margins, table, timed

ROUNDS = 3
USUAL = random_resolutions(12, 1 / 8, 1024)
HIGH = random_resolutions(2, 1024, 4096)
RESOLUTIONS = [1, *USUAL, *HIGH]


class Measured(NamedTuple):
    """The runs on one graph. The three contenders take turns."""

    network: Network
    peer_seconds: list[float]
    fronts: list[Call]
    leidens: list[Call]

    def in_peer_runs(self, calls: list[Call]) -> float:
        pairs = zip(calls, self.peer_seconds, strict=True)
        return statistics.median(call.seconds / peer for call, peer in pairs)


def networks(data: Data) -> Iterator[Network]:
    # The seed of the generator is not the one that was used in tuning.
    yield from (heavy_tailed(size, seed=2) for size in (100_000, 1_000_000))
    yield from (data[name] for name in ("com-dblp", "large-mathoverflow", "cnr-2000"))
    yield nearest_neighbours(1_000_000)
    yield generated("path 300,000", nx.path_graph(300_000))
    yield generated("grid 600 × 600", nx.grid_2d_graph(600, 600))


def time_of_peer(network: Network) -> float:
    networkit.setNumberOfThreads(THREADS)
    return timed(networkit.community.ParallelLeiden(network.to_networkit()).run)[0]


@functools.cache
def measure(data: Data) -> list[Measured]:
    results = []
    for network in networks(data):
        results.append(one := Measured(network, [], [], []))
        for seed in range(ROUNDS):
            one.peer_seconds.append(time_of_peer(network))
            one.leidens.append(in_new_process(network, "leiden", seed=seed, iterations=2))
            one.fronts.append(in_new_process(network, "hpmocd", RESOLUTIONS, seed=seed))
    return results


def median_seconds(calls: list[Call]) -> float:
    return statistics.median(call.seconds for call in calls)


def bytes_an_edge(calls: list[Call], network: Network) -> float:
    return statistics.median(call.peak_bytes for call in calls) / len(network.edges)


def cost(data: Data) -> str:
    rows = []
    for one in measure(data):
        row = [one.network.name, f"{len(one.network.edges):,}"]
        row.append(f"{statistics.median(one.peer_seconds):.2f} s")
        for calls in (one.fronts, one.leidens):
            row.append(f"{median_seconds(calls):.2f} s")
            row.append(f"**{one.in_peer_runs(calls):.2f}**")
            row.append(f"{bytes_an_edge(calls, one.network):.0f}")
        rows.append(row)
    each = ["in ParallelLeiden runs", "bytes an edge"]
    return table(["graph", "edges", "ParallelLeiden", "`hpmocd`", *each, "`leiden`", *each], rows)


def quality(data: Data) -> str:
    rows = []
    for one in measure(data):
        graph = mocd.Graph(one.network.edges)
        references = [
            mocd.leiden(graph, resolution=gamma, iterations=2, seed=0).modularity_at(gamma)
            for gamma in RESOLUTIONS[1:]
        ]
        leads = [
            [ours - theirs for ours, theirs in zip(call.qualities[1:], references, strict=True)]
            for call in one.fronts
        ]
        pairs = zip(one.fronts, one.leidens, strict=True)
        cells = [
            [front.qualities[0] - single.qualities[0] for front, single in pairs],
            [lead for of_seed in leads for lead in of_seed[: len(USUAL)]],
            [lead for of_seed in leads for lead in of_seed[len(USUAL) :]],
        ]
        rows.append([one.network.name, *(", ".join(margins(cell)) for cell in cells)])
    return table(["graph", "γ = 1", "γ from 1/8 to 1,024", "γ from 1,024 to 4,096"], rows)


def million(data: Data) -> str:
    """A million nodes.

    Further runs on the larger heavy-tailed graph of [the large graphs](benchmarks.md#large-graphs).
    """
    one = measure(data)[1]
    network = one.network
    truth = [network.truth[node] for node in range(network.size)]
    nmi = min(normalized_mutual_info_score(truth, call.labels) for call in one.fronts)
    crowded = in_new_process(network, "hpmocd", seed=0, threads=64)
    limit = time_of_peer(network)
    hurried = in_new_process(network, "hpmocd", seed=0, time_limit=limit)
    figures = {
        "NMI of `best` with the planted groups, the lowest of the three": f"{nmi:.3f}",
        "Peak memory on 64 threads, over that on two": (
            f"{crowded.peak_bytes / one.fronts[0].peak_bytes:.2f}"
        ),
        "With a `time_limit` of one ParallelLeiden run: time taken, over the limit": (
            f"{hurried.seconds / limit:.2f}"
        ),
        "Its highest Q, less that without a limit": (
            f"{hurried.qualities[0] - one.fronts[0].qualities[0]:+.5f}"
        ),
    }
    return table([network.name, ""], figures.items())


TABLES = (cost, quality, million)
