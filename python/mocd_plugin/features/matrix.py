"""Read the caller's features as one matrix, with a row for each node."""

from typing import Any

import numpy as np
from scipy import sparse

from mocd_plugin._util.extras import is_instance, is_sparse
from mocd_plugin._util.types import IntArray, Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.membership import keys_for
from mocd_plugin.graph.node_options import node_rows
from mocd_plugin.graph.nodes import MISSING, Nodes
from mocd_plugin.io.matrix import check_arrays


def read_features(graph: Any, edges: Edges, given: Any) -> tuple[Any, Mask]:
    """A dense or sparse matrix, in which NaN is a missing value; and the nodes that have a row."""
    if is_sparse(given):
        check_arrays(given)
        rows = sparse.csr_matrix(given, dtype=np.float64, copy=True)
        rows.sum_duplicates()
        rows.eliminate_zeros()
        if rows.shape[0] != len(edges.nodes):
            raise ValueError(
                f"features has {rows.shape[0]} rows, but the graph has {len(edges.nodes)} nodes"
            )
        for entry in np.flatnonzero(~(np.abs(rows.data) <= 1e100))[:1]:
            node = edges.nodes[int(np.searchsorted(rows.indptr, entry, side="right")) - 1]
            raise ValueError(f"features gives node {node!r} the value {rows.data[entry]}")
        return rows, np.diff(rows.indptr) > 0
    if hasattr(given, "columns"):
        rows = _of_frame(edges, given)
    else:
        are_names = isinstance(given, list | tuple) and len(given) < len(edges.nodes)
        are_names = are_names and len(given) > 0 and all(isinstance(one, str) for one in given)
        parts = [_columns(graph, edges, one) for one in (given if are_names else [given])]
        rows = parts[0] if len(parts) == 1 else np.hstack(parts)
    return rows, ~np.isnan(rows).all(axis=1)


def _columns(graph: Any, edges: Edges, given: Any, name: str = "features") -> Any:
    return node_rows(graph, edges, given, name, as_categories=False, limits_width=False)


def _of_frame(edges: Edges, frame: Any) -> Any:
    """A frame of pandas goes by its index. Any other has its rows in node order."""
    is_pandas = is_instance(frame, "pandas", "DataFrame")
    places = _places(edges.nodes, frame) if is_pandas else None
    if places is not None:
        edges = edges._replace(nodes=frame.index)
    if not len(frame.columns):
        raise ValueError("features is a table without columns")
    if is_pandas and all(isinstance(one, np.dtype) and one.kind in "biuf" for one in frame.dtypes):
        rows = _columns(None, edges, frame.to_numpy(np.float64))
    else:
        columns = frame.items() if is_pandas else ((name, frame[name]) for name in frame.columns)
        named = ((f"the column {name!r} of features", _listed(one)) for name, one in columns)
        rows = np.hstack([_columns(None, edges, values, name) for name, values in named])
    # MISSING is −1, which picks the row that is appended.
    return rows if places is None else np.vstack([rows, np.full(rows.shape[1], np.nan)])[places]


def _listed(column: Any) -> list[Any]:
    """Categories become text, so that those that are numbers are not taken for amounts."""
    values = np.asarray(column, dtype=object).tolist()
    if str(column.dtype) != "category":
        return list(values)
    return [None if code < 0 else str(code) for code in column.cat.codes.tolist()]


def _places(nodes: Nodes, frame: Any) -> IntArray | None:
    """Each node's row or MISSING. None if the index only counts the rows, in node order."""
    index = frame.index
    counts_rows = np.array_equal(index, np.arange(len(index)))
    keys = nodes if counts_rows else keys_for(nodes, dict.fromkeys(index), "features")
    if counts_rows:
        for name, column in frame.items():
            is_key = column.dtype.kind in "iuO" and column.is_unique
            if is_key and column.isin(getattr(nodes, "names", ()) or nodes).mean() > 0.9:
                raise ValueError(
                    f"the column {name!r} of features holds the nodes; index by it, or drop it"
                )
        texts = list(map(str, keys))
        # Nodes that are numbers, or text of digits, may be meant as the numbers of the rows.
        if texts == list(map(str, range(len(keys)))) or not all(map(str.isdecimal, texts)):
            return None
    if not index.is_unique:
        raise ValueError(f"features has two rows for {index[index.duplicated()][0]!r}")
    places: IntArray = index.get_indexer(list(keys)).astype(np.int64)
    lacking = places == MISSING
    if len(nodes) and (lacking.any() if counts_rows else lacking.all()):
        raise ValueError(
            f"the index of features lacks the node {keys[int(np.argmax(lacking))]!r}; give it the "
            "nodes as its index, with rename(str) if those are text, or pass its to_numpy() if "
            "its rows are in the order of the nodes"
        )
    return places
