"""Tables as HTML, for notebooks."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from mocd_plugin.front.labelling import Labelling, shown_names

MOST_ROWS = 25
_MOST_MEMBERS = 10


def communities_table(partition: Labelling, modularity: float) -> str:
    rows, names = [], shown_names(partition._nodes)
    for label, community in enumerate(partition.ids[:MOST_ROWS].tolist()):
        members = np.flatnonzero(partition.labels == label)
        shown = [str(names[node]) for node in members[:_MOST_MEMBERS]]
        rows.append(
            [community, len(members), ", ".join(shown + ["…"] * (len(members) > len(shown)))]
        )
    caption = f"{partition.n_communities} communities, modularity {modularity:.4f}"
    if partition.n_communities > len(rows):
        caption += f"; the largest {len(rows)}"
    return html_table(caption, ["community", "size", "nodes"], rows)


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    def row(tag: str, values: Sequence[Any]) -> str:
        return "<tr>" + "".join(f"<{tag}>{_text(value)}</{tag}>" for value in values) + "</tr>"

    return (
        '<table class="tex2jax_ignore mathjax_ignore" style="white-space: pre-wrap">'
        f"<caption>{_text(caption)}</caption><thead>{row('th', header)}</thead>"
        f"<tbody>{''.join(row('td', values) for values in rows)}</tbody></table>"
    )


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "✓" if value else ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.5g}"
    # Notebooks typeset what lies between two dollar signs, unless each is in an element of its own.
    return html.escape(str(value)).replace("$", "<span>$</span>")
