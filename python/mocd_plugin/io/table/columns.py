"""The one place that decides which columns of a table hold the ends and the weights.

The caller's keywords come first, then the headings, and last the columns' positions. A choice by
position is checked against the cells, in `evidence`.
"""

from __future__ import annotations

import dataclasses

from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.table import evidence, headings
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.sides import with_sides
from mocd_plugin.io.table.signs import with_signs
from mocd_plugin.io.table.table import Table, find_column, has_numbers, heading_of, title_of


def read_table(table: Table, request: Request) -> tuple[FileGraph, Pair]:
    layer = None if request.layer is None else find_column(table, request.layer, "layers")
    order, doubts = column_order(table, request, layer)
    candidates = [column for column in order if column != layer]
    ends, by_position = _find_ends(table, request, candidates)
    weight, weight_by_position = _find_weight(table, request, ends, order, layer)
    if layer in (*ends, weight) and layer is not None:
        raise GraphFileError(
            f"{title_of(table, layer)} cannot be the layers, and an end or the weights"
        )
    later = candidates[candidates.index(ends[1]) + 1 :] if by_position else []
    try:
        graph = table.read(*ends, weight)
    except GraphFileError:
        if later and weight is not None:  # the fault may be that the "weights" are an end
            evidence.check_ends(table, request, ends, later, weight, table.read(*ends, None))
        raise
    if later:
        doubts += evidence.check_ends(table, request, ends, later, weight, graph)
    if request.source is None and not request.bipartite:
        doubts += evidence.stray_marks(table, ends, graph)
    if weight_by_position and weight is not None and graph.weights is not None:
        evidence.check_weights(table, weight, graph.weights, graph)
    if layer is not None:
        layers, layer_order = table.values(layer, ends[0]), table.categories(layer)
        graph = dataclasses.replace(graph, _layers=layers, _layer_order=layer_order)
    unused = [c for c in range(min(table.width, 100)) if c not in (*ends, weight, layer)]
    if weight_by_position and weight is not None:
        doubts += _rival_weights(table, weight, unused)
    graph = with_signs(table, request, ends, unused, graph)
    report = _report(table, ends, weight, [] if graph.weighted or request.unweighted else unused)
    return with_sides(table, request, ends, graph._with_notes(*report, *doubts)), ends


def column_order(
    table: Table, request: Request, layer: int | None = None
) -> tuple[list[int], list[Doubt]]:
    """The columns in the order in which their positions count, and a doubt about that order.

    A DataFrame's index comes first if it holds an end, as it does after `groupby` or `set_index`.
    Otherwise it is left out.
    """
    index = [c for c in table.index if c != layer and evidence.may_be_an_end(table, c)]
    data = [column for column in table.columns if column != layer]
    if not index:
        return table.columns, []
    with_index = index + table.columns
    if named := _named_ends(table, request):
        return table.columns if set(named).isdisjoint(index) else with_index, []
    if len(data) > 2 and set(table.sample(index[0])) == {heading_of(table, one) for one in data}:
        raise _a_matrix(table)
    first, second, *_ = *index, *data, index[0]
    likely = next(headings.likely_ends(table.header), ())
    if len(data) < 2 or set(likely) == {first, second}:
        return with_index, []
    own = evidence.fit_of(table, (data[0], data[1]))
    measured = any(evidence.holds_amounts(table, column) for column in data[:2])
    rival = evidence.fit_of(table, (first, second)) if own < evidence.GOOD_FIT else 0
    if rival >= evidence.GOOD_FIT or (len(index) > 1 and measured):
        return with_index, []
    # Two sets of nodes share numbers only by chance, so then a good fit shows nothing.
    fits = own >= evidence.GOOD_FIT and not request.bipartite
    two_kinds = headings.are_two_kinds(*(heading_of(table, column) for column in data[:2]))
    if fits or likely or two_kinds or not has_numbers(table, data[1]):
        return table.columns, []
    return table.columns, [
        Doubt(
            f"the ends are taken from {title_of(table, data[0])} and {title_of(table, data[1])}, "
            f"and the index is not used. If this is a matrix, {table.as_matrix}. Otherwise name "
            "the ends with source= and target=, which may be levels of the index"
        )
    ]


def _named_ends(table: Table, request: Request) -> Pair | None:
    """The two columns, if the caller names them or their headings leave no doubt."""
    if (request.source is None) != (request.target is None):
        raise GraphFileError("source= and target= go together")
    if request.source is not None and request.target is not None:
        ends = (
            find_column(table, request.source, "sources"),
            find_column(table, request.target, "targets"),
        )
        if ends[0] == ends[1]:
            raise GraphFileError("source= and target= name the same column")
        return ends
    named = headings.named_ends(table.header)
    dates = named and table.width > 3 and all(evidence.holds_times(table, one) for one in named)
    return None if dates else named


def _find_ends(table: Table, request: Request, columns: list[int]) -> tuple[Pair, bool]:
    """Two of the `columns`, and whether nothing but their position speaks for them."""
    if named := _named_ends(table, request):
        return named, False
    if request.layer is None and evidence.holds_measurements(table, columns):
        raise _a_matrix(table)
    while len(columns) > 2 and not any(table.sample(columns[0])):
        columns = columns[1:]
    if len(columns) < 2 or (len(columns) == 2 and _has_one_end(table, columns)):
        raise GraphFileError(
            "beside its weights or layers it has one column, and an edge has two ends"
        )
    # pandas and R write a column of row numbers, without a heading.
    if len(columns) > 2 and table.header and not headings.name(heading_of(table, columns[0])):
        columns = columns[1:]
    leading = columns[0], columns[1]
    for pair in headings.likely_ends(table.header) if len(columns) > 2 else ():
        if not set(pair) <= set(columns) or any(evidence.holds_times(table, c) for c in pair):
            continue
        if request.layer or set(pair) == set(leading) or evidence.beats(table, pair, leading):
            return pair, False
    return leading, True


def _a_matrix(table: Table) -> GraphFileError:
    return GraphFileError(
        f"this looks like a matrix. If it is one, {table.as_matrix}. If it lists edges, name the "
        "two columns that hold the ends with source= and target="
    )


def _has_one_end(table: Table, columns: list[int]) -> bool:
    return any(headings.name(heading_of(table, column)) == "weight" for column in columns)


def _find_weight(
    table: Table, request: Request, ends: Pair, order: list[int], layer: int | None
) -> tuple[int | None, bool]:
    """The column, and whether nothing but its position speaks for it."""
    if request.unweighted:
        return None, False
    if request.weight is not None:
        column = find_column(table, request.weight, "weights")
        if column in ends:
            raise GraphFileError(
                f"{title_of(table, column)} holds an end, and cannot be the weights"
            )
        return column, False
    others = [column for column in range(table.width) if column not in ends]
    if (named := headings.named_weight(table.header, others)) is not None:
        return named, False
    last_end = max((order.index(end) for end in ends if end in order), default=len(order))
    if not order[last_end + 1 :]:
        return None, False
    following, *later = order[last_end + 1 :]
    if table.header and not _may_be_weights(table, following):
        return None, False
    if layer is not None:  # only a column that is left alone is taken
        rest = [column for column in order if column not in (*ends, layer)]
        return rest[0] if len(rest) == 1 and _may_be_weights(table, rest[0]) else None, True
    if not table.header:
        return following if request.source is None or has_numbers(table, following) else None, True
    # Where ends are found further in, among many attributes, the next column is just one of those.
    at_start, alone = order[0] in ends, not any(has_numbers(table, column) for column in later)
    if headings.name(heading_of(table, following)) in ("x", "r") and not (alone and at_start):
        return None, False
    prominent = at_start or ends == headings.named_ends(table.header)
    return following if prominent or alone else None, True


def _may_be_weights(table: Table, column: int) -> bool:
    return not headings.is_no_weight(heading_of(table, column)) and has_numbers(table, column)


def _rival_weights(table: Table, weight: int, unused: list[int]) -> list[Doubt]:
    """A doubt if only its position speaks for a column, and another could be the weights too."""
    if not table.header or evidence.holds_amounts(table, weight):
        return []
    later = (column for column in unused if column > weight and column in table.columns)
    rival = next((column for column in later if _may_be_weights(table, column)), None)
    if rival is None:
        return []
    return [
        Doubt(
            f"the weights are taken by position, from {title_of(table, weight)}, but "
            f"{title_of(table, rival)} holds numbers too; name the weights with weight=, or pass "
            "unweighted=True"
        )
    ]


def _report(table: Table, ends: Pair, weight: int | None, unused: list[int]) -> list[str]:
    notes = []
    if ends != (0, 1):
        notes.append(f"edges from {title_of(table, ends[0])} to {title_of(table, ends[1])}")
    if weight is not None:
        notes.append(f"weights from {title_of(table, weight)}")
    numeric = [c for c in unused if c in table.columns and c > min(ends) and has_numbers(table, c)]
    if numeric:
        names = ", ".join(repr(heading_of(table, column) or column + 1) for column in numeric[:5])
        which = "one of the columns" if len(numeric) > 1 else "the column"
        notes.append(f"no weights; weight= can name {which} {names}")
    return notes
