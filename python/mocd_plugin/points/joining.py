"""Join the clusters of `best` that one cloud of points would explain as well.

    if `best` is firm: keep it
    if it is a tiling of points with few local dimensions, such as moons or rings:
        take a stable coarser partition of the front, or else the groups of links     links.py
    otherwise, for each group of links: join it if it is one cloud                  cloud.py
    if that leaves a tiling of one group: take a coarse partition of the front into clouds, if any

The test for a cloud compares with a straight lump, so it cannot serve for curved shapes. And links
alone cannot serve in many dimensions, where clusters that do differ still have thick borders.
"""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import IntArray
from mocd_plugin.points.cloud import Sample
from mocd_plugin.points.links import linked_groups, without_strays
from mocd_plugin.results.front import Front, recommending
from mocd_plugin.results.partition import Partition, measure_stability, partitions_of
from mocd_plugin.results.selection import tiling
from mocd_plugin.results.selection.scales import MOST_CONCENTRATED

#: Shapes in a plane lie under this local dimension, and nearly all real tables and cells above it.
_FEW_DIMENSIONS = 2.5
#: Among shapes, a coarser partition needs only this stability to overrule a tiling.
_STABLE_SHAPES = 0.8
#: Only partitions into so few are tried as a whole, since any piece of a cloud is a cloud too.
_MOST_CLOUDS = 4
#: With fewer tiles for each cloud, the tiles are as likely to be the real clusters.
_FEWEST_TILES_A_CLOUD = 4
#: A sample has this many points for each cluster in it, within the bounds.
_POINTS_A_CLUSTER, _SAMPLE_BOUNDS = 40, (1000, 3000)


def join_clouds(front: Front, points: Any, threads: int | None, is_subset: bool = False) -> Front:
    """`front` with the clouds in its `best` joined. `points` has a row for each of its nodes.

    `is_subset` if the graph is a part of a larger one, and so may have strays.
    """
    best, graph = front.best, front.graph
    is_firm = best.stability >= tiling.FIRM
    if graph is None or not graph.n_edges or (is_firm and not is_subset):
        return front
    ends = graph.core.adjacent_pairs()[0]

    def labels_of(partition: Partition) -> IntArray:
        return without_strays(points, ends, partition.labels) if is_subset else partition.labels

    labels = labels_of(best) if is_firm else _joined(front, points, ends, labels_of, threads)
    problem = best.context.problem_in(graph)
    packed = _core.PackedLabels(np.unique(labels, return_inverse=True)[1])
    [new] = partitions_of(problem, [_core.solution_of(problem.core, packed)])
    if new in front:
        new = front[front.index(new)]
    else:
        new.context = best.context
        measure_stability([new], front, problem.core, run_options(threads=threads))
    if new.n_communities == 1:
        front.record = front.record._replace(has_structure=False)
    return recommending(front, new)


def _joined(
    front: Front,
    points: Any,
    ends: IntArray,
    labels_of: Callable[[Partition], IntArray],
    threads: int | None,
) -> IntArray:
    best, everyone = front.best, np.arange(points.shape[0])
    labels = labels_of(best)
    is_shape = (
        tiling.is_a_tiling(best)
        and Sample(points, everyone, _SAMPLE_BOUNDS[0] // 2).local_dimension() < _FEW_DIMENSIONS
    )
    if is_shape and (coarse := tiling.untiled(front, best, _STABLE_SHAPES)) is not best:
        return labels_of(coarse)
    groups = linked_groups(points, ends, labels)
    if is_shape and ((np.bincount(groups[labels]) / len(labels)) ** 2).sum() <= MOST_CONCENTRATED:
        return groups[labels]
    joined = _with_clouds_joined(points, labels, groups, threads)
    if groups.any() or not joined.any() or not tiling.is_a_tiling(best):
        return joined
    # The points have a gap, but it is too faint to be a bottleneck between two tiles.
    coarser = (c for c in front if c.resolution_range and c.scores.terms < best.scores.terms)
    most = min(_MOST_CLOUDS, len(groups) // _FEWEST_TILES_A_CLOUD)
    for parts in itertools.takewhile(lambda one: one.max() < most, map(labels_of, coarser)):
        rows = (np.flatnonzero(parts == part) for part in range(parts.max() + 1))
        samples = (Sample(points, own, _SAMPLE_BOUNDS[0]) for own in rows)
        if parts.any() and all(sample.is_one_cloud(threads, is_cut_off=True) for sample in samples):
            return parts
    return joined


def _with_clouds_joined(
    points: Any, labels: IntArray, groups: IntArray, threads: int | None
) -> IntArray:
    joined, counts = np.arange(len(groups)), np.bincount(groups)
    for group in np.flatnonzero(counts > 1):
        size = int(np.clip(_POINTS_A_CLUSTER * counts[group], *_SAMPLE_BOUNDS))
        if Sample(points, np.flatnonzero(groups[labels] == group), size).is_one_cloud(threads):
            joined[groups == group] = np.argmax(groups == group)
    return np.asarray(joined[labels])
