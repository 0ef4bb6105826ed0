"""The papers' baselines, each a recipe for the loop of `evolve`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _options
from mocd_plugin._types import HOST_DEFAULT, Seed
from mocd_plugin.algorithms._evolve import Recipe
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import documented
from mocd_plugin.front.front import Callback, Front

_SHI_MOCD = Recipe("shi_mocd", ("intra", "inter"), "pesa2", one_gene=True)
_KRM = Recipe("krm", ("kernel_k_means", "ratio_cut", "modularity"), "nsga3", distinct=True)
_CCM = Recipe(
    "ccm", ("community_score_r1", "community_fitness", "modularity"), "nsga3", distinct=True
)
_GANET = Recipe("ganet", ("community_score_r1",), "nsga2", one_gene=True)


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
    rates = population, generations, crossover_rate, mutation_rate
    run = Run(seed, threads, time_limit, progress, callback)
    recipe = Recipe("moganet", _options.objectives(objectives), "nsga2", one_gene=True)
    return recipe.search(graph, weight, rates, run)


@documented(catalog.GANET)
def ganet(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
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
    rates = population, generations, crossover_rate, mutation_rate
    run = Run(seed, threads, time_limit, progress, callback)
    return _GANET.search(graph, weight, rates, run)


@documented(catalog.SHI_MOCD)
def shi_mocd(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    population: int = 100,
    generations: int = 100,
    crossover_rate: float = 0.6,
    mutation_rate: float = 0.4,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    rates = population, generations, crossover_rate, mutation_rate
    run = Run(seed, threads, time_limit, progress, callback)
    return _SHI_MOCD.search(graph, weight, rates, run)


@documented(catalog.KRM)
def krm(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    population: int = 100,
    generations: int = 100,
    crossover_rate: float = 0.8,
    mutation_rate: float | None = None,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    rates = population, generations, crossover_rate, mutation_rate
    run = Run(seed, threads, time_limit, progress, callback)
    return _KRM.search(graph, weight, rates, run)


@documented(catalog.CCM)
def ccm(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    population: int = 200,
    generations: int = 100,
    crossover_rate: float = 0.8,
    mutation_rate: float | None = None,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    rates = population, generations, crossover_rate, mutation_rate
    run = Run(seed, threads, time_limit, progress, callback)
    return _CCM.search(graph, weight, rates, run)
