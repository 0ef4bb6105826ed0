"""Nested communities from the default search."""

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util.run_options import run_options
from mocd_plugin.algorithms.call import Call, public
from mocd_plugin.algorithms.hpmocd import memetic, with_defaults
from mocd_plugin.graph.split import refuse_split
from mocd_plugin.results.hierarchy import Hierarchy
from mocd_plugin.results.partition import as_solution, measure_stability, partitions_of
from mocd_plugin.results.selection.scales import anchor_of_levels, holds_most, scales_to_nest
from mocd_plugin.update.ids import number_clusters


@public(catalog.HIERARCHY)
def hierarchy(call: Call) -> Hierarchy:
    refuse_split(call.data, "hierarchy")
    max_size = call.options.pop("max_size")
    call.algorithm, call.options = "hpmocd", with_defaults(call.options)
    problem, front = memetic(call)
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
        if scales[0] is anchor or not holds_most(levels[0]):
            break
        del scales[0]
    measure_stability(levels, front, problem.core, run)
    number_clusters(levels)
    return Hierarchy(levels, front, [scale.resolution for scale in scales], max_size)
