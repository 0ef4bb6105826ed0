"""From a table to a graph: choose the columns, read them, and settle the nodes and the edges."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from mocd_plugin._util import warn
from mocd_plugin._util.extras import is_instance
from mocd_plugin._util.types import HOST_DEFAULT, Mask
from mocd_plugin.graph.edges import Edges, LayerColumn, signs_of
from mocd_plugin.io import mirrors
from mocd_plugin.io.file_graph import FileGraph, file_graph_of
from mocd_plugin.io.reading import COLUMN_OPTIONS, GraphFileError, Reading
from mocd_plugin.io.table import checks, headings, in_memory, names
from mocd_plugin.io.table.arrow import ArrowTable, in_arrow
from mocd_plugin.io.table.choice import Columns, choose_columns
from mocd_plugin.io.table.table import ALWAYS_MISSING, Table, are_numbers


def from_edges(
    table: Any,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Any = HOST_DEFAULT,
    directed: bool | None = None,
    bipartite: bool | None = None,
    layer: Hashable | None = None,
    signed: bool = False,
) -> FileGraph:
    """Make a graph of a table with a row for each edge. Integers are names, not positions.

    Columns that are not named are chosen by the same rules as in a file.

    Parameters
    ----------
    table : data frame, dict of columns, array, or list of rows
        A frame of pandas, or of any library that has Arrow's stream interface, such as polars and
        DuckDB. Those need pyarrow.
    source, target : str, int or None
        The columns that hold an edge's ends, by name or by number from 1. The name may be that of
        a level of a DataFrame's index.
    weight : str, int, array or None
        The column of the weights, or the weights themselves. None ignores weights.
    directed : bool or None
        Whether an edge points from its source to its target. By default it does not, unless a
        column "Type" says so, as in Gephi's tables.
    bipartite : bool or None
        Whether sources and targets are two sets of nodes. If both are numbered, each name gets its
        column's in front, as in ("movie", 7).
    layer : str, int or None
        The column of each edge's layer or time slice. Pass the result to `Layers`.
    signed : bool
        Take each edge's sign from a column that is headed "sign". Negative weights are kept either
        way. The search needs `signed=True` too.

    Returns
    -------
    FileGraph

    Raises
    ------
    GraphFileError
        A node is missing, a weight is wrong, or the table fits more than one reading.

    Examples
    --------
    >>> calls = {"caller": [10, 20], "callee": [20, 30], "minutes": [5, 1]}
    >>> graph = mocd.from_edges(calls, source="caller", target="callee", weight="minutes")
    >>> graph.nodes, graph.weights.tolist()
    ((10, 20, 30), [5.0, 1.0])
    """
    reading = Reading(source=source, target=target, layer=layer, directed=directed)
    return read_in_memory(table, weight, reading.but(bipartite=bipartite, signed=signed))


def read_in_memory(data: Any, weight: Any, reading: Reading, few_rows: bool = False) -> FileGraph:
    """`weight` is as in `from_edges`, and `few_rows` as in `read_table`."""
    table, own_weights = _table_of(in_arrow(data)), None
    if table.width < 2:
        raise GraphFileError(f"an edge has two ends, so a table needs two columns; {table}")
    if weight is None:
        reading = reading.but(weight=None, unweighted=True)
    elif not isinstance(weight, Hashable) or (
        isinstance(weight, tuple | range) and weight not in table.labels
    ):
        own_weights = in_row_order(data, weight)
    elif weight is not HOST_DEFAULT:
        reading = reading.but(weight=weight, unweighted=False)
    graph = file_graph_of(read_table(table, reading, own_weights, few_rows))
    if warning := graph.sides is None and names.look_alikes(graph.nodes):
        warn(warning)
    return graph


def _table_of(data: Any) -> Table:
    if is_instance(data, "pyarrow", "Table"):
        return ArrowTable(data.schema, data)
    is_series_of_pairs = is_instance(data, "pandas", "Series") and data.index.nlevels > 1
    if is_instance(data, "pandas", "DataFrame") or is_series_of_pairs:
        return in_memory.table_of_frame(data)
    if isinstance(data, Mapping) and not callable(data):  # networkx's view of edges is callable
        return in_memory.table_of_columns(data)
    return in_memory.table_of_rows(data.tolist() if is_instance(data, "pandas", "Series") else data)


def in_row_order(table: Any, weights: Any) -> Any:
    """A Series beside a DataFrame goes by its index, as it does everywhere in pandas."""
    both = is_instance(table, "pandas", "DataFrame") and is_instance(weights, "pandas", "Series")
    if not both or weights.index.equals(table.index):
        return weights
    if weights.index.is_unique and table.index.is_unique and table.index.isin(weights.index).all():
        return weights.loc[table.index]
    if np.array_equal(weights.index, np.arange(len(weights))):  # it only counts rows
        return weights
    raise ValueError(
        "weight is a Series whose index is not the table's; pass its to_numpy() to go by position"
    )


def read_table(
    table: Table, reading: Reading, own_weights: Any = None, few_rows: bool = False
) -> Edges:
    """`own_weights` replace any column. `few_rows` is for the changes to a graph, which may fall in
    any pattern, so that their cells say nothing against a choice."""
    without_weights = reading.but(weight=None, unweighted=True)
    columns = choose_columns(table, reading if own_weights is None else without_weights)
    edges = _checked_edges(table, reading, columns, few_rows)
    if own_weights is not None:
        edges = edges.with_weights(own_weights)
    edges, reading = _with_nodes(table, reading, columns, edges, few_rows)
    edges = _with_signs(table, reading, columns, edges)
    layers = None if columns.layer is None else _layers(table, columns.layer, columns.ends[0])
    edges = edges._replace(directed=_is_directed(table, reading, columns), layer_column=layers)

    notes, mirrored = _notes(table, columns, edges, reading), False
    if reading.sides is None:
        kept, mirrored = mirrors.edges_to_keep(edges, reading)
        notes += ["an edge that is listed from both ends counts once"] * mirrored
        edges = edges if kept is None else edges.subset(kept)

    chosen = zip(COLUMN_OPTIONS, (*columns.ends, columns.weight, columns.layer), strict=True)
    recorded = reading.but(
        **{option: table.record(column) for option, column in chosen},
        mirrored=mirrored,
        width=table.width,
        uuids=all(map(table.holds_uuids, columns.ends)),
        earlier=None,
    )
    edges = edges._replace(reading=recorded, format=table.format, skipped_rows=table.skipped_rows)
    return edges.with_notes(*notes)


def _layers(table: Table, column: int, source: int) -> LayerColumn:
    names, of_edges = table.values(column, source)
    for place, name in enumerate(names):
        if name in ALWAYS_MISSING:
            raise table.fault(f"{name!r} for its layer", int(np.argmax(of_edges == place)))
    return LayerColumn(tuple(names), of_edges, table.categories(column))


def _checked_edges(table: Table, reading: Reading, columns: Columns, few_rows: bool) -> Edges:
    edges = table.read(*columns.ends, columns.weight)
    table.check(columns.ends, edges)
    if columns.by_position and not few_rows:
        checks.check_ends(table, columns.by_position, edges, bool(reading.bipartite))
    if reading.source is None and not reading.bipartite and not few_rows:
        checks.check_marks(table, columns.ends, edges)
    if columns.weight_by_position and columns.weight is not None and not few_rows:
        checks.check_weights(table, columns.weight, edges)
    return edges


def _with_signs(table: Table, reading: Reading, columns: Columns, edges: Edges) -> Edges:
    if edges.has_negative or (reading.unweighted and not reading.signed):
        return edges
    if columns.sign is not None and (reading.signed or any(table.sample(columns.sign))):
        values, of_edges = table.values(columns.sign, columns.ends[0], gaps=not reading.signed)
        signs = signs_of(values)[of_edges]
        return edges.with_signs(signs, table.title(columns.sign), reading.signed)
    used = (*columns.ends, columns.weight, columns.layer)
    unused = (column for column in table.order[:100] if column not in used)
    for column in unused if reading.signed and not reading.unweighted else ():
        signs = signs_of(table.sample(column))
        if not np.isnan(signs).any() and (signs < 0).any():
            raise GraphFileError(
                f"no weight is negative, and {table.title(column)} is not used; if it holds the "
                f"signs, head it 'sign', and if signed weights, pass weight={table.keyword(column)}"
            )
    return edges


def _with_nodes(
    table: Table, reading: Reading, columns: Columns, edges: Edges, few_rows: bool
) -> tuple[Edges, Reading]:
    """The edges between the final nodes, and the reading with what it says of two sets of them."""
    source, target = map(table.heading, columns.ends)
    are_numbered = [are_numbers(table.sample(column)) for column in columns.ends]
    was_numbered = reading.earlier is not None and reading.earlier.numbered
    numbered = all(are_numbered) or (was_numbered and any(are_numbered))
    # Changes without a header name the nodes as the graph does, in either order.
    two_sets = bool(reading.bipartite) and (numbered or bool(table.header) or not few_rows)
    if reading.in_file and not two_sets and not table.is_text:
        edges = names.of_one_type(edges)
    edges = names.with_settled_names(edges, table.is_text, two_sets, table.fault)
    if two_sets:
        own = (source, target) if source and target and source != target else ("source", "target")
        sides = reading.sides or own
        return names.as_two_sets(edges, sides, numbered), reading.but(
            sides=sides, numbered=numbered
        )
    if numbered and not few_rows and may_be_two_sets(source, target, reading):
        check_one_set(source, target, *checks.roles(edges))
    return edges, reading.but(sides=None)


def may_be_two_sets(source: Any, target: Any, reading: Reading) -> bool:
    """Whether the headings of the ends suggest two sets of nodes, and the caller has not said."""
    are_two_kinds = headings.are_two_kinds(str(source), str(target))
    return reading.bipartite is None and are_two_kinds is not False


def check_one_set(source: Any, target: Any, is_source: Mask, is_target: Mask) -> None:
    """Numbers coincide by chance. Words that are in both columns do name the same things."""
    if (is_source & is_target).any():
        raise GraphFileError(
            f"{source!r} and {target!r} seem to number different things, and share numbers; pass "
            "bipartite=True to keep them apart, or bipartite=False"
        )


def _is_directed(table: Table, reading: Reading, columns: Columns) -> bool:
    """Gephi says so in a column."""
    headed = (c for c in range(len(table.header)) if headings.name(table.header[c]) == "type")
    column, both = next(headed, None), {"directed", "undirected"}
    if reading.directed is not None or column is None:
        return reading.direction(table.says_directed)
    if both.isdisjoint(cell.lower() for cell in table.sample(column)):
        return table.says_directed
    values, of_edges = table.values(column, columns.ends[0], gaps=True)
    kinds = {str(values[place]).strip().lower() for place in np.unique(of_edges).tolist()}
    if both <= kinds:
        raise GraphFileError(
            "its Type column has both kinds of edge; pass directed=True or directed=False"
        )
    return "directed" in kinds


def _notes(table: Table, columns: Columns, edges: Edges, reading: Reading) -> list[str]:
    source, target = map(table.title, columns.ends)
    notes = [f"edges from {source} to {target}"] * (columns.ends != (0, 1))
    if columns.weight is not None:
        return [*notes, f"weights from {table.title(columns.weight)}"]
    if edges.weights is None and not reading.unweighted:
        unused = (c for c in table.order[:30] if c not in (*columns.ends, columns.layer))
        if numeric := [table.keyword(c) for c in unused if are_numbers(table.sample(c))]:
            notes += [f"no weights; weight= can name a column of numbers: {', '.join(numeric[:5])}"]
    return notes
