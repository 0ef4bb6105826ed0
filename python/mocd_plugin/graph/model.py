"""What the partitions of one search have in common: the quality function that it maximised."""

import dataclasses
import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mocd_plugin import _core
from mocd_plugin._util.types import FloatArray, IntArray, Mask
from mocd_plugin.graph.edges import Edges, both_ways
from mocd_plugin.graph.nodes import MISSING, taken
from mocd_plugin.io.reading import Reading

#: The names of f1 and f2 as objectives.
TERMS = ("intra", "inter")
#: The options of a search that limit its communities.
LIMITS = ("n_communities", "min_size", "max_size")


class FeatureEdges(NamedTuple):
    """Each node has an edge to those whose features are the most like its own."""

    #: A row for each node, with the positions of those others. MISSING fills a row that has fewer.
    neighbours: NDArray[np.int32]
    #: For each node, from 0 to 1. An edge weighs in proportion to the product for its two ends.
    trust: FloatArray
    #: The part that these edges have in the total weight. It is 0 if the features are not used.
    share: float

    def added_to(self, own: Edges) -> Edges:
        """The graph's `own` edges and these."""
        sources, columns = np.nonzero(self.neighbours != MISSING)
        targets = self.neighbours[sources, columns]
        weights = self.trust[sources] * self.trust[targets]
        added = Edges(own.nodes, np.column_stack([sources, targets]), weights)
        added = both_ways(added) if own.directed else added
        weights, given = added.weights_or_ones(), own.weights_or_ones()
        weights *= self.share / (weights.sum() or 1)
        given = given / (given.max(initial=0) or 1)
        given *= (1 - self.share) / (given.sum() or 1)
        ends = np.concatenate([own.ends, added.ends])
        return own._replace(ends=ends, weights=np.concatenate([given, weights]))

    def is_like(self, other: "FeatureEdges | None") -> bool:
        return other is not None and all(map(np.array_equal, self, other))  # type: ignore[arg-type]

    def carried(self, sources: IntArray) -> "FeatureEdges":
        places = np.full(len(self.trust) + 1, MISSING, np.int32)
        places[sources[sources != MISSING]] = np.flatnonzero(sources != MISSING)
        # MISSING is −1, which picks the entry that is appended.
        rows = np.pad(self.neighbours, [(0, 1), (0, 0)], constant_values=MISSING)[sources]
        return FeatureEdges(places[rows], taken(self.trust, sources, 0), self.share)


@dataclasses.dataclass(frozen=True, eq=False)
class Model:
    """The quality function that a result was found under, and how its graph was read.

    A result keeps it after its graph is gone. Each array has one value for each node.
    """

    potts: bool = False
    signed: bool = False
    #: Whether a matrix or a table was read as two sets of nodes.
    two_sets: bool = False
    sizes: FloatArray | None = None
    sides: Mask | None = None
    #: The label that each node is fixed to, or −1.
    fixed: IntArray | None = None
    #: The names of the time slices, or their number if they have none. None without slices.
    slices: tuple[Hashable, ...] | int | None = None
    # The core's `InputScale` explains these three.
    total_weight: float = 1.0
    pairs: float = 1.0
    coupling_share: float = 0.0
    #: How the weights were read, so that the graph can be read alike again: by this name, not at
    #: all (None), by the host's default (True), or from an array or in an unknown way (False).
    weight: str | bool | None = False
    #: How a table or a file was read. None for any other input.
    reading: Reading | None = None
    # The kind of graph, so that `update` can tell another kind. Each is None where it is not known.
    #: `weighted` is None too if all weights were 1, as such a graph may go on with them or without.
    weighted: bool | None = None
    #: Whether some weight was negative.
    negative: bool | None = None
    directed: bool | None = None
    layered: bool | None = None
    #: Whether the search traded the quality against functions or values of the caller's.
    has_own_objectives: bool = False
    #: The edges from the nodes' features. None if no features were given.
    features: FeatureEdges | None = None

    @property
    def resolution_unit(self) -> float:
        """The caller's γ that is 1 to the core. Under the Potts model, the graph's density."""
        return self.total_weight / self.pairs if self.total_weight and self.pairs else 1.0

    @property
    def uses_features(self) -> bool:
        return self.features is not None and self.features.share > 0

    def carried(self, sources: IntArray | None) -> "Model":
        """The model for other nodes. `sources` has each one's old position, or MISSING.

        A new node is free, and has the size 1 and no features. `extended_sides` finds its side.
        """
        if sources is None:
            return self
        fills = {"sizes": 1.0, "sides": False, "fixed": MISSING}
        present = (name for name in fills if getattr(self, name) is not None)
        arrays = {name: taken(getattr(self, name), sources, fills[name]) for name in present}
        features = self.features and self.features.carried(sources)
        return dataclasses.replace(self, features=features, **arrays)

    def earlier_reading(self) -> Reading:
        """How to read a table as the searched graph was read, whatever form that had."""
        name = self.weight if isinstance(self.weight, str) else None
        reading = self.reading or Reading(weight=name, unweighted=self.weight is None)
        bipartite = self.two_sets or reading.bipartite
        return reading.but(bipartite=bipartite, signed=self.signed or reading.signed)

    def options(self) -> dict[str, Any]:
        """The keywords that chose this model, for `Front.options`. True stands for an array."""
        flags = {"signed": self.signed, "node_sizes": self.sizes is not None}
        flags |= {"bipartite": self.sides is not None, "fixed": self.fixed is not None}
        quality = {"quality": "cpm"} if self.potts else {}
        share = {"features": True, "feature_share": self.features.share} if self.features else {}
        return quality | {name: True for name, flag in flags.items() if flag} | share

    def quality(self, terms: tuple[float, float], resolution: float) -> float:
        return self.total_weight * (1 - terms[0]) - resolution * self.pairs * terms[1]


def are_maximised(options: dict[str, Any]) -> list[bool]:
    """Whether each objective of a search with these options is. A function is minimised."""
    of_nodes = options.get("node_objectives", ())
    known = _core.MAXIMISED | {
        name: not name.startswith("imbalance") for name in ("cpm", *of_nodes)
    }
    own = options.get("own_objectives", ())
    return [name not in own and known[name] for name in options.get("objectives", TERMS)]


def core_limits(options: dict[str, Any]) -> _core.Limits:
    low, high = options.get("n_communities") or (0, _core.MAX_NODES)
    sizes = options.get("min_size") or 1, options.get("max_size") or _core.MAX_NODES
    return _core.Limits(low, high, *sizes)


def search_request(
    options: dict[str, Any],
    model: Model,
    initial: Sequence[_core.PackedLabels] = (),
    initial_resolutions: Sequence[float] = (),
) -> _core.SearchRequest:
    """The request to the default search or `leiden`, with `initial_resolutions` on its scale."""
    asked = options["resolution"]
    resolution = None if asked is None else asked / model.resolution_unit
    return _core.SearchRequest(resolution, core_limits(options), initial, initial_resolutions)


def estimated_resolution(cut: float, expected_inside: float) -> float:
    """The γ at which modularity is the likelihood of a planted partition model (Newman 2016).

    It is the logarithmic mean of the densities inside and between communities, each relative to the
    null model. It is rounded, because platforms round logarithms differently.
    """
    if not (0 < cut < 1 and 0 < expected_inside < 1):
        return 1.0
    inside, between = (1 - cut) / expected_inside, cut / (1 - expected_inside)
    if inside <= 1.01 * between:
        return 1.0
    return float(f"{(inside - between) / math.log(inside / between):.3g}")
