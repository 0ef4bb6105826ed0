"""What a reader is asked for, what it returns, and how it fails."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection
from typing import Any

import numpy as np

from mocd_plugin import _options
from mocd_plugin._types import FloatArray, IntArray, Mask
from mocd_plugin.io.time_order import in_time_order
from mocd_plugin.system.extras import require


class GraphFileError(ValueError):
    """A ValueError for a file that cannot be read, or not without a guess.

    Attributes
    ----------
    problem : str
        The cause. For an ambiguous file, it names the option that settles it.
    line : int or None
        Counted from 1.
    file : str

    Examples
    --------
    >>> import io
    >>> try:
    ...     mocd.read_graph(io.BytesIO(b"a b 1\\nb c 2\\nc d heavy\\n"))
    ... except mocd.GraphFileError as error:
    ...     print(error.line)
    3
    """

    def __init__(self, problem: str, line: int | None = None, file: str = "") -> None:
        super().__init__(problem, line, file)
        self.problem = problem
        self.line = line
        self.file = file

    def __str__(self) -> str:
        return f"{self.file}{f', line {self.line}' if self.line else ''}: {self.problem}"


class Doubt(str):
    """A note that deserves a warning too: the graph may not be the one that was meant."""


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FileGraph:
    """A graph as `read_graph`, `from_edges` or `from_adjacency` found it. Every search takes it.

    Attributes
    ----------
    nodes : tuple
        The names in order of first appearance. Those from a file are always text.
    edges : array of int
        A row for each edge of the input, with the positions of its two ends in `nodes`.
    weights : array of float, or None
    directed : bool
    format : str
        The format that it was read as, such as "edgelist".
    skipped_rows : int
        The number of titles, comments, empty rows and repeated headers that were passed over.
    notes : tuple of str
        What the reader decided that the input did not say outright.
    sides : array of bool, or None
        For a two-mode graph, whether each node is of the second kind.

    Examples
    --------
    >>> graph = mocd.from_edges([("a", "b"), ("b", "c")])
    >>> graph.nodes, graph.edges.tolist()
    (('a', 'b', 'c'), [[0, 1], [1, 2]])
    """

    nodes: tuple[Any, ...]
    edges: IntArray
    weights: FloatArray | None
    directed: bool
    format: str
    skipped_rows: int = 0
    notes: tuple[str, ...] = ()
    #: Whether all names are plain numbers, of which no two can look alike.
    _numbered: bool = False
    sides: Mask | None = None
    #: Where a column of layers was named: its values, and each edge's position among them.
    _layers: tuple[tuple[Any, ...], IntArray] | None = None
    #: The order of the layers, where their column is of ordered categories.
    _layer_order: tuple[Any, ...] = ()

    @property
    def weighted(self) -> bool:
        """Whether the input gave weights."""
        return self.weights is not None

    def to_networkx(self) -> Any:
        """The same graph in networkx, with any weights as the edge attribute "weight".

        Returns
        -------
        networkx graph
            A multigraph if an edge is repeated, and otherwise a plain one.

        Examples
        --------
        >>> list(mocd.from_edges([("a", "b", 2.5)]).to_networkx().edges(data="weight"))
        [('a', 'b', 2.5)]
        """
        nx = require("networkx", "networkx")
        graph = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        graph.add_nodes_from(self.nodes)
        for index, (source, target) in enumerate(self.edges.tolist()):
            data = {} if self.weights is None else {"weight": float(self.weights[index])}
            graph.add_edge(self.nodes[source], self.nodes[target], **data)
        plain = nx.DiGraph(graph) if self.directed else nx.Graph(graph)
        return plain if plain.number_of_edges() == len(self.edges) else graph

    def _with_notes(self, *notes: str) -> FileGraph:
        return dataclasses.replace(self, notes=(*self.notes, *notes))

    def _by_layer(self) -> dict[Any, FileGraph]:
        """A graph for each layer, of the nodes that have an edge there. Layers go in the order
        of their categories, else by number or date, and else as they first appear."""
        if self._layers is None:
            raise TypeError("Layers takes several graphs, or one that was read with layer=")
        names, of_edges = self._layers
        order = np.argsort(of_edges, kind="stable")
        present, starts = np.unique(of_edges[order], return_index=True)
        layers = {}
        for rows in sorted(np.split(order, starts[1:]), key=min) if len(present) else ():
            used, ends = np.unique(self.edges[rows], return_inverse=True)
            layers[names[of_edges[rows[0]]]] = dataclasses.replace(
                self,
                nodes=tuple(self.nodes[node] for node in used.tolist()),
                edges=ends.reshape(-1, 2),
                weights=None if self.weights is None else self.weights[rows],
                sides=None if self.sides is None else self.sides[used],
                _layers=None,
            )
        in_order = [name for name in self._layer_order if name in layers]
        return {name: layers[name] for name in (*in_order, *in_time_order(list(layers)))}

    def __repr__(self) -> str:
        return f"<FileGraph: {self.summary()}>"

    def summary(self) -> str:
        """One line that says what was read.

        Returns
        -------
        str

        Examples
        --------
        >>> mocd.from_edges([("a", "b"), ("b", "c")]).summary()
        '3 nodes, 2 edges, unweighted, undirected, 0 rows skipped'
        """
        return (
            f"{len(self.nodes)} nodes, {len(self.edges)} edges, "
            f"{'weighted' if self.weighted else 'unweighted'}, "
            f"{'directed' if self.directed else 'undirected'}, {self.skipped_rows} rows skipped"
        )


@dataclasses.dataclass(frozen=True)
class Request:
    """The options of `read_graph` that a reader heeds, checked."""

    source: str | int | None = None
    target: str | int | None = None
    label: str | None = None
    bipartite: bool | None = None
    weight: str | int | None = None
    unweighted: bool = False
    directed: bool | None = None
    separator: str | None = None
    header: bool | None = None
    comment: str | None = None
    decimal: str | None = None
    layer: str | int | None = None
    signed: bool = False

    def __post_init__(self) -> None:
        for name in ("source", "target", "weight", "layer"):
            if not isinstance(getattr(self, name), str | None):
                _options.integer(f"{name}, if not a name,", getattr(self, name), 1, 10**6)
        if not isinstance(self.label, str | None):
            raise ValueError(f"label must be the name of an attribute, not {self.label!r}")
        if _options.flag("unweighted", self.unweighted) and self.weight is not None:
            raise ValueError(f"weight={self.weight!r} and unweighted contradict each other")
        for name in ("bipartite", "directed", "header", "signed"):
            if getattr(self, name) is not None:
                _options.flag(name, getattr(self, name))
        if self.decimal is not None:
            _options.one_of("decimal", self.decimal, (".", ","))
        if self.separator is not None and not (_marks(self.separator) and len(self.separator) == 1):
            raise ValueError(f"separator must be one ASCII character, not {self.separator!r}")
        if self.comment is not None and not _marks(self.comment):
            raise ValueError(f"comment must be ASCII characters, not {self.comment!r}")

    def direction(self, in_file: bool) -> bool:
        return in_file if self.directed is None else bool(self.directed)

    def refuse_all_but(self, options: Collection[str], format: str) -> None:
        for name, value in vars(self).items():
            if value is not None and name not in (*options, "directed", "unweighted", "signed"):
                raise GraphFileError(f"{name}= does not apply to this file, which is {format}")


def _marks(text: object) -> bool:
    return isinstance(text, str) and text.isascii() and not set(text) & set('"\r\n')
