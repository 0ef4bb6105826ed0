"""Read a table that has a row for each node: its label, or its values under headings."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from mocd_plugin.io.decoding import decompress, to_utf8
from mocd_plugin.io.reading import GraphFileError, blaming
from mocd_plugin.io.table.names import NUMBER, plain_number, spelling_keys
from mocd_plugin.io.table.table import ALWAYS_MISSING, MISSING_AMONG_NUMBERS, are_numbers
from mocd_plugin.io.text.rows import MOST_TITLE_ROWS, Row, first_rows
from mocd_plugin.io.text.separator import SEPARATORS

#: The headings of the column that names the nodes. Without any, it is the first.
_OF_NODES = ("node", "id", "name", "vertex", "node_id", "node id")
_IN_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,]\d{3})?|0")


def read_node_labels(path: str, names: Collection[str], encoding: str | None) -> dict[str, str]:
    """Rows above the first node are titles or a header. An empty label is none."""
    with blaming(path):
        table = _NodeTable(path, names, [], encoding)
        rows = [(row, table.node_of(row.cell(0))) for row in table.rows]
        given = {row.cell(1) for row, node in rows if node is not None and row.width > 1}
        labels: dict[str, str] = {}
        for row, node in rows:
            first, label = row.cell(0), row.cell(1)
            if node is None:
                # A header's second cell is not a label that other rows have too.
                is_header = given and not labels and label not in given
                if not is_header and not first.startswith(("#", "sep=")):
                    raise GraphFileError(f"{first!r} is no node of the graph", row.line)
            elif row.width > 2:
                problem = f"a row must be a node and its label, not {row.width} cells"
                raise GraphFileError(problem, row.line)
            elif label and labels.setdefault(node, label) != label:
                problem = f"{node!r} has two labels, {labels[node]!r} and {label!r}"
                raise GraphFileError(problem, row.line)
    return labels


def read_node_columns(
    path: str, names: Collection[str], wanted: Sequence[str], encoding: str | None
) -> tuple[dict[str, dict[str, Any]], int]:
    """The values by node in each `wanted` column, and the number of rows that name no node.

    If none is wanted, all are read, and the table need have no header.
    """
    with blaming(path):
        table = _NodeTable(path, names, wanted, encoding)
        header = table.headed() if wanted else table.widest()
        rows = [row for row in table.rows if row.line > header.line and row.fields != header.fields]
        rows = rows if wanted else [row for row in rows if row.width > 1]
        headings = _headings(header)
        # R writes no heading over the names of its rows.
        headings = [""] * all(row.width > header.width for row in rows) + headings
        columns = [headings.index(_plain(one)) for one in wanted]
        own, of_nodes = table.of_nodes(rows, headings, columns)
        if not wanted:  # a first column without a heading only numbers the rows
            columns = [at for at, one in enumerate(headings) if at != own and (at or one)]
            wanted = [f"{at + 1}: {headings[at]}" for at in columns]
        values = {
            one: dict(zip(of_nodes, _typed(list(of_nodes.values()), at, table.quoted), strict=True))
            for one, at in zip(wanted, columns, strict=True)
        }
    return values, len(rows) - len(of_nodes)


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _headings(row: Row) -> list[str]:
    """A header may be written as a comment."""
    return [_plain(row.cell(0).lstrip("#")), *map(_plain, row.fields[1:])]


class _NodeTable:
    """All rows, divided so that they show the `wanted` headings, or else the most nodes."""

    def __init__(
        self, path: str, names: Collection[str], wanted: Sequence[str], encoding: str | None
    ) -> None:
        self._names, self._wanted = names, list(map(_plain, wanted))
        self._by_key = dict(zip(spelling_keys(list(names)), names, strict=True))
        data = to_utf8(decompress(Path(path).read_bytes()), encoding)
        #: R quotes all text, and so a bare NA is missing.
        self.quoted = b'"' in data and b'"NA"' not in data
        separator = max(SEPARATORS, key=lambda one: self._fit(first_rows(data, one, "")[0]))
        self.rows = first_rows(data, separator, "", len(data))[0]

    def _fit(self, rows: list[Row]) -> tuple[bool, int, bool]:
        split = [row for row in rows if row.width > 1]
        if self._wanted and any(map(self._is_header, split[: MOST_TITLE_ROWS + 1])):
            return True, 0, True
        return False, sum(any(map(self.node_of, row.fields[:3])) for row in split), bool(split)

    def _is_header(self, row: Row) -> bool:
        return row.width > 1 and set(self._wanted) <= set(_headings(row))

    def node_of(self, cell: str) -> str | None:
        """A cell may be another spelling of a name, or have the apostrophe that guards CSV."""
        if cell in self._names:
            return cell
        [key] = spelling_keys([cell])
        forms = key, key.removeprefix("'"), plain_number(key) if NUMBER.fullmatch(key) else key
        return next((self._by_key[form] for form in forms if form in self._by_key), None)

    def headed(self) -> Row:
        """The first row with all wanted headings."""
        top = self.rows[: MOST_TITLE_ROWS + 1]
        for row in filter(self._is_header, top):
            for one in (one for one in self._wanted if _headings(row).count(one) > 1):
                raise GraphFileError(f"two columns have the heading {one!r}", row.line)
            return row
        widest = max((row.fields for row in top), key=len, default=[])
        raise GraphFileError(
            f"it needs a column of nodes and the columns {self._wanted}, and has {widest}"
        )

    def widest(self) -> Row:
        """The header if no heading is known: the first row of full width, unless it has a node."""
        rows, node_of = [row for row in self.rows if row.width > 1], self.node_of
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
            return Row(rows[first].line - 1, [f"column {at + 1}" for at in range(width)], False)
        return rows[first]

    def of_nodes(
        self, rows: list[Row], headings: list[str], taken: list[int]
    ) -> tuple[int, dict[str, Row]]:
        """The column that names the nodes, and the row of each node that has one."""
        named = [headings.index(one) for one in _OF_NODES if one in headings]
        # A first column without a heading may only number the rows, beside a column of nodes.
        tried = named or range(1 if headings[0] else len(headings))
        found = {at: tuple(self.node_of(row.cell(at)) for row in rows) for at in tried}
        full = [at for at in tried if at == 0 or 1.1 * len({*found[at]} - {None}) > len(rows)]
        fitting = [at for at in named or full if at not in taken and any(found[at])]
        if len({found[at] for at in fitting}) != 1:
            raise GraphFileError(
                f"{'several columns name' if fitting else 'no column names'} the graph's nodes, "
                f"such as {next(iter(self._names))!r}; let just one have the heading 'node', 'id' "
                "or 'name'"
            )
        pairs = [(node, row) for node, row in zip(found[fitting[0]], rows, strict=True) if node]
        if 10 * len(pairs) < min(len(rows), len(self._names)):
            problem = "hardly any row names a node; put the nodes in a column headed 'node'"
            raise GraphFileError(problem)
        of_nodes: dict[str, Row] = {}
        for node, row in pairs:
            if row.width > len(headings):
                problem = f"it has {row.width} cells under {len(headings)} headings"
                raise GraphFileError(f"{problem}; quote a value that holds the separator", row.line)
            if of_nodes.setdefault(node, row).fields != row.fields:
                problem = f"{node!r} has two rows that differ, in the column of nodes"
                raise GraphFileError(problem, row.line)
        return fitting[0], of_nodes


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
