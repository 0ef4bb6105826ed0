"""Lists of edges that are no tables: SIF, adjacency lists, LGL, and networkx's edge list."""

import functools
import itertools
import re
from collections.abc import Iterator

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io import mirrors
from mocd_plugin.io.formats.network import Network
from mocd_plugin.io.reading import GraphFileError, Reading

#: `node: neighbours`. Without a blank after it, a colon may be part of a name.
_WITH_COLON = re.compile(rb"([^:]+):(?:[ \t]([^:]*))?")
_NETWORKX_ROW = re.compile(r"""(.+?)([ \t,;|])(\{(?:['"\d].*)?\})""")
_TUPLES = re.compile(r"(\(.*?\)) (\(.*\))")
_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^'"\[\](){},:]+|.""")
_NUMPY_SCALAR = re.compile(r"(?:np|numpy)\.\w+\((.*)\)")


def _fields(line: bytes, separator: bytes | None) -> list[str]:
    return [text for field in line.split(separator) if (text := field.strip().decode())]


def _rows(data: bytes, separator: bytes | None = None) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(data.splitlines(), 1):
        if fields := _fields(line, separator):
            yield number, fields


def _finish(network: Network) -> Edges:
    if not network.ids:
        raise GraphFileError("it holds no edges")
    return network.finish(declares_nodes=False)


def read_sif(data: bytes, reading: Reading) -> Edges:
    """A node, a kind of interaction, and other nodes. A tab anywhere makes tabs the separator."""
    network = Network("sif", reading)
    for line, (node, *rest) in _rows(data, b"\t" if b"\t" in data else None):
        if len(rest) == 1:
            raise GraphFileError(
                "an interaction lacks its second node; if this is not SIF, pass format=", line
            )
        network.add_edges(node, rest[1:])
    return _finish(network)


def read_adjacency_list(data: bytes, reading: Reading) -> Edges:
    network = Network("adjlist", reading)
    lines = [line for line in data.splitlines() if line.lstrip()[:1] not in (b"", b"#")]
    heads: list[list[str]] = [[]] * len(lines)
    colons = list(itertools.takewhile(bool, map(_WITH_COLON.fullmatch, lines)))
    if len(colons) == len(lines):
        heads = [[colon[1].strip().decode()] for colon in colons if colon]
        lines = [colon[2] or b"" for colon in colons if colon]
    marks = (mark for mark in (b"\t", b";", b",") if mark in data)
    separator = next((mark for mark in marks if _separates(lines, mark)), None)
    for head, line in zip(heads, lines, strict=True):
        if fields := [*head, *itertools.takewhile(_is_no_comment, _fields(line, separator))]:
            network.add_edges(fields[0], fields[1:])
    edges = _finish(network)
    if reading.directed or (kept := mirrors.single_listings(edges)).all():
        return edges
    # Some programs list an undirected edge from both of its ends, and others from just one.
    if reading.directed is None and not mirrors.are_all_mirrored(edges):
        raise GraphFileError(
            f"{(~kept).sum()} of the edges are listed from both ends, and the others from one; "
            "pass directed=True if they are arcs, or directed=False to count each once"
        )
    edges = edges.subset(kept)._replace(origin=None)
    return edges.with_notes("an edge that is listed from both ends counts once")


def _separates(lines: list[bytes], mark: bytes) -> bool:
    """Whether the mark is in more lines than those that only blanks divide."""
    unmarked = sum(mark not in line and len(line.split()) > 1 for line in lines)
    return sum(mark in line for line in lines) > unmarked


def _is_no_comment(field: str) -> bool:
    """A # with no blank after it may start a name."""
    return field[:2] not in ("#", "# ")


def read_lgl(data: bytes, reading: Reading) -> Edges:
    """`# node`, and then a line for each neighbour, with its weight or without."""
    network = Network("lgl", reading)
    weights, node = network.of_edges["weight"], None
    for line, fields in _rows(data):
        if len(fields) > 2 or fields == ["#"] or (node is None and fields[0] != "#"):
            problem = "expected '# node', or a neighbour below one"
            raise GraphFileError(f"{problem}; if this is not LGL, pass format=", line)
        if fields[0] == "#":
            network.ids.append(node := fields[1])
        elif node is not None:
            if len(fields) == 2:
                weights[len(network.ends) // 2] = fields[1]
            network.add_edges(node, fields[:1])
    return _finish(network)


def is_networkx_list(data: bytes) -> bool:
    lines = (line.strip() for line in data[:65536].splitlines())
    first = next((line for line in lines if line and not line.startswith(b"#")), b"")
    return first.endswith(b"}") and bool(_NETWORKX_ROW.fullmatch(first.decode(errors="replace")))


def read_networkx_list(data: bytes, reading: Reading) -> Edges:
    """The edge list that networkx writes by default: two nodes, and a dict of attributes."""
    if reading.layer is not None or reading.bipartite:
        raise GraphFileError("networkx's edge list has no columns of layers or of sides")
    network = Network("edgelist", reading)
    attributes_of = functools.lru_cache(4096)(_attributes)
    comments = tuple("#" if reading.comment is None else reading.comment)
    for number, line in enumerate(data.splitlines(), 1):
        text = line.decode().strip()
        row = _NETWORKX_ROW.fullmatch(text) if text.endswith("}") else None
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
