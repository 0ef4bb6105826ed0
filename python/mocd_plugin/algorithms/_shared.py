"""Docstrings and options that several algorithms have."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from _mocd_nx import catalog
from _mocd_nx.docstrings import docstring
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Objective
from mocd_plugin.graph.model import Model, core_limits
from mocd_plugin.system.memory import Footprint

MAX_GENERATIONS = 10**9

_Function = TypeVar("_Function", bound=Callable[..., object])

_GRAPH = catalog.Option(
    "graph",
    "graph",
    None,
    "A `Graph`, or what one is built from: a graph of networkx, igraph or graph-tool, an adjacency "
    "matrix, a table or list of edges, or what `read_graph`, `from_edges` or `from_adjacency` "
    "returns. `hpmocd`, `leiden` and `hierarchy` also take `Layers`.",
)
_WEIGHT = catalog.Option(
    "weight",
    "str, array or None",
    HOST_DEFAULT,
    "Where the weights come from. Pass an attribute's name for networkx, a name or a sequence for "
    "igraph, a name or a property map for graph-tool, a column's name for a table, and an array "
    "beside an array of edges. None ignores weights. By default it takes networkx's attribute "
    '"weight" and the values of a matrix, a table or a file, and no weights from igraph or '
    "graph-tool. A `Graph` has its weights already.",
)
_EXAMPLE = """
    >>> front = mocd.{}(nx.barbell_graph(5, 0), seed=1)
    >>> front.best.communities
    [{{0, 1, 2, 3, 4}}, {{5, 6, 7, 8, 9}}]
"""


def documented(
    algorithm: catalog.Algorithm,
    returns: str = "Front",
    what: str = "The non-dominated partitions, coarse to fine. `best` is the recommended one.",
    example: str | None = None,
) -> Callable[[_Function], _Function]:
    def document(function: _Function) -> _Function:
        parameters = [_GRAPH, _WEIGHT, *algorithm.options]
        shown = example or _EXAMPLE.format(algorithm.name)
        function.__doc__ = docstring(algorithm, parameters, returns, what, shown)
        return function

    return document


def genetic_options(
    population: int, generations: int, crossover_rate: float, mutation_rate: float
) -> dict[str, Any]:
    return {
        "population": _options.integer("population", population, 2, _core.MAX_POPULATION),
        "generations": _options.integer("generations", generations, 1, MAX_GENERATIONS),
        "crossover_rate": _options.rate("crossover_rate", crossover_rate),
        "mutation_rate": _options.rate("mutation_rate", mutation_rate),
    }


def part_of_population(name: str, value: int, least: int, options: dict[str, Any]) -> int:
    """The error names the population too, because the caller may have given only that."""
    try:
        return _options.integer(name, value, least, options["population"])
    except ValueError as error:
        raise ValueError(f"{error}; it cannot exceed population") from None


def breeding(options: dict[str, Any]) -> _core.Breeding:
    return _core.Breeding(
        options["population"],
        options.get("parents", 2),
        options["crossover_rate"],
        options["mutation_rate"],
    )


def gene_footprint(copies: int, population: int, objectives: Sequence[Objective]) -> Footprint:
    """Beside so many populations, `GeneSearch` keeps labels for functions, and for batches."""
    names = [one for one in objectives if isinstance(one, str)]
    batched = set(names) <= {"intra", "inter", "modularity"}
    copies += (len(names) < len(objectives)) + batched
    return Footprint(copies * population, thread_bytes_a_node=110 if batched else 40)


def size_limit(name: str, size: Any) -> int | None:
    return None if size is None else _options.integer(name, size, 1, _core.MAX_NODES)


def search_request(
    options: dict[str, Any],
    model: Model,
    initial: Sequence[_core.PackedLabels] = (),
    initial_resolutions: Sequence[float] = (),
) -> _core.SearchRequest:
    """`initial_resolutions` are on the core's scale."""
    asked = options["resolution"]
    resolution = None if asked is None else asked / model.resolution_unit
    return _core.SearchRequest(resolution, core_limits(options), initial, initial_resolutions)
