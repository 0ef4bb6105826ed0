"""Read a table of two columns: nodes, and a label for each."""

from collections.abc import Callable, Collection
from pathlib import Path

from mocd_plugin.io.decoding import decompress, to_utf8
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table.names import NUMBER, plain_number, spelling_keys
from mocd_plugin.io.text.rows import Row, first_rows
from mocd_plugin.io.text.separator import SEPARATORS


def node_finder(names: Collection[str]) -> Callable[[str], str | None]:
    """A cell may be another spelling of a node's name, or have the apostrophe that guards CSV."""
    by_key = dict(zip(spelling_keys(list(names)), names, strict=True))

    def node_of(cell: str) -> str | None:
        if cell in names:
            return cell
        [key] = spelling_keys([cell])
        forms = key, key.removeprefix("'"), plain_number(key) if NUMBER.fullmatch(key) else key
        return next((by_key[form] for form in forms if form in by_key), None)

    return node_of


def read_node_labels(path: str, names: Collection[str], encoding: str | None) -> dict[str, str]:
    """Rows above the first node are titles or a header. An empty label is none."""
    node_of = node_finder(names)

    def divided(separator: str) -> list[tuple[Row, str | None]]:
        return [
            (row, node_of(row.cell(0))) for row in first_rows(data, separator, "", len(data))[0]
        ]

    try:
        data = to_utf8(decompress(Path(path).read_bytes()), encoding)
        return _labels(max(map(divided, SEPARATORS), key=lambda rows: len(_given(rows))))
    except GraphFileError as error:
        raise GraphFileError(error.problem, error.line, path) from None


def _given(rows: list[tuple[Row, str | None]]) -> list[str]:
    """The labels that follow a node. The right separator finds the most."""
    return [row.cell(1) for row, node in rows if node is not None and row.width > 1]


def _labels(rows: list[tuple[Row, str | None]]) -> dict[str, str]:
    labels: dict[str, str] = {}
    given = set(_given(rows))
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
