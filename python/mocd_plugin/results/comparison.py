"""Scores of how far two partitions agree."""

from collections.abc import Hashable, Sequence
from typing import Any, TypedDict

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.membership import labels_for
from mocd_plugin.graph.nodes import MISSING


class Comparison(TypedDict):
    nmi: float
    ami: float
    ari: float
    f1: float


def compare(nodes: Sequence[Hashable], labels: IntArray, truth: Any) -> Comparison:
    metrics = require("sklearn.metrics", "compare")
    expected = labels_for(nodes, truth, "truth")
    known = expected != MISSING
    if nodes and not known.any():
        raise ValueError("truth gives no node a label")
    expected, found = expected[known], labels[known]
    (_, false_pairs), (missed_pairs, true_pairs) = metrics.pair_confusion_matrix(expected, found)
    wrong_pairs = false_pairs + missed_pairs
    return {
        "nmi": float(metrics.normalized_mutual_info_score(expected, found)),
        "ami": adjusted_mutual_information(expected, found),
        "ari": float(metrics.adjusted_rand_score(expected, found)),
        "f1": float(2 * true_pairs / (2 * true_pairs + wrong_pairs)) if wrong_pairs else 1.0,
    }


def adjusted_mutual_information(one: IntArray, other: IntArray) -> float:
    """AMI as scikit-learn defines it (Vinh, Epps and Bailey 2010).

    Its own function goes through every pair of groups, which is quadratic where most groups are
    small. What chance gives a pair depends only on the two sizes, so this goes through those.
    """
    count = len(one)
    (_, rows, row_sizes), (_, columns, column_sizes) = (
        np.unique(labels, return_inverse=True, return_counts=True) for labels in (one, other)
    )
    cells = np.unique(rows * len(column_sizes) + columns, return_counts=True)[1]
    if len(cells) == len(row_sizes) == len(column_sizes):
        return 1.0

    def entropy(sizes: IntArray) -> float:
        return float(-(sizes / count * np.log(sizes / count)).sum())

    log_factorial = np.append(0, np.cumsum(np.log(np.arange(1, count + 1))))

    def log_choose(n: Any, k: Any) -> Any:
        return log_factorial[n] - log_factorial[k] - log_factorial[n - k]

    # `b` has each distinct size of the other's groups once for every overlap `k` that it allows.
    sizes, repeats = np.unique(column_sizes, return_counts=True)
    all_b, times = np.repeat(sizes, sizes), np.repeat(repeats, sizes)
    all_k = np.arange(len(all_b)) - np.repeat(np.cumsum(sizes) - sizes, sizes) + 1
    expected = 0.0
    for a, repeat in zip(*np.unique(row_sizes, return_counts=True), strict=True):
        possible = (all_k <= a) & (all_k >= a + all_b - count)
        b, k = all_b[possible], all_k[possible]
        chance = np.exp(log_choose(a, k) + log_choose(count - a, b - k) - log_choose(count, b))
        information = times[possible] * chance * k * np.log(count * k / (a * b))
        expected += repeat * information.sum() / count
    mean = (entropy(row_sizes) + entropy(column_sizes)) / 2
    return float((2 * mean - entropy(cells) - expected) / (mean - expected))
