"""What the caller says of each node: its size, its side, its fixed label, or a row of numbers."""

import calendar
import datetime
import numbers
import reprlib
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from mocd_plugin._util.extras import is_instance, is_missing
from mocd_plugin._util.types import FloatArray, IntArray, Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.layers import attribute_of_any
from mocd_plugin.graph.membership import knows_its_nodes, numbered, values_for
from mocd_plugin.graph.nodes import MISSING

#: Where networkx, igraph and graph-tool's users keep a node's side.
_SIDE_ATTRIBUTES = ("bipartite", "type")
#: The largest size or value of a node. The square of a community's sum must fit a float.
_LARGEST = 1e100
#: Each category is a dense column.
_MOST_COLUMNS = 1024
_TIMES = datetime.date, datetime.timedelta


def read_sizes(graph: Any, edges: Edges, given: Any) -> FloatArray:
    values = node_values(graph, edges, given, "node_sizes")
    for node, value in zip(edges.nodes, values, strict=True):
        if not (isinstance(value, numbers.Real) and 0 <= float(value) <= _LARGEST):
            raise ValueError(
                f"node_sizes gives node {node!r} {value!r}; each needs a number from 0 to 1e100"
            )
    return np.array(values, dtype=np.float64)


def read_fixed(graph: Any, edges: Edges, given: Any) -> IntArray | None:
    """Each node's fixed label from 0, or −1 if it is free. None if all nodes are free."""
    if not (isinstance(given, str) or _has_keys(given)):
        raise TypeError(f"fixed must map nodes to labels, not be {reprlib.repr(given)}")
    labels = numbered(list(node_values(graph, edges, given, "fixed")), "fixed")
    return labels if (labels != MISSING).any() else None


def keeps_fixed(fixed: IntArray, labels: IntArray) -> bool:
    """Whether two fixed nodes share a community just where they are fixed to the same label."""
    wanted, found = (values[fixed != MISSING].tolist() for values in (fixed, labels))
    return len(set(wanted)) == len(set(found)) == len(set(zip(wanted, found, strict=True)))


def read_sides(graph: Any, edges: Edges, given: Any) -> Mask:
    """Each node's side. Raises ValueError if an edge that is no coupling stays on one side."""
    sides = told_sides(graph, edges) if given is True else _given_sides(graph, edges, given)
    if sides is None:
        raise ValueError(
            "bipartite=True, but the graph does not tell its two sides; pass one side's nodes, a "
            "mask or an attribute's name, or read the table with bipartite=True"
        )
    return _checked_sides(edges, sides)


def extended_sides(edges: Edges, carried: Mask, sources: IntArray | None) -> Mask:
    """The `carried` sides, but each node whose source is MISSING goes opposite its neighbours.

    An edge between new nodes goes the way of the others, if all those go from one side to the
    other.
    """
    sides = np.where(False if sources is None else sources == MISSING, MISSING, carried)
    ends = edges.without_couplings().ends
    pending = ends[(sides[ends] == MISSING).any(axis=1)]
    while len(pending):
        is_unknown = sides[pending] == MISSING
        for end in (0, 1):
            settled = pending[is_unknown[:, end] & ~is_unknown[:, 1 - end]]
            sides[settled[:, end]] = 1 - sides[settled[:, 1 - end]]
        if is_unknown.all():
            of_sources = np.setdiff1d(sides[ends[:, 0]], [MISSING])
            if len(of_sources) != 1:
                raise ValueError(
                    f"the side of the new node {edges.nodes[pending[0, 0]]!r} is not known, "
                    "because no path ties it to an old node; give it to Graph(data, bipartite=...)"
                )
            sides[pending[:, 0]] = of_sources[0]
        pending = pending[(sides[pending] == MISSING).any(axis=1)]
    return _checked_sides(edges, sides == 1)


def _checked_sides(edges: Edges, sides: Mask) -> Mask:
    within = np.equal(*sides[edges.ends].T)
    if edges.layering is not None:
        within &= edges.layering.is_in_a_layer
    if edges.weights is not None:
        within &= edges.weights != 0
    for edge in np.flatnonzero(within)[:1].tolist():
        raise ValueError(f"bipartite puts both ends of edge {edges.named(edge)} on one side")
    return sides


def told_sides(graph: Any, edges: Edges) -> Mask | None:
    """The sides that the input itself gives, if it does."""
    if edges.sides is not None:
        return edges.sides
    for name in _SIDE_ATTRIBUTES:
        if (values := attribute_of_any(graph, edges, name)) is not None:
            return _two_values(edges, values)
    return None


def _given_sides(graph: Any, edges: Edges, given: Any) -> Mask:
    if isinstance(given, str) or _has_keys(given):
        return _two_values(edges, node_values(graph, edges, given, "bipartite"))
    if not isinstance(given, Iterable):
        raise TypeError(f"bipartite must be nodes, a mask, a name or True, not {given!r}")
    items = given.tolist() if isinstance(given, np.ndarray) else list(given)
    flags = bool(items) and all(isinstance(item, bool | np.bool_) for item in items)
    # No side has all nodes.
    if not isinstance(given, Set) and (flags or len(items) == len(edges.nodes)):
        return _two_values(edges, values_for(edges.nodes, items, "bipartite"))
    listed = node_values(graph, edges, dict.fromkeys(items, True), "bipartite")
    return np.array([value is None for value in listed], dtype=bool)


def _two_values(edges: Edges, values: Sequence[Any]) -> Mask:
    for node, value in zip(edges.nodes, values, strict=True):
        if is_missing(value):
            raise ValueError(f"bipartite gives node {node!r} no side")
    distinct = list(dict.fromkeys(values))
    if len(distinct) > 2:
        raise ValueError(f"bipartite must give two sides, not {reprlib.repr(distinct)}")
    return np.array([value != distinct[0] for value in values], dtype=bool)


def _has_keys(given: Any) -> bool:
    is_series = is_instance(given, "pandas", "Series")
    return is_series or isinstance(given, Mapping) or knows_its_nodes(given)


def node_values(graph: Any, edges: Edges, given: Any, name: str) -> Sequence[Any]:
    """A value or None for each node, from an attribute's name or any form of `values_for`."""
    if isinstance(given, str):
        if (values := attribute_of_any(graph, edges, given)) is None:
            raise ValueError(f"{name} names the attribute {given!r}, which no node has")
        return values
    if edges.layering is not None and edges.layering.sliced and hasattr(given, "items"):
        given = _in_every_slice(edges.nodes, dict(given.items()))
    return values_for(edges.nodes, given, name)


def _in_every_slice(nodes: Collection[Any], given: dict[Any, Any]) -> dict[Any, Any]:
    """A key that is a node's own name stands for that node in all slices."""
    names = {name for _, name in nodes}
    spread = {node: given[node[1]] for node in nodes if node[1] in given}
    return spread | {key: value for key, value in given.items() if key not in names}


def node_rows(
    graph: Any, edges: Edges, given: Any, name: str, as_categories: bool, limits_width: bool = True
) -> FloatArray:
    """A row for each node, which is NaN where a value is missing.

    A number gives one column, and a vector several. Anything else is a category, which gives a
    column of 0 and 1. `graph` is the caller's own, for its attributes.
    """
    if is_instance(given, "pandas", "DataFrame") and given.shape[1]:
        columns = (column for _, column in given.items())
        rows = np.hstack([node_rows(graph, edges, one, name, as_categories) for one in columns])
    else:
        as_categories |= str(getattr(given, "dtype", "")) == "category"
        # A list of lists would be read as communities, and an array is best left as it is.
        if isinstance(given, list | tuple | np.ndarray) and np.iterable(given):
            values: Any = given
        else:
            values = node_values(graph, edges, given, name)
        if len(values) != len(edges.nodes):
            raise ValueError(
                f"{name} has {len(values)} rows or values, but the graph has "
                f"{len(edges.nodes)} nodes"
            )
        rows = _rows(values, name, as_categories)
    _check_width(rows.shape[1] if limits_width else 0, name)
    for node in np.flatnonzero((np.abs(rows) > _LARGEST).any(axis=1))[:1].tolist():
        raise ValueError(
            f"{name} gives node {edges.nodes[node]!r} a value that is infinite, or beyond ±1e100"
        )
    return rows


def _rows(values: Any, name: str, as_categories: bool) -> FloatArray:
    if np.ma.isMaskedArray(values):
        values = values.astype(np.float64).filled(np.nan) if values.ndim > 1 else values.tolist()
    is_numeric = isinstance(values, np.ndarray) and values.dtype.kind in "biuf"
    if is_numeric and values.ndim <= 2 and not as_categories:
        return np.array(values if values.ndim == 2 else values[:, None], np.float64)
    values = values.tolist() if isinstance(values, np.ndarray) else values
    examples = {type(value): value for value in values if not is_missing(value)}.values()
    if examples and all(isinstance(one, _TIMES) for one in examples) and not as_categories:
        return _rows([None if is_missing(one) else _seconds(one) for one in values], name, False)
    numeric = [one for one in examples if isinstance(one, numbers.Number | np.bool_)]
    texts = [one for one in examples if isinstance(one, str)]
    if numeric and texts and not as_categories:
        raise ValueError(
            f"{name} has numbers such as {numeric[0]!r} and text such as {texts[0]!r}; give None "
            "for a missing number, or make all values text to have them read as categories"
        )
    are_vectors = all(np.iterable(one) for one in examples) and not texts
    if as_categories or not (are_vectors or len(numeric) == len(examples)):
        return _indicators(values, name)
    gap = np.full(np.shape(next(iter(examples), 0)), np.nan)
    try:
        rows = np.array([gap if is_missing(value) else value for value in values], np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(
            f"{name} must give each node a number, or a vector of numbers of one length, not "
            f"{reprlib.repr(values)}"
        ) from None
    return rows.reshape(len(values), gap.size)


def _seconds(time: Any) -> float:
    if isinstance(time, datetime.timedelta):
        return time.total_seconds()
    return float(
        calendar.timegm(time.utctimetuple() if hasattr(time, "hour") else time.timetuple())
    )


def _indicators(values: Sequence[Any], name: str) -> FloatArray:
    labels = numbered(values, name)
    count = max(int(labels.max(initial=0)) + 1, 1)
    _check_width(count, name)
    if count > max(20, 0.9 * np.count_nonzero(labels >= 0)):
        raise ValueError(
            f"{name} is read as categories, and nearly each node has one of its own, such as "
            f"{values[int(labels.argmax())]!r}; leave out names, and pass amounts as numbers"
        )
    # MISSING is −1, which picks the last row.
    return np.take(np.vstack([np.eye(count), np.full(count, np.nan)]), labels, axis=0)


def _check_width(count: int, name: str) -> None:
    if count > _MOST_COLUMNS:
        raise ValueError(
            f"{name} has {count:,} categories or columns, and at most {_MOST_COLUMNS:,} are allowed"
        )
