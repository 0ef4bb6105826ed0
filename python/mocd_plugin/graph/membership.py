"""Read a partition in any of the forms that users and other tools hold one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin._util.extras import is_instance, is_missing
from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.nodes import (
    MISSING,
    NamedRange,
    Nodes,
    keys_against,
    positions_among,
    shared,
    taken,
)
from mocd_plugin.hosts import adapter

_ADVICE = (
    "give it the nodes as its index, with rename(str) if those are text, or pass its to_dict() to "
    "go by the index as it is. Pass its to_numpy() only if its rows are in the order of the nodes"
)
_GROUPS: tuple[type, ...] = (Set, list, range, np.ndarray)
#: The kinds of partition that know the nodes of their own graph.
_WITH_NODES = (
    ("mocd_plugin", "Partition"),
    ("igraph", "Clustering"),
    ("graph_tool", "VertexPropertyMap"),
)


class _OnOwnNodes(NamedTuple):
    """A partition that came with the nodes of its own graph."""

    nodes: Nodes
    values: Any


def knows_its_nodes(partition: Any) -> bool:
    return any(is_instance(partition, *kind) for kind in _WITH_NODES)


def labels_for(nodes: Nodes, partition: Any, name: str) -> IntArray:
    """Labels from 0 in the order of `nodes`, and MISSING for a node that the partition lacks.

    Nodes that only the partition has are passed over. `name` is the argument's, for errors.
    """
    return _labels_and_given(nodes, partition, name)[0]


def labels_and_values(nodes: Nodes, partition: Any, name: str) -> tuple[IntArray, list[Any]]:
    """`labels_for`, and the caller's own value for each label."""
    labels, values = _labels_and_given(nodes, partition, name)
    distinct, firsts = np.unique(labels, return_index=True)
    return labels, [values[node] for node in firsts[distinct != MISSING].tolist()]


def _labels_and_given(nodes: Nodes, partition: Any, name: str) -> tuple[IntArray, Any]:
    """The labels, and the values that they stand for, both in the order of `nodes`."""
    given = _read(nodes, partition, name)
    if isinstance(given, _OnOwnNodes):
        values, places = given.values, positions_among(nodes, given.nodes)
        if isinstance(values, np.ndarray):
            values = taken(values, places)
        elif places is not None:
            values = list(map([*values, None].__getitem__, places.tolist()))
    elif isinstance(given, Mapping):
        values = list(map(given.get, keys_for(nodes, given, name)))
    elif len(given) == len(nodes):
        return numbered(given, name), given
    else:
        raise ValueError(f"{name} has {len(given)} labels, but the graph has {len(nodes)} nodes")
    labels = numbered(values, name)
    if nodes and (labels == MISSING).all():
        advice = "; to go by position, pass its labels" * isinstance(given, _OnOwnNodes)
        raise ValueError(
            f"{name} holds none of the graph's nodes, such as {_shown(nodes, 0)}{advice}"
        )
    return labels, values


def numbered(values: Any, name: str) -> IntArray:
    """Numbers the distinct values from 0 as they first appear. A missing one becomes MISSING."""
    if isinstance(values, np.ndarray):
        # The caller's arrays have become lists, so these are labels of our own.
        present = values != MISSING
        _, first, inverse = np.unique(values[present], return_index=True, return_inverse=True)
        labels = np.full(len(values), MISSING, dtype=np.int64)
        labels[present] = np.argsort(np.argsort(first))[inverse]
        return labels
    try:
        numbers = dict.fromkeys(values, MISSING)
    except TypeError as error:
        raise TypeError(f"{name} must give each node one label: {error}") from None
    distinct = [value for value in numbers if not is_missing(value)]
    numbers.update(zip(distinct, range(len(distinct)), strict=True))
    return np.fromiter(map(numbers.__getitem__, values), np.int64, len(values))


def values_for(nodes: Nodes, given: Any, name: str) -> list[Any]:
    """A value or None for each node, from a mapping, a Series, a partition or a sequence.

    Raises ValueError for a key that is no node.
    """
    values = _read(nodes, given, name)
    if isinstance(values, _OnOwnNodes):
        keys = keys_against(nodes, values.nodes)
        if positions_among(nodes, values.nodes) is None:
            return list(values.values)
        values = dict(zip(keys_against(values.nodes, nodes), values.values, strict=True))
    elif isinstance(values, Mapping):
        keys = keys_for(nodes, values, name)
    elif len(values) == len(nodes):
        return values
    else:
        raise ValueError(f"{name} has {len(values)} values, but the graph has {len(nodes)} nodes")
    for stranger in values.keys() - set(keys):
        example = f"; its first node is {_shown(nodes, 0)}" if len(nodes) else ""
        raise ValueError(f"{name} names {stranger!r}, which is no node of the graph{example}")
    return [values.get(key) for key in keys]


def keys_for(nodes: Nodes, given: Mapping[Any, Any], name: str) -> Nodes:
    """The keys of a mapping can be the indices of vertices or their names, which may be numbers."""
    if not isinstance(nodes, NamedRange) or not nodes.names or nodes.names == tuple(nodes):
        return nodes
    as_names, as_indices = shared(given, nodes.names), shared(given, nodes)
    if as_names > as_indices or tuple(given) == nodes.names:
        return nodes.names
    # Names that the format of a file has made up, as "id" may be, do not cast doubt on indices.
    if as_names == as_indices > 0 and nodes.standard:
        raise ValueError(
            f"the keys of {name} could be the vertices' names or their indices; pass a Partition, "
            "or a value for each vertex in their order, such as [labels.get(name) for name in "
            'g.vs["name"]]. fixed takes the name of a vertex attribute that holds those values'
        )
    return nodes


def _shown(nodes: Nodes, place: int) -> str:
    names = getattr(nodes, "names", ())
    return repr(nodes[place]) + (f" (named {names[place]!r})" if names else "")


def whole_labels_for(nodes: Nodes, partition: Any, name: str) -> IntArray:
    """`labels_for`, but it raises ValueError for a node that the partition lacks."""
    labels = labels_for(nodes, partition, name)
    for node in np.flatnonzero(labels == MISSING)[:1].tolist():
        raise ValueError(f"{name} gives node {_shown(nodes, node)} no community")
    return labels


def as_several(nodes: Nodes, initial: Any) -> Sequence[Any]:
    """The partitions in `initial`, which is None, one partition, or a collection of them."""
    if initial is None:
        return []
    if is_instance(initial, "mocd_plugin.results.front", "Partitions"):
        return list(initial)
    if isinstance(initial, Iterator):
        initial = list(initial)
    if not isinstance(initial, list | tuple | np.ndarray) or not len(initial):
        return [initial]
    return list(initial) if all(_is_partition(nodes, item) for item in initial) else [initial]


def _is_partition(nodes: Nodes, item: Any) -> bool:
    """Whether an item of a list is a whole partition, rather than a label or one community."""
    is_array = isinstance(item, np.ndarray) and item.ndim > 0
    if (is_array or isinstance(item, list | tuple)) and len(item):
        of_groups = isinstance(item[0], _GROUPS)
        # As long as the graph, it could be one community of all nodes, which helps no search.
        return of_groups or len(item) == len(nodes)
    return isinstance(item, Mapping) or hasattr(item, "to_dict") or knows_its_nodes(item)


def _check_series(nodes: Nodes, series: Any, name: str) -> None:
    if not series.index.is_unique:
        raise ValueError(f"{name} is a Series whose index names a node twice")
    # Where only keys are accepted, a sequence in node order would be refused in turn.
    advice = "give it the nodes as its index" if name == "fixed" else _ADVICE
    rows = range(len(nodes))
    if series.index.tolist() == list(rows) and set(nodes) != set(rows):
        raise ValueError(
            f"{name} is a Series whose index counts rows and is not the graph's nodes; {advice}"
        )
    if len(nodes) and not series.index.isin([*nodes, *getattr(nodes, "names", ())]).any():
        raise ValueError(
            f"{name} is a Series whose index holds none of the graph's nodes, such as "
            f"{nodes[0]!r}; {advice}"
        )


def _on_own_nodes(nodes: Nodes, partition: Any, name: str) -> _OnOwnNodes | list[Any]:
    if is_instance(partition, "igraph", "Clustering"):
        labels, graph = list(partition.membership), getattr(partition, "graph", None)
        own = range(0) if graph is None else adapter("igraph").nodes_of(graph)
        keys = keys_against(own, nodes)
        # Where names do not connect the two graphs, a clustering is a list of labels in node order.
        by_name = keys is not own and (isinstance(nodes, NamedRange) or shared(keys, nodes))
        return _OnOwnNodes(own, labels) if by_name and len(own) == len(labels) else labels
    if is_instance(partition, "graph_tool", "VertexPropertyMap"):
        host, graph = adapter("graph_tool"), partition.get_graph()
        return _OnOwnNodes(host.nodes_of(graph), host.vertex_values(graph, partition, name))
    return _OnOwnNodes(partition.nodes, partition.ids[partition.packed.unpack()])


def _read(nodes: Nodes, partition: Any, name: str) -> _OnOwnNodes | Mapping[Any, Any] | list[Any]:
    """A list holds labels in node order."""
    if isinstance(partition, Mapping):
        return partition
    if knows_its_nodes(partition):
        return _on_own_nodes(nodes, partition, name)
    if is_instance(partition, "pandas", "Series"):
        _check_series(nodes, partition, name)
    if hasattr(partition, "to_dict"):
        return dict(partition.to_dict())
    if isinstance(partition, str | bytes) or not isinstance(partition, Iterable):
        forms = "labels, a mapping from node to label, or sets of nodes"
        raise TypeError(f"{name} must be {forms}, not {partition!r}")
    items = partition.tolist() if isinstance(partition, np.ndarray) else list(partition)
    # A tuple can be a label too, so tuples are communities only where they are too few for that.
    groups = _GROUPS if len(items) == len(nodes) else (*_GROUPS, tuple)
    if not (items and all(isinstance(item, groups) for item in items)):
        return items
    mapping = {node: label for label, community in enumerate(items) for node in community}
    if len(mapping) < sum(map(len, items)):
        for label, community in enumerate(items):
            for node in (node for node in community if mapping[node] != label):
                raise ValueError(f"{name} puts node {node!r} in two communities")
    return mapping
