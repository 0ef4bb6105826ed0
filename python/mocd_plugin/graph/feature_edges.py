"""The edges that the nodes' features add to a search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges, both_ways
from mocd_plugin.graph.nodes import MISSING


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

    def carried(self, sources: IntArray) -> "FeatureEdges":
        """The same for other nodes. `sources` has each one's old position, or MISSING."""
        places = np.full(len(self.trust) + 1, MISSING, np.int32)
        places[sources[sources != MISSING]] = np.flatnonzero(sources != MISSING)
        # MISSING is −1, which picks the entry that is appended.
        rows = np.pad(self.neighbours, [(0, 1), (0, 0)], constant_values=MISSING)[sources]
        return FeatureEdges(places[rows], np.append(self.trust, 0)[sources], self.share)
