"""Save a front, a partition or a hierarchy as one .npz file, as docs/saved-format.md says."""

from __future__ import annotations

import json
import math
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Any, BinaryIO, Protocol

import numpy as np

from mocd_plugin._version import VERSION
from mocd_plugin.front.scored import Scored
from mocd_plugin.graph.values import NamedRange, name_to_json
from mocd_plugin.system.atomic import AnyPath, guarding, refuse_overwriting, replacing

#: The name is that of the first kind that could be saved. All kinds have it.
FORMAT = "mocd-plugin front"
FORMAT_VERSION = 4
#: The fields of `Model` that are in the header, with their types.
MODEL_VALUES = dict.fromkeys(("potts", "signed", "two_sets"), bool) | dict.fromkeys(
    ("total_weight", "pairs", "coupling_share"), float
)
#: Those that may be null or missing.
MODEL_KINDS = ("weighted", "negative", "directed", "layered")
#: Those that are arrays, with the name and the kind of array that each has in the file.
MODEL_ARRAYS = {"sizes": ("sizes", "f"), "sides": ("sides", "b"), "fixed": ("pins", "i")}
#: The members of a hierarchy's front have this before their names.
FRONT_PREFIX = "front/"


class _Savable(Protocol):
    def _to_save(self) -> tuple[str, Sequence[Scored], dict[str, Any]]:
        """Its kind, its partitions, and its own entries of the header.

        Two entries go elsewhere: "arrays" has further members, and "front" a further result.
        """


def save(result: _Savable, path: AnyPath) -> None:
    [first, *_] = result._to_save()[1]
    with guarding(first._state_file, path), output_of(first, path) as file:
        write_result(result, file)


def output_of(partition: Scored, path: AnyPath) -> AbstractContextManager[BinaryIO]:
    """The file to write, unless it is the one that the partition's graph was read from."""
    origin = partition._graph and partition._graph._kept.origin
    refuse_overwriting(path, [origin.path] if origin else [])
    return replacing(path)


def write_result(result: _Savable, file: BinaryIO) -> None:
    # One member at a time, so that a front is never unpacked whole.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, array in _members(result):
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)


def _members(result: _Savable) -> Iterator[tuple[str, Any]]:
    kind, partitions, own = result._to_save()
    arrays, front = own.pop("arrays", {}), own.pop("front", None)
    nodes, model, trace = partitions[0]._nodes, partitions[0]._model, partitions[0]._trace()
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "kind": kind,
        "library_version": VERSION,
        **own,
        "model": {name: getattr(model, name) for name in (*MODEL_VALUES, *MODEL_KINDS)}
        | {"slices": model.slices and name_to_json(model.slices), "weight": model.weight}
        | {
            "reading": model.reading
            and {key: one for key, one in vars(model.reading).items() if one is not None}
        },
        "nodes": len(nodes) if _only_count(nodes) else list(map(name_to_json, nodes)),
    }
    if isinstance(nodes, NamedRange) and nodes.names:
        header["vertex_names"] = {"names": nodes.names, "standard": nodes.standard}
    if kind != "front":
        header["states"] = [_state_of(partition) for partition in partitions]
        arrays |= {f"ids_{index}": partition.ids for index, partition in enumerate(partitions)}
    if trace is not None:
        arrays["edge_hashes"], header["graph_weight"] = trace
    yield "header", np.frombuffer(json.dumps(header, default=int).encode("ascii"), dtype=np.uint8)
    yield "objectives", np.array([partition.objectives for partition in partitions], np.float64)
    yield "terms", [partition._terms for partition in partitions]
    yield "descriptions", [partition._description for partition in partitions]
    yield "stabilities", [partition._stability for partition in partitions]
    for field, (name, _) in MODEL_ARRAYS.items():
        if getattr(model, field) is not None:
            yield name, getattr(model, field)
    if model.potts:
        yield "modularity_inters", [[partition._modularity_inter] for partition in partitions]
    for index, partition in enumerate(partitions):
        narrow = np.min_scalar_type(partition.n_communities)
        yield f"labels_{index}", partition._packed.unpack().astype(narrow)
    yield from arrays.items()
    if front is not None:
        yield from ((FRONT_PREFIX + name, array) for name, array in _members(front))


def _state_of(partition: Scored) -> dict[str, Any]:
    """What the partitions of a front get from their front, and the next unused id."""
    ends = partition.resolution_range
    return {
        "resolution": partition.resolution,
        "resolution_range": ends and [_finite_or_none(end) for end in ends],
        "limits": partition._limits,
        "next_id": partition._next_id,
    }


def _finite_or_none(number: float) -> float | None:
    """JSON has no infinity."""
    return number if math.isfinite(number) else None


def _only_count(nodes: Sequence[Any]) -> bool:
    return not isinstance(nodes, tuple) and nodes == range(len(nodes))
