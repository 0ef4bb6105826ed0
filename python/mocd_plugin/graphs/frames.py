"""The labels of tables of pandas, polars, Arrow and numpy, and their columns of names."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._types import IntArray
from mocd_plugin.graphs.edge_array import first_appearances
from mocd_plugin.graphs.values import is_instance


def column_names(table: Any) -> list[Any] | None:
    """None for anything that has no named columns."""
    if is_instance(table, "pandas", "DataFrame") or is_instance(table, "polars", "DataFrame"):
        return list(table.columns)
    if is_instance(table, "pyarrow", "Table") or is_instance(table, "pyarrow", "RecordBatch"):
        return list(table.schema.names)
    return list(table.dtype.names) if isinstance(table, np.ndarray) and table.dtype.names else None


def columns_of(table: Any) -> list[Any]:
    """The columns of a table that has `column_names`."""
    if is_instance(table, "pandas", "DataFrame"):
        return [column for _, column in table.items()]
    if hasattr(table, "schema") and hasattr(table, "column"):
        return list(table.columns)
    return [table[name] for name in column_names(table) or ()]


class Labelled(NamedTuple):
    """A matrix with the names of its rows and its columns."""

    values: Any
    rows: list[Any]
    columns: list[Any]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)


def with_labels(matrix: Any) -> Any:
    """A DataFrame, or a table whose first column names its rows, as `Labelled`; else the matrix."""
    names = column_names(matrix)
    if names and len(names) > 1:
        first, *others = columns_of(matrix)
        labels = np.asarray(first).tolist()
        if names_the_other_columns(matrix) or all(isinstance(label, str) for label in labels):
            return Labelled(np.column_stack(list(map(np.asarray, others))), labels, names[1:])
        if is_instance(matrix, "pyarrow", "Table") and "string" in str(others[-1].type):
            *others, last = first, *others  # where Arrow keeps a DataFrame's index
            values = np.column_stack(list(map(np.asarray, others)))
            return Labelled(values, last.to_pylist(), names[:-1])
    if is_instance(matrix, "pandas", "DataFrame"):
        return Labelled(matrix.to_numpy(), matrix.index.tolist(), matrix.columns.tolist())
    return matrix


def names_the_other_columns(table: Any) -> bool:
    """Whether its first column does, as `read_csv` leaves a matrix if given no `index_col`."""
    names = column_names(table)
    if not names or len(table) != len(names) - 1 or len(table) < 2:
        return False
    # Under pandas's default headings, the nodes 1 and 2 could start two weighted edges.
    counted = names == list(range(len(names)))
    first = np.asarray(columns_of(table)[0]).tolist()
    return not counted and set(map(str, first)) == set(map(str, names[1:]))


def plain_type(kind: Any) -> Any:
    """Of Arrow's type for categories, the type of their values. Any other type stays as it is."""
    return kind.value_type if hasattr(kind, "index_type") else kind


def number_arrow_names(
    columns: Sequence[Any], as_text: bool
) -> tuple[tuple[Any, ...], IntArray] | None:
    """As `number_names`, for two columns of Arrow, without making an object of each cell.

    Returns None unless both hold text or integers and have no nulls. `as_text` makes text of
    integers, so that 7 in one column and "7" in the other are one node.
    """
    if not all(is_instance(column, "pyarrow", "ChunkedArray") for column in columns):
        return None
    arrow = sys.modules["pyarrow"]
    kinds = {plain_type(column.type) for column in columns}
    texts = kinds & {arrow.string(), arrow.large_string()}
    if not all(map(arrow.types.is_integer, kinds - texts)) or not len(columns[0]):
        return None
    if any(column.null_count for column in columns) or (
        len(kinds) > 1 and kinds != texts and not as_text
    ):
        return None
    common = arrow.large_string() if len(kinds) > 1 else kinds.pop()
    # Only the dictionary of a chunk that has one needs to be looked up, and not each of its cells.
    chunks = [chunk for column in columns for chunk in column.chunks if len(chunk)]
    names = [getattr(chunk, "dictionary", chunk).cast(common) for chunk in chunks]
    if any(part.null_count for part in names):
        return None
    if arrow.types.is_integer(common):
        known, parts = None, [part.to_numpy() for part in names]
    else:
        known, codes = _encode(arrow, arrow.chunked_array(names))
        parts = np.split(codes, np.cumsum(list(map(len, names)))[:-1])
    # The chunks of the first column fill the first column of `pairs`, and the others the second.
    narrow = all(0 <= int(part.min()) <= int(part.max()) < 2**31 for part in parts)
    pairs, start = np.empty((len(columns[0]), 2), np.int32 if narrow else parts[0].dtype), 0
    for chunk, part in zip(chunks, parts, strict=True):
        end, row = divmod(start, len(pairs))
        cells = part[chunk.indices.to_numpy()] if hasattr(chunk, "indices") else part
        pairs[row : row + len(chunk), end] = cells
        start += len(chunk)
    distinct, ends = first_appearances(pairs)
    nodes = arrow.array(distinct) if known is None else known.take(distinct)
    nodes = nodes.cast(arrow.large_string()) if as_text else nodes
    return tuple(nodes.to_numpy(zero_copy_only=False).tolist()), ends


def _encode(arrow: Any, texts: Any) -> tuple[Any, NDArray[Any]]:
    """A dictionary of the distinct texts, and each one's index into it.

    With a million distinct texts, grouping is faster than `dictionary_encode`, but only for the
    type `string`, which holds up to 2 GiB. It takes over three times as long for `large_string`.
    """
    if texts.nbytes < 2**31:
        texts = texts.cast(arrow.string())
    rows = np.arange(len(texts), dtype=np.int32 if len(texts) < 2**31 else np.int64)
    table = arrow.table({"text": texts, "row": rows})
    groups = table.group_by("text", use_threads=False).aggregate([("row", "list")])
    members = groups["row_list"].combine_chunks()
    codes = np.empty_like(rows)
    codes[members.flatten().to_numpy()] = rows[: len(groups)].repeat(
        members.value_lengths().to_numpy()
    )
    return groups["text"].combine_chunks(), codes
