"""Refuse columns that were chosen by their position, where the cells speak against the choice."""

import re

import numpy as np

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.table import Table, are_numbers, whole_numbers

_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ].*)?|\d\d?[/.]\d\d?[/.]\d{4}( .*)?|\d\d?:\d\d(:\d\d)?")
#: Years, dates as YYYYMMDD, and Unix times from 1990 in seconds and their thousandths.
_TIMES = [(1900, 2100), (19000101, 21001231), *((6.3e8 * k, 2.5e9 * k) for k in (1, 1e3, 1e6, 1e9))]
#: Fewer values can fall in any pattern by chance.
_ENOUGH = 10
#: Two columns with this `_fit` are plausible ends, and from the second on no others are tried.
_GOOD_FIT, _SURE_FIT = 0.5, 0.8
_MARKS = ",;:.|()[]{}<>'\""


def holds_times(table: Table, column: int) -> bool:
    cells = table.sample(column)
    return bool(cells) and all(map(_DATE.fullmatch, cells))


def may_be_an_end(table: Table, column: int) -> bool:
    heading = table.heading(column)
    return not (headings.is_no_end(heading) or (heading and headings.names_the_row(heading)))


def _are_times(least: float, most: float) -> bool:
    return any(low <= least <= most <= high for low, high in _TIMES)


def roles(edges: Edges) -> tuple[np.ndarray, np.ndarray]:  # type: ignore[type-arg]
    """For each node, whether it is a source, and whether it is a target."""
    is_source, is_target = np.zeros((2, len(edges.nodes)), dtype=bool)
    is_source[edges.ends[:, 0]] = is_target[edges.ends[:, 1]] = True
    return is_source, is_target


def _fit(edges: Edges) -> float:
    """The share of names that come up at both ends, lowered by loops: to 0 if a fifth are.

    It is near 1 for most lists of edges, and near 0 for unrelated columns.
    """
    is_source, is_target = roles(edges)
    loops = np.count_nonzero(np.equal(*edges.ends.T)) / max(len(edges.ends), 1)
    shared = np.count_nonzero(is_source & is_target) / max(is_source.sum(), is_target.sum(), 1)
    return float(shared * max(1 - 5 * loops, 0))


def check_ends(table: Table, columns: list[int], edges: Edges, two_sets: bool) -> None:
    """The first two of the two or three `columns` gave the `edges`."""
    source, target, *rest = columns
    keep = f"{table.as_ends(source, target)} to keep them as the ends"
    for end, other in ((source, target), (target, source)):
        if reason := _why_no_nodes(table, end, other, bool(rest)):
            raise GraphFileError(
                f"{table.title(end)} {reason}; {table}. Name the ends, or pass {keep}"
            )
    column = table.row_labels
    labels = [] if column is None or holds_times(table, column) else table.sample(column)
    if any(labels) and whole_numbers(labels) is None and are_numbers(table.sample(target)):
        raise GraphFileError(
            f"its rows have names, so this looks like a matrix. If it is one, {table.as_matrix}. "
            f"Otherwise name the ends, or pass {keep}"
        )
    if not rest or two_sets or headings.named_weights(table.header, rest):
        return
    for end, other in ((source, target), (target, source)):
        if _third_may_replace(table, end, other, rest[0], edges):
            raise GraphFileError(
                f"by position the ends would be {table.title(source)} and {table.title(target)}, "
                f"but {table.title(rest[0])} fits better; pass {table.as_ends(other, rest[0])} if "
                f"it is an end, or {keep}"
            )


def _why_no_nodes(table: Table, end: int, other: int, has_third: bool) -> str | None:
    cells, others, heading = table.sample(end), table.sample(other), table.heading(end)
    if holds_times(table, end) and not holds_times(table, other):
        return "holds times"
    is_unique = len(set(cells)) == len(cells) > 1 and set(cells).isdisjoint(others)
    if has_third and heading and headings.names_the_row(heading) and is_unique:
        return "seems to number the rows"
    fractions = are_numbers(cells) and any(re.search(r"[.,]\d*[1-9]", cell) for cell in cells)
    if fractions and (whole_numbers(others) or len(set(cells) & set(others)) < len(set(cells)) / 4):
        return "holds fractions, as weights do, or the points that sklearn.HPMOCD clusters"
    return None


def _third_may_replace(table: Table, end: int, other: int, third: int, edges: Edges) -> bool:
    """Whether `end` may be a layer, a kind, a time or a row's number, and `third` the real end."""
    cells, others, thirds = map(table.sample, (end, other, third))
    if not whole_numbers(others) or not whole_numbers(thirds) or len(cells) < 4:
        return False
    own = _fit(edges)
    if own >= _SURE_FIT:
        return False
    try:
        rival = _fit(table.read(other, third, None))
    except GraphFileError:  # it has gaps, so it is no end
        return False
    # Small weights fit small names by chance. But then the pairs that they make mostly repeat.
    pairs, rival_pairs = (len({*zip(one, others, strict=True)}) for one in (cells, thirds))
    is_no_chance = pairs < len(cells) or rival_pairs > 0.8 * pairs
    if rival >= _GOOD_FIT and own < 0.75 * rival and is_no_chance:
        return True
    # Trees, sparse graphs and two sets of nodes fit badly by nature. There the column itself must
    # be odd, and the third must have as many values as names do.
    numbers = whole_numbers(cells) or [-1]
    is_kind = len(set(cells)) <= _ENOUGH and pairs < len(cells) / 2
    counts_rows = end < other and numbers in ([*range(n, n + len(cells))] for n in (0, 1))
    is_tree = all(int(parent) < node for node, parent in zip(numbers, others, strict=False))
    is_time = _are_times(min(numbers), max(numbers)) and not _are_times(*[int(others[0])] * 2)
    many = len(set(thirds)) >= max(len(set(others)) / 2, _ENOUGH)
    return own < _GOOD_FIT and many and (is_kind or is_time or (counts_rows and not is_tree))


def check_marks(table: Table, ends: tuple[int, int], edges: Edges) -> None:
    """Refuse a mark on every name at one end that alone keeps it from the other, as in `(1, 2)`."""
    for column in ends:
        cells = table.sample(column)
        if cells and all(re.fullmatch(r"\[.*\]|\{.*\}", cell) for cell in cells):
            raise GraphFileError(
                f"{table.title(column)} seems to list several neighbours in each cell; explode it "
                f"into a row for each edge, or pass {table.as_ends(*ends)} if these are names"
            )
        for marks in ({cell[:1] for cell in cells}, {cell[-1:] for cell in cells}):
            is_marked = len(marks) == 1 and marks <= set(_MARKS)
            if is_marked and not np.logical_and(*roles(edges)).any():
                bare = {str(node).strip(_MARKS) for node in edges.nodes}
                if len(bare) < len(edges.nodes):
                    raise GraphFileError(
                        f"each name in {table.title(column)} has the mark {marks.pop()!r}, which "
                        "makes it another node than the same name at the other end; remove the "
                        f"marks, or pass {table.as_ends(*ends)} to keep the names as they are"
                    )


def check_weights(table: Table, column: int, edges: Edges) -> None:
    """Refuse times, the numbers of rows, and the keys of a multigraph."""
    weights, kind = edges.weights_or_ones(), None
    if len(weights) < 2 or (weights != np.floor(weights)).any():
        return
    least, most = weights.min(), weights.max()
    is_rising = len(weights) >= _ENOUGH and least < most and (np.diff(weights) >= 0).all()
    if _are_times(least, most) and (least < most or least > 1e7):
        kind = "times"
    elif is_rising and (np.diff(weights) == 1).all():
        kind = "row numbers"
    elif is_rising or weights[0] == 0:
        firsts = np.unique(edges.ends @ [len(edges.nodes), 1], return_index=True)[1]
        if not weights[firsts].any():
            kind = "the keys of a multigraph, with a zero for each pair of nodes"
        elif is_rising and len(firsts) < len(weights):
            kind = "times"  # events in order, in which a pair meets again
    if kind:
        raise GraphFileError(
            f"{table.title(column)} looks like {kind}, which are no weights; pass weight=None, or "
            f"weight={table.keyword(column)} if they are"
        )
