"""What a `Graph` holds, and how that is built from the caller's data or from a list of edges."""

from __future__ import annotations

import dataclasses
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.layers import read_any
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.node_options import read_sides
from mocd_plugin.graph.problem import problem_of_edges, problem_of_matrix
from mocd_plugin.graph.reading import Reading
from mocd_plugin.graph.values import is_sparse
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
    """From any input but a `Graph`. `bipartite` is None or False for a graph without sides."""
    model = Model(signed=signed, weight=how_weights_are_read(weight))
    sided = _options.is_given(bipartite)
    if is_sparse(data) and data.format in ("csr", "csc") and not sided and not signed:
        footprint.require(max(data.shape), data.nnz // 2, threads)
        if (contents := _of_symmetric_matrix(data, weight, model, threads)) is not None:
            return contents
    two_sets = bipartite is True or bipartite is np.True_
    edges = read_any(
        data, weight, Reading(bipartite=None if bipartite is None else two_sets, signed=signed)
    )
    footprint.require(len(edges.nodes), len(edges.ends), threads)
    sides = read_sides(data, edges, two_sets or bipartite) if sided else None
    return of_edges(edges, dataclasses.replace(model, two_sets=two_sets, sides=sides), threads)


def how_weights_are_read(weight: Any) -> str | bool | None:
    """The value of `Model.weight` for the caller's `weight`."""
    return weight if isinstance(weight, str | None) else weight is HOST_DEFAULT


def of_edges(edges: Edges, model: Model, threads: int) -> Contents:
    """`model` has the sides, the signs and the sizes, and none of the options of a call."""
    core, layering = problem_of_edges(edges, model, threads), edges.layering
    slices = layering.names if layering is not None and layering.sliced else None
    model = dataclasses.replace(model, slices=slices, coupling_share=core.coupling_share)
    model, count = with_kind_of(edges, model), len(edges.ends)
    if layering is not None:
        return keeping(core, model, edges, np.count_nonzero(layering.is_in_a_layer), False)
    if edges.directed or model.signed or model.sides is not None:
        return keeping(core, model, edges, count, False)
    loops = np.flatnonzero(np.equal(*edges.ends.T) if core.pair_count < count else [])
    if core.pair_count + len(loops) < count:  # some edges are parallel, or weigh 0
        return keeping(core, model, edges, count, False)
    return keeping(core, model, edges.subset(loops), count, True)


def _of_symmetric_matrix(matrix: Any, weight: Any, model: Model, threads: int) -> Contents | None:
    core = problem_of_matrix(matrix, weight, threads)
    if core is None:
        return None
    diagonal = matrix.diagonal() if 2 * core.pair_count < matrix.nnz else np.zeros(0)
    loops = np.flatnonzero(diagonal)
    if 0 < len(loops) == matrix.shape[0]:
        return None  # the general reader judges whether a full diagonal was meant as loops
    weights = None if weight is None else diagonal[loops].astype(np.float64)
    kept = Edges(range(matrix.shape[0]), np.column_stack([loops, loops]), weights, False)
    values = None if weight is None else matrix.data
    model = with_kind_of(dataclasses.replace(kept, weights=values), model)
    return keeping(core, model, kept, core.pair_count + len(loops), True)


def with_kind_of(edges: Edges, model: Model) -> Model:
    """The model with a record of what kind of graph these are all the edges of."""
    weights = edges.without_couplings().weights
    least, most = (1, 1) if weights is None or not len(weights) else (weights.min(), weights.max())
    are_ones = least == most == 1 or (least == -1 and bool((np.abs(weights) == 1).all()))  # type: ignore[arg-type]
    return dataclasses.replace(
        model,
        reading=edges.reading,
        weighted=weights is not None and (not are_ones or None),
        negative=bool(least < 0),
        directed=bool(edges.directed),
        layered=edges.layering is not None,
    )


def keeping(
    core: _core.Problem, model: Model, kept: Edges, count: int, only_loops: bool
) -> Contents:
    """With a copy of the `kept` edges."""
    weights = None if kept.weights is None else kept.weights.copy()
    kept = dataclasses.replace(kept, ends=kept.ends.astype(np.int32), weights=weights, sides=None)
    model = dataclasses.replace(model, sides=None if model.sides is None else model.sides.copy())
    return Contents(core, model, kept, int(count), only_loops)
