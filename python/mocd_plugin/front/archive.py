"""The arrays of a saved result. Each is unpacked only if its size fits what it is to hold."""

from __future__ import annotations

import io
import math
import zipfile
from typing import Any

import numpy as np

from mocd_plugin.system.machine import usable_memory

#: The header may unpack to this many times its packed size. That of `save` stays under 230.
_MOST_EXPANSION = 300
#: Room for the description of an array, and for a header that is small anyway.
_DESCRIPTION_BYTES, _SMALL_HEADER = 2**12, 2**20


class Archive:
    """The members of a .npz file whose names start with `prefix`, by the rest of their names."""

    def __init__(self, file: zipfile.ZipFile, prefix: str = "") -> None:
        self._file, self._prefix = file, prefix
        self._names = {
            name.removeprefix(prefix).removesuffix(".npy")
            for name in file.namelist()
            if name.startswith(prefix)
        }

    def within(self, prefix: str) -> Archive:
        return Archive(self._file, self._prefix + prefix)

    def __contains__(self, name: str) -> bool:
        return name in self._names

    def count(self, stem: str) -> int:
        """The number of members that are called `stem` and a number."""
        return sum(
            name.removeprefix(stem).isdigit() for name in self._names if name.startswith(stem)
        )

    def header(self) -> bytes:
        packed = self._file.getinfo(f"{self._prefix}header.npy").compress_size
        return bytes(self._unpack("header", max(_MOST_EXPANSION * packed, _SMALL_HEADER)).tobytes())

    def array(self, name: str, most_values: int) -> Any:
        return self._unpack(name, 8 * most_values)

    def _unpack(self, name: str, most_bytes: int) -> Any:
        member = self._file.getinfo(f"{self._prefix}{name}.npy")
        limit = min(most_bytes + _DESCRIPTION_BYTES, usable_memory() / 16)
        if member.file_size > limit:
            raise ValueError(
                f"its {name} unpacks to {member.file_size:,} bytes, of at most {limit:,.0f}"
            )
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(f"its {name} is packed by a method that unpacks without bound")
        with self._file.open(member) as packed:
            data = io.BytesIO(packed.read(member.file_size))
        np.lib.format.read_magic(data)
        shape, _, kind = np.lib.format.read_array_header_1_0(data)
        if math.prod(shape) * kind.itemsize > member.file_size:
            raise ValueError(f"its {name} is cut short")
        data.seek(0)
        return np.load(data, allow_pickle=False)
