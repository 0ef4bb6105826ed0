"""For AnnData, in the manner of `scanpy.tl`."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from mocd_plugin._util import validate, warn
from mocd_plugin._util.extras import is_instance, require
from mocd_plugin._util.machine import threads_of_jobs
from mocd_plugin._util.types import Seed
from mocd_plugin.algorithms.hpmocd import hpmocd as search
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.layers import Layers
from mocd_plugin.graph.model import LIMITS
from mocd_plugin.graph.searched import renumbered
from mocd_plugin.hosts import anndata as host
from mocd_plugin.hosts.anndata import Cells
from mocd_plugin.io.matrix import from_adjacency
from mocd_plugin.results import display
from mocd_plugin.results.front import Front
from mocd_plugin.results.partition import Partition
from mocd_plugin.results.selection.criteria import check_selection

__all__ = ["hpmocd"]

_OF_AN_UPDATE = ("features", "feature_share", "threads")


def hpmocd(
    adata: Any,
    resolution: float | Iterable[float] | None = None,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: Seed = 0,
    use: Any = None,
    out: Any = False,
    n_jobs: int | None = None,
    key_added: str = "hpmocd",
    adjacency: Any = None,
    directed: bool | None = None,
    use_weights: bool = True,
    neighbors_key: str | Sequence[str] | None = None,
    obsp: str | Sequence[str] | None = None,
    copy: bool = False,
    scales: bool = False,
    confidence: bool = False,
    robustness: bool = False,
    known: Any = None,
    update: str | None = None,
    rng: Seed = None,
    flavor: str | None = None,
    n_iterations: int | None = None,
    **options: Any,
) -> Any:
    """Cluster cells with HP-MOCD. It can stand where `scanpy.tl.leiden` stood.

    Parameters
    ----------
    adata : AnnData
        The cells, with the graph that `scanpy.pp.neighbors` made.
    resolution : float, several floats, or None
        None picks a resolution, and joins the clusters that one cloud of cells would explain as
        well. Several give a column `{key_added}_{resolution}` each, all from one search.
    restrict_to : (str, sequence of str) or None
        Cluster only the cells that have these categories in this column of `obs`. The others keep
        their label. If `key_added` is the default, or is that column, "_R" is appended to it.
    random_state, rng : int or generator
        The seed; `rng` overrules the other.
    use : accessor, str, a list of those, or None
        The graph in `obsp`, as `A.obsp["k"]` or "obsp.k". It takes the place of `obsp`.
    out : accessor or bool
        `A.obs["k"]` takes the place of `key_added`, and gets no suffix. True writes nothing, and
        returns the clusters.
    n_jobs : int or None
        The threads, on which the result does not depend. -1 and None take all.
    key_added : str
        The name of the result in `obs`, and of its parameters and scores in `uns`.
    adjacency, obsp, neighbors_key : matrix or Graph, str, str; or a list of those
        The graph: a matrix or a `Graph`, else `adata.obsp[obsp]`, else the connectivities that
        `adata.uns[neighbors_key or "neighbors"]` names. Labels are matched to `adata.obs_names`.
        A list of graphs or of keys, such as those of RNA and of protein, gives one clustering for
        all of them, with each graph as a layer that has its own null model.
    directed : bool or None
        False adds the matrix's two directions together. Otherwise one that is not symmetric is
        directed.
    use_weights : bool
        False counts every edge as 1.
    copy : bool
        Write to a copy of `adata`, and return it.
    scales : bool
        Also write the robust scales, coarse to fine, as `{key_added}_scale_0` and so on.
    confidence : bool
        Also write `{column}_confidence`: from 0 to 1, how firmly each cell belongs to its cluster.
    robustness : bool
        Also write `uns[column]["robustness"]`: from 0 to 1 for each category of the column, in
        their order. Clusters above 0.6 mostly survive a perturbation of the graph.
    known : a column of `obs`, its name, or a mapping from cell to label
        Pick the resolution that agrees best with these cells' labels. The others are missing
        values.
    update : str or None
        A column of `obs` whose clusters are kept, with their names. The cells that have none join
        one, or form new ones, which `uns[key_added]["born"]` lists. Nothing is searched anew.
    flavor, n_iterations : str, int
        They choose among scanpy's engines, and have no effect here.
    **options
        Of `mocd_plugin.hpmocd`, such as `n_communities`, `min_size` or `threads`. `fixed`,
        `initial` and `node_sizes` also take a column of `obs` or its name, and know a cell by its
        name or by its position in `adata`. `features` is a key of `obsm`, "X", or a matrix.

    Returns
    -------
    AnnData, Categorical, DataFrame or None
        The copy, if `copy`. With `out=True`, the column of clusters, or a DataFrame if there are
        several columns. Clusters are the categories "0", "1", ... by falling size. One with `fixed`
        cells has their label as its name.

    Examples
    --------
    >>> import anndata
    >>> adata = anndata.AnnData(shape=(40, 0))
    >>> adata.obsp["ties"] = nx.to_scipy_sparse_array(nx.ring_of_cliques(4, 10))
    >>> mocd.tl.hpmocd(adata, obsp="ties")
    >>> adata.obs["hpmocd"].value_counts().tolist()
    [10, 10, 10, 10]
    """
    if not is_instance(adata, "anndata", "AnnData"):
        raise TypeError(f"adata must be an AnnData, not {type(adata).__name__}")
    flags = {"use_weights": use_weights, "copy": copy, "scales": scales, "confidence": confidence}
    for name, value in (flags | {"directed": directed or False, "robustness": robustness}).items():
        validate.flag(name, value)
    if out is not False and (key_added != "hpmocd" or copy):
        raise TypeError("out takes the place of key_added and copy, so give it without those")
    key_added = key_added if isinstance(out, bool) else host.key_of_column(out)
    if use is not None:
        if not (obsp is None and adjacency is None and neighbors_key is None):
            raise TypeError("use takes the place of obsp, adjacency and neighbors_key")
        obsp = [host.key_of_graph(adata, one) for one in host.as_list(use)]
    if n_jobs is not None:
        options.setdefault("threads", threads_of_jobs(n_jobs))
    if not (isinstance(key_added, str) and key_added and "/" not in key_added):
        raise ValueError(f"key_added must be a name without '/', as in h5ad, not {key_added!r}")
    if obsp is not None and neighbors_key is not None:
        raise ValueError("give obsp or neighbors_key, not both")
    cells = Cells(adata, restrict_to)
    suffixed = restrict_to is not None and out is False and key_added in ("hpmocd", restrict_to[0])
    key = f"{key_added}_R" if suffixed else key_added
    wanted = _columns(key, resolution)
    given = host.given_graphs(adata, adjacency, obsp, neighbors_key)
    graph = _graph_to_search(adata, cells, given, use_weights, directed)
    known = None if known is None else cells.values(known, "known")
    check_selection(resolution=next(iter(wanted.values())), known=known)

    seed = random_state if rng is None else rng
    threads, restated = options.get("threads"), cells.search_options(options)
    facts: dict[str, Any]
    if update is not None:
        others = {"restrict_to": restrict_to, "scales": scales, "known": known}
        others |= {"several resolutions": key not in wanted}
        others |= {name: one for name, one in options.items() if name not in _OF_AN_UPDATE}
        for name in (name for name, one in others.items() if validate.is_given(one)):
            raise ValueError(f"update keeps the clusters, so it does not go with {name}")
        earlier = host.as_clusters(cells.column(update, "update"))
        partition, names, born = _updated(graph, restated, earlier, wanted[key])
        chosen, levels, facts = {key: partition}, {}, {"born": np.array(born, dtype=object)}
    else:
        front = search(graph, resolution=wanted.get(key), seed=seed, **restated)
        is_free = all(options.get(name) is None for name in (*LIMITS, "fixed", "features"))
        if resolution is None and known is None and is_free and len(given) == 1:
            front = _join_clouds(front, adata, cells, given[0], threads)
        if doubt := display.doubt(front, "{}"):
            warn(doubt)
        chosen = {name: front.select(resolution=one, known=known) for name, one in wanted.items()}
        levels = {f"{key}_scale_{level}": one for level, one in enumerate(front.scales()) if scales}
        facts, seed = {"has_structure": bool(front.has_structure)}, front.seed
    params = {"random_state": np.uint64(validate.seed(seed)), "use_weights": bool(use_weights)}
    params |= {name: one for name, one in options.items() if isinstance(one, int | float | str)}

    columns, entries = {}, {}
    for name, one in (chosen | levels).items():
        named = host.names_of(one, restated.get("fixed")) if update is None else names
        column = cells.categories(one.labels, named)
        columns[name] = column if update is None else host.in_order_of(earlier, column)
        entries[name] = _summary(one, wanted.get(name), params) | facts
        if robustness:
            values, categories = one.robustness(threads=threads), columns[name].categories
            entries[name]["robustness"] = cells.by_category(values, named, categories)
    for name, one in chosen.items() if confidence else ():
        entries[name]["confidence_key"] = f"{name}_confidence"
        columns[f"{name}_confidence"] = cells.numbers(one.confidence(threads=threads))
    if out is True:
        table = require("pandas", "anndata").DataFrame(columns, adata.obs_names)
        return table if len(columns) > 1 else next(iter(columns.values()))

    # Nothing is written before all has been found.
    adata = adata.copy() if copy else adata
    if adata.is_view:
        adata.uns = dict(adata.uns)  # any write makes it an object of its own
    for name in wanted:
        _drop_companions(adata, name, "scale_keys", "confidence_key")
    if scales:
        _drop_companions(adata, key, "scale_keys")
    for name, column in columns.items():
        adata.obs[name] = column
    adata.uns.update(entries)
    if levels:
        adata.uns[key] = {**adata.uns.get(key, {}), "scale_keys": np.array([*levels], dtype=object)}
    return adata if copy else None


def _updated(
    graph: Any, options: dict[str, Any], column: Any, resolution: float | None
) -> tuple[Partition, list[Any], list[str]]:
    """The partition with all cells placed, the name of each label, and the names that are new."""
    codes, old = column.cat.codes.to_numpy(), list(column.cat.categories)
    if (codes < 0).all():
        raise ValueError(f"update names the column {column.name!r}, which gives no cell a cluster")
    partition = Partition.from_labels(Graph(graph, **options), codes, resolution=resolution)
    of_codes = dict(enumerate(old[: codes.max() + 1]))
    is_text = not all(isinstance(name, numbers.Integral) for name in old)
    unused = (str(one) if is_text else one for one in host.unused_numbers(old))
    names = [
        of_codes[code] if code in of_codes else next(unused) for code in partition.ids.tolist()
    ]
    return partition, names, [str(name) for name in names if name not in old]


def _join_clouds(front: Front, adata: Any, cells: Cells, graph: Any, threads: int | None) -> Front:
    """`joining` is imported only here, because it needs scipy, which comes with anndata."""
    from mocd_plugin.points import joining

    is_plain = front.options["variant"] == "memetic" and not front[0].context.model.signed
    if is_plain and (points := host.points_behind(adata, graph)) is not None:
        return joining.join_clouds(front, cells.rows_of(points), threads, cells.is_restricted)
    return front


def _graph_to_search(
    adata: Any, cells: Cells, given: list[Any], use_weights: bool, directed: bool | None
) -> Any:
    """The graph among the clustered cells, or `Layers` of them if several are given."""
    graphs = []
    for graph in given:
        if not isinstance(graph, Graph):
            matrix = cells.among(host.as_matrix(adata, graph))
            if use_weights:
                host.refuse_distances(adata, graph)
            matrix = matrix if use_weights else (matrix != 0).astype(float)
            matrix = matrix + matrix.T if directed is not None and not directed else matrix
            graphs.append(_as_arcs(matrix) if directed else matrix)
        elif cells.is_restricted or not use_weights or directed is not None:
            raise ValueError(
                "a Graph has its nodes, weights and direction already, so restrict_to, use_weights "
                "and directed do not go with one; pass a matrix as adjacency"
            )
        else:
            graphs.append(_graph_of_cells(adata, graph))
    return graphs[0] if len(graphs) == 1 else Layers(graphs)


def _as_arcs(matrix: Any) -> Any:
    """A triangular matrix is read as arcs only where that was asked for."""
    rows, columns = matrix.nonzero()
    is_triangular = (rows <= columns).all() or (rows >= columns).all()
    return from_adjacency(matrix, directed=True) if is_triangular else matrix


def _columns(key: str, resolution: Any) -> dict[str, float | None]:
    if resolution is None:
        return {key: None}
    if isinstance(resolution, str) or not isinstance(resolution, Iterable):
        return {key: validate.resolution(resolution)}
    columns: dict[str, float | None] = {}
    for one in resolution:
        value = validate.resolution(one)
        # Rounded, or a range in steps of 0.1 would name a column 0.30000000000000004.
        shown = one if isinstance(one, numbers.Integral) else float(f"{float(str(one)):.12g}")
        columns[f"{key}_{shown}"] = value
    if not columns:
        raise ValueError("resolution is an empty list; pass None to have one picked")
    return columns


def _graph_of_cells(adata: Any, graph: Graph) -> Graph:
    """`graph` with its nodes as the cells 0 to n − 1. Where they have names, those decide."""
    if graph.n_nodes != adata.n_obs:
        raise ValueError(f"the graph has {graph.n_nodes} nodes, but there are {adata.n_obs} cells")
    names = getattr(graph.nodes, "names", ())
    labels = list(names if set(map(str, names)) & set(adata.obs_names) else graph.nodes)
    order = host.order_of_cells(adata, labels)
    if graph.nodes == range(adata.n_obs) and (order is None or (np.diff(order) > 0).all()):
        return graph
    return renumbered(graph, np.arange(adata.n_obs) if order is None else order)


def _summary(partition: Partition, asked: float | None, params: dict[str, Any]) -> dict[str, Any]:
    """A partition's entry in `uns`. It has no None, which h5ad cannot hold."""
    summary = {
        "params": params | {"resolution": partition.resolution if asked is None else asked},
        "modularity": partition.modularity,
        "stability": partition.stability,
    }
    if (features := partition.context.model.features) is not None:
        summary["feature_share"] = features.share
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
