"""The one place that decides which columns of a table hold the ends and the weights.

It guesses only where one reading fits. Errors name the command's flags.
"""

from __future__ import annotations

import dataclasses

from mocd_plugin.io.file_graph import FileGraph, GraphFileError, Request
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.evidence import (
    beats,
    check_ends,
    check_weights,
    holds_measurements,
    holds_times,
    no_ends,
)
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.sides import with_sides
from mocd_plugin.io.table.table import (
    Table,
    find_column,
    has_numbers,
    heading_of,
    title_of,
)


def read_table(table: Table, request: Request) -> tuple[FileGraph, Pair]:
    if request.layer is not None:
        return _read_layers(table, request, find_column(table, request.layer, "layers"))
    ends, guessed = _find_ends(table, request)
    weight, weight_guessed = _find_weight(table, request, ends)
    try:
        graph = table.read(*ends, weight)
    except GraphFileError:
        if guessed and weight is not None:  # the fault may be that the "weights" are an end
            check_ends(table, ends, ends[1] + 1, table.read(*ends, None))
        raise
    if guessed:
        check_ends(table, ends, ends[1] + 1, graph)
    return _finished(table, request, ends, weight, weight_guessed, graph), ends


def _finished(
    table: Table, request: Request, ends: Pair, weight: int | None, guessed: bool, graph: FileGraph
) -> FileGraph:
    if guessed and weight is not None and graph.weights is not None:
        check_weights(table, weight, graph.weights, graph)
    notes = (*graph.notes, *_report(table, request, ends, weight))
    return with_sides(table, request, ends, dataclasses.replace(graph, notes=notes))


def _read_layers(table: Table, request: Request, layer: int) -> tuple[FileGraph, Pair]:
    """The other columns are judged as if that one were not there."""
    others = [column for column in range(table.width) if column != layer]
    by_place: list[int] = []
    if request.source is None and request.target is None and len(others) > 1:
        named = headings.named_ends(table.header) or next(headings.likely_ends(table.header), None)
        if named and layer not in named:
            first, second = named
        else:
            by_place = others[len(others) > 2 and _numbers_the_rows(table, others[0]) :]
            first, second = by_place[:2]
        request = dataclasses.replace(request, source=first + 1, target=second + 1)
    ends, _ = _find_ends(table, request)
    weight, guessed = _find_weight(table, request, ends)
    if guessed:
        rest = [column for column in others if column not in ends]
        alone = len(rest) == 1 and not headings.is_no_weight(heading_of(table, rest[0]))
        weight = rest[0] if alone and has_numbers(table, rest[0]) else None
    if layer in (*ends, weight):
        raise GraphFileError(
            f"{title_of(table, layer)} cannot be the layers, and an end or the weights"
        )
    graph, cells = table.read(*ends, weight), table.read(ends[0], layer, None)
    if len(by_place) > 2:
        check_ends(table, ends, by_place[2], graph)
    graph = dataclasses.replace(graph, _layers=(cells.nodes, cells.edges[:, 1]))
    return _finished(table, request, ends, weight, guessed, graph), ends


def _numbers_the_rows(table: Table, column: int) -> bool:
    """pandas and R write such a column, without a heading."""
    return bool(table.header) and not headings.name(heading_of(table, column))


def _find_ends(table: Table, request: Request) -> tuple[Pair, bool]:
    """The two columns, and whether nothing but their place speaks for them."""
    if (request.source is None) != (request.target is None):
        raise GraphFileError("source= and target= go together")
    if request.source is not None and request.target is not None:
        ends = (
            find_column(table, request.source, "sources"),
            find_column(table, request.target, "targets"),
        )
        if ends[0] == ends[1]:
            raise GraphFileError("source= and target= name the same column")
        return ends, False
    named = headings.named_ends(table.header)
    if named and not (table.width > 3 and all(holds_times(table, column) for column in named)):
        return named, False
    if holds_measurements(table):
        raise no_ends(
            "this looks like a matrix, but its first column does not name its other columns. If "
            "rows and columns are two sets of nodes, read it with format='matrix' and bipartite=True. "
            "If it lists edges"
        )
    first = next((column for column in range(table.width - 2) if any(table.sample(column))), None)
    if first is None:
        if "weight" in map(headings.name, table.header):
            raise GraphFileError("beside its weights it has one column, and an edge has two ends")
        return (table.width - 2, table.width - 1), False
    first += _numbers_the_rows(table, first)
    leading = first, first + 1
    for pair in headings.likely_ends(table.header):
        if not any(holds_times(table, column) for column in pair) and (
            sorted(pair) == list(leading) or beats(table, pair, leading)
        ):
            return pair, False
    return leading, table.width > first + 2


def _find_weight(table: Table, request: Request, ends: Pair) -> tuple[int | None, bool]:
    """The column, and whether nothing but its place speaks for it."""
    others = [column for column in range(table.width) if column not in ends]
    if request.unweighted:
        return None, False
    if request.weight is not None:
        column = find_column(table, request.weight, "weights")
        if column in ends:
            raise GraphFileError(
                f"{title_of(table, column)} holds an end, and cannot be the weights"
            )
        return column, False
    if (named := headings.named_weight(table.header, others)) is not None:
        return named, False
    following = max(ends) + 1
    if following not in others:
        return None, False
    if not table.header:
        return following if request.source is None or has_numbers(table, following) else None, True
    heading = heading_of(table, following)
    if not has_numbers(table, following) or headings.is_no_weight(heading):
        return None, False
    # Where ends are found further in, among many attributes, the next column is just one of those.
    prominent = min(ends) == 0 or ends == headings.named_ends(table.header)
    alone = not any(has_numbers(table, column) for column in range(following + 1, table.width))
    if headings.name(heading) in ("x", "r") and not (alone and min(ends) == 0):
        return None, False
    return following if prominent or alone else None, True


def _report(table: Table, request: Request, ends: Pair, weight: int | None) -> list[str]:
    notes = []
    if ends != (0, 1):
        notes.append(f"edges from {title_of(table, ends[0])} to {title_of(table, ends[1])}")
    if weight is not None:
        return [*notes, f"weights from {title_of(table, weight)}"]
    unused = [
        c
        for c in range(min(ends), min(table.width, 100))
        if c not in ends and has_numbers(table, c)
    ]
    if unused and not request.unweighted:
        names = ", ".join(repr(heading_of(table, column) or column + 1) for column in unused[:5])
        notes.append(f"no weights; weight= can name one of the columns {names}")
    return notes
