"""Values that need care, whichever argument they come in."""

from __future__ import annotations

import contextlib
import datetime
import decimal
import sys
import uuid
from collections.abc import Callable, Iterator, Sequence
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


class Counting(tuple[int, ...]):
    """The names 0 to n − 1 in their own order. They equal the range, and are matched as names."""

    def __eq__(self, other: object) -> bool:
        return other == range(len(self)) if isinstance(other, range) else super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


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
    """A value from JSON, which holds tuples as lists."""
    return tuple(map(tupled, value)) if isinstance(value, list) else value


#: The types of name that JSON lacks, each with the function that makes one from its text.
FROM_TEXT: dict[type, Callable[[str], Any]] = {
    datetime.datetime: datetime.datetime.fromisoformat,  # before `date`, of which it is a kind
    datetime.date: datetime.date.fromisoformat,
    uuid.UUID: uuid.UUID,
    decimal.Decimal: decimal.Decimal,
    float: float,
    bytes: bytes.fromhex,
}


def name_to_json(name: Any) -> Any:
    """A tuple becomes a list, and a type that JSON lacks becomes {"date": "2024-05-01"} or so."""
    if type(name) is int or isinstance(name, np.integer):
        return int(name)
    if type(name) in (str, np.str_):
        return str(name)
    if type(name) is tuple:
        return list(map(name_to_json, name))
    for kind in (kind for kind in FROM_TEXT if isinstance(name, kind)):
        text = name.hex() if kind is bytes else str(name)
        with contextlib.suppress(ValueError):
            if FROM_TEXT[kind](text) == name:
                return {kind.__name__: text}
    raise TypeError(
        f"cannot save the node {name!r}, a {type(name).__name__}: a saved result holds text, "
        "numbers, dates, UUIDs, bytes and tuples of them. Relabel the graph's nodes, or use pickle"
    )


def name_from_json(stored: Any) -> Any:
    if type(stored) in (int, str):
        return stored
    if isinstance(stored, list):
        return tuple(map(name_from_json, stored))
    [(kind, text)] = stored.items()
    return {one.__name__: parse for one, parse in FROM_TEXT.items()}[kind](text)
