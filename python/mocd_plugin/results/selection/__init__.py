"""The rules that choose among the partitions of a front. `criteria.py` names those of `select`.

This module has the measures that the rules share.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition

#: One community often describes a small graph most briefly, but it is no answer. So some rules pass
#: over a partition with less modularity than this.
LEAST_MODULARITY = 0.05


def excess_of(partition: Partition) -> float:
    """The modularity under the search's model, less what one community would have beyond chance."""
    intra, inter = partition.scores.terms
    return 1 - intra - inter - partition.context.model.coupling_share


def score_of(partition: Partition) -> float:
    """Modularity times stability, but stability does not lift a modularity under 0."""
    return min(excess_of(partition), excess_of(partition) * partition.stability)


def concentration_of(partition: Partition) -> float:
    """f2, whose inverse is the effective number of communities.

    Under signs f2 is a difference, and the sum of the squared shares of the nodes stands for it.
    """
    model = partition.context.model
    if model.signed:
        return float(((np.bincount(partition.labels) / max(len(partition.nodes), 1)) ** 2).sum())
    return partition.scores.terms[1] / max(1 - model.coupling_share, 1e-9)
