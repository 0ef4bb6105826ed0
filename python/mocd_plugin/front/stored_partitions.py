"""Read the partitions of a saved result, with their nodes and their model, and check them."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import IntArray
from mocd_plugin.front.archive import Archive
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.writing import MODEL_ARRAYS, MODEL_KINDS, MODEL_VALUES
from mocd_plugin.graph.model import LIMITS, Model
from mocd_plugin.graph.node_options import keeps_fixed
from mocd_plugin.graph.reading import Reading
from mocd_plugin.graph.values import NamedRange, name_from_json, tupled


def check(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def read_partitions(
    arrays: Archive, header: dict[str, Any], objective_count: int
) -> list[Partition]:
    """Those of format version 1 come without their stability."""
    check(type(header["nodes"]) in (int, list), "its nodes has the wrong type")
    nodes = _read_nodes(header)
    partitions = _partitions(arrays, nodes, objective_count)
    if header["format_version"] > 1:
        # Only the partitions of a front are sure to have a stability.
        stabilities = _column(arrays, "stabilities", 2, allows_nan="states" in header)
        for partition, (value, resolution) in zip(partitions, stabilities, strict=True):
            is_sound = (0 <= value <= 1 or math.isnan(value)) and resolution >= 0
            check(is_sound, "a stability is out of range")
            partition._stability = (value, resolution)
    if "model" in header:
        _add_model(arrays, header, partitions)
    if "graph_weight" in header:
        hashes, weight = arrays.array("edge_hashes", len(nodes)), header["graph_weight"]
        fits = hashes.dtype == np.uint32 and hashes.shape == (len(nodes),)
        check(fits and type(weight) is float and weight >= 0, "its edge hashes do not fit")
        for partition in partitions:
            partition._saved_trace = hashes, weight
    return partitions


def add_states(arrays: Archive, header: dict[str, Any], partitions: Sequence[Partition]) -> None:
    """For partitions that were saved without a front."""
    for index, (partition, state) in enumerate(zip(partitions, header["states"], strict=True)):
        partition._resolution = _options.resolution(state["resolution"])
        if state["resolution_range"] is not None:
            low, high = (
                math.inf if end is None else float(end) for end in state["resolution_range"]
            )
            partition._resolution_range = low, high
        partition._limits = checked_limits(state["limits"])
        partition._next_id = state["next_id"]
        partition._ids = read_ids(arrays, f"ids_{index}", partition, state["next_id"])


def checked_limits(stored: dict[str, Any]) -> dict[str, Any]:
    limits = {name: tupled(stored[name]) for name in LIMITS if stored.get(name) is not None}
    for name, value in limits.items():
        bounds = value if name == "n_communities" else (value, value)
        is_sound = all(type(bound) is int and 0 < bound <= _core.MAX_NODES for bound in bounds)
        check(is_sound and len(bounds) == 2, f"its {name} is out of range")
    return limits


def read_ids(arrays: Archive, name: str, partition: Partition, next_id: Any) -> IntArray:
    ids = arrays.array(name, partition.n_communities)
    check(type(next_id) is int and 0 <= next_id < 2**62, "its next id is out of range")
    fits = ids.dtype.kind == "i" and ids.shape == (partition.n_communities,)
    check(fits and ((ids >= 0) & (ids < next_id)).all(), "its ids do not fit its communities")
    check(len(np.unique(ids)) == len(ids), "two communities have one id")
    return np.asarray(ids, dtype=np.int64)


def _read_nodes(header: dict[str, Any]) -> Sequence[Hashable]:
    stored = header["nodes"]
    check(isinstance(stored, list) or stored >= 0, "its number of nodes is negative")
    nodes: Any = range(stored) if isinstance(stored, int) else name_from_json(stored)
    check(isinstance(nodes, range) or len(set(nodes)) == len(nodes), "a node is listed twice")
    if (named := header.get("vertex_names")) is not None:
        nodes = NamedRange(tupled(list(named["names"])), nodes, bool(named["standard"]))
        check(len(nodes.names) == len(nodes), "its vertex names do not fit its nodes")
    return nodes  # type: ignore[no-any-return]


def _check_node_values(model: Model, partitions: list[Partition]) -> None:
    sizes, fixed = model.sizes, model.fixed
    check(sizes is None or ((sizes >= 0) & (sizes < np.inf)).all(), "a node's size is out of range")
    if fixed is not None:
        check(((fixed >= -1) & (fixed < len(fixed))).all(), "a fixed label is out of range")
        kept = (keeps_fixed(fixed, partition._packed.unpack()) for partition in partitions)
        check(all(kept), "its partitions do not keep its fixed nodes")


def _add_model(arrays: Archive, header: dict[str, Any], partitions: list[Partition]) -> None:
    nodes, stored = partitions[0]._nodes, header["model"]
    fields = {name: stored[name] for name in MODEL_VALUES}
    for name, value in fields.items():
        check(type(value) is MODEL_VALUES[name] and -1 < value < np.inf, f"its {name} is wrong")
    for field, (name, kind) in MODEL_ARRAYS.items():
        if name in arrays:
            fields[field] = array = arrays.array(name, len(nodes))
            fits = array.dtype.kind == kind and array.shape == (len(nodes),)
            check(fits, f"its {name} do not fit its nodes")
    for name in MODEL_KINDS:
        fields[name] = stored.get(name)
        check(isinstance(fields[name], bool | None), f"its {name} is wrong")
    if (
        header["format_version"] < 4
    ):  # it judged by the sum of the weights, and may have missed some
        fields["weighted"] = fields["weighted"] or None
    if (reading := stored.get("reading")) is not None:
        options: dict[str, Any] = {key: tupled(value) for key, value in reading.items()}
        fields["reading"] = Reading(**options).but(earlier=None)
    weight = stored.get("weight", False)
    check(isinstance(weight, str | bool | None), "its weight is no name")
    model = Model(
        **fields, slices=stored["slices"] and name_from_json(stored["slices"]), weight=weight
    )
    _check_node_values(model, partitions)
    if model.slices is not None:
        keys = range(model.slices) if isinstance(model.slices, int) else set(model.slices)
        pairs: Any = nodes
        check(all(key in keys for key, _ in pairs), "a node is in no slice")
    inters = _column(arrays, "modularity_inters", 1) if model.potts else [(None,)] * len(partitions)
    for partition, (inter,) in zip(partitions, inters, strict=True):
        partition._model, partition._modularity_inter = model, inter


def _column(arrays: Archive, name: str, width: int, allows_nan: bool = False) -> list[Any]:
    """A tuple of finite numbers for each partition."""
    count = arrays.count("labels_")
    column = arrays.array(name, count * width)
    fits = column.dtype.kind == "f" and column.shape == (count, width)
    check(
        fits and (np.isfinite(column) | (allows_nan & np.isnan(column))).all(),
        f"its {name} do not fit its partitions",
    )
    return list(map(tuple, column.tolist()))


def _partitions(
    arrays: Archive, nodes: Sequence[Hashable], objective_count: int
) -> list[Partition]:
    check(arrays.count("labels_"), "it holds no partition")
    widths = {"terms": 2, "objectives": objective_count, "descriptions": 2}
    rows = zip(*(_column(arrays, *column) for column in widths.items()), strict=True)
    return [
        Partition(nodes, *_labels(arrays.array(f"labels_{index}", len(nodes)), nodes), *row)
        for index, row in enumerate(rows)
    ]


def _labels(labels: Any, nodes: Sequence[Hashable]) -> tuple[_core.PackedLabels, int]:
    check(labels.dtype.kind == "u" and labels.shape == (len(nodes),), "labels do not fit the nodes")
    labels = labels.astype(np.int64)
    packed = _core.PackedLabels(labels)
    sizes = np.bincount(labels)
    check((np.diff(sizes) <= 0).all(), "labels do not go by falling size")
    return packed, len(sizes)
