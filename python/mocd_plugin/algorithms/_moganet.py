"""MOGA-Net."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Seed
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import breeding, documented, genetic_options
from mocd_plugin.front.front import Callback, Front
from mocd_plugin.system.memory import Footprint


@documented(catalog.MOGANET)
def moganet(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    objectives: Sequence[str] = ("community_score", "community_fitness"),
    population: int = 300,
    generations: int = 30,
    crossover_rate: float = 0.8,
    mutation_rate: float = 0.2,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    options = genetic_options(population, generations, crossover_rate, mutation_rate)
    options["objectives"] = _options.objectives(objectives)
    chosen = _core.Objectives(options["objectives"])
    return Run(seed, threads, time_limit, progress, callback).published(
        "moganet",
        options,
        graph,
        weight,
        lambda core, run: _core.moganet(core, chosen, breeding(options), run),
        Footprint(2 * options["population"]),
    )
