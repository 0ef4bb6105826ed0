"""Put the names of layers in order."""

from __future__ import annotations

import re
from typing import Any


def in_time_order(names: list[Any]) -> list[Any]:
    """Numbers and dates go by value, and so do texts that differ only in a number or start with a
    year. Others stay as they are."""
    if not all(isinstance(name, str) for name in names):
        try:
            return sorted(names)
        except TypeError:
            return names
    if all(re.fullmatch(r"[-+]?\d+(\.\d*)?(e[-+]?\d+)?", name) for name in names):
        return sorted(names, key=float)
    # Of 01/02/2024, nothing says which number counts most.
    ordered = all(re.fullmatch(r"\D*\d+\D*|\d{4}\D.*|\d\d?(:\d\d)+", name) for name in names)
    if ordered and len({re.sub(r"\d+", "", name) for name in names}) == 1:
        return sorted(names, key=lambda name: list(map(int, re.findall(r"\d{1,30}", name))))
    return names
