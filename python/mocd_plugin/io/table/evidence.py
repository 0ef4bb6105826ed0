"""What the cells of a table say for or against columns that were chosen by their position.

One measure decides, the fit of two columns. In a list of edges the same names come up at both
ends, and a row seldom has one name twice. If there is a reason to doubt the first two columns, the
table is refused where the third column fits clearly better, and else gets a warning unless they
fit well.
"""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mocd_plugin._types import FloatArray
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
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
#: From this fit on, two columns are taken for ends without a warning.
GOOD_FIT = 0.5
#: From this fit on, no other columns are tried.
_SURE_FIT = 0.8
_NAME_THEM = "name the ends with source= and target="
_MARKS = ",;:.|()[]{}<>'\""


def holds_measurements(table: Table, order: list[int]) -> bool:
    """Whether it is a block of numbers, of which the second column cannot be nodes."""
    if len(order) < 4 or headings.named_ends(table.header):
        return False
    columns = [table.sample(column) for column in order[1:30]]
    names = columns[-1]
    if len(order) > 4 and len(set(names)) == len(names) and not any(map(is_number, names)):
        columns.pop()  # the rows' names may come last
    if not all(is_number(cell) for cells in columns for cell in cells if cell not in ("", "NA")):
        return False
    zeros = [np.mean([not cell.strip("0.,") for cell in cells]) for cells in columns]
    # Identifiers may have a point, but then both ends share them.
    fractions = any(re.search(r"[.,]\d*[1-9]", cell) for cell in columns[0])
    shared = (set(columns[0]) & set(table.sample(order[0]))) - {"1", "1.0"}
    if fractions and not (shared and len(set(map(len, columns[0] + columns[1]))) > 1):
        return not next(headings.likely_ends(table.header[:2]), None) or table.header[0].isdigit()
    return bool(min(zeros[0], np.mean(zeros)) >= 1 / 4) and len(set(columns[0])) > 1


def holds_times(table: Table, column: int) -> bool:
    return all(map(_DATE.fullmatch, table.sample(column)))


def may_be_an_end(table: Table, column: int) -> bool:
    return not headings.is_no_end(heading_of(table, column)) and not holds_times(table, column)


def holds_amounts(table: Table, column: int) -> bool:
    """Whether its heading or its fractions show that it counts or measures something."""
    fractions = any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", cell) for cell in table.sample(column))
    return fractions or headings.is_an_amount(heading_of(table, column))


def _fit(graph: FileGraph) -> float:
    """The share of names that come up at both ends, lowered by loops: to 0 if a fifth are."""
    shared, *each = shared_nodes(graph)
    loops = np.count_nonzero(np.equal(*graph.edges.T)) / max(len(graph.edges), 1)
    return float(shared / max(*each, 1) * max(1 - 5 * loops, 0))


def fit_of(table: Table, pair: Pair) -> float:
    try:
        return _fit(table.read(*pair, None))
    except GraphFileError:  # these columns have gaps, so they are no ends
        return 0


def beats(table: Table, pair: Pair, leading: Pair) -> bool:
    """Whether two columns with headings like ends are likelier than the first two."""
    if any(headings.is_no_end(heading_of(table, column)) for column in leading):
        return True
    if any(not cell for column in leading for cell in table.sample(column)):
        return True
    firsts = table.sample(leading[0])
    distinct = len(set(firsts)) == len(firsts)
    if distinct and headings.names_the_row(heading_of(table, leading[0])):
        return leading[1] in pair or fit_of(table, pair) > fit_of(table, leading)
    if set(pair).isdisjoint(leading):
        return False
    own = fit_of(table, leading)
    if leading[1] not in pair:
        return fit_of(table, pair) > max(2 * own, GOOD_FIT)
    # Numbers that never repeat, and never come up at the other end, identify the rows.
    identifies_rows = distinct and own == 0 and whole_numbers(firsts) is not None
    return identifies_rows or fit_of(table, pair) > 2 * own


def _in_a_range_of_times(least: float, most: float) -> bool:
    return any(low <= least <= most <= high for low, high in _TIMES)


def _type_of(cells: Sequence[str]) -> str:
    if not all(map(is_number, cells)):
        return "text"
    return "whole numbers" if all(cell.lstrip("-").isdigit() for cell in cells) else "fractions"


def _are_alike(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether two columns have values of one type, and of about one length."""
    short, long = sorted(sum(map(len, cells)) for cells in (one, other))
    return _type_of(one) == _type_of(other) and 1.5 * short >= long


class _Reason(NamedTuple):
    """Why one of the two chosen columns may be no end."""

    column: int
    text: str
    #: Whether it deserves a warning even if the third column fits no better.
    warns: bool = False
    #: The fit that the third column must reach in its place for the table to be refused.
    least_fit: float = 0.3


def _reasons(
    table: Table, ends: Pair, third: int, graph: FileGraph, two_sets: bool
) -> Iterator[_Reason]:
    thirds = table.sample(third)
    _, *counts = shared_nodes(graph)
    for (column, other), count in zip((ends, ends[::-1]), counts, strict=True):
        cells, others, title = table.sample(column), table.sample(other), title_of(table, column)
        if _type_of(thirds) == "text":
            yield _Reason(column, f"{title} may be a property of the edge")
        if len(cells) < 4:
            continue
        # Weights and kinds of edge seldom take many values that could all be names.
        many = len(set(thirds)) >= min(_ENOUGH_ROWS, max(len(set(others)) / 2, 4))
        replaceable = (
            many and _type_of(thirds) == _type_of(others) and _could_be_nodes(table, third)
        )
        if count == 1:
            yield _Reason(column, f"{title} is a constant", replaceable)
        elif replaceable and count <= min(_ENOUGH_ROWS, len(set(thirds)) / 3):
            yield _Reason(column, f"{title} has only {count} values", True, GOOD_FIT)
        unlike = _type_of(others) == "whole numbers" and not any(map(str.isdigit, cells))
        if unlike and not two_sets and not holds_amounts(table, third):
            text = f"{title} holds {_type_of(cells)}, unlike the other end"
            yield _Reason(column, text, True, GOOD_FIT)
        numbers = whole_numbers(cells)
        if count == len(graph.edges):
            counting = numbers and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
            text = f"{title} may be {'a row number' if counting else 'an id of the row'}"
            warns = replaceable and bool(counting or not _are_alike(cells, others))
            # In a large sparse graph few names recur, so then any that do are evidence.
            sparse = warns and _are_alike(others, thirds) and _fit(graph) < 0.1
            least = 0 if sparse else 0.3
            # The targets of a tree or a star do not repeat either, so those only get a warning.
            yield _Reason(column, text, warns, least if column == ends[0] else math.inf)
        if column != ends[0]:
            continue
        if numbers and _in_a_range_of_times(min(numbers), max(numbers)):
            yield _Reason(column, f"{title} may be a time", replaceable)
        elif numbers and numbers == sorted(numbers):
            yield _Reason(column, f"{title} may be a time or a layer")


def _could_be_nodes(table: Table, column: int) -> bool:
    cells = table.sample(column)
    numbers = whole_numbers(cells)
    times = numbers and min(numbers) > 1e7 and _in_a_range_of_times(min(numbers), max(numbers))
    return (
        all(cells) and may_be_an_end(table, column) and not (times or holds_amounts(table, column))
    )


def _is_row_id(table: Table, column: int, graph: FileGraph) -> bool:
    """Whether its heading says "id", and its values neither repeat nor come up at an end."""
    cells = table.sample(column)
    if not heading_of(table, column).lower().endswith("id") or len(set(cells)) < len(cells):
        return False
    return set(cells).isdisjoint(map(str, graph.nodes))


def check_ends(
    table: Table,
    request: Request,
    ends: Pair,
    later: list[int],
    weight: int | None,
    graph: FileGraph,
) -> list[Doubt]:
    """Raise or return a doubt if the `ends` may be wrong. `later` are the columns after them."""
    for column, other in (ends, ends[::-1]):
        if headings.is_no_end(heading_of(table, column)) or (
            holds_times(table, column) and not holds_times(table, other)
        ):
            raise GraphFileError(f"{title_of(table, column)} does not hold nodes; {_NAME_THEM}")
    own, third = _fit(graph), later[0]
    if own >= _SURE_FIT:
        return []
    two_kinds = headings.are_two_kinds(*(heading_of(table, column) for column in ends))
    two_sets = bool(two_kinds or request.bipartite)
    third_is_weight = headings.named_weight(table.header, [third]) is not None
    reasons = [] if third_is_weight else list(_reasons(table, ends, third, graph, two_sets))
    unused = (
        c
        for c in later[:100]
        if c != weight and _could_be_nodes(table, c) and not _is_row_id(table, c, graph)
    )
    if not two_kinds and len(graph.edges) > 3 and (spare := next(unused, None)) is not None:
        # This speaks against neither end in particular, so the third column must fit well.
        least = math.inf if two_sets or third_is_weight else GOOD_FIT
        reasons += [
            _Reason(end, f"{title_of(table, spare)} is left over", True, least) for end in ends
        ]

    @functools.cache
    def fit_without(column: int) -> float:
        kept = sum(ends) - column
        same_type = len({whole_numbers(table.sample(one)) is None for one in (kept, third)}) == 1
        return fit_of(table, (kept, third)) if same_type else 0

    chosen = f"{title_of(table, ends[0])} and {title_of(table, ends[1])}"
    for reason in sorted(reasons, key=lambda reason: not reason.warns):
        kept, rival = sum(ends) - reason.column, fit_without(reason.column)
        counts_rows = reason.text.endswith("row number")  # which meet any small number by chance
        if rival > 0 and rival >= reason.least_fit and (own < 0.75 * rival or counts_rows):
            raise GraphFileError(
                f"by position the ends would be {chosen}, but {reason.text}, and "
                f"{title_of(table, third)} fits better; pass source={kept + 1} and "
                f"target={third + 1} if it is an end, or source={ends[0] + 1} and "
                f"target={ends[1] + 1} if it is not"
            )
    for reason in reasons:
        if reason.warns and own < max(GOOD_FIT, fit_without(reason.column)):
            return [
                Doubt(
                    f"the ends are taken by position, from {chosen}, but {reason.text}; "
                    + _NAME_THEM
                )
            ]
    return []


def stray_marks(table: Table, ends: Pair, graph: FileGraph) -> list[Doubt]:
    """A doubt if all names at one end carry a mark that alone sets them apart, as in `(1, 2)`."""
    for column, place in itertools.product(ends, (slice(-1, None), slice(1))):
        marks = {cell[place] for cell in table.sample(column)}
        if len(marks) == 1 and (mark := marks.pop()) in _MARKS and not shared_nodes(graph)[0]:
            bare = {str(node).strip(_MARKS) for node in graph.nodes}
            if len(bare) < len(graph.nodes):
                return [
                    Doubt(
                        f"each name in {title_of(table, column)} has the mark {mark!r}, which "
                        "makes it another node than the same name at the other end; remove the "
                        "marks, or pass source= and target= to keep the names as they are"
                    )
                ]
    return []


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
