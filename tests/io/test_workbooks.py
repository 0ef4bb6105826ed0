"""Workbooks, read and written."""

import io

import openpyxl
import pytest

import mocd_plugin as mocd
from mocd_plugin.io.write_table import TableWriter
from support.tables import edges_of, read


def workbook(*table):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["source", "target", "weight", "remark"], ["a", "b", 1], *table):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["b", "#N/A", 1], "this row has '#N/A'"),
        (["b", "c", "#DIV/0!"], "the weight '#DIV/0!'"),
        (["b", "=A2", 1], "a cell holds a formula without a value.*save it"),
        (["=B2", "=A2", "=C2"], "a cell holds a formula without a value"),
    ],
)
def test_a_cell_without_a_value_is_refused_only_where_it_is_used(row, message):
    with pytest.raises(mocd.GraphFileError, match=f"line 3: {message}"):
        read(workbook(row))
    assert len(read(workbook(["b", "c", 1, "#N/A"], ["c", "a", 1, "=A2"])).edges) == 3


def test_a_workbook_is_read_from_its_sheet_of_edges():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Id", "Label"])
    sheet = book.create_sheet("Ties")
    for row in [
        ["Ties in May"],
        [],
        ["Source", "Target", "Weight"],
        [1.0, "#b", 1.5],
        ["#b", "007", 2],
    ]:
        sheet.append(row)
    book.save(file)
    assert edges_of(read(file.getvalue())) == [("1", "#b", 1.5), ("#b", "007", 2)]


def test_a_workbook_has_a_limit_on_its_rows():
    writer = TableWriter("out.xlsx")
    writer.check({"node": ["a"] * (2**20 - 1)})
    with pytest.raises(ValueError, match="holds 1048575 rows"):
        writer.write({"node": ["a"] * 2**20}, io.BytesIO())
