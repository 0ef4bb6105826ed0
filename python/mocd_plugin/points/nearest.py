"""The nearest neighbours of points: exactly, or through faiss where that would take long."""

import importlib.util
from typing import Any

import numpy as np
import threadpoolctl
from scipy import sparse
from sklearn.neighbors import NearestNeighbors

from mocd_plugin._util import warn
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.nodes import MISSING
from mocd_plugin.points.cloud import in_euclidean_space

#: An exact search of more pairs times dimensions than this takes over ten seconds or so.
_MOST_PRODUCTS = 3e11
#: In up to this many dimensions, scikit-learn's trees are fast at any size.
_FEW_DIMENSIONS = 6
#: faiss divides the points into cells of about this size, and searches so many nearest ones.
_CELL_SIZE, _SEARCHED_CELLS = 250, 6


def is_costly(points: Any, queries: Any) -> bool:
    """Whether to search approximately. A pair costs as much as 32 more dimensions."""
    count, width = points.shape
    is_worth_cells = min(count, queries.shape[0]) > 20 * _CELL_SIZE
    is_long = count * queries.shape[0] * (width + 32) > _MOST_PRODUCTS
    return bool(
        is_long and is_worth_cells and width > _FEW_DIMENSIONS and not sparse.issparse(points)
    )


def nearest(
    points: Any,
    queries: Any,
    first_own: int | None,
    count: int,
    threads: int,
    metric: Any = "euclidean",
) -> tuple[FloatArray, IntArray]:
    """For each query, the distances and the positions of the `count` nearest points.

    If `first_own` is not None, the queries are the points from there on, and none is its own
    neighbour. Where fewer are found, the rest of the positions are MISSING.
    """
    search = _exactly
    if metric in ("euclidean", "cosine", "correlation") and is_costly(points, queries):
        if importlib.util.find_spec("faiss") is None:
            warn("the exact search for neighbours will take long; faiss-cpu offers a fast one")
        else:
            search = _approximately
    distances, found = search(points, queries, count + (first_own is not None), threads, metric)
    if first_own is None:
        return distances, found
    # A point with many copies may not have found itself, and then loses its last neighbour.
    is_own = found == first_own + np.arange(len(found))[:, None]
    others = np.argsort(is_own, axis=1, kind="stable")[:, :-1]
    return np.take_along_axis(distances, others, axis=1), np.take_along_axis(found, others, axis=1)


def _exactly(points: Any, queries: Any, count: int, threads: int, metric: Any) -> tuple[Any, Any]:
    finder = NearestNeighbors(n_neighbors=count, metric=metric, n_jobs=threads).fit(points)
    distances, found = finder.kneighbors(queries)
    return distances.astype(np.float64), found


def _approximately(
    points: Any, queries: Any, count: int, threads: int, metric: Any
) -> tuple[Any, Any]:
    import faiss

    # Single precision must hold the differences, wherever the points lie and whatever their unit.
    are_same, points = queries is points, in_euclidean_space(points, metric)
    centre, unit = points.mean(axis=0), float(points.max()) - float(points.min()) or 1.0

    def narrowed(rows: Any) -> Any:
        return np.ascontiguousarray((rows - centre) / unit, np.float32)

    stored = narrowed(points)
    asked = stored if are_same else narrowed(in_euclidean_space(queries, metric))
    index = faiss.index_factory(stored.shape[1], f"IVF{len(stored) // _CELL_SIZE},Flat")
    index.cp.max_points_per_centroid, index.cp.min_points_per_centroid = 40, 1
    index.cp.niter, index.nprobe = 5, _SEARCHED_CELLS
    with threadpoolctl.threadpool_limits(threads):
        index.train(stored)
        index.add(stored)
        squares, found = index.search(asked, count)
    lengths = unit * np.sqrt(np.where(found == MISSING, 0, squares.clip(0)), dtype=np.float64)
    return lengths if metric == "euclidean" else lengths**2 / 2, found
