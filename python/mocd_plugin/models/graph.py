"""A graph that has been converted and checked once. Every input reaches the core through it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray
from mocd_plugin.graphs.edges import Edges, Layering
from mocd_plugin.graphs.matching import MISSING
from mocd_plugin.graphs.values import is_sparse
from mocd_plugin.models import editing
from mocd_plugin.models.editing import Edit, NodeIndex, Step
from mocd_plugin.models.layers import read_any
from mocd_plugin.models.model import Model
from mocd_plugin.models.node_options import extended_sides, read_sides, read_sizes
from mocd_plugin.models.problem import potts_sizes, problem_of_edges, problem_of_matrix
from mocd_plugin.models.shares import split_edges
from mocd_plugin.mpi import Ranks
from mocd_plugin.system.machine import thread_count
from mocd_plugin.system.memory import GRAPH_ALONE, Footprint
from mocd_plugin.system.run_options import run_options

#: What `update` needs to know of an earlier graph: a hash of each node's edges, and the total
#: weight.
Trace: TypeAlias = tuple[Any, float]
#: A graph remembers so many calls of `with_changes`. An update across more compares the graphs.
_MOST_STEPS = 32


class Graph:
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

    __slots__ = (
        "__weakref__",
        "_base",
        "_core",
        "_hashes",
        "_identity",
        "_index",
        "_kept",
        "_model",
        "_n_edges",
        "_only_loops",
        "_ranks",
        "_steps",
    )

    #: The adjacency, and the null model of `_model`.
    _core: _core.Problem
    _model: Model
    #: The nodes, and the edges that cannot be recovered from the adjacency. See `_keep`.
    _kept: Edges
    _only_loops: bool
    _n_edges: int
    #: Of a graph that `_under` returned, the graph that it was made from. Otherwise None.
    _base: Graph | None
    #: It stands for this graph in the `_steps` of those that `with_changes` makes of it.
    _identity: object
    _steps: tuple[Step, ...]
    _index: NodeIndex
    _hashes: Any
    #: Those that it is split over. None for a whole graph.
    _ranks: Ranks | None

    def __init__(
        self,
        data: Any,
        *,
        weight: Any = HOST_DEFAULT,
        bipartite: Any = None,
        signed: bool = False,
        node_sizes: Any = None,
        threads: int | None = None,
        comm: Any = None,
    ) -> None:
        if comm is None:
            self._share(build(data, weight, bipartite, signed, node_sizes, thread_count(threads)))
            return
        with comm if isinstance(comm, Ranks) else Ranks(comm) as ranks:
            given = {"bipartite": bipartite, "signed": signed, "node_sizes": node_sizes}
            for name in (name for name, one in given.items() if not (one is None or one is False)):
                raise not_for_split(name)
            core, loops, count = split_edges(data, weight, ranks, thread_count(threads))
        self._share(_keep(core, Model(), loops, count, True))
        self._ranks = ranks

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The nodes, in the order of the `labels` of any partition that is found in this graph."""
        return self._kept.nodes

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
        return self._kept.directed

    @property
    def weighted(self) -> bool:
        """Whether the input gave weights. The values of a matrix are weights."""
        layering = self._kept.layering
        return self._kept.weights is not None if layering is None else layering.weighted

    @property
    def nbytes(self) -> int:
        """The memory that its arrays take, without the objects that name the nodes.

        That is 24 bytes for a node, and 8 for an edge, or 24 with weights. A graph with direction,
        sides, signs, layers or parallel edges also keeps its list of edges, and takes more.
        """
        kept, model, layering = self._kept, self._model, self._kept.layering
        arrays = [kept.ends, kept.weights, model.sides, model.sizes]
        arrays += [] if layering is None else [layering.of_edges, layering.members]
        return self._core.nbytes + sum(array.nbytes for array in arrays if array is not None)

    def with_changes(
        self, *, add: Any = None, remove: Any = None, remove_nodes: Any = None
    ) -> Graph:
        """A new graph with these changes. This one stays as it is.

        Removals come first, so removing an edge and adding it again sets its weight. The nodes that
        stay keep their order, and new ones follow them.

        Parameters
        ----------
        add : table, array, list of edges or None
            Edges in any form that `from_edges` takes, or its result. An edge that exists adds its
            weight, and an unknown node is new.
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
        if self._kept.layering is not None:
            raise ValueError(
                "with_changes does not know the layer of an edge; build the new Layers, and pass "
                "those to update"
            )
        edit = editing.read_edit(
            self._kept, self._index, self._model.signed, add, remove, remove_nodes
        )
        GRAPH_ALONE.require(len(edit.nodes), self.n_edges + len(edit.added.ends))
        graph = (_with_edited_adjacency if self._only_loops else _with_edited_edges)(self, edit)
        graph._index = edit.index
        graph._steps = (*self._steps[1 - _MOST_STEPS :], _step(self, edit))
        return graph

    def __repr__(self) -> str:
        model, layering = self._model, self._kept.layering
        traits = [f"{self.n_nodes} nodes", f"{self.n_edges} edges"]
        traits += ["weighted" if self.weighted else "unweighted"]
        traits += ["directed" if self.directed else "undirected"]
        traits += ["bipartite"] * (model.sides is not None) + ["signed"] * model.signed
        if layering is not None:
            count = layering.names if isinstance(layering.names, int) else len(layering.names)
            traits += [f"{count} {'time slices' if layering.sliced else 'layers'}"]
        traits += [] if self._ranks is None else [f"split over {self._ranks.size} ranks"]
        return f"<Graph: {', '.join(traits)}>"

    def __getstate__(self) -> dict[str, Any]:
        """The edges, in plain types. A pickle thus does not depend on the layout of the core."""
        refuse_split(self, "pickling")
        edges = self._edges()
        layering = None if edges.layering is None else vars(edges.layering)
        state = vars(edges) | {"ends": edges.ends.astype(np.int32), "layering": layering}
        return {"edges": state, "model": self._model}

    def __setstate__(self, state: dict[str, Any]) -> None:
        stored = state["edges"]
        layering = None if stored["layering"] is None else Layering(**stored["layering"])
        edges = Edges(**stored | {"ends": stored["ends"].astype(np.int64), "layering": layering})
        self._share(from_edges(edges, state["model"], thread_count(None)))

    def __copy__(self) -> Graph:
        return self

    def __deepcopy__(self, memo: object) -> Graph:
        return self

    def _share(self, other: Graph) -> None:
        for name in self.__slots__[1:]:
            setattr(self, name, getattr(other, name))

    def _with_model(self, model: Model) -> Graph:
        """The same adjacency, which is shared and not copied."""
        graph = Graph.__new__(Graph)
        graph._share(self)
        graph._model = model
        return graph

    def _under(self, potts: bool, sizes: FloatArray | None, fixed: IntArray | None) -> Graph:
        """This graph under the options of one call. The caller never sees it: see `_public`."""
        model = dataclasses.replace(self._model, potts=potts, sizes=sizes, fixed=fixed)
        core = self._core
        if potts or fixed is not None:
            rows = potts_sizes(model, self.n_nodes, self._kept.layering) if potts else None
            core = core.with_options(fixed, rows)
        if potts:
            model = dataclasses.replace(model, total_weight=core.total_weight, pairs=core.pairs)
            if not 0 < model.resolution_unit < math.inf:
                raise ValueError(
                    'the weights or node_sizes are too large or small for quality="cpm"'
                )
        graph = self._with_model(model)
        graph._core, graph._base = core, self
        return graph

    @property
    def _public(self) -> Graph:
        """The graph without the options of a call, whose null model is modularity's."""
        return self._base or self

    def _trace(self) -> Trace | None:
        if self._ranks is not None:
            return None  # one rank alone may save a result, and it cannot ask the others
        if self._hashes is None:
            self._hashes = _core.edge_hashes(self._core, None, run_options())
        return self._hashes, self._core.total_weight

    def _edges(self) -> Edges:
        """All edges. Building a graph from them gives this one again."""
        refuse_split(self, "a call that needs all edges")
        kept = self._kept
        ends, weights = kept.ends.astype(np.int64), kept.weights
        if self._only_loops:
            pairs, pair_weights = self._core.adjacent_pairs()
            ends = np.concatenate([pairs, ends])
            weights = None if weights is None else np.concatenate([pair_weights, weights])
        return dataclasses.replace(kept, ends=ends, weights=weights, sides=self._model.sides)


def build(
    data: Any,
    weight: Any,
    bipartite: Any,
    signed: Any,
    node_sizes: Any,
    threads: int,
    footprint: Footprint = GRAPH_ALONE,
) -> Graph:
    """`Graph(data)`, or `data` itself if that is one. `footprint` is what the caller needs too."""
    signed = _options.flag("signed", signed)
    sided = not (bipartite is None or bipartite is False or bipartite is np.False_)
    graph = None
    if isinstance(data, Graph):
        refuse_with_graph(weight=weight is not HOST_DEFAULT, bipartite=sided, signed=signed)
        size = 1 if data._ranks is None else data._ranks.size
        footprint.require(data.n_nodes, data.n_edges // size, threads if size == 1 else 1)
        graph = data
    how_read = weight if isinstance(weight, str | None) else weight is HOST_DEFAULT
    model = Model(signed=signed, weight=how_read)
    if is_sparse(data) and data.format in ("csr", "csc") and not (sided or signed):
        footprint.require(max(data.shape), data.nnz // 2, threads)
        graph = _from_symmetric_matrix(data, weight, model, threads)
    if graph is None:
        two_sets = bipartite is True or bipartite is np.True_
        edges = read_any(data, weight, two_sets, signed)
        footprint.require(len(edges.nodes), len(edges.ends), threads)
        sides = read_sides(data, edges, two_sets or bipartite) if sided else None
        graph = from_edges(
            edges, dataclasses.replace(model, two_sets=two_sets, sides=sides), threads
        )
    if node_sizes is None:
        return graph
    sizes = read_sizes(data, graph._kept, node_sizes)
    return graph._with_model(dataclasses.replace(graph._model, sizes=sizes))


def not_for_split(what: str) -> ValueError:
    return ValueError(
        f"{what} is not supported on a graph that is split over MPI ranks; that takes leiden, "
        "hpmocd and score, for modularity and the Potts model"
    )


def refuse_split(data: Any, what: str) -> None:
    if isinstance(data, Graph) and data._ranks is not None:
        raise not_for_split(what)


def ranks_for(data: Any, comm: Any = None) -> Ranks:
    """Those of a split graph, or else of `comm`."""
    if not isinstance(data, Graph) or data._ranks is None:
        return Ranks(comm)
    if comm is not None and not data._ranks.is_of(comm):
        raise ValueError("the graph is split over another communicator than comm; leave comm out")
    return data._ranks


def refuse_with_graph(**given: bool) -> None:
    for name in (name for name, is_given in given.items() if is_given):
        raise ValueError(
            f"{name} is settled when a Graph is built, so it cannot be passed beside one; give it "
            f"to Graph, as in Graph(data, {name}=...)"
        )


def from_edges(edges: Edges, model: Model, threads: int) -> Graph:
    """`model` has the sides, the signs and the sizes, and none of the options of a call."""
    core, layering = problem_of_edges(edges, model, threads), edges.layering
    slices = layering.names if layering is not None and layering.sliced else None
    model = dataclasses.replace(model, slices=slices, coupling_share=core.coupling_share)
    count = len(edges.ends)
    if layering is not None:
        return _keep(core, model, edges, np.count_nonzero(layering.of_edges >= 0), False)
    if edges.directed or model.signed or model.sides is not None:
        return _keep(core, model, edges, count, False)
    loops = np.flatnonzero(np.equal(*edges.ends.T) if core.pair_count < count else [])
    if core.pair_count + len(loops) < count:  # some edges are parallel, or weigh 0
        return _keep(core, model, edges, count, False)
    weights = None if edges.weights is None else edges.weights[loops]
    return _keep(core, model, Edges(edges.nodes, edges.ends[loops], weights, False), count, True)


def _from_symmetric_matrix(matrix: Any, weight: Any, model: Model, threads: int) -> Graph | None:
    core = problem_of_matrix(matrix, weight, threads)
    if core is None:
        return None
    diagonal = matrix.diagonal() if 2 * core.pair_count < matrix.nnz else np.zeros(0)
    loops = np.flatnonzero(diagonal)
    if weight is not None and 0 < len(loops) == matrix.shape[0]:
        return None  # the general reader judges whether a full diagonal was meant as loops
    weights = None if weight is None else diagonal[loops].astype(np.float64)
    kept = Edges(range(matrix.shape[0]), np.column_stack([loops, loops]), weights, False)
    return _keep(core, model, kept, core.pair_count + len(loops), True)


def _keep(core: _core.Problem, model: Model, kept: Edges, count: int, only_loops: bool) -> Graph:
    """Makes the graph, with a copy of the `kept` edges.

    The core's adjacency has no loops, and does not tell directions, layers or parallel edges apart.
    For a simple undirected graph it holds all other edges, so only the loops are kept beside it.
    Otherwise all edges are kept.
    """
    graph = Graph.__new__(Graph)
    weights = None if kept.weights is None else kept.weights.copy()
    graph._kept = dataclasses.replace(
        kept, ends=kept.ends.astype(np.int32), weights=weights, sides=None
    )
    sides = None if model.sides is None else model.sides.copy()
    graph._core, graph._model, graph._base = core, dataclasses.replace(model, sides=sides), None
    graph._n_edges, graph._only_loops = int(count), only_loops
    graph._identity, graph._steps, graph._hashes = object(), (), None
    graph._index, graph._ranks = NodeIndex(kept.nodes), None
    return graph


def _edited_model(model: Model, edit: Edit) -> Model:
    sizes = None if model.sizes is None else edit.of_new_nodes(model.sizes, 1.0)
    return dataclasses.replace(model, sizes=sizes)


def _with_edited_adjacency(graph: Graph, edit: Edit) -> Graph:
    """For a simple undirected graph, whose adjacency holds all edges but the loops."""
    core, removed, added = graph._core, edit.removed, edit.added
    is_loop = np.equal(*removed.ends.T)
    for edge in np.flatnonzero(~is_loop & (core.are_adjacent(removed.ends) == 0))[:1].tolist():
        raise editing.no_such_edge(removed, edge)
    if added.weights is not None and not added.weights.all():
        return _with_edited_edges(graph, edit)  # the adjacency cannot hold an edge of weight 0
    added_loops, others = (added.subset(np.equal(*added.ends.T) == kind) for kind in (True, False))
    loops = editing.edited_edges(graph._kept, dataclasses.replace(edit, added=added_loops), is_loop)
    ends = edit.moved(removed.ends)
    edited = core.edited(
        len(edit.nodes),
        edit.positions,
        ends[(ends != MISSING).all(axis=1)],
        np.concatenate([others.ends, loops.ends]),
        editing.joined_weights(others, loops),
        run_options(),
    )
    if edited.total_weight == math.inf and not np.isfinite(edited.adjacent_pairs()[1]).all():
        raise ValueError("add: the weights of an edge add up to more than a float can hold")
    count = edited.pair_count + len(loops.ends)
    # If the graph has no weights, it gets them where an added edge was there already.
    if added.weights is not None or edited.total_weight != count:
        loops = dataclasses.replace(loops, weights=loops.weights_or_ones())
    return _keep(edited, _edited_model(graph._model, edit), loops, count, True)


def _with_edited_edges(graph: Graph, edit: Edit) -> Graph:
    """For any other graph. Its adjacency is built again from its list of edges."""
    edges, model = editing.edited_edges(graph._edges(), edit), _edited_model(graph._model, edit)
    if model.sides is not None:
        known = edit.of_new_nodes(model.sides.astype(np.int64), MISSING)
        model = dataclasses.replace(model, sides=extended_sides(edges, known))
    return from_edges(edges, model, thread_count(None))


def _step(graph: Graph, edit: Edit) -> Step:
    lost = edit.removed.ends.ravel()
    if edit.positions is not None:
        lost = np.append(lost, graph._core.neighbours_of(np.flatnonzero(edit.positions == MISSING)))
    lost = edit.moved(lost)
    return Step(
        graph._identity,
        edit.positions,
        edit.added.ends.ravel(),
        lost[lost != MISSING],
    )
