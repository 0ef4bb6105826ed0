"""The one place that decides a file's format: by how it opens, else by its name."""

import re
from pathlib import Path

from mocd_plugin.io.reading import GraphFileError

_AS_CSV = "save it as CSV"
_AS_GRAPHML = "export it as GraphML or an edge list"

#: The fifth byte tells it from text that starts with the name PAR1.
PARQUET_MAGIC = b"PAR1\x15"
_MAGIC = {PARQUET_MAGIC: "parquet", b"PK\x03\x04": "xlsx"}
_FOREIGN_MAGIC = {
    b"\xd0\xcf\x11\xe0": f"a workbook of Excel 97; {_AS_CSV} or .xlsx",
    b"\x28\xb5\x2f\xfd": "compressed by Zstandard; unpack it",
    b"\x93NUMPY": "a numpy array; pass what numpy.load gives",
    b"\x89HDF": f"HDF5; {_AS_GRAPHML}",
    b"ARROW1": "Arrow's Feather; pass its table to from_edges",
    "⛾ gt".encode(): f"graph-tool's own format; {_AS_GRAPHML}",
}

# Each is matched against the first lines that are no comments.
_OPENINGS = {
    "graphml": r"(?=<)[\s\S]*?<(\w+:)?graphml[\s/>]",
    "gexf": r"(?=<)[\s\S]*?<(\w+:)?gexf[\s/>]",
    "pajek": r"\*(vertices|network|edges|arcs|links|edgeslist|arcslist)(\s|$)"
    r"|(.*\n){1,20}?\*vertices([ \t]+\d+)*\n",  # below a title
    "gml": r"((creator|version)\s.*\n)*graph\s*\[",
    "json": r'(//.*\n|/\*([^*]|\*(?!/))*\*/\s*)*(\[\s*)?\{\s*"[^"\n]*"\s*:',
}
_FOREIGN_OPENINGS = {
    r"(/\*[\s\S]*?\*/\s*|//.*\n)*(strict\s+)?(di)?graph(\s+(\w+|\"[^\"]*\"))?\s*\{": "DOT",
    r"dl(\s*,?\s*n[rcm]?\s*=|\s+n\s+\d|\s*\n)": "UCINET's DL",
    r"(c\b.*\n)*p\s+[a-z]+\s+\d+\s+\d+\s*\n(c\b.*\n)*[aen]\s": "DIMACS",
    r"nodedef>": "GDF",
    r"\*node (data|properties)": "VNA",
    r"\(tlp\s": "Tulip's TLP",
    r"leda\.graph": "LEDA",
    r">>(di)?(graph|sparse)6<<": "graph6",
    r"<\?xml\s|<!doctype\s": "XML other than GraphML and GEXF",
    r"\S+ \d+\n\S+ \{('.*)?\}\n|(\S+ 0\n)+\S+ \d+\n\S+ \{": "a multiline adjacency list",
}
_SUFFIXES = {".graph": "metis", ".metis": "metis", ".adj": "adjlist"} | {
    f".{name}": name for name in ("mtx", "graphml", "gexf", "gml", "sif", "adjlist", "lgl")
}
_FOREIGN_SUFFIXES = {".g6": "graph6", ".s6": "sparse6", ".tgf": "TGF", ".dot": "DOT", ".gv": "DOT"}
_LOOKED_AT = 1 << 18


def binary_format(data: bytes) -> str | None:
    for magic, advice in _FOREIGN_MAGIC.items():
        if data.startswith(magic):
            raise GraphFileError(f"this is {advice}")
    return next((format for magic, format in _MAGIC.items() if data.startswith(magic)), None)


def detect(name: str, data: bytes) -> str:
    """The format of text in UTF-8."""
    start = data[:_LOOKED_AT]
    lines = [line.decode("latin-1") for line in map(bytes.strip, start.splitlines()[:5000]) if line]
    lines = lines[:-1] if len(data) > _LOOKED_AT and len(lines) > 1 else lines
    if lines and re.match(r"%%?matrixmarket\s", lines[0], re.IGNORECASE):
        return "mtx"
    opening = "".join(f"{line}\n" for line in lines if line[0] not in "#%")
    for format, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return format
    for pattern, foreign in _FOREIGN_OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            raise _not_read(foreign)
    suffix = Path(re.sub(r"\.(gz|bz2|xz)$", "", name.lower())).suffix
    if suffix == ".json" and opening.startswith(("{", "[", "/")):
        return "json"
    if suffix in _FOREIGN_SUFFIXES:
        raise _not_read(_FOREIGN_SUFFIXES[suffix])
    return _SUFFIXES.get(suffix) or _kind_of_list(lines)


def _not_read(format: str) -> GraphFileError:
    return GraphFileError(f"this is {format}, which is not read; {_AS_GRAPHML}")


def _kind_of_list(lines: list[str]) -> str:
    if len(lines) > 2 and lines[0].startswith("#") and lines[1].startswith("# GMT "):
        return "adjlist"  # as networkx heads one
    rows = [line.split() for line in lines]
    heads = {row[1] for row in rows if len(row) == 2 and row[0] == "#"}
    below = [row for row in rows if row and row[0] != "#"]
    if len(heads) < 2 or lines[0][0] != "#" or any(len(row) > 2 for row in rows):
        return "edgelist"
    if heads.isdisjoint(row[0] for row in below):
        return "edgelist"
    if all(len(row) == 2 and "".join(row).isdigit() for row in below):
        raise GraphFileError(
            "lines such as '# 1' may be comments or LGL's nodes; pass format='edgelist' or "
            "format='lgl'"
        )
    return "lgl"
