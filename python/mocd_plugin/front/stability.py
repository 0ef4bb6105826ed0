"""Stability where no search has measured it: in older saved fronts, and for nested levels."""

from __future__ import annotations

from collections.abc import Sequence

from mocd_plugin import _core
from mocd_plugin.front.partition import Partition
from mocd_plugin.system.run_options import run_options


def measure_stability(
    partitions: Sequence[Partition], graph: _core.Problem | None, run: _core.RunOptions
) -> list[tuple[float, float]]:
    """Each one's stability among them, and its γ. Without a graph, all nodes weigh alike."""
    return _core.stabilities([partition._to_core() for partition in partitions], graph, run)


def upgrade(partitions: Sequence[Partition]) -> bool | None:
    """Give stability to a front that was saved without it, and return its `has_structure`."""
    found = measure_stability(partitions, None, run_options())
    for partition, stability in zip(partitions, found, strict=True):
        partition._stability = stability
    # The test needs the graph. A short description is the best evidence at hand, and says only yes.
    return any(one.description_length < 0 < one.modularity for one in partitions) or None
