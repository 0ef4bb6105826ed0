"""A graph that has been converted and checked once. Every input reaches the core through it."""

from __future__ import annotations

import copy
import dataclasses
from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.extras import is_sparse, require
from mocd_plugin._util.machine import thread_count
from mocd_plugin._util.memory import GRAPH_ALONE, Footprint
from mocd_plugin._util.mpi import Ranks
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import HOST_DEFAULT
from mocd_plugin.graph.adjacency import all_edges, problem_of_edges, problem_of_matrix
from mocd_plugin.graph.edges import Edges, layer_keys
from mocd_plugin.graph.edit import NodeIndex, Step, edited_adjacency, edited_edges, read_edit
from mocd_plugin.graph.layers import read_any
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.node_options import read_sides, read_sizes
from mocd_plugin.graph.split import not_for_split, refuse_split, split_edges
from mocd_plugin.io.reading import Reading
from mocd_plugin.storage import Immutable

#: What `update` needs of an earlier graph: a hash of each node's edges, and the total weight.
Trace: TypeAlias = tuple[Any, float]
#: A graph remembers so many calls of `with_changes`. An update across more compares the graphs.
_MOST_STEPS = 32


class Graph(Immutable):
    """An immutable snapshot of a graph, converted and checked once.

    Every function of `mocd_plugin` accepts one, and builds one when it is given anything else. So
    build it yourself when several calls use the same graph. It keeps no reference to `data`, and
    later changes to `data` do not affect it. It pickles, and several threads may use it at once.

    Parameters
    ----------
    data : graph
        Anything that `hpmocd` accepts.
    weight, bipartite, signed
        As for `hpmocd`. They are settled here, so passing one of them to a call beside the `Graph`
        raises ValueError.
    node_sizes : str, mapping, array or None
        As for `hpmocd`. They count in calls with `quality="cpm"` that give no sizes of their own.
    features, feature_share
        As for `hpmocd`. They count in every search of this graph.
    threads : int or None
        The threads that build it.
    comm : mpi4py communicator or None
        Split the graph over these ranks. All of them make this call, each with its own share of the
        edges as `data`: an array, a list or a table. `leiden`, `hpmocd` and `score` on the graph
        must then be called by all ranks too.

    Notes
    -----
    It keeps no node attributes, so `fixed` needs a mapping and not an attribute's name. A call with
    `quality="cpm"` or `fixed` works on a temporary copy of the adjacency. It can be a layer of
    `Layers`.

    Examples
    --------
    >>> graph = mocd.Graph([("a", "b"), ("b", "c")])
    >>> graph.n_nodes, graph.n_edges, graph.directed
    (3, 2, False)
    """

    # These attributes serve the package's other modules, and are no part of the public interface.
    #: The adjacency, with modularity's null model.
    core: _core.Problem
    #: The sides, signs and sizes, and how the graph was read. It has no option of a single call.
    model: Model
    #: The nodes, and the edges that the adjacency cannot give back. That has no loops, and does not
    #: tell directions, layers or parallel edges apart. So a simple undirected graph keeps only its
    #: loops here, and any other graph keeps all edges.
    kept_edges: Edges
    keeps_only_loops: bool
    #: The ranks that the graph is split over. None for a whole graph.
    ranks: Ranks | None
    #: The latest calls of `with_changes` that led here, and what stands for this graph in a step.
    steps: tuple[Step, ...]
    identity: object
    _n_edges: int
    _index: NodeIndex
    _hashes: Any = None

    def __init__(
        self,
        data: Any,
        *,
        weight: Any = HOST_DEFAULT,
        bipartite: Any = None,
        signed: bool = False,
        node_sizes: Any = None,
        features: Any = None,
        feature_share: float = 0.5,
        threads: int | None = None,
        comm: Any = None,
    ) -> None:
        if comm is None:
            threads = thread_count(threads)
            graph = as_graph(data, weight, bipartite, signed, threads, GRAPH_ALONE)
            graph = with_node_data(graph, data, node_sizes, features, feature_share, threads)
            vars(self).update(vars(graph))
            return
        with comm if isinstance(comm, Ranks) else Ranks(comm) as ranks:
            given = {"bipartite": bipartite, "signed": signed, "node_sizes": node_sizes}
            given["features"] = features
            for name in (name for name, one in given.items() if validate.is_given(one)):
                raise not_for_split(name)
            core, loops, count = split_edges(data, weight, ranks, thread_count(threads))
        model = Model(weight=_how_weights_are_read(weight), reading=loops.reading)
        vars(self).update(vars(_assembled(core, model, loops, count, True)), ranks=ranks)

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The nodes, in the order of the `labels` of any partition that is found in this graph."""
        return self.kept_edges.nodes

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.nodes)

    @property
    def n_edges(self) -> int:
        """The number of edges of the input, with loops, and with each parallel edge.

        A symmetric matrix holds an edge twice and counts it once. The couplings between time slices
        do not count.
        """
        return self._n_edges

    @property
    def directed(self) -> bool:
        """Whether the input had a direction."""
        return self.kept_edges.directed

    @property
    def weighted(self) -> bool:
        """Whether the input gave weights. The values of a matrix are weights."""
        return self.kept_edges.has_weights

    @property
    def nbytes(self) -> int:
        """The memory that its arrays take, without the objects that name the nodes.

        That is 24 bytes for a node, and 8 for an edge, or 24 with weights. A graph with direction,
        sides, signs, layers or parallel edges also keeps its list of edges, and takes more.
        """
        kept, model, layering = self.kept_edges, self.model, self.kept_edges.layering
        arrays = [kept.ends, kept.weights, model.sides, model.sizes, *(model.features or ())[:2]]
        arrays += [] if layering is None else [layering.of_edges, layering.members]
        return self.core.nbytes + sum(array.nbytes for array in arrays if array is not None)

    def with_changes(
        self, *, add: Any = None, remove: Any = None, remove_nodes: Any = None
    ) -> Graph:
        """A new graph with these changes. This one stays as it is.

        Removals come first, so removing an edge and adding it again sets its weight. The nodes that
        stay keep their order, and new ones follow them.

        Parameters
        ----------
        add : table, array, list of edges or None
            Edges in any form that `from_edges` takes, or its result. A table is read as this
            graph's own was. An edge that exists adds its weight, and an unknown node is new.
        remove : table, array, list of edges or None
            Each goes whole, whatever weight is given, and with any edges that are parallel to it.
        remove_nodes : collection of nodes or None
            They go with their edges.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            The graph lacks an edge or a node that is to be removed, or it has layers.

        Examples
        --------
        >>> graph = mocd.Graph([("a", "b"), ("b", "c")])
        >>> changed = graph.with_changes(add=[("c", "d")], remove_nodes=["a"])
        >>> changed.nodes, changed.n_edges
        (('b', 'c', 'd'), 2)
        """
        refuse_split(self, "with_changes")
        if self.kept_edges.layering is not None:
            raise ValueError(
                "with_changes does not know the layer of an edge; build the new Layers, and pass "
                "those to update"
            )
        edit = read_edit(self.kept_edges, self._index, self.model, add, remove, remove_nodes)
        GRAPH_ALONE.require(len(edit.nodes), self.n_edges + len(edit.added.ends))
        if self.keeps_only_loops and (edited := edited_adjacency(self, edit)) is not None:
            core, model, loops = edited
            graph = _assembled(core, model, loops, core.pair_count + len(loops.ends), True)
        else:
            graph = graph_of_edges(*edited_edges(all_edges(self), self.model, edit))
        steps = (*self.steps[1 - _MOST_STEPS :], edit.step_from(self))
        vars(graph).update(steps=steps, _index=edit.index)
        return graph

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Graph is immutable, so {name} cannot be set")

    def __repr__(self) -> str:
        model, layering = self.model, self.kept_edges.layering
        traits = [f"{self.n_nodes} nodes", f"{self.n_edges} edges"]
        traits += ["weighted" if self.weighted else "unweighted"]
        traits += ["directed" if self.directed else "undirected"]
        traits += ["bipartite"] * (model.sides is not None) + ["signed"] * model.signed
        traits += ["with features"] * model.uses_features
        if layering is not None:
            count = len(layer_keys(layering.names))
            traits += [f"{count} {'time slices' if layering.sliced else 'layers'}"]
        traits += [] if self.ranks is None else [f"split over {self.ranks.size} ranks"]
        return f"<Graph: {', '.join(traits)}>"


def as_graph(
    data: Any, weight: Any, bipartite: Any, signed: Any, threads: int, footprint: Footprint
) -> Graph:
    """`data` as a `Graph`, if memory holds that and the caller's `footprint`. A `Graph` stays."""
    signed, sided = validate.flag("signed", signed), validate.is_given(bipartite)
    if isinstance(data, Graph):
        refuse_with_graph(weight=weight is not HOST_DEFAULT, bipartite=sided, signed=signed)
        size = 1 if data.ranks is None else data.ranks.size
        footprint.require(data.n_nodes, data.n_edges // size, threads if size == 1 else 1)
        return data
    model = Model(signed=signed, weight=_how_weights_are_read(weight))
    if is_sparse(data) and data.format in ("csr", "csc") and not sided and not signed:
        footprint.require(max(data.shape), data.nnz // 2, threads)
        if (graph := _of_symmetric_matrix(data, weight, model, threads)) is not None:
            return graph
    two_sets = bipartite is True or bipartite is np.True_
    reading = Reading(bipartite=None if bipartite is None else two_sets, signed=signed)
    edges = read_any(data, weight, reading)
    footprint.require(len(edges.nodes), len(edges.ends), threads)
    sides = read_sides(data, edges, two_sets or bipartite) if sided else None
    model = dataclasses.replace(model, two_sets=two_sets, sides=sides)
    return graph_of_edges(edges, model, threads)


def graph_of_edges(edges: Edges, model: Model, threads: int | None = None) -> Graph:
    """`model` has the sides, the signs and the sizes, and none of the options of a call."""
    core, layering = problem_of_edges(edges, model, thread_count(threads)), edges.layering
    slices = layering.names if layering is not None and layering.sliced else None
    model = dataclasses.replace(model, slices=slices, coupling_share=core.coupling_share)
    model, count = _with_kind_of(edges, model), len(edges.ends)
    if layering is not None:
        return _assembled(core, model, edges, np.count_nonzero(layering.is_in_a_layer), False)
    if edges.directed or model.signed or model.sides is not None:
        return _assembled(core, model, edges, count, False)
    loops = np.flatnonzero(np.equal(*edges.ends.T) if core.pair_count < count else [])
    if core.pair_count + len(loops) < count:  # some edges are parallel, or weigh 0
        return _assembled(core, model, edges, count, False)
    return _assembled(core, model, edges.subset(loops), count, True)


def _of_symmetric_matrix(matrix: Any, weight: Any, model: Model, threads: int) -> Graph | None:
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
    model = _with_kind_of(kept._replace(weights=values), model)
    return _assembled(core, model, kept, core.pair_count + len(loops), True)


def _assembled(
    core: _core.Problem, model: Model, kept: Edges, count: int, only_loops: bool
) -> Graph:
    """A graph of these parts, with its own copy of the arrays that the caller may still hold."""
    ends: Any = kept.ends.astype(np.int32)
    kept = kept._replace(ends=ends, weights=copy.copy(kept.weights), sides=None)
    model = dataclasses.replace(model, sides=copy.copy(model.sides))
    graph = Graph.__new__(Graph)
    vars(graph).update(core=core, model=model, kept_edges=kept, keeps_only_loops=only_loops)
    vars(graph).update(ranks=None, steps=(), identity=object())
    vars(graph).update(_n_edges=int(count), _index=NodeIndex(kept.nodes))
    return graph


def _how_weights_are_read(weight: Any) -> str | bool | None:
    """The value of `Model.weight` for the caller's `weight`."""
    return weight if isinstance(weight, str | None) else weight is HOST_DEFAULT


def _with_kind_of(edges: Edges, model: Model) -> Model:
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


def with_node_data(
    graph: Graph, data: Any, sizes: Any, features: Any, share: Any, threads: int
) -> Graph:
    """The graph with the caller's `node_sizes` and `features`. Both graphs share one adjacency."""
    share, model, edges = validate.rate("feature_share", share), graph.model, graph.kept_edges
    if sizes is not None:
        model = dataclasses.replace(model, sizes=read_sizes(data, edges, sizes))
    if features is not None:
        if model.layered or model.signed or model.sides is not None:
            raise ValueError("features do not go with Layers, signed or bipartite")
        require("sklearn", "features")
        from mocd_plugin.features.neighbours import feature_edges

        found = feature_edges(data, edges, graph.core, features, share, threads)
        model = dataclasses.replace(model, features=found)
    elif share != 0.5:
        raise ValueError("feature_share counts only beside features, in the same call")
    if model is graph.model:
        return graph
    changed = Graph.__new__(Graph)
    vars(changed).update(vars(graph), model=model)
    return changed


def trace_of(graph: Graph) -> Trace | None:
    if graph.ranks is not None:
        return None  # one rank alone may save a result, and it cannot ask the others
    if graph._hashes is None:
        vars(graph)["_hashes"] = _core.edge_hashes(graph.core, None, run_options())
    return graph._hashes, graph.core.total_weight


def refuse_with_graph(**given: bool) -> None:
    for name in (name for name, is_given in given.items() if is_given):
        raise ValueError(
            f"{name} is settled when a Graph is built, so it cannot be passed beside one; give it "
            f"to Graph, as in Graph(data, {name}=...)"
        )
