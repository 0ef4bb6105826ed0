"""Values that need care, whichever argument they come in."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np


class NamedRange(Sequence[int]):
    """The indices of vertices, and equal to those, together with the names that the vertices
    have."""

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


class VertexIndices(tuple[int, ...]):
    """Nodes that are only the indices of vertices, and so are never taken for names."""


def _is_plain(name: Any) -> bool:
    if type(name) is tuple:
        return all(map(_is_plain, name))
    return isinstance(name, str | int | np.integer) or (type(name) is float and name == name)


def is_instance(value: object, module: str, name: str) -> bool:
    """Imports nothing: an object of a library's class means that the library is loaded."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_missing(value: Any) -> bool:
    """None, NaN, or pandas's NA or NaT."""
    if isinstance(value, float | np.floating):
        return bool(value != value)
    pandas = sys.modules.get("pandas")
    return value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))


def refuse_vector_map(property_map: Any, name: str) -> None:
    """Before any value is read: graph-tool can crash as it prints an empty vector."""
    if property_map.value_type().startswith("vector"):
        raise TypeError(f"{name} must hold single values, not {property_map.value_type()}")


def tupled(value: Any) -> Any:
    """A node from JSON, which holds tuples as lists."""
    return tuple(map(tupled, value)) if isinstance(value, list) else value
