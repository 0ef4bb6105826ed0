"""PCACD."""

from __future__ import annotations

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Seed
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import breeding, documented, genetic_options, part_of_population
from mocd_plugin.front.front import Callback, Front
from mocd_plugin.mpi import Ranks
from mocd_plugin.system.memory import Footprint


@documented(catalog.PCACD)
def pcacd(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    islands: int = 8,
    local_search: bool = True,
    population: int = 100,
    generations: int = 100,
    crossover_rate: float = 0.8,
    mutation_rate: float = 0.1,
    comm: Any = None,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    with Ranks(comm) as ranks:
        options = genetic_options(population, generations, crossover_rate, mutation_rate)
        options["islands"] = part_of_population("islands", islands, 1, options)
        options["local_search"] = _options.flag("local_search", local_search)
        return Run(seed, threads, time_limit, progress, callback, ranks).published(
            "pcacd",
            options,
            graph,
            weight,
            lambda core, run: _core.pcacd(
                core, breeding(options), options["islands"], options["local_search"], run
            ),
            Footprint((options["islands"] + 1) * options["population"]),
        )
