"""Choose a partition by a few nodes whose groups the user knows."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.membership import numbered, values_for
from mocd_plugin.graph.nodes import MISSING
from mocd_plugin.results.comparison import adjusted_mutual_information
from mocd_plugin.results.partition import Partition
from mocd_plugin.results.selection import score_of

#: A few nodes agree with a poor partition now and then by chance. So a candidate needs this share
#: of the highest score, and its own share counts with this weight beside its agreement.
_LEAST_SHARE, _WEIGHT_OF_SCORE = 0.4, 0.5
#: An agreement under the first must be higher than with each of so many shuffles of the labels.
_CLEAR, _SHUFFLES = 0.3, 99


def two_groups(labels: list[Any]) -> IntArray:
    """The known labels, numbered. Raises ValueError unless there are at least two."""
    classes = numbered(labels, "known")
    if classes.max(initial=MISSING) < 1:
        fault = "gives all its nodes one label" if 0 in classes else "labels no node"
        raise ValueError(
            f"known {fault}, so it cannot tell partitions apart; give nodes of at least two groups"
        )
    return classes


def by_known_nodes(known: Any, allowed: Sequence[Partition], usual: Partition) -> Partition:
    """The one of `allowed` with the highest agreement + ½ · score / highest score.

    It is `usual`, which is the choice without known nodes, if they favour none.
    """
    classes = two_groups(values_for(usual.nodes, known, "known"))
    nodes = np.flatnonzero(classes != MISSING)
    classes, has_pairs = classes[nodes], classes.max() + 1 < len(nodes)

    def agreement(labels: IntArray) -> float:
        if has_pairs:
            return adjusted_mutual_information(classes, labels)
        # With one node in each group, chance explains every agreement and AMI is 0. What the nodes
        # then say is that they belong apart, so this is the share of their pairs that are.
        sizes = np.unique(labels, return_counts=True)[1]
        return float(1 - (sizes * (sizes - 1)).sum() / (len(nodes) * (len(nodes) - 1)))

    scores = np.array([score_of(one) for one in allowed])
    shares: FloatArray = scores / scores.max() if scores.max() > 0 else np.ones(len(scores))
    is_usual = np.array([one is usual for one in allowed])
    shares[is_usual & (shares < _LEAST_SHARE)] = 1  # it has overruled the scores of tiles
    candidates = np.flatnonzero(shares >= _LEAST_SHARE)
    agreements = np.array([agreement(allowed[at].labels[nodes]) for at in candidates])
    winner = int(np.argmax(agreements + _WEIGHT_OF_SCORE * shares[candidates]))
    chosen, own = allowed[int(candidates[winner])], agreements[winner]
    if np.ptp(agreements) <= 1e-9:
        return usual
    random = np.random.default_rng(0)
    shuffled = (agreement(random.permutation(chosen.labels[nodes])) for _ in range(_SHUFFLES))
    beats_chance = own >= _CLEAR or not has_pairs or all(one < own for one in shuffled)
    return chosen if beats_chance else usual
