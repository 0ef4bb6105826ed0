"""Save a front as one .npz file. docs/reference.md describes the format."""

from __future__ import annotations

import dataclasses
import json
import zipfile
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

if TYPE_CHECKING:
    from mocd_plugin.front.front import Front

FORMAT = "mocd-plugin front"
FORMAT_VERSION = 2
#: The fields of `Model`, with their types, and with their kinds of array.
MODEL_VALUES = dict.fromkeys(("potts", "signed", "two_sets"), bool) | dict.fromkeys(
    ("total_weight", "pairs", "coupling_share"), float
)
MODEL_ARRAYS = {"sizes": "f", "sides": "b", "pins": "i"}


def write_front(front: Front, file: BinaryIO) -> None:
    nodes, model = front.nodes, front[0]._model
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "library_version": front.library_version,
        "algorithm": front.algorithm,
        "options": front.options,
        "recommend": front._recommend,
        "has_structure": front.has_structure,
        "model": {name: getattr(model, name) for name in MODEL_VALUES}
        | {"slices": model.slices and plain_node(model.slices)},
        "objective_names": front.objective_names,
        "seed": front.seed,
        "stopped_by": front.stopped_by,
        "history": [dataclasses.astuple(step) for step in front.history],
        "nodes": len(nodes) if nodes == range(len(nodes)) else [plain_node(node) for node in nodes],
    }
    # One member at a time, so that the front is never unpacked whole.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:

        def add(name: str, array: Any) -> None:
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)

        add("header", np.frombuffer(json.dumps(header).encode("ascii"), dtype=np.uint8))
        add("objectives", front.objectives)
        add("terms", [partition._terms for partition in front])
        add("descriptions", [partition._description for partition in front])
        add("stabilities", [partition._stability for partition in front])
        for name in MODEL_ARRAYS:
            if getattr(model, name) is not None:
                add(name, getattr(model, name))
        if model.potts:
            add("modularity_inters", [[partition._modularity_inter] for partition in front])
        for index, partition in enumerate(front):
            narrow = np.min_scalar_type(partition.n_communities)
            add(f"labels_{index}", partition.labels.astype(narrow))


def plain_node(node: Any) -> Any:
    if type(node) is int or isinstance(node, np.integer):
        return int(node)
    if type(node) in (str, np.str_):
        return str(node)
    if type(node) is tuple:
        return [plain_node(part) for part in node]
    raise TypeError(
        f"cannot save the node {node!r}, a {type(node).__name__}: a saved front holds integers, "
        "strings and tuples of them. Relabel the graph's nodes, or use pickle"
    )
