"""Parquet and Excel, through their own libraries."""

from __future__ import annotations

import contextlib
import csv
import dataclasses
import io
import itertools
import zipfile
from collections.abc import Iterator
from typing import Any

from mocd_plugin.io.decoding import check_expansion
from mocd_plugin.io.file_graph import FileGraph, GraphFileError, Request
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.column_table import ColumnTable
from mocd_plugin.io.table.columns import read_table
from mocd_plugin.io.table.delimited import read_edge_list
from mocd_plugin.io.table.rows import MOST_TITLE_ROWS
from mocd_plugin.system.extras import require
from mocd_plugin.system.memory import Footprint


@contextlib.contextmanager
def _library_errors(format: str) -> Iterator[None]:
    try:
        yield
    except (GraphFileError, MemoryError):
        raise
    except Exception as error:  # each library has many kinds of its own
        raise GraphFileError(f"cannot be read as {format}: {error}") from error


def read_parquet(data: bytes, request: Request) -> FileGraph:
    parquet, arrow = require("pyarrow.parquet", "files"), require("pyarrow", "files")
    with _library_errors("parquet"):
        file = parquet.ParquetFile(arrow.BufferReader(data))
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        check_expansion(len(data), sum(group.total_byte_size for group in groups))
        Footprint().require(0, file.metadata.num_rows)
        columns = ColumnTable(_without_row_numbers(file.read(), request), "parquet")
    graph, _ = read_table(columns, request)
    nodes = tuple(map(str, graph.nodes))
    if len(set(nodes)) < len(nodes):
        raise GraphFileError(
            "one end is a column of text and the other is not, and they share names"
        )
    return dataclasses.replace(graph, nodes=nodes, directed=request.direction(False))


def _without_row_numbers(table: Any, request: Request) -> Any:
    """pandas stores those of a frame that was sorted or filtered."""
    names, index = table.schema.names, "__index_level_0__"
    asked = {request.source, request.target, request.weight, request.layer}
    if len(names) < 3 or names[-1] != index or asked & {index, len(names), str(len(names))}:
        return table
    whole = "int" in str(table.schema.types[-1])
    return table.select(list(range(len(names) - 1))) if whole else table


def read_workbook(data: bytes, request: Request) -> FileGraph:
    """A sheet is read as its CSV would be, so a line is a row."""
    with _library_errors("a workbook"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise GraphFileError("this is a zip archive, and no workbook of Excel; unpack it")
        check_expansion(len(data), sum(member.file_size for member in archive.infolist()))
    openpyxl, text = require("openpyxl", "files"), io.StringIO()
    with _library_errors("xlsx"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet = _sheet_of_edges(book.worksheets)
        csv.writer(text).writerows(map(_cell, row) for row in sheet.values)
    as_csv = dataclasses.replace(request, separator=",", comment="")
    graph = read_edge_list(text.getvalue().encode(), as_csv)
    notes = (f"from the sheet {sheet.title!r}", *graph.notes)
    return dataclasses.replace(graph, format="xlsx", notes=notes)


def _cell(value: Any) -> Any:
    value = value.strip() if isinstance(value, str) else value
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _sheet_of_edges(sheets: list[Any]) -> Any:
    tops = {}
    for sheet in sheets:
        sheet.reset_dimensions()  # some writers state them wrongly, and rows would be lost
        rows = itertools.islice(filter(any, sheet.values), MOST_TITLE_ROWS)
        tops[sheet] = [[str(cell) for cell in row] for row in rows]
    filled = [sheet for sheet in sheets if tops[sheet]]
    for fitting in (
        filled,
        [sheet for sheet in filled if sheet.title.lower() in ("edges", "links", "edgelist")],
        [sheet for sheet in filled if any(map(headings.named_ends, tops[sheet]))],
    ):
        if len(fitting) == 1:
            return fitting[0]
    if not filled:
        raise GraphFileError("it holds no edges")
    titles = [sheet.title for sheet in filled]
    raise GraphFileError(f"any of the sheets {titles} may hold the edges; name that one 'edges'")
