"""Load a saved front. docs/reference.md describes the format."""

from __future__ import annotations

import json
import math
import os
import zipfile
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.front.attaching import gives_scores, under_model
from mocd_plugin.front.front import Front, Progress
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.selection import check_selection
from mocd_plugin.front.stability import upgrade
from mocd_plugin.front.writing import FORMAT, FORMAT_VERSION, MODEL_ARRAYS, MODEL_VALUES, plain_node
from mocd_plugin.graphs.values import NamedRange
from mocd_plugin.models.graph import Graph
from mocd_plugin.models.model import Model
from mocd_plugin.models.node_options import keeps_fixed
from mocd_plugin.models.searched import build_as_searched

_HEADER_TYPES: dict[str, tuple[type, ...]] = {
    "library_version": (str,),
    "algorithm": (str,),
    "stopped_by": (str,),
    "seed": (int,),
    "history": (list,),
    "nodes": (int, list),
}
_STEP_TYPES = (int, float, int, float)
#: To check a graph, every partition is scored in it. On a large graph only some are, spread over
#: the front: as many as reading this many edges allows, and no fewer than this.
_CHECKED_EDGES, _FEWEST_CHECKED = 10**8, 8


class _NewerFormatError(ValueError):
    pass


def load(path: str | os.PathLike[str], *, graph: Any = None) -> Front:
    """Read what `Front.save` wrote. It runs no pickle, so a stranger's file runs no code.

    Parameters
    ----------
    path : path
    graph : graph or None
        The graph that was searched, as a `Graph` or in any other form, and in any order of its
        nodes. It is attached to the front, for `confidence`, `cover` and `plot`.

    Raises
    ------
    ValueError
        The file is damaged, is no saved front, or has a newer format; or `graph` is not the graph
        that was searched.
    """
    front = _read(path)
    if graph is not None:
        _attach(front, graph, os.fspath(path))
    return front


def _attach(front: Front, data: Any, path: str) -> None:
    problem, model = f"graph is not the graph that was searched for {path}", front[0]._model
    # An older file does not say how the weights were read. They may have been ignored.
    unknown = model.weight is False and not isinstance(data, Graph)
    for weight in (HOST_DEFAULT, None) if unknown else (HOST_DEFAULT,):
        try:
            graph = build_as_searched(data, weight, model, front.nodes)
        except ValueError as error:
            raise ValueError(f"{problem}: {error}") from error
        count = max(_FEWEST_CHECKED, _CHECKED_EDGES // (graph.n_edges + 1))
        checked = [front.best, *front[:: math.ceil(len(front) / count)]]
        scored = [(partition._packed, partition._terms) for partition in checked]
        if gives_scores(under_model(graph, model), model, scored):
            for partition in front:
                partition._graph = graph
            return
    raise ValueError(
        f"{problem}: its edges or their weights differ. If the search was given a weight, pass "
        "graph=Graph(data, weight=...) with the same one"
    )


def _read(path: str | os.PathLike[str]) -> Front:
    with open(path, "rb") as file:
        try:
            if not zipfile.is_zipfile(file):
                raise ValueError("it is not a whole .npz file")
            file.seek(0)
            with np.load(file, allow_pickle=False) as arrays:
                return _front(arrays)
        except _NewerFormatError as error:
            raise ValueError(f"{os.fspath(path)} {error}") from None
        except Exception as error:  # zipfile, zlib, numpy and json each have their own kinds
            raise ValueError(
                f"{os.fspath(path)} is damaged, or is not a saved front ({error})"
            ) from error


def _tupled(value: Any) -> Any:
    return tuple(map(_tupled, value)) if isinstance(value, list) else value


def _check(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def _front(arrays: Any) -> Front:
    header = json.loads(arrays["header"].tobytes())
    _check(header["format"] == FORMAT, "its header names another format")
    if header["format_version"] > FORMAT_VERSION:
        raise _NewerFormatError(
            f"has format version {header['format_version']}, from mocd-plugin "
            f"{header.get('library_version')}; this release reads up to version {FORMAT_VERSION}. "
            "Upgrade mocd-plugin"
        )
    _check(
        header["format_version"] in range(1, FORMAT_VERSION + 1),
        "its format version does not exist",
    )
    for name, kinds in _HEADER_TYPES.items():
        _check(type(header[name]) in kinds, f"its {name} has the wrong type")
    _check(0 <= header["seed"] < 2**64, "its seed is out of range")
    _check(
        all(tuple(map(type, step)) == _STEP_TYPES for step in header["history"]),
        "its history is not numbers",
    )

    nodes = _nodes(header)
    names = tuple(header["objective_names"])
    known = [*_core.MAXIMISED, *header["options"].get("own_objectives", ())]
    _check(
        1 <= len(names) <= 6 and all(type(name) is str and name in known for name in names),
        "unknown objectives",
    )
    _check(header["recommend"].get("n_communities") is None, "it recommends by count")
    check_selection(**header["recommend"])

    partitions = _partitions(arrays, nodes, len(names))
    if header["format_version"] == 1:
        has_structure = upgrade(partitions)
    else:
        has_structure = header["has_structure"]
        _check(has_structure is None or type(has_structure) is bool, "has_structure is no flag")
        stabilities = _column(arrays, "stabilities", 2)
        for partition, (value, resolution) in zip(partitions, stabilities, strict=True):
            _check(0 <= value <= 1 and resolution >= 0, "a stability is out of range")
            partition._stability = (value, resolution)
    if "model" in header:
        _add_model(arrays, header["model"], partitions)
    return Front(
        partitions,
        recommend=header["recommend"],
        has_structure=has_structure,
        objective_names=names,
        algorithm=header["algorithm"],
        options={name: _tupled(value) for name, value in header["options"].items()},
        seed=header["seed"],
        history=[Progress(*step) for step in header["history"]],
        stopped_by=header["stopped_by"],
        library_version=header["library_version"],
    )


def _nodes(header: dict[str, Any]) -> Sequence[Hashable]:
    stored = header["nodes"]
    _check(isinstance(stored, list) or stored >= 0, "its number of nodes is negative")
    nodes: Any = range(stored) if isinstance(stored, int) else _tupled(stored)
    if not isinstance(nodes, range):
        plain_node(nodes)  # raises for a node that `save` would refuse
    _check(isinstance(nodes, range) or len(set(nodes)) == len(nodes), "a node is listed twice")
    if (named := header.get("vertex_names")) is not None:
        nodes = NamedRange(_tupled(list(named["names"])), nodes, bool(named["standard"]))
        _check(len(nodes.names) == len(nodes), "its vertex names do not fit its nodes")
    return nodes  # type: ignore[no-any-return]


def _check_node_values(model: Model, partitions: list[Partition]) -> None:
    sizes, fixed = model.sizes, model.fixed
    _check(
        sizes is None or ((sizes >= 0) & (sizes < np.inf)).all(), "a node's size is out of range"
    )
    if fixed is not None:
        _check(((fixed >= -1) & (fixed < len(fixed))).all(), "a fixed label is out of range")
        kept = (keeps_fixed(fixed, partition._packed.unpack()) for partition in partitions)
        _check(all(kept), "its partitions do not keep its fixed nodes")


def _add_model(arrays: Any, stored: dict[str, Any], partitions: list[Partition]) -> None:
    nodes = partitions[0]._nodes
    fields = {name: stored[name] for name in MODEL_VALUES}
    for name, value in fields.items():
        _check(type(value) is MODEL_VALUES[name] and -1 < value < np.inf, f"its {name} is wrong")
    for field, (name, kind) in MODEL_ARRAYS.items():
        if name in arrays:
            fields[field] = array = arrays[name]
            fits = array.dtype.kind == kind and array.shape == (len(nodes),)
            _check(fits, f"its {name} do not fit its nodes")
    weight = stored.get("weight", False)
    _check(isinstance(weight, str | bool | None), "its weight is no name")
    model = Model(**fields, slices=_tupled(stored["slices"]), weight=weight)
    _check_node_values(model, partitions)
    if model.slices is not None:
        keys = range(model.slices) if isinstance(model.slices, int) else set(model.slices)
        pairs: Any = nodes
        _check(all(key in keys for key, _ in pairs), "a node is in no slice")
    inters = _column(arrays, "modularity_inters", 1) if model.potts else [(None,)] * len(partitions)
    for partition, (inter,) in zip(partitions, inters, strict=True):
        partition._model, partition._modularity_inter = model, inter


def _column(arrays: Any, name: str, width: int) -> list[Any]:
    """A tuple of finite numbers for each partition."""
    column = arrays[name]
    fits = column.dtype.kind == "f" and column.shape == (len(arrays["terms"]), width)
    _check(fits and np.isfinite(column).all(), f"its {name} do not fit its partitions")
    return list(map(tuple, column.tolist()))


def _partitions(arrays: Any, nodes: Sequence[Hashable], objective_count: int) -> list[Partition]:
    _check(len(arrays["terms"]) > 0, "it holds no partition")
    widths = {"terms": 2, "objectives": objective_count, "descriptions": 2}
    rows = zip(*(_column(arrays, *column) for column in widths.items()), strict=True)
    return [
        Partition(nodes, *_labels(arrays[f"labels_{index}"], nodes), *row)
        for index, row in enumerate(rows)
    ]


def _labels(labels: Any, nodes: Sequence[Hashable]) -> tuple[_core.PackedLabels, int]:
    _check(
        labels.dtype.kind == "u" and labels.shape == (len(nodes),), "labels do not fit the nodes"
    )
    labels = labels.astype(np.int64)
    packed = _core.PackedLabels(labels)
    sizes = np.bincount(labels)
    _check((np.diff(sizes) <= 0).all(), "labels do not go by falling size")
    return packed, len(sizes)
