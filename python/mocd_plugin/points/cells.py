"""Find the points from which `scanpy.pp.neighbors` made a graph."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from mocd_plugin.adapters.anndata import are_equal
from mocd_plugin.graph.values import is_sparse
from mocd_plugin.points.joining import in_euclidean_space

#: So many of the stored distances are compared with those between the points.
_CHECKED_PAIRS = 200
_LEAST_CORRELATION = 0.95


def points_behind(adata: Any, graph: Any) -> Any:
    """A row for each cell, in Euclidean space. None if `adata` does not hold them."""
    for search in (one for one in adata.uns.values() if isinstance(one, Mapping)):
        if not are_equal(graph, adata.obsp.get(str(search.get("connectivities_key")))):
            continue
        params = search.get("params", {})
        distances = adata.obsp.get(str(search.get("distances_key")))
        for given in _representations(adata, params):
            points = in_euclidean_space(given, params.get("metric", "euclidean"))
            if points is not None and (not is_sparse(distances) or _fit(points, distances)):
                return points
    return None


def _representations(adata: Any, params: Mapping[str, Any]) -> Iterator[Any]:
    """scanpy records `use_rep` only if it was given, and else takes one of two."""
    for key in [params["use_rep"]] if params.get("use_rep") else ["X_pca", "X"]:
        points = adata.X if key == "X" else adata.obsm.get(key)
        points = points.to_numpy() if hasattr(points, "to_numpy") else points
        if is_sparse(points) or isinstance(points, np.ndarray):
            points = points.tocsr() if is_sparse(points) else np.asarray(points)
            yield points if key == "X" else points[:, : params.get("n_pcs") or None]


def _fit(points: Any, distances: Any) -> bool:
    """They do not if the points were scaled or computed anew after the search for neighbours."""
    pairs = distances.tocoo()
    chosen = slice(None, None, pairs.nnz // _CHECKED_PAIRS + 1)
    steps = points[pairs.row[chosen]] - points[pairs.col[chosen]]
    lengths = np.linalg.norm(steps.toarray() if is_sparse(steps) else steps, axis=1)
    with np.errstate(all="ignore"):
        return pairs.nnz > 2 and np.corrcoef(lengths, pairs.data[chosen])[0, 1] > _LEAST_CORRELATION
