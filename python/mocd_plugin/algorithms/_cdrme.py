"""CDRME."""

from __future__ import annotations

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Seed
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import MAX_GENERATIONS, documented
from mocd_plugin.front.front import Callback, Front
from mocd_plugin.system.memory import Footprint

_MAX_WALKS = 10**6


@documented(catalog.CDRME)
def cdrme(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    walks: int = 50,
    threshold: float = 0.5,
    population: int = 300,
    generations: int = 10,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    population = _options.integer("population", population, 2, _core.MAX_POPULATION)
    walks = _options.integer("walks", walks, 1, _MAX_WALKS)
    threshold = _options.rate("threshold", threshold)
    generations = _options.integer("generations", generations, 1, MAX_GENERATIONS)
    options = {"walks": walks, "threshold": threshold, "population": population}
    settings = _core.CdrmeSettings(population, walks, threshold)
    return Run(seed, threads, time_limit, progress, callback).published(
        "cdrme",
        options | {"generations": generations},
        graph,
        weight,
        lambda core, run: _core.cdrme(core, settings, run),
        # A copy is not packed. It takes 8 bytes a node, which is about four packed partitions.
        Footprint(4 * population, thread_bytes_a_node=40),
    )
