"""Open the files and the pickles of earlier releases. No other module knows their forms.

Up to format version 3, a pickle had no version. It named the private module of each class, and
held the object's own attributes. tests/fixtures has files and pickles from each release.
"""

import math
import sys
import types
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.run_options import run_options
from mocd_plugin.graph.edges import Edges, LayerColumn, Layering
from mocd_plugin.graph.graph import Graph, graph_of_edges
from mocd_plugin.graph.layers import Layers
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.nodes import NamedRange, VertexIndices
from mocd_plugin.io.file_graph import FileGraph
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.plot.explore import Page
from mocd_plugin.results.context import Context
from mocd_plugin.results.front import Front, Progress, SearchRecord
from mocd_plugin.results.hierarchy import Hierarchy, Record
from mocd_plugin.results.partition import Partition, Scores, measure_stability
from mocd_plugin.update.changes import Change, Changes
from mocd_plugin.update.ids import number_clusters


def upgrade_members(header: dict[str, Any], members: dict[str, Any], count: int) -> None:
    """Bring the header and the members of `count` partitions to the current version, in place."""
    version = header["format_version"]
    if version < 2:  # `add_stability` fills these in, once the partitions have been checked
        header["has_structure"] = None
        members["stabilities"] = np.tile([0.0, 1.0], (count, 1))
    if version < 3:
        header["kind"] = "front"
    if version < 4:
        header["spare_count"] = 0
        header["model"] = _upgraded_model(header.get("model", {}))
    if version < 4 and header["kind"] == "hierarchy":  # its levels had ids apart from its clusters
        for level, state in enumerate(header["states"]):
            members[f"ids_{level}"] = members[f"clusters_{level}"]
            state["next_id"] = header["next_cluster"]


def _upgraded_model(stored: dict[str, Any]) -> dict[str, Any]:
    # `weighted` was judged by the sum of the weights, so that False may be wrong.
    return vars(Model()) | stored | {"weighted": stored.get("weighted") or None}


def add_stability(partitions: Sequence[Partition]) -> bool | None:
    """Give stability to a front of version 1, and return its `has_structure`."""
    measure_stability(partitions, (), None, run_options())
    # The test needs the graph. A short description is the best evidence at hand, and says only yes.
    return any(one.description_length < 0 < one.modularity for one in partitions) or None


def from_unversioned_pickle(blank: Any, state: Any) -> Any:
    """The object that the `state` stands for. Any objects inside it have been restored already."""
    if isinstance(blank, Partition):
        return _partition(state[1])
    if isinstance(blank, Front):
        return _front(state)
    if isinstance(blank, Hierarchy):
        return _hierarchy(state)
    if isinstance(blank, Changes):
        return Changes(lambda: state["_cached"])
    if isinstance(blank, Layers):
        vars(blank).update({name.removeprefix("_"): value for name, value in state.items()})
        return blank
    if isinstance(blank, FileGraph):
        fields = {name: value for name, value in state.items() if name[0] != "_"}
        layers, order = state.get("_layers"), state.get("_layer_order", ())
        return FileGraph(**fields, _layers=layers and LayerColumn(layers[0], layers[1], order))
    stored = state["edges"]
    layering = stored["layering"] and Layering(**stored["layering"])
    edges = Edges(**stored | {"ends": stored["ends"].astype(np.int64), "layering": layering})
    return graph_of_edges(edges, state["model"])


def _partition(state: dict[str, Any]) -> Partition:
    """Version 1 has no stability and no model, and version 2 nothing that `update` needs."""
    model, trace = state.get("_model", Model()), state.get("_saved_trace")
    context = Context(state["_nodes"], model, None, trace)
    low, high = state["_resolution_range"] or (1.0, 1.0)
    stability = state.get("_stability", (math.nan, min(max(low, 1.0), high)))
    measured = state["_terms"], state["_objectives"], state["_description"]
    scores = Scores(*measured, stability, state.get("_modularity_inter"))
    partition = Partition(context, state["_packed"], state["_n_communities"], scores)
    for name in ("ids", "next_id", "resolution", "resolution_range", "limits", "changes"):
        setattr(partition.state, name, state.get(f"_{name}", getattr(partition.state, name)))
    return partition


def _in_one_context(partitions: Sequence[Partition]) -> Sequence[Partition]:
    for partition in partitions:
        partition.context = partitions[0].context
    return partitions


def _front(state: dict[str, Any]) -> Front:
    partitions = _in_one_context(state["_partitions"])
    if "_has_structure" not in state:
        state["_has_structure"] = add_stability(partitions)
    return Front(partitions, 0, SearchRecord(*(state[f"_{name}"] for name in SearchRecord._fields)))


def _hierarchy(state: dict[str, Any]) -> Hierarchy:
    """Version 2 knows neither the ids of its clusters nor its `max_size`."""
    levels, front = _in_one_context(state["_partitions"]), state["_front"]
    number_clusters(levels, state.get("_next_id", 0), state.get("_cluster_ids", ()))
    resolutions = state.get("_resolutions", [level.resolution for level in levels])
    return Hierarchy(levels, front, resolutions, state.get("_max_size"), state.get("_changes"))


class _UnversionedModel(Model):
    def __setstate__(self, state: dict[str, Any]) -> None:
        renamed = {"fixed" if name == "pins" else name: value for name, value in state.items()}
        vars(self).update(_upgraded_model(renamed))


def register_old_modules() -> None:
    """Make each module that an unversioned pickle names offer the classes that it had."""
    classes: dict[str, list[type]] = {
        "front.changes": [Change, Changes],
        "front.explore.page": [Page],
        "front.front": [Front, Progress],
        "front.hierarchy": [Hierarchy, Record],
        "front.partition": [Partition],
        "graphs.values": [NamedRange, VertexIndices],
        "io.file_graph": [FileGraph, GraphFileError],
        "models.graph": [Graph],
        "models.layers": [Layers],
    }
    offered = {path: {one.__name__: one for one in own} for path, own in classes.items()}
    for path, own in (offered | {"models.model": {"Model": _UnversionedModel}}).items():
        name = f"mocd_plugin.{path}"
        vars(sys.modules.setdefault(name, types.ModuleType(name))).update(own)
