"""Workbooks of Excel. A sheet is read as its CSV would be, so that a line is a row."""

from __future__ import annotations

import csv
import dataclasses
import io
import itertools
from collections.abc import Callable
from typing import Any

from mocd_plugin.io.decoding import library_errors
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.delimited import read_edge_list
from mocd_plugin.io.table.rows import MOST_TITLE_ROWS
from mocd_plugin.system.extras import require

_NO_VALUE = "a formula without a value"
_RECALCULATE = "open the workbook in a spreadsheet and save it, which stores the formulas' values"


def read(
    data: bytes, request: Request, reader: Callable[[bytes, Request], FileGraph] = read_edge_list
) -> FileGraph:
    openpyxl, text = require("openpyxl", "files"), io.StringIO()

    def load(values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)

    with library_errors("xlsx"):
        sheet = _sheet_of_edges(load(values=True).worksheets)
        rows, faults = _cells(sheet, lambda: load(values=False)[sheet.title])
    csv.writer(text).writerows(rows)
    try:
        graph = reader(
            text.getvalue().encode(), dataclasses.replace(request, separator=",", comment="")
        )
    except GraphFileError as error:
        for fault in (fault for fault, line in faults.items() if line == error.line):
            raise _refusal(fault, error.line) from None
        raise
    # In a graph of two sets, a name may have its column's heading and a colon in front.
    names = (*graph.nodes, *(graph._layers[0] if graph._layers else ())) if faults else ()
    used = {name.rpartition(":")[2] for name in names}
    for fault, line in faults.items():
        if fault in used:
            raise _refusal(fault, line)
    notes = [f"from the sheet {sheet.title!r}", *graph.notes]
    if faults and not (graph.weighted or request.unweighted):  # they may have hidden the weights
        notes.append(Doubt(f"no weights were found, and {_refusal(next(iter(faults)), 0).problem}"))
    return dataclasses.replace(graph, format="xlsx", notes=tuple(notes))


def _refusal(fault: str, line: int | None) -> GraphFileError:
    advice = _RECALCULATE if fault.endswith(_NO_VALUE) else "mend the cell, or delete its row"
    return GraphFileError(f"{fault}, which is no name and no weight; {advice}", line)


def _cells(sheet: Any, load_formulas: Callable[[], Any]) -> tuple[list[list[Any]], dict[str, int]]:
    """The rows, and the line of each cell that holds an error or a formula without a value.

    Such a cell is replaced by a text that describes it. It does no harm in a column that is unused.
    """
    rows, faults, empty = [], dict[str, int](), set()

    def mark(cell: Any, content: str) -> str:
        faults[text := f"cell {cell.coordinate} holds {content}"] = cell.row
        return text

    for row in sheet.iter_rows():
        rows.append([mark(c, c.value) if c.data_type == "e" else _plain(c.value) for c in row])
        # A formula whose stored value is empty text has another type.
        stored = (cell for cell in row if cell.value is None and hasattr(cell, "row"))
        empty |= {(cell.row, cell.column) for cell in stored if cell.data_type == "n"}
    if empty:
        formulas = load_formulas()
        formulas.reset_dimensions()
        for cell in itertools.chain.from_iterable(formulas.iter_rows()):
            if cell.data_type == "f" and (cell.row, cell.column) in empty:
                rows[cell.row - 1][cell.column - 1] = mark(cell, _NO_VALUE)
    return rows, faults


def _plain(value: Any) -> Any:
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
    if not filled:  # formulas without a value look empty
        return sheets[0]
    titles = [sheet.title for sheet in filled]
    raise GraphFileError(f"any of the sheets {titles} may hold the edges; name that one 'edges'")
