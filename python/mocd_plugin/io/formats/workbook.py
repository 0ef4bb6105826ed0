"""Workbooks of Excel. A sheet is read as its CSV would be, so that a line is a row."""

import csv
import datetime
import io
import itertools
from collections.abc import Callable
from typing import Any

from mocd_plugin._util.extras import require
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.reading import GraphFileError, Reading, library_errors
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.table import NO_VALUE
from mocd_plugin.io.text.edge_list import read_edge_list, read_text_matrix
from mocd_plugin.io.text.rows import MOST_TITLE_ROWS

_RECALCULATE = "open the workbook in a spreadsheet and save it, which stores the formulas' values"


def read(data: bytes, reading: Reading) -> Edges:
    openpyxl, text = require("openpyxl", "files"), io.StringIO()

    def load(values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)

    with library_errors("xlsx"):
        sheet = _sheet_of_edges(load(values=True).worksheets)
        csv.writer(text).writerows(_cells(sheet, lambda: load(values=False)[sheet.title]))
    reader = read_text_matrix if reading.format == "matrix" else read_edge_list
    try:
        edges = reader(text.getvalue().encode(), reading.but(separator=",", comment=""))
    except GraphFileError as error:
        if NO_VALUE not in error.problem:
            raise
        raise GraphFileError(
            f"a cell holds a formula without a value; {_RECALCULATE}", error.line
        ) from None
    notes = (f"from the sheet {sheet.title!r}", *edges.notes)
    return edges._replace(format="xlsx", notes=notes)


def _cells(sheet: Any, load_formulas: Callable[[], Any]) -> list[list[Any]]:
    """The rows. A formula without a stored value would look empty, and becomes `NO_VALUE`."""
    rows, empty = [], set()
    for row in sheet.iter_rows():
        rows.append([_plain(cell.value) for cell in row])
        # A formula whose stored value is empty text has another type.
        stored = (cell for cell in row if cell.value is None and hasattr(cell, "row"))
        empty |= {(cell.row, cell.column) for cell in stored if cell.data_type == "n"}
    if empty:
        formulas = load_formulas()
        formulas.reset_dimensions()
        for cell in itertools.chain.from_iterable(formulas.iter_rows()):
            if cell.data_type == "f" and (cell.row, cell.column) in empty:
                rows[cell.row - 1][cell.column - 1] = NO_VALUE
    return rows


def _plain(value: Any) -> Any:
    value = value.strip() if isinstance(value, str) else value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date()  # a workbook has no dates without a time
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if is_whole else value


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
