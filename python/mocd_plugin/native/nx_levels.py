"""networkx's own Louvain and Leiden functions, on the levels of the core's Leiden."""

from __future__ import annotations

import inspect
import numbers
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT
from mocd_plugin.adapters.networkx import read_plainly
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import search_request
from mocd_plugin.front.partition import Partition
from mocd_plugin.graph.graph import from_edges
from mocd_plugin.graph.model import QUALITIES, Model
from mocd_plugin.graph.options import ModelOptions
from mocd_plugin.graph.signs import has_negative
from mocd_plugin.system.memory import GRAPH_ALONE

_HONOURED = ("G", "weight", "resolution", "max_level", "seed", "backend")
_NO_LIMIT = 2**31
#: One pass of Leiden is above Louvain already.
_LOUVAIN_PASSES = 1


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    # networkx's own signature, because its versions differ in arguments and in their defaults.
    signature = inspect.signature(getattr(nx.community, name))
    bound = signature.bind(*args, **kwargs).arguments
    given = {**bound.pop("backend_kwargs", {}), **bound}
    if given.pop("metric", "modularity") not in QUALITIES:
        return f"only the metrics {QUALITIES} are implemented"
    if name.startswith("louvain") and not isinstance(given.pop("threshold", 0), numbers.Real):
        return "threshold must be a number"
    for option, value in given.items():
        parameter = signature.parameters.get(option)
        if option not in _HONOURED and (parameter is None or value != parameter.default):
            return f"the argument {option} is not implemented"
    if callable(given.get("weight")):
        return "weight must be the name of an edge attribute"
    if not _has_plain_weights(given["G"], given.get("weight", "weight")):
        return "only weights that are finite and not negative are implemented"
    try:
        _options.resolution(given.get("resolution", 1))
    except ValueError as error:
        return str(error)
    return True


def _has_plain_weights(graph: Any, weight: Any) -> bool:
    try:
        return not has_negative(
            read_plainly(graph if isinstance(graph, nx.Graph) else graph.graph, weight)[0]
        )
    except (TypeError, ValueError):
        return False


def leiden_communities(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    max_level: int | None = None,
    seed: Any = None,
    metric: str | None = None,
    **_accepted_by_can_run: Any,
) -> list[set[Any]]:
    limit = _level_limit(max_level)
    levels, _ = _levels(G, weight, resolution, limit, seed, metric or _default_metric())
    return _by_first_node(levels[-1])


def leiden_partitions(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    seed: Any = None,
    metric: str | None = None,
    **_accepted_by_can_run: Any,
) -> Iterator[list[set[Any]]]:
    levels, _ = _levels(G, weight, resolution, _NO_LIMIT, seed, metric or _default_metric())
    return map(_by_first_node, levels)


def louvain_communities(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Any = None,
    **_accepted_by_can_run: Any,
) -> list[set[Any]]:
    limit = _level_limit(max_level)
    return _by_first_node(_louvain_levels(G, weight, resolution, threshold, limit, seed)[-1])


def louvain_partitions(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    seed: Any = None,
    **_accepted_by_can_run: Any,
) -> Iterator[list[set[Any]]]:
    return map(_by_first_node, _louvain_levels(G, weight, resolution, threshold, _NO_LIMIT, seed))


def _louvain_levels(
    graph: Any, weight: Any, resolution: float, threshold: float, limit: int, seed: Any
) -> list[Partition]:
    """As in networkx, the first level that gains no more than `threshold` is the last."""
    levels, problem = _levels(graph, weight, resolution, limit, seed, "modularity", _LOUVAIN_PASSES)
    intra, inter = _core.terms(problem, _core.PackedLabels(np.arange(len(graph), dtype=np.int64)))
    before = 1 - intra - resolution * inter
    for count, level in enumerate(levels, 1):
        if level.modularity_at(resolution) - before <= threshold:
            return levels[:count]
        before = level.modularity_at(resolution)
    return levels


def _level_limit(max_level: int | None) -> int:
    if max_level is not None and max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    return _options.integer("max_level", min(max_level or _NO_LIMIT, _NO_LIMIT), 1, _NO_LIMIT)


def _by_first_node(level: Partition) -> list[set[Any]]:
    """networkx's own functions list communities so."""
    communities = level.communities
    return [communities[label] for label in dict.fromkeys(level.labels.tolist())]


def _default_metric() -> str:
    """networkx 3.7 brought the argument, and made the Potts model its default."""
    metric = inspect.signature(nx.community.leiden_communities).parameters.get("metric")
    return str(metric.default) if metric else "modularity"


def _levels(
    graph: Any,
    weight: Any,
    resolution: float,
    limit: int,
    seed: Any,
    metric: str,
    passes: int | None = None,
) -> tuple[list[Partition], _core.Problem]:
    run = Run(seed, threads=None)
    # As in networkx, an attribute "sign" means nothing, and a weight that no edge has is 1.
    built = from_edges(read_plainly(graph, weight)[0], Model(), run.threads)
    searched = ModelOptions(metric).apply(built, HOST_DEFAULT, GRAPH_ALONE, run.threads)
    wanted = search_request({"resolution": _options.resolution(resolution)}, searched._model)
    levels = _core.leiden_levels(searched._core, wanted, limit, run.core_options(passes))
    return [Partition._from_core(searched, level) for level in levels], searched._core
