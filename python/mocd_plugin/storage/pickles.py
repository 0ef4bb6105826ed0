"""The states that the public classes pickle. They hold only Python's types and numpy's arrays."""

import itertools
from typing import Any

import numpy as np

from mocd_plugin.graph.adjacency import all_edges
from mocd_plugin.graph.edges import Edges, LayerColumn, Layering
from mocd_plugin.graph.graph import Graph, graph_of_edges
from mocd_plugin.graph.layers import Layers
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.io.file_graph import FileGraph, edges_of
from mocd_plugin.io.reading import Reading
from mocd_plugin.storage.migrations import from_unversioned_pickle
from mocd_plugin.storage.reader import Reader
from mocd_plugin.storage.save import FORMAT_VERSION, members_of, nodes_and_model, plain_reading
from mocd_plugin.update.changes import Change, Changes


def state_of(value: Any) -> dict[str, Any]:
    state: dict[str, Any]
    if isinstance(value, Graph):
        state = _graph_state(value)
    elif isinstance(value, FileGraph):
        edges = edges_of(value)
        state = {"fields": {name: one for name, one in vars(value).items() if name[0] != "_"}}
        state["reading"] = edges.reading and plain_reading(edges.reading)
        state["layers"] = edges.layer_column and tuple(edges.layer_column)
    elif isinstance(value, Layers):
        state = {"layers": (value.graphs, value.names, value.coupling, value.shares)}
    elif isinstance(value, Changes):
        state = {"changes": list(map(tuple, value))}
    else:
        state = dict(members_of(value, in_json=False))
    return state | {"format_version": FORMAT_VERSION}


def restored(blank: Any, state: Any) -> Any:
    """The object that a `state` stands for. `blank` is an empty one of the same class."""
    if not (isinstance(state, dict) and "format_version" in state):
        return from_unversioned_pickle(blank, state)
    if state["format_version"] > FORMAT_VERSION:
        raise ValueError("this pickle is from a newer release. Upgrade mocd-plugin")
    if isinstance(blank, FileGraph):
        reading, layers = state["reading"] and Reading(**state["reading"]), state["layers"]
        layers = layers and LayerColumn(*layers)
        return FileGraph(**state["fields"], _layers=layers, _reading=reading)
    if isinstance(blank, Layers):
        blank.graphs, blank.names, blank.coupling, blank.shares = state["layers"]
        return blank
    if isinstance(blank, Changes):
        return Changes(lambda: itertools.starmap(Change, state["changes"]))
    reader = Reader(dict(state), is_file=False)
    if not isinstance(blank, Graph):
        return reader.result()
    nodes, model = reader.nodes_and_model()
    layering = state["layering"] and Layering(**state["layering"])
    parts = state["ends"].astype(np.int64), state["weights"], state["directed"]
    return graph_of_edges(Edges(nodes, *parts, model.sides, layering, model.reading), model)


def _graph_state(graph: Graph) -> dict[str, Any]:
    """A graph is stored as its edges, so that a pickle does not depend on the core's layout."""
    refuse_split(graph, "pickling")
    edges = all_edges(graph)
    header, arrays = nodes_and_model(graph.nodes, graph.model, in_json=False)
    state = {"header": header, "ends": edges.ends.astype(np.int32), "weights": edges.weights}
    state |= {"directed": edges.directed, "layering": edges.layering and edges.layering._asdict()}
    return state | arrays
