"""Several graphs on nodes that they share: relations of different kinds, or slices of time."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _options
from mocd_plugin._types import HOST_DEFAULT, IntArray
from mocd_plugin.adapters import host_of, node_attribute, read_edges
from mocd_plugin.graphs.edges import Edges, Layering
from mocd_plugin.graphs.values import is_sparse
from mocd_plugin.io.file_graph import FileGraph

_COUPLING = -1


class Layers:
    """A graph of several layers, each with a null model of its own (Mucha and others, 2010).

    Parameters
    ----------
    graphs : a sequence or a mapping of graphs, or a graph that was read with `layer=`
        They may differ in their nodes, which are matched by name. igraph's vertices go by their
        attribute "name" if every layer has it.
    coupling : float or None
        None finds one partition of the nodes for all layers. A number makes the layers time
        slices: the nodes are `(layer, node)`, where `layer` is a graph's key or position, and an
        edge of this weight ties each to itself in the next slice.
    """

    def __init__(self, graphs: Iterable[Any], *, coupling: float | None = None) -> None:
        given: Any = graphs._by_layer() if isinstance(graphs, FileGraph) else graphs
        if host_of(given) != "arrays" or is_sparse(given) or not isinstance(given, Iterable):
            raise TypeError(f"Layers takes a sequence or a mapping of graphs, not {given!r}")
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


def read_any(graph: Any, weight: Any, two_sets: bool = False) -> Edges:
    """`read_edges`, for `Layers` too."""
    if not isinstance(graph, Layers):
        return read_edges(graph, weight, two_sets)
    if not (weight is None or weight is HOST_DEFAULT or isinstance(weight, str)):
        raise TypeError("with Layers, weight must be a name or None: each has edges of its own")
    parts = [read_edges(one, weight, two_sets) for one in graph._graphs]
    if len({part.directed for part in parts if len(part.ends)}) > 1:
        raise ValueError("some layers are directed and others are not; make them all alike")
    named = all(getattr(part.nodes, "names", ()) for part in parts if len(part.nodes))
    names = [getattr(part.nodes, "names", ()) if named else part.nodes for part in parts]
    if any(len(set(own)) < len(own) for own in names):
        raise ValueError("two vertices of one layer have the same name")
    return _joined(graph, parts, names)


def attribute_of_any(graph: Any, edges: Edges, name: str) -> Sequence[Any] | None:
    """`node_attribute`, for `Layers` too: the first value that a node has."""
    if edges.layering is None:
        return node_attribute(graph, name)
    values: list[Any] = [None] * len(edges.nodes)
    nodes, layers = edges.layering.members.T
    for layer, one in enumerate(graph._graphs):
        own = nodes[np.searchsorted(layers, layer) : np.searchsorted(layers, layer + 1)]
        for node, value in zip(own.tolist(), node_attribute(one, name) or (), strict=False):
            values[node] = value if values[node] is None else values[node]
    return values if any(value is not None for value in values) else None


def _joined(layers: Layers, parts: list[Edges], names: list[Sequence[Hashable]]) -> Edges:
    numbers = {name: n for n, name in enumerate(dict.fromkeys(itertools.chain(*names)))}
    shared = [np.fromiter(map(numbers.__getitem__, own), np.int64, len(own)) for own in names]
    nodes: tuple[Hashable, ...] = tuple(numbers)
    positions, couples = shared, np.empty((0, 2), np.int64)
    if layers._coupling is not None:
        keys = range(layers._names) if isinstance(layers._names, int) else layers._names
        nodes = tuple((key, name) for key, own in zip(keys, names, strict=True) for name in own)
        positions = np.split(np.arange(len(nodes)), np.cumsum(list(map(len, names)))[:-1])
        couples = _couples(shared, positions)
    ends = [position[part.ends] for position, part in zip(positions, parts, strict=True)]
    weights = [np.ones(len(part.ends)) if part.weights is None else part.weights for part in parts]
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
        ),
    )


def _couples(shared: list[IntArray], positions: list[IntArray]) -> IntArray:
    """An edge from each node to itself in the next slice, if it is there."""
    couples = [np.empty((0, 2), np.int64)]
    for now in range(len(shared) - 1):
        _, here, there = np.intersect1d(shared[now], shared[now + 1], return_indices=True)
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
