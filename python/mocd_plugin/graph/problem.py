"""The `Problem` that a call solves, and the keywords that choose its quality function."""

import dataclasses
import math
from typing import Any, NamedTuple

import numpy as np

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.machine import thread_count
from mocd_plugin._util.memory import GRAPH_ALONE, Footprint
from mocd_plugin._util.types import HOST_DEFAULT, Attributes, FloatArray, IntArray
from mocd_plugin.graph.adjacency import all_edges, problem_of_edges
from mocd_plugin.graph.graph import Graph, as_graph, with_node_data
from mocd_plugin.graph.layers import attributes_of
from mocd_plugin.graph.model import FeatureEdges, Model
from mocd_plugin.graph.node_options import read_fixed
from mocd_plugin.graph.split import refuse_split


class Problem(NamedTuple):
    """A graph under the quality function of one call."""

    graph: Graph
    model: Model
    #: The adjacency with the null model of `model`. Under plain modularity it is the graph's own.
    core: _core.Problem
    #: The node attributes of the caller's own graph, for the result's tables and pictures.
    attributes: Attributes | None = None


def problem_for(
    graph: Graph,
    potts: bool,
    sizes: FloatArray | None,
    fixed: IntArray | None,
    features: FeatureEdges | None = None,
    threads: int | None = None,
) -> Problem:
    model = dataclasses.replace(
        graph.model, potts=potts, sizes=sizes, fixed=fixed, features=features
    )
    core = graph.core
    if features is not None and potts:
        raise ValueError('features do not go with quality="cpm"')
    if features is not None and features.share > 0:
        core = problem_of_edges(features.added_to(all_edges(graph)), model, thread_count(threads))
    if potts or fixed is not None:
        core = core.with_options(fixed, _potts_amounts(graph, model) if potts else None)
    if potts:
        model = dataclasses.replace(model, total_weight=core.total_weight, pairs=core.pairs)
        if not 0 < model.resolution_unit < math.inf:
            raise ValueError('the weights or node_sizes are too large or small for quality="cpm"')
    return Problem(graph, model, core)


def _potts_amounts(graph: Graph, model: Model) -> FloatArray:
    """For each node of each layer: the node, the layer, and its size as source and as target."""
    nodes, layers = np.arange(graph.n_nodes), np.zeros(graph.n_nodes)
    if (layering := graph.kept_edges.layering) is not None:
        nodes, layers = layering.members.T
    sizes = np.ones(len(nodes)) if model.sizes is None else model.sizes[nodes]
    if model.sides is None:
        return np.column_stack([nodes, layers, sizes, sizes])
    second = model.sides[nodes]
    return np.column_stack([nodes, layers, sizes * ~second, sizes * second])


class ModelOptions(NamedTuple):
    """The keywords that choose a quality function, as the caller gave them."""

    quality: Any = "modularity"
    node_sizes: Any = None
    bipartite: Any = None
    signed: Any = False
    fixed: Any = None
    features: Any = None
    feature_share: Any = 0.5

    def given(self) -> list[str]:
        """The names of the keywords that are not at their defaults."""
        others = [name for name in self._fields[1:-1] if validate.is_given(getattr(self, name))]
        return ["quality"] * (self.quality != "modularity") + others

    def problem(
        self,
        data: Any,
        threads: int | None = None,
        weight: Any = HOST_DEFAULT,
        footprint: Footprint = GRAPH_ALONE,
    ) -> Problem:
        """The caller's graph under these keywords. It is built here, unless it is a `Graph`."""
        potts = validate.one_of("quality", self.quality, catalog.CHOICES["quality"]) == "cpm"
        for name in (name for name in self.given() if name != "quality"):
            refuse_split(data, name)
        if self.node_sizes is not None and not potts:
            raise ValueError('node_sizes count only with quality="cpm"')
        threads = thread_count(threads)
        graph = as_graph(data, weight, self.bipartite, self.signed, threads, footprint)
        graph = with_node_data(
            graph, data, self.node_sizes, self.features, self.feature_share, threads
        )
        fixed = None if self.fixed is None else read_fixed(data, graph.kept_edges, self.fixed)
        sizes = graph.model.sizes if potts else None
        problem = problem_for(graph, potts, sizes, fixed, graph.model.features, threads)
        return problem._replace(attributes=attributes_of(data))
