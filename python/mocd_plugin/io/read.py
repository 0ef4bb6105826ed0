"""From a file's bytes to the reader of its format."""

from __future__ import annotations

import dataclasses
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

from mocd_plugin import _options
from mocd_plugin.graphs.edges import Edges
from mocd_plugin.io.decoding import declared_encoding, decompress, to_utf8, unzip
from mocd_plugin.io.detect import PARQUET_MAGIC, binary_format, detect
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.formats import gexf, gml, graphml, lists, matrix_market, metis, node_link, pajek
from mocd_plugin.io.names import doubts_about
from mocd_plugin.io.table import delimited, parquet, workbook
from mocd_plugin.io.table.rows import ADVICE
from mocd_plugin.system.warn import warn

_COLUMNS = ("source", "target", "weight", "bipartite", "layer")
_TEXT = ("separator", "header", "comment", "decimal")
_ATTRIBUTES = ("label", "weight")
#: Each format's reader, and the options that it takes beside `directed`, `signed` and `unweighted`.
_READERS: dict[str, tuple[Callable[[bytes, Request], FileGraph], tuple[str, ...]]] = {
    "edgelist": (delimited.read_edge_list, (*_COLUMNS, *_TEXT, "label")),
    "matrix": (delimited.read_matrix, (*_TEXT, "bipartite")),
    "xlsx": (workbook.read, (*_COLUMNS, "header", "decimal")),
    "parquet": (parquet.read, _COLUMNS),
    "metis": (metis.read, ()),
    "gml": (gml.read, _ATTRIBUTES),
    "graphml": (graphml.read, _ATTRIBUTES),
    "gexf": (gexf.read, _ATTRIBUTES),
    "json": (node_link.read, _ATTRIBUTES),
    "pajek": (pajek.read, (*_ATTRIBUTES, "bipartite")),
    "mtx": (matrix_market.read, ("bipartite",)),
    "sif": (lists.read_sif, ()),
    "adjlist": (lists.read_adjacency_list, ()),
    "lgl": (lists.read_lgl, ()),
}
FORMATS = tuple(_READERS)


def read_graph(
    path: str | os.PathLike[str] | BinaryIO,
    *,
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    label: str | None = None,
    bipartite: bool | None = None,
    layer: str | int | None = None,
    weight: str | int | None = None,
    signed: bool = False,
    unweighted: bool = False,
    directed: bool | None = None,
    separator: str | None = None,
    header: bool | None = None,
    comment: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> FileGraph:
    """Read a graph that any algorithm takes. Node names stay text, in the file's order.

    Each option left at None is worked out from the file.

    Parameters
    ----------
    path : path, "-" for standard input, or a binary file
        It may be compressed by gzip, bzip2, xz or zip. A folder is read as part files of Parquet.
    format : str
        "edgelist", "matrix", "xlsx", "parquet", "metis", "gml", "graphml", "gexf", "json", "pajek",
        "mtx", "sif", "adjlist" or "lgl".
    source, target : str or int
        The columns of a table that hold an edge's ends, by name or by number from 1.
    label : str
        The node attribute that gives the names; "id" for the file's own identifiers.
    bipartite : bool
        Whether a table's sources and targets, or a matrix's rows and columns, are two sets of
        nodes. If a name is in both, each name gets its column's in front, as in "movie:7".
    layer : str or int
        The column that gives each edge's layer or time slice. Pass the result to `Layers`.
    signed : bool
        Allow negative weights, and take signs from a column or an attribute called "sign".
    weight : str or int
        The column of weights, by name or by number from 1; or the name of an edge attribute.
    unweighted : bool
        Ignore weights.
    directed : bool
        Overrule what the file says. An edge list that says nothing is undirected.
    separator : str
        For an edge list: one character; a space stands for any run of blanks.
    header : bool
        For an edge list: whether the first row names the columns.
    comment : str
        For an edge list: the characters that start a comment line; "" for none.
    decimal : "." or ","
        For an edge list: the decimal mark. The other may then group thousands.
    encoding : str
        By default a byte-order mark's, else UTF-8, else Windows-1252, with a warning.

    Returns
    -------
    FileGraph

    Raises
    ------
    GraphFileError
        A ValueError that names the file, the line where there is one, and the cause. For an
        ambiguous file, it names the option that settles it.

    Examples
    --------
    >>> with open("calls.csv", "w") as file:
    ...     print("from,to,weight", "Ann,Bo,2", "Bo,Cy,1", sep="\\n", file=file)
    >>> mocd.read_graph("calls.csv")
    <FileGraph: 3 nodes, 2 edges, weighted, undirected, 0 rows skipped>
    """
    if format is not None:
        _options.one_of("format", format, FORMATS)
    request = Request(
        source=source,
        target=target,
        label=label,
        bipartite=bipartite,
        weight=weight,
        unweighted=unweighted,
        directed=directed,
        separator=separator,
        header=header,
        comment=comment,
        decimal=decimal,
        layer=layer,
        signed=signed,
    )
    name, data = _load(path)
    try:
        graph = _read(name, data, format, encoding, request)
        _check_signs(graph, request)
    except GraphFileError as error:
        raise GraphFileError(error.problem, error.line, name) from None
    notes = (*graph.notes, *([] if graph._numbered else doubts_about(graph.nodes)))
    if graph.sides is not None and not bipartite:
        notes += ("it has two sets of nodes, which a search heeds with bipartite=True",)
    for note in notes:
        if isinstance(note, Doubt):
            warn(f"{name}: {note}")
    return dataclasses.replace(graph, notes=tuple(map(str, notes)))


def _read(
    name: str,
    data: bytes | Path | parquet.Share,
    format: str | None,
    encoding: str | None,
    request: Request,
) -> FileGraph:
    if not isinstance(data, bytes):
        if format not in (None, "parquet"):
            raise GraphFileError(f"it is read as Parquet, so format={format!r} does not apply")
        request.refuse_all_but(_COLUMNS, "parquet")
        return parquet.read(data, request)
    data = decompress(data)
    notes: tuple[str, ...] = ()
    if member := unzip(data):
        name, data = member
        notes = (f"from {name!r} in the archive",)
    format = format or detect(name, data)
    reader, options = _READERS[format]
    request.refuse_all_but(options, format)
    if format == "matrix" and binary_format(data) == "xlsx":
        return workbook.read(data, request, reader)
    if format not in ("xlsx", "parquet"):
        data, guess = to_utf8(data, encoding or declared_encoding(data))
        notes += guess
    graph = reader(data, request)
    return dataclasses.replace(graph, notes=notes + graph.notes)


def _check_signs(graph: FileGraph, request: Request) -> None:
    try:
        if not request.signed:
            Edges(graph.nodes, graph.edges, graph.weights, False).refuse_negative(
                ADVICE["is_signed"]
            )
    except ValueError as error:
        raise GraphFileError(str(error)) from None


def _load(path: Any) -> tuple[str, bytes | Path | parquet.Share]:
    """The name and the content. Parquet stays on disk, because only some columns will be read."""
    if isinstance(path, parquet.Share):
        return os.fspath(path.path), path
    if path == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        return "standard input", sys.stdin.buffer.read()
    if isinstance(path, str | os.PathLike):
        if os.path.isdir(path):
            return os.fspath(path), Path(path)
        with open(path, "rb") as file:
            on_disk = file.seekable() and file.peek(5).startswith(PARQUET_MAGIC)
            return os.fspath(path), Path(path) if on_disk else file.read()
    data = path.read() if hasattr(path, "read") else None
    if not isinstance(data, bytes):
        raise TypeError(f"path must be a path, or a file opened in binary mode, not {path!r}")
    return str(getattr(path, "name", "the stream")), data
