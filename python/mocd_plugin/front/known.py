"""Choose a partition by a few nodes whose groups the user knows."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.front.agreement import adjusted_mutual_information
from mocd_plugin.front.partition import Partition
from mocd_plugin.graph.matching import MISSING, Nodes
from mocd_plugin.graph.membership import numbered, values_for

#: A few nodes agree with a poor partition now and then by chance. So a candidate needs this share
#: of the highest score, and its own share counts with this weight beside its agreement.
_LEAST_SHARE, _WEIGHT_OF_SCORE = 0.4, 0.5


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

    def choose(self, front: Sequence[Partition], allowed: Sequence[Partition]) -> Partition:
        """The one of `allowed` with the highest agreement + ½ · score / highest score."""
        scores = np.array([one._score for one in allowed])
        shares: FloatArray = scores / scores.max() if scores.max() > 0 else np.ones(len(scores))
        candidates = np.flatnonzero(shares >= _LEAST_SHARE)
        agreements = np.array([self._agreement(allowed[at]) for at in candidates])
        # The rest of the front is looked at only until one partition differs.
        everywhere = itertools.chain(agreements, map(self._agreement, front))
        if len(front) > 1 and all(abs(one - agreements[0]) < 1e-9 for one in everywhere):
            raise ValueError(
                "every partition of the front agrees equally with known, so it cannot tell them "
                "apart; give more nodes"
            )
        totals = agreements + _WEIGHT_OF_SCORE * shares[candidates]
        return allowed[int(candidates[np.argmax(totals)])]

    def _agreement(self, partition: Partition) -> float:
        labels: IntArray = partition.labels[self._positions]
        count = len(labels)
        if self._classes.max() + 1 < count:
            return adjusted_mutual_information(self._classes, labels)
        # With one node in each group, chance explains every agreement and AMI is 0. What the nodes
        # then say is that they belong apart, so this is the share of their pairs that are.
        sizes = np.unique(labels, return_counts=True)[1]
        return float(1 - (sizes * (sizes - 1)).sum() / (count * (count - 1)))
