"""GML: nested lists of keys and values."""

import html.entities
import re
import sys
from typing import Any

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.network import MOST_NESTING, Attributes, Network, too_deep
from mocd_plugin.io.reading import GraphFileError, Reading

_COMMENT = r"#[^\r\n]*(?![^\r\n])"
_ENTRY = re.compile(
    rf'{_COMMENT}|(\])|([^\s\[\]"#\\]+)(?![^\s\["])(?:\s|{_COMMENT})*(?:(\[)|"([^"]*)"|([^\s\[\]"]+))|(\S)'
)
_ENTITY = re.compile(r"&(?:#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,32}));")
#: A list holds (key, value, offset in the text).
Entries = list[tuple[str, Any, int]]


class _Bare(str):
    """A value without quotes, which is a number."""


def unescape(text: str) -> str:
    def character(entity: re.Match[str]) -> str:
        if entity[3]:
            return html.entities.html5.get(f"{entity[3]};", entity[0])
        code = int(entity[1]) if entity[1] else int(entity[2], 16)
        return chr(code) if code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else entity[0]

    return _ENTITY.sub(character, text) if "&" in text else text


def read(data: bytes, reading: Reading) -> Edges:
    text = data.decode()
    try:
        entries = _parse(text)
    except GraphFileError:
        # graph-tool escapes a quote so, though a backslash means nothing in GML.
        entries = _parse(text := text.replace('\\"', "&quot;"))
    graphs = [value for key, value, _ in entries if key.lower() == "graph"]
    if len(graphs) != 1 or not isinstance(graphs[0], list):
        raise GraphFileError(f"cannot be read as gml: it holds {len(graphs)} graphs")
    network = Network("gml", reading, ["label", "name"])
    for key, value, offset in _with_keywords(graphs[0], "directed", "node", "edge"):
        try:
            if key == "directed":
                network.directed = _flag(value)
            elif key in ("node", "edge") and isinstance(value, list):
                (_add_node if key == "node" else _add_edge)(network, value)
        except GraphFileError as error:
            raise GraphFileError(error.problem, _line(text, offset)) from None
    return network.finish()


def _line(text: str, offset: int) -> int:
    return len(f"{text[:offset]}.".encode().splitlines())


def _parse(text: str) -> Entries:
    lists: list[Entries] = [[]]
    for entry in _ENTRY.finditer(text):
        close, key, opening, quoted, bare, stray = entry.groups()
        if stray or (close and len(lists) == 1):
            problem = f"cannot be read as gml: {entry[0]!r} starts no key and value"
            raise GraphFileError(problem, _line(text, entry.start()))
        if close:
            lists.pop()
        elif key:
            value: Any = [] if opening else _Bare(bare) if bare else unescape(quoted)
            lists[-1].append((key, value, entry.start()))
            if opening:
                lists.append(value)
            if len(lists) > MOST_NESTING:
                raise too_deep(_line(text, entry.start()))
    if len(lists) > 1:
        raise GraphFileError("cannot be read as gml: a [ never closes", _line(text, len(text)))
    return lists[0]


def _with_keywords(entries: Entries, *keywords: str) -> Entries:
    """A keyword may be in any case. Beside one in lower case, `Source` is an attribute."""
    lacking = set(keywords).difference(key for key, _, _ in entries if key not in ("node", "edge"))
    if not lacking:
        return entries
    return [(key.lower() if key.lower() in lacking else key, one, at) for key, one, at in entries]


def _flag(value: Any) -> bool:
    if value not in ("0", "1"):
        raise GraphFileError("directed must be 0 or 1")
    return bool(value == "1")


def _only(entries: Entries, wanted: str) -> str:
    values = [value for key, value, _ in entries if key == wanted]
    if len(values) != 1 or not isinstance(values[0], str):
        raise GraphFileError(f"this needs one {wanted}, and has {len(values)}")
    return str(values[0])


def _add_node(network: Network, entries: Entries) -> None:
    entries = _with_keywords(entries, "id")
    _keep(network.of_nodes, len(network.ids), [entry for entry in entries if entry[0] != "id"])
    network.ids.append(_only(entries, "id"))


def _add_edge(network: Network, entries: Entries) -> None:
    edge = len(network.ends) // 2
    entries = _with_keywords(entries, "source", "target")
    network.ends += _only(entries, "source"), _only(entries, "target")
    for key, value, _ in entries:
        if key == "directed":
            network.directions[edge] = _flag(value)
    own = [entry for entry in entries if entry[0] not in ("source", "target", "directed")]
    _keep(network.of_edges, edge, own)


def _keep(attributes: Attributes, number: int, entries: Entries, prefix: str = "") -> None:
    """A list's values get its key in front, as in graphics.x, and those of one key are joined."""
    for key, value, _ in entries:
        if isinstance(value, list):
            _keep(attributes, number, value, f"{prefix}{key}.")
            continue
        values = attributes[prefix + key]
        values[number] = f"{values[number]}; {value}" if number in values else str(value)
        if attributes.types.get(prefix + key) != "string":
            attributes.types[prefix + key] = "number" if isinstance(value, _Bare) else "string"
