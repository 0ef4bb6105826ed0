"""How steady the recommendation is, what the scales offer, and what a few known nodes add."""

from __future__ import annotations

import contextlib
import functools
import itertools
import random
from typing import Any, NamedTuple

import numpy as np
from sklearn.metrics import adjusted_rand_score

import mocd_plugin as mocd
from benchmarks.data import Data, Network
from benchmarks.labelled import NAMES, agreement, held_out
from benchmarks.pick import PEERS, side_by_side
from benchmarks.report import table

SEEDS = 4
KNOWN_NODES = 20
RULES = {"highest score": "stability", "`best`": "plateau"}


class Run(NamedTuple):
    labels: dict[str, Any]
    amis: dict[str, float]
    has_finer: bool
    has_coarser: bool
    #: The largest share of the weight in one community, of any scale but `best`.
    largest_share: float


def _run(network: Network, seed: int) -> Run:
    front, graph = network.front(seed, threads=1), network.to_igraph()
    weights = None if network.weights is None else network.weights.tolist()
    random.seed(seed)
    chosen = {name: front.select(by) for name, by in RULES.items()}  # type: ignore[arg-type]
    labels = {name: partition.labels for name, partition in chosen.items()}
    known = dict(random.sample(sorted(network.truth.items()), KNOWN_NODES))
    informed = front.best
    with contextlib.suppress(ValueError):  # if the nodes tell nothing, a user keeps `best`
        informed = front.select(known=known)
    found = labels | {
        "known": informed.labels,
        "Leiden": PEERS["Leiden"](graph, weights).membership,
    }
    amis = {name: agreement(network, one)[0] for name, one in found.items()}
    scales = front.scales()
    amis["scales"] = max(agreement(network, one.labels)[0] for one in scales)
    strengths, place = np.array(graph.strength(weights=weights)), scales.index(front.best)
    shares = [np.bincount(one.labels, strengths).max() for one in scales if one is not front.best]
    largest = max(shares, default=0) / strengths.sum()
    return Run(labels, amis, place < len(scales) - 1, place > 0, largest)


@functools.cache
def _runs(data: Data) -> dict[str, list[list[Run]]]:
    groups = {
        "chose the score": [data[name] for name in NAMES],
        "others": [one for family in held_out(data).values() for one in family],
    }
    return {f"{name} ({len(own)})": side_by_side(_run, own, SEEDS) for name, own in groups.items()}


def _mean_ami(graphs: list[list[Run]], name: str) -> str:
    return f"{np.mean([run.amis[name] for runs in graphs for run in runs]):.3f}"


def seeds(data: Data) -> str:
    def is_unsteady(runs: list[Run], rule: str) -> bool:
        pairs = itertools.combinations((run.labels[rule] for run in runs), 2)
        return bool(min(itertools.starmap(adjusted_rand_score, pairs)) < 0.6)

    rows: list[list[Any]] = []
    for group, graphs in _runs(data).items():
        unsteady = [sum(is_unsteady(runs, rule) for runs in graphs) for rule in RULES]
        rows.append([f"Unsteady graphs: {group}", *unsteady])
        rows.append([f"Mean AMI: {group}", *(_mean_ami(graphs, rule) for rule in RULES)])
    for name in ("com-dblp", "cond-mat-2005"):
        fronts = [mocd.hpmocd(data[name].edges, seed=seed) for seed in range(SEEDS)]
        counts = [[one.select(by).n_communities for one in fronts] for by in RULES.values()]  # type: ignore[arg-type]
        rows.append(
            [f"Communities of {name}", *(f"{min(one):,} to {max(one):,}" for one in counts)]
        )
    return table(["", *RULES], rows)


def choices(data: Data) -> str:
    rows = []
    for group, graphs in _runs(data).items():
        runs = [run for own in graphs for run in own]
        rows.append(
            [
                group,
                *(_mean_ami(graphs, name) for name in ("Leiden", "`best`", "known", "scales")),
                f"{np.mean([run.has_finer for run in runs]):.0%}",
                f"{np.mean([run.has_coarser for run in runs]):.0%}",
                f"{max(run.largest_share for run in runs):.0%}",
            ]
        )
    amis = ["AMI: Leiden", "`best`", f"{KNOWN_NODES} known nodes", "best of `scales()`"]
    return table(["graphs", *amis, "a finer scale", "a coarser scale", "largest community"], rows)


TABLES = (seeds, choices)
