"""How rows stand to the fitted ones: which are their neighbours, and whether they are foreign.

A row's *reach* is its mean distance to its nearest neighbours. Its *outlier score* is its reach
over the mean reach of those neighbours, so it is about 1 inside a cluster of any density.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from mocd_plugin._util.types import FloatArray, IntArray, Mask
from mocd_plugin.graph.nodes import MISSING
from mocd_plugin.results.statistics import ranked_within

#: A row is *unusual* if its score is above that of the first share of the fitted rows. It is
#: *foreign* if the same holds for the second share.
SHARES = 0.75, 0.985


class Neighbours(NamedTuple):
    """A row for each sample. Where one has fewer neighbours, MISSING fills its row."""

    positions: IntArray
    #: What each neighbour's vote counts. It is 0 for one that is MISSING.
    weights: FloatArray
    #: It is ∞ for a sample without neighbours.
    reach: FloatArray

    def as_arcs(self, width: int) -> Any:
        rows, columns = np.nonzero(self.weights)
        ends = rows, self.positions[rows, columns]
        return sparse.csr_matrix((self.weights[rows, columns], ends), (len(self.reach), width))

    def scores(self, reaches: FloatArray) -> FloatArray:
        """The outlier scores. `reaches` are those of the samples that `positions` counts."""
        usual = reaches[np.isfinite(reaches) & (reaches > 0)]
        # Copies of one point have a reach of 0, and a slightly different one is still no outlier.
        least = 0.1 * (float(np.median(usual)) if len(usual) else 1.0)
        around = np.where(np.isfinite(reaches), reaches, 0)[self.positions] * (self.weights > 0)
        mean = around.sum(axis=1) / np.count_nonzero(self.weights, axis=1).clip(1)
        return np.asarray((self.reach + least) / (mean + least))

    def votes(self, labels: IntArray) -> IntArray:
        """The label, or MISSING, that weighs most. The j-th neighbour's vote is divided by j."""
        of_samples = np.ones(len(labels)), labels - MISSING, np.arange(len(labels) + 1)
        by_rank = self._replace(weights=self.weights / (1 + np.arange(self.weights.shape[1])))
        tally = by_rank.as_arcs(len(labels)) @ sparse.csr_matrix(of_samples)
        tally.sort_indices()
        return np.ravel(np.asarray(tally.argmax(axis=1))).astype(np.int64) + MISSING


def by_distance(distances: FloatArray, positions: IntArray) -> Neighbours:
    is_found = positions != MISSING
    counts = is_found.sum(axis=1)
    sums = np.where(is_found, distances, 0).sum(axis=1)
    return Neighbours(positions, is_found * 1.0, np.where(counts, sums / counts.clip(1), np.inf))


def in_matrix(matrix: Any, count: int, are_distances: bool, first_own: int | None) -> Neighbours:
    """The neighbours by a matrix of distances or similarities. A sparse one has its entries alone.

    Row i is the sample of column `first_own` + i, if that is not None.
    """
    if not sparse.issparse(matrix):
        keys, most = matrix if are_distances else -1.0 * matrix, min(count + 1, matrix.shape[1])
        columns = np.argpartition(keys, most - 1, axis=1)[:, :most]
        entries = np.take_along_axis(matrix, columns, axis=1).ravel(), columns.ravel()
        matrix = sparse.csr_matrix((*entries, most * np.arange(len(matrix) + 1)), matrix.shape)
    listed = matrix.tocoo()
    kept = np.full(listed.nnz, True) if first_own is None else listed.col != listed.row + first_own
    kept &= are_distances | (listed.data > 0)
    rows, columns, values = listed.row[kept], listed.col[kept], listed.data[kept].astype(np.float64)
    order, ranks = ranked_within(rows.astype(np.int64), -values if are_distances else values)
    order, ranks = order[ranks < count], ranks[ranks < count]
    shape = matrix.shape[0], count
    positions, found = np.full(shape, MISSING), np.zeros(shape)
    positions[rows[order], ranks], found[rows[order], ranks] = columns[order], values[order]
    if are_distances:
        return by_distance(found, positions)
    with np.errstate(divide="ignore", over="ignore"):
        return Neighbours(positions, found, 1 / found.mean(axis=1))


def new_clusters(
    graph: Any, known: IntArray, placed: IntArray, is_unusual: Mask, least_size: int
) -> IntArray:
    """The number of each row's new cluster, or MISSING. `known` is MISSING for a row in no cluster.

    `placed` has the communities that Leiden gives those rows. A candidate is a new one of those, or
    the rows that an old one took in although they are tied mostly to each other. It is a cluster if
    most of its rows are unusual, since many new rows of an old cluster are also tied to each other.
    """
    first, is_open = known.max() + 1, known == MISSING
    is_apart = is_open & (graph @ np.where(is_open, 1, -1) > 0)
    candidates = np.where(is_apart & (placed < first), placed.max() + 1 + placed, placed)
    sizes, unusual = np.bincount(candidates), np.bincount(candidates, is_unusual)
    is_born = (np.arange(len(sizes)) >= first) & (sizes >= least_size) & (2 * unusual > sizes)
    return np.where(is_born, first - 1 + np.cumsum(is_born), MISSING).take(candidates)
