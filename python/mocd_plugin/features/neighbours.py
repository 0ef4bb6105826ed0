"""Tie each node to those whose features are the most like its own."""

from typing import Any

import numpy as np
import threadpoolctl
from scipy import sparse
from sklearn.preprocessing import normalize

from mocd_plugin import _core
from mocd_plugin._util.extras import require
from mocd_plugin._util.run_options import run_options
from mocd_plugin.features.embedding import principal_components, shared_directions
from mocd_plugin.features.matrix import read_features
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.model import FeatureEdges
from mocd_plugin.graph.nodes import MISSING
from mocd_plugin.points.cloud import Sample
from mocd_plugin.points.nearest import is_costly, nearest

_NEIGHBOURS = 15
#: Above this many nodes, each gets a third as many neighbours, or these edges would take most time.
_MANY_NODES = 200_000
#: The least trust in a row that is unlike those of the node's neighbours in the graph.
_LEAST_TRUST = 0.02
_CLOUD_SAMPLE = 2000


def feature_edges(
    data: Any, edges: Edges, core: _core.Problem, given: Any, share: float, threads: int
) -> FeatureEdges:
    """`data` is the caller's graph, `edges` has its nodes, and `core` is its adjacency."""
    rows, has_row = read_features(data, edges, given)
    nodes, size = np.flatnonzero(has_row), len(has_row)
    unused = FeatureEdges(np.zeros((size, 0), np.int32), np.zeros(size), 0.0)
    if len(nodes) < 3 or share == 0:
        return unused
    # With one thread, the sums round alike on any machine's number of cores.
    with threadpoolctl.threadpool_limits(1, "blas"):
        points = principal_components(rows if has_row.all() else rows[nodes])
        del rows
        if not points.any():
            return unused
        pairs, weights = core.adjacent_pairs()
        upper = sparse.csr_matrix((weights / weights.max(initial=1e-300), pairs.T), (size, size))
        whole = upper + upper.T
        adjacency = whole if has_row.all() else whole[nodes][:, nodes]
        shared = shared_directions(points, adjacency) if share < 1 else None
    if shared is None and share < 1 and len(pairs):
        _refuse_rows_by_number(list(map(str, edges.nodes)), nodes, points, whole)
        # The features replace a graph without structure, unless they are just one cloud themselves.
        sample = Sample(points, np.arange(len(points)), _CLOUD_SAMPLE)
        if _core.has_structure(core, run_options(threads=threads)) or sample.is_one_cloud(threads):
            return unused

    trust = np.zeros(size)
    if shared is None:
        trust[nodes], share = 1, 1.0
    else:
        # In one or two dimensions, the direction alone would say too little.
        points = normalize(shared) if shared.shape[1] > 2 else shared
        around = normalize(adjacency @ points)
        fit = np.einsum("ij,ij->i", normalize(points), around).clip(_LEAST_TRUST, 1)
        trust[nodes] = np.where(around.any(axis=1), fit, np.median(fit))
    # Nodes with equal rows would otherwise all choose the same few of them.
    points = points + 1e-3 * points.std() * np.random.default_rng(0).normal(size=points.shape)
    count = min(_NEIGHBOURS // (3 if size > _MANY_NODES else 1), max((len(nodes) - 1) // 4, 1))
    if is_costly(points, points):
        require("faiss", "features")
    found = nearest(points, points, 0, count, threads)[1]
    neighbours = np.full((size, count), MISSING, np.int32)
    neighbours[nodes] = np.where(found == MISSING, MISSING, nodes[found])
    return FeatureEdges(neighbours, trust, share)


def _refuse_rows_by_number(names: list[str], rows: Any, points: Any, adjacency: Any) -> None:
    """`points` do not fit the nodes at `rows`. Raise if they fit in the order of nodes' numbers."""
    order = np.argsort(list(map(int, names)))[rows] if all(map(str.isdecimal, names)) else rows
    if (order != rows).any() and shared_directions(points, adjacency[order][:, order]) is not None:
        raise ValueError(
            "the rows of features follow the nodes' numbers, but they are read in the order of the "
            "graph's nodes, which is another; reorder them, as in "
            "features[[int(node) for node in graph.nodes]] if the numbers start at 0"
        )
