"""Bring a graph that the caller gives to a finished result into the form that the search saw."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np

from mocd_plugin._types import HOST_DEFAULT, IntArray
from mocd_plugin.adapters import host_of
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.graphs.frames import column_names
from mocd_plugin.graphs.matching import Nodes, positions_among
from mocd_plugin.models.graph import Graph, from_edges, refuse_split, refuse_with_graph
from mocd_plugin.models.layers import Layers, read_any
from mocd_plugin.models.model import Model
from mocd_plugin.system.machine import thread_count
from mocd_plugin.system.memory import GRAPH_ALONE


def read_as_searched(data: Any, weight: Any, model: Model) -> Edges:
    """The edges of `data`. Unless `weight` is given, it is the one that the search was given."""
    if isinstance(data, Graph):
        refuse_with_graph(weight=weight is not HOST_DEFAULT)
        return data._edges()
    if weight is HOST_DEFAULT and not isinstance(model.weight, bool):
        # The graph may now come in a form that lacks the name, such as a matrix. If it has the
        # name, an error is about a weight itself, and must reach the caller.
        expected = () if _has_attribute(data, model.weight) else (TypeError, ValueError)
        with contextlib.suppress(*expected):
            return read_any(data, model.weight, model.two_sets, model.signed)
    return read_any(data, weight, model.two_sets, model.signed)


def _has_attribute(data: Any, name: Any) -> bool:
    """Whether the edges can be asked for an attribute or a column of this name."""
    if isinstance(data, Layers):
        return any(_has_attribute(layer, name) for layer in data._graphs)
    host = host_of(data)
    if host == "igraph":
        return name in data.edge_attributes()
    if host == "graph_tool":
        return name in data.ep
    columns = data if isinstance(data, Mapping) else column_names(data) or ()
    return host == "networkx" or name in columns


def build_as_searched(data: Any, weight: Any, model: Model, nodes: Nodes) -> Graph:
    """`data` with the search's order of the nodes, and its sides, signs and sizes.

    Raises ValueError if it has other nodes.
    """
    refuse_split(data, "attaching a graph to a result")
    if isinstance(data, Graph) and weight is HOST_DEFAULT:
        own = data._model
        same_sides = own.sides is model.sides or np.array_equal(own.sides, model.sides)  # type: ignore[arg-type]
        same_order = positions_among(data.nodes, nodes, quiet=True) is None
        if same_sides and same_order and own.signed == model.signed:
            return data
    return rebuild(read_as_searched(data, weight, model).in_order_of(nodes), model)


def rebuild(edges: Edges, model: Model) -> Graph:
    GRAPH_ALONE.require(len(edges.nodes), len(edges.ends))
    plain = dataclasses.replace(model, potts=False, fixed=None, total_weight=1.0, pairs=1.0)
    return from_edges(edges, plain, thread_count(None))


def renumbered(graph: Graph, order: IntArray) -> Graph:
    """The same graph, whose node i is node `order[i]` of `graph`."""
    model, positions = graph._model, range(graph.n_nodes)
    edges = dataclasses.replace(graph._edges(), nodes=positions).in_order_of(order.tolist())
    sides = None if model.sides is None else model.sides[order]
    sizes = None if model.sizes is None else model.sizes[order]
    model = dataclasses.replace(model, sides=sides, sizes=sizes)
    return rebuild(dataclasses.replace(edges, nodes=positions), model)


def without_weights(graph: Graph) -> Graph:
    """The graph that `weight=None` would have given."""
    edges = graph._edges()
    if edges.layering is None or edges.weights is None:
        return rebuild(dataclasses.replace(edges, weights=None), graph._model)
    weights = np.where(edges.layering.is_in_a_layer, 1.0, edges.weights)  # couplings keep theirs
    return rebuild(dataclasses.replace(edges, weights=weights), graph._model)
