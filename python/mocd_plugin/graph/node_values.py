"""Turn what the caller knows of each node into rows of numbers."""

import calendar
import datetime
import numbers
import reprlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.extras import is_instance, is_missing
from mocd_plugin._util.types import FloatArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.membership import numbered
from mocd_plugin.graph.node_options import node_values

#: The squares of sums of values must fit a float.
_LARGEST = 1e100
#: Each category is a dense column.
MOST_COLUMNS = 1024
_TIMES = datetime.date, datetime.timedelta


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
    if count > MOST_COLUMNS:
        raise ValueError(
            f"{name} has {count:,} categories or columns, and at most {MOST_COLUMNS:,} are allowed"
        )
