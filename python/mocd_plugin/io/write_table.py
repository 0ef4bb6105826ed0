"""Write columns as a table, in the format that a file's suffix names."""

import bz2
import contextlib
import datetime
import errno
import functools
import gzip
import io
import json
import lzma
import os
import re
import uuid
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._util.extras import require

#: Columns of one length, by heading. A numpy array holds numbers or booleans, and its masked
#: entries are missing values. Any other sequence holds names, of any type.
Columns = Mapping[str, Sequence[Any] | NDArray[Any]]

#: The formats that need a library, by their suffixes.
_LIBRARIES = {"xlsx": "openpyxl"} | dict.fromkeys(("parquet", "parq", "pq"), "pyarrow.parquet")
_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    "gz": functools.partial(gzip.compress, compresslevel=6, mtime=0),
    "bz2": bz2.compress,
    "xz": lzma.compress,
}
_OTHER_FORMATS = """xls xlsm xlsb ods numbers feather arrow ipc orc avro h5 hdf hdf5 h5ad npy npz
    mat pkl pickle rds rdata dta sav db sqlite duckdb sql jsonl ndjson yaml yml toml xml html htm
    docx pdf png svg jpg jpeg zip zst lz4 7z rar tar tgz graphml gexf gml net clu dot gv mtx"""
_NEEDS_QUOTES = {",": re.compile(r'[",\r\n]|^[\s=+@#%]|\s$'), "\t": re.compile(r'["\t\r\n]')}
#: What a spreadsheet could run: `=`, or `+`, `-` or `@` before more than a plain word or number.
_FORMULA = re.compile(r"\s*(=|[+@-](?!(\w*|[\d.,]+([eE][-+]?\d+)?)\Z))")
#: A spreadsheet keeps 15 digits of a number, and JavaScript few more. Larger names are text there.
_LARGEST_NUMBER = 10**15
_MOST_SHEET_ROWS = 1_048_576
_MOST_CELL_CHARACTERS = 32_767
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
#: Excel would also change a carriage return, and read `_x0041_` as the letter A.
_NOT_IN_A_CELL = re.compile(NOT_IN_XML.pattern + "|\r|_x[0-9A-Fa-f]{4}_")


class Destination:
    """What the name of a file says: the `suffix` of its format, and whether it is compressed."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        suffixes = ["", "", *Path(path).name.lower().split(".")[1:]]
        self.path = os.fspath(path)
        self.compress = _COMPRESSORS.get(suffixes[-1])
        self.suffix = suffixes[-2 if self.compress else -1]

    def put(self, data: bytes, file: BinaryIO) -> None:
        try:
            # An unbuffered pipe may take only a part.
            rest = memoryview(self.compress(data) if self.compress else data)
            while rest:
                rest = rest[file.write(rest) :]
            file.flush()
        except OSError as error:
            if os.name == "nt" and error.errno == errno.EINVAL and not file.seekable():
                raise BrokenPipeError from error  # as Windows reports one
            raise


class TableWriter(Destination):
    """Writes CSV, unless the suffix of `path` names another format.

    Make it before the work whose result it is to write: it refuses a format that it cannot write,
    or whose library is missing. `decimals` rounds the numbers that have fractions.
    """

    def __init__(self, path: str | os.PathLike[str], decimals: int | None = None) -> None:
        super().__init__(path)
        self._decimals = decimals
        library = _LIBRARIES.get(self.suffix)
        if self.suffix in _OTHER_FORMATS.split() or (library and self.compress):
            raise ValueError(
                f"{self.path}: a table is not written in this format; end the name in .csv, "
                ".tsv or .json, each with .gz or without, or in .parquet or .xlsx. One partition "
                "can also be written with its graph, as .graphml or .gexf"
            )
        if library:
            require(library, "files")

    def check(self, columns: Columns) -> None:
        """Raise if the format cannot hold these columns. Only a workbook has such limits."""
        if self.suffix != "xlsx":
            return
        advice = f"{self.path}: write .csv or .parquet instead, because a sheet of Excel"
        for column in columns.values():
            if len(column) >= _MOST_SHEET_ROWS:
                raise ValueError(f"{advice} holds {_MOST_SHEET_ROWS - 1} rows, not {len(column)}")
            for name in () if isinstance(column, np.ndarray) else map(str, column):
                if len(name) > _MOST_CELL_CHARACTERS or _NOT_IN_A_CELL.search(name):
                    raise ValueError(f"{advice} cannot hold the name {name[:60]!r}")

    def write(self, columns: Columns, file: BinaryIO) -> None:
        self.check(columns)
        if self.suffix in ("json", *_LIBRARIES):
            rounded = {name: _rounded(one, self._decimals) for name, one in columns.items()}
            data = {"json": _as_json, "xlsx": _as_xlsx}.get(self.suffix, _as_parquet)(rounded)
        else:
            data = _as_csv(columns, "\t" if self.suffix in ("tsv", "tab") else ",", self._decimals)
        self.put(data, file)


def _rounded(column: Any, decimals: int | None) -> Any:
    """numpy's own rounding is inexact, and could differ from CSV's in the last digit."""
    if decimals is None or not isinstance(column, np.ndarray) or column.dtype.kind != "f":
        return column
    values = [round(value, decimals) for value in np.ma.getdata(column).tolist()]
    return np.ma.array(values, column.dtype, mask=np.ma.getmask(column))


def _as_csv(columns: Columns, separator: str, decimals: int | None) -> bytes:
    needs_quotes = _NEEDS_QUOTES[separator].search

    def cells(column: Any) -> list[str]:
        if isinstance(column, np.ndarray):
            form = f".{decimals}f" if column.dtype.kind == "f" and decimals is not None else ""
            return ["" if value is None else format(value, form) for value in column.tolist()]
        names = (f"'{name}" if _FORMULA.match(name) else name for name in map(str, column))
        return ['"' + one.replace('"', '""') + '"' if needs_quotes(one) else one for one in names]

    rows = zip(*map(cells, columns.values()), strict=True)
    return "\n".join([separator.join(columns), *map(separator.join, rows), ""]).encode()


def _values(column: Any, kept_types: Collection[type]) -> list[Any]:
    """Python's own values. Names are text, unless all are small integers or of one kept type."""
    if isinstance(column, np.ndarray):
        return list(column.tolist())
    kinds = set(map(type, column))
    are_whole = all(kind is int or issubclass(kind, np.integer) for kind in kinds)
    if are_whole and all(-_LARGEST_NUMBER < name < _LARGEST_NUMBER for name in column):
        return list(map(int, column))
    return list(column if len(kinds) == 1 and kinds.pop() in kept_types else map(str, column))


def _as_json(columns: Columns) -> bytes:
    rows = zip(*(_values(column, [float]) for column in columns.values()), strict=True)
    records = [dict(zip(columns, row, strict=True)) for row in rows]
    return json.dumps(records, ensure_ascii=False).encode() + b"\n"


def _as_parquet(columns: Columns) -> bytes:
    arrow, file = require("pyarrow", "files"), io.BytesIO()

    def typed(column: Any) -> Any:
        if isinstance(column, np.ndarray):
            return arrow.array(column)
        kinds = set(map(type, column))
        if kinds == {uuid.UUID}:
            return arrow.array([name.bytes for name in column], arrow.uuid())
        # Arrow has one type for a column, and would take a tuple for a list.
        if len(kinds) == 1 and kinds.isdisjoint({tuple, frozenset}):
            for kind in (None, arrow.uint64()):
                with contextlib.suppress(arrow.ArrowException, OverflowError, TypeError):
                    return arrow.array(column, kind)
        return arrow.array(list(map(str, column)), arrow.string())

    table = arrow.table({name: typed(column) for name, column in columns.items()})
    require("pyarrow.parquet", "files").write_table(table, file)
    return file.getvalue()


def _as_xlsx(columns: Columns) -> bytes:
    openpyxl, file = require("openpyxl", "files"), io.BytesIO()
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("communities")

    def text_cell(name: str) -> Any:
        """openpyxl would take `=1+1` for a formula, and `#N/A` for an error."""
        cell = openpyxl.cell.WriteOnlyCell(sheet, name)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    sheet.append(list(columns))
    for row in zip(*(_values(c, [float, datetime.date]) for c in columns.values()), strict=True):
        sheet.append([text_cell(value) if isinstance(value, str) else value for value in row])
    book.save(file)
    return file.getvalue()
