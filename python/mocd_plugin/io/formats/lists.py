"""Lists with one node's edges to a line or a block: SIF, adjacency lists and LGL."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Iterator

from mocd_plugin.graph import mirrors
from mocd_plugin.graph.file_graph import FileGraph
from mocd_plugin.graph.reading import GraphFileError, Reading
from mocd_plugin.io.formats.network import Network

#: `node: neighbours`. Without a blank after it, a colon may be part of a name.
_WITH_COLON = re.compile(rb"([^:]+):(?:[ \t]([^:]*))?")


def _fields(line: bytes, separator: bytes | None) -> list[str]:
    return [text for field in line.split(separator) if (text := field.strip().decode())]


def _rows(data: bytes, separator: bytes | None = None) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(data.splitlines(), 1):
        if fields := _fields(line, separator):
            yield number, fields


def _finish(network: Network, names: list[str]) -> FileGraph:
    if not names:
        raise GraphFileError("it holds no edges")
    network.ids = list(dict.fromkeys(names))
    return network.finish(declares_nodes=False)


def _add(network: Network, names: list[str], node: str, others: list[str]) -> None:
    names += node, *others
    for other in others:
        network.ends += node, other


def read_sif(data: bytes, reading: Reading) -> FileGraph:
    """A node, a kind of interaction, and other nodes. A tab anywhere makes tabs the separator."""
    network, names = Network("sif", reading), list[str]()
    for line, (node, *rest) in _rows(data, b"\t" if b"\t" in data else None):
        if len(rest) == 1:
            raise GraphFileError(
                "an interaction lacks its second node; if this is not SIF, pass format=", line
            )
        _add(network, names, node, rest[1:])
    return _finish(network, names)


def read_adjacency_list(data: bytes, reading: Reading) -> FileGraph:
    network, names = Network("adjlist", reading), list[str]()
    lines = [line for line in data.splitlines() if line.lstrip()[:1] not in (b"", b"#")]
    heads = [head for line in lines if (head := _WITH_COLON.fullmatch(line))]
    colons = heads if len(heads) == len(lines) else []
    lines = [head[2] or b"" for head in colons] or lines
    rows = b"\n".join(lines)
    # Tabs, semicolons or commas separate where no line has a space outside them.
    marks = (mark for mark in (b"\t", b";", b",") if mark in rows)
    separator = next((mark for mark in marks if _separates(rows, mark)), None)
    for line, head in itertools.zip_longest(lines, colons):
        fields = [head[1].strip().decode()] if head else []
        # A # with no blank after it may start a name.
        fields += itertools.takewhile(
            lambda one: one[:2] not in ("#", "# "), _fields(line, separator)
        )
        if fields:
            _add(network, names, fields[0], fields[1:])
    graph = _finish(network, names)
    edges = graph._edges()
    if reading.directed or (kept := mirrors.single_listings(edges)).all():
        return graph
    # Some programs list an undirected edge from both of its ends, and others from just one.
    if reading.directed is None and not mirrors.are_all_mirrored(edges):
        raise GraphFileError(
            f"{(~kept).sum()} of the edges are listed from both ends, and the others from one; "
            "pass directed=True if they are arcs, or directed=False to count each once"
        )
    graph = dataclasses.replace(graph, edges=graph.edges[kept], _origin=None)
    return graph._with_notes("an edge that is listed from both ends counts once")


def _separates(rows: bytes, mark: bytes) -> bool:
    lines = [line for line in rows.splitlines() if mark in line or len(line.split()) > 1]
    return 2 * sum(mark in line for line in lines) > len(lines)


def read_lgl(data: bytes, reading: Reading) -> FileGraph:
    """`# node`, and then a line for each neighbour, with its weight or without."""
    network, names = Network("lgl", reading), list[str]()
    weights, node = network.of_edges["weight"], None
    for line, fields in _rows(data):
        if len(fields) > 2 or fields == ["#"] or (node is None and fields[0] != "#"):
            raise GraphFileError(
                "expected '# node', or a neighbour below one; if this is not LGL, pass format=",
                line,
            )
        if fields[0] == "#":
            names.append(node := fields[1])
        elif node is not None:
            if len(fields) == 2:
                weights[len(network.ends) // 2] = fields[1]
            _add(network, names, node, fields[:1])
    return _finish(network, names)
