"""How steady the recommendation is, what the scales offer, and what a few known nodes add."""

from __future__ import annotations

import contextlib
import itertools
import random
from typing import Any, NamedTuple

import numpy as np
from sklearn.metrics import adjusted_rand_score

from benchmarks.data import Data, Network
from benchmarks.labelled import NAMES, agreement, held_out
from benchmarks.pick import PEERS, side_by_side
from benchmarks.report import table

SEEDS = 4
KNOWN_NODES = 20
#: Two seeds disagree if the ARI of their recommendations is under this.
LEAST_ARI = 0.6


class Run(NamedTuple):
    labels: Any
    amis: dict[str, float]
    has_finer: bool
    has_coarser: bool
    #: The largest share of the weight in one community, of any scale but `best`.
    largest_share: float


def _run(network: Network, seed: int) -> Run:
    front, graph = network.front(seed, threads=1), network.to_igraph()
    weights = None if network.weights is None else network.weights.tolist()
    random.seed(seed)
    known = dict(random.sample(sorted(network.truth.items()), KNOWN_NODES))
    informed = front.best
    with contextlib.suppress(ValueError):  # if the nodes tell nothing, a user keeps `best`
        informed = front.select(known=known)
    found = {
        "`best`": front.best.labels,
        "known": informed.labels,
        "Leiden": PEERS["Leiden"](graph, weights).membership,
    }
    amis = {name: agreement(network, one)[0] for name, one in found.items()}
    scales = front.scales()
    amis["scales"] = max(agreement(network, one.labels)[0] for one in scales)
    strengths, place = np.array(graph.strength(weights=weights)), scales.index(front.best)
    shares = [np.bincount(one.labels, strengths).max() for one in scales if one is not front.best]
    largest = max(shares, default=0) / strengths.sum()
    return Run(front.best.labels, amis, place < len(scales) - 1, place > 0, largest)


def _runs(data: Data) -> dict[str, list[list[Run]]]:
    groups = {
        "chose the score": [data[name] for name in NAMES],
        "others": [one for family in held_out(data).values() for one in family],
    }
    return {f"{name} ({len(own)})": side_by_side(_run, own, SEEDS) for name, own in groups.items()}


def _mean_ami(graphs: list[list[Run]], name: str) -> str:
    return f"{np.mean([run.amis[name] for runs in graphs for run in runs]):.3f}"


def _is_unsteady(runs: list[Run]) -> bool:
    pairs = itertools.combinations((run.labels for run in runs), 2)
    return bool(min(itertools.starmap(adjusted_rand_score, pairs)) < LEAST_ARI)


def choices(data: Data) -> str:
    """Scales and known nodes.

    Four seeds. The known nodes are drawn at random, and AMI counts all nodes. A graph is *unsteady*
    if two seeds recommend partitions whose ARI is under 0.6. The rule for the middle of the plateau
    was chosen on both sets of graphs. The last three columns say how often `scales()` has a
    partition finer and coarser than `best`, and the largest share of the weight that one community
    has in any of those.
    """
    rows = []
    for group, graphs in _runs(data).items():
        runs = [run for own in graphs for run in own]
        rows.append(
            [
                group,
                *(_mean_ami(graphs, name) for name in ("Leiden", "`best`", "known", "scales")),
                sum(map(_is_unsteady, graphs)),
                f"{np.mean([run.has_finer for run in runs]):.0%}",
                f"{np.mean([run.has_coarser for run in runs]):.0%}",
                f"{max(run.largest_share for run in runs):.0%}",
            ]
        )
    amis = ["AMI: Leiden", "`best`", f"{KNOWN_NODES} known nodes", "best of `scales()`"]
    scales = ["a finer scale", "a coarser scale", "largest community"]
    return table(["graphs", *amis, "unsteady graphs", *scales], rows)


TABLES = (choices,)
