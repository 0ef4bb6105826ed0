"""Doubts about the nodes' names: those that may be one node's, and those that are no names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from mocd_plugin.io.file_graph import Doubt

_PADDED_NUMBER = re.compile(r"\0(?=0\d|\d+\.0+\0)0*(\d+)(?:\.0+)?(?=\0)")
_SPREADSHEET_ERROR = re.compile(r"\0(#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!))\0")


def doubts_about(names: Sequence[str]) -> list[Doubt]:
    """All names are searched as one text, for speed."""
    joined = "\0".join(["", *names, ""])
    doubts = _near_twins(names, joined)
    if "#" in joined and (error := _SPREADSHEET_ERROR.search(joined)):
        doubts.append(
            Doubt(f"{error[1]!r} is a spreadsheet's error, and is read as a node; mend its rows")
        )
    return doubts


def doubts_about_objects(nodes: Sequence[Any]) -> list[Doubt]:
    """For the nodes of a table in memory, which need not be text."""
    kinds = set(map(type, nodes))
    if str not in kinds:
        return []
    if len(kinds) == 1:
        return doubts_about(nodes)
    texts = {node for node in nodes if isinstance(node, str)}
    for node in nodes:
        if not isinstance(node, str) and (text := str(node).removesuffix(".0")) in texts:
            return [
                Doubt(
                    f"the ends have more than one type, so that {node!r} and the text {text!r} "
                    "are separate nodes; if they are one, convert both columns to one type"
                )
            ]
    return []


def _near_twins(names: Sequence[str], joined: str) -> list[Doubt]:
    folded = "".join(unicodedata.normalize("NFKC", joined).casefold().split())
    folded = folded.replace("\u200b", "").replace("\ufeff", "")  # blanks of no width
    if "\0000" in folded or ".0" in folded:
        folded = _PADDED_NUMBER.sub("\0\\1", folded)
    if folded == joined or joined.count("\0") != len(names) + 1:
        return []
    keys = folded.split("\0")[1:-1]
    if len(set(keys)) == len(keys):
        return []
    firsts: dict[str, str] = {}
    pairs = [
        (firsts[key], name)
        for key, name in zip(keys, names, strict=True)
        if firsts.setdefault(key, name) != name
    ]
    # `ascii` shows the difference where two would print alike.
    shown = ", ".join(f"{one!a} and {other!a}" for one, other in pairs[:5])
    more = f", and {len(pairs) - 5} more" if len(pairs) > 5 else ""
    problem = "some names differ only in case, blanks, Unicode form or zeros"
    return [Doubt(f"{problem}, and stay separate nodes: {shown}{more}")]
