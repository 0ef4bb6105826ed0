"""Load a saved front, partition or hierarchy. docs/saved-format.md describes the format."""

from __future__ import annotations

import itertools
import json
import math
import os
import zipfile
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.front import identity
from mocd_plugin.front.archive import Archive
from mocd_plugin.front.attaching import gives_scores, under_model
from mocd_plugin.front.front import Front, Progress
from mocd_plugin.front.hierarchy import Hierarchy
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.selection import check_selection
from mocd_plugin.front.stability import upgrade
from mocd_plugin.front.stored_partitions import (
    add_states,
    check,
    checked_limits,
    read_ids,
    read_partitions,
)
from mocd_plugin.front.writing import FORMAT, FORMAT_VERSION, FRONT_PREFIX
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.searched import build_as_searched
from mocd_plugin.graph.values import tupled
from mocd_plugin.system.atomic import StateFile, digest_of

_HEADER_TYPES: dict[str, tuple[type, ...]] = {
    "library_version": (str,),
    "algorithm": (str,),
    "stopped_by": (str,),
    "seed": (int,),
    "history": (list,),
}
_STEP_TYPES = (int, float, int, float)
#: To check a graph, every partition is scored in it. On a large graph only some are, spread over
#: the front: as many as reading this many edges allows, and no fewer than this.
_CHECKED_EDGES, _FEWEST_CHECKED = 10**8, 8


class _NewerFormatError(ValueError):
    pass


def load(path: str | os.PathLike[str], *, graph: Any = None) -> Any:
    """Read what `save` wrote. It runs no pickle, so a stranger's file runs no code.

    Parameters
    ----------
    path : path
    graph : graph or None
        The graph that was searched, as a `Graph` or in any other form, and in any order of its
        nodes. It is attached to the result, for the methods that need it. `update` needs none.

    Returns
    -------
    Front, Partition or Hierarchy
        The kind that was saved.

    Raises
    ------
    ValueError
        The file is damaged, is no saved result, has a newer format, or would unpack to more than
        its nodes and partitions can need; or `graph` is not the graph
        that was searched.

    Examples
    --------
    >>> front = mocd.hpmocd(nx.karate_club_graph(), seed=1)
    >>> front.save("front.npz")
    >>> mocd.load("front.npz") == front
    True
    """
    with open(path, "rb") as file:
        state_file = StateFile(os.path.realpath(path), digest_of(file))
        result = _read(file, os.fspath(path))
    partitions = [result] if isinstance(result, Partition) else list(result)
    if isinstance(result, Front):
        partitions += result._spares
    elif isinstance(result, Hierarchy) and result.front is not None:
        partitions += (*result.front, *result.front._spares)
    for partition in partitions:
        partition._state_file = state_file
    if graph is not None:
        _attach(partitions, graph, os.fspath(path))
    return result


def _attach(partitions: Sequence[Partition], data: Any, path: str) -> None:
    problem, model = f"graph is not the graph that was searched for {path}", partitions[0]._model
    # An older file does not say how the weights were read. They may have been ignored.
    unknown = model.weight is False and not isinstance(data, Graph)
    for weight in (HOST_DEFAULT, None) if unknown else (HOST_DEFAULT,):
        try:
            graph = build_as_searched(data, weight, model, partitions[0]._nodes)
        except ValueError as error:
            raise ValueError(f"{problem}: {error}") from error
        count = max(_FEWEST_CHECKED, _CHECKED_EDGES // (graph.n_edges + 1))
        checked = partitions[:: math.ceil(len(partitions) / count)]
        scored = [(partition._packed, partition._terms) for partition in checked]
        if gives_scores(under_model(graph, model), model, scored):
            for partition in partitions:
                partition._graph = graph
            return
    raise ValueError(
        f"{problem}: its edges or their weights differ. If the search was given a weight, pass "
        "graph=Graph(data, weight=...) with the same one"
    )


def _read(file: BinaryIO, path: str) -> Front | Partition | Hierarchy:
    try:
        if not zipfile.is_zipfile(file):
            raise ValueError("it is not a whole .npz file")
        with zipfile.ZipFile(file) as archive:
            return _result(Archive(archive))
    except _NewerFormatError as error:
        raise ValueError(f"{path} {error}") from None
    except Exception as error:  # zipfile, zlib, numpy and json each have their own kinds
        raise ValueError(
            f"{path} is damaged, or is not a saved front or partition ({error})"
        ) from error


def _result(arrays: Archive) -> Front | Partition | Hierarchy:
    header = json.loads(arrays.header())
    check(header["format"] == FORMAT, "its header names another format")
    if header["format_version"] > FORMAT_VERSION:
        raise _NewerFormatError(
            f"has format version {header['format_version']}, from mocd-plugin "
            f"{header.get('library_version')}; this release reads up to version {FORMAT_VERSION}. "
            "Upgrade mocd-plugin"
        )
    check(
        header["format_version"] in range(1, FORMAT_VERSION + 1),
        "its format version does not exist",
    )
    kind = header.get("kind", "front")
    check(kind in ("front", "partition", "hierarchy"), "its kind is unknown")
    if kind == "front":
        return _front(arrays, header)
    partitions = read_partitions(
        arrays, header, arrays.array("objectives", 6 * arrays.count("labels_")).shape[-1]
    )
    add_states(arrays, header, partitions)
    if kind == "hierarchy":
        return _hierarchy(arrays, header, partitions)
    check(len(partitions) == 1, "it holds more than one partition")
    return partitions[0]


def _front(arrays: Archive, header: dict[str, Any]) -> Front:
    for name, kinds in _HEADER_TYPES.items():
        check(type(header[name]) in kinds, f"its {name} has the wrong type")
    check(0 <= header["seed"] < 2**64, "its seed is out of range")
    check(
        all(tuple(map(type, step)) == _STEP_TYPES for step in header["history"]),
        "its history is not numbers",
    )
    names = tuple(header["objective_names"])
    known = [*_core.MAXIMISED, *header["options"].get("own_objectives", ())]
    check(
        1 <= len(names) <= 6 and all(type(name) is str and name in known for name in names),
        "unknown objectives",
    )
    check(header["recommend"].get("n_communities") is None, "it recommends by count")
    check("known" not in header["recommend"], "it recommends by known nodes")
    checked_limits(header["options"])

    partitions = read_partitions(arrays, header, len(names))
    spare_count = header.get("spare_count", 0)
    check(type(spare_count) is int and 0 <= spare_count < len(partitions), "it has too many spares")
    if "place" in header["recommend"]:
        place, count = header["recommend"]["place"], len(partitions) - spare_count
        check(type(place) is int and 0 <= place < count, "it recommends no partition")
    else:
        check_selection(**header["recommend"])
    has_structure = (
        upgrade(partitions) if header["format_version"] == 1 else header["has_structure"]
    )
    check(has_structure is None or type(has_structure) is bool, "has_structure is no flag")
    return Front(
        partitions,
        spare_count=spare_count,
        recommend=header["recommend"],
        has_structure=has_structure,
        objective_names=names,
        algorithm=header["algorithm"],
        options={name: tupled(value) for name, value in header["options"].items()},
        seed=header["seed"],
        history=[Progress(*step) for step in header["history"]],
        stopped_by=header["stopped_by"],
        library_version=header["library_version"],
    )


def _hierarchy(arrays: Archive, header: dict[str, Any], levels: list[Partition]) -> Hierarchy:
    for above, level in itertools.pairwise(levels):
        parents = identity.parents_of(level, above)
        check(np.array_equal(parents[level.labels], above.labels), "its levels do not nest")
    of_front = arrays.within(FRONT_PREFIX)
    front = _result(of_front) if "header" in of_front else None
    if not (front is None or (isinstance(front, Front) and front.nodes == levels[0]._nodes)):
        raise ValueError("its front is not that of its levels")
    resolutions = map(_options.resolution, header["resolutions"])
    hierarchy = Hierarchy(levels, front, resolutions, checked_limits(header).get("max_size"))
    next_id = header["next_cluster"]
    ids = [read_ids(arrays, f"clusters_{at}", level, next_id) for at, level in enumerate(levels)]
    # In a new search the next id is the number of clusters.
    are_distinct = len(np.unique(np.concatenate(ids))) == hierarchy._next_id
    consistent = map(np.array_equal, ids, identity.number_clusters(levels, next_id, ids)[0])
    check(are_distinct and all(consistent), "its cluster ids do not fit its levels")
    hierarchy._take_ids(ids, next_id)
    return hierarchy
