"""Choose a partition by a few nodes whose groups the user knows."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.membership import numbered, values_for
from mocd_plugin.graph.nodes import MISSING, Nodes
from mocd_plugin.results.comparison import adjusted_mutual_information
from mocd_plugin.results.partition import Partition
from mocd_plugin.results.selection import score_of

#: A few nodes agree with a poor partition now and then by chance. So a candidate needs this share
#: of the highest score, and its own share counts with this weight beside its agreement.
_LEAST_SHARE, _WEIGHT_OF_SCORE = 0.4, 0.5
#: An agreement under the first must be higher than with each of so many shuffles of the labels.
_CLEAR, _SHUFFLES = 0.3, 99


def check_known(known: Any) -> None:
    """Raise for what shows without the front, so that a long search need not come first."""
    if isinstance(known, Mapping):
        _require_two_groups(numbered(list(known.values()), "known"))


def _require_two_groups(classes: IntArray) -> None:
    if classes.max(initial=MISSING) < 1:
        fault = "gives all its nodes one label" if 0 in classes else "labels no node"
        raise ValueError(
            f"known {fault}, so it cannot tell partitions apart; give nodes of at least two groups"
        )


class KnownNodes:
    """The nodes that have a label in `known`."""

    def __init__(self, nodes: Nodes, known: Any) -> None:
        classes = numbered(values_for(nodes, known, "known"), "known")
        _require_two_groups(classes)
        self._positions = np.flatnonzero(classes != MISSING)
        self._classes = classes[self._positions]

    def choose(self, allowed: Sequence[Partition], usual: Partition) -> Partition:
        """The one of `allowed` with the highest agreement + ½ · score / highest score.

        It is `usual`, which is the choice without known nodes, if they favour none.
        """
        scores = np.array([score_of(one) for one in allowed])
        shares: FloatArray = scores / scores.max() if scores.max() > 0 else np.ones(len(scores))
        is_usual = np.array([one is usual for one in allowed])
        shares[is_usual & (shares < _LEAST_SHARE)] = 1  # it has overruled the scores of tiles
        candidates = np.flatnonzero(shares >= _LEAST_SHARE)
        agreements = np.array([self._agreement(self._labels_in(allowed[at])) for at in candidates])
        winner = int(np.argmax(agreements + _WEIGHT_OF_SCORE * shares[candidates]))
        chosen = allowed[int(candidates[winner])]
        is_favoured = np.ptp(agreements) > 1e-9 and self._beats_chance(chosen, agreements[winner])
        return chosen if is_favoured else usual

    def _beats_chance(self, partition: Partition, agreement: float) -> bool:
        random, labels = np.random.default_rng(0), self._labels_in(partition)
        shuffled = (self._agreement(random.permutation(labels)) for _ in range(_SHUFFLES))
        has_pairs = self._classes.max() + 1 < len(labels)
        return agreement >= _CLEAR or not has_pairs or all(one < agreement for one in shuffled)

    def _labels_in(self, partition: Partition) -> IntArray:
        return np.asarray(partition.labels[self._positions])

    def _agreement(self, labels: IntArray) -> float:
        count = len(labels)
        if self._classes.max() + 1 < count:
            return adjusted_mutual_information(self._classes, labels)
        # With one node in each group, chance explains every agreement and AMI is 0. What the nodes
        # then say is that they belong apart, so this is the share of their pairs that are.
        sizes = np.unique(labels, return_counts=True)[1]
        return float(1 - (sizes * (sizes - 1)).sum() / (count * (count - 1)))
