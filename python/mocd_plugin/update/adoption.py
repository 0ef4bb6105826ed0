"""Take labels that were made elsewhere as a partition."""

import numbers
import re
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.membership import labels_and_values, numbered
from mocd_plugin.graph.model import core_limits, estimated_resolution
from mocd_plugin.graph.nodes import MISSING, Nodes
from mocd_plugin.graph.problem import Problem, problem_for
from mocd_plugin.update.ids import fill_in_ids

_MOST_ID = 2**61


def given_ids(nodes: Nodes, labels: Any) -> IntArray:
    """Each node's id, or MISSING. Whole numbers are kept, and the −1 of noise is no label."""
    classes, values = labels_and_values(nodes, labels, "labels")
    ids = [_whole(value) for value in values]
    if None in ids or len(set(ids)) < len(ids):
        return classes
    return np.array([*ids, MISSING], np.int64).take(classes)


def _whole(value: Any) -> int | None:
    if isinstance(value, str):
        return int(value) if re.fullmatch("-1|0|[1-9][0-9]{0,17}", value) else None
    is_whole = isinstance(value, numbers.Real) and -1 <= float(value) < _MOST_ID and value % 1 == 0
    return int(value) if is_whole else None


def placed(
    problem: Problem, ids: IntArray, resolution: float | None, threads: int | None = None
) -> tuple[IntArray, float]:
    """An id for every node, and the resolution. New communities get ids above all given ones.

    The nodes that have one stay, and one run of Leiden places the others. Without a `resolution`,
    it is the one that the labels themselves suggest.
    """
    labels = numbered(ids, "labels")
    resolution = _suggested_resolution(problem, labels) if resolution is None else resolution
    if (ids == MISSING).any():
        core = problem_for(problem.graph, False, None, labels, problem.model.features).core
        request = _core.SearchRequest(resolution, core_limits({}), [])
        labels = _core.single_leiden(core, request, run_options(0, threads)).labels.unpack()
    of_labels = np.full(labels.max(initial=-1) + 1, MISSING)
    of_labels[labels[ids != MISSING]] = ids[ids != MISSING]
    fill_in_ids(of_labels, int(ids.max(initial=-1)) + 1)
    return of_labels[labels], resolution


def _suggested_resolution(problem: Problem, labels: IntArray) -> float:
    """Only the edges between labelled nodes count, as the others would be cut into tiles.

    One more edge inside and one more between keep the estimate finite where there are none.
    """
    pairs, weights = problem.core.adjacent_pairs()
    counts = (labels[pairs] != MISSING).all(axis=1) & (weights > 0)
    if not counts.any():
        return 1.0
    ends, shares = labels[pairs[counts]], weights[counts] / weights[counts].sum()
    cut = (shares @ (ends[:, 0] != ends[:, 1]) * len(ends) + 1) / (len(ends) + 2)
    volumes = np.bincount(ends.ravel(), shares.repeat(2) / 2)
    return estimated_resolution(float(cut), float(volumes @ volumes))
