"""`load`: open a saved result, and attach a graph to it."""

import functools
import hashlib
import io
import json
import math
import os
import zipfile
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np

from mocd_plugin._util.machine import usable_memory
from mocd_plugin._util.types import HOST_DEFAULT
from mocd_plugin.graph.graph import Graph
from mocd_plugin.io.atomic import StateFile
from mocd_plugin.results.context import has_scores
from mocd_plugin.results.front import Front
from mocd_plugin.results.hierarchy import Hierarchy
from mocd_plugin.results.partition import Partition
from mocd_plugin.storage.reader import NewerFormatError, Reader

#: To check a graph, every partition is scored in it. On a large graph only some are, spread over
#: the front: as many as reading this many edges allows, and no fewer than this.
_CHECKED_EDGES, _FEWEST_CHECKED = 10**8, 8
#: The header may unpack to this many times its packed size. That of `save` stays under 230.
_MOST_EXPANSION = 300
#: Room for the description of an array, and for a header that is small anyway.
_DESCRIPTION_BYTES, _SMALL_HEADER = 2**12, 2**20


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
        its nodes and partitions can need; or `graph` is not the graph that was searched.

    Examples
    --------
    >>> front = mocd.hpmocd(nx.karate_club_graph(), seed=1)
    >>> front.save("front.npz")
    >>> mocd.load("front.npz") == front
    True
    """
    with open(path, "rb") as file:
        state_file = StateFile(os.path.realpath(path), hashlib.sha256(file.read()).digest())
        result = _read(file, os.fspath(path))
    partitions = [result] if isinstance(result, Partition) else list(result)
    front = result.front if isinstance(result, Hierarchy) else result
    if isinstance(front, Front):
        partitions += front.spares if front is result else (*front, *front.spares)
    attached = None if graph is None else _searched_graph(partitions, graph, os.fspath(path))
    for partition in partitions:
        partition.context.graph, partition.context.state_file = attached, state_file
        if not isinstance(graph, Graph | None):
            partition.context.attributes = functools.partial(partition.context.by_node, data=graph)
    return result


def _read(file: BinaryIO, path: str) -> Front | Partition | Hierarchy:
    try:
        if not zipfile.is_zipfile(file):
            raise ValueError("it is not a whole .npz file")
        with zipfile.ZipFile(file) as archive:
            members = {
                one.filename.removesuffix(".npy"): functools.partial(_unpack, archive, one)
                for one in archive.infolist()
            }
            return Reader(members, is_file=True).result()
    except NewerFormatError as error:
        raise ValueError(f"{path} {error}") from None
    except Exception as error:  # zipfile, zlib, numpy and json each have their own kinds
        fault = f"{path} is damaged, or is not a saved front or partition ({error})"
        raise ValueError(fault) from error


def _unpack(file: zipfile.ZipFile, member: zipfile.ZipInfo, most_values: int) -> Any:
    """A member is unpacked only if its size fits what it is to hold."""
    name, size = member.filename.removesuffix(".npy"), member.file_size
    is_header = name.endswith("header")
    of_header = max(_MOST_EXPANSION * member.compress_size, _SMALL_HEADER)
    most_bytes = of_header if is_header else 8 * most_values
    limit = min(most_bytes + _DESCRIPTION_BYTES, usable_memory() / 16)
    if size > limit:
        raise ValueError(f"its {name} unpacks to {size:,} bytes, of at most {limit:,.0f}")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"its {name} is packed by a method that unpacks without bound")
    with file.open(member) as packed:
        data = io.BytesIO(packed.read(size))
    np.lib.format.read_magic(data)
    shape, _, kind = np.lib.format.read_array_header_1_0(data)
    if math.prod(shape) * kind.itemsize > size:
        raise ValueError(f"its {name} is cut short")
    data.seek(0)
    array = np.load(data, allow_pickle=False)
    return json.loads(array.tobytes()) if is_header else array


def _searched_graph(partitions: Sequence[Partition], data: Any, path: str) -> Graph:
    """The caller's graph as the search saw it. Raises if the partitions score differently in it."""
    fault, context = f"graph is not the graph that was searched for {path}", partitions[0].context
    # An older file does not say how the weights were read. They may have been ignored.
    unknown = context.model.weight is False and not isinstance(data, Graph)
    for weight in (HOST_DEFAULT, None) if unknown else (HOST_DEFAULT,):
        try:
            graph = context.graph_from(data, weight)
        except ValueError as error:
            raise ValueError(f"{fault}: {error}") from error
        count = max(_FEWEST_CHECKED, _CHECKED_EDGES // (graph.n_edges + 1))
        checked = partitions[:: math.ceil(len(partitions) / count)]
        problem = context.problem_in(graph)
        if all(has_scores(problem, partition) for partition in checked):
            return graph
    raise ValueError(
        f"{fault}: its edges or their weights differ. If the search was given a weight, pass "
        "graph=Graph(data, weight=...) with the same one"
    )
