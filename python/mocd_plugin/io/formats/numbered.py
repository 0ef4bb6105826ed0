"""Rows of two node numbers and perhaps a weight, as Pajek and Matrix Market have them."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.io.file_graph import GraphFileError
from mocd_plugin.system.machine import default_threads


def read_numbered(
    text: bytes, first_line: int, width: int, weighted: bool, place_of: Callable[[str], int]
) -> tuple[IntArray, FloatArray | None]:
    """`place_of` gives a node's position, or raises `GraphFileError`."""
    layout = _core.TableLayout(" ", "%#", width=width, weight=2 if weighted else None, signed=True)
    try:
        names, ends, weights, _, _ = _core.read_edge_table(text, layout, default_threads())
    except _core.TableError as error:
        raise GraphFileError(error.args[0], first_line + error.args[1] - 1) from None
    places = []
    for name in names:
        try:
            places.append(place_of(name))
        except GraphFileError as error:
            found = re.search(
                rb"(?m)^[ \t]*([^%#\s]\S*[ \t]+)?" + re.escape(name.encode()) + rb"(?!\S)", text
            )
            line = first_line + text.count(b"\n", 0, found.start()) if found else None
            raise GraphFileError(error.problem, line) from None
    return np.array(places, dtype=np.int64)[ends], weights


def place_among(count: int, name: str) -> int:
    if not (name.isascii() and name.isdigit() and len(name) < 19 and 1 <= int(name) <= count):
        raise GraphFileError(f"node {name[:40]} is not among 1 to {count}")
    return int(name) - 1


def unix_line_ends(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
