"""The calls that build the core's `Problem`, and the sizes that the Potts model needs for one."""

from __future__ import annotations

from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray, Mask
from mocd_plugin.graph.edges import Edges, Layering
from mocd_plugin.graph.model import Model
from mocd_plugin.system.run_options import run_options


def problem_of_edges(edges: Edges, model: Model, threads: int) -> _core.Problem:
    """With modularity's null model. Of `model` it uses the sides and the signs."""
    if not model.signed:
        edges.refuse_negative(
            ", unless signed=True (of Graph, hpmocd, leiden, hierarchy and score)"
        )
    layering, slices = edges.layering, None
    if layering is not None and layering.sliced:
        slices = np.empty(len(edges.nodes), np.int64)
        slices[layering.members[:, 0]] = layering.members[:, 1]
    return _core.Problem(
        len(edges.nodes),
        edges.ends if model.sides is None else _pointing_one_way(edges, model.sides),
        edges.weights,
        edges.directed or model.sides is not None,
        model.signed,
        None if layering is None else layering.of_edges,
        slices,
        run_options(threads=threads),
    )


def _pointing_one_way(edges: Edges, sides: Mask) -> IntArray:
    """Barber's modularity is the directed one, with every edge from one side to the other."""
    source_sides, target_sides = sides[edges.ends].T
    backward = source_sides > target_sides
    if edges.directed and backward.any() and (source_sides < target_sides).any():
        raise ValueError(
            "bipartite does not go with arcs that run both ways between the sides; make the graph "
            "undirected"
        )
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
    return _core.problem_of_matrix(
        matrix.indptr.astype(np.uint64),
        targets.view(np.uint32),
        None if weight is None else np.ascontiguousarray(matrix.data, np.float64),
        run_options(threads=threads),
    )


def potts_sizes(model: Model, node_count: int, layering: Layering | None) -> FloatArray:
    """A row for each node of each layer: the two, and the node's size as a source and as a
    target."""
    nodes, layers = np.arange(node_count), np.zeros(node_count)
    if layering is not None:
        nodes, layers = layering.members.T
    sizes = np.ones(len(nodes)) if model.sizes is None else model.sizes[nodes]
    if model.sides is None:
        return np.column_stack([nodes, layers, sizes, sizes])
    second = model.sides[nodes]
    return np.column_stack([nodes, layers, sizes * ~second, sizes * second])
