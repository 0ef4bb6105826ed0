"""Tell a *tiling* from communities, and find the coarse partition that it hides.

A nearest-neighbour graph of one cloud of points has no communities. Yet any partition of it into
compact pieces, or *tiles*, has a high modularity, so that a tiling can outscore a coarse partition
that is right. Tiles give themselves away: their borders move with the resolution, and their sizes
are all alike.
"""

from collections.abc import Sequence

from mocd_plugin.results.partition import Partition
from mocd_plugin.results.selection import concentration_of, excess_of

#: Tiles have a stability of 0.5 to 0.8, or a little more among a few hundred points. A partition
#: with this much is *firm*, and is taken at its word.
FIRM = 0.85
#: The most communities of a tiling, over their effective number, which is 1 for equal sizes.
_MOST_UNEVEN = 1.2
#: The stability that overrules a tiling. Wrong coarse partitions of real graphs reach 0.97.
_VERY_STABLE = 0.98
#: A giant with a few detached crumbs is perfectly stable too, but has less modularity than this.
_MODULARITY_OF_CRUMBS = 0.01
_POWER_OF_STABILITY = 5


def is_a_tiling(partition: Partition) -> bool:
    unevenness = partition.n_communities * concentration_of(partition)
    return partition.stability < FIRM and unevenness < _MOST_UNEVEN


def untiled(
    partitions: Sequence[Partition], chosen: Partition, least_stability: float = _VERY_STABLE
) -> Partition:
    """`chosen`, unless it is a tiling, and the steadiest partition is coarser and stable enough."""
    ranged = [p for p in partitions if p.resolution_range and excess_of(p) >= _MODULARITY_OF_CRUMBS]
    if not ranged or not is_a_tiling(chosen):
        return chosen
    steadiest = max(ranged, key=lambda one: excess_of(one) * one.stability**_POWER_OF_STABILITY)
    is_coarser = steadiest.n_communities < chosen.n_communities
    return steadiest if is_coarser and steadiest.stability >= least_stability else chosen
