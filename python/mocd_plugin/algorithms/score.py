"""The objectives of any partition."""

from collections.abc import Sequence
from typing import Any

from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.types import HOST_DEFAULT, Quality
from mocd_plugin.algorithms.chosen_objectives import ChosenObjectives
from mocd_plugin.graph.membership import whole_labels_for
from mocd_plugin.graph.model import TERMS
from mocd_plugin.graph.node_options import keeps_fixed
from mocd_plugin.graph.problem import ModelOptions
from mocd_plugin.graph.split import ranks_for
from mocd_plugin.objectives import NodeObjective


def score(
    graph: Any,
    partition: Any,
    *,
    weight: Any = HOST_DEFAULT,
    quality: Quality = "modularity",
    node_sizes: Any = None,
    bipartite: Any = None,
    signed: bool = False,
    fixed: Any = None,
    resolution: float = 1.0,
    objectives: Sequence[NodeObjective] = (),
) -> dict[str, float]:
    """Compute every objective of a partition, which may come from any tool.

    Parameters
    ----------
    graph : graph
        Anything that `hpmocd` accepts.
    partition : sequence, mapping, collection of sets, Partition or clustering
        Labels in node order, a mapping from node to label, a collection of node sets, a
        `Partition`, a clustering of igraph, or a property map of graph-tool. A pandas Series is a
        mapping from its index, and its `to_numpy()` is labels in node order.
    weight, quality, node_sizes, bipartite, signed, fixed
        As for `hpmocd`.
    resolution : float
        The γ of "modularity" and "cpm".
    objectives : sequence of `Homogeneity`, `Fairness` and `Imbalance`
        Further objectives to compute. They get the names that they would have in `evolve`, so an
        `Imbalance` replaces that of the sizes.

    Returns
    -------
    dict from str to float
        Each objective by name, in its natural sign. `quality="cpm"` adds "cpm". With signs, layers
        or a split graph it has only "modularity", "intra", "inter" and that one.

    Raises
    ------
    ValueError
        The partition gives some node no community, or breaks `fixed`.

    Examples
    --------
    >>> scores = mocd.score(nx.barbell_graph(4, 0), [{0, 1, 2, 3}, {4, 5, 6, 7}])
    >>> round(scores["modularity"], 3), scores["inter"]
    (0.423, 0.5)
    """
    with ranks_for(graph) as ranks:
        resolution = validate.resolution(resolution)
        objectives = [objectives] if isinstance(objectives, NodeObjective) else list(objectives)
        if not all(isinstance(one, NodeObjective) for one in objectives):
            raise TypeError("objectives must be of mocd.objectives; all named ones are computed")
        chosen = ChosenObjectives(objectives)
        options = ModelOptions(quality, node_sizes, bipartite, signed, fixed)
        scored, model, core, _ = options.problem(graph, weight=weight)
        labels = whole_labels_for(scored.nodes, partition, "partition")
        if model.fixed is not None and not keeps_fixed(model.fixed, labels):
            raise ValueError("the partition does not keep the fixed nodes together and apart")
        packed = _core.PackedLabels(labels)
        ranks.require_same_partitions([packed], "partition")
        if model.signed or scored.kept_edges.layering is not None or scored.ranks is not None:
            values = dict(zip(TERMS, _core.terms(scored.core, packed), strict=True))
        else:
            values = _core.score(scored.core, packed)
        if chosen.names:
            parts = chosen.parts(graph, scored.kept_edges)
            values |= dict(zip(chosen.names, _core.term_values(parts, packed), strict=True))
        values["modularity"] = 1 - values["intra"] - resolution * values["inter"]
        if model.potts:
            terms = _core.terms(core, packed)
            values |= {"inter": terms[1], "cpm": model.quality(terms, resolution)}
    return values
