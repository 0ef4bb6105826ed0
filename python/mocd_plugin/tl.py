"""For AnnData, in the manner of `scanpy.tl`."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _options, algorithms
from mocd_plugin._types import Mask, Seed
from mocd_plugin.front import tables
from mocd_plugin.front.partition import Partition
from mocd_plugin.graphs.matrix import check_arrays
from mocd_plugin.graphs.values import is_instance, is_sparse
from mocd_plugin.system.extras import require
from mocd_plugin.system.warn import warn

__all__ = ["hpmocd"]


def hpmocd(
    adata: Any,
    resolution: float | Iterable[float] | None = None,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: Seed = 0,
    key_added: str = "hpmocd",
    adjacency: Any = None,
    directed: bool | None = None,
    use_weights: bool = True,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    scales: bool = False,
    confidence: bool = False,
    rng: Seed = None,
    flavor: str | None = None,
    n_iterations: int | None = None,
    **options: Any,
) -> Any:
    """Cluster cells with HP-MOCD. It can stand where `scanpy.tl.leiden` stood.

    Parameters
    ----------
    adata : AnnData
    resolution : float, several floats, or None
        None picks a resolution. Several give a column `{key_added}_{resolution}` each, all from
        one search.
    restrict_to : (column, categories)
        Cluster only these cells. The others keep their label in that column, and the default
        `key_added` becomes "hpmocd_R".
    random_state, rng : int or generator
        The seed; `rng` overrules the other.
    key_added : str
        The name of the result in `obs`, and of its parameters and scores in `uns`.
    adjacency, obsp, neighbors_key
        The graph: a matrix, else `adata.obsp[obsp]`, else the connectivities that
        `adata.uns[neighbors_key or "neighbors"]` names.
    directed : bool or None
        False adds the matrix's two directions together. Otherwise one that is not symmetric is
        directed.
    use_weights : bool
    copy : bool
        Write to a copy of `adata`, and return it.
    scales : bool
        Also write the robust scales, coarse to fine, as `{key_added}_scale_0` and so on.
    confidence : bool
        Also write `{column}_confidence`: from 0 to 1, how firmly each cell belongs to its cluster.
    flavor, n_iterations
        They choose among scanpy's engines, and have no effect here.
    **options
        Of `mocd_plugin.hpmocd`, such as `n_communities`, `min_size` or `threads`.

    Returns
    -------
    AnnData or None
        The copy, if `copy`. Clusters are the categories "0", "1", ... by falling size.
    """
    if not is_instance(adata, "anndata", "AnnData"):
        raise TypeError(f"adata must be an AnnData, not {type(adata).__name__}")
    flags = {"use_weights": use_weights, "copy": copy, "scales": scales, "confidence": confidence}
    for name, value in (flags | {"directed": directed or False}).items():
        _options.flag(name, value)
    if not (isinstance(key_added, str) and key_added and "/" not in key_added):
        raise ValueError(f"key_added must be a name without '/', as in h5ad, not {key_added!r}")
    key = "hpmocd_R" if restrict_to is not None and key_added == "hpmocd" else key_added
    wanted = _columns(key, resolution)
    cells = _Cells(adata, restrict_to)
    graph = cells.among(_adjacency(adata, adjacency, obsp, neighbors_key))
    graph = graph if use_weights else (graph != 0).astype(float)
    graph = graph + graph.T if directed is not None and not directed else graph

    seed = random_state if rng is None else rng
    front = algorithms.hpmocd(graph, resolution=wanted.get(key), seed=seed, **options)
    if doubt := tables.doubt(front, "{}"):
        warn(doubt)
    chosen = {column: front.select(resolution=asked) for column, asked in wanted.items()}
    sure = {
        f"{name}_confidence": one.confidence(graph, threads=options.get("threads"))
        for name, one in chosen.items()
        if confidence
    }
    levels = {f"{key}_scale_{level}": one for level, one in enumerate(front.scales()) if scales}
    params = {"random_state": np.uint64(front.seed), "use_weights": bool(use_weights)}
    params |= {
        name: value for name, value in options.items() if isinstance(value, int | float | str)
    }

    # Nothing is written before all has been found.
    adata = adata.copy() if copy else adata
    if adata.is_view:
        adata.uns = dict(adata.uns)  # any write makes it an object of its own
    for name in wanted:
        _drop_companions(adata, name, "scale_keys", "confidence_key")
    if scales:
        _drop_companions(adata, key, "scale_keys")
    for name, one in (chosen | levels).items():
        adata.obs[name] = cells.categories(one)
        adata.uns[name] = _summary(one, wanted.get(name), params)
        adata.uns[name]["has_structure"] = bool(front.has_structure)
    for name, values in sure.items():
        adata.obs[name] = cells.numbers(values)
        adata.uns[name.removesuffix("_confidence")]["confidence_key"] = name
    if levels:
        adata.uns[key] = {**adata.uns.get(key, {}), "scale_keys": np.array([*levels], dtype=object)}
    return adata if copy else None


def _columns(key: str, resolution: Any) -> dict[str, float | None]:
    if resolution is None:
        return {key: None}
    if isinstance(resolution, str) or not isinstance(resolution, Iterable):
        return {key: _options.resolution(resolution)}
    columns: dict[str, float | None] = {}
    for one in resolution:
        value = _options.resolution(one)
        # Rounded, or a range in steps of 0.1 would name a column 0.30000000000000004.
        shown = one if isinstance(one, numbers.Integral) else float(f"{float(str(one)):.12g}")
        columns[f"{key}_{shown}"] = value
    if not columns:
        raise ValueError("resolution is an empty list; pass None to have one picked")
    return columns


def _adjacency(adata: Any, adjacency: Any, obsp: str | None, neighbors_key: str | None) -> Any:
    if obsp is not None and neighbors_key is not None:
        raise ValueError("give obsp or neighbors_key, not both")
    if adjacency is None:
        if obsp is None:
            neighbors = adata.uns.get(neighbors_key or "neighbors")
            if not isinstance(neighbors, Mapping):
                raise ValueError(
                    f"adata.uns has no {neighbors_key or 'neighbors'!r}: run scanpy.pp.neighbors "
                    "first, or name the graph with obsp= or adjacency="
                )
            obsp = neighbors.get("connectivities_key", "connectivities")
        if obsp not in adata.obsp:
            raise ValueError(f"adata.obsp has no {obsp!r}, only {list(adata.obsp)}")
        adjacency = adata.obsp[obsp]
    if is_sparse(adjacency):
        check_arrays(adjacency)
    matrix = require("scipy.sparse", "anndata").csr_matrix(adjacency)
    if matrix.shape != (adata.n_obs, adata.n_obs):
        raise ValueError(f"the graph has shape {matrix.shape}, but there are {adata.n_obs} cells")
    return matrix


class _Cells:
    """Those that are clustered, and how their values become a column for all."""

    def __init__(self, adata: Any, restrict_to: Any) -> None:
        self._chosen: Mask = np.ones(adata.n_obs, dtype=bool)
        self._old: Any = None
        if restrict_to is None:
            return
        pair = isinstance(restrict_to, tuple | list) and len(restrict_to) == 2
        if not pair or isinstance(restrict_to[1], str) or not len(restrict_to[1]):
            raise ValueError(
                f"restrict_to must be (column, a list of its categories), not {restrict_to!r}"
            )
        column, categories = restrict_to[0], list(restrict_to[1])
        if column not in adata.obs:
            raise ValueError(f"restrict_to: adata.obs has no column {column!r}")
        old = adata.obs[column].astype("category")
        for category in categories:
            if category not in old.cat.categories:
                known = list(old.cat.categories[:20])
                raise ValueError(f"restrict_to: {column!r} has no {category!r}; it has {known}")
        self._chosen = old.isin(categories).to_numpy()
        self._old = old.astype(str).to_numpy(dtype=object, copy=True)
        self._old[old.isna().to_numpy()] = None
        self._prefix = "-".join(map(str, categories)) + ","

    def among(self, matrix: Any) -> Any:
        return matrix if self._old is None else matrix[self._chosen][:, self._chosen]

    def categories(self, partition: Partition) -> Any:
        categorical = require("pandas", "anndata").Categorical
        names = [str(label) for label in range(partition.n_communities)]
        if self._old is None:
            return categorical.from_codes(partition.labels, _as_text(names))
        values = self._old.copy()
        values[self._chosen] = [self._prefix + names[label] for label in partition.labels]
        order = require("natsort", "anndata").natsorted(set(values) - {None})
        return categorical(values, _as_text(order))

    def numbers(self, values: Any) -> Any:
        column = np.full(len(self._chosen), np.nan)
        column[self._chosen] = values
        return column


def _as_text(names: list[str]) -> Any:
    """pandas 3 would infer its own type of string, which anndata does not write by default."""
    return require("pandas", "anndata").Index(names, dtype=object)


def _summary(partition: Partition, asked: float | None, params: dict[str, Any]) -> dict[str, Any]:
    """Only what h5ad can hold, so no None. A picked resolution is where it is most stable."""
    picked = partition._stability[1] * partition._model.resolution_unit
    summary = {
        "params": params | {"resolution": picked if asked is None else asked},
        "modularity": partition.modularity,
        "stability": partition.stability,
    }
    interval = partition.resolution_range
    return summary if interval is None else summary | {"resolution_range": np.array(interval)}


def _drop_companions(adata: Any, key: str, *kinds: str) -> None:
    """An earlier call's scales and confidence would pass for this one's."""
    earlier = adata.uns.get(key)
    if not isinstance(earlier, Mapping):
        return
    # Left as it is, because a subset of cells shares this dict with the whole.
    for name in (name for kind in kinds for name in np.ravel(earlier.get(kind, []))):
        adata.uns.pop(name, None)
        if name in adata.obs:
            del adata.obs[name]
