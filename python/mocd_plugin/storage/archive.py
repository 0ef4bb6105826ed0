"""The members of a saved file. Each is unpacked only if its size fits what it is to hold."""

import functools
import io
import json
import math
import zipfile
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from mocd_plugin._util.machine import usable_memory

#: The header may unpack to this many times its packed size. That of `save` stays under 230.
_MOST_EXPANSION = 300
#: Room for the description of an array, and for a header that is small anyway.
_DESCRIPTION_BYTES, _SMALL_HEADER = 2**12, 2**20


#: The members of a file or a pickle. Each loads its value, given the most numbers that it may hold.
Members: TypeAlias = dict[str, Callable[[int], Any]]


def members_in(file: zipfile.ZipFile) -> Members:
    return {
        member.filename.removesuffix(".npy"): functools.partial(_value, file, member)
        for member in file.infolist()
    }


def _value(file: zipfile.ZipFile, member: zipfile.ZipInfo, most_values: int) -> Any:
    if not member.filename.endswith("header.npy"):
        return _unpack(file, member, 8 * most_values)
    most_bytes = max(_MOST_EXPANSION * member.compress_size, _SMALL_HEADER)
    return json.loads(_unpack(file, member, most_bytes).tobytes())


def _unpack(file: zipfile.ZipFile, member: zipfile.ZipInfo, most_bytes: int) -> Any:
    name, size = member.filename.removesuffix(".npy"), member.file_size
    limit = min(most_bytes + _DESCRIPTION_BYTES, usable_memory() / 16)
    if size > limit:
        raise ValueError(f"its {name} unpacks to {size:,} bytes, of at most {limit:,.0f}")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"its {name} is packed by a method that unpacks without bound")
    with file.open(member) as packed:
        data = io.BytesIO(packed.read(size))
    np.lib.format.read_magic(data)
    shape, _, kind = np.lib.format.read_array_header_1_0(data)
    if math.prod(shape) * kind.itemsize > size:
        raise ValueError(f"its {name} is cut short")
    data.seek(0)
    return np.load(data, allow_pickle=False)


def constant(value: Any) -> Callable[[int], Any]:
    """A member whose value is in memory already."""
    return lambda _: value
