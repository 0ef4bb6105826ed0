"""The one place that decides which columns of a table hold the ends and the weights.

It guesses only where one reading fits. Errors name the command's flags.
"""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from mocd_plugin._types import FloatArray
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.rows import is_number
from mocd_plugin.io.table.sides import as_two_sets, shared_nodes

_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ].*)?|\d\d?[/.]\d\d?[/.]\d{4}( .*)?|\d\d?:\d\d(:\d\d)?")
#: Years, dates as YYYYMMDD, and Unix times from 1990 in seconds and their thousandths.
_TIMES = [(1900, 2100), (19000101, 21001231), *((6.3e8 * k, 2.5e9 * k) for k in (1, 1e3, 1e6, 1e9))]
#: Fewer values can fall in any pattern by chance.
_ENOUGH_ROWS = 10


class Table(Protocol):
    #: Empty if there is none.
    header: list[str]
    width: int

    def sample(self, column: int) -> list[str]:
        """The column's first cells, as text."""

    def read(self, source: int, target: int, weight: int | None) -> FileGraph:
        """The whole table's edges, read so. Raises `GraphFileError` if they do not fit."""


def read_table(table: Table, request: Request) -> tuple[FileGraph, Pair]:
    if request.layer is not None:
        return _read_layers(table, request, find_column(table, request.layer, "layers"))
    ends, guessed = _find_ends(table, request)
    weight, weight_guessed = _find_weight(table, request, ends)
    try:
        graph = table.read(*ends, weight)
    except GraphFileError:
        if guessed and weight is not None:  # the fault may be that the "weights" are an end
            _check_ends(table, ends, table.read(*ends, None))
        raise
    if guessed:
        _check_ends(table, ends, graph)
    if weight_guessed and weight is not None and graph.weights is not None:
        _check_weights(table, weight, graph.weights, graph)
    notes = [*graph.notes, *_report(table, request, ends, weight)]
    graph = dataclasses.replace(graph, notes=tuple(notes))
    return _with_sides(table, request, ends, graph), ends


def _read_layers(table: Table, request: Request, layer: int) -> tuple[FileGraph, Pair]:
    """The other columns are judged as if that one were not there."""
    others = [column for column in range(table.width) if column != layer]
    if request.source is None and request.target is None and len(others) > 1:
        named = headings.named_ends(table.header) or next(headings.likely_ends(table.header), None)
        first, second = named if named and layer not in named else others[:2]
        request = dataclasses.replace(request, source=first + 1, target=second + 1)
    ends, _ = _find_ends(table, request)
    weight, guessed = _find_weight(table, request, ends)
    if guessed:
        rest = [column for column in others if column not in ends]
        alone = len(rest) == 1 and not headings.is_no_weight(_heading(table, rest[0]))
        weight = rest[0] if alone and _numeric(table, rest[0]) else None
    if layer in (*ends, weight):
        raise GraphFileError(
            f"{_title(table, layer)} cannot be the layers, and an end or the weights"
        )
    graph, cells = table.read(*ends, weight), table.read(ends[0], layer, None)
    if guessed and weight is not None and graph.weights is not None:
        _check_weights(table, weight, graph.weights, graph)
    notes = (*graph.notes, *_report(table, request, ends, weight))
    graph = dataclasses.replace(graph, notes=notes, _layers=(cells.nodes, cells.edges[:, 1]))
    return _with_sides(table, request, ends, graph), ends


def find_column(table: Table, wanted: str | int, purpose: str) -> int:
    """By its heading, else by its number from 1."""
    for plain in (str, str.lower, lambda text: text.lower().lstrip("#% ")):
        for column, heading in enumerate(table.header):
            if isinstance(wanted, str) and plain(heading) == plain(wanted):
                return column
    if re.fullmatch("[0-9]{1,8}", str(wanted)) and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1
    has = (
        f"its header is {list(table.header[:30])}"
        if table.header
        else f"it has {table.width} columns and no header"
    )
    raise GraphFileError(f"there is no column {wanted!r} to take {purpose} from; {has}")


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


def _heading(table: Table, column: int) -> str:
    return table.header[column] if column < len(table.header) else ""


def _title(table: Table, column: int) -> str:
    heading = _heading(table, column)
    return f"column {column + 1}" + (f", {heading!r}" if heading else "")


def _no_ends(reason: str) -> GraphFileError:
    return GraphFileError(
        f"{reason}; name the two columns that hold the ends with --source and --target"
    )


def _find_ends(table: Table, request: Request) -> tuple[Pair, bool]:
    """The two columns, and whether nothing but their place speaks for them."""
    if (request.source is None) != (request.target is None):
        raise GraphFileError("--source and --target go together")
    if request.source is not None and request.target is not None:
        ends = (
            find_column(table, request.source, "sources"),
            find_column(table, request.target, "targets"),
        )
        if ends[0] == ends[1]:
            raise GraphFileError("--source and --target name the same column")
        return ends, False
    named = headings.named_ends(table.header)
    if named and not (table.width > 3 and all(_holds_times(table, column) for column in named)):
        return named, False
    if holds_measurements(table):
        raise _no_ends(
            "this looks like a matrix, but its first column does not name its other columns. If "
            "rows and columns are two sets of nodes, read it with --format matrix and --bipartite. "
            "If it lists edges"
        )
    first = next((column for column in range(table.width - 2) if any(table.sample(column))), None)
    if first is None:
        if "weight" in map(headings.name, table.header):
            raise GraphFileError("beside its weights it has one column, and an edge has two ends")
        return (table.width - 2, table.width - 1), False
    if table.header and not headings.name(_heading(table, first)):
        first += 1  # the row numbers that pandas and R write
    leading = first, first + 1
    for pair in headings.likely_ends(table.header):
        if not any(_holds_times(table, column) for column in pair) and (
            sorted(pair) == list(leading) or _beats(table, pair, leading)
        ):
            return pair, False
    return leading, table.width > first + 2


def _holds_times(table: Table, column: int) -> bool:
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


def _beats(table: Table, pair: Pair, leading: Pair) -> bool:
    """Whether two columns with headings like ends are likelier than the first two."""
    if any(headings.is_no_end(_heading(table, column)) for column in leading):
        return True
    if any(not cell for column in leading for cell in table.sample(column)):
        return True
    firsts = table.sample(leading[0])
    if headings.names_the_row(_heading(table, leading[0])) and len(set(firsts)) == len(firsts):
        return leading[1] in pair or _recurrence_of(table, pair) > _recurrence_of(table, leading)
    return leading[1] in pair and _recurrence_of(table, pair) > 2 * _recurrence_of(table, leading)


def _whole_numbers(cells: Sequence[str]) -> list[int] | None:
    return list(map(int, cells)) if all(re.fullmatch("[0-9]{1,19}", c) for c in cells) else None


def _unlike_nodes(cells: Sequence[str]) -> str | None:
    """What else a column may be."""
    numbers = _whole_numbers(cells)
    if len(set(cells)) == 1:
        return "a constant"
    if numbers and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return "a row number"
    if numbers and (numbers == sorted(numbers) or _in_a_range_of_times(min(numbers), max(numbers))):
        return "a time"
    return "an id of the row" if len(set(cells)) == len(cells) else None


def _in_a_range_of_times(least: float, most: float) -> bool:
    return any(low <= least <= most <= high for low, high in _TIMES)


def _check_ends(table: Table, ends: Pair, graph: FileGraph) -> None:
    """Stop if the table says that its first two columns are not the ends."""
    first, second = ends
    third = second + 1
    for column, other in (ends, ends[::-1]):
        if headings.is_no_end(_heading(table, column)) or (
            _holds_times(table, column) and not _holds_times(table, other)
        ):
            raise _no_ends(f"{_title(table, column)} does not hold nodes")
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
        if len({_whole_numbers(table.sample(one)) is None for one in pair}) > 1:
            continue
        rival = _recurrence_of(table, pair)
        if rival >= 0.3 and (own < 0.75 * rival or kind == "a row number"):
            raise _no_ends(
                f"{_title(table, column)} may be {kind}, and the ends columns {pair[0] + 1} and "
                f"{pair[1] + 1}"
            )


def _numeric(table: Table, column: int) -> bool:
    return any(map(is_number, table.sample(column)))


def _find_weight(table: Table, request: Request, ends: Pair) -> tuple[int | None, bool]:
    """The column, and whether nothing but its place speaks for it."""
    others = [column for column in range(table.width) if column not in ends]
    if request.unweighted:
        return None, False
    if request.weight is not None:
        column = find_column(table, request.weight, "weights")
        if column in ends:
            raise GraphFileError(f"{_title(table, column)} holds an end, and cannot be the weights")
        return column, False
    if (named := headings.named_weight(table.header, others)) is not None:
        return named, False
    following = max(ends) + 1
    if following not in others:
        return None, False
    if not table.header:
        return following if request.source is None or _numeric(table, following) else None, True
    heading = _heading(table, following)
    if not _numeric(table, following) or headings.is_no_weight(heading):
        return None, False
    # Where ends are found further in, among many attributes, the next column is just one of those.
    prominent = min(ends) == 0 or ends == headings.named_ends(table.header)
    alone = not any(_numeric(table, column) for column in range(following + 1, table.width))
    if headings.name(heading) in ("x", "r") and not (alone and min(ends) == 0):
        return None, False
    return following if prominent or alone else None, True


def _check_weights(table: Table, column: int, weights: FloatArray, graph: FileGraph) -> None:
    """Stop if they are times or ids."""
    if len(weights) < 2 or not _whole_numbers([c.removesuffix(".0") for c in table.sample(column)]):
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
            f"{_title(table, column)} looks like {kind}, which are no weights; pass --unweighted, "
            f"or --weight {column + 1} if they are"
        )


def _report(table: Table, request: Request, ends: Pair, weight: int | None) -> list[str]:
    notes = []
    if ends != (0, 1):
        notes.append(f"edges from {_title(table, ends[0])} to {_title(table, ends[1])}")
    if weight is not None:
        return [*notes, f"weights from {_title(table, weight)}"]
    unused = [
        c for c in range(min(ends), min(table.width, 100)) if c not in ends and _numeric(table, c)
    ]
    if unused and not request.unweighted:
        names = ", ".join(repr(_heading(table, column) or column + 1) for column in unused[:5])
        notes.append(f"no weights; --weight can name one of the columns {names}")
    return notes


def _with_sides(table: Table, request: Request, ends: Pair, graph: FileGraph) -> FileGraph:
    source, target = (_heading(table, column) for column in ends)
    if request.bipartite:
        distinct = source and target and source != target
        return as_two_sets(graph, (source, target) if distinct else ("source", "target"))
    two_kinds = request.bipartite is None and headings.are_two_kinds(source, target)
    # Numbers coincide by chance. Words that are in both columns do name the same things.
    numbers = all(_whole_numbers(table.sample(column)) for column in ends)
    if two_kinds is False or not numbers or not shared_nodes(graph)[0]:
        return graph
    problem = (
        f"{source!r} and {target!r} {'seem to' if two_kinds else 'may'} number different things, "
        "and share numbers; pass --bipartite to keep them apart, or --no-bipartite"
    )
    if two_kinds:
        raise GraphFileError(problem)
    return dataclasses.replace(graph, notes=(*graph.notes, Doubt(problem)))
