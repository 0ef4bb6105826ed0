"""networkx graphs and views."""

import numbers
import reprlib
from collections.abc import Callable, Hashable, Iterator
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.types import HOST_DEFAULT, Attributes, FloatArray
from mocd_plugin.graph.edges import Edges, checked_weight, sign_of
from mocd_plugin.graph.nodes import VertexIndices
from mocd_plugin.results.front import Front
from mocd_plugin.results.partition import Partition


def read(graph: Any, weight: Any, signed: bool) -> tuple[Edges, FloatArray | None]:
    """The edges, and the values of their attribute "sign" if they have one that matters."""
    name = "weight" if weight is HOST_DEFAULT else weight
    edges, sign = read_plainly(graph, name)
    if edges.weights is None and len(edges.ends) and name not in (None, "weight"):
        # A tuple can name an attribute. One that names none was meant as the weights themselves.
        if isinstance(name, tuple | range):
            raise _not_a_name(name)
        raise ValueError(
            f"no edge has the attribute {name!r} for weights; they have {edge_attributes(graph)}. "
            "weight=None counts all edges alike"
        )
    if not (sign or (signed and name is None)):
        return edges, None
    signs = read_plainly(graph, sign or "sign", lambda *edge: sign_of(edge[2]))[0].weights
    return edges, None if signs is None else np.sign(signs)


def read_plainly(
    graph: Any, name: Any, convert: Callable[..., float] = checked_weight
) -> tuple[Edges, str | None]:
    """The edges with the attribute `name` as their weights, and the name of any that has signs."""
    # Any of these would be looked up as a name, found on no edge, and so ignored in silence.
    if callable(name) or isinstance(name, bool) or not isinstance(name, Hashable):
        raise _not_a_name(name)
    nodes, directed = tuple(graph), graph.is_directed()
    kind = directed, graph.is_multigraph()
    ends, weights, sign = _core.read_adjacency(nodes, graph._adj, *kind, name, convert)
    # igraph's `to_networkx` numbers the nodes, and keeps their names as an attribute. If those are
    # numbers too, the nodes must not be mistaken for them.
    numbered_names = isinstance(graph._node.get(0, {}).get("name"), numbers.Real)
    if numbered_names and nodes == tuple(range(len(nodes))):
        nodes = VertexIndices(nodes)
    return Edges(nodes, ends, weights, directed), sign


def _not_a_name(weight: Any) -> TypeError:
    shown = reprlib.repr(weight)
    return TypeError(f"weight must be the name of an edge attribute or None, not {shown}")


def node_attributes(graph: Any) -> Attributes:
    of_nodes = [data for _, data in graph.nodes(data=True)]

    def values_of(name: str) -> list[Any] | None:
        values = [data.get(name) for data in of_nodes]
        return values if any(value is not None for value in values) else None

    return values_of


def edge_attributes(graph: Any) -> list[Any]:
    return list({name: None for *_, data in graph.edges(data=True) for name in data})


def edge_values(graph: Any, name: Any) -> Iterator[Any]:
    return (edge[-1] for edge in graph.edges(data=name))


def to_communities(graph: Any, weight: Any, front: Front, chosen: Partition) -> list[set[Any]]:
    return chosen.communities


def to_partitions(
    graph: Any, weight: Any, front: Front, chosen: Partition
) -> Iterator[list[set[Any]]]:
    return (partition.communities for partition in front)
