"""The graph that a reader of files, tables or matrices returns."""

import dataclasses
import re
from typing import Any

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray, IntArray, Mask
from mocd_plugin.graph.edges import Edges, LayerColumn, Origin
from mocd_plugin.io.reading import Reading
from mocd_plugin.storage import Pickled


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FileGraph(Pickled):
    """A graph as `read_graph`, `from_edges` or `from_adjacency` found it. Every search takes it.

    Attributes
    ----------
    nodes : tuple
        The names in order of first appearance, but the integers 0 to n − 1 in their own order.
        Those from a text file or a workbook are text.
    edges : array of int
        A row for each edge, with the positions of its two ends in `nodes`.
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
    sides: Mask | None = None
    _layers: LayerColumn | None = None
    _reading: Reading | None = None
    _origin: Origin | None = None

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


def file_graph_of(edges: Edges) -> FileGraph:
    nodes = edges.nodes if isinstance(edges.nodes, tuple) else tuple(edges.nodes)
    parts = nodes, edges.ends, edges.weights, edges.directed
    report = edges.format, edges.skipped_rows, edges.notes
    return FileGraph(*parts, *report, edges.sides, edges.layer_column, edges.reading, edges.origin)


def edges_of(graph: FileGraph) -> Edges:
    parts = graph.nodes, graph.edges, graph.weights, graph.directed, graph.sides
    report = graph.format, graph.skipped_rows, graph.notes
    return Edges(*parts, None, graph._reading, graph._origin, graph._layers, *report)


def by_layer(graph: FileGraph) -> dict[Any, FileGraph]:
    """A graph for each layer, of the nodes that have an edge there.

    Layers go in the order of their categories, else by number or date, else as they first appear.
    """
    if graph._layers is None:
        raise TypeError("Layers takes several graphs, or one that was read with layer=")
    names, of_edges, declared_order = graph._layers
    order = np.argsort(of_edges, kind="stable")
    present, starts = np.unique(of_edges[order], return_index=True)
    edges, layers = edges_of(graph)._replace(layer_column=None), {}
    for rows in sorted(np.split(order, starts[1:]), key=min) if len(present) else ():
        used, ends = np.unique(graph.edges[rows], return_inverse=True)
        nodes = tuple(graph.nodes[node] for node in used.tolist())
        sides = None if graph.sides is None else graph.sides[used]
        own = edges.subset(rows)._replace(nodes=nodes, ends=ends.reshape(-1, 2), sides=sides)
        layers[names[of_edges[rows[0]]]] = file_graph_of(own)
    in_order = [name for name in declared_order if name in layers]
    return {name: layers[name] for name in (*in_order, *_in_time_order(list(layers)))}


def _in_time_order(names: list[Any]) -> list[Any]:
    """The names of layers, sorted if they are numbers or dates, and otherwise as they are.

    Texts count as such if they differ only in a number, or start with a year.
    """
    if not all(isinstance(name, str) for name in names):
        try:
            return sorted(names)
        except TypeError:
            return names
    if all(re.fullmatch(r"[-+]?\d+(\.\d*)?(e[-+]?\d+)?", name) for name in names):
        return sorted(names, key=float)
    # Of 01/02/2024, nothing says which number counts most.
    ordered = all(re.fullmatch(r"\D*\d+\D*|\d{4}\D.*|\d\d?(:\d\d)+", name) for name in names)
    if ordered and len({re.sub(r"\d+", "", name) for name in names}) == 1:
        return sorted(names, key=lambda name: list(map(int, re.findall(r"\d{1,30}", name))))
    return names
