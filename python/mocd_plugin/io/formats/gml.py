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


class _List(dict[str, list[Any]]):
    """The values of each key."""

    #: Where the list starts in the text.
    offset = 0

    def take(self, keyword: str) -> list[Any]:
        """Remove a keyword, in any case. But beside one in lower case, `Source` is an attribute."""
        if keyword in self:
            return self.pop(keyword)
        return [one for key in list(self) if key.lower() == keyword for one in self.pop(key)]

    def take_one(self, keyword: str) -> str:
        values = self.take(keyword)
        if len(values) != 1 or not isinstance(values[0], str):
            raise GraphFileError(f"this needs one {keyword}, and has {len(values)}")
        return str(values[0])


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
        graphs = _parse(text).take("graph")
    except GraphFileError:
        # graph-tool escapes a quote so, though a backslash means nothing in GML.
        graphs = _parse(text := text.replace('\\"', "&quot;")).take("graph")
    if len(graphs) != 1 or not isinstance(graphs[0], _List):
        raise GraphFileError(f"cannot be read as gml: it holds {len(graphs)} graphs")
    network = Network("gml", reading, ["label", "name"])
    graph = current = graphs[0]
    try:
        network.directed = any(map(_flag, graph.take("directed")))
        for node, current in enumerate(one for one in graph.take("node") if isinstance(one, _List)):
            network.ids.append(current.take_one("id"))
            _keep(network.of_nodes, node, current)
        for edge, current in enumerate(one for one in graph.take("edge") if isinstance(one, _List)):
            network.ends += current.take_one("source"), current.take_one("target")
            for value in current.pop("directed", ()):
                network.directions[edge] = _flag(value)
            _keep(network.of_edges, edge, current)
    except GraphFileError as error:
        raise GraphFileError(error.problem, _line(text, current.offset)) from None
    return network.finish()


def _line(text: str, offset: int) -> int:
    return len(f"{text[:offset]}.".encode().splitlines())


def _parse(text: str) -> _List:
    lists = [_List()]
    for entry in _ENTRY.finditer(text):
        close, key, opening, quoted, bare, stray = entry.groups()
        if stray or (close and len(lists) == 1):
            problem = f"cannot be read as gml: {entry[0]!r} starts no key and value"
            raise GraphFileError(problem, _line(text, entry.start()))
        if close:
            lists.pop()
        elif key and not opening:
            lists[-1].setdefault(key, []).append(_Bare(bare) if bare else unescape(quoted))
        elif key:
            inner = _List()
            inner.offset = entry.start()
            # The graph and its nodes and edges keep their order, whatever the case of their keys.
            lists[-1].setdefault(key.lower() if len(lists) < 3 else key, []).append(inner)
            lists.append(inner)
            if len(lists) > MOST_NESTING:
                raise too_deep(_line(text, entry.start()))
    if len(lists) > 1:
        raise GraphFileError("cannot be read as gml: a [ never closes", _line(text, len(text)))
    return lists[0]


def _flag(value: Any) -> bool:
    if value not in ("0", "1"):
        raise GraphFileError("directed must be 0 or 1")
    return bool(value == "1")


def _keep(attributes: Attributes, number: int, entries: _List, prefix: str = "") -> None:
    """A list's values get its key in front, as in graphics.x, and those of one key are joined."""
    for key, value in ((key, one) for key, values in entries.items() for one in values):
        if isinstance(value, _List):
            _keep(attributes, number, value, f"{prefix}{key}.")
            continue
        values = attributes[prefix + key]
        values[number] = f"{values[number]}; {value}" if number in values else str(value)
        if attributes.types.get(prefix + key) != "string":
            attributes.types[prefix + key] = "number" if isinstance(value, _Bare) else "string"
