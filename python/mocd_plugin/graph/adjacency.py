"""From edges or a matrix to the core's adjacency with modularity's null model, and back."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import HOST_DEFAULT, IntArray, Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.split import refuse_split

if TYPE_CHECKING:
    from mocd_plugin.graph.graph import Graph


def problem_of_edges(edges: Edges, model: Model, threads: int) -> _core.Problem:
    """The core's problem for a list of edges. Of `model`, only the sides and the signs count."""
    if not model.signed:
        advice = ", unless signed=True (of Graph, hpmocd, leiden, hierarchy and score)"
        edges.refuse_negative(advice)
    layering, slices = edges.layering, None
    if layering is not None and layering.sliced:
        slices = np.empty(len(edges.nodes), np.int64)
        slices[layering.members[:, 0]] = layering.members[:, 1]
    ends = edges.ends if model.sides is None else _pointing_one_way(edges, model.sides)
    directed = edges.directed or model.sides is not None
    layers = None if layering is None else layering.of_edges
    count, run = len(edges.nodes), run_options(threads=threads)
    return _core.Problem(count, ends, edges.weights, directed, model.signed, layers, slices, run)


def _pointing_one_way(edges: Edges, sides: Mask) -> IntArray:
    """Barber's modularity is the directed one, with every edge from one side to the other."""
    source_sides, target_sides = sides[edges.ends].T
    backward = source_sides > target_sides
    if edges.directed and backward.any() and (source_sides < target_sides).any():
        fault = "bipartite does not go with arcs that run both ways between the sides"
        raise ValueError(f"{fault}; make the graph undirected")
    return np.where(backward[:, None], edges.ends[:, ::-1], edges.ends)


def problem_of_matrix(matrix: Any, weight: Any, threads: int) -> _core.Problem | None:
    """The problem that the edges of a symmetric CSR or CSC matrix give, but from its own arrays.

    None for any other matrix, and for a faulty one: reading its edges then names the fault.
    """
    if matrix.dtype.kind not in "biuf" or matrix.shape != (len(matrix.indptr) - 1,) * 2:
        return None
    if weight is not HOST_DEFAULT and not (weight is None and matrix.data.all()):
        return None
    targets = matrix.indices
    if targets.dtype != np.int32:
        if np.bitwise_or.reduce(targets) >> 31:
            return None
        targets = targets.astype(np.int32)
    weights = None if weight is None else np.ascontiguousarray(matrix.data, np.float64)
    offsets, run = matrix.indptr.astype(np.uint64), run_options(threads=threads)
    return _core.problem_of_matrix(offsets, targets.view(np.uint32), weights, run)


def all_edges(graph: Graph) -> Edges:
    """The list of edges from which `graph_of_edges` would build this graph again."""
    refuse_split(graph, "a call that needs all edges")
    kept = graph.kept_edges
    ends, weights = kept.ends.astype(np.int64), kept.weights
    if graph.keeps_only_loops:
        pairs, pair_weights = graph.core.adjacent_pairs()
        ends = np.concatenate([pairs, ends])
        weights = None if weights is None else np.concatenate([pair_weights, weights])
    return kept._replace(ends=ends, weights=weights, sides=graph.model.sides)
