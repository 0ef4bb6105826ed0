"""The quality that a search maximises, and the core's problem for it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray, Mask
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.values import is_sparse
from mocd_plugin.models.layers import read_any
from mocd_plugin.models.node_options import read_pins, read_sides, read_sizes
from mocd_plugin.system.memory import Footprint

QUALITIES = ("modularity", "cpm")


@dataclasses.dataclass(frozen=True, eq=False)
class Model:
    """What the partitions of one search have in common. The arrays go by node."""

    potts: bool = False
    signed: bool = False
    #: Whether a matrix or a table was read as two sets of nodes.
    two_sets: bool = False
    sizes: FloatArray | None = None
    sides: Mask | None = None
    pins: IntArray | None = None
    #: Of time slices: their names, or their number.
    slices: tuple[Hashable, ...] | int | None = None
    # These three are the core's: see `PosedProblem`.
    total_weight: float = 1.0
    pairs: float = 1.0
    coupling_share: float = 0.0

    @property
    def resolution_unit(self) -> float:
        """The caller's γ that is 1 to the core. Under the Potts model, the graph's density."""
        return self.total_weight / self.pairs if self.total_weight and self.pairs else 1.0

    def options(self) -> dict[str, Any]:
        """For `Front.options`: those that are set, with True for whatever has a value a node."""
        flags = {"signed": self.signed, "node_sizes": self.sizes is not None}
        flags |= {"bipartite": self.sides is not None, "fixed": self.pins is not None}
        quality = {"quality": "cpm"} if self.potts else {}
        return quality | {name: True for name, flag in flags.items() if flag}

    def quality(self, terms: tuple[float, float], resolution: float) -> float:
        return self.total_weight * (1 - terms[0]) - resolution * self.pairs * terms[1]

    def read_again(self, graph: Any, weight: Any, nodes: Sequence[Hashable]) -> Edges:
        return read_any(graph, weight, self.two_sets).in_order_of(nodes)

    def pose(self, edges: Edges, threads: int = 1) -> _core.Problem:
        if not self.signed:
            edges.refuse_negative(", unless signed=True (of hpmocd, leiden, hierarchy and score)")
        layering, ends = edges.layering, edges.ends
        slices = None
        if layering is not None and layering.sliced:
            slices = np.empty(len(edges.nodes), np.int64)
            slices[layering.members[:, 0]] = layering.members[:, 1]
        return _core.Problem(
            len(edges.nodes),
            ends if self.sides is None else _pointing_one_way(edges, self.sides),
            edges.weights,
            edges.directed or self.sides is not None,
            self.signed,
            None if layering is None else layering.of_edges,
            slices,
            self.pins,
            self._potts_sizes(edges) if self.potts else None,
            threads,
        )

    def _potts_sizes(self, edges: Edges) -> FloatArray:
        nodes, layers = np.arange(len(edges.nodes)), np.zeros(len(edges.nodes))
        if edges.layering is not None:
            nodes, layers = edges.layering.members.T
        sizes = np.ones(len(nodes)) if self.sizes is None else self.sizes[nodes]
        if self.sides is None:
            return np.column_stack([nodes, layers, sizes, sizes])
        second = self.sides[nodes]
        return np.column_stack([nodes, layers, sizes * ~second, sizes * second])


PLAIN = Model()


def _pointing_one_way(edges: Edges, sides: Mask) -> IntArray:
    """Barber's modularity is the directed one, with every edge from one side to the other."""
    backward = sides[edges.ends[:, 0]] & ~sides[edges.ends[:, 1]]
    if (
        edges.directed
        and backward.any()
        and (sides[edges.ends[:, 1]] > sides[edges.ends[:, 0]]).any()
    ):
        raise ValueError(
            "bipartite does not go with arcs that run both ways between the sides; make the graph "
            "undirected"
        )
    return np.where(backward[:, None], edges.ends[:, ::-1], edges.ends)


def pose_directly(matrix: Any, weight: Any, threads: int) -> _core.Problem | None:
    """The problem that `read` leads to, from a symmetric CSR or CSC matrix's own arrays.

    None for anything else, faults too: `read` names those.
    """
    if matrix.dtype.kind not in "biuf":
        return None
    if matrix.shape != (len(matrix.indptr) - 1,) * 2:
        return None
    if weight is not HOST_DEFAULT and not (weight is None and matrix.data.all()):
        return None
    targets = matrix.indices
    if targets.dtype != np.int32:
        if np.bitwise_or.reduce(targets) >> 31:
            return None
        targets = targets.astype(np.int32)
    weights = None if weight is None else np.ascontiguousarray(matrix.data, np.float64)
    return _core.problem_of_matrix(
        matrix.indptr.astype(np.uint64), targets.view(np.uint32), weights, threads
    )


class Posed(NamedTuple):
    nodes: Sequence[Hashable]
    core: _core.Problem
    model: Model

    def modularity_inter(self, labels: _core.PackedLabels) -> float | None:
        """Modularity's f2, where the model has another."""
        return _core.inter_by_strengths(self.core, labels) if self.model.potts else None


class ModelOptions(NamedTuple):
    """As the caller gave them."""

    quality: Any = "modularity"
    node_sizes: Any = None
    bipartite: Any = None
    signed: Any = False
    fixed: Any = None

    def given(self) -> list[str]:
        """The names of those that are not at their defaults."""
        return [
            name
            for name, value in self._asdict().items()
            if not (value is None or value is False or value is np.False_)
            and not (isinstance(value, str) and (name, value) == ("quality", "modularity"))
        ]

    def read(self, graph: Any, weight: Any) -> tuple[Edges, Model]:
        potts = _options.one_of("quality", self.quality, QUALITIES) == "cpm"
        if self.node_sizes is not None and not potts:
            raise ValueError('node_sizes count only with quality="cpm"')
        signed = _options.flag("signed", self.signed)
        two_sets = self.bipartite is True or self.bipartite is np.True_
        edges = read_any(graph, weight, two_sets)
        sided, layering = "bipartite" in self.given(), edges.layering
        return edges, Model(
            potts,
            signed,
            two_sets,
            None if self.node_sizes is None else read_sizes(graph, edges, self.node_sizes),
            read_sides(graph, edges, two_sets or self.bipartite) if sided else None,
            None if self.fixed is None else read_pins(graph, edges, self.fixed),
            layering.names if layering is not None and layering.sliced else None,
        )

    def pose(self, graph: Any, weight: Any, footprint: Footprint, threads: int = 1) -> Posed:
        if is_sparse(graph) and graph.format in ("csr", "csc") and not self.given():
            footprint.require(max(graph.shape), graph.nnz // 2, threads)
            if core := pose_directly(graph, weight, threads):
                return Posed(range(graph.shape[0]), core, PLAIN)
        edges, model = self.read(graph, weight)
        footprint.require(len(edges.nodes), len(edges.ends), threads)
        return posed(edges, model, threads)


def posed(edges: Edges, model: Model, threads: int = 1) -> Posed:
    core = model.pose(edges, threads)
    model = dataclasses.replace(model, coupling_share=core.coupling_share)
    if model.potts:
        model = dataclasses.replace(model, total_weight=core.total_weight, pairs=core.pairs)
        if not 0 < model.resolution_unit < math.inf:
            raise ValueError('the weights or node_sizes are too large or small for quality="cpm"')
    return Posed(edges.nodes, core, model)
