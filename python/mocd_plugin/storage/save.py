"""Turn a front, a partition or a hierarchy into its members, and write those as one .npz file."""

from __future__ import annotations

import dataclasses
import json
import math
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from mocd_plugin._util import VERSION
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.nodes import NamedRange, Nodes, VertexIndices
from mocd_plugin.io.atomic import AnyPath, guarding, refuse_overwriting, replacing
from mocd_plugin.io.json_names import name_to_json
from mocd_plugin.io.reading import Reading

if TYPE_CHECKING:
    from mocd_plugin.results.context import Context
    from mocd_plugin.results.front import Partitions
    from mocd_plugin.results.partition import Partition

#: The name is that of the first kind that could be saved. All kinds have it.
FORMAT = "mocd-plugin front"
FORMAT_VERSION = 4
#: The fields of `Model` that are in the header, with their types.
MODEL_VALUES: dict[str, Any] = {"weight": str | bool | None}
MODEL_VALUES |= dict.fromkeys(("potts", "signed", "two_sets", "has_own_objectives"), bool)
MODEL_VALUES |= dict.fromkeys(("total_weight", "pairs", "coupling_share"), float)
MODEL_VALUES |= dict.fromkeys(("weighted", "negative", "directed", "layered"), bool | None)
#: The fields of `Model` that are arrays, with the name and the kind that each has in the file.
MODEL_ARRAYS = {"sizes": ("sizes", "f"), "sides": ("sides", "b"), "fixed": ("pins", "i")}
#: The members of a hierarchy's front have this before their names.
FRONT_PREFIX = "front/"


def save(result: Partition | Partitions, path: AnyPath) -> None:
    context = first_partition(result).context
    with guarding(context.state_file, path), output_of(context, path) as file:
        write_result(result, file)


def first_partition(result: Partition | Partitions) -> Partition:
    return result[0] if isinstance(result, Sequence) else result


def output_of(context: Context, path: AnyPath) -> AbstractContextManager[BinaryIO]:
    """The file to write, unless it is the one that the result's graph was read from."""
    origin = context.graph and context.graph.kept_edges.origin
    refuse_overwriting(path, [origin.path] if origin else [])
    return replacing(path)


def write_result(result: Partition | Partitions, file: BinaryIO) -> None:
    # One member at a time, so that a front is never unpacked whole.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, value in members_of(result, in_json=True):
            if isinstance(value, dict):
                value = np.frombuffer(json.dumps(value, default=int).encode("ascii"), np.uint8)
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, value, allow_pickle=False)


def members_of(result: Any, in_json: bool) -> Iterator[tuple[str, Any]]:
    """A result's members. A pickle's are not `in_json`: they hold any nodes, and the changes."""
    kind, context = type(result).__name__.lower(), first_partition(result).context
    header, arrays = nodes_and_model(context.nodes, context.model, in_json)
    if kind == "front":
        partitions = [*result, *result.spares]
        history = [dataclasses.astuple(step) for step in result.history]
        header |= result.record._asdict() | {"history": history, "spare_count": len(result.spares)}
    else:
        partitions = [result] if kind == "partition" else list(result)
        header["states"] = [_state_of(partition, in_json) for partition in partitions]
        arrays |= {f"ids_{index}": partition.ids for index, partition in enumerate(partitions)}
    if kind == "hierarchy":
        header |= {"resolutions": result.resolutions, "max_size": result.max_size}
        header |= {} if in_json else {"changes": list(map(tuple, result.changes))}
    if (trace := context.trace()) is not None:
        arrays["edge_hashes"], header["graph_weight"] = trace
    scores = [partition.scores for partition in partitions]
    arrays["objectives"] = np.array([one.objectives for one in scores], np.float64)
    arrays["terms"] = np.array([one.terms for one in scores])
    arrays["descriptions"] = np.array([one.description for one in scores])
    arrays["stabilities"] = np.array([one.stability for one in scores])
    if context.model.uses_features:
        arrays["modularity_intras"] = np.array([[one.modularity_intra] for one in scores])
    if context.model.potts or context.model.uses_features:
        arrays["modularity_inters"] = np.array([[one.modularity_inter] for one in scores])

    yield "header", header | {"kind": kind}
    yield from arrays.items()
    for index, partition in enumerate(partitions):
        narrow = np.min_scalar_type(partition.n_communities)
        yield f"labels_{index}", partition.packed.unpack().astype(narrow)
    if kind == "hierarchy" and result.front is not None:
        yield from ((FRONT_PREFIX + name, one) for name, one in members_of(result.front, in_json))


def nodes_and_model(
    nodes: Nodes, model: Model, in_json: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The header and the arrays that a result and a pickled graph have in common."""

    def listed(names: Any) -> Any:
        return name_to_json(tuple(names)) if in_json else tuple(names)

    stored = {name: getattr(model, name) for name in MODEL_VALUES}
    stored["slices"] = listed(model.slices) if isinstance(model.slices, tuple) else model.slices
    stored["reading"] = model.reading and plain_reading(model.reading)
    header = {"format": FORMAT, "format_version": FORMAT_VERSION, "library_version": VERSION}
    only_count = not isinstance(nodes, tuple) and nodes == range(len(nodes))
    header |= {"model": stored, "nodes": len(nodes) if only_count else listed(nodes)}
    if isinstance(nodes, NamedRange) and nodes.names:
        header["vertex_names"] = {"names": nodes.names, "standard": nodes.standard}
    elif isinstance(nodes, NamedRange | VertexIndices) and not only_count:
        header["nodes_are_indices"] = True
    arrays = {name: getattr(model, field) for field, (name, _) in MODEL_ARRAYS.items()}
    if model.features is not None:
        arrays["feature_neighbours"], arrays["feature_trust"], share = model.features
        stored["features"] = {"share": share, "neighbours": model.features.neighbours.shape[1]}
    return header, {name: array for name, array in arrays.items() if array is not None}


def plain_reading(reading: Reading) -> dict[str, Any]:
    return {key: one for key, one in vars(reading).items() if one is not None and key != "earlier"}


def _state_of(partition: Partition, in_json: bool) -> dict[str, Any]:
    """What the partitions of a front get from their front, and the next unused id."""
    ends = partition.resolution_range
    state = {
        "resolution": partition.resolution,
        "resolution_range": ends and [end if end < math.inf else None for end in ends],  # for JSON
        "limits": partition.state.limits,
        "next_id": partition.state.next_id,
    }
    return state if in_json else state | {"changes": list(map(tuple, partition.changes))}
