"""A graph that has been converted and checked once. Every input reaches the core through it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray
from mocd_plugin.graph import contents
from mocd_plugin.graph.contents import Contents
from mocd_plugin.graph.edges import Edges, Layering, layer_keys
from mocd_plugin.graph.edited import Step, after_edit, step_of
from mocd_plugin.graph.editing import NodeIndex, read_edit
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.node_options import read_sizes
from mocd_plugin.graph.problem import potts_sizes
from mocd_plugin.graph.shares import split_edges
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
    #: These three are as in `Contents`.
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
            for name in (name for name, one in given.items() if _options.is_given(one)):
                raise not_for_split(name)
            core, loops, count = split_edges(data, weight, ranks, thread_count(threads))
        model = Model(weight=contents.how_weights_are_read(weight), reading=loops.reading)
        self._share(_holding(contents.keeping(core, model, loops, count, True)))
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
        return self._kept.has_weights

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
        if self._kept.layering is not None:
            raise ValueError(
                "with_changes does not know the layer of an edge; build the new Layers, and pass "
                "those to update"
            )
        edit = read_edit(self._kept, self._index, self._model, add, remove, remove_nodes)
        GRAPH_ALONE.require(len(edit.nodes), self.n_edges + len(edit.added.ends))
        graph = _holding(after_edit(self._contents, edit))
        graph._index = edit.index
        graph._steps = (
            *self._steps[1 - _MOST_STEPS :],
            step_of(self._contents, self._identity, edit),
        )
        return graph

    def __repr__(self) -> str:
        model, layering = self._model, self._kept.layering
        traits = [f"{self.n_nodes} nodes", f"{self.n_edges} edges"]
        traits += ["weighted" if self.weighted else "unweighted"]
        traits += ["directed" if self.directed else "undirected"]
        traits += ["bipartite"] * (model.sides is not None) + ["signed"] * model.signed
        if layering is not None:
            count = len(layer_keys(layering.names))
            traits += [f"{count} {'time slices' if layering.sliced else 'layers'}"]
        traits += [] if self._ranks is None else [f"split over {self._ranks.size} ranks"]
        return f"<Graph: {', '.join(traits)}>"

    def __getstate__(self) -> dict[str, Any]:
        """The edges, in plain types. A pickle thus does not depend on the layout of the core."""
        refuse_split(self, "pickling")
        edges = self._edges()
        layering = None if edges.layering is None else vars(edges.layering)
        state = vars(edges) | {"ends": edges.ends.astype(np.int32), "layering": layering}
        del state["origin"]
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

    @property
    def _contents(self) -> Contents:
        return Contents(self._core, self._model, self._kept, self._n_edges, self._only_loops)

    def _edges(self) -> Edges:
        refuse_split(self, "a call that needs all edges")
        return self._contents.edges()


def _holding(held: Contents) -> Graph:
    graph = Graph.__new__(Graph)
    graph._core, graph._model, graph._kept, graph._n_edges, graph._only_loops = held
    graph._identity, graph._steps, graph._index = object(), (), NodeIndex(held.kept.nodes)
    graph._base = graph._hashes = graph._ranks = None
    return graph


def from_edges(edges: Edges, model: Model, threads: int) -> Graph:
    """As `contents.of_edges`."""
    return _holding(contents.of_edges(edges, model, threads))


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
    sided = _options.is_given(bipartite)
    if isinstance(data, Graph):
        refuse_with_graph(weight=weight is not HOST_DEFAULT, bipartite=sided, signed=signed)
        size = 1 if data._ranks is None else data._ranks.size
        footprint.require(data.n_nodes, data.n_edges // size, threads if size == 1 else 1)
        graph = data
    else:
        graph = _holding(contents.of_data(data, weight, bipartite, signed, threads, footprint))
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
