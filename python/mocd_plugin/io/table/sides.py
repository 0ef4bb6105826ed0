"""The names in a graph of two sets of nodes, in which one name may stand for a node of each."""

from collections.abc import Sequence
from typing import Any

from mocd_plugin._util.types import Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.table.names import first_appearances


def side_name(side: str, name: Any) -> Any:
    return f"{side}:{name}" if isinstance(name, str) else (side, name)


def without_side(side: str, name: Any) -> Any:
    if isinstance(name, str):
        return name.removeprefix(f"{side}:")
    return name[1] if isinstance(name, tuple) and name[:1] == (side,) and len(name) == 2 else name


def is_whole(name: Any) -> bool:
    return type(name) is int or (type(name) is str and name.isdigit())


def names_of_two_sets(
    names: Sequence[Any], is_second: Mask, sides: tuple[str, str], numbered: bool
) -> tuple[Any, ...]:
    """Where both sets are numbered, a number alone says nothing, so it gets its side in front.

    Other names stay as they are, unless an earlier node has taken them.
    """
    firsts = dict(zip(reversed(names), reversed(range(len(names))), strict=True))
    pairs = list(zip((sides[second] for second in is_second.tolist()), names, strict=True))
    nodes = tuple(
        side_name(side, name) if (numbered and is_whole(name)) or firsts[name] != place else name
        for place, (side, name) in enumerate(pairs)
    )
    return nodes if len(set(nodes)) == len(nodes) else tuple(side_name(*pair) for pair in pairs)


def as_two_sets(edges: Edges, sides: tuple[str, str], numbered: bool) -> Edges:
    """Sources and targets as different nodes, also where they have the same name."""
    keys, ends = first_appearances(2 * edges.ends + [0, 1])
    names = list(map(edges.nodes.__getitem__, (keys // 2).tolist()))
    is_second = keys % 2 == 1
    nodes = names_of_two_sets(names, is_second, sides, numbered)
    return edges._replace(nodes=nodes, ends=ends, sides=is_second)
