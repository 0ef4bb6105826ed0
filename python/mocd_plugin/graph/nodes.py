"""The kinds of sequences of nodes, and which node of one graph is which node of another.

A sequence of nodes is one of three kinds. A `range` or `VertexIndices` has positions alone, as the
rows of a matrix do. A `NamedRange` has indices and may also have names, as the vertices of igraph
do. Any other sequence, such as the nodes of networkx, consists of names. Nodes are matched by name
where both sides have names, and otherwise by index.
"""

import itertools
from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.types import IntArray

Nodes = Sequence[Hashable]
#: The position or the label of a node that has none.
MISSING = -1


class NamedRange(Sequence[int]):
    """The indices of vertices, together with their names. It is equal to the indices."""

    #: Whether the names come from igraph's own attribute for them. Users expect those to stand for
    #: the vertices everywhere. Others, such as an attribute "id", only serve to match two graphs.
    standard = True

    def __init__(
        self, names: Sequence[Any], indices: Sequence[int] | None = None, standard: bool = True
    ) -> None:
        # Only plain names, so that a front can be saved whatever the graph's attributes hold.
        plain = set(map(type, names)) <= {str, int} or all(map(_is_plain, names))
        self.names = tuple(names) if plain else ()
        self.standard = standard
        self._range = range(len(names)) if indices is None else indices

    def __getitem__(self, index: Any) -> Any:
        return self._range[index]

    def __iter__(self) -> Iterator[int]:
        return iter(self._range)

    def __len__(self) -> int:
        return len(self._range)

    def __eq__(self, other: object) -> bool:
        return other == self._range

    def __hash__(self) -> int:
        return hash(self._range)

    def __repr__(self) -> str:
        return repr(self._range)

    def __reduce__(self) -> Any:
        """Nodes that are pickled alone become one of Python's types, which no release can move."""
        is_range = isinstance(self._range, range)
        return self._range.__reduce__() if is_range else (tuple, (tuple(self),))


class _PickledAsTuple(tuple[int, ...]):
    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


class VertexIndices(_PickledAsTuple):
    """Nodes that are only the indices of vertices, and so are never taken for names."""


class Counting(_PickledAsTuple):
    """The names 0 to n − 1 in their own order. They equal the range, and are matched as names."""

    def __eq__(self, other: object) -> bool:
        return other == range(len(self)) if isinstance(other, range) else super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__


def _is_plain(name: Any) -> bool:
    if type(name) is tuple:
        return all(map(_is_plain, name))
    return isinstance(name, str | int | np.integer) or (type(name) is float and name == name)


UNNAMED = (range, VertexIndices)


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


def taken(values: Any, places: IntArray | None, fill: Any = MISSING) -> Any:
    """The values at these places, with `fill` where a place is MISSING. None leaves them all."""
    # MISSING is −1, which picks the value that is appended.
    return values if places is None else np.append(values, fill)[places]


def keys_against(nodes: Nodes, others: Nodes) -> Nodes:
    """What identifies each of `nodes` to `others`: its name, or else the node itself."""
    if not (isinstance(nodes, NamedRange) and nodes.names) or isinstance(others, UNNAMED):
        return nodes
    if not isinstance(others, NamedRange):
        # The other graph may have been made from the names, or from the indices.
        return nodes.names if shared(nodes.names, others) >= shared(nodes, others) else nodes
    if not others.names:
        return nodes
    # A file format may have made up an "id", so it counts only if the other has some of them.
    comparable = (nodes.standard and others.standard) or shared(nodes.names, others.names)
    return nodes.names if comparable else nodes


def shared(one: Collection[Hashable], other: Collection[Hashable]) -> int:
    return len(set(one).intersection(other))


def shown_names(nodes: Sequence[Hashable]) -> Sequence[Hashable]:
    """What a reader knows the nodes by: the names of vertices if they have any, else the nodes."""
    return getattr(nodes, "names", ()) or nodes
