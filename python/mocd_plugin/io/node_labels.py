"""Read a table of two columns: nodes, and a label for each."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from mocd_plugin.graph.reading import GraphFileError
from mocd_plugin.graph.table.names import NUMBER, plain_number, spelling_keys
from mocd_plugin.io.decoding import decompress, to_utf8
from mocd_plugin.io.table.rows import Row, first_rows
from mocd_plugin.io.table.separator import SEPARATORS


def read_node_labels(path: str, names: Collection[str], encoding: str | None) -> dict[str, str]:
    """Rows above the first node are titles or a header. An empty label is none."""
    by_key = dict(zip(spelling_keys(list(names)), names, strict=True))

    def node_of(row: Row) -> str | None:
        """The first cell may be another spelling, or have the apostrophe that guards CSV."""
        [key] = spelling_keys(row.fields[:1])
        forms = key, key.removeprefix("'"), plain_number(key) if NUMBER.fullmatch(key) else key
        return (
            row.fields[0]
            if row.fields[0] in names
            else next((by_key[one] for one in forms if one in by_key), None)
        )

    try:
        data = to_utf8(decompress(Path(path).read_bytes()), encoding)
        # The separator is the one that finds the most nodes in the first column.
        divisions = (
            [(row, node_of(row)) for row in first_rows(data, one, "", len(data))[0]]
            for one in SEPARATORS
        )
        rows = max(
            divisions,
            key=lambda rows: sum(row.width > 1 and node is not None for row, node in rows),
        )
        return _labels(
            [(row, node) for row, node in rows if node or not row.cell(0).startswith(("#", "sep="))]
        )
    except GraphFileError as error:
        raise GraphFileError(error.problem, error.line, path) from None


def _labels(rows: list[tuple[Row, str | None]]) -> dict[str, str]:
    labels: dict[str, str] = {}
    given = {row.cell(1) for row, node in rows if node is not None and row.width > 1}
    for row, node in rows:
        # A header's second cell is not a label that other rows have too.
        if node is None and (labels or not given or row.cell(1) in given):
            raise GraphFileError(f"{row.cell(0)!r} is no node of the graph", row.line)
        if node is not None and row.width > 2:
            raise GraphFileError(
                f"a row must be a node and its label, not {row.width} cells", row.line
            )
        if (
            node is not None
            and row.width == 2
            and labels.setdefault(node, row.cell(1)) != row.cell(1)
        ):
            raise GraphFileError(
                f"{node!r} has two labels, {labels[node]!r} and {row.cell(1)!r}", row.line
            )
    return labels
