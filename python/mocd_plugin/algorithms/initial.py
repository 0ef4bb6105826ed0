"""The partitions that a search starts from, and the resolution at which each belongs."""

from collections.abc import Sequence
from typing import Any

from mocd_plugin import _core
from mocd_plugin._util.types import IntArray
from mocd_plugin.algorithms.call import Call
from mocd_plugin.graph.membership import as_several, labels_for, numbered
from mocd_plugin.graph.model import estimated_resolution, search_request
from mocd_plugin.graph.nodes import MISSING, Nodes, positions_among, taken
from mocd_plugin.graph.problem import Problem
from mocd_plugin.results.partition import Partition
from mocd_plugin.update.ids import fill_in_ids


def request_of(call: Call, problem: Problem) -> _core.SearchRequest:
    """The resolution, the limits and the initial partitions."""
    given = as_several(problem.graph.nodes, call.initial)
    if call.algorithm == "leiden" and len(given) > 1:
        raise ValueError(f"initial must be one partition, not {len(given)}; hpmocd takes several")
    starts = _starting_partitions(problem.graph.nodes, given)
    call.ranks.require_same_partitions(starts)
    homes = home_resolutions(problem, given, starts, call.options["resolution"])
    return search_request(call.options, problem.model, starts, homes)


def _starting_partitions(nodes: Nodes, given: Sequence[Any]) -> list[_core.PackedLabels]:
    """The given partitions in the order of `nodes`. A node that one of them lacks starts alone."""
    packed = []
    # The partitions of a front share their nodes, which are matched by name only once.
    matched: dict[int, IntArray | None] = {}
    for partition in given:
        if not (isinstance(partition, Partition) and id(partition.nodes) in matched):
            labels = labels_for(nodes, partition, "initial")
            if isinstance(partition, Partition) and len(given) > 1:
                own = partition.nodes
                matched[id(own)] = positions_among(nodes, own, or_by_index=True)
        elif (places := matched[id(partition.nodes)]) is None:
            packed.append(partition.packed)
            continue
        else:
            labels = taken(partition.packed.unpack(), places)
        is_in_range = fill_in_ids(labels, int(labels.max(initial=MISSING)) + 1) <= len(labels)
        packed.append(_core.PackedLabels(labels if is_in_range else numbered(labels, "initial")))
    return packed


def home_resolutions(
    problem: Problem,
    given: Sequence[Any],
    packed: Sequence[_core.PackedLabels],
    asked: float | None,
) -> list[float]:
    """The γ at which each given partition belongs, on the core's scale.

    A `Partition` knows its own, unless it is of another quality function. Bare labels belong at the
    resolution that was asked for if they are the only partition. Otherwise theirs is estimated.
    """
    model, resolutions = problem.model, []
    for partition, labels in zip(given, packed, strict=True):
        if isinstance(partition, Partition) and partition.context.model.potts == model.potts:
            resolutions.append(partition.resolution / model.resolution_unit)
        elif asked is not None and len(given) == 1:
            resolutions.append(asked / model.resolution_unit)
        else:
            resolutions.append(estimated_resolution(*_core.terms(problem.core, labels)))
    return resolutions
