"""One partition at one resolution."""

from __future__ import annotations

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Quality, Seed
from mocd_plugin.adapters.membership import starting_partitions
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import MAX_GENERATIONS, documented, size_limit, wishes
from mocd_plugin.front.partition import Partition
from mocd_plugin.models.model import ModelOptions
from mocd_plugin.system.memory import Footprint

FOOTPRINT = Footprint()


@documented(catalog.LEIDEN, "Partition", "It belongs to no front, so its `stability` is NaN.")
def leiden(
    graph: Any,
    *,
    weight: Any = HOST_DEFAULT,
    resolution: float = 1.0,
    iterations: int | None = None,
    quality: Quality = "modularity",
    node_sizes: Any = None,
    bipartite: Any = None,
    signed: bool = False,
    fixed: Any = None,
    max_size: int | None = None,
    initial: Any = None,
    seed: Seed = None,
    threads: int | None = None,
) -> Partition:
    resolution = _options.resolution(resolution)
    options = {"resolution": resolution, "max_size": size_limit("max_size", max_size)}
    if iterations is not None:
        iterations = _options.integer("iterations", iterations, 1, MAX_GENERATIONS)
    run = Run(seed, threads)
    model = ModelOptions(quality, node_sizes, bipartite, signed, fixed)
    posed = model.pose(graph, weight, FOOTPRINT, run.threads)
    starts = starting_partitions(posed.nodes, initial)
    if len(starts) > 1:
        raise ValueError(f"initial must be one partition, not {len(starts)}; hpmocd takes several")
    found = _core.single_leiden(
        posed.core, wishes(options, posed.model, starts), run.core_options(iterations)
    )
    partition = Partition._from_core(posed, found, ("intra", "inter"))
    partition._stability = (float("nan"), resolution / posed.model.resolution_unit)
    return partition
