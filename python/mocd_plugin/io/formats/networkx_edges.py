"""The edge list that networkx writes by default: two nodes, and a dict of attributes."""

import functools
import re

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.network import Network
from mocd_plugin.io.reading import GraphFileError, Reading

_ROW = re.compile(r"""(.+?)([ \t,;|])(\{(?:['"\d].*)?\})""")
_TUPLES = re.compile(r"(\(.*?\)) (\(.*\))")
_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^'"\[\](){},:]+|.""")
_NUMPY_SCALAR = re.compile(r"(?:np|numpy)\.\w+\((.*)\)")


def is_such_a_list(data: bytes) -> bool:
    lines = (line.strip() for line in data[:65536].splitlines())
    first = next((line for line in lines if line and not line.startswith(b"#")), b"")
    return first.endswith(b"}") and bool(_ROW.fullmatch(first.decode(errors="replace")))


def read(data: bytes, reading: Reading) -> Edges:
    if reading.layer is not None or reading.bipartite:
        raise GraphFileError("networkx's edge list has no columns of layers or of sides")
    network = Network("edgelist", reading)
    attributes_of = functools.lru_cache(4096)(_attributes)
    comments = tuple("#" if reading.comment is None else reading.comment)
    for number, line in enumerate(data.splitlines(), 1):
        text = line.decode().strip()
        row = _ROW.fullmatch(text) if text.endswith("}") else None
        if not text or (text.startswith(comments) and not (row and reading.comment is None)):
            continue
        if row is None:
            raise GraphFileError("expected two nodes and a dict, as on the first line", number)
        ends = row[1].split(row[2])
        if len(ends) != 2 and (tuples := _TUPLES.fullmatch(row[1])):
            ends = list(tuples.groups())
        if len(ends) != 2:
            advice = "write the file with a delimiter that no name holds"
            raise GraphFileError(f"{row[1][:60]!r} is not two names; {advice}", number)
        for name, value in attributes_of(row[3]):
            network.of_edges[name][len(network.ends) // 2] = value
            network.of_edges.types[name] = "number"
        network.ends += ends
    return network.finish(declares_nodes=False)


def _attributes(text: str) -> list[tuple[str, str]]:
    """The dict's own items, as text. Nothing is evaluated."""
    items: list[list[str]] = [[]]
    depth = 0
    for token in _TOKEN.findall(text[1:-1]):
        depth += (token in "([{") - (token in ")]}")
        if token == "," and depth == 0:
            items.append([])
        elif token.strip():
            items[-1].append(token.strip())
    pairs = ((item[0], _NUMPY_SCALAR.sub(r"\1", "".join(item[2:]))) for item in items if item)
    return [(key.strip("'\""), value.strip("'\"")) for key, value in pairs]
