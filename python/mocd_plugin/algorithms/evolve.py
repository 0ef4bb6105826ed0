"""`evolve`, and the papers' baselines that run on its generational loop."""

from collections.abc import Sequence

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.types import Objective
from mocd_plugin.algorithms.call import Call, public
from mocd_plugin.algorithms.own_objectives import OwnObjectives
from mocd_plugin.algorithms.published import gene_footprint, run_published
from mocd_plugin.results.front import Front


@public(catalog.EVOLVE)
def evolve(call: Call) -> Front:
    options = call.options
    objectives = validate.objectives(options["objectives"], most=6, functions=True)
    if options["operators"] == "hpmocd":
        rate = options["mutation_rate"]
        options |= {"parents": 4, "mutation_rate": 0.2 if rate is None else rate}
    return _evolve(call, objectives, options["selection"], distinct=options["distinct"])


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
    options, chosen = call.options, OwnObjectives(objectives)
    options |= chosen.options()
    of_hpmocd = options.get("operators") == "hpmocd"
    rules = _core.EvolutionRules(selection, one_gene, distinct, of_hpmocd)

    def search(core: _core.Problem, run: _core.RunOptions) -> _core.Result:
        breeding = call.breeding(default_mutation_rate=1 / max(core.node_count, 1))
        return _core.evolve_by_rules(core, chosen.core(), breeding, rules, run)

    return run_published(call, gene_footprint(2, options["population"], objectives), search)
