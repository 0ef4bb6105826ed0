"""The published algorithms that have a search of their own in the core. All use modularity."""

from collections.abc import Sequence
from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.memory import Footprint
from mocd_plugin._util.types import Objective
from mocd_plugin.algorithms.call import Call, Search, public
from mocd_plugin.graph.layers import Layers
from mocd_plugin.graph.model import core_limits
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.results.front import Front


def run_published(call: Call, footprint: Footprint, search: Search) -> Front:
    """Refuse any quality function but plain modularity, search, and recommend the highest."""
    name = f"{call.algorithm} as published"
    refuse_split(call.data, name)
    if isinstance(call.data, Layers):
        raise ValueError(f"{name} takes no Layers; the default hpmocd does")
    problem = call.problem(footprint)
    kinds = ["Layers"] * (problem.graph.kept_edges.layering is not None)
    for kind in (*kinds, *problem.model.options()):
        raise ValueError(
            f"{name} takes no Graph that was built with {kind}; the default hpmocd does"
        )
    recommend = {"by": "modularity", "resolution": call.options.get("resolution")}
    with call.showing_progress():
        return call.front(problem, search, recommend)


def gene_footprint(copies: int, population: int, objectives: Sequence[Objective]) -> Footprint:
    """Beside so many populations, `GeneSearch` keeps labels for functions, and for batches."""
    names = [one for one in objectives if isinstance(one, str)]
    batched = set(names) <= {"intra", "inter", "modularity"}
    copies += (len(names) < len(objectives)) + batched
    return Footprint(copies * population, thread_bytes_a_node=110 if batched else 40)


def _part_of_population(name: str, least: int, options: dict[str, Any]) -> int:
    """Check an option that `population` bounds. The error names that, as it may be the cause."""
    try:
        options[name] = count = validate.integer(name, options[name], least, options["population"])
    except ValueError as error:
        raise ValueError(f"{error}; it cannot exceed population") from None
    return count


@public(catalog.MOGGA)
def mogga(call: Call) -> Front:
    options = call.options
    options["objectives"] = validate.objectives(options["objectives"])
    options["n_communities"] = counts = validate.count_range(options["n_communities"], least=2)
    most = counts[1] if counts else 1 + _core.MOGGA_COUNTS
    footprint = Footprint(3 * options["population"], most_labels=2 * most, bytes_a_label=48)
    settings = _core.Objectives(options["objectives"]), call.breeding(), core_limits(options)
    return run_published(call, footprint, lambda core, run: _core.mogga(core, *settings, run))


@public(catalog.PCACD)
def pcacd(call: Call) -> Front:
    islands = _part_of_population("islands", 1, call.options)
    footprint = Footprint((islands + 1) * call.options["population"])
    settings = call.breeding(), islands, call.options["local_search"]
    return run_published(call, footprint, lambda core, run: _core.pcacd(core, *settings, run))


@public(catalog.INSGA2)
def insga2(call: Call) -> Front:
    options = call.options
    options["objectives"] = objectives = validate.objectives(options["objectives"])
    diversity = _part_of_population("diversity", 0, options)
    footprint = gene_footprint(3, options["population"], objectives)
    settings = _core.Objectives(objectives), call.breeding(), diversity
    return run_published(call, footprint, lambda core, run: _core.insga2(core, *settings, run))


@public(catalog.CDRME)
def cdrme(call: Call) -> Front:
    options = call.options
    # A copy is not packed. It takes 8 bytes a node, which is about four packed partitions.
    footprint = Footprint(4 * options["population"], thread_bytes_a_node=40)
    settings = options["population"], options["walks"], options["threshold"]
    return run_published(call, footprint, lambda core, run: _core.cdrme(core, *settings, run))
