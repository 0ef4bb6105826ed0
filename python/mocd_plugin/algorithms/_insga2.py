"""I-NSGAII."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Seed
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import (
    breeding,
    documented,
    gene_footprint,
    genetic_options,
    part_of_population,
)
from mocd_plugin.front.front import Callback, Front


@documented(catalog.INSGA2)
def insga2(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    objectives: Sequence[str] = ("tightness", "average_conductance"),
    diversity: int = 10,
    population: int = 100,
    generations: int = 50,
    crossover_rate: float = 0.6,
    mutation_rate: float = 0.4,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    options = genetic_options(population, generations, crossover_rate, mutation_rate)
    options["objectives"] = _options.objectives(objectives)
    options["diversity"] = part_of_population("diversity", diversity, 0, options)
    chosen = _core.Objectives(options["objectives"])
    return Run(seed, threads, time_limit, progress, callback).published(
        "insga2",
        options,
        graph,
        weight,
        lambda core, run: _core.insga2(core, chosen, breeding(options), options["diversity"], run),
        gene_footprint(3, options["population"], options["objectives"]),
    )
