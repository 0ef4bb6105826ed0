"""The baselines and `evolve`, against their published figures and pymocd."""

from __future__ import annotations

import statistics
from collections.abc import Callable
from typing import Any

import numpy as np
import pymocd

import mocd_plugin as mocd
from benchmarks.algorithms import SEEDS, fronts
from benchmarks.data import THREADS, Data, Network
from benchmarks.report import table, timed

# Tables 1 and 3 of the HP-MOCD paper: the settings, and the Q of KRM, CCM and CDRME.
TABLE_1: dict[str, Any] = {"population": 100, "crossover_rate": 0.9, "mutation_rate": 0.1}
TABLE_3 = {
    "karate": (0.415, 0.418, 0.257),
    "dolphins": (0.508, 0.518, 0.365),
    "polbooks": (0.491, 0.524, 0.452),
    "football": (0.563, 0.578, 0.522),
    "email-eu-core": (0.207, 0.188, 0.396),
    "cora-databases": (0.515, 0.510, 0.667),
    "cora-networking": (0.435, 0.450, 0.612),
    "cora-os": (0.359, 0.373, 0.569),
}
# Tables 5 and 4 of the I-NSGAII paper: Q and NMI.
GANET = {
    "karate": (0.3998, 0.5998),
    "dolphins": (0.4824, 0.6981),
    "polbooks": (0.4906, 0.5930),
    "football": (0.5840, 0.6656),
}
pymocd.max_cores(THREADS)


def mean_q(algorithm: Any, network: Network, settings: dict[str, Any]) -> float:
    found = fronts(algorithm, network.to_sparse(), generations=200, **settings)
    return statistics.mean(front.best.modularity for front in found)


def published(data: Data) -> str:
    rows = []
    for name, figures in TABLE_3.items():
        network, row = data[name], [name]
        for algorithm, theirs in zip((mocd.krm, mocd.ccm), figures[:2], strict=True):
            as_listed = mean_q(algorithm, network, TABLE_1)
            as_designed = mean_q(algorithm, network, {**TABLE_1, "mutation_rate": None})
            row += [f"{as_listed:.3f} ({theirs:.3f})", f"{as_designed:.3f}"]
        best = (
            [one.best for one in fronts(mocd.ganet, network.to_sparse())] if name in GANET else []
        )
        scores = [[one.modularity, one.compare(network.truth)["nmi"]] for one in best]
        for column in range(2):
            highest = max((score[column] for score in scores), default=None)
            row.append("" if highest is None else f"{highest:.3f} ({GANET[name][column]:.3f})")
        rows.append(row)
    header = ["mean Q: `krm`", "at 1/n", "`ccm`", "at 1/n", "`ganet`: highest Q", "highest NMI"]
    return table(["graph", *header], rows)


def peers(data: Data) -> str:
    network = data["pgp"]
    graph, scorer = network.to_networkx(), network.to_igraph()
    ends, degrees = network.edges.T.copy(), np.bincount(network.edges.ravel())

    def f1(labels: Any) -> float:
        return float(np.not_equal(*labels[ends]).mean())

    def f2(labels: Any) -> float:
        return float(np.square(np.bincount(labels, degrees) / degrees.sum()).sum())

    def for_pymocd(objective: Callable[[Any], float]) -> Callable[[Any, dict[int, int]], float]:
        return lambda _, found: objective(np.fromiter(map(found.get, range(len(found))), np.int64))

    def with_own_objectives(graph: Any, **settings: Any) -> Any:
        return pymocd.HpMocd(graph, objectives=[*map(for_pymocd, (f1, f2))], **settings).run()

    pairs: dict[str, tuple[Any, Any, dict[str, Any]]] = {
        "`shi_mocd`, `mocd_q`": (mocd.shi_mocd, pymocd.mocd_q, {"generations": 100}),
        "`krm`": (mocd.krm, pymocd.krm, {"generations": 100}),
        "`ccm`": (mocd.ccm, pymocd.ccm, {"generations": 100}),
        "`evolve`, `HpMocd`; f1 and f2 in Python": (
            mocd.evolve,
            with_own_objectives,
            {"generations": 20, "objectives": (f1, f2), "operators": "hpmocd"},
        ),
    }
    rows = []
    for name, (ours, theirs, options) in pairs.items():
        same = {
            "pop_size": 100,
            "num_gens": options["generations"],
            "cross_rate": 0.9,
            "mut_rate": 0.1,
        }
        runs = [
            (
                timed(ours, graph, seed=seed, threads=THREADS, **TABLE_1, **options),
                timed(theirs, graph, **same),
            )
            for seed in range(3)
        ]
        our_time, their_time = (statistics.median(run[side][0] for run in runs) for side in (0, 1))
        our_q = [front.best.modularity for (_, front), _ in runs]
        their_q = [scorer.modularity([found[node] + 1 for node in graph]) for _, (_, found) in runs]
        times = f"{our_time:.2f} s", f"{their_time:.1f} s", f"**{their_time / our_time:.1f}**"
        rows.append(
            [
                name,
                *times,
                *(f"{np.mean(q):.3f} ± {np.std(q, ddof=1):.3f}" for q in (our_q, their_q)),
            ]
        )
    return table(["on pgp", "ours", "pymocd", "ratio", "Q, ours", "Q, pymocd"], rows)


def _at_defaults(ours: Any, theirs: Any, network: Network) -> tuple[list[float], list[float]]:
    """Ours and pymocd's in turn, from a networkx graph: the mean Q and the median time of each."""
    graph, scorer = network.to_networkx(), network.to_igraph()
    qualities, times = [], []
    for seed in SEEDS:
        our_time, front = timed(ours, graph, seed=seed, threads=THREADS)
        their_time, found = timed(theirs, graph)
        their_q = scorer.modularity([found[node] + 1 for node in graph])
        qualities.append([front.best.modularity, their_q])
        times.append([our_time, their_time])
    return np.mean(qualities, axis=0).tolist(), np.median(times, axis=0).tolist()


def cdrme(data: Data) -> str:
    rows, all_qualities = [], []
    for name, (_, _, in_paper) in TABLE_3.items():
        qualities, (ours, theirs) = _at_defaults(mocd.cdrme, pymocd.cdrme, data[name])
        all_qualities.append([*qualities, in_paper])
        times = f"{1000 * ours:.1f} ms", f"{1000 * theirs:.1f} ms", f"**{theirs / ours:.1f}**"
        rows.append([name, *(f"{q:.3f}" for q in all_qualities[-1]), *times])
    rows.append(["**mean**", *(f"{q:.3f}" for q in np.mean(all_qualities, axis=0)), "", "", ""])
    header = ["Q: ours", "pymocd", "the HP-MOCD paper", "time: ours", "pymocd", "times as fast"]
    return table(["graph", *header], rows)


TABLES = (published, peers, cdrme)
