"""`evolve` on a user's own objectives, against pymocd, pymoo, MOGGA+ and enumeration."""

from __future__ import annotations

import functools
import statistics
import sys
from collections.abc import Callable
from typing import Any

import moocore
import networkx as nx
import numpy as np
import pymocd
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network, heavy_tailed
from benchmarks.one_call import in_new_process
from benchmarks.report import ROOT, in_turn, table, timed
from mocd_plugin.objectives import Fairness, Homogeneity, Imbalance

sys.path.append(str(ROOT / "tests" / "support"))
import enumeration  # type: ignore[import-not-found]

GRIDS = ("power", "grid-texas-2016", "grid-pegase1354", "grid-gb")
SEEDS = range(3)
Measure = Callable[[NDArray[Any]], float]
evolve = functools.partial(mocd.evolve, threads=THREADS)


def _unfairness(groups: NDArray[Any]) -> Measure:
    """R² of two groups. A node of the group 0 has none."""
    known = groups > 0
    centred = groups[known] - groups[known].mean()

    def unfairness(labels: NDArray[Any]) -> float:
        sums, sizes = np.bincount(labels[known], centred), np.bincount(labels[known])
        return float((sums**2 / sizes.clip(1)).sum() / (centred @ centred))

    return unfairness


def _by_pymocd(network: Network, measures: list[Measure]) -> list[NDArray[Any]]:
    def as_labels(found: dict[int, int]) -> NDArray[Any]:
        return np.fromiter(map(found.get, range(network.size)), np.int64) + 1

    objectives = [lambda _, found, one=one: one(as_labels(found)) for one in measures]
    search = pymocd.HpMocd(network.to_networkx(), objectives=objectives)
    return [as_labels(found) for found, _ in search.generate_pareto_front()]


def _by_pymoo(network: Network, measures: list[Measure]) -> list[NDArray[Any]]:
    """Its NSGA-II with its own operators, on genes from 0 to 1 that each choose a neighbour."""
    matrix, size = network.to_sparse(), network.size

    def decoded(genes: NDArray[Any]) -> NDArray[Any]:
        arcs = matrix.indptr[:-1] + (genes.clip(max=0.999999) * np.diff(matrix.indptr)).astype(int)
        links = csr_matrix((np.ones(size), matrix.indices[arcs], np.arange(size + 1)), (size, size))
        return np.asarray(connected_components(links, directed=False)[1])

    class Communities(ElementwiseProblem):  # type: ignore[misc]
        def _evaluate(self, genes: NDArray[Any], out: dict[str, Any]) -> None:
            labels = decoded(genes)
            out["F"] = [one(labels) for one in measures]

    found = minimize(Communities(n_var=size, n_obj=2, xl=0, xu=1), NSGA2(100), ("n_gen", 100))
    return [decoded(genes) for genes in np.atleast_2d(found.X)]


def fairness(data: Data) -> str:
    """Fairness.

    `evolve` at its defaults, on fb100-johnshopkins55 by gender, without the people of unknown
    gender in the measure. Each Q is the lowest of three seeds. pymocd and pymoo get both objectives
    as functions, and run once, for 100 generations of 100. pymoo's NSGA-II has its own operators,
    on genes that each choose a neighbour. This graph helped to choose the method.
    """
    network = data["fb100-johnshopkins55"]
    people = data.folder.parent / "attributed" / f"{network.name}.people.csv"
    genders = np.loadtxt(people, delimiter=",", skiprows=1)[:, 0]
    graph, unfairness = mocd.Graph(network.to_sparse()), _unfairness(genders)
    even = Fairness(np.where(genders > 0, genders, np.nan))

    def loss(labels: NDArray[Any]) -> float:
        return -float(enumeration.modularity(labels, network.edges))

    def ours(objective: Any, seed: int) -> list[NDArray[Any]]:
        return [
            one.labels for one in evolve(graph, objectives=("modularity", objective), seed=seed)
        ]

    contenders: dict[str, list[Callable[[], Any]]] = {
        "`Fairness`": [functools.partial(ours, even, seed) for seed in SEEDS],
        "a function in Python": [functools.partial(ours, unfairness, seed) for seed in SEEDS],
        "pymocd": [functools.partial(_by_pymocd, network, [loss, unfairness])],
        "pymoo": [functools.partial(_by_pymoo, network, [loss, unfairness])],
    }
    rows = []
    for name, runs in contenders.items():
        ratios, qualities = [], []
        for run in runs:
            seconds, front = timed(run)
            ratios.append(seconds / timed(mocd.hpmocd, graph, seed=0, threads=THREADS)[0])
            points = [(-loss(labels), 1 - unfairness(labels)) for labels in front]
            reached = ([q for q, fair in points if fair >= least] for least in (0, 0.998, 0.999))
            qualities.append([max(own, default=np.nan) for own in reached])
        lowest = ("none" if np.isnan(q) else f"{q:.4f}" for q in np.min(qualities, axis=0))
        rows.append([name, *lowest, f"{statistics.median(ratios):.1f}"])
    header = ["highest Q", "at a fairness of 0.998", "at 0.999", "time, in runs of `hpmocd`"]
    return table(["", *header], rows)


def grids(data: Data) -> str:
    """Zones of equal size.

    Modularity against the imbalance of sizes, with 8 communities; means of three seeds. For the
    hypervolume, each objective is scaled to [0, 1] over both fronts, and the reference point is
    (1.1, 1.1). These grids helped to choose the method.
    """
    rows = []
    for name in GRIDS:
        graph, figures = mocd.Graph(data[name].to_sparse()), []
        for seed in SEEDS:
            options = {"objectives": ("modularity", "imbalance"), "n_communities": 8, "seed": seed}
            searches = (mocd.evolve, mocd.mogga)
            (time, front), (its_time, its_front) = in_turn(
                1, *(functools.partial(one, graph, threads=THREADS, **options) for one in searches)
            )
            ours, theirs = (one.objectives * [-1, 1] for one in (front, its_front))
            beaten = np.mean([(ours <= point + 1e-12).all(axis=1).any() for point in theirs])
            both = np.vstack([ours, theirs])
            scaled = ((one - both.min(axis=0)) / np.ptp(both, axis=0) for one in (ours, theirs))
            volumes = [moocore.hypervolume(one, ref=[1.1, 1.1]) for one in scaled]
            figures.append([beaten, *volumes, time / its_time])
        beaten, volume, its_volume, ratio = np.mean(figures, axis=0)
        rows.append([name, f"{beaten:.0%}", f"{volume:.3f}", f"{its_volume:.3f}", f"{ratio:.2f}"])
    header = ["`mogga`'s points dominated", "hypervolume", "`mogga`'s", "time, over `mogga`'s"]
    return table(["graph", *header], rows)


def _has_the_exact_hull(seed: int) -> list[bool]:
    random = np.random.default_rng(seed)
    size = int(random.integers(5, 11))
    graph = nx.gnm_random_graph(size, int(random.integers(size, 2 * size)), seed=seed)
    groups = random.permutation(size) % int(random.integers(2, 4))
    values, loads = random.normal(size=size), random.integers(1, 10, size)
    measures: list[tuple[Any, Measure]] = [
        (Fairness(groups), lambda labels: 1 - enumeration.explained(labels, np.eye(3)[groups])),
        (Homogeneity(values), lambda labels: enumeration.explained(labels, values)),
        (Imbalance(loads), lambda labels: -np.bincount(labels, loads).std()),
    ]
    ends, partitions = np.array(graph.edges), list(enumeration.connected_partitions(graph))
    outcomes = []
    for objective, measure in measures:
        front = evolve(graph, objectives=("modularity", objective), seed=seed)
        exact, found = (
            enumeration.hull([(enumeration.modularity(one, ends), measure(one)) for one in some])
            for some in (partitions, [one.labels for one in front])
        )
        outcomes.append(exact.shape == found.shape and np.allclose(exact, found))
    return outcomes


def tiny(data: Data) -> str:
    """Own objectives against enumeration.

    Random graphs of 5 to 10 nodes. The convex hull of the front is compared with that of all
    connected partitions. Graphs of other seeds helped to choose the method.
    """
    counts = np.sum([_has_the_exact_hull(seed) for seed in range(1000, 1100)], axis=0)
    header = ["", "`Fairness`", "`Homogeneity`", "`Imbalance`"]
    return table(header, [["graphs of 100 with the exact hull", *counts]])


def million(data: Data) -> str:
    """Fairness of a million nodes.

    Two groups, whose shares lie between 30 and 70 % in each planted community; one run each. This
    graph chose nothing.
    """
    network = heavy_tailed(1_000_000, seed=2)
    random, planted = np.random.default_rng(0), [network.truth[at] for at in range(network.size)]
    groups = random.random(network.size) < random.uniform(0.3, 0.7, max(planted) + 1)[planted]
    plain = in_new_process(network, "hpmocd", seed=0)
    fair = in_new_process(network, "evolve", seed=0, objectives=("modularity", Fairness(groups)))
    ratios = fair.seconds / plain.seconds, fair.peak_bytes / plain.peak_bytes
    row = [network.name, *(f"{ratio:.2f}" for ratio in ratios)]
    return table(["with `Fairness`, over `hpmocd`", "time", "peak memory"], [row])


TABLES = (fairness, grids, tiny, million)
