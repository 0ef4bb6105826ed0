"""Find what the features have in common with the graph. docs/algorithms.md has the formulas."""

from typing import Any

import numpy as np
from scipy import sparse
from sklearn.preprocessing import normalize
from sklearn.utils.extmath import randomized_svd

from mocd_plugin._util.types import FloatArray

#: The principal components that are kept, and the directions among those that neighbours share.
_COMPONENTS, _DIRECTIONS = 128, 32
_NODES_A_COMPONENT = 16
#: The features fit the graph if neighbours are this many times as alike as with shuffled rows.
_LEAST_LEAD = 1.5


def principal_components(rows: Any) -> FloatArray:
    """The scaled rows in their main directions, with a length of 1 each, and centred."""
    scaled = _scaled(rows)
    # With more, some direction of a small graph's features would fit it well by chance.
    most = int(np.clip(rows.shape[0] // _NODES_A_COMPONENT, 4, _COMPONENTS))
    if scaled.shape[1] > most:
        left, lengths, _ = randomized_svd(scaled, most, n_iter=4, random_state=0)
        scaled = left * lengths
    points = scaled.toarray() if sparse.issparse(scaled) else scaled
    points -= points.mean(axis=0)
    # In so few dimensions, the length of a row is much of what it says.
    points = normalize(points, copy=False) if points.shape[1] > 3 else points
    return np.asarray(points - points.mean(axis=0))


def _scaled(rows: Any) -> Any:
    """Counts of words are weighted by their rarity, and other columns become z-scores."""
    values = rows.data if sparse.issparse(rows) else rows
    is_mostly_zero = 2 * np.count_nonzero(values) < rows.shape[0] * rows.shape[1]
    if is_mostly_zero and rows.shape[1] > _COMPONENTS and (values >= 0).all():
        rows = sparse.csr_matrix(rows)
        rarity = np.log((1 + rows.shape[0]) / (1 + rows.getnnz(axis=0))) + 1
        return normalize(rows.multiply(rarity / rows.max()).tocsr())
    rows = rows.toarray() if sparse.issparse(rows) else rows
    known = ~np.isnan(rows)
    rows = np.where(known, rows, 0)
    rows /= np.abs(rows).max(axis=0).clip(1e-300)
    rows -= rows.sum(axis=0) / known.sum(axis=0).clip(1)
    rows *= known
    spreads = np.sqrt(np.einsum("ij,ij->j", rows, rows) / len(rows))
    rows /= np.where(spreads > 1e-14, spreads, np.inf)  # under that, a column is constant
    return rows


def shared_directions(points: FloatArray, adjacency: Any) -> FloatArray | None:
    """The points in the directions in which neighbours are alike. None if there are no such."""
    variances, axes = np.linalg.eigh(points.T @ points / len(points))
    kept = variances > 1e-9 * variances[-1]
    white = (points @ (axes[:, kept] / np.sqrt(variances[kept]))).astype(np.float32)
    roots = sparse.diags(np.asarray(adjacency.sum(axis=1)).ravel().clip(1e-300) ** -0.5)
    mixing = (roots @ adjacency @ roots).astype(np.float32)

    def likeness(rows: Any) -> Any:
        return np.linalg.eigh((rows.T @ (mixing @ rows)).astype(np.float64) / len(rows))

    strengths, directions = (part[..., -_DIRECTIONS:] for part in likeness(white))
    by_chance = likeness(np.random.default_rng(0).permutation(white))[0][-1]
    # In few dimensions one shuffle is a poor guide. This is about the 2σ level of a random matrix.
    noise = np.sqrt(np.square(mixing.data, dtype=np.float64).sum()) / len(white)
    by_chance = max(by_chance, noise * (2 * np.sqrt(white.shape[1]) + 1))
    if strengths[-1] <= _LEAST_LEAD * by_chance:
        return None
    leads = strengths > by_chance
    shared = white @ (directions[:, leads] * (strengths[leads] - by_chance))
    # The neighbours' rows damp the noise in a node's own.
    return np.asarray(shared + mixing @ shared)
