"""Test whether some points form one *cloud*: a single lump, with no gap in it.

This is the gap statistic of Tibshirani, Walther and Hastie (2001), taken along the front. The
*null* is a lump of as many random points, with the same extent along each principal axis. Both get
a nearest-neighbour graph. The points are one cloud if no coarse partition cuts their graph much
more cheaply than one with the same f2 cuts the null's.
"""

from typing import Any

import numpy as np

from mocd_plugin._util.extras import is_sparse
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.algorithms.hpmocd import hpmocd

_NEIGHBOURS = 15
#: The cuts are compared at these values of f2, which are those of 2 to 12 equal parts.
_CONCENTRATIONS = 1 / np.array([2, 3, 4, 6, 8, 12])
#: One cloud has at least this share of the null's cut at each of them.
_LEAST_SHARE = 0.8
#: Between these shares, the null's own noise could decide, so further nulls are drawn.
_DOUBTFUL, _MOST_NULLS = (0.7, 0.9), 3
#: Halfway between the kurtosis of a uniform distribution, 1.8, and that of a normal one, 3.
_FLAT_KURTOSIS = 2.4
#: In more local dimensions than this, one flat side hardly makes a cloud easier to cut.
_FEW_DIMENSIONS = 3.5
#: The kurtosis is that of the long principal axes, and of so many at most.
_MOST_AXES = 10
#: The distance between the quartiles of a normal distribution, in standard deviations.
_NORMAL_QUARTILE_RANGE = 1.349
#: Under these, the nearest neighbours of a point are much the same as by Euclidean distance.
_LIKE_EUCLIDEAN = ("euclidean", "l2", "sqeuclidean", "minkowski", "manhattan", "l1", "cityblock")


def in_euclidean_space(points: Any, metric: Any) -> Any:
    """Points whose Euclidean neighbours are those under `metric`. None if there are no such."""
    if metric == "correlation" and not is_sparse(points):
        points, metric = points - points.mean(axis=1, keepdims=True), "cosine"
    if metric != "cosine":
        return points if isinstance(metric, str) and metric in _LIKE_EUCLIDEAN else None
    points = points.astype(np.float64)
    squares = points.multiply(points) if is_sparse(points) else points**2
    factors = 1 / np.sqrt(np.maximum(np.asarray(squares.sum(axis=1)).reshape(-1, 1), 1e-300))
    return points.multiply(factors).tocsr() if is_sparse(points) else points * factors


class Sample:
    """At most `size` of the `rows` of `points`, which may be sparse.

    All pairs of them are compared, so `size` bounds the time. The draws have a fixed seed, so that
    the answer for a set of points does not change with the seed of the search.
    """

    def __init__(self, points: Any, rows: IntArray, size: int) -> None:
        self._random = np.random.default_rng(0)
        chosen = points[np.sort(self._random.permutation(rows)[:size])].astype(np.float64)
        if is_sparse(chosen):
            chosen = chosen[:, np.unique(chosen.indices)].toarray()
        self._points = chosen - chosen.mean(axis=0)
        self._neighbours, self._distances = _nearest(self._points)

    def local_dimension(self) -> float:
        """The estimate of Levina and Bickel (2004), from how fast the neighbours recede."""
        logs = np.log(np.maximum(self._distances, 1e-150))
        growth = np.median((logs[:, -1:] - logs).sum(axis=1)) / max(logs.shape[1] - 1, 1)
        return float(1 / max(growth, 1e-9))

    def is_one_cloud(self, threads: int | None, is_cut_off: bool = False) -> bool:
        """`is_cut_off` if a partition has cut these points off others, which leaves a flat side."""
        if not self._points.any():
            return True
        axes, extents, _ = np.linalg.svd(self._points, full_matrices=False)
        # A box is easier to cut than a Gaussian, so it is the null for flat points.
        is_flat = _kurtosis(axes[:, extents > extents[0] / 4][:, :_MOST_AXES]) < _FLAT_KURTOSIS
        is_clipped = is_cut_off and self.local_dimension() < _FEW_DIMENSIONS
        draw = self._random.uniform if is_flat or is_clipped else self._random.normal
        # A few outliers would stretch the null along the first axis, and make it too easy to cut.
        # So the quartiles set the extents, but no axis shrinks more than that one.
        quartiles = np.quantile(axes, (0.25, 0.75), axis=0) * np.sqrt(len(axes))
        factors = np.clip(np.ptp(quartiles, axis=0) / _NORMAL_QUARTILE_RANGE, 0.1, 1)
        extents = extents * np.maximum(factors, factors[0])
        own, of_nulls = _cuts(self._neighbours, threads), []
        for _ in range(_MOST_NULLS):
            of_nulls.append(_cuts(_nearest(draw(size=axes.shape) * extents)[0], threads))
            share = ((own + 1e-12) / (np.mean(of_nulls, axis=0) + 1e-12)).min()
            if not _DOUBTFUL[0] < share < _DOUBTFUL[1]:
                break
        return bool(share >= _LEAST_SHARE)


def _kurtosis(axes: FloatArray) -> float:
    """Mardia's kurtosis of orthonormal axes, on the scale of one axis. No rotation changes it."""
    size, count = axes.shape
    return float(size * ((axes**2).sum(axis=1) ** 2).sum() / count - count + 1)


def _nearest(points: FloatArray) -> tuple[IntArray, FloatArray]:
    """Each point's nearest others, and its rising distances to them."""
    count = min(_NEIGHBOURS, max((len(points) - 1) // 2, 1))
    norms = np.einsum("ij,ij->i", points, points)
    # A row's own norm is left out until the end, since it does not change the order in that row.
    squares = (-2 * points) @ points.T
    squares += norms
    np.fill_diagonal(squares, np.inf)
    neighbours = np.argpartition(squares, count - 1, axis=1)[:, :count]
    nearest = np.take_along_axis(squares, neighbours, axis=1) + norms[:, None]
    return neighbours, np.sqrt(np.maximum(np.sort(nearest, axis=1), 0))


def _cuts(neighbours: IntArray, threads: int | None) -> FloatArray:
    """The f1 of the graph's envelope at each of `_CONCENTRATIONS`."""
    count = len(neighbours)
    sources = np.arange(count)[:, None]
    pairs = np.unique(np.minimum(sources, neighbours) * count + np.maximum(sources, neighbours))
    front = hpmocd(np.column_stack(np.divmod(pairs, count)), generations=1, seed=0, threads=threads)
    intra, inter = np.array([one.scores.terms for one in front if one.resolution_range])[::-1].T
    return np.asarray(np.interp(_CONCENTRATIONS, inter, intra))
