"""Whether robustness tells real communities."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Iterator

import networkx as nx
import numpy as np

import mocd_plugin as mocd
from benchmarks.data import Data, Network
from benchmarks.labelled import NAMES, nearest_neighbours
from benchmarks.report import table

TRUSTED = 0.6


def robustness(data: Data) -> str:
    """Robustness of noise and of a clique.

    The noise is the 15-NN graph of 3,000 points, and the random graph has 1,000 nodes and 5,000
    edges; five of each. None of these graphs chose the method.
    """

    def highest_in_noise(dimensions: int) -> str:
        def highest(seed: int) -> float:
            points = np.random.default_rng(seed).normal(size=(3000, dimensions))
            front = nearest_neighbours("noise", points, np.zeros(3000, int)).front(seed)
            return float(np.nanmax(front.select("plateau").robustness()))

        return f"{max(map(highest, range(5))):.2f}"

    def clique_and_others(seed: int) -> tuple[float, float]:
        graph = nx.gnm_random_graph(1000, 5000, seed=seed)
        graph.add_edges_from(nx.complete_graph(20).edges)
        best = mocd.hpmocd(graph, seed=seed).best
        values, own = best.robustness(), np.bincount(best.labels[:20]).argmax()
        return values[own], np.delete(values, own)[
            np.delete(np.bincount(best.labels), own) > 1
        ].max()

    def trusted_share(name: str) -> float:
        best = data[name].front().best
        return float(np.mean(best.robustness()[best.labels] > TRUSTED))

    cliques, others = zip(*map(clique_and_others, range(5)), strict=True)
    rows = [
        [f"The highest, in Gaussian noise of {count} dimensions", highest_in_noise(count)]
        for count in (2, 10, 20)
    ]
    rows.append(["The lowest, of a clique of 20 in a random graph", f"{min(cliques):.2f}"])
    rows.append(["The highest, of the other communities there", f"{max(others):.2f}"])
    share = statistics.median(map(trusted_share, NAMES))
    rows.append(
        [f"Nodes above {TRUSTED}, on the median of {len(NAMES)} real graphs", f"{share:.0%}"]
    )
    return table(["robustness", ""], rows)


def calibration(data: Data) -> str:
    """Robustness and known classes.

    The communities of `best` on the 47 labelled graphs, which chose the thresholds of the manual.
    Each graph counts alike, and each community by its size. *Purity* is the share of a community's
    most common class.
    """

    def communities(network: Network) -> Iterator[tuple[float, float, float, float]]:
        """Robustness, share of the nodes, the top class's share, and the Jaccard index with it."""
        best, truth = network.front().best, np.array(list(network.truth.values()))
        labels = best.labels[list(network.truth)]
        for label, value in enumerate(best.robustness()):
            classes, counts = np.unique(truth[labels == label], return_counts=True)
            if len(counts):
                union = counts.sum() + (truth == classes[counts.argmax()]).sum() - counts.max()
                size = counts.sum()
                yield value, size / len(truth), counts.max() / size, counts.max() / union

    values, sizes, purity, jaccard = np.array(
        [row for name in NAMES for row in communities(data[name])]
    ).T
    edges = (0, 0.3, 0.4, 0.5, 0.6, 0.75, 0.9, 1.001)
    bands = {
        f"{low} to {high:.2g}": (low <= values) & (values < high)
        for low, high in itertools.pairwise(edges)
    }
    rows = [
        [name, f"{sizes[inside].sum() / len(NAMES):.0%}"]
        + [f"{np.average(one[inside], weights=sizes[inside]):.2f}" for one in (purity, jaccard)]
        for name, inside in (bands | {"NaN": np.isnan(values)}).items()
    ]
    return table(["robustness", "nodes", "purity", "Jaccard index with a class"], rows)


TABLES = (robustness, calibration)
