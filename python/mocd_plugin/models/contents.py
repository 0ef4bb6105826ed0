"""What a `Graph` holds, and how that is built from the caller's data or from a list of edges."""

from __future__ import annotations

import dataclasses
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.values import is_sparse
from mocd_plugin.models.layers import read_any
from mocd_plugin.models.model import Model
from mocd_plugin.models.node_options import read_sides
from mocd_plugin.models.problem import problem_of_edges, problem_of_matrix
from mocd_plugin.system.memory import Footprint


class Contents(NamedTuple):
    """The core's adjacency, and what that leaves out.

    The adjacency has no loops, and does not tell directions, layers or parallel edges apart. For a
    simple undirected graph it holds all other edges, so only the loops are kept beside it.
    Otherwise all edges are kept.
    """

    core: _core.Problem
    model: Model
    #: The nodes, and the edges that are kept.
    kept: Edges
    n_edges: int
    only_loops: bool

    def edges(self) -> Edges:
        """All edges. Building a graph from them gives this one again."""
        ends, weights = self.kept.ends.astype(np.int64), self.kept.weights
        if self.only_loops:
            pairs, pair_weights = self.core.adjacent_pairs()
            ends = np.concatenate([pairs, ends])
            weights = None if weights is None else np.concatenate([pair_weights, weights])
        return dataclasses.replace(self.kept, ends=ends, weights=weights, sides=self.model.sides)


def of_data(
    data: Any, weight: Any, bipartite: Any, signed: bool, threads: int, footprint: Footprint
) -> Contents:
    """From any input but a `Graph`. `bipartite` is None for a graph without sides."""
    model = Model(signed=signed, weight=how_weights_are_read(weight))
    if is_sparse(data) and data.format in ("csr", "csc") and bipartite is None and not signed:
        footprint.require(max(data.shape), data.nnz // 2, threads)
        if (contents := _of_symmetric_matrix(data, weight, model, threads)) is not None:
            return contents
    two_sets = bipartite is True or bipartite is np.True_
    edges = read_any(data, weight, two_sets, signed)
    footprint.require(len(edges.nodes), len(edges.ends), threads)
    sides = None if bipartite is None else read_sides(data, edges, two_sets or bipartite)
    return of_edges(edges, dataclasses.replace(model, two_sets=two_sets, sides=sides), threads)


def how_weights_are_read(weight: Any) -> str | bool | None:
    """The value of `Model.weight` for the caller's `weight`."""
    return weight if isinstance(weight, str | None) else weight is HOST_DEFAULT


def of_edges(edges: Edges, model: Model, threads: int) -> Contents:
    """`model` has the sides, the signs and the sizes, and none of the options of a call."""
    core, layering = problem_of_edges(edges, model, threads), edges.layering
    slices = layering.names if layering is not None and layering.sliced else None
    model = dataclasses.replace(model, slices=slices, coupling_share=core.coupling_share)
    count = len(edges.ends)
    if layering is not None:
        return keeping(core, model, edges, np.count_nonzero(layering.is_in_a_layer), False)
    if edges.directed or model.signed or model.sides is not None:
        return keeping(core, model, edges, count, False)
    loops = np.flatnonzero(np.equal(*edges.ends.T) if core.pair_count < count else [])
    if core.pair_count + len(loops) < count:  # some edges are parallel, or weigh 0
        return keeping(core, model, edges, count, False)
    weights = None if edges.weights is None else edges.weights[loops]
    return keeping(core, model, Edges(edges.nodes, edges.ends[loops], weights, False), count, True)


def _of_symmetric_matrix(matrix: Any, weight: Any, model: Model, threads: int) -> Contents | None:
    core = problem_of_matrix(matrix, weight, threads)
    if core is None:
        return None
    diagonal = matrix.diagonal() if 2 * core.pair_count < matrix.nnz else np.zeros(0)
    loops = np.flatnonzero(diagonal)
    if weight is not None and 0 < len(loops) == matrix.shape[0]:
        return None  # the general reader judges whether a full diagonal was meant as loops
    weights = None if weight is None else diagonal[loops].astype(np.float64)
    kept = Edges(range(matrix.shape[0]), np.column_stack([loops, loops]), weights, False)
    return keeping(core, model, kept, core.pair_count + len(loops), True)


def keeping(
    core: _core.Problem, model: Model, kept: Edges, count: int, only_loops: bool
) -> Contents:
    """With a copy of the `kept` edges, and with the kind of graph recorded in the model."""
    weights = None if kept.weights is None else kept.weights.copy()
    kept = dataclasses.replace(kept, ends=kept.ends.astype(np.int32), weights=weights, sides=None)
    model = dataclasses.replace(
        model,
        sides=None if model.sides is None else model.sides.copy(),
        # Weights that are all 1, as in the matrix of a graph without weights, do not count.
        weighted=kept.has_weights and bool(core.total_weight != count),
        directed=bool(kept.directed),
        layered=kept.layering is not None,
    )
    return Contents(core, model, kept, int(count), only_loops)
