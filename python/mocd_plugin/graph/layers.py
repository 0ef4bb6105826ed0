"""Several graphs on nodes that they share: relations of different kinds, or slices of time."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _options
from mocd_plugin._types import HOST_DEFAULT, IntArray
from mocd_plugin.graph.edges import Edges, Layering, Origin, layer_keys
from mocd_plugin.graph.file_graph import FileGraph
from mocd_plugin.graph.matching import UNNAMED, Nodes, shared
from mocd_plugin.graph.reading import Reading
from mocd_plugin.graph.sources import host_of, node_attribute, read_edges
from mocd_plugin.graph.values import NamedRange, is_instance, is_sparse
from mocd_plugin.system.memory import GRAPH_ALONE

_COUPLING = -1


class Layers:
    """A graph of several layers, each with a null model of its own (Mucha and others, 2010).

    Parameters
    ----------
    graphs : a sequence or a mapping of graphs, or a graph that was read with `layer=`
        They may differ in their nodes, which are matched by name. The vertices of igraph and
        graph-tool go by their attribute "name" or "id". A layer without names, such as a matrix,
        needs the others to list the same nodes in one order.
    coupling : float or None
        None finds one partition of the nodes for all layers. A number makes the layers time
        slices: the nodes are `(layer, node)`, where `layer` is a graph's key or position, and an
        edge of this weight ties each to itself in the next slice.

    Examples
    --------
    >>> friends = [("a", "b"), ("c", "d")]
    >>> colleagues = [("a", "b"), ("d", "e")]
    >>> mocd.leiden(mocd.Layers([friends, colleagues]), seed=1).to_dict()
    {'a': 1, 'b': 1, 'c': 0, 'd': 0, 'e': 0}
    """

    def __init__(self, graphs: Iterable[Any] | FileGraph, *, coupling: float | None = None) -> None:
        given: Any = graphs._by_layer() if isinstance(graphs, FileGraph) else graphs
        if host_of(given) or is_sparse(given) or not isinstance(given, Iterable):
            raise TypeError(f"Layers takes a sequence or a mapping of graphs, not {given!r}")
        shape: tuple[int, ...] = getattr(given, "shape", ())
        if len(shape) == 3 and shape[0] == shape[1] != shape[2]:
            raise ValueError(
                f"the layers of an array of shape {shape} may lie along its first axis or its "
                "last; pass np.moveaxis(array, -1, 0) for the last, or list(array) for the first"
            )
        self._graphs = tuple(given.values() if isinstance(given, Mapping) else given)
        self._names = tuple(given) if isinstance(given, Mapping) else len(self._graphs)
        if not self._graphs or any(isinstance(graph, Layers) for graph in self._graphs):
            raise ValueError("Layers needs at least one graph, and none that has layers itself")
        self._coupling = None if coupling is None else _options.magnitude("coupling", coupling)

    def __len__(self) -> int:
        return len(self._graphs)

    def __repr__(self) -> str:
        kind = "layers" if self._coupling is None else f"time slices, coupled by {self._coupling:g}"
        return f"<Layers: {len(self)} {kind}>"


def read_any(graph: Any, weight: Any, reading: Reading) -> Edges:
    """`read_edges`, for `Layers` too."""
    if not isinstance(graph, Layers):
        return read_edges(graph, weight, reading)
    if not (weight is None or weight is HOST_DEFAULT or isinstance(weight, str)):
        raise TypeError("with Layers, weight must be a name or None: each has edges of its own")
    parts, node_count, edge_count = [], 0, 0
    for one in graph._graphs:
        parts.append(_read_layer(one, weight, reading))
        # Joining the layers takes memory for every node of every layer.
        node_count += len(parts[-1].nodes)
        edge_count += len(parts[-1].ends)
        GRAPH_ALONE.require(
            node_count, edge_count, names=node_count * (graph._coupling is not None)
        )
    if len({part.directed for part in parts if len(part.ends)}) > 1:
        raise ValueError("some layers are directed and others are not; make them all alike")
    names = _names_to_match([part.nodes for part in parts])
    if any(len(set(own)) < len(own) for own in names if not isinstance(own, range)):
        raise ValueError("two vertices of one layer have the same name")
    first = parts[0]
    kept = first.reading and first.reading.but(coupling=graph._coupling)
    return dataclasses.replace(
        _joined(graph, parts, names),
        reading=kept,
        origin=first.origin and Origin(first.origin.path),
    )


def _is_built(graph: Any) -> bool:
    return is_instance(graph, "mocd_plugin.graph.graph", "Graph")


def _read_layer(graph: Any, weight: Any, reading: Reading) -> Edges:
    if not _is_built(graph):
        return read_edges(graph, weight, reading)
    if graph._ranks is not None:
        raise ValueError("Layers is not supported on a graph that is split over MPI ranks")
    edges: Edges = graph._edges()
    if weight is not HOST_DEFAULT:
        raise ValueError("a layer is a Graph, whose weights are settled; give weight to Graph")
    if edges.layering is not None:
        raise ValueError("a layer is a Graph that has layers itself")
    # These two would otherwise be dropped in silence.
    if graph._model.sizes is not None:
        raise ValueError("a layer is a Graph with node_sizes; give those beside the Layers")
    if edges.sides is not None and not reading.bipartite:
        raise ValueError("a layer is a bipartite Graph; pass bipartite=True beside the Layers")
    return edges


def _names_to_match(layers: list[Nodes]) -> list[Nodes]:
    """The nodes of each layer, by their names if they are indices with names and that matches
    them."""
    present = [nodes for nodes in layers if len(nodes)]
    indexed = [nodes for nodes in present if isinstance(nodes, NamedRange)]
    is_unnamed = [isinstance(one, UNNAMED) or getattr(one, "names", None) == () for one in present]
    if any(is_unnamed):
        return _by_position(layers, list(itertools.compress(present, np.logical_not(is_unnamed))))
    others = {node for nodes in present if not isinstance(nodes, NamedRange) for node in nodes}
    if others:  # they may have been made from the names, or from the indices
        by_name = sum(shared(nodes.names, others) - shared(nodes, others) for nodes in indexed) >= 0
    elif all(nodes.standard for nodes in indexed):
        by_name = True
    else:
        # Other names replace the indices only if some index has two names, or some name two
        # indices.
        pairs = {pair for nodes in indexed for pair in zip(nodes, nodes.names, strict=True)}
        agree = len(pairs) == len(dict(pairs)) == len({name for _, name in pairs})
        overlap = len({name for _, name in pairs}) < sum(map(len, indexed))
        by_name = (
            overlap and not agree and all(len(set(nodes.names)) == len(nodes) for nodes in indexed)
        )
    return [nodes.names if by_name and isinstance(nodes, NamedRange) else nodes for nodes in layers]


def _by_position(layers: list[Nodes], named: list[Nodes]) -> list[Nodes]:
    """Some layers have no names. Integers are their positions; other names they can only borrow."""
    names = [nodes.names if isinstance(nodes, NamedRange) else nodes for nodes in named]
    are_indices = [isinstance(nodes, NamedRange) and not nodes.standard for nodes in named]
    if all(not isinstance(nodes, NamedRange) and set(map(type, nodes)) == {int} for nodes in named):
        return layers
    if len({tuple(own) for own in names}) > 1 or len({len(one) for one in layers} - {0}) > 1:
        raise ValueError(
            "some layers have no names for their nodes, and the others do not all list the same "
            "nodes in one order; name the nodes of each, as from_adjacency(matrix, nodes=...) does"
        )
    return layers if all(are_indices) else [names[0] if len(nodes) else nodes for nodes in layers]


def attribute_of_any(graph: Any, edges: Edges, name: str) -> Sequence[Any] | None:
    """`node_attribute`, for `Layers` too: the first value that a node has."""
    if _is_built(graph):
        raise ValueError(
            f"a Graph keeps no attributes of its nodes, so it has no {name!r}; pass a mapping from "
            "node to value instead of the name"
        )
    if edges.layering is None:
        return node_attribute(graph, name)
    values: list[Any] = [None] * len(edges.nodes)
    nodes, layers = edges.layering.members.T
    for layer, one in enumerate(graph._graphs):
        own = nodes[np.searchsorted(layers, layer) : np.searchsorted(layers, layer + 1)]
        for node, value in zip(own.tolist(), node_attribute(one, name) or (), strict=False):
            values[node] = value if values[node] is None else values[node]
    return values if any(value is not None for value in values) else None


def _joined(layers: Layers, parts: list[Edges], names: list[Nodes]) -> Edges:
    numbers = {name: n for n, name in enumerate(dict.fromkeys(itertools.chain(*names)))}
    numbered = [np.fromiter(map(numbers.__getitem__, own), np.int64, len(own)) for own in names]
    nodes: tuple[Hashable, ...] = tuple(numbers)
    positions, couples = numbered, np.empty((0, 2), np.int64)
    if layers._coupling is not None:
        keys = layer_keys(layers._names)
        nodes = tuple((key, name) for key, own in zip(keys, names, strict=True) for name in own)
        positions = np.split(np.arange(len(nodes)), np.cumsum(list(map(len, names)))[:-1])
        couples = _couples(numbered, positions)
    ends = [position[part.ends] for position, part in zip(positions, parts, strict=True)]
    weights = [part.weights_or_ones() for part in parts]
    counts = [*map(len, ends), len(couples)]
    members = np.concatenate(positions), np.repeat(range(len(parts)), list(map(len, names)))
    return Edges(
        nodes,
        np.concatenate([*ends, couples]),
        np.concatenate([*weights, np.full(len(couples), layers._coupling or 0.0)]),
        any(part.directed and len(part.ends) for part in parts),
        _sides(parts, positions, nodes),
        Layering(
            np.repeat([*range(len(parts)), _COUPLING], counts),
            np.column_stack(members),
            layers._coupling is not None,
            layers._names,
            any(part.weights is not None for part in parts),
        ),
    )


def _couples(numbered: list[IntArray], positions: list[IntArray]) -> IntArray:
    """An edge from each node to itself in the next slice, if it is there."""
    couples = [np.empty((0, 2), np.int64)]
    for now in range(len(numbered) - 1):
        _, here, there = np.intersect1d(numbered[now], numbered[now + 1], return_indices=True)
        couples.append(np.column_stack([positions[now][here], positions[now + 1][there]]))
    return np.concatenate(couples)


def _sides(parts: list[Edges], positions: list[IntArray], nodes: Sequence[Hashable]) -> Any:
    if any(part.sides is None for part in parts):
        return None
    # A node that changes sides is found out with its edges.
    sides = np.zeros(len(nodes), dtype=bool)
    for part, position in zip(parts, positions, strict=True):
        sides[position] = part.sides
    return sides
