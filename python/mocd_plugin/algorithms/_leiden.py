"""One partition at one resolution."""

from __future__ import annotations

from typing import Any

from _mocd_nx import catalog
from mocd_plugin import _core, _options
from mocd_plugin._types import HOST_DEFAULT, Quality, Seed
from mocd_plugin.algorithms._initial import starting_partitions
from mocd_plugin.algorithms._run import Run
from mocd_plugin.algorithms._shared import MAX_GENERATIONS, documented, search_request, size_limit
from mocd_plugin.front.description import keep_incident_weights
from mocd_plugin.front.partition import Partition
from mocd_plugin.graph.graph import ranks_for, refuse_split
from mocd_plugin.graph.membership import as_several
from mocd_plugin.graph.options import ModelOptions
from mocd_plugin.system.memory import GRAPH_ALONE

_EXAMPLE = """
    >>> partition = mocd.leiden(nx.ring_of_cliques(30, 5), resolution=5, iterations=2, seed=1)
    >>> partition.n_communities
    30
"""


@documented(
    catalog.LEIDEN, "Partition", "It belongs to no front, so its `stability` is NaN.", _EXAMPLE
)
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
    with ranks_for(graph) as ranks:
        resolution = _options.resolution(resolution)
        options = {"resolution": resolution, "max_size": size_limit("max_size", max_size)}
        if iterations is not None:
            iterations = _options.integer("iterations", iterations, 1, MAX_GENERATIONS)
        if max_size is not None:
            refuse_split(graph, "max_size")
        run = Run(seed, threads, ranks=ranks)
        model = ModelOptions(quality, node_sizes, bipartite, signed, fixed)
        searched = model.apply(graph, weight, GRAPH_ALONE, run.threads)
        starts = starting_partitions(searched.nodes, as_several(searched.nodes, initial))
        if len(starts) > 1:
            raise ValueError(
                f"initial must be one partition, not {len(starts)}; hpmocd takes several"
            )
        run.agree("leiden", options | {"iterations": iterations, "quality": quality}, searched)
        ranks.require_same_partitions(starts)
        request = search_request(options, searched._model, starts)
        found = _core.single_leiden(searched._core, request, run.core_options(iterations))
        partition = Partition._from_core(searched, found, ("intra", "inter"))
        keep_incident_weights(partition, searched)
    partition._stability = (float("nan"), resolution / searched._model.resolution_unit)
    partition._resolution, partition._limits = resolution, {"max_size": options["max_size"]}
    return partition
