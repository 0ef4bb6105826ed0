"""Decide which cells name one node, and what that node is called.

Two texts are *spellings* of one name if they differ only in blanks or in Unicode form, or if they
are the same whole number in a column of numbers. Fractions stay apart, because 1.1 and 1.10 may be
two codes. In a graph of two sets of nodes, one name may stand for a node of each. The nodes of a
new table take the names that they have in an earlier graph.
"""

import contextlib
import decimal
import itertools
import numbers
import re
import unicodedata
import uuid
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from mocd_plugin._util.extras import is_missing
from mocd_plugin._util.types import IntArray, Mask
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.nodes import Counting
from mocd_plugin.io.json_names import FROM_TEXT
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table.checks import roles
from mocd_plugin.io.table.table import ALWAYS_MISSING

Fault = Callable[[str, int], GraphFileError]

#: A number with a leading zero is a code, and is not matched by this.
NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,30})(\.[0-9]{0,40})?(e[-+]?[0-9]{1,2}|E[-+][0-9]{1,2})?")
#: What stands among numbers for a missing one: NA, (null), a point, a question mark and the like.
_GAP = re.compile(r"#[A-Z/0]+[!?]?|(?i:\W*(n/?a|nan|nat|null|none|inf|missing|unknown)?\W*)")
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
LOOK_ALIKES = "some names differ only in case or in leading zeros, and are two nodes"


def fault_without_line(subject: str) -> Fault:
    return lambda problem, _: GraphFileError(f"{subject} has {problem}")


def first_appearances(pairs: Any) -> tuple[Any, IntArray]:
    """The distinct values in order of first appearance, and each end's position among them."""
    flat = pairs.ravel()
    small = flat.dtype.kind in "iu" and flat.size and int(flat.min()) >= 0
    if not small or (greatest := int(flat.max())) >= 4 * flat.size:
        values, first, inverse = np.unique(flat, return_index=True, return_inverse=True)
        order = np.argsort(first)
        return values[order], np.argsort(order)[inverse].reshape(-1, 2)
    # Small integers index a table, which needs no sort of the cells. Of several assignments to one
    # entry, numpy keeps the last, which here is the first place.
    places = np.full(greatest + 1, flat.size, np.min_scalar_type(flat.size))
    places[flat[::-1]] = np.arange(flat.size - 1, -1, -1, dtype=places.dtype)
    values = flat[np.sort(places[places < flat.size])]
    places[values] = np.arange(len(values))
    return values, places[flat].astype(np.int64).reshape(-1, 2)


def renamed(edges: Edges, names: Sequence[Hashable]) -> Edges:
    """The edges with a new name for each node. Nodes that get the same name become one."""
    places = {name: place for place, name in enumerate(dict.fromkeys(names))}
    if len(places) == len(names):
        return edges._replace(nodes=tuple(names))
    moved = np.fromiter(map(places.__getitem__, names), np.int64, len(names))
    sides = None if edges.sides is None else edges.sides[np.unique(moved, return_index=True)[1]]
    return edges._replace(nodes=tuple(places), ends=moved[edges.ends], sides=sides)


def of_one_type(edges: Edges) -> Edges:
    """All names as text if some are. A file may hold one end as numbers and the other as text."""
    kinds = set(map(type, edges.nodes)) - {type(None)}
    if str not in kinds or len(kinds) == 1:
        return edges
    return renamed(edges, [name if is_missing(name) else str(name) for name in edges.nodes])


def with_settled_names(edges: Edges, is_text: bool, two_sets: bool, fault: Fault) -> Edges:
    """The edges with one node for all spellings of a name. `is_text` if all cells are text."""
    kinds = {str} if is_text else set(map(type, edges.nodes))
    if not kinds <= {int, str}:
        edges = renamed(edges, [_plain(name, edges, fault) for name in edges.nodes])
        kinds = set(map(type, edges.nodes))
    if str in kinds:
        names = edges.nodes
        texts = names if len(kinds) == 1 else [name if type(name) is str else "0" for name in names]
        edges = _with_one_spelling(edges, texts, is_text, fault)
    if str in kinds and len(kinds) > 1 and not two_sets:
        _refuse_namesakes(edges.nodes, edges.nodes)
    count, names = len(edges.nodes), edges.nodes
    if kinds == {int} and not two_sets and (min(names), max(names)) == (0, count - 1):  # type: ignore[type-var]
        ends = np.array(names, dtype=np.int64)[edges.ends]
        return edges._replace(nodes=Counting(range(count)), ends=ends)
    return edges


def _refusal(name: Any, problem: str, edges: Edges, fault: Fault) -> GraphFileError:
    node = next(place for place, one in enumerate(edges.nodes) if one is name)
    return fault(f"{name!r} for a node, {problem}", int(np.argmax(edges.ends == node)) // 2)


def _plain(name: Any, edges: Edges, fault: Fault) -> Any:
    """A whole number of any type as Python's integer."""
    if is_missing(name):
        raise _refusal(name, "which is a missing value; drop or mend such rows", edges, fault)
    is_float = isinstance(name, float | np.floating)
    if is_float and not abs(float(name)) * np.finfo(type(name)).eps < 2:
        problem = "and a float this large has lost its last digits; keep the ids as integers"
        raise _refusal(name, problem, edges, fault)
    if isinstance(name, np.integer | np.floating | np.str_):
        name = float(str(name)) if isinstance(name, np.floating) else name.item()
    is_whole = isinstance(name, float | decimal.Decimal) and name == int(name)
    return int(name) if is_whole else name


def _with_one_spelling(edges: Edges, texts: Any, is_text: bool, fault: Fault) -> Edges:
    """`texts` has each node's name, or "0" if that is no text.

    A name keeps its spelling unless it has several, so that joins work. But the numbers in a text
    file are spelt plainly if they are all whole.
    """
    joined = "".join(texts)
    if joined.isascii() and joined.encode().isdigit() and "" not in texts:
        return edges
    may_have_gaps = "#" in joined or "\\" in joined or "" in texts
    for name in {"", *ALWAYS_MISSING}.intersection(texts) if may_have_gaps else ():
        problem = "which stands for a missing value; drop or mend such rows"
        raise _refusal(texts[texts.index(name)], problem, edges, fault)
    keys: Sequence[Any] = spelling_keys(texts)
    plain_numbers = _numbers_at(0, edges, keys, fault) | _numbers_at(1, edges, keys, fault)
    if keys is texts and not plain_numbers:
        return edges
    keys = [plain_numbers.get(key, key) for key in keys]
    keys = [key if type(name) is str else name for key, name in zip(keys, edges.nodes, strict=True)]
    # The plain spelling stands for the others if it occurs, and else the first.
    chosen = dict(zip(reversed(keys), reversed(edges.nodes), strict=True))
    plain = set(keys).intersection(edges.nodes)
    numerals = set(filter(NUMBER.fullmatch, keys)) if is_text else set()
    plain |= set() if any("." in one for one in numerals) else numerals
    return renamed(edges, [key if key in plain else chosen[key] for key in keys])


def spelling_keys(texts: Sequence[str]) -> Sequence[str]:
    """Each text in Unicode's composed form, with single spaces between its words alone.

    All are treated as one text, for speed. If none changes, the result is `texts` itself.
    """

    def plain(text: str) -> str:
        text = unicodedata.normalize("NFC", text).replace("\u200b", "").replace("\ufeff", "")
        if not text.isascii():
            text = _FULL_WIDTH.sub(lambda one: chr(ord(one[0]) - 0xFEE0), text)
        return " ".join(text.split()).replace("\0 ", "\0").replace(" \0", "\0")

    joined = "\0".join(texts)
    if (keys := plain(joined)) == joined:
        return texts
    return keys.split("\0") if joined.count("\0") == len(texts) - 1 else list(map(plain, texts))


def _numbers_at(end: int, edges: Edges, keys: Sequence[str], fault: Fault) -> dict[str, str]:
    """If this end holds numbers, the plain spelling of each that has another. Else nothing."""

    def is_a_number(key: str) -> bool:
        return key.isdigit() or bool(NUMBER.fullmatch(key) or _GAP.fullmatch(key))

    def holds(node: int) -> bool:
        return is_a_number(keys[node]) and isinstance(edges.nodes[node], str | numbers.Real)

    if not all(map(holds, edges.ends[: 1 << 14 : 64, end].tolist())):
        return {}
    nodes = np.flatnonzero(roles(edges)[end]).tolist()
    odd = [node for node in nodes if not keys[node].isdigit()]
    missing = [node for node in odd if _GAP.fullmatch(keys[node])]
    # A single number may be a name like any other, if the other end holds words.
    has_words = len(nodes) - len(missing) < 2 and not all(map(holds, range(len(keys))))
    if has_words or len(missing) == len(keys) or not all(map(holds, odd)):
        return {}
    for node in missing:
        problem = "which among numbers is a missing value; drop or mend such rows"
        raise _refusal(edges.nodes[node], problem, edges, fault)
    plain = {keys[node]: plain_number(keys[node]) for node in odd}
    for node in (node for node in odd if _has_lost_digits(keys[node], plain[keys[node]])):
        problem = "a number that has lost its last digits; save the ids as text or as integers"
        raise _refusal(edges.nodes[node], problem, edges, fault)
    return {key: number for key, number in plain.items() if key != number}


def plain_number(text: str) -> str:
    """2, 2.0 and 2e+00 all give 2. A number that is not whole stays as it is."""
    whole, _, fraction = f"{decimal.Decimal(text):f}".partition(".")
    return text if fraction.strip("0") else whole


def _has_lost_digits(text: str, plain: str) -> bool:
    """A spreadsheet writes 1.23457E+11 for a long id, and a float holds under 16 digits."""
    digits, written = len(plain.partition(".")[0]), text.lower().partition("e")[0]
    is_rounded = "." in written and len(written) <= digits
    return text != plain and (digits > 15 or (digits > 11 and is_rounded))


def _refuse_namesakes(names: Sequence[Any], others: Sequence[Any]) -> None:
    """Raise if a name of either is the text of a name of the other."""
    for one, other in ((names, others), (others, names)):
        texts = {name for name in one if isinstance(name, str)}
        for name in (n for n in other if texts and not isinstance(n, str) and str(n) in texts):
            raise GraphFileError(
                f"the names have more than one type, so {name!r} and the text {str(name)!r} would "
                "be two nodes; convert them all to one type"
            )


def look_alikes(names: Sequence[Any]) -> str | None:
    """A warning about names that differ only in case or in leading zeros, and so are two nodes."""
    try:
        joined = "\0" + "\0".join(names)
    except TypeError:  # some names are no text
        return None
    folded = joined.casefold()
    if re.search("\0000[0-9]", folded):
        folded = re.sub(r"\0(?=0\d+(\0|$))0+(?=\d)", "\0", folded)
    keys = folded.split("\0")[1:] if folded != joined else []
    if len(keys) != len(names) or len(set(keys)) == len(keys):
        return None
    firsts = dict(zip(reversed(keys), reversed(names), strict=True))
    pairs = [(firsts[k], name) for k, name in zip(keys, names, strict=True) if firsts[k] != name]
    shown = ", ".join(f"{one!r} and {other!r}" for one, other in pairs[:5])
    more = f", and {len(pairs) - 5} more" if len(pairs) > 5 else ""
    return f"{LOOK_ALIKES}: {shown}{more}"


def _side_name(side: str, name: Any) -> Any:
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
        _side_name(side, name) if (numbered and is_whole(name)) or firsts[name] != place else name
        for place, (side, name) in enumerate(pairs)
    )
    return nodes if len(set(nodes)) == len(nodes) else tuple(_side_name(*pair) for pair in pairs)


def as_two_sets(edges: Edges, sides: tuple[str, str], numbered: bool) -> Edges:
    """Sources and targets as different nodes, also where they have the same name."""
    keys, ends = first_appearances(2 * edges.ends + [0, 1])
    names = list(map(edges.nodes.__getitem__, (keys // 2).tolist()))
    is_second = keys % 2 == 1
    nodes = names_of_two_sets(names, is_second, sides, numbered)
    return edges._replace(nodes=nodes, ends=ends, sides=is_second)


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
            names[at] = old.get(name, _side_name(side, name) if needs_side else name)
    return renamed(edges, names)


def _matched(names: Sequence[Any], known: Sequence[Any], retype: bool) -> list[Any]:
    """Each name in the type of the `known` ones, and in their spelling if it is one of them."""
    kinds, own_kinds = set(map(type, known)), set(map(type, names))
    # Arrow gives UUIDs as text, so those are converted wherever they come from.
    if (retype or uuid.UUID in kinds | own_kinds) and len(kinds) == 1 and own_kinds != kinds:
        names = [_as_type(name, *kinds) for name in names]
    fresh = list(set(names).difference(known))
    _refuse_namesakes(fresh, known)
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
