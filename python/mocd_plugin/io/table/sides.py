"""Edges whose sources and targets are two sets of nodes."""

from __future__ import annotations

import dataclasses

import numpy as np

from mocd_plugin.graphs.matrix import side_name
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.table import headings
from mocd_plugin.io.table.headings import Pair
from mocd_plugin.io.table.table import (
    Table,
    heading_of,
    whole_numbers,
)


def shared_nodes(graph: FileGraph) -> tuple[int, int, int]:
    """How many nodes are both a source and a target, how many a source, and how many a target."""
    roles = np.zeros((2, len(graph.nodes)), dtype=bool)
    roles[0, graph.edges[:, 0]] = roles[1, graph.edges[:, 1]] = True
    return int(roles.all(axis=0).sum()), int(roles[0].sum()), int(roles[1].sum())


def with_sides(table: Table, request: Request, ends: Pair, graph: FileGraph) -> FileGraph:
    source, target = (heading_of(table, column) for column in ends)
    if request.bipartite:
        distinct = source and target and source != target
        return as_two_sets(graph, (source, target) if distinct else ("source", "target"))
    two_kinds = request.bipartite is None and headings.are_two_kinds(source, target)
    # Numbers coincide by chance. Words that are in both columns do name the same things.
    numbers = all(whole_numbers(table.sample(column)) for column in ends)
    if two_kinds is False or not numbers or not shared_nodes(graph)[0]:
        return graph
    problem = (
        f"{source!r} and {target!r} {'seem to' if two_kinds else 'may'} number different things, "
        "and share numbers; pass bipartite=True to keep them apart, or bipartite=False"
    )
    if two_kinds:
        raise GraphFileError(problem)
    return graph._with_notes(Doubt(problem))


def as_two_sets(graph: FileGraph, sides: tuple[str, str]) -> FileGraph:
    """If a name is on both sides, every name gets its side's in front."""
    if shared_nodes(graph)[0]:
        graph = _with_side_names(graph, sides)
    targets = np.zeros(len(graph.nodes), dtype=bool)
    targets[graph.edges[:, 1]] = True
    return dataclasses.replace(graph, sides=targets)


def _with_side_names(graph: FileGraph, sides: tuple[str, str]) -> FileGraph:
    keys, firsts, ends = np.unique((2 * graph.edges + [0, 1]).ravel(), True, True)
    order = np.argsort(firsts)
    nodes = tuple(side_name(sides[key % 2], graph.nodes[key // 2]) for key in keys[order].tolist())
    return dataclasses.replace(graph, nodes=nodes, edges=np.argsort(order)[ends].reshape(-1, 2))
