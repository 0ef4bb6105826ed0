"""Scores of how far two partitions agree."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, TypedDict

from mocd_plugin._types import IntArray
from mocd_plugin.adapters.membership import labels_for
from mocd_plugin.graphs.matching import MISSING
from mocd_plugin.system.extras import require


class Agreement(TypedDict):
    nmi: float
    ami: float
    ari: float
    f1: float


def agreement(nodes: Sequence[Hashable], labels: IntArray, truth: Any) -> Agreement:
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
        "ami": float(metrics.adjusted_mutual_info_score(expected, found)),
        "ari": float(metrics.adjusted_rand_score(expected, found)),
        "f1": float(2 * true_pairs / (2 * true_pairs + wrong_pairs)) if wrong_pairs else 1.0,
    }
