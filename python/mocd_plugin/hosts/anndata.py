"""An AnnData's graph and its points, the cells that are clustered, and the options for those."""

import itertools
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping, Set, Sized
from typing import Any

import numpy as np

from mocd_plugin._util.extras import is_instance, is_missing, is_sparse, require
from mocd_plugin._util.types import IntArray, Mask
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.membership import as_several, knows_its_nodes, labels_for, values_for
from mocd_plugin.graph.nodes import MISSING, NamedRange
from mocd_plugin.io.matrix import check_arrays
from mocd_plugin.points.cloud import in_euclidean_space

#: So many of the stored distances are compared with those between the points.
_CHECKED_PAIRS = 200
#: The least correlation of those. It is under 1, since the points may have a few more components.
_LEAST_CORRELATION = 0.9
#: Files from early versions of scanpy do not name these.
_USUAL_KEYS = {"connectivities_key": "connectivities", "distances_key": "distances"}


def key_of_graph(adata: Any, use: Any) -> str:
    """The key in `obsp` of scanpy's `use`, which is `A.obsp["k"]` or "obsp.k".

    A plain key will do too, and so will that of a search for neighbours in `uns`.
    """
    if type(use).__name__ == "GraphAcc" and use.dim == "obs":
        return str(use.k)
    if not isinstance(use, str):
        raise TypeError(
            f"use must name a graph of obsp, as 'obsp.connectivities' does, not {use!r}"
        )
    neighbors = adata.uns.get(use)
    if use not in adata.obsp and isinstance(neighbors, Mapping):
        return str(neighbors.get("connectivities_key", use))
    return use.removeprefix("obsp.")


def key_of_column(out: Any) -> str:
    """The key in `obs` of scanpy's `out`, which is `A.obs["k"]`. "obs.k" will do too."""
    owner = getattr(out, "acc", None)
    is_of_obs = type(owner).__name__ == "MetaAcc" and getattr(owner, "dim", None) == "obs"
    if is_of_obs and isinstance(out.idx, str):
        return out.idx
    if not (isinstance(out, str) and out.startswith("obs.")):
        raise TypeError(
            f"out must be True, False or a column of obs, such as A.obs['k'], not {out!r}"
        )
    return out.removeprefix("obs.")


def refuse_distances(adata: Any, graph: Any) -> None:
    """Raise if the graph holds distances, which would tie a cell most to its farthest neighbour."""
    searches = (one for one in adata.uns.values() if isinstance(one, Mapping))
    keys = {str(one["distances_key"]) for one in searches if "distances_key" in one}
    for key in (key for key in adata.obsp if key in keys or key.endswith("distances")):
        if _are_equal(graph, adata.obsp[key]):
            raise ValueError(
                f"adata.obsp[{key!r}] holds distances, which are the opposite of weights; use the "
                "connectivities, or pass use_weights=False to count all neighbours alike"
            )


def _are_equal(graph: Any, stored: Any) -> bool:
    """Whether the graph is the matrix that is `stored`, or a sparse copy of it."""
    are_sparse = is_sparse(graph) and is_sparse(stored)
    is_alike = are_sparse and (graph.shape, graph.nnz) == (stored.shape, stored.nnz)
    return graph is stored or (is_alike and not (graph != stored).nnz)


def given_graphs(adata: Any, adjacency: Any, obsp: Any, neighbors_key: Any) -> list[Any]:
    """One graph or several, from the first of these three arguments that is not None."""
    if adjacency is not None:
        graphs = list(adjacency.values()) if type(adjacency) is dict else as_list(adjacency)
        # A list of lists of numbers is one matrix.
        are_whole = (getattr(one, "ndim", 0) == 2 or isinstance(one, Graph) for one in graphs)
        graphs = graphs if all(are_whole) else [adjacency]
    elif obsp is not None:
        graphs = [_stored_graph(adata, key, None) for key in as_list(obsp)]
    else:
        graphs = [_stored_graph(adata, None, key) for key in as_list(neighbors_key)]
    if not graphs:
        raise ValueError("the list of graphs is empty")
    return graphs


def as_list(keys: Any) -> list[Any]:
    return list(keys) if isinstance(keys, list | tuple) else [keys]


def _stored_graph(adata: Any, obsp: str | None, neighbors_key: str | None) -> Any:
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
    return adata.obsp[obsp]


def as_matrix(adata: Any, adjacency: Any) -> Any:
    """A CSR matrix of floats, with the cells in the order of `adata`."""
    if is_sparse(adjacency):
        check_arrays(adjacency)
    matrix = require("scipy.sparse", "anndata").csr_matrix(adjacency)
    if matrix.shape != (adata.n_obs, adata.n_obs):
        raise ValueError(f"the graph has shape {matrix.shape}, but there are {adata.n_obs} cells")
    if is_instance(adjacency, "pandas", "DataFrame"):
        rows, columns = (order_of_cells(adata, axis.tolist()) for axis in adjacency.axes)
        # An axis without the cells' names follows the other.
        rows, columns = (columns if rows is None else rows), (rows if columns is None else columns)
        matrix = matrix if rows is None else matrix[rows][:, columns]
    # Adding the two directions would overflow a small integer type.
    return matrix.astype(np.float64) if matrix.dtype.kind in "iu" else matrix


def order_of_cells(adata: Any, labels: list[Any]) -> IntArray | None:
    """The place of each cell among a graph's labels. None if those only count the cells."""
    names, texts = adata.obs_names.tolist(), list(map(str, labels))
    if texts == names:
        return np.arange(len(names))
    if labels in (list(range(len(labels))), list(range(1, len(labels) + 1))):
        return None
    places = {text: place for place, text in enumerate(texts)}
    if len(places) == len(names) and places.keys() == set(names):
        return np.array([places[name] for name in names], dtype=np.int64)
    if set(map(type, labels)) == {int} and sorted(labels) == list(range(len(names))):
        return np.argsort(labels)
    raise ValueError(
        "the labels of adjacency are not adata.obs_names, each once; if the order is that of the "
        "cells all the same, pass a matrix without labels"
    )


def points_behind(adata: Any, graph: Any) -> Any:
    """The points from which `scanpy.pp.neighbors` made the graph, in Euclidean space.

    They have a row for each cell. None if `adata` does not hold them.
    """
    for key, stored in adata.uns.items():
        if not isinstance(stored, Mapping):
            continue
        search = {**_USUAL_KEYS, **stored} if key == "neighbors" else stored
        if not _are_equal(graph, adata.obsp.get(str(search.get("connectivities_key")))):
            continue
        params = search.get("params", {})
        distances = adata.obsp.get(str(search.get("distances_key")))
        for given in _representations(adata, params):
            points = in_euclidean_space(given, _setting(params, "metric") or "euclidean")
            if points is not None and _fit(points, distances, graph):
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


def _fit(points: Any, distances: Any, graph: Any) -> bool:
    """Whether the points made the graph, and have not been scaled or recomputed since."""
    sparse = require("scipy.sparse", "anndata")
    pairs = sparse.coo_matrix(distances if is_sparse(distances) else graph)
    chosen = slice(None, None, pairs.nnz // _CHECKED_PAIRS + 1)
    steps = (points[pairs.row[chosen]] - points[pairs.col[chosen][::way]] for way in (1, -1))
    lengths, others = (np.linalg.norm(s.toarray() if is_sparse(s) else s, axis=1) for s in steps)
    if not is_sparse(distances):  # the edges must at least be a tenth shorter than other pairs
        return bool(lengths.sum() < 0.9 * others.sum())
    with np.errstate(all="ignore"):
        correlation = np.corrcoef(lengths, pairs.data[chosen])[0, 1] if pairs.nnz > 2 else 0
    return bool(correlation > _LEAST_CORRELATION)


class Cells:
    """The cells that are clustered, and the way from values for them to values for all cells."""

    def __init__(self, adata: Any, restrict_to: Any) -> None:
        self._adata = adata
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

    @property
    def is_restricted(self) -> bool:
        return self._old is not None

    def rows_of(self, points: Any) -> Any:
        return points if self._old is None else points[np.flatnonzero(self._chosen)]

    def among(self, matrix: Any) -> Any:
        return matrix if self._old is None else matrix[self._chosen][:, self._chosen]

    def search_options(self, options: dict[str, Any]) -> dict[str, Any]:
        """The options, with those that speak of cells restated for the graph that is searched.

        The caller knows a cell by its name or by its position in the whole of `adata`.
        """
        restated = dict(options)
        for name in ("fixed", "node_sizes"):
            if options.get(name) is not None:
                restated[name] = self.values(options[name], name)
        if (features := options.get("features")) is not None:
            restated["features"] = self._features(features)
        if options.get("initial") is not None:
            given = self.column(options["initial"], "initial")
            given = list(given) if isinstance(given, Iterator) else given
            sizes = (self._adata.n_obs, int(self._chosen.sum()))
            partitions = max((as_several(range(size), given) for size in sizes), key=len)
            labelled = [self._labels(one) for one in partitions]
            restated["initial"] = labelled[0] if len(labelled) == 1 else labelled
        return restated

    def _features(self, given: Any) -> Any:
        """Their rows by position among the clustered cells."""
        adata = self._adata
        if isinstance(given, str):
            if given != "X" and given not in adata.obsm:
                raise ValueError(
                    f'features must be "X" or one of {list(adata.obsm)}, not {given!r}'
                )
            given = adata.X if given == "X" else adata.obsm[given]
        if is_instance(given, "pandas", "DataFrame"):
            order = order_of_cells(adata, given.index.tolist())
            given = given if order is None else given.iloc[order]
        if not hasattr(given, "shape") or given.shape[0] != adata.n_obs:
            raise ValueError(
                f"features must be a matrix with a row for each of the {adata.n_obs} cells"
            )
        if hasattr(given, "iloc"):
            return given.iloc[self._chosen].reset_index(drop=True)
        given = given.to_memory() if hasattr(given, "to_memory") else given
        return self.rows_of(given.tocsr() if is_sparse(given) else np.asarray(given))

    def column(self, given: Any, name: str) -> Any:
        """`given` itself, unless it is the name of a column of `obs`."""
        if not isinstance(given, str):
            return given
        if given not in self._adata.obs:
            raise ValueError(f"{name} names the column {given!r}, which adata.obs lacks")
        return self._adata.obs[given]

    def _is_of_chosen_alone(self, given: Any, name: str) -> bool:
        """Whether `given` counts only the clustered cells, and not all cells of `adata`."""
        of_sets = isinstance(given, list) and given and all(isinstance(one, Set) for one in given)
        if of_sets or isinstance(given, Mapping):
            keys = [key for one in given for key in one] if of_sets else list(given)
            counted = range(int(self._chosen.sum()))
            fit = all(isinstance(key, int | np.integer) and int(key) in counted for key in keys)
            if not fit or self._chosen[keys].all():
                return False
            raise ValueError(
                f"as positions in adata, {name} names cells that restrict_to leaves out, and they "
                "may be meant as positions among the clustered cells; name the cells by their "
                "obs_names"
            )
        if is_instance(given, "pandas", "Series"):
            return False
        values = getattr(given, "labels", given) if knows_its_nodes(given) else given
        return isinstance(values, Sized) and len(values) == self._chosen.sum() < len(self._chosen)

    def _for_all_cells(self, read: Callable[..., Any], given: Any, name: str) -> Any:
        """A column of `obs` goes by position, since the names of cells need not be unique."""
        names = self._adata.obs_names
        is_column = is_instance(given, "pandas", "Series") and given.index.equals(names)
        return read(NamedRange(names.tolist()), given.tolist() if is_column else given, name)

    def values(self, given: Any, name: str) -> Any:
        """An option's values by position among the clustered cells. Other cells' are ignored."""
        given = self.column(given, name)
        if self._is_of_chosen_alone(given, name):
            return given
        values = self._for_all_cells(values_for, given, name)
        if name == "fixed" and isinstance(given, Mapping):
            for cell in np.flatnonzero(~self._chosen).tolist():
                if not is_missing(values[cell]):
                    raise ValueError(
                        f"fixed names cell {cell}, which restrict_to leaves out; positions count "
                        "in the whole of adata"
                    )
        chosen = [values[cell] for cell in np.flatnonzero(self._chosen).tolist()]
        return dict(enumerate(chosen)) if name in ("fixed", "known") else chosen

    def _labels(self, partition: Any) -> Any:
        if self._is_of_chosen_alone(partition, "initial"):
            return partition
        labels = self._for_all_cells(labels_for, partition, "initial")[self._chosen].tolist()
        return {cell: label for cell, label in enumerate(labels) if label != MISSING}

    def categories(self, labels: IntArray, names: list[Any]) -> Any:
        """A column for all cells, from the labels of those that were clustered and their names."""
        categorical = require("pandas", "anndata").Categorical
        if self._old is None:
            return categorical.from_codes(labels, _as_text(names))
        values = self._old.copy()
        values[self._chosen] = [self._prefix + names[label] for label in labels]
        order = require("natsort", "anndata").natsorted(set(values) - {None})
        return categorical(values, _as_text(order))

    def by_category(self, values: Any, names: list[Any], categories: Any) -> Any:
        """From a value for each label, one for each category. Those of other cells get NaN."""
        names = [self._prefix + name for name in names] if self.is_restricted else names
        of_name = dict(zip(names, values.tolist(), strict=True))
        return np.array([of_name.get(name, np.nan) for name in categories])

    def numbers(self, values: Any) -> Any:
        column = np.full(len(self._chosen), np.nan)
        column[self._chosen] = values
        return column


def unused_numbers(names: Iterable[Any]) -> Iterator[int]:
    """The numbers above all that are among these names."""
    texts = [text for text in map(str, names) if text.isdecimal()]
    return itertools.count(1 + max(map(int, texts), default=-1))


def _plain(name: Any) -> Any:
    """A whole number or text. pandas makes floats of a column of integers that has gaps."""
    is_number = isinstance(name, numbers.Real) and not isinstance(name, bool | np.bool_)
    return int(name) if is_number and name % 1 == 0 else str(name)


def as_clusters(column: Any) -> Any:
    """The column as categories that are all whole numbers or all text. −1 is no cluster."""
    column = column.astype("category")
    names = list(map(_plain, column.cat.categories))
    names = names if all(isinstance(name, int) for name in names) else list(map(str, names))
    column = column.cat.rename_categories(names)
    return column.cat.remove_categories([name for name in names if str(name) == "-1"])


def names_of(partition: Any, fixed: Mapping[int, Any] | None) -> list[str]:
    """The name of each label: that of its `fixed` cells, which go by position, or else a number."""
    given = fixed.items() if isinstance(fixed, Mapping) else ()
    named = {
        partition.labels[cell]: str(_plain(name)) for cell, name in given if not is_missing(name)
    }
    if len(set(named.values())) < len(named):
        raise ValueError("two labels of fixed have the same text, so they cannot name clusters")
    unused = unused_numbers(named.values())
    return [
        named[at] if at in named else str(next(unused)) for at in range(partition.n_communities)
    ]


def in_order_of(old: Any, new: Any) -> Any:
    """The column `new` with the categories of `old` first, on whose order their colours depend."""
    old = old.cat
    names = [*old.categories, *(name for name in new.categories if name not in old.categories)]
    kind = old.categories.dtype if old.categories.dtype.kind in "iu" else object
    return new.set_categories(require("pandas", "anndata").Index(names, dtype=kind), old.ordered)


def _as_text(names: list[Any]) -> Any:
    """pandas 3 would infer its own type of string, which anndata does not write by default."""
    return require("pandas", "anndata").Index(names, dtype=object)
