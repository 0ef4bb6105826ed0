"""From a file's bytes to UTF-8 text."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from pathlib import PurePosixPath

from mocd_plugin._util.machine import usable_memory
from mocd_plugin.io.reading import GraphFileError, library_errors

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
#: One of the UTFs shows in the bytes, and is often declared wrongly.
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.I)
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


def unpack(name: str, data: bytes) -> tuple[str, bytes]:
    """The name and content of the graph's file: this one, or its member if it is a zip archive."""
    data = decompress(data)
    if not data.startswith(b"PK\x03\x04"):
        return name, data
    with library_errors("a workbook or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_expansion(len(data), sum(member.file_size for member in archive.infolist()))
        names = [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/", name)]
        if any(member.startswith("xl/") for member in names):  # a workbook
            return name, data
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


def to_utf8(data: bytes, encoding: str | None) -> bytes:
    """Decode as `encoding`, a byte-order mark or an XML declaration says, and else as UTF-8."""
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
    declared = _XML_ENCODING.match(data[:200])
    encoding = encoding or next(marked, declared[1].decode() if declared else "utf-8")
    try:
        if encoding != "utf-8" or not data.isascii():  # two copies would add half to a reading
            # Joined files keep a mark at the start of each part.
            data = data.decode(encoding).removeprefix("\ufeff").replace("\n\ufeff", "\n").encode()
    except LookupError:
        raise GraphFileError(f"there is no text encoding called {encoding!r}") from None
    except UnicodeError as error:
        raise _not_text(data, getattr(error, "start", 0), encoding) from None
    data = data.rstrip(b"\0\x1a")  # DOS marks a file's end
    if b"\0" in data:
        raise _not_text(data, data.index(0), encoding)
    return data


def _not_text(data: bytes, offset: int, encoding: str) -> GraphFileError:
    return GraphFileError(
        f"this is not text in {encoding.upper()}; save it as UTF-8, or pass its own encoding=, "
        "such as encoding='cp1252' for Excel's CSV in Western Europe and America",
        len((data[:offset] + b".").splitlines()),
    )
