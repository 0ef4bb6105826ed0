"""The names of nodes in JSON, for saved results and for messages between ranks."""

import contextlib
import datetime
import decimal
import uuid
from collections.abc import Callable
from typing import Any

import numpy as np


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
