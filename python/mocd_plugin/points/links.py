"""Group the clusters that have no bottleneck between them.

Two adjacent clusters are *linked* if their common border is not much thinner than a cut through
the middle of either. That cut is a plane across the line between their centres.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from mocd_plugin._util.types import FloatArray, IntArray

#: A border is a link from this share of the thinner cut. Those of tiles have 0.5 or more.
_LEAST_SHARE = 0.3
#: A cluster is compared with so many of its neighbours: those with the most edges to it.
_MOST_NEIGHBOURS = 8
#: A *stray* is a component of up to this size: what a subset of points leaves of a neighbourhood.
_LARGEST_STRAY = 5


def linked_groups(points: Any, ends: IntArray, labels: IntArray) -> IntArray:
    """For each cluster, the number of its connected group of links. Each edge is listed once.

    Weights are ignored: scanpy's fall off with distance, and make a bottleneck of any small clump.
    """
    sizes, nodes = np.bincount(labels), np.arange(len(labels))
    shape = (len(sizes), len(sizes))
    centres = centres_of(points, labels)
    firsts, seconds = labels[ends].T
    inside = firsts == seconds
    between = firsts[~inside], seconds[~inside]
    borders = sparse.csr_matrix((np.ones(len(between[0])), between), shape)
    borders = borders + borders.T
    members, inner = _by_cluster(labels, sizes), _by_cluster(firsts[inside], sizes)
    inner_ends = ends[inside]
    places = np.empty_like(nodes)
    links: list[tuple[int, int]] = []
    for cluster, (rows, edges) in enumerate(zip(members, inner, strict=True)):
        row = slice(*borders.indptr[cluster : cluster + 2])
        heaviest = np.argsort(-borders.data[row], kind="stable")[:_MOST_NEIGHBOURS]
        others, border = borders.indices[row][heaviest], borders.data[row][heaviest]
        if not len(others):
            continue
        along = _dense(points[rows] @ (centres[others] - centres[[cluster] * len(others)]).T)
        is_beyond = along > np.median(along, axis=0)
        places[rows] = np.arange(len(rows))
        one, other = places[inner_ends[edges]].T
        through = (is_beyond[one] != is_beyond[other]).sum(axis=0)
        links += [(cluster, other) for other in others[border >= _LEAST_SHARE * through].tolist()]
    pairs = np.array(links, dtype=np.int64).reshape(-1, 2).T
    graph = sparse.csr_matrix((np.ones(len(links)), tuple(pairs)), shape)
    return np.asarray(csgraph.connected_components(graph, directed=False)[1])


def without_strays(points: Any, ends: IntArray, labels: IntArray) -> IntArray:
    """Each stray joins the cluster with the nearest centre. Labels go by falling size."""
    sizes, (firsts, seconds) = np.bincount(labels), labels[ends].T
    is_stray = sizes <= _LARGEST_STRAY
    is_stray[firsts[firsts != seconds]] = is_stray[seconds[firsts != seconds]] = False
    if is_stray[0] or not is_stray.any():
        return labels
    centres, hosts = _dense(centres_of(points, labels)), np.flatnonzero(~is_stray)
    distances = (centres[hosts] ** 2).sum(axis=1) - 2 * centres[is_stray] @ centres[hosts].T
    targets = np.arange(len(sizes))
    targets[is_stray] = hosts[distances.argmin(axis=1)]
    return np.asarray(np.unique(targets, return_inverse=True)[1][labels])


def centres_of(points: Any, labels: IntArray) -> Any:
    """The mean of each label's points. It is sparse if they are."""
    shares = 1 / np.bincount(labels)[labels]
    return sparse.csr_matrix((shares, (labels, np.arange(len(labels))))) @ points


def _by_cluster(labels: IntArray, sizes: IntArray) -> Iterator[IntArray]:
    """For each cluster in turn, the places in `labels` that hold it."""
    stops = np.cumsum(np.bincount(labels, minlength=len(sizes)))
    return iter(np.split(np.argsort(labels, kind="stable"), stops[:-1]))


def _dense(matrix: Any) -> FloatArray:
    return np.asarray(matrix.toarray() if sparse.issparse(matrix) else matrix)
