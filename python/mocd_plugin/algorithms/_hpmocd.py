"""HP-MOCD, in both variants."""

from __future__ import annotations

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Count, Quality, Seed, Variant
from mocd_plugin.algorithms._initial import home_resolutions, starting_partitions
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import (
    breeding,
    documented,
    genetic_options,
    search_request,
    size_limit,
)
from mocd_plugin.front.description import keep_incident_weights
from mocd_plugin.front.front import Callback, Front
from mocd_plugin.front.tiling import untiled
from mocd_plugin.graph.graph import Graph, ranks_for, refuse_split
from mocd_plugin.graph.membership import as_several
from mocd_plugin.graph.model import LIMITS
from mocd_plugin.graph.options import ModelOptions
from mocd_plugin.system.memory import Footprint

_EXAMPLE = """
    >>> G = nx.ring_of_cliques(30, 5)
    >>> front = mocd.hpmocd(G, seed=1)
    >>> front.best.n_communities
    30
    >>> front.select(resolution=1).n_communities  # plain modularity joins the cliques in pairs
    15
    >>> mocd.hpmocd(G, n_communities=6, seed=1).best.n_communities
    6
"""


@documented(catalog.HPMOCD, example=_EXAMPLE)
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
    with ranks_for(graph, comm) as ranks:
        options = checked_options(
            variant=variant,
            resolution=resolution,
            n_communities=n_communities,
            min_size=min_size,
            max_size=max_size,
            population=population,
            generations=generations,
            crossover_rate=crossover_rate,
            mutation_rate=mutation_rate,
            parents=parents,
        )
        run = Run(seed, threads, time_limit, progress, callback, ranks)
        model = ModelOptions(quality, node_sizes, bipartite, signed, fixed)
        if variant == "paper":
            _refuse_for_paper(options, initial, model)
            return _paper(graph, weight, options, run)
        for name in (name for name in LIMITS if options[name] is not None):
            refuse_split(graph, name)
        with run.showing_progress("hpmocd", options["generations"]):
            searched = model.apply(
                graph, weight, memetic_footprint(options["population"]), run.threads
            )
            front = memetic(searched, options, run, initial)
        keep_incident_weights(front.best, searched)
        return front


def checked_options(variant: Variant = "memetic", **given: Any) -> dict[str, Any]:
    """For `Front.options`. What is missing or None gets the variant's default."""
    paper = _options.one_of("variant", variant, ("memetic", "paper")) == "paper"
    given = {name: value for name, value in given.items() if value is not None}
    options = {
        "variant": variant,
        "resolution": _options.resolution(given["resolution"]) if "resolution" in given else None,
        "n_communities": _options.count_range(given.get("n_communities"), least=1),
        **{name: size_limit(name, given.get(name)) for name in ("min_size", "max_size")},
        **genetic_options(
            given.get("population", 100),
            given.get("generations", 100),
            given.get("crossover_rate", 0.8 if paper else 1.0),
            given.get("mutation_rate", 0.2 if paper else 1.0),
        ),
        "parents": _options.integer(
            "parents", given.get("parents", 4 if paper else 3), 2, _core.MAX_PARENTS
        ),
    }
    return options if paper or "generations" in given else options | {"generations": None}


def _refuse_for_paper(options: dict[str, Any], initial: Any, model: ModelOptions) -> None:
    others = (*LIMITS, "initial")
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
    return Footprint(min(population, 400) + 60, 100, thread_bytes_an_edge=30, limits_tasks=True)


def memetic(graph: Graph, options: dict[str, Any], run: Run, initial: Any = None) -> Front:
    asked, model = options["resolution"], graph._model

    def search(core: _core.Problem, core_run: _core.RunOptions) -> _core.Result:
        given = as_several(graph.nodes, initial)
        starts = starting_partitions(graph.nodes, given)
        run.ranks.require_same_partitions(starts)
        request = search_request(
            options, model, starts, home_resolutions(graph, given, starts, asked)
        )
        return _core.hpmocd_memetic(core, breeding(options), request, core_run)

    recommend = {"by": "plateau" if asked is None else "modularity", "resolution": asked}
    front = run.front("hpmocd", options | model.options(), graph, search, recommend)
    if asked is None and (whole := untiled(front, front.best)) is not front.best:
        front._recommend_own(whole)
    return front
