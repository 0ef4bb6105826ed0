"""Read a partition in any of the forms that users and other tools hold one."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import IntArray
from mocd_plugin.graphs.values import NamedRange, is_instance, is_missing, refuse_vector_map
from mocd_plugin.system.warn import warn

MISSING = -1
_ADVICE = (
    "pass its to_numpy() for labels in node order, or give it the nodes as its index, or pass its "
    "to_dict() to go by the index as it is"
)
_GROUPS: tuple[type, ...] = (Set, list, range, np.ndarray)


def labels_for(nodes: Sequence[Hashable], partition: Any, name: str) -> IntArray:
    """Labels from 0 in the order of `nodes`, and MISSING for a node that the partition lacks.

    Nodes that only the partition has are passed over. `name` is the argument's, for errors.
    """
    given = _mapping_or_labels(nodes, partition, name)
    if isinstance(given, Mapping):
        by_index = isinstance(getattr(partition, "_nodes", None), range | NamedRange)
        values = [given.get(key) for key in (nodes if by_index else _keys(nodes, given, name))]
        if nodes and all(map(is_missing, values)):
            raise ValueError(f"{name} holds none of the graph's nodes, such as {nodes[0]!r}")
    elif len(given) != len(nodes):
        raise ValueError(f"{name} has {len(given)} labels, but the graph has {len(nodes)} nodes")
    else:
        values = given
    numbers: dict[Hashable, int] = {}
    try:
        labels = [
            MISSING if is_missing(value) else numbers.setdefault(value, len(numbers))
            for value in values
        ]
    except TypeError as error:
        raise TypeError(f"{name} must give each node one label: {error}") from None
    return np.array(labels, dtype=np.int64)


def values_for(nodes: Sequence[Hashable], given: Any, name: str) -> list[Any]:
    """From a mapping, a Series, a property map, or a sequence in node order; None where it lacks
    a node. Raises ValueError for a key that is no node."""
    values = _mapping_or_labels(nodes, given, name)
    if not isinstance(values, Mapping):
        if len(values) != len(nodes):
            raise ValueError(
                f"{name} has {len(values)} values, but the graph has {len(nodes)} nodes"
            )
        return values
    keys = _keys(nodes, values, name)
    for stranger in values.keys() - set(keys):
        raise ValueError(f"{name} names {stranger!r}, which is no node of the graph")
    return [values.get(key) for key in keys]


def _keys(nodes: Sequence[Hashable], given: Mapping[Any, Any], name: str) -> Sequence[Hashable]:
    """An igraph vertex has an index and may have a name, which may be a number too."""
    names = nodes.names if isinstance(nodes, NamedRange) else ()
    if not names or names == tuple(nodes):
        return nodes
    as_names, as_indices = (len(given.keys() & set(keys)) for keys in (names, nodes))
    if as_names > as_indices or tuple(given) == names:
        return names
    if as_names == as_indices > 0:
        warn(
            f"the keys of {name} could be the vertices' names or their indices, and are read as "
            'indices; to go by names, pass [labels[name] for name in g.vs["name"]]'
        )
    return nodes


def whole_labels_for(nodes: Sequence[Hashable], partition: Any, name: str) -> IntArray:
    """The same, but it raises ValueError for a node that the partition lacks."""
    labels = labels_for(nodes, partition, name)
    for node in np.flatnonzero(labels == MISSING)[:1]:
        raise ValueError(f"{name} gives node {nodes[node]!r} no community")
    return labels


def starting_partitions(nodes: Sequence[Hashable], initial: Any) -> list[_core.PackedLabels]:
    """One partition or several, packed. A node that one lacks starts alone."""
    packed = []
    for partition in _as_several(nodes, initial):
        labels = labels_for(nodes, partition, "initial")
        lacking = labels == MISSING
        labels[lacking] = labels.max(initial=MISSING) + 1 + np.arange(lacking.sum())
        packed.append(_core.PackedLabels(labels))
    return packed


def _as_several(nodes: Sequence[Hashable], initial: Any) -> Iterable[Any]:
    if initial is None:
        return []
    if is_instance(initial, "mocd_plugin.front.sequence", "Partitions"):
        return list(initial)
    if isinstance(initial, Iterator):
        initial = list(initial)
    if not isinstance(initial, list | tuple | np.ndarray) or not len(initial):
        return [initial]
    return initial if all(_is_partition(nodes, item) for item in initial) else [initial]


def _is_partition(nodes: Sequence[Hashable], item: Any) -> bool:
    """As against a label, or the nodes of one community."""
    if (
        isinstance(item, list | tuple | np.ndarray)
        and getattr(item, "ndim", None) != 0
        and len(item)
    ):
        of_groups = isinstance(item[0], _GROUPS)
        # As long as the graph, it could be one community of all nodes, which helps no search.
        return of_groups or len(item) == len(nodes)
    hosts = (("igraph", "Clustering"), ("graph_tool", "VertexPropertyMap"))
    return (
        isinstance(item, Mapping)
        or hasattr(item, "to_dict")
        or any(is_instance(item, *host) for host in hosts)
    )


def _check_series(nodes: Sequence[Hashable], series: Any, name: str) -> None:
    if not series.index.is_unique:
        raise ValueError(f"{name} is a Series whose index names a node twice")
    rows = range(len(nodes))
    if series.index.tolist() == list(rows) and set(nodes) != set(rows):
        raise ValueError(
            f"{name} is a Series whose index counts rows and is not the graph's nodes; {_ADVICE}"
        )
    if len(nodes) and not series.index.isin([*nodes, *getattr(nodes, "names", ())]).any():
        raise ValueError(
            f"{name} is a Series whose index holds none of the graph's nodes, such as "
            f"{nodes[0]!r}; {_ADVICE}"
        )


def _mapping_or_labels(
    nodes: Sequence[Hashable], partition: Any, name: str
) -> Mapping[Hashable, Any] | list[Any]:
    if isinstance(partition, Mapping):
        return partition
    if is_instance(partition, "igraph", "Clustering"):
        return list(partition.membership)
    if is_instance(partition, "graph_tool", "VertexPropertyMap"):
        refuse_vector_map(partition, name)
        return {int(vertex): partition[vertex] for vertex in partition.get_graph().vertices()}
    if is_instance(partition, "pandas", "Series"):
        _check_series(nodes, partition, name)
    if hasattr(partition, "to_dict"):  # a Partition, or a Series by its index
        return dict(partition.to_dict())
    if isinstance(partition, str | bytes) or not isinstance(partition, Iterable):
        raise TypeError(
            f"{name} must be labels, a mapping from node to label, or sets of nodes, "
            f"not {partition!r}"
        )
    items = partition.tolist() if isinstance(partition, np.ndarray) else list(partition)
    # A tuple can be a label too, so tuples are communities only where they are too few for that.
    groups = _GROUPS if len(items) == len(nodes) else (*_GROUPS, tuple)
    if not (items and all(isinstance(item, groups) for item in items)):
        return items
    mapping: dict[Hashable, int] = {}
    for label, community in enumerate(items):
        for node in community:
            if mapping.setdefault(node, label) != label:
                raise ValueError(f"{name} puts node {node!r} in two communities")
    return mapping
