"""Names that differ so little that they may be one node's."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

_BLANKS = re.compile(r"[\s\u200b\ufeff]+")
_PADDED_NUMBER = re.compile(r"\0(?=0\d|\d+\.0+\0)0*(\d+)(?:\.0+)?(?=\0)")


def near_twins(names: Sequence[str]) -> tuple[str, ...]:
    """A note that lists some, if there are any. All names are folded as one text, for speed."""
    joined = "\0".join(["", *names, ""])
    folded = _BLANKS.sub("", unicodedata.normalize("NFKC", joined).casefold())
    if "\0000" in folded or ".0" in folded:
        folded = _PADDED_NUMBER.sub("\0\\1", folded)
    if folded == joined or joined.count("\0") != len(names) + 1:
        return ()
    keys = folded.split("\0")[1:-1]
    if len(set(keys)) == len(keys):
        return ()
    firsts: dict[str, str] = {}
    pairs = [
        (firsts[key], name)
        for key, name in zip(keys, names, strict=True)
        if firsts.setdefault(key, name) != name
    ]
    # `ascii` shows the difference where two would print alike.
    shown = ", ".join(f"{one!a} and {other!a}" for one, other in pairs[:5])
    more = f", and {len(pairs) - 5} more" if len(pairs) > 5 else ""
    return (
        "some names differ only in case, blanks, Unicode form or zeros, and stay separate nodes: "
        + shown
        + more,
    )
