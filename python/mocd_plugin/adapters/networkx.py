"""networkx graphs and views."""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Hashable
from typing import Any

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.graphs.edges import Edges, checked_weight
from mocd_plugin.graphs.values import VertexIndices
from mocd_plugin.io.signs import sign_of
from mocd_plugin.system.warn import warn


def read(graph: Any, weight: Any) -> Edges:
    name = "weight" if weight is HOST_DEFAULT else weight
    # Any of these would be looked up as a name, found on no edge, and so ignored in silence.
    if callable(name) or isinstance(name, bool) or not isinstance(name, Hashable):
        raise _not_a_name(name)
    nodes = tuple(graph)
    directed = graph.is_directed()
    ends, weights = _core.read_adjacency(
        nodes, graph._adj, directed, graph.is_multigraph(), name, checked_weight
    )
    if weights is None and len(ends) and name not in (None, "weight"):
        # A tuple can name an attribute. One that names none was meant as the weights themselves.
        if isinstance(name, tuple | range):
            raise _not_a_name(name)
        warn(f"no edge has the attribute {name!r}, so all weigh 1; weight=None says so")
    # igraph's `to_networkx` numbers the nodes, and keeps their names as an attribute. If those are
    # numbers too, the nodes must not be mistaken for them.
    numbered_names = isinstance(graph._node.get(0, {}).get("name"), numbers.Real)
    if numbered_names and nodes == tuple(range(len(nodes))):
        nodes = VertexIndices(nodes)
    return Edges(nodes, ends, weights, directed)


def _not_a_name(weight: Any) -> TypeError:
    shown = reprlib.repr(weight)
    return TypeError(f"weight must be the name of an edge attribute or None, not {shown}")


def node_attribute(graph: Any, name: str) -> list[Any] | None:
    values = [value for _, value in graph.nodes(data=name)]
    return values if any(value is not None for value in values) else None


def has_signs(graph: Any) -> bool:
    return any(sign_of(sign) < 0 for *_, sign in graph.edges(data="sign") if sign is not None)
