"""Give the nodes of a new table the names that they have in an earlier graph."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._types import Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.table.names import (
    NUMBER,
    plain_number,
    refuse_namesakes,
    renamed,
    spelling_keys,
)
from mocd_plugin.graph.table.sides import side_name, without_side
from mocd_plugin.graph.values import FROM_TEXT


def named_like(edges: Edges, known: Sequence[Any], known_sides: Mask | None, retype: bool) -> Edges:
    """New edges, with each node that an earlier graph has called as it is there.

    That undoes another spelling, and the addition of a side. With `retype`, it also converts
    between text and the type of the `known` names. Without, 1 beside "1" is an error.
    """
    if isinstance(known, range) and set(map(type, edges.nodes)) <= {int}:
        return edges
    sides = None if edges.reading is None or known_sides is None else edges.reading.sides
    names, taken = list(edges.nodes), set(known)
    if sides is None and taken.issuperset(names):
        return edges
    groups: list[tuple[Any, Any, Any]] = [(None, range(len(names)), known)]
    if sides is not None and edges.sides is not None and known_sides is not None:
        groups = [
            (
                side,
                np.flatnonzero(edges.sides == one).tolist(),
                [known[at] for at in np.flatnonzero(known_sides == one)],
            )
            for one, side in enumerate(sides)
        ]
    for side, places, old_names in groups:
        old = {name if side is None else without_side(side, name): name for name in old_names}
        bare = {at: names[at] if side is None else without_side(side, names[at]) for at in places}
        if retype and len(kinds := set(map(type, old))) == 1:
            bare = {at: _as_type(name, *kinds) for at, name in bare.items()}
        fresh = [name for name in bare.values() if name not in old]
        refuse_namesakes(fresh, list(old))
        old |= {name: old[twin] for name, twin in _twins(fresh, list(old)).items()}
        for at, name in bare.items():
            is_marked = side is not None and (
                name in taken or names[at] != without_side(side, names[at])
            )
            names[at] = old.get(name, side_name(side, name) if is_marked else name)
    return renamed(edges, names)


def _as_type(name: Any, kind: type) -> Any:
    """Text as the type `kind`, if it is one's text; or a name of another type as text."""
    if kind is str:
        return name if isinstance(name, tuple) else str(name)
    if isinstance(name, str):
        with contextlib.suppress(KeyError, ValueError, ArithmeticError):
            value = ({int: int} | FROM_TEXT)[kind](name)
            return value if kind is not int or str(value) == name else name
    return name


def _twins(fresh: Sequence[Any], known: Sequence[Any]) -> dict[str, str]:
    """For each of the `fresh` texts that is another spelling of a known name, that name."""
    fresh = [name for name in fresh if type(name) is str]
    known = [name for name in known if type(name) is str] if fresh else []
    keys = spelling_keys([*known, *fresh])
    if "." in "".join(keys) and all(map(NUMBER.fullmatch, keys)):
        keys = list(map(plain_number, keys))
    by_key = dict(zip(keys, known, strict=False))
    pairs = zip(fresh, keys[len(known) :], strict=True)
    return {name: by_key[key] for name, key in pairs if key in by_key}
