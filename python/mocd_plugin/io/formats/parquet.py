"""Parquet: one file, or a folder of part files as Spark, Dask and DuckDB write it."""

import functools
import os
import re
import urllib.parse
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from mocd_plugin._util.extras import require
from mocd_plugin._util.memory import GRAPH_ALONE
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.decoding import check_expansion
from mocd_plugin.io.detect import PARQUET_MAGIC
from mocd_plugin.io.reading import GraphFileError, Reading, library_errors
from mocd_plugin.io.table.arrow import ArrowTable
from mocd_plugin.io.table.read import read_table
from mocd_plugin.io.table.table import SAMPLE_ROWS

#: Beside these, a folder also holds the files of old versions of the table.
_VERSIONED = ("_delta_log", ".hoodie", "metadata/*.metadata.json")
#: Markers and checksums start with `_` or a point.
_HIDDEN = re.compile(r"\.|_[^=]*$")


class Share(NamedTuple):
    """One rank's share of the row groups of a file, or of all part files of a folder."""

    path: Path
    rank: int
    size: int


def is_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(PARQUET_MAGIC)) == PARQUET_MAGIC


def read(source: bytes | Path | Share, reading: Reading) -> Edges:
    return read_table(_ParquetTable(source), reading)


def part_files(folder: Path) -> list[Path]:
    """The data files in a folder and below it, in the order of their numbers."""
    parts, seen = [], set[Path]()
    for root, folders, files in os.walk(folder, followlinks=True):
        real = Path(root).resolve()
        if real in seen:
            raise GraphFileError(f"links lead to {str(real)!r} twice, so its rows would repeat")
        seen.add(real)
        folders[:] = [name for name in folders if not _HIDDEN.match(name)]
        parts += [Path(root, name) for name in files if not _HIDDEN.match(name)]
    for place in seen.union(folder.resolve().parents):
        if any(any(place.glob(marker)) for marker in _VERSIONED):
            raise GraphFileError(
                "this is a table of Delta Lake, Hudi or Iceberg, whose folder may hold deleted "
                "rows; load it with its own library, and save that as Parquet"
            )
    if not parts:
        raise GraphFileError("this is a folder, and holds no part files")
    return sorted(parts, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), str(path)))


class _Part:
    """One file. It is open only while it is read, because a folder may hold thousands."""

    def __init__(self, source: bytes | Path, name: Path) -> None:
        self._arrow = require("pyarrow", "files")
        source = self._arrow.py_buffer(source) if isinstance(source, bytes) else source
        self._what = f"parquet, in its part {str(name)!r}" if name.name else "parquet"
        self._open = functools.partial(require("pyarrow.parquet", "files").ParquetFile, source)
        with library_errors(self._what), self._open() as file:
            self.schema, self.metadata = file.schema_arrow, file.metadata
            # Before its version 21, pyarrow gives the UUIDs of other writers as plain bytes.
            self._uuids = {one.path for one in file.schema if one.logical_type.type == "UUID"}
        for at, column in enumerate(self.schema.names):
            if column in self._uuids:
                self.schema = self.schema.set(at, self._arrow.field(column, self._arrow.uuid()))
        #: The row groups to read.
        self.groups = list(range(self.metadata.num_row_groups))
        #: The columns that are stated only by folders' names, as in `year=2020/part-0.parquet`.
        self.keys = {
            key: None if value == "__HIVE_DEFAULT_PARTITION__" else urllib.parse.unquote(value)
            for key, equals, value in (folder.partition("=") for folder in name.parent.parts)
            if equals and key not in self.schema.names
        }

    @property
    def row_count(self) -> int:
        return int(sum(self.metadata.row_group(group).num_rows for group in self.groups))

    def read(self, names: list[str], whole: bool) -> Any:
        """A table of these columns: all rows of the `groups`, or only the file's first rows."""
        stored = [name for name in names if name not in self.keys]
        rows = self.row_count if whole else min(self.metadata.num_rows, SAMPLE_ROWS)
        with library_errors(self._what):
            # Under four bytes a row, the file holds indices into a dictionary, and these are kept.
            coded = [name for name in stored if whole and 0 < self._size_of(name) < 4 * rows]
            # Categories are read so anyway, and would lose their order if they were listed too.
            coded = [name for name in coded if not hasattr(self.schema.field(name).type, "ordered")]
            with self._open(read_dictionary=coded) as file:
                if whole or not rows:
                    table = file.read_row_groups(self.groups, stored)
                else:
                    table = next(file.iter_batches(rows, columns=stored))
            columns = {name: table.column(name) for name in stored}
            columns |= {n: columns[n].cast(self._arrow.uuid()) for n in self._uuids & {*stored}}
        for name in self.keys.keys() & names:
            key = self._arrow.scalar(self.keys[name], "string")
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


class _ParquetTable(ArrowTable):
    """A table that reads a column only when it is needed."""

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
        schema = first.schema
        for key in first.keys:
            schema = schema.append(require("pyarrow", "files").field(key, "string"))
        with library_errors("parquet"):
            super().__init__(schema)
        self.order = [column for column in self.order if column < len(first.schema)]
        self._loaded: dict[str, Any] = {}

    def _cells(self, columns: Sequence[int], whole: bool = True) -> list[Any]:
        """Columns that are asked for together are unpacked side by side."""
        names = [self._schema.names[column] for column in columns]
        if not whole:
            tables: list[Any] = []
            for part in self._parts:
                if sum(map(len, tables)) < SAMPLE_ROWS:
                    tables.append(part.read(names, whole))
            return [_joined(tables, name) for name in names]
        if new := [name for name in dict.fromkeys(names) if name not in self._loaded]:
            tables = [part.read(new, whole) for part in self._own_parts]
            self._loaded |= {name: _joined(tables, name) for name in new}
        return [self._loaded[name] for name in names]


def _dealt(parts: list[_Part], share: Share) -> list[_Part]:
    """Leave each part only those row groups that start in this rank's stretch of all rows."""
    total, start = max(sum(part.row_count for part in parts), 1), 0
    for part in parts:
        groups, part.groups = part.groups, []
        for group in groups:
            if start * share.size // total == share.rank:
                part.groups.append(group)
            start += part.metadata.row_group(group).num_rows
    if not any(part.groups for part in parts):
        raise GraphFileError("this rank gets no edges")
    return [part for part in parts if part.groups]


def _joined(tables: list[Any], name: str) -> Any:
    """One column of all the parts, which may store it in different types."""
    arrow, columns = require("pyarrow", "files"), [table[name] for table in tables]
    with library_errors("parquet"):
        if len({column.type for column in columns}) > 1:
            columns = [one.cast(getattr(one.type, "value_type", one.type)) for one in columns]
        tables = [arrow.table({name: column}) for column in columns]
        return arrow.concat_tables(tables, promote_options="permissive")[name]
