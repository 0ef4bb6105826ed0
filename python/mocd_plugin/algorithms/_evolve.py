"""The generational loop with any objectives, selection and operators."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Objective, Operators, Seed, Selection
from mocd_plugin.algorithms._own_objectives import OwnObjectives
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import breeding, documented, gene_footprint, genetic_options
from mocd_plugin.front.front import Callback, Front


class Recipe(NamedTuple):
    """What tells the algorithms on this loop apart; see the core's `EvolutionRules`."""

    algorithm: str
    objectives: Sequence[Objective]
    selection: str
    one_gene: bool = False
    distinct: bool = False
    of_hpmocd: bool = False

    def search(
        self, graph: Any, weight: Any, rates: tuple[int, int, float, Any], run: Run, **noted: Any
    ) -> Front:
        """`rates` are those of `genetic_options`. A gene's rate of mutation of None is 1/n."""
        chosen = OwnObjectives(self.objectives)
        by_size = rates[3] is None and not self.one_gene
        options = genetic_options(*rates[:3], 0 if by_size else rates[3])
        options |= {"mutation_rate": None} if by_size else {}
        options |= {"parents": 4} if self.of_hpmocd else {}
        rules = _core.EvolutionRules(self.selection, self.one_gene, self.distinct, self.of_hpmocd)

        def search(core: _core.Problem, core_run: _core.RunOptions) -> _core.Result:
            even = {"mutation_rate": 1 / max(core.node_count, 1)} if by_size else {}
            return _core.evolve_by_rules(
                core, chosen.core(), breeding(options | even), rules, core_run
            )

        footprint = gene_footprint(2, options["population"], self.objectives)
        options |= noted | chosen.options()
        return run.published(self.algorithm, options, graph, weight, search, footprint)


_EXAMPLE = """
    >>> def largest(labels):
    ...     return np.bincount(labels).max()
    >>> front = mocd.evolve(nx.barbell_graph(5, 0), objectives=("modularity", largest), seed=1)
    >>> front.objective_names
    ('modularity', 'largest')
    >>> front.best.n_communities
    2
"""


@documented(catalog.EVOLVE, example=_EXAMPLE)
def evolve(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    objectives: Sequence[Objective] = ("intra", "inter"),
    selection: Selection = "nsga2",
    operators: Operators = "locus",
    distinct: bool = False,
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
    _options.one_of("selection", selection, catalog.SELECTIONS)
    distinct = _options.flag("distinct", distinct)
    objectives = _options.objectives(objectives, most=6, functions=True)
    of_hpmocd = _options.one_of("operators", operators, catalog.OPERATORS) == "hpmocd"
    mutation_rate = 0.2 if of_hpmocd and mutation_rate is None else mutation_rate
    rates = population, generations, crossover_rate, mutation_rate
    run = Run(seed, threads, time_limit, progress, callback)
    recipe = Recipe("evolve", objectives, selection, distinct=distinct, of_hpmocd=of_hpmocd)
    noted = {"selection": selection, "operators": operators, "distinct": distinct}
    return recipe.search(graph, weight, rates, run, **noted)
