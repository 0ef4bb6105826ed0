"""Tables of Arrow, and through its stream interface those of polars, DuckDB and others."""

import uuid
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._util.extras import is_instance, require
from mocd_plugin._util.types import IntArray
from mocd_plugin.io.table.in_memory import ArrayTable
from mocd_plugin.io.table.names import first_appearances
from mocd_plugin.io.table.table import SAMPLE_ROWS


def in_arrow(data: Any) -> Any:
    """A frame of any library but pandas as a table of Arrow. Anything else stays as it is."""
    if hasattr(type(data), "collect_schema") and hasattr(type(data), "collect"):
        data = data.collect()  # a lazy frame
    if is_instance(data, "polars", "DataFrame") and "Object" in map(str, data.dtypes):
        return data.to_dict(as_series=False)  # Arrow would get the objects' addresses
    is_foreign = hasattr(type(data), "__arrow_c_stream__") and not any(
        is_instance(data, "pandas", kind) for kind in ("DataFrame", "Series")
    )
    return require("pyarrow", "files").table(data) if is_foreign else data


class ArrowTable(ArrayTable):
    """Text is numbered inside Arrow, without making an object of each cell."""

    def __init__(self, schema: Any, table: Any = None) -> None:
        """pandas stores an index as the last columns, and lists them in the schema's metadata."""
        self._arrow, self._schema, self._table = require("pyarrow", "files"), schema, table
        names = schema.names
        stored = (schema.pandas_metadata or {}).get("index_columns", [])
        labels = [None if name.startswith("__index_level_") else name for name in names]
        levels = [at for at, name in enumerate(names) if name in stored or labels[at] is None]
        super().__init__(labels, names, levels)

    def _cells(self, columns: Sequence[int], whole: bool = True) -> list[Any]:
        """The columns as chunked arrays: all of their cells, or else at least their first ones."""
        return [self._table.column(column) for column in columns]

    def array(self, column: int, whole: bool = True) -> NDArray[Any]:
        [cells] = self._cells([column], whole)
        cells = cells if whole else cells[:SAMPLE_ROWS]
        types = self._arrow.types
        if types.is_dictionary(cells.type) and types.is_integer(cells.type.value_type):
            cells = cells.cast(cells.type.value_type)
        if (types.is_integer(cells.type) or types.is_floating(cells.type)) and not cells.null_count:
            return np.asarray(cells.to_numpy())
        values = (str(one) if isinstance(one, uuid.UUID) else one for one in cells.to_pylist())
        return np.fromiter(values, dtype=object, count=len(cells))

    def categories(self, column: int) -> tuple[Any, ...]:
        [cells] = self._cells([column])
        chunks = cells.chunks if getattr(cells.type, "ordered", False) else ()
        return tuple(name for chunk in chunks for name in chunk.dictionary.to_pylist())

    def holds_uuids(self, column: int) -> bool:
        return getattr(self._schema.field(column).type, "extension_name", "") == "arrow.uuid"

    def _numbered(self, *columns: int) -> tuple[Sequence[Any], IntArray]:
        arrow, both = self._arrow, self._cells(columns)
        # Only the dictionary of a chunk that has one needs to be looked up, and not each cell.
        chunks = [chunk for cells in both for chunk in cells.chunks if len(chunk)]
        names = [getattr(chunk, "dictionary", chunk) for chunk in chunks]
        is_text = {str(part.type) for part in names} <= {"string", "large_string", "string_view"}
        if not chunks or not is_text or any(part.null_count for part in (*chunks, *names)):
            return super()._numbered(*columns)
        known, codes = _encode(arrow, [part.cast(arrow.large_string()) for part in names])
        parts = np.split(codes, np.cumsum(list(map(len, names)))[:-1])
        coded = [
            part[chunk.indices.to_numpy()] if hasattr(chunk, "indices") else part
            for chunk, part in zip(chunks, parts, strict=True)
        ]
        distinct, ends = first_appearances(np.column_stack(np.split(np.concatenate(coded), 2)))
        return tuple(known.take(distinct).to_numpy(zero_copy_only=False).tolist()), ends


def _encode(arrow: Any, parts: list[Any]) -> tuple[Any, NDArray[Any]]:
    """A dictionary of the distinct texts, and each one's index into it.

    With a million distinct texts, grouping is faster than `dictionary_encode`, but only for the
    type `string`, which holds up to 2 GiB. It takes over three times as long for `large_string`.
    """
    texts = arrow.chunked_array(parts)
    texts = texts.cast(arrow.string()) if texts.nbytes < 2**31 else texts
    rows = np.arange(len(texts), dtype=np.int32 if len(texts) < 2**31 else np.int64)
    table = arrow.table({"text": texts, "row": rows})
    groups = table.group_by("text", use_threads=False).aggregate([("row", "list")])
    members = groups["row_list"].combine_chunks()
    codes = np.empty_like(rows)
    counts = members.value_lengths().to_numpy()
    codes[members.flatten().to_numpy()] = rows[: len(groups)].repeat(counts)
    return groups["text"].combine_chunks(), codes
