"""`evolve`, and the papers' baselines that run on its generational loop."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.types import Objective
from mocd_plugin.algorithms.call import Call, public
from mocd_plugin.algorithms.chosen_objectives import ChosenObjectives
from mocd_plugin.algorithms.hpmocd import memetic_footprint
from mocd_plugin.algorithms.initial import request_of
from mocd_plugin.algorithms.published import gene_footprint, run_published
from mocd_plugin.graph.layers import Layers
from mocd_plugin.graph.model import LIMITS, TERMS
from mocd_plugin.graph.problem import Problem
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.objectives import Imbalance, NodeObjective
from mocd_plugin.results.front import Front

_GENERATIONS = 100
#: Where the kernel prices all objectives, generations only polish the front. They get this work, as
#: the core's `Effort` counts it.
_POLISHING_WORK = 2e6
#: The named objectives that need nothing but f1, f2 and the sizes, and so serve every model.
_OF_ANY_MODEL = (*TERMS, "modularity", "cpm", "imbalance")


@public(catalog.EVOLVE)
def evolve(call: Call) -> Front:
    options, own = call.options, (NodeObjective, Callable)
    objectives = validate.objectives(options["objectives"], 6, own)  # type: ignore[arg-type]
    options["n_communities"] = validate.count_range(options["n_communities"], least=1)
    if ("cpm" in objectives) != (call.model_options.quality == "cpm") and (
        "cpm" in objectives or "modularity" in objectives
    ):
        raise ValueError('the objective is "cpm" with quality="cpm", and else "modularity"')
    if options["operators"] == "memetic":
        return _memetic(call, objectives)
    given = [name for name in ("resolution", *LIMITS) if options[name] is not None]
    for name in call.model_options.given() + given + ["initial"] * (call.initial is not None):
        raise ValueError(f'operators={options["operators"]!r} take no {name}; "memetic" does')
    options["generations"] = options["generations"] or _GENERATIONS
    if options["operators"] == "hpmocd":
        rate = options["mutation_rate"]
        options |= {"parents": 4, "mutation_rate": 0.2 if rate is None else rate}
    return _evolve(call, objectives, options["selection"], distinct=options["distinct"])


def _memetic(call: Call, objectives: Sequence[Objective]) -> Front:
    options = call.options
    options |= ChosenObjectives(objectives).options()
    chosen = ChosenObjectives([Imbalance() if one == "imbalance" else one for one in objectives])
    named = [name for name in chosen.names if name not in (*chosen.functions, *chosen.of_nodes)]
    is_priced = named in (["modularity"], ["cpm"]) and not chosen.functions
    problem = _problem(call, objectives, named, is_priced)
    graph = problem.graph
    if options["generations"] is None:
        scans = _POLISHING_WORK // (8 * graph.n_nodes + 2 * graph.n_edges + 1)
        affordable = int(scans) // options["population"] if is_priced else _GENERATIONS
        options["generations"] = min(affordable, _GENERATIONS) or None
    options["mutation_rate"] = 1.0 if options["mutation_rate"] is None else options["mutation_rate"]
    request = request_of(call, problem)
    resolution = 1 if (asked := options["resolution"]) is None else asked
    parts = chosen.parts(call.data, graph.kept_edges)
    in_core = chosen.core(parts, resolution / problem.model.resolution_unit)
    rules = _core.EvolutionRules(options["selection"], False, options["distinct"], False)
    settings = in_core, call.breeding(), rules, request
    has_knee = "node_objectives" in options
    recommend: dict[str, Any] = {"by": "knee" if has_knee else "modularity"}
    recommend["resolution"] = None if has_knee else asked
    with call.showing_progress():
        return call.front(
            problem, lambda core, run: _core.evolve_memetic(core, *settings, run), recommend
        )


def _problem(
    call: Call, objectives: Sequence[Objective], named: Sequence[str], is_priced: bool
) -> Problem:
    """The problem of the memetic operators, unless they do not support its kind."""
    options = call.options
    refuse_split(call.data, "evolve")
    if "cpm" in named and options["resolution"] is None:
        raise ValueError('the objective "cpm" needs a resolution')
    footprint = memetic_footprint(options["population"])
    if not is_priced or options["generations"] is not None:
        genes = gene_footprint(2, options["population"], objectives).partitions
        footprint = footprint._replace(partitions=footprint.partitions + genes)
    problem = None if isinstance(call.data, Layers) else call.problem(footprint)
    if problem is None or problem.model.layered or problem.model.signed or problem.model.features:
        raise ValueError("evolve takes no Layers, no signs and no features; hpmocd does")
    for kind in problem.model.options():
        for name in (name for name in named if name not in _OF_ANY_MODEL):
            raise ValueError(f"the objective {name!r} does not go with {kind}")
    is_own = "own_objectives" in options or "node_objectives" in options
    return problem._replace(model=dataclasses.replace(problem.model, has_own_objectives=is_own))


@public(catalog.MOGANET)
def moganet(call: Call) -> Front:
    return _evolve(call, validate.objectives(call.options["objectives"]), "nsga2", one_gene=True)


@public(catalog.GANET)
def ganet(call: Call) -> Front:
    return _evolve(call, ["community_score_r1"], "nsga2", one_gene=True)


@public(catalog.SHI_MOCD)
def shi_mocd(call: Call) -> Front:
    return _evolve(call, ["intra", "inter"], "pesa2", one_gene=True)


@public(catalog.KRM)
def krm(call: Call) -> Front:
    return _evolve(call, ["kernel_k_means", "ratio_cut", "modularity"], "nsga3", distinct=True)


@public(catalog.CCM)
def ccm(call: Call) -> Front:
    objectives = ["community_score_r1", "community_fitness", "modularity"]
    return _evolve(call, objectives, "nsga3", distinct=True)


def _evolve(
    call: Call,
    objectives: Sequence[Objective],
    selection: str,
    one_gene: bool = False,
    distinct: bool = False,
) -> Front:
    """The core's `EvolutionRules` explains the last three. A `mutation_rate` of None is 1/n."""
    options, chosen = call.options, ChosenObjectives(objectives)
    options |= chosen.options()
    of_hpmocd = options.get("operators") == "hpmocd"
    rules = _core.EvolutionRules(selection, one_gene, distinct, of_hpmocd)
    for objective in chosen.of_nodes.values():
        raise ValueError(f'{objective!r} needs operators="memetic"')

    def search(core: _core.Problem, run: _core.RunOptions) -> _core.Result:
        breeding = call.breeding(default_mutation_rate=1 / max(core.node_count, 1))
        return _core.evolve_by_rules(core, chosen.core(), breeding, rules, run)

    return run_published(call, gene_footprint(2, options["population"], objectives), search)
