"""The column that says of each edge whether it is positive or negative."""

from __future__ import annotations

import dataclasses
import math

import numpy as np

from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.signs import sign_of, signed_weights
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.table import Table, heading_of, title_of


def with_signs(
    table: Table, request: Request, ends: Pair, unused: list[int], graph: FileGraph
) -> FileGraph:
    """Apply an unused column that is headed "sign", unless some weights are negative already."""
    if graph.weights is not None and (graph.weights < 0).any():
        return graph
    for column in unused:
        if headings.name(heading_of(table, column)) in ("sign", "signs", "polarity"):
            try:
                values, of_edges = table.values(column, ends[0])
                signs = np.array(list(map(sign_of, values)))[of_edges]
            except GraphFileError:  # it has gaps
                signs = np.full(len(graph.edges), math.nan)
            weights, notes = signed_weights(graph.weights, signs, title_of(table, column), request)
            return dataclasses.replace(graph, weights=weights)._with_notes(*notes)
    for column in unused if request.signed and not request.unweighted else ():
        signs = np.array(list(map(sign_of, table.sample(column))))
        if not np.isnan(signs).any() and (signs < 0).any():
            return graph._with_notes(
                Doubt(
                    f"no weight is negative, and {title_of(table, column)} is not used; if it "
                    "holds the signs, head it 'sign', and if signed weights, name it with weight="
                )
            )
    return graph
