"""From a file's bytes to the reader of its format."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

from mocd_plugin._util import validate, warn
from mocd_plugin._util.types import HOST_DEFAULT
from mocd_plugin.graph.edges import Edges, Origin
from mocd_plugin.io.decoding import to_utf8, unpack
from mocd_plugin.io.detect import PARQUET_MAGIC, binary_format, detect
from mocd_plugin.io.file_graph import FileGraph, file_graph_of
from mocd_plugin.io.formats import (
    gml,
    lists,
    matrix_market,
    metis,
    node_link,
    pajek,
    parquet,
    workbook,
    xml_graphs,
)
from mocd_plugin.io.reading import (
    COLUMN_OPTIONS,
    TEXT_OPTIONS,
    GraphFileError,
    Reading,
    blaming,
    library_errors,
)
from mocd_plugin.io.table.names import look_alikes
from mocd_plugin.io.text.edge_list import read_edge_list, read_text_matrix
from mocd_plugin.io.text.rows import ADVICE

_COLUMNS = (*COLUMN_OPTIONS, "bipartite")
_ATTRIBUTES = ("label", "weight")
#: Each format's reader, and those of the options of single formats that it takes.
_READERS: dict[str, tuple[Callable[[Any, Reading], Edges], tuple[str, ...]]] = {
    "edgelist": (read_edge_list, (*_COLUMNS, *TEXT_OPTIONS, "label")),
    "matrix": (read_text_matrix, (*TEXT_OPTIONS, "bipartite")),
    "xlsx": (workbook.read, (*_COLUMNS, "header", "decimal")),
    "parquet": (parquet.read, _COLUMNS),
    "metis": (metis.read, ()),
    "gml": (gml.read, _ATTRIBUTES),
    "graphml": (xml_graphs.read_graphml, _ATTRIBUTES),
    "gexf": (xml_graphs.read_gexf, _ATTRIBUTES),
    "json": (node_link.read, _ATTRIBUTES),
    "pajek": (pajek.read, (*_ATTRIBUTES, "bipartite")),
    "mtx": (matrix_market.read, ("bipartite",)),
    "sif": (lists.read_sif, ()),
    "adjlist": (lists.read_adjacency_list, ()),
    "lgl": (lists.read_lgl, ("weight",)),
}
FORMATS = tuple(_READERS)
_MATRIX_IN_A_WORKBOOK = ("xlsx", "matrix")


def read_graph(
    path: str | os.PathLike[str] | BinaryIO,
    *,
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    label: str | None = None,
    bipartite: bool | None = None,
    layer: str | int | None = None,
    weight: Any = HOST_DEFAULT,
    signed: bool = False,
    unweighted: bool = False,
    directed: bool | None = None,
    separator: str | None = None,
    header: bool | None = None,
    comment: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> FileGraph:
    """Read a graph that any algorithm takes. Names are text, but Parquet keeps their type.

    Each option that is not given follows from the file, or else the file is refused.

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
        nodes. If both are numbered, each name gets its column's in front, as in "movie:7".
    layer : str or int
        The column that gives each edge's layer or time slice. Pass the result to `Layers`.
    signed : bool
        Allow negative weights, and take signs from a column or an attribute called "sign".
    weight : str, int or None
        The column of weights, by name or by number from 1; or the name of an edge attribute. None
        ignores weights.
    unweighted : bool
        True is the same as `weight=None`.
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
        By default that of a byte-order mark or an XML declaration, and else UTF-8.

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
    keywords = {name: value for name, value in locals().items() if name != "path"}
    keywords["weight"] = None if weight is HOST_DEFAULT else weight
    keywords["unweighted"] = unweighted or weight is None
    return read_file(path, Reading(**keywords))


def read_file(path: Any, asked: Reading, earlier: Reading | None = None) -> FileGraph:
    """What `asked` leaves open is read as in the `earlier` reading, wherever that applies."""
    if asked.format is not None:
        validate.one_of("format", asked.format, FORMATS)
    name, data = _load(path)
    with blaming(name):
        inner_name, data = unpack(name, data) if isinstance(data, bytes) else (name, data)
        format = binary_format(data) if isinstance(data, bytes) else "parquet"
        reading = asked.following(earlier).but(in_file=True)
        # A binary file shows its format, but a workbook does not show that it holds a matrix.
        if earlier and (format is None or (format, earlier.format) == _MATRIX_IN_A_WORKBOOK):
            reading = reading.but(format=asked.format or earlier.format)
        if format is None:
            reading = reading.but(encoding=asked.encoding or (earlier and earlier.encoding))
            data = to_utf8(data, reading.encoding)
            format = reading.format or detect(inner_name, data)
        edges = _read_as(format, data, asked, reading)
    notes = [] if inner_name == name else [f"from {inner_name!r} in the archive"]
    notes += edges.notes
    if edges.sides is not None and not (edges.reading and edges.reading.bipartite):
        notes.append("it has two sets of nodes, which a search heeds with bipartite=True")
    if edges.sides is None and (warning := look_alikes(edges.nodes)):
        notes.append(warning)
        warn(f"{name}: {warning}")
    on_disk = os.path.realpath(name) if os.path.exists(name) else None
    origin = (edges.origin or Origin())._replace(path=on_disk)
    return file_graph_of(edges._replace(origin=origin, notes=tuple(notes)))


def _read_as(format: str, data: Any, asked: Reading, reading: Reading) -> Edges:
    """The edges, with the reading to keep. An option that the format lacks is an error if it was
    `asked`, and is dropped if it comes from an earlier reading."""
    if reading.format not in (None, format) and (format, reading.format) != _MATRIX_IN_A_WORKBOOK:
        raise GraphFileError(f"this is {format}, so format={reading.format!r} does not apply")
    reader, options = _READERS[format]
    foreign = [one for one in (*_COLUMNS, *TEXT_OPTIONS, "label") if one not in options]
    for option in foreign:
        if getattr(asked, option) is not None:
            raise GraphFileError(f"{option}= does not apply to this file, which is {format}")
    reading = reading.but(**dict.fromkeys(foreign))
    edges = reader(data, reading)
    if not reading.signed:
        with library_errors(edges.format):
            edges.refuse_negative(ADVICE["is_signed"])
    # A reader may settle options for itself, which must not bind the next file.
    given = {option: getattr(reading, option) for option in (*TEXT_OPTIONS, "directed")}
    return edges._replace(reading=(edges.reading or reading).but(**given, earlier=None))


def _load(path: Any) -> tuple[str, Any]:
    """The name and the bytes. Parquet stays a path, because only some columns will be read."""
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
