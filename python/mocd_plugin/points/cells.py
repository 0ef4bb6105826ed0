"""Find the points from which `scanpy.pp.neighbors` made a graph."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from mocd_plugin._util.extras import is_sparse
from mocd_plugin.hosts.anndata import are_equal
from mocd_plugin.points.joining import in_euclidean_space

#: So many of the stored distances are compared with those between the points.
_CHECKED_PAIRS = 200
#: The least correlation of those. It is under 1, since the points may have a few more components.
_LEAST_CORRELATION = 0.9
#: Files from early versions of scanpy do not name these.
_USUAL_KEYS = {"connectivities_key": "connectivities", "distances_key": "distances"}


def points_behind(adata: Any, graph: Any) -> Any:
    """A row for each cell, in Euclidean space. None if `adata` does not hold them."""
    for key, stored in adata.uns.items():
        if not isinstance(stored, Mapping):
            continue
        search = {**_USUAL_KEYS, **stored} if key == "neighbors" else stored
        if not are_equal(graph, adata.obsp.get(str(search.get("connectivities_key")))):
            continue
        params = search.get("params", {})
        distances = adata.obsp.get(str(search.get("distances_key")))
        for given in _representations(adata, params):
            points = in_euclidean_space(given, _setting(params, "metric") or "euclidean")
            if points is not None and (not is_sparse(distances) or _fit(points, distances)):
                return points
    return None


def _setting(params: Mapping[str, Any], name: str) -> Any:
    """One of scanpy's parameters. Files from its early versions hold a single value as an array."""
    value = params.get(name)
    return value.item() if isinstance(value, np.ndarray) and value.size == 1 else value


def _representations(adata: Any, params: Mapping[str, Any]) -> Iterator[Any]:
    """scanpy records `use_rep` only if it was given, and else takes one of two."""
    given = _setting(params, "use_rep")
    for key in [given] if given else ["X_pca", "X"]:
        points = adata.X if key == "X" else adata.obsm.get(key)
        points = points.to_numpy() if hasattr(points, "to_numpy") else points
        if is_sparse(points) or isinstance(points, np.ndarray):
            points = points.tocsr() if is_sparse(points) else np.asarray(points)
            yield points if key == "X" else points[:, : _setting(params, "n_pcs") or None]


def _fit(points: Any, distances: Any) -> bool:
    """Whether the points have the stored distances, and so have not been scaled or recomputed."""
    pairs = distances.tocoo()
    chosen = slice(None, None, pairs.nnz // _CHECKED_PAIRS + 1)
    steps = points[pairs.row[chosen]] - points[pairs.col[chosen]]
    lengths = np.linalg.norm(steps.toarray() if is_sparse(steps) else steps, axis=1)
    with np.errstate(all="ignore"):
        correlation = np.corrcoef(lengths, pairs.data[chosen])[0, 1] if pairs.nnz > 2 else 0
    return bool(correlation > _LEAST_CORRELATION)
