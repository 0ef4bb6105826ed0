"""Updates on graphs that change: how much stays as it was, at what quality and in what time."""

from __future__ import annotations

import collections
import gzip
import itertools
import statistics
from collections.abc import Iterable, Iterator
from typing import Any

import graspologic_native
import numpy as np

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, random_resolutions
from benchmarks.report import in_turn, margins, table
from mocd_plugin.graph.adjacency import all_edges

DAYS = 30
#: Each day, this share of the window's edges arrives, and as many leave.
TURNOVER = 0.005
MAX_SIZE = 10
#: † marks the graphs that had no part in choosing the tuning values.
WINDOWS = ("cond-mat-2005", "email-enron", "com-dblp", "cora-full †", "as-internet †")


def sliding_window(data: Data, name: str) -> Iterator[mocd.Graph]:
    """The first day and the 30 after it. A node stays, alone, when its last edge has left."""
    edges = np.random.default_rng(1).permutation(data[name.rstrip(" †")].edges)
    size = int(len(edges) / (1 + DAYS * TURNOVER))
    step = int(TURNOVER * size)
    graph = mocd.Graph(mocd.from_edges(edges[:size]))
    yield graph
    for start in range(0, DAYS * step, step):
        arriving = edges[size + start : size + start + step]
        yield (graph := graph.with_changes(add=arriving, remove=edges[start : start + step]))


def replay(data: Data, name: str) -> Iterator[mocd.Graph]:
    """NAME.timed.gz has a line `u v t`. A step is a day, or a year, and repeated edges add up."""
    with gzip.open(data.folder / f"{name}.timed.gz", "rt") as lines:
        rows = np.loadtxt(lines, dtype=np.int64)
    times = rows[:, 2] if name == "pubmed-by-year" else (rows[:, 2] - rows[0, 2]) // 86_400
    graph = mocd.Graph([])
    for time in np.unique(times):
        graph = graph.with_changes(add=rows[times == time, :2])
        if graph.n_edges >= 1000:
            yield graph


def histories(data: Data) -> Iterator[tuple[str, Iterator[mocd.Graph]]]:
    yield from ((name, sliding_window(data, name)) for name in WINDOWS)
    yield from ((name, replay(data, name)) for name in ("travian-trades", "pubmed-by-year"))


def share_kept(before: mocd.Partition, after: mocd.Partition) -> float:
    old, new = before.to_dict(), after.to_dict()
    return sum(new.get(node) == community for node, community in old.items()) / len(old)


def loss(partition: mocd.Partition) -> float:
    """Its Q, less that of a fresh `leiden` that runs until it is stable."""
    gamma = partition.resolution
    fresh = mocd.leiden(partition.graph, resolution=gamma, seed=1)
    return partition.modularity_at(gamma) - fresh.modularity_at(gamma)


def partitions(data: Data) -> str:
    """Updating a partition.

    Five graphs have their edges shuffled, and a window slides over them: each day 0.5 % of its
    edges arrive, and as many leave. The last two are real time series, which are replayed a day or
    a year at a step, and grow many times over. Two partitions of the first graph are followed: that
    of `leiden` at γ = 1, and `best`. The table gives the share of the nodes that keep their
    community's id in a step. *Q at the end* is Q(γ) less that of a fresh default `leiden`.
    """
    rows = []
    for name, graphs in histories(data):
        first = next(graphs)
        followed = [mocd.leiden(first, seed=0), mocd.hpmocd(first, seed=0).best]
        kept: list[list[float]] = [[], []]
        for day, graph in enumerate(graphs):
            for place, before in enumerate(followed):
                followed[place] = before.update(graph, seed=day)
                kept[place].append(share_kept(before, followed[place]))
        row = [name, len(kept[0])]
        for shares, last in zip(kept, followed, strict=True):
            row += [f"{shares[0]:.2%}", f"{statistics.fmean(shares):.2%}", f"{loss(last):+.4f}"]
        rows.append([*row, f"{followed[1].resolution:.3g}"])
    each = ["ids kept, first step", "mean", "Q at the end"]
    header = ["steps", f"γ = 1: {each[0]}", *each[1:], f"`best`: {each[0]}", *each[1:], "its γ"]
    return table(["graph", *header], rows)


def clusters_of(records: Iterable[Any]) -> set[tuple[int, frozenset[Any]]]:
    members = collections.defaultdict(list)
    for record in records:
        members[record.cluster].append(record.node)
    return {(cluster, frozenset(nodes)) for cluster, nodes in members.items()}


def _of_graspologic(graph: mocd.Graph) -> set[tuple[int, frozenset[Any]]]:
    edges = all_edges(graph)
    names = list(map(str, edges.nodes))
    rows = zip(edges.ends.tolist(), edges.weights_or_ones().tolist(), strict=True)
    listed = [(names[source], names[target], weight) for (source, target), weight in rows]
    return clusters_of(
        graspologic_native.hierarchical_leiden(listed, max_cluster_size=MAX_SIZE, seed=1)
    )


def hierarchies(data: Data) -> str:
    """Updating a hierarchy.

    `hierarchy(max_size=10)` on the same windows. The first three figures are the share of the
    clusters after one day that the day before did not have, with the same id and members.
    graspologic's `hierarchical_leiden` runs afresh with the same seed. The others are for day 30.
    The *drift* of a level is how much further its Q(γ) is behind a fresh `leiden` than on the first
    day. The last level is set against that of a new hierarchy.
    """

    def differing(before: set[Any], after: set[Any]) -> str:
        return f"{len(after - before) / len(after):.1%}"

    rows = []
    for name in WINDOWS:
        graphs = sliding_window(data, name)
        first, second = next(graphs), next(graphs)
        start = mocd.hierarchy(first, max_size=MAX_SIZE, seed=0)
        levels = start.update(second, seed=0)
        theirs = [_of_graspologic(graph) for graph in (first, second)]
        row = [name, differing(*(clusters_of(one.to_records()) for one in (start, levels)))]
        row += [differing(*theirs), differing(*({nodes for _, nodes in one} for one in theirs))]
        for day, graph in enumerate(graphs):
            levels = levels.update(graph, seed=day)
        fresh = mocd.hierarchy(levels.graph, max_size=MAX_SIZE, seed=0)
        drifts = [loss(levels[at]) - loss(start[at]) for at in range(len(levels.resolutions))]
        row.append(f"{min(drifts):+.4f}")
        row += [f"{one[-1].modularity:.3f}, {one[-1].n_communities:,}" for one in (levels, fresh)]
        rows.append(row)
    header = ["clusters that differ: `update`", "graspologic", "graspologic, in members alone"]
    return table(
        ["graph", *header, "worst drift of a level", "last level: Q, clusters", "afresh"], rows
    )


def a_long_run(data: Data) -> str:
    """A hierarchy over 300 days.

    An edge that has left the window comes back later. The changed clusters are counted on every
    tenth day.
    """

    def row(name: str) -> list[str]:
        edges = np.random.default_rng(1).permutation(data[name.rstrip(" †")].edges)
        size = int(len(edges) / (1 + DAYS * TURNOVER))
        leaving = np.arange(max(int(TURNOVER * size), 1))
        graph = mocd.Graph(mocd.from_edges(edges[:size]))
        levels, shares = mocd.hierarchy(graph, max_size=MAX_SIZE, seed=0), []
        for day in range(10 * DAYS):
            added, removed = (edges[rows % len(edges)] for rows in (leaving + size, leaving))
            graph, leaving = graph.with_changes(add=added, remove=removed), leaving + len(leaving)
            before, levels = levels, levels.update(graph, seed=day)
            if day % 10 == 0:
                old, new = (clusters_of(one.to_records()) for one in (before, levels))
                shares.append(len(new - old) / len(new))
        fresh = mocd.hierarchy(graph, max_size=MAX_SIZE, seed=0)
        lasts = (f"{one[-1].modularity:.3f}, {one[-1].n_communities:,}" for one in (levels, fresh))
        return [name, f"{statistics.mean(shares):.1%}", f"{max(shares):.0%}", *lasts]

    names = ("cora-ml", "fb100-reed98", "cond-mat-2005", "cora-os †", "pgp †", "fb100-amherst41 †")
    header = [
        "graph",
        "clusters that a day changes",
        "at most",
        "last level: Q, clusters",
        "afresh",
    ]
    return table(header, map(row, names))


def time(data: Data) -> str:
    """The time of an update.

    The time to add edges and update the partition at γ = 1, against two iterations of `leiden` on
    the built graph; medians of 25. For a small change, most of it goes to copying the adjacency, a
    few passes over the nodes, and scoring the result.
    """

    def row(name: str, count: int) -> list[str]:
        edges = np.random.default_rng(1).permutation(data[name].edges)
        graph, new = mocd.Graph(edges[count:], threads=THREADS), edges[:count]
        before, changed = mocd.leiden(graph, seed=0), graph.with_changes(add=new)
        seeds = itertools.count()  # which communities are reopened depends on the seed
        (edit, _), (both, _), (fresh, _) = in_turn(
            25,
            lambda: graph.with_changes(add=new),
            lambda: before.update(graph.with_changes(add=new), seed=next(seeds), threads=THREADS),
            lambda: mocd.leiden(changed, iterations=2, seed=0, threads=THREADS),
        )
        times = (f"{1000 * seconds:.1f} ms" for seconds in (edit, both, fresh))
        return [name, f"{count:,}", *times, f"**{fresh / both:.1f}**"]

    cases = [("com-dblp", 10), ("com-dblp", 1000), ("com-dblp", 10_000), ("cnr-2000", 1000)]
    header = ["new edges", "`with_changes`", "with `update`", "`leiden`", "times as fast"]
    return table(["graph", *header], itertools.starmap(row, cases))


def warm_start(data: Data) -> str:
    """A warm start.

    `hpmocd(initial=)` with the front of the day before, against a search without it. The margins
    are at 12 random resolutions from 1/8 to 128.
    """

    def row(name: str) -> list[str]:
        before, after = itertools.islice(sliding_window(data, name), 2)
        front = mocd.hpmocd(before, seed=0)
        (warm_seconds, warm), (cold_seconds, cold) = in_turn(
            3,
            lambda: mocd.hpmocd(after, initial=front, seed=1, threads=THREADS),
            lambda: mocd.hpmocd(after, seed=1, threads=THREADS),
        )
        leads = [
            warm.select(resolution=gamma).modularity_at(gamma)
            - cold.select(resolution=gamma).modularity_at(gamma)
            for gamma in random_resolutions(12, 1 / 8, 128)
        ]
        return [name, f"{warm_seconds / cold_seconds:.2f}", *margins(leads)]

    header = ["graph", "time, over a cold start's", "no worse", "worst", "mean"]
    return table(header, map(row, WINDOWS))


TABLES = (partitions, hierarchies, a_long_run, time, warm_start)
