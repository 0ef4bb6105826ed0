"""Nested communities from the default search."""

from __future__ import annotations

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT, Quality, Seed
from mocd_plugin.algorithms._hpmocd import checked_options, memetic, memetic_footprint
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import documented, size_limit
from mocd_plugin.front.front import Callback
from mocd_plugin.front.hierarchy import Hierarchy
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.scaling import anchor_of_levels, holds_most, scales_to_nest
from mocd_plugin.front.stability import measure_stability
from mocd_plugin.graph.graph import refuse_split
from mocd_plugin.graph.options import ModelOptions
from mocd_plugin.system.run_options import run_options

_EXAMPLE = """
    >>> levels = mocd.hierarchy(nx.les_miserables_graph(), max_size=10, seed=1)
    >>> max(len(community) for community in levels[-1].communities) <= 10
    True
"""


@documented(catalog.HIERARCHY, "Hierarchy", "The levels, coarse to fine.", _EXAMPLE)
def hierarchy(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    quality: Quality = "modularity",
    node_sizes: Any = None,
    bipartite: Any = None,
    signed: bool = False,
    fixed: Any = None,
    max_size: int | None = None,
    generations: int | None = None,
    seed: Seed = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Hierarchy:
    refuse_split(graph, "hierarchy")
    limit = size_limit("max_size", max_size)
    cap = limit or _core.MAX_NODES
    options = checked_options(generations=generations)
    search = Run(seed, threads, time_limit, progress, callback)
    model = ModelOptions(quality, node_sizes, bipartite, signed, fixed)
    with search.showing_progress("hpmocd", options["generations"]):
        searched = model.apply(graph, weight, memetic_footprint(), search.threads)
        front = memetic(searched, options, search)
    # A `best` that has overruled a tiling has no sound split, however large its communities are.
    is_whole = front.best is not front.select("plateau") or not front.has_structure
    anchor = front.best if is_whole else anchor_of_levels(front, front.best)
    scales = scales_to_nest(front, anchor)
    core, run = searched._core, run_options(front.seed, threads)
    while True:
        borders = [scale._to_core() for scale in scales]
        nested = _core.nest_scales(core, borders, scales.index(anchor), cap, run)
        levels = [Partition._from_core(searched, one, front.objective_names) for one in nested]
        # A coarser scale gathers whole communities of the anchor, which can make a giant of one.
        if scales[0] is anchor or not holds_most(levels[0]):
            break
        del scales[0]
    found = measure_stability([*front, *levels], core, run)[len(front) :]
    for level, stability in zip(levels, found, strict=True):
        level._stability = stability
    return Hierarchy(levels, front, [scale.resolution for scale in scales], limit)
