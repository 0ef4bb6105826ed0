"""Tables as HTML, for notebooks."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Sequence
from typing import Any

MOST_ROWS = 25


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
