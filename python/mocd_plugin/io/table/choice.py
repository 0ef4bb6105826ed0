"""The one place that decides which columns of a table hold the ends, the weights and the rest.

The caller's keywords come first, then the choices for an earlier table, then known headings. Only
a table of two or three columns is read by position. docs/inputs.md states the rules.
"""

from typing import NamedTuple

from mocd_plugin.io.reading import GraphFileError, Reading
from mocd_plugin.io.table import checks, headings
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.table import Table, are_numbers


class Columns(NamedTuple):
    ends: Pair
    weight: int | None
    layer: int | None
    sign: int | None
    #: The columns that were in question, if only its position speaks for each end. Else empty.
    by_position: list[int]
    #: Whether only its position speaks for the column of weights.
    weight_by_position: bool


def choose_columns(table: Table, reading: Reading) -> Columns:
    layer = _given(table, reading, "layer", "layers")
    weight = None if reading.unweighted else _given(table, reading, "weight", "weights")
    shown = range(min(table.width, 1000))
    signs = [c for c in shown if headings.is_a_sign(table.heading(c)) and c != weight]
    free = [column for column in table.order if column not in (layer, weight, *signs)]
    while len(free) > 2 and not table.heading(free[0]) and not any(table.sample(free[0])):
        free = free[1:]  # a margin, as spreadsheets have

    if len(free) == 3 and headings.named_weights(table.header, free[:1]):
        free = [*free[1:], free[0]]  # the weights come first

    ends, by_position = _given_ends(table, reading) or _headed_ends(table, free), []
    if ends is None:
        ends, by_position = _first_two(table, free, weight is not None), free
    weight_by_position = False
    if weight is None and not reading.unweighted:
        weight = _headed_weight(table, [c for c in shown if c not in (*ends, layer)])
        if weight is None:
            weight = _weight_after(table, ends, free, layer is not None)
            weight_by_position = weight is not None
    used = [column for column in (*ends, weight, layer) if column is not None]
    for column in (column for column in used if used.count(column) > 1):
        raise GraphFileError(
            f"{table.title(column)} can hold only one of an end, the weights and the layers"
        )
    sign = next((column for column in signs if column not in used), None)
    return Columns(ends, weight, layer, sign, by_position, weight_by_position)


def _given(table: Table, reading: Reading, option: str, purpose: str) -> int | None:
    """The column that a keyword names, or else the one that was chosen in the earlier table."""
    asked, earlier = getattr(reading, option), reading.earlier
    if asked is not None or earlier is None:
        return table.find(asked, purpose)
    return table.recall(getattr(earlier, option), earlier.width)


def _given_ends(table: Table, reading: Reading) -> Pair | None:
    if (reading.source is None) != (reading.target is None):
        raise GraphFileError("source= and target= go together")
    source = _given(table, reading, "source", "sources")
    target = _given(table, reading, "target", "targets")
    return None if source is None or target is None else (source, target)


def _headed_ends(table: Table, free: list[int]) -> Pair | None:
    """Headings such as source and target; a pair such as gene1 and gene2; or two kinds of thing."""

    def are_times(pair: Pair) -> bool:  # "from" and "start" may well be
        return table.width > 3 and all(checks.holds_times(table, column) for column in pair)

    named = headings.named_ends(table.header)
    if named and not are_times(named):
        for pair in headings.likely_ends(table.header):
            if len({*pair, *named}) == 3 and min(pair) < min(named) == max(pair):
                raise GraphFileError(
                    f"two pairs of columns may be the ends: {table}; pass {table.as_ends(*pair)}, "
                    f"or {table.as_ends(*named)}"
                )
        return named
    for pair in headings.likely_ends(table.header):
        if not set(pair) <= set(free) or are_times(pair):
            continue
        # After two other columns that could be the ends, a pair describes those, as age1, age2 do.
        before = free[: min(map(free.index, pair))]
        if sum(checks.may_be_an_end(table, column) for column in before) < 2:
            return pair
    if len(free) > 1 and headings.are_two_kinds(*map(table.heading, free[:2])):
        return free[0], free[1]
    return None


def _first_two(table: Table, free: list[int], has_weights: bool) -> Pair:
    is_weight = [headings.name(table.heading(column)) in ("weight", "count") for column in free]
    if len(free) < 2 or (len(free) == 2 and any(is_weight)):
        raise GraphFileError(
            f"an edge has two ends, and beside weights and layers there is one column; {table}"
        )
    is_narrow = len(free) == 2 or (len(free) == 3 and _may_be_weights(table, free[2]))
    if is_narrow and not any(headings.is_no_end(table.heading(column)) for column in free[:2]):
        return free[0], free[1]
    advice = f"name them, as in {table.as_ends(free[0], free[1])} for the first two"
    if len(table.sample(0)) == 2 and not table.header:
        advice += ". If each column is an edge, pass its transpose, .T, or zip(sources, targets)"
    elif not has_weights and all(are_numbers(table.sample(column)) for column in free[1:30]):
        advice += f". If this is a matrix, {table.as_matrix}"
    raise GraphFileError(f"nothing says which columns hold the ends: {table}; {advice}")


def _may_be_weights(table: Table, column: int) -> bool:
    """Whether a column holds numbers. Without a header, missing values count as faulty weights."""
    cells = table.sample(column)
    return are_numbers(cells) or not (table.header or any(cells))


def _headed_weight(table: Table, others: list[int]) -> int | None:
    named = headings.named_weights(table.header, others)
    if len(named) > 1:
        choices = " or ".join(f"weight={table.keyword(column)}" for column in named)
        raise GraphFileError(f"several columns may be the weights; pass {choices}, or weight=None")
    return named[0] if named else None


def _weight_after(table: Table, ends: Pair, free: list[int], has_layers: bool) -> int | None:
    """The last column, if it follows the ends and there is no header.

    Other numbers in that place may be weights, or the opposite, as distances and p-values are.
    That is an error, unless their heading says what they are.
    """
    last_end = max((free.index(end) for end in ends if end in free), default=len(free))
    after = free[last_end + 1 :]
    if has_layers and len(free) == 3:
        after = [column for column in free if column not in ends]
    if not after or not _may_be_weights(table, after[0]):
        return None
    column, heading = after[0], table.heading(after[0])
    if not table.header and len(after) == 1:
        return column
    # Among many numbers that describe an edge, as of a power line, the first is just one of them.
    leading = free[0] in ends or ends == headings.named_ends(table.header)
    among_many = any(are_numbers(table.sample(later)) for later in after[1:30])
    only_describes = among_many and (not leading or headings.name(heading) in ("x", "r"))
    if headings.is_no_weight(heading) or (table.header and only_describes):
        return None
    raise GraphFileError(
        f"{table.title(column)} holds numbers, and nothing says that they are strengths: {table}; "
        f"pass weight={table.keyword(column)} if a higher one is a closer tie, or weight=None"
    )
