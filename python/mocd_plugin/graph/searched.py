"""Bring a graph that the caller gives to a finished result into the form that the search saw."""

import dataclasses
import itertools
from typing import Any

import numpy as np

from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin._util.types import HOST_DEFAULT, IntArray
from mocd_plugin.graph.adjacency import all_edges
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.graph import Graph, graph_of_edges, refuse_with_graph
from mocd_plugin.graph.layers import Layers, read_any
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.nodes import Nodes, positions_among, shown_names
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.hosts import adapter, host_of
from mocd_plugin.io.file_graph import FileGraph, edges_of, file_graph_of
from mocd_plugin.io.matrix import are_rows_and_columns
from mocd_plugin.io.reading import Reading
from mocd_plugin.io.sources import read_passed_table
from mocd_plugin.io.table.names import named_like, without_side


def read_as_searched(data: Any, weight: Any, model: Model, nodes: Nodes) -> Edges:
    """The edges of `data`, read as those of the search were, and with its names for the `nodes`.

    Unless `weight` is given, it is the one that the search was given.
    """
    if isinstance(data, Graph):
        refuse_with_graph(weight=weight is not HOST_DEFAULT)
        return as_named_before(all_edges(data), model, nodes)
    name = model.weight if isinstance(model.weight, str) else None
    earlier = model.earlier_reading()
    reading = Reading().following(earlier)
    if earlier.layer is not None and not isinstance(data, Layers) and not host_of(data):
        data = data if isinstance(data, FileGraph) else read_passed_table(data, weight, reading)
        data = data if edges_of(data).layer_column is None else _as_layers(data, model, nodes)
        weight = HOST_DEFAULT
    # The graph may now come in a form that has weights and lacks their name, such as a matrix.
    is_ignored = model.weight is None or (earlier.unweighted and not model.signed)
    if weight is HOST_DEFAULT and (is_ignored or has_attribute(data, name)):
        weight = None if is_ignored else name
    return as_named_before(read_any(data, weight, reading), model, nodes)


def has_attribute(data: Any, name: str | None) -> bool:
    """Whether `data` is the graph of a host, and its edges have an attribute of this name."""
    if isinstance(data, Layers):
        return any(has_attribute(layer, name) for layer in data.graphs)
    if name is None or (host := host_of(data)) is None:
        return False
    if host == "networkx":  # the first edge nearly always tells
        return any(value is not None for value in adapter(host).edge_values(data, name))
    return name in adapter(host).edge_attributes(data)


def as_named_before(edges: Edges, model: Model, nodes: Nodes) -> Edges:
    """The nodes of a table or a file under the names that the search knew them by."""
    if edges.reading is None or isinstance(edges.nodes, range) or are_rows_and_columns(edges):
        return edges
    if edges.layering is not None and edges.layering.sliced:
        return edges
    in_file = edges.reading.in_file or (model.reading is not None and model.reading.in_file)
    known = shown_names(nodes)
    sides = model.sides if model.two_sets else None
    if sides is not None and edges.sides is not None and model.reading is None:
        # The sides of a host's graph come in either order, so the names must tell which is which.
        side = (edges.reading.sides or ("",))[0]
        first = {
            str(without_side(side, one)) for one in itertools.compress(edges.nodes, ~edges.sides)
        }
        votes = sides[np.array([str(name) in first for name in known], dtype=bool)].tolist()
        sides = ~sides if 2 * sum(votes) > len(votes) else sides
    return named_like(edges, known, sides, in_file)


def _as_layers(graph: FileGraph, model: Model, nodes: Any) -> Layers:
    """The layers of a table, with the search's coupling and its names for nodes and slices."""
    if isinstance(model.slices, tuple) and (column := edges_of(graph).layer_column) is not None:
        edges = as_named_before(edges_of(graph), model, [name for _, name in nodes])
        slices = Edges(column.names, edges.ends[:0], reading=edges.reading)
        layers = as_named_before(slices, dataclasses.replace(model, sides=None), model.slices).nodes
        graph = file_graph_of(edges._replace(layer_column=column._replace(names=tuple(layers))))
    reading = model.reading or Reading()
    return Layers(graph, coupling=reading.coupling, shares=reading.shares)


def build_as_searched(data: Any, weight: Any, model: Model, nodes: Nodes) -> Graph:
    """`data` with the search's order of the nodes, and its sides, signs and sizes.

    Raises ValueError if it has other nodes.
    """
    refuse_split(data, "attaching a graph to a result")
    if isinstance(data, Graph) and weight is HOST_DEFAULT:
        own = data.model
        same_sides = own.sides is model.sides or np.array_equal(own.sides, model.sides)  # type: ignore[arg-type]
        same_order = positions_among(data.nodes, nodes, or_by_index=True) is None
        if same_sides and same_order and own.signed == model.signed:
            return data
    return rebuild(read_as_searched(data, weight, model, nodes).in_order_of(nodes), model)


def rebuild(edges: Edges, model: Model) -> Graph:
    GRAPH_ALONE.require(len(edges.nodes), len(edges.ends))
    plain = dataclasses.replace(model, potts=False, fixed=None, total_weight=1.0, pairs=1.0)
    return graph_of_edges(edges, plain)


def renumbered(graph: Graph, order: IntArray) -> Graph:
    """The same graph, whose node i is node `order[i]` of `graph`."""
    positions = range(graph.n_nodes)
    edges = all_edges(graph)._replace(nodes=positions).in_order_of(order.tolist())
    return rebuild(edges._replace(nodes=positions), graph.model.carried(order))


def without_weights(graph: Graph) -> Graph:
    """The graph that `weight=None` would have given."""
    edges = all_edges(graph)
    if edges.layering is None or edges.weights is None:
        return rebuild(edges._replace(weights=None), graph.model)
    weights = np.where(edges.layering.is_in_a_layer, 1.0, edges.weights)  # couplings keep theirs
    return rebuild(edges._replace(weights=weights), graph.model)
