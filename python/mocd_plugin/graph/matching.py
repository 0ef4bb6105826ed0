"""Decide which node of one graph is which node of another.

A sequence of nodes is one of three kinds. A `range` or `VertexIndices` has positions alone, as the
rows of a matrix do. A `NamedRange` has indices and may also have names, as the vertices of igraph
do. Any other sequence, such as the nodes of networkx, consists of names. Nodes are matched by name
where both sides have names, and otherwise by index.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection, Hashable, Sequence

import numpy as np

from mocd_plugin._types import IntArray
from mocd_plugin.graph.values import NamedRange, VertexIndices

MISSING = -1
UNNAMED = (range, VertexIndices)

Nodes = Sequence[Hashable]


def positions_among(nodes: Nodes, others: Nodes, or_by_index: bool = False) -> IntArray | None:
    """The position of each of `nodes` in `others`, or MISSING. None if both are the same list.

    Raises ValueError where repeated names leave the match open, unless `or_by_index`.
    """
    if nodes is others:
        return None
    own, theirs = keys_against(nodes, others), keys_against(others, nodes)
    if own == theirs or (len(own) == len(theirs) and tuple(own) == tuple(theirs)):
        return None
    places = dict(zip(theirs, range(len(theirs)), strict=True))
    if len(places) < len(theirs) or (own is not nodes and len(set(own)) < len(own)):
        if not or_by_index:
            raise ValueError(
                "two vertices have the same name, and the two graphs list their names differently, "
                "so the vertices cannot be matched; give each a name of its own, or pass labels in "
                "the order of the vertices"
            )
        return positions_among(tuple(nodes), tuple(others))
    return np.fromiter(map(places.get, own, itertools.repeat(MISSING)), np.int64, len(own))


def keys_against(nodes: Nodes, others: Nodes) -> Nodes:
    """What identifies each of `nodes` to `others`: its name, or else the node itself."""
    if not (isinstance(nodes, NamedRange) and nodes.names) or isinstance(others, UNNAMED):
        return nodes
    if not isinstance(others, NamedRange):
        # The other graph may have been made from the names, or from the indices.
        return nodes.names if shared(nodes.names, others) >= shared(nodes, others) else nodes
    if not others.names:
        return nodes
    # An "id" may have been made up by a file format, so it counts only if the other has some of
    # them.
    comparable = (nodes.standard and others.standard) or shared(nodes.names, others.names)
    return nodes.names if comparable else nodes


def shared(one: Collection[Hashable], other: Collection[Hashable]) -> int:
    return len(set(one).intersection(other))
