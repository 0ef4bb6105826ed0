"""The networkx backend "mocd": our native forms, and networkx's own Louvain and Leiden."""

import functools
import inspect
import numbers
from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from _mocd_nx import SERVED, catalog
from _mocd_nx.native import native_forms
from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.machine import thread_count
from mocd_plugin._util.run_options import run_options
from mocd_plugin.graph.graph import graph_of_edges
from mocd_plugin.graph.model import Model, search_request
from mocd_plugin.graph.problem import ModelOptions
from mocd_plugin.hosts.networkx import read_plainly
from mocd_plugin.results.partition import Partition, partitions_of

_QUALITIES = catalog.CHOICES["quality"]
_HONOURED = ("G", "weight", "resolution", "max_level", "seed", "backend")
_NO_LIMIT = 2**31
#: One pass of Leiden is above Louvain already.
_LOUVAIN_PASSES = 1


class BackendGraph:
    """Refers to the caller's graph and copies nothing, so that it cannot go stale."""

    __networkx_backend__ = "mocd"

    def __init__(self, graph: Any) -> None:
        self.graph = graph

    def is_directed(self) -> bool:
        return bool(self.graph.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.graph.is_multigraph())


class Backend:
    """The interface that networkx dispatches to. Its functions are added below."""

    @staticmethod
    def convert_from_nx(graph: Any, **_what_to_keep: Any) -> BackendGraph:
        return BackendGraph(graph)

    @staticmethod
    def convert_to_nx(value: Any, *, name: str | None = None) -> Any:
        return value.graph if isinstance(value, BackendGraph) else value

    @staticmethod
    def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
        """True, or the reason for declining."""
        if name not in SERVED:
            return True
        given, defaults = _arguments(name, args, kwargs)
        if given.pop("metric", "modularity") not in _QUALITIES:
            return f"only the metrics {_QUALITIES} are implemented"
        if name.startswith("louvain") and not isinstance(given.pop("threshold", 0), numbers.Real):
            return "threshold must be a number"
        for option, value in given.items():
            if option not in _HONOURED and (option not in defaults or value != defaults[option]):
                return f"the argument {option} is not implemented"
        if callable(given.get("weight")):
            return "weight must be the name of an edge attribute"
        if not _has_plain_weights(given["G"], given.get("weight", "weight")):
            return "only weights that are finite and not negative are implemented"
        try:
            validate.resolution(given.get("resolution", 1))
        except ValueError as error:
            return str(error)
        return True


def _serve(function: Callable[..., Any]) -> Callable[..., Any]:
    def served(G: Any, *args: Any, **kwargs: Any) -> Any:
        graph = Backend.convert_to_nx(G)
        # networkx has cached the wrapper on the caller's graph, and would warn at each reuse.
        cache = getattr(graph, "__networkx_cache__", None) or {}
        cache.get("backends", {}).pop("mocd", None)
        if not cache.get("backends"):
            cache.pop("backends", None)
        return function(graph, *args, **kwargs)

    return served


def _arguments(name: str, args: Any, kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """The given arguments by name, and the defaults of all.

    They follow networkx's own signature, because its versions differ: 3.7 brought `metric`, and
    made the Potts model its default.
    """
    signature = inspect.signature(getattr(nx.community, name))
    bound = signature.bind(*args, **kwargs).arguments
    defaults = {one.name: one.default for one in signature.parameters.values()}
    return {**bound.pop("backend_kwargs", {}), **bound}, defaults


def _has_plain_weights(graph: Any, weight: Any) -> bool:
    try:
        plain = graph if isinstance(graph, nx.Graph) else graph.graph
        return not read_plainly(plain, weight)[0].has_negative
    except (TypeError, ValueError):
        return False


def _run(name: str, *args: Any, **kwargs: Any) -> list[set[Any]] | Iterator[list[set[Any]]]:
    """The function of networkx with this `name`, which is one of `SERVED`."""
    given, defaults = _arguments(name, args, kwargs)
    options, is_louvain = defaults | given, name.startswith("louvain")
    gives_one_level = name.endswith("communities")
    limit = _level_limit(options["max_level"] if gives_one_level else None)
    metric = "modularity" if is_louvain else options.get("metric", "modularity")

    threads = thread_count(None)
    # As in networkx, an attribute "sign" means nothing, and a weight that no edge has is 1.
    graph = graph_of_edges(read_plainly(options["G"], options["weight"])[0], Model(), threads)
    problem = ModelOptions(metric).problem(graph, threads)
    resolution = validate.resolution(options["resolution"])
    wanted = search_request({"resolution": resolution}, problem.model)
    run = run_options(validate.seed(options["seed"]), threads, _LOUVAIN_PASSES if is_louvain else 0)
    levels = partitions_of(problem, _core.leiden_levels(problem.core, wanted, limit, run))
    if is_louvain:
        levels = _while_gaining(levels, problem.core, resolution, options["threshold"])
    return _by_first_node(levels[-1]) if gives_one_level else map(_by_first_node, levels)


def _while_gaining(
    levels: list[Partition], problem: _core.Problem, resolution: float, threshold: float
) -> list[Partition]:
    """As in networkx, the first level that gains no more than `threshold` is the last."""
    alone = _core.PackedLabels(np.arange(problem.node_count, dtype=np.int64))
    intra, inter = _core.terms(problem, alone)
    before = 1 - intra - resolution * inter
    for count, level in enumerate(levels, 1):
        if level.modularity_at(resolution) - before <= threshold:
            return levels[:count]
        before = level.modularity_at(resolution)
    return levels


def _level_limit(max_level: int | None) -> int:
    if max_level is not None and max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    return validate.integer("max_level", min(max_level or _NO_LIMIT, _NO_LIMIT), 1, _NO_LIMIT)


def _by_first_node(level: Partition) -> list[set[Any]]:
    """networkx's own functions list communities so."""
    communities = level.communities
    return [communities[label] for label in dict.fromkeys(level.labels.tolist())]


for _name, _function in native_forms("networkx").items():
    setattr(Backend, _name, staticmethod(_serve(_function)))
for _name in SERVED:
    setattr(Backend, _name, staticmethod(_serve(functools.partial(_run, _name))))
