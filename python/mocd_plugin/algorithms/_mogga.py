"""MOGGA+."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Count, Seed
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import breeding, documented, genetic_options
from mocd_plugin.front.front import Callback, Front
from mocd_plugin.graph.model import core_limits
from mocd_plugin.system.memory import Footprint


@documented(catalog.MOGGA)
def mogga(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    objectives: Sequence[str] = ("modularity", "imbalance"),
    n_communities: Count = None,
    population: int = 200,
    generations: int = 200,
    crossover_rate: float = 1.0,
    mutation_rate: float = 1.0,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    options = genetic_options(population, generations, crossover_rate, mutation_rate)
    options["objectives"] = _options.objectives(objectives)
    options["n_communities"] = _options.count_range(n_communities, least=2)
    chosen = _core.Objectives(options["objectives"])
    most = options["n_communities"][1] if options["n_communities"] else 1 + _core.MOGGA_COUNTS
    return Run(seed, threads, time_limit, progress, callback).published(
        "mogga",
        options,
        graph,
        weight,
        lambda core, run: _core.mogga(core, chosen, breeding(options), core_limits(options), run),
        Footprint(3 * options["population"], most_labels=2 * most, bytes_a_label=48),
    )
