"""`hpmocd` in both variants; `hierarchy`, which nests its scales; and `leiden`, for one of them."""

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.memory import GRAPH_ALONE, Footprint
from mocd_plugin._util.run_options import run_options
from mocd_plugin.algorithms.call import Call, public
from mocd_plugin.algorithms.initial import request_of
from mocd_plugin.algorithms.published import run_published
from mocd_plugin.graph.model import LIMITS
from mocd_plugin.graph.problem import Problem
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.results.front import Front, recommending
from mocd_plugin.results.hierarchy import Hierarchy
from mocd_plugin.results.partition import Partition, as_solution, measure_stability, partitions_of
from mocd_plugin.results.selection.scales import anchor_of_levels, holds_most, scales_to_nest
from mocd_plugin.results.selection.tiling import untiled
from mocd_plugin.results.statistics import keep_incident_weights
from mocd_plugin.update.ids import number_clusters
from mocd_plugin.update.update import stand_alone

#: What each variant takes for an option that is None.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "memetic": {"generations": None, "crossover_rate": 1.0, "mutation_rate": 1.0, "parents": 3},
    "paper": {"generations": 100, "crossover_rate": 0.8, "mutation_rate": 0.2, "parents": 4},
}
#: The share of the finest scale's communities that the last level of a hierarchy should have.
_LEAST_KEPT = 0.75


@public(catalog.HPMOCD, takes_split_graphs=True)
def hpmocd(call: Call) -> Front:
    call.options = options = _with_defaults(call.options)
    options["n_communities"] = validate.count_range(options["n_communities"], least=1)
    limits = [name for name in LIMITS if options[name] is not None]
    if options["variant"] == "paper":
        return _paper(call, limits)
    for name in limits:
        refuse_split(call.data, name)
    problem, front = _memetic(call)
    keep_incident_weights(front.best, problem.graph)
    return front


def _with_defaults(given: dict[str, Any]) -> dict[str, Any]:
    """All options of `Front.options`. One that is missing or None gets the variant's default."""
    variant = given.get("variant", "memetic")
    defaults = {"variant": variant, "resolution": None, **dict.fromkeys(LIMITS), "population": 100}
    chosen = {name: value for name, value in given.items() if value is not None}
    return defaults | _DEFAULTS[variant] | chosen


def _paper(call: Call, limits: list[str]) -> Front:
    for name in call.model_options.given() + limits + ["initial"] * (call.initial is not None):
        advice = 'use variant="memetic"'
        raise ValueError(
            f'variant="paper" is the published algorithm, which has no {name}; {advice}'
        )
    footprint = Footprint(2 * call.options["population"], thread_bytes_a_node=90)
    breeding = call.breeding()
    return run_published(call, footprint, lambda core, run: _core.hpmocd_paper(core, breeding, run))


def memetic_footprint(population: int) -> Footprint:
    """The archive holds only non-dominated partitions, of which a search finds a few hundred."""
    return Footprint(min(population, 400) + 60, 100, thread_bytes_an_edge=30, limits_tasks=True)


def _memetic(call: Call) -> tuple[Problem, Front]:
    """Run the default search."""
    asked = call.options["resolution"]

    def search(core: _core.Problem, run: _core.RunOptions) -> _core.Result:
        return _core.hpmocd_memetic(core, call.breeding(), request_of(call, problem), run)

    recommend = {"by": "plateau" if asked is None else "modularity", "resolution": asked}
    with call.showing_progress():
        problem = call.problem(memetic_footprint(call.options["population"]))
        front = call.front(problem, search, recommend)
    if asked is None and (whole := untiled(front, front.best)) is not front.best:
        front = recommending(front, whole)
    return problem, front


@public(catalog.HIERARCHY)
def hierarchy(call: Call) -> Hierarchy:
    refuse_split(call.data, "hierarchy")
    max_size = call.options.pop("max_size")
    call.algorithm, call.options = "hpmocd", _with_defaults(call.options)
    problem, front = _memetic(call)
    # A `best` that has overruled a tiling has no sound split, however large its communities are.
    is_whole = front.best is not front.select("plateau") or not front.has_structure
    anchor = front.best if is_whole else anchor_of_levels(front, front.best)
    scales = scales_to_nest(front, anchor)
    cap, run = max_size or _core.MAX_NODES, run_options(front.seed, call.threads)
    while True:
        borders = list(map(as_solution, scales))
        nested = _core.nest_scales(problem.core, borders, scales.index(anchor), cap, run)
        levels = partitions_of(problem, nested)
        # A coarser scale gathers whole communities of the anchor, which can make a giant of one.
        # Those that it leaves as they are become leaves, which can cost much of the finest scale.
        is_cut_short = levels[-1].n_communities < _LEAST_KEPT * scales[-1].n_communities
        if scales[0] is anchor or not (is_cut_short or holds_most(levels[0])):
            break
        del scales[0]
    measure_stability(levels, front, problem.core, run)
    number_clusters(levels)
    return Hierarchy(levels, front, [scale.resolution for scale in scales], max_size)


@public(catalog.LEIDEN, takes_split_graphs=True)
def leiden(call: Call) -> Partition:
    options = call.options
    if options["max_size"] is not None:
        refuse_split(call.data, "max_size")
    problem = call.problem(GRAPH_ALONE)
    call.agree(options | {"quality": call.model_options.quality}, problem.graph)
    request = request_of(call, problem)
    found = _core.single_leiden(problem.core, request, call.core_options(options["iterations"]))
    [partition] = partitions_of(problem, [found])
    keep_incident_weights(partition, problem.graph)
    stand_alone(partition, options["resolution"], {"max_size": options["max_size"]})
    return partition
