"""What the cells of a table say for or against a guess at its columns."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from mocd_plugin._types import FloatArray
from mocd_plugin.io.file_graph import FileGraph, GraphFileError
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.rows import is_number
from mocd_plugin.io.table.sides import shared_nodes
from mocd_plugin.io.table.table import (
    Table,
    heading_of,
    title_of,
    whole_numbers,
)

_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ].*)?|\d\d?[/.]\d\d?[/.]\d{4}( .*)?|\d\d?:\d\d(:\d\d)?")
#: Years, dates as YYYYMMDD, and Unix times from 1990 in seconds and their thousandths.
_TIMES = [(1900, 2100), (19000101, 21001231), *((6.3e8 * k, 2.5e9 * k) for k in (1, 1e3, 1e6, 1e9))]
#: Fewer values can fall in any pattern by chance.
_ENOUGH_ROWS = 10


def holds_measurements(table: Table) -> bool:
    """Whether it is a block of numbers, of which the second column cannot be nodes."""
    if table.width < 4 or headings.named_ends(table.header):
        return False
    columns = [table.sample(column) for column in range(1, min(table.width, 30))]
    names = columns[-1]
    if table.width > 4 and len(set(names)) == len(names) and not any(map(is_number, names)):
        columns.pop()  # the rows' names may come last
    if not all(is_number(cell) for cells in columns for cell in cells if cell not in ("", "NA")):
        return False
    zeros = [np.mean([not cell.strip("0.,") for cell in cells]) for cells in columns]
    # Identifiers may have a point, but then both ends share them.
    fractions = any(re.search(r"[.,]\d*[1-9]", cell) for cell in columns[0])
    shared = (set(columns[0]) & set(table.sample(0))) - {"1", "1.0"}
    if fractions and not (shared and len(set(map(len, columns[0] + columns[1]))) > 1):
        return not next(headings.likely_ends(table.header[:2]), None) or table.header[0].isdigit()
    return bool(min(zeros[0], np.mean(zeros)) >= 1 / 4) and len(set(columns[0])) > 1


def no_ends(reason: str) -> GraphFileError:
    return GraphFileError(
        f"{reason}; name the two columns that hold the ends with source= and target="
    )


def holds_times(table: Table, column: int) -> bool:
    return all(map(_DATE.fullmatch, table.sample(column)))


def _recurrence(graph: FileGraph) -> float:
    """How far the same names come up at both ends of different edges, from 0 to 1."""
    sources, targets = graph.edges.T
    if 5 * np.count_nonzero(sources == targets) > len(sources) > 0:
        return 0
    shared, *each = shared_nodes(graph)
    return shared / max(*each, 1)


def _recurrence_of(table: Table, pair: Pair) -> float:
    try:
        return _recurrence(table.read(*pair, None))
    except GraphFileError:  # these columns have gaps, so they are no ends
        return 0


def beats(table: Table, pair: Pair, leading: Pair) -> bool:
    """Whether two columns with headings like ends are likelier than the first two."""
    if any(headings.is_no_end(heading_of(table, column)) for column in leading):
        return True
    if any(not cell for column in leading for cell in table.sample(column)):
        return True
    firsts = table.sample(leading[0])
    if headings.names_the_row(heading_of(table, leading[0])) and len(set(firsts)) == len(firsts):
        return leading[1] in pair or _recurrence_of(table, pair) > _recurrence_of(table, leading)
    return leading[1] in pair and _recurrence_of(table, pair) > 2 * _recurrence_of(table, leading)


def _unlike_nodes(cells: Sequence[str]) -> str | None:
    """What else a column may be."""
    numbers = whole_numbers(cells)
    if len(set(cells)) == 1:
        return "a constant"
    if numbers and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return "a row number"
    if numbers and (numbers == sorted(numbers) or _in_a_range_of_times(min(numbers), max(numbers))):
        return "a time"
    return "an id of the row" if len(set(cells)) == len(cells) else None


def _in_a_range_of_times(least: float, most: float) -> bool:
    return any(low <= least <= most <= high for low, high in _TIMES)


def check_ends(table: Table, ends: Pair, third: int, graph: FileGraph) -> None:
    """Stop if the table says that its first two columns are not the ends."""
    first, second = ends
    for column, other in (ends, ends[::-1]):
        if headings.is_no_end(heading_of(table, column)) or (
            holds_times(table, column) and not holds_times(table, other)
        ):
            raise no_ends(f"{title_of(table, column)} does not hold nodes")
    if headings.named_weight(table.header, [third]) is not None:
        return
    if all(map(is_number, table.sample(third))):
        kind = _unlike_nodes(table.sample(first)) if len(graph.edges) > 3 else None
        suspects = [(first, kind)] if kind else []
        if len(graph.edges) > 3 and len(set(table.sample(second))) == 1:
            suspects.append((second, "a constant"))
    else:
        suspects = [(first, "a property of the edge"), (second, "a kind of edge")]
    own = _recurrence(graph) if suspects else 1
    for column, kind in suspects if own < 0.8 else []:
        pair = first + second - column, third
        if len({whole_numbers(table.sample(one)) is None for one in pair}) > 1:
            continue
        rival = _recurrence_of(table, pair)
        if rival >= 0.3 and (own < 0.75 * rival or kind == "a row number"):
            raise no_ends(
                f"{title_of(table, column)} may be {kind}, and the ends columns {pair[0] + 1} and "
                f"{pair[1] + 1}"
            )


def check_weights(table: Table, column: int, weights: FloatArray, graph: FileGraph) -> None:
    """Stop if they are times or ids."""
    if len(weights) < 2 or not whole_numbers([c.removesuffix(".0") for c in table.sample(column)]):
        return
    least, most = weights.min(), weights.max()
    kind = "times" if _in_a_range_of_times(least, most) and (least < most or least > 1e7) else None
    if len(weights) >= _ENOUGH_ROWS and least < most and (weights[1:] >= weights[:-1]).all():
        if (np.diff(weights) == 1).all():
            kind = "row numbers"
        elif least == 0 or len(np.unique(graph.edges @ [len(graph.nodes), 1])) < len(weights):
            kind = "times"  # events in order, in which a pair meets again
    if kind:
        raise GraphFileError(
            f"{title_of(table, column)} looks like {kind}, which are no weights; pass "
            f"unweighted=True, or weight={column + 1} if they are"
        )
