"""Give the nodes of a new table the names that they have in an earlier graph."""

import contextlib
import itertools
import uuid
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.types import Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.json_names import FROM_TEXT
from mocd_plugin.io.table.names import (
    NUMBER,
    plain_number,
    refuse_namesakes,
    renamed,
    spelling_keys,
)
from mocd_plugin.io.table.sides import side_name, without_side


def named_like(edges: Edges, known: Sequence[Any], known_sides: Mask | None, retype: bool) -> Edges:
    """New edges, with each node that an earlier graph has called as it is there.

    That undoes another spelling, and the addition of a side. With `retype`, it also converts
    between text and the type of the `known` names. Without, 1 beside "1" is an error.
    """
    sides = None if edges.reading is None else edges.reading.sides
    if sides is None or edges.sides is None or known_sides is None:
        if isinstance(known, range) and set(map(type, edges.nodes)) <= {int}:
            return edges
        if set(known).issuperset(edges.nodes):
            return edges
        return renamed(edges, _matched(edges.nodes, known, retype))
    names, taken = list(edges.nodes), set(known)
    for second, side in enumerate(sides):
        places = np.flatnonzero(edges.sides == second).tolist()
        old = {
            without_side(side, without_side(("source", "target")[second], one)): one
            for one in itertools.compress(known, known_sides == second)
        }
        bare = [without_side(side, names[at]) for at in places]
        for at, own, name in zip(places, bare, _matched(bare, list(old), retype), strict=True):
            needs_side = own != names[at] or name in taken
            names[at] = old.get(name, side_name(side, name) if needs_side else name)
    return renamed(edges, names)


def _matched(names: Sequence[Any], known: Sequence[Any], retype: bool) -> list[Any]:
    """Each name in the type of the `known` ones, and in their spelling if it is one of them."""
    kinds, own_kinds = set(map(type, known)), set(map(type, names))
    # Arrow gives UUIDs as text, so those are converted wherever they come from.
    if (retype or uuid.UUID in kinds | own_kinds) and len(kinds) == 1 and own_kinds != kinds:
        names = [_as_type(name, *kinds) for name in names]
    fresh = list(set(names).difference(known))
    refuse_namesakes(fresh, known)
    twins = _twins(fresh, known)
    return list(map(twins.get, names, names))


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
