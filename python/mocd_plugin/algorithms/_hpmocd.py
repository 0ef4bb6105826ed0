"""HP-MOCD, in both variants."""

from __future__ import annotations

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Count, Quality, Seed, Variant
from mocd_plugin.adapters.membership import starting_partitions
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import breeding, documented, genetic_options, limits
from mocd_plugin.front.front import Callback, Front
from mocd_plugin.models.model import ModelOptions, Posed
from mocd_plugin.mpi import Ranks
from mocd_plugin.system.memory import Footprint


@documented(catalog.HPMOCD)
def hpmocd(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    variant: Variant = "memetic",
    quality: Quality = "modularity",
    node_sizes: Any = None,
    bipartite: Any = None,
    signed: bool = False,
    fixed: Any = None,
    resolution: float | None = None,
    n_communities: Count = None,
    min_size: int | None = None,
    max_size: int | None = None,
    initial: Any = None,
    population: int | None = None,
    generations: int | None = None,
    crossover_rate: float | None = None,
    mutation_rate: float | None = None,
    parents: int | None = None,
    comm: Any = None,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    with Ranks(comm) as ranks:
        paper = _options.one_of("variant", variant, ("memetic", "paper")) == "paper"
        options = {
            "variant": variant,
            "resolution": None if resolution is None else _options.resolution(resolution),
            **_checked_limits(n_communities, min_size, max_size),
            **genetic_options(
                _given(population, 100),
                _given(generations, 100),
                _given(crossover_rate, 0.8 if paper else 1.0),
                _given(mutation_rate, 0.2 if paper else 1.0),
            ),
            "parents": _options.integer(
                "parents", _given(parents, 4 if paper else 3), 2, _core.MAX_PARENTS
            ),
        }
        run = Run(seed, threads, time_limit, progress, callback, ranks)
        model = ModelOptions(quality, node_sizes, bipartite, signed, fixed)
        if paper:
            _refuse_for_paper(options, initial, model)
            return _paper(graph, weight, options, run)
        if generations is None:
            options["generations"] = None
        # `hierarchy` has posed the problem already.
        if not isinstance(graph, Posed):
            graph = model.pose(graph, weight, memetic_footprint(options["population"]), run.threads)
        return _memetic(graph, options, initial, run)


def _given(value: Any, default: Any) -> Any:
    return default if value is None else value


def _checked_limits(n_communities: Any, min_size: Any, max_size: Any) -> dict[str, Any]:
    sizes = {
        name: None if size is None else _options.integer(name, size, 1, _core.MAX_NODES)
        for name, size in (("min_size", min_size), ("max_size", max_size))
    }
    return {"n_communities": _options.count_range(n_communities, least=1), **sizes}


def _refuse_for_paper(options: dict[str, Any], initial: Any, model: ModelOptions) -> None:
    others = ("n_communities", "min_size", "max_size", "initial")
    for name in model.given() + [name for name in others if options.get(name, initial) is not None]:
        raise ValueError(
            f'variant="paper" is the published algorithm, which has no {name}; '
            'use variant="memetic"'
        )


def _paper(graph: Any, weight: Any, options: dict[str, Any], run: Run) -> Front:
    return run.published(
        "hpmocd",
        options,
        graph,
        weight,
        lambda core, core_run: _core.hpmocd_paper(core, breeding(options), core_run),
        Footprint(2 * options["population"], thread_bytes_a_node=90),
        recommend={"by": "modularity", "resolution": options["resolution"]},
    )


def memetic_footprint(population: int = 100) -> Footprint:
    """The archive holds only non-dominated partitions, of which a search finds a few hundred."""
    return Footprint(min(population, 400) + 60, 100, thread_bytes_an_edge=30)


def _memetic(posed: Posed, options: dict[str, Any], initial: Any, run: Run) -> Front:
    asked, model = options["resolution"], posed.model

    def search(core: _core.Problem, core_run: _core.RunOptions) -> _core.Result:
        starts = starting_partitions(posed.nodes, initial)
        run.ranks.require_same_partitions(starts)
        resolution = None if asked is None else asked / model.resolution_unit
        wishes = _core.Wishes(resolution, limits(options), starts)
        return _core.hpmocd_memetic(core, breeding(options), wishes, core_run)

    recommend = {"by": "stability" if asked is None else "modularity", "resolution": asked}
    return run.front("hpmocd", options | model.options(), posed, search, recommend)
