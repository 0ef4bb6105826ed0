"""From a file's bytes to UTF-8 text."""

from __future__ import annotations

import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from mocd_plugin.io.file_graph import Doubt, GraphFileError
from mocd_plugin.system.machine import usable_memory

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


_COMPRESSIONS = {rb"\x1f\x8b": gzip, rb"BZh.1AY&SY": bz2, rb"\xfd7zXZ\0": lzma}
_MIB = 1 << 20
#: Real graphs shrink by a factor of up to about 50.
_MOST_EXPANSION = 200
_ALWAYS_ALLOWED = 256 * _MIB


def check_expansion(packed: int, expanded: int) -> None:
    limit = min(max(_MOST_EXPANSION * packed, _ALWAYS_ALLOWED), usable_memory() / 4)
    if expanded > limit:
        raise GraphFileError(
            f"it expands to more than {limit / _MIB:.0f} MiB, the limit for a compressed file of "
            "this size in this much memory; unpack it first"
        )


def decompress(data: bytes) -> bytes:
    module = next((one for magic, one in _COMPRESSIONS.items() if re.match(magic, data)), None)
    if module is None:
        return data
    expanded = io.BytesIO()
    try:
        with module.open(io.BytesIO(data)) as file:
            while expanded.write(file.read(16 * _MIB)):
                check_expansion(len(data), expanded.tell())
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise GraphFileError(f"the compressed data is damaged or cut short ({error})") from None
    return expanded.getvalue()


@contextlib.contextmanager
def library_errors(format: str) -> Iterator[None]:
    try:
        yield
    except (GraphFileError, MemoryError):
        raise
    except Exception as error:  # each library has many kinds of its own
        raise GraphFileError(f"cannot be read as {format}: {error}") from error


def unzip(data: bytes) -> tuple[str, bytes] | None:
    """The name and content of the graph's file in a zip archive. None for a workbook, or no zip."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    with library_errors("a workbook or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_expansion(len(data), sum(member.file_size for member in archive.infolist()))
        names = [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/", name)]
        if any(name.startswith("xl/") for name in names):
            return None
        stems = {name: PurePosixPath(name).stem.lower() for name in names}
        for fitting in (
            [name for name in names if not re.match(r"\.|readme|licen[cs]e", stems[name])],
            [name for name in names if re.search(r"(\b|_)(edges|links|edgelist)$", stems[name])],
        ):
            if len(fitting) == 1:
                return fitting[0], decompress(archive.read(fitting[0]))
    raise GraphFileError(
        f"this is a zip archive of {names[:10]}; unpack it, and pass the file with the edges"
    )


def declared_encoding(data: bytes) -> str | None:
    """XML's own. One of the UTFs shows in the bytes, and is often declared wrongly."""
    found = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.-]+)""", data[:200], re.I)
    return found[1].decode() if found else None


def to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, tuple[str, ...]]:
    """The text, and a note if its encoding was a guess."""
    notes: tuple[str, ...] = ()
    encoding = encoding or _marked_encoding(data)
    plain = encoding is None and data.isascii()
    if encoding is not None:
        data = _recode(data, encoding)
    elif not plain:
        try:
            data.decode("utf-8")
        except UnicodeDecodeError as error:
            if not data.decode("utf-8", "ignore").isascii():
                raise _not_text(data, error, "UTF-8, as other parts of the file are") from None
            data = _recode(data, "cp1252")
            guess = "not UTF-8, so read as Windows-1252; if names look wrong, pass encoding="
            notes = (Doubt(guess),)
    if not plain:
        # Joined files keep a mark at the start of each part.
        data = data.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
    data = data.rstrip(b"\0\x1a")  # padding, and the end-of-file mark of DOS
    if b"\0" in data:
        raise GraphFileError(
            "this is not text; if it is, pass encoding=", _line_at(data, data.index(0))
        )
    return data, notes


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero half of each ASCII character.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 8 and min(even, odd) < max(even, odd) / 2:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode("utf-8")
    except LookupError:
        raise GraphFileError(f"there is no text encoding called {encoding!r}") from None
    except UnicodeError as error:
        raise _not_text(data, error, encoding) from None


def _not_text(data: bytes, error: UnicodeError, encoding: str) -> GraphFileError:
    line = _line_at(data, getattr(error, "start", 0))
    return GraphFileError(f"this is not {encoding}; pass the right encoding=", line)


def _line_at(data: bytes, offset: int) -> int:
    return len((data[:offset] + b".").splitlines())
