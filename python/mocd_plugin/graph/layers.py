"""Several graphs on nodes that they share: relations of different kinds, or slices of time."""

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, cast

import numpy as np

from mocd_plugin._util import validate
from mocd_plugin._util.extras import is_instance, is_sparse
from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin._util.types import HOST_DEFAULT, Attributes, FloatArray, IntArray
from mocd_plugin.graph.adjacency import all_edges
from mocd_plugin.graph.edges import Edges, Layering, Origin, layer_keys
from mocd_plugin.graph.nodes import UNNAMED, NamedRange, Nodes, shared
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.hosts import adapter, host_of
from mocd_plugin.io.file_graph import FileGraph, by_layer, edges_of
from mocd_plugin.io.reading import Reading
from mocd_plugin.io.sources import read_edges
from mocd_plugin.storage import Pickled

_COUPLING = -1


class Layers(Pickled):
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
    shares : "equal", sequence or mapping of float, or None
        The part that each layer has in the total weight, so that a dense layer does not drown a
        sparse one. Only the ratios count. By default the weights stay as they are.

    Examples
    --------
    >>> friends = [("a", "b"), ("c", "d")]
    >>> colleagues = [("a", "b"), ("d", "e")]
    >>> mocd.leiden(mocd.Layers([friends, colleagues]), seed=1).to_dict()
    {'a': 1, 'b': 1, 'c': 0, 'd': 0, 'e': 0}
    """

    shares: str | tuple[float, ...] | None = None

    def __init__(
        self,
        graphs: Iterable[Any] | FileGraph,
        *,
        coupling: float | None = None,
        shares: Any = None,
    ) -> None:
        given: Any = by_layer(graphs) if isinstance(graphs, FileGraph) else graphs
        if host_of(given) or is_sparse(given) or not isinstance(given, Iterable):
            raise TypeError(f"Layers takes a sequence or a mapping of graphs, not {given!r}")
        shape: tuple[int, ...] = getattr(given, "shape", ())
        if len(shape) == 3 and shape[0] == shape[1] != shape[2]:
            raise ValueError(
                f"the layers of an array of shape {shape} may lie along its first axis or its "
                "last; pass np.moveaxis(array, -1, 0) for the last, or list(array) for the first"
            )
        self.graphs = tuple(given.values() if isinstance(given, Mapping) else given)
        self.names = tuple(given) if isinstance(given, Mapping) else len(self.graphs)
        if not self.graphs or any(isinstance(graph, Layers) for graph in self.graphs):
            raise ValueError("Layers needs at least one graph, and none that has layers itself")
        self.coupling = None if coupling is None else validate.magnitude("coupling", coupling)
        self.shares = _checked_shares(shares, layer_keys(self.names))

    def __len__(self) -> int:
        return len(self.graphs)

    def __repr__(self) -> str:
        kind = "layers" if self.coupling is None else f"time slices, coupled by {self.coupling:g}"
        return f"<Layers: {len(self)} {kind}>"


def _checked_shares(shares: Any, keys: Sequence[Hashable]) -> str | tuple[float, ...] | None:
    if shares is None or (isinstance(shares, str) and shares == "equal"):
        return shares
    if hasattr(shares, "keys"):
        shares = [shares[key] for key in keys] if set(shares.keys()) == set(keys) else ()
    given = () if isinstance(shares, str) or not isinstance(shares, Iterable) else shares
    checked = tuple(validate.magnitude("a share", share) for share in given)
    if len(checked) != len(keys) or not any(checked):
        raise ValueError(
            f'shares must be "equal", or a number for each of the layers {list(keys)}, not all 0'
        )
    return checked


def _in_shares(weights: list[FloatArray], shares: str | tuple[float, ...]) -> list[FloatArray]:
    """The total weight stays, so that a coupling or a density keeps its meaning."""
    totals = np.array([np.abs(own).sum() for own in weights])
    wanted = (np.ones(len(totals)) if isinstance(shares, str) else np.array(shares)) * (totals > 0)
    factors = wanted / (wanted.sum() or 1) * totals.sum() / np.where(totals > 0, totals, 1)
    return [own * factor for own, factor in zip(weights, factors, strict=True)]


def read_any(graph: Any, weight: Any, reading: Reading) -> Edges:
    """`read_edges`, for `Layers` too."""
    if not isinstance(graph, Layers):
        return read_edges(graph, weight, reading)
    if not (weight is None or weight is HOST_DEFAULT or isinstance(weight, str)):
        raise TypeError("with Layers, weight must be a name or None: each has edges of its own")
    parts, node_count, edge_count = [], 0, 0
    for one in graph.graphs:
        parts.append(_read_layer(one, weight, reading))
        # Joining the layers takes memory for every node of every layer.
        node_count += len(parts[-1].nodes)
        edge_count += len(parts[-1].ends)
        GRAPH_ALONE.require(node_count, edge_count, names=node_count * (graph.coupling is not None))
    if len({part.directed for part in parts if len(part.ends)}) > 1:
        raise ValueError("some layers are directed and others are not; make them all alike")
    names = _names_to_match([part.nodes for part in parts])
    if any(len(set(own)) < len(own) for own in names if not isinstance(own, range)):
        raise ValueError("two vertices of one layer have the same name")
    first = parts[0]
    kept = first.reading and first.reading.but(coupling=graph.coupling, shares=graph.shares)
    origin = first.origin and Origin(first.origin.path)
    return _joined(graph, parts, names)._replace(reading=kept, origin=origin)


def _is_built(graph: Any) -> bool:
    return is_instance(graph, "mocd_plugin", "Graph")


def _read_layer(graph: Any, weight: Any, reading: Reading) -> Edges:
    if not _is_built(graph):
        return read_edges(graph, weight, reading)
    refuse_split(graph, "Layers")
    edges = all_edges(graph)
    if weight is not HOST_DEFAULT:
        raise ValueError("a layer is a Graph, whose weights are settled; give weight to Graph")
    if edges.layering is not None:
        raise ValueError("a layer is a Graph that has layers itself")
    # These three would otherwise be dropped in silence.
    if graph.model.sizes is not None:
        raise ValueError("a layer is a Graph with node_sizes; give those beside the Layers")
    if graph.model.features is not None:
        raise ValueError("a layer is a Graph with features, which do not go with Layers")
    if edges.sides is not None and not reading.bipartite:
        raise ValueError("a layer is a bipartite Graph; pass bipartite=True beside the Layers")
    return edges


def _names_to_match(layers: list[Nodes]) -> list[Nodes]:
    """What identifies each layer's nodes to the other layers: their names, or their indices."""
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
        # Other names replace the indices only if an index has two names, or a name two indices.
        pairs = {pair for nodes in indexed for pair in zip(nodes, nodes.names, strict=True)}
        agree = len(pairs) == len(dict(pairs)) == len({name for _, name in pairs})
        overlap = len({name for _, name in pairs}) < sum(map(len, indexed))
        are_unique = all(len(set(nodes.names)) == len(nodes) for nodes in indexed)
        by_name = overlap and not agree and are_unique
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


def attributes_of(graph: Any) -> Attributes:
    """The node attributes of a file or a host's graph. Only graph-tool's keep the edges alive."""
    origin = edges_of(graph).origin if isinstance(graph, FileGraph) else None
    if origin is not None and origin.network is not None:
        return cast(Attributes, origin.network.node_attribute)
    host = host_of(graph)
    return (
        (lambda _: None) if host is None else cast(Attributes, adapter(host).node_attributes(graph))
    )


def attribute_of_any(graph: Any, edges: Edges, name: str) -> Sequence[Any] | None:
    """An attribute's values, for `Layers` too: the first value that a node has."""
    if _is_built(graph):
        raise ValueError(
            f"a Graph keeps no attributes of its nodes, so it has no {name!r}; pass a mapping from "
            "node to value instead of the name"
        )
    if edges.layering is None:
        return attributes_of(graph)(name)
    values: list[Any] = [None] * len(edges.nodes)
    nodes, layers = edges.layering.members.T
    for layer, one in enumerate(graph.graphs):
        own = nodes[np.searchsorted(layers, layer) : np.searchsorted(layers, layer + 1)]
        for node, value in zip(own.tolist(), attributes_of(one)(name) or (), strict=False):
            values[node] = value if values[node] is None else values[node]
    return values if any(value is not None for value in values) else None


def _joined(layers: Layers, parts: list[Edges], names: list[Nodes]) -> Edges:
    numbers = {name: n for n, name in enumerate(dict.fromkeys(itertools.chain(*names)))}
    numbered = [np.fromiter(map(numbers.__getitem__, own), np.int64, len(own)) for own in names]
    nodes: tuple[Hashable, ...] = tuple(numbers)
    positions, couples = numbered, np.empty((0, 2), np.int64)
    if layers.coupling is not None:
        keys = layer_keys(layers.names)
        nodes = tuple((key, name) for key, own in zip(keys, names, strict=True) for name in own)
        positions = np.split(np.arange(len(nodes)), np.cumsum(list(map(len, names)))[:-1])
        couples = _couples(numbered, positions)
    ends = [position[part.ends] for position, part in zip(positions, parts, strict=True)]
    weights = [part.weights_or_ones() for part in parts]
    weights = weights if layers.shares is None else _in_shares(weights, layers.shares)
    counts = [*map(len, ends), len(couples)]
    members = np.concatenate(positions), np.repeat(range(len(parts)), list(map(len, names)))
    of_edges = np.repeat([*range(len(parts)), _COUPLING], counts)
    sliced, weighted = layers.coupling is not None, any(part.weights is not None for part in parts)
    weighted = weighted or layers.shares is not None
    layering = Layering(of_edges, np.column_stack(members), sliced, layers.names, weighted)
    all_ends = np.concatenate([*ends, couples])
    all_weights = np.concatenate([*weights, np.full(len(couples), layers.coupling or 0.0)])
    directed = any(part.directed and len(part.ends) for part in parts)
    return Edges(nodes, all_ends, all_weights, directed, _sides(parts, positions, nodes), layering)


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
