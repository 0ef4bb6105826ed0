"""Parquet: one file, or a folder of part files as Spark, Dask and DuckDB write it."""

from __future__ import annotations

import copy
import dataclasses
import os
import re
import urllib.parse
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin._types import IntArray
from mocd_plugin.graphs.frames import plain_type
from mocd_plugin.io.decoding import check_expansion, library_errors
from mocd_plugin.io.detect import PARQUET_MAGIC
from mocd_plugin.io.file_graph import FileGraph, GraphFileError, Request
from mocd_plugin.io.table.column_table import ColumnTable
from mocd_plugin.io.table.columns import read_table
from mocd_plugin.io.table.rows import SAMPLE_ROWS
from mocd_plugin.system.extras import require
from mocd_plugin.system.memory import GRAPH_ALONE


class Share(NamedTuple):
    """One rank's share of the row groups of a file, or of all part files of a folder."""

    path: Path
    rank: int
    size: int


def is_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(PARQUET_MAGIC)) == PARQUET_MAGIC


def read(source: bytes | Path | Share, request: Request) -> FileGraph:
    table = _ParquetTable(source)
    graph, ends = read_table(table, request)
    if all(map(table.holds_integers, ends)):
        graph = dataclasses.replace(graph, _numbered=True)
    elif not set(map(type, graph.nodes)) <= {str}:  # floats, dates and the like
        texts = list(map(str, graph.nodes))
        nodes = {text: place for place, text in enumerate(dict.fromkeys(texts))}
        places = np.array([nodes[text] for text in texts], dtype=np.int64)
        graph = dataclasses.replace(graph, nodes=tuple(nodes), edges=places[graph.edges])
    return dataclasses.replace(graph, directed=request.direction(False))


def part_files(folder: Path) -> list[Path]:
    """In the order of their numbers. Markers and checksums start with `_` or a point."""
    if (folder / "_delta_log").exists() or any(folder.glob("metadata/*.metadata.json")):
        raise GraphFileError(
            "this is a table of Delta Lake or Iceberg, whose folder may hold deleted rows; load "
            "it with its own library, and save that as Parquet"
        )
    parts = [
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(re.match(r"\.|_[^=]*$", name) for name in path.relative_to(folder).parts)
    ]
    if not parts:
        raise GraphFileError("this is a folder, and holds no part files")
    return sorted(parts, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), str(path)))


class _Part:
    """One file. It is open only while it is read, because a folder may hold thousands."""

    def __init__(self, source: bytes | Path, name: Path) -> None:
        self._source = source
        self._what = f"parquet, in its part {str(name)!r}" if name.name else "parquet"
        #: The columns that are stated by folders' names, as in `year=2020/part-0.parquet`.
        self.keys = {
            key: None if value == "__HIVE_DEFAULT_PARTITION__" else urllib.parse.unquote(value)
            for key, equals, value in (folder.partition("=") for folder in name.parent.parts)
            if equals
        }
        self._arrow = require("pyarrow", "files")
        self._parquet = require("pyarrow.parquet", "files")
        with library_errors(self._what), self._open() as file:
            self.schema, self.metadata = file.schema_arrow, file.metadata
        self.groups: Sequence[int] = range(self.metadata.num_row_groups)

    @property
    def row_count(self) -> int:
        return int(sum(self.metadata.row_group(group).num_rows for group in self.groups))

    def _open(self, **options: Any) -> Any:
        source = self._source
        opened = (
            self._arrow.BufferReader(source) if isinstance(source, bytes) else os.fspath(source)
        )
        return self._parquet.ParquetFile(opened, **options)

    def read(self, names: list[str], whole: bool) -> Any:
        """A table of these columns: all their rows, or only the first ones."""
        stored = [name for name in names if name not in self.keys or name in self.schema.names]
        rows = self.row_count if whole else min(self.metadata.num_rows, SAMPLE_ROWS)
        with library_errors(self._what):
            # Under four bytes a row, the file holds indices into a dictionary, and these are kept.
            coded = [name for name in stored if whole and 0 < self._size_of(name) < 4 * rows]
            # Categories are read so anyway, and would lose their order if they were listed too.
            coded = [name for name in coded if not hasattr(self.schema.field(name).type, "ordered")]
            with self._open(read_dictionary=coded) as file:
                table = (
                    file.read_row_groups(self.groups, stored)
                    if whole or not rows
                    else next(file.iter_batches(rows, columns=stored))
                )
            columns = {name: table.column(name) for name in stored}
        for name in set(names) - set(stored):
            key = self._arrow.scalar(self.keys[name], self._arrow.string())
            columns[name] = self._arrow.repeat(key, len(table) if stored else rows)
        return self._arrow.table(columns)

    def _size_of(self, name: str) -> int:
        """A column's bytes once it is unpacked. Raises if that is too many."""
        groups = map(self.metadata.row_group, self.groups)
        chunks = [group.column(n) for group in groups for n in range(group.num_columns)]
        own = [chunk for chunk in chunks if chunk.path_in_schema == name]
        size = int(sum(chunk.total_uncompressed_size for chunk in own))
        check_expansion(sum(chunk.total_compressed_size for chunk in own), size)
        return size


class _ParquetTable(ColumnTable):
    """A table that reads a column only when it is needed. Names become text, as in any file."""

    as_matrix = "load it with pandas, and pass that to from_adjacency"
    format = "parquet"

    def __init__(self, given: bytes | Path | Share) -> None:
        source = given.path if isinstance(given, Share) else given
        if isinstance(source, Path) and source.is_dir():
            parts = [_Part(path, path.relative_to(source)) for path in part_files(source)]
        else:
            parts = [_Part(source, Path())]
        self._parts = [part for part in parts if part.metadata.num_rows] or parts[:1]
        first = self._parts[0]
        for part in self._parts:
            if {*part.schema.names, *part.keys} != {*first.schema.names, *first.keys}:
                raise GraphFileError(
                    f"its part files differ in their columns, {first.schema.names} and "
                    f"{part.schema.names}; keep only one table's files in the folder"
                )
        # Every rank looks at the same first rows, so that all take the same columns.
        self._own_parts = _dealt(self._parts, given) if isinstance(given, Share) else self._parts
        GRAPH_ALONE.require(0, sum(part.row_count for part in self._own_parts))
        keys = [key for key in first.keys if key not in first.schema.names]
        self._names = [*first.schema.names, *keys]
        self._loaded: dict[int, Any] = {}
        with library_errors("parquet"):
            self._describe_arrow(first.schema, keys)

    def holds_integers(self, column: int) -> bool:
        return bool(require("pyarrow", "files").types.is_integer(self._column(column).type))

    def _column(self, column: int) -> Any:
        self._load([column])
        return self._loaded[column]

    def _ends(self, columns: Sequence[int]) -> tuple[tuple[Any, ...], IntArray]:
        self._load(columns)  # together, so that Arrow unpacks them side by side
        return self._number(columns, as_text=True)

    def _load(self, columns: Sequence[int]) -> None:
        names = {column: self._names[column] for column in columns if column not in self._loaded}
        tables = [part.read(list(names.values()), whole=True) for part in self._own_parts if names]
        self._loaded |= {column: _joined(tables, name) for column, name in names.items()}

    def _first_rows(self, column: int) -> Any:
        name, tables = self._names[column], list[Any]()
        for part in self._parts:
            if sum(map(len, tables)) < SAMPLE_ROWS:
                tables.append(part.read([name], whole=False))
        return _joined(tables, name)[:SAMPLE_ROWS]


def _dealt(parts: list[_Part], share: Share) -> list[_Part]:
    """The parts, each with only those row groups that start in this rank's stretch of all rows."""
    total, start, own = sum(part.row_count for part in parts), 0, []
    for part in parts:
        groups = []
        for group in part.groups:
            groups += [group] * (start * share.size // max(total, 1) == share.rank)
            start += part.metadata.row_group(group).num_rows
        if groups:
            own.append(copy.copy(part))
            own[-1].groups = groups
    if not own:
        raise GraphFileError("this rank gets no edges")
    return own


def _joined(tables: list[Any], name: str) -> Any:
    """One column of all the parts, which may store it in different types."""
    arrow, columns = require("pyarrow", "files"), [table[name] for table in tables]
    with library_errors("parquet"):
        if len({column.type for column in columns}) > 1:
            columns = [one.cast(plain_type(one.type)) for one in columns]
        tables = [arrow.table({name: column}) for column in columns]
        return arrow.concat_tables(tables, promote_options="permissive")[name]
