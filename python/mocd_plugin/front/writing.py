"""Save a front as one .npz file. docs/reference.md describes the format."""

from __future__ import annotations

import json
import zipfile
from collections.abc import Iterator
from typing import Any, BinaryIO, Protocol

import numpy as np

from mocd_plugin.front.partition import Partition
from mocd_plugin.graphs.values import NamedRange

FORMAT = "mocd-plugin front"
FORMAT_VERSION = 2
#: The fields of `Model` that are in the header, with their types.
MODEL_VALUES = dict.fromkeys(("potts", "signed", "two_sets"), bool) | dict.fromkeys(
    ("total_weight", "pairs", "coupling_share"), float
)
#: Those that are arrays, with the name and the kind of array that each has in the file.
MODEL_ARRAYS = {"sizes": ("sizes", "f"), "sides": ("sides", "b"), "fixed": ("pins", "i")}


class _Described(Protocol):
    """What saving reads of a `Front`."""

    def __iter__(self) -> Iterator[Partition]: ...
    def _about(self) -> dict[str, Any]:
        """The entries of the header that describe the search."""


def write_front(front: _Described, file: BinaryIO) -> None:
    first = next(iter(front))
    nodes, model = first._nodes, first._model
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        **front._about(),
        "model": {name: getattr(model, name) for name in MODEL_VALUES}
        | {"slices": model.slices and plain_node(model.slices), "weight": model.weight},
        "nodes": len(nodes) if nodes == range(len(nodes)) else [plain_node(node) for node in nodes],
    }
    if isinstance(nodes, NamedRange) and nodes.names:
        header["vertex_names"] = {"names": nodes.names, "standard": nodes.standard}
    # One member at a time, so that the front is never unpacked whole.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:

        def add(name: str, array: Any) -> None:
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)

        add(
            "header", np.frombuffer(json.dumps(header, default=int).encode("ascii"), dtype=np.uint8)
        )
        add("objectives", np.array([partition.objectives for partition in front], dtype=np.float64))
        add("terms", [partition._terms for partition in front])
        add("descriptions", [partition._description for partition in front])
        add("stabilities", [partition._stability for partition in front])
        for field, (name, _) in MODEL_ARRAYS.items():
            if getattr(model, field) is not None:
                add(name, getattr(model, field))
        if model.potts:
            add("modularity_inters", [[partition._modularity_inter] for partition in front])
        for index, partition in enumerate(front):
            narrow = np.min_scalar_type(partition.n_communities)
            add(f"labels_{index}", partition._packed.unpack().astype(narrow))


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
