"""Read a table that has a row for each node, and a heading over each column."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from mocd_plugin.io.decoding import decompress, to_utf8
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table.table import ALWAYS_MISSING, MISSING_AMONG_NUMBERS, are_numbers
from mocd_plugin.io.text.node_labels import node_finder
from mocd_plugin.io.text.rows import MOST_TITLE_ROWS, Row, first_rows
from mocd_plugin.io.text.separator import SEPARATORS

#: The headings of the column that names the nodes. Without any, it is the first.
_OF_NODES = ("node", "id", "name", "vertex", "node_id", "node id")
_IN_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,]\d{3})?|0")


def read_node_columns(
    path: str, names: Collection[str], wanted: Sequence[str], encoding: str | None
) -> tuple[dict[str, dict[str, Any]], int]:
    """The values by node in each `wanted` column, and the number of rows that name no node.

    If none is wanted, all are read, and the table need have no header.
    """
    try:
        data = to_utf8(decompress(Path(path).read_bytes()), encoding)
        header, rows = _divided(data, list(map(_plain, wanted))) if wanted else _whole(data, names)
        headings = _headings(header)
        # R writes no heading over the names of its rows.
        headings = [""] * all(row.width > header.width for row in rows) + headings
        columns = [headings.index(_plain(one)) for one in wanted]
        own, of_nodes = _rows_of_nodes(rows, headings, columns, names)
        if not wanted:  # a first column without a heading only numbers the rows
            columns = [at for at, one in enumerate(headings) if at != own and (at or one)]
            wanted = [f"{at + 1}: {headings[at]}" for at in columns]
        # R quotes all text, and so a bare NA is missing.
        quotes_text = b'"' in data and b'"NA"' not in data
        values = {
            one: dict(zip(of_nodes, _typed(list(of_nodes.values()), at, quotes_text), strict=True))
            for one, at in zip(wanted, columns, strict=True)
        }
    except GraphFileError as error:
        raise GraphFileError(error.problem, error.line, path) from None
    return values, len(rows) - len(of_nodes)


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _headings(row: Row) -> list[str]:
    """A header may be written as a comment."""
    return [_plain(row.cell(0).lstrip("#")), *map(_plain, row.fields[1:])]


def _divided(data: bytes, wanted: list[str]) -> tuple[Row, list[Row]]:
    """The header, which is the first row with all `wanted` headings, and the rows below it."""
    widest: list[str] = []
    for separator in SEPARATORS:
        for place, row in enumerate(first_rows(data, separator, "", MOST_TITLE_ROWS + 1)[0]):
            headings = _headings(row)
            if row.width > 1 and all(one in headings for one in wanted):
                for one in (one for one in wanted if headings.count(one) > 1):
                    raise GraphFileError(f"two columns have the heading {one!r}", row.line)
                below = first_rows(data, separator, "", len(data))[0][place + 1 :]
                return row, [one for one in below if one.fields != row.fields and any(one.fields)]
            widest = max(widest, row.fields, key=len) if separator != " " else widest
    raise GraphFileError(f"it needs a column of nodes and the columns {wanted}, and has {widest}")


def _whole(data: bytes, names: Collection[str]) -> tuple[Row, list[Row]]:
    """The same where no heading is known. The header is the first row of the table's full width."""
    node_of = node_finder(names)

    def fit(separator: str) -> int:
        rows = first_rows(data, separator, "")[0]
        return sum(row.width > 1 and any(map(node_of, row.fields[:3])) for row in rows)

    rows = [
        row for row in first_rows(data, max(SEPARATORS, key=fit), "", len(data))[0] if row.width > 1
    ]
    if not rows:
        raise GraphFileError("it needs a column of nodes, and a column for each feature")
    width = max(row.width for row in rows[-100:])
    first = next(at for at, row in enumerate(rows) if row.width >= width - 1)
    # A row that is one cell short is a title, unless it is R's header over the names of nodes.
    if rows[first].width < width and not node_of(rows[first + 1].cell(0)):
        first += 1
    headings = _headings(rows[first])
    is_header = {*headings} & {*_OF_NODES} or headings == list(map(str, range(width)))
    if node_of(rows[first].cell(0)) and not is_header:
        return Row(0, [f"column {at + 1}" for at in range(width)], False), rows[first:]
    return rows[first], [row for row in rows[first + 1 :] if row.fields != rows[first].fields]


def _rows_of_nodes(
    rows: list[Row], headings: list[str], taken: list[int], names: Collection[str]
) -> tuple[int, dict[str, Row]]:
    """The column that names the nodes, and the row of each node that has one."""
    node_of = node_finder(names)
    named = [headings.index(one) for one in _OF_NODES if one in headings]
    if not named and not headings[0]:  # it may only number the rows, beside a column of nodes
        distinct = ({node_of(row.cell(at)) for row in rows} - {None} for at in range(len(headings)))
        named = [at for at, own in enumerate(distinct) if at == 0 or 1.1 * len(own) > len(rows)]
    named = named or [0]
    fitting = [at for at in named if at not in taken and any(node_of(row.cell(at)) for row in rows)]
    if len({tuple(node_of(row.cell(at)) for row in rows) for at in fitting}) != 1:
        raise GraphFileError(
            f"{'several columns name' if fitting else 'no column names'} the graph's nodes, such "
            f"as {next(iter(names))!r}; let just one have the heading 'node', 'id' or 'name'"
        )
    found: dict[str, Row] = {}
    if (
        2 * sum(node_of(row.cell(fitting[0])) is not None for row in rows)
        < min(len(rows), len(names)) / 5
    ):
        raise GraphFileError("hardly any row names a node; put the nodes in a column headed 'node'")
    for row in rows:
        if (node := node_of(row.cell(fitting[0]))) is None:
            continue
        if row.width > len(headings):
            problem = f"it has {row.width} cells under {len(headings)} headings"
            raise GraphFileError(f"{problem}; quote a value that holds the separator", row.line)
        if found.setdefault(node, row).fields != row.fields:
            raise GraphFileError(
                f"{node!r} has two rows that differ, in the column of nodes", row.line
            )
    return fitting[0], found


def _typed(rows: list[Row], column: int, quotes_text: bool) -> list[Any]:
    """Numbers if most cells are, and else text without letter case. A missing value is None."""
    cells = ["" if row.cell(column) in ALWAYS_MISSING else row.cell(column) for row in rows]
    if not are_numbers(cells):
        if "NA" in cells and not quotes_text:
            problem = "'NA' may be a category or a missing value; rename it, or leave it empty"
            raise GraphFileError(problem, rows[cells.index("NA")].line)
        return [None if cell in ("", "NA") else _plain(cell) for cell in cells]
    cells = ["" if cell in MISSING_AMONG_NUMBERS else cell for cell in cells]
    given = [cell for cell in cells if cell]
    marks = {mark for cell in given for mark in ",." if mark in cell}
    # 1.200 is as doubtful as 1,200 where other cells have no point.
    is_doubtful = "," in marks or (marks and not all("." in cell for cell in given))
    if len(marks) > 1 or (is_doubtful and all(map(_IN_THOUSANDS.fullmatch, given))):
        row = next(row for row in rows if min(marks) in row.cell(column))
        problem = f"the mark in {row.cell(column)!r} may group thousands"
        raise GraphFileError(f"{problem}; write all numbers with a decimal point alone", row.line)
    return [_number(cell, row) if cell else None for cell, row in zip(cells, rows, strict=True)]


def _number(cell: str, row: Row) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        problem = f"{cell!r} stands among numbers; leave the cell empty if its value is missing"
        raise GraphFileError(problem, row.line) from None
