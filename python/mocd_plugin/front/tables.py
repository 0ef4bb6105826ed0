"""Results in words and rows: for `repr`, for pandas, and as HTML for notebooks."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from mocd_plugin.front.front import Front
    from mocd_plugin.front.hierarchy import Hierarchy
    from mocd_plugin.front.partition import Partition

_MOST_ROWS = 25
_MOST_MEMBERS = 10
#: Those of `rows`, beside the objectives.
SCORE_COLUMNS = (
    "n_communities",
    "modularity",
    "description_length",
    "resolution_low",
    "resolution_high",
    "stability",
    "scale",
    "best",
)


def doubt(front: Front, form: str = ". {}") -> str:
    """The sentence for a front without structure, put into `form`; else nothing."""
    sentence = "No community structure stands out: chance could explain every partition found"
    return form.format(sentence) if front.has_structure is False else ""


def scales_summary(front: Front) -> str:
    scales = front.scales()
    counts = ", ".join(str(one.n_communities) for one in scales)
    stabilities = ", ".join(f"{one.stability:.2f}" for one in scales)
    return f"scales of {counts} communities (stability {stabilities})"


def hierarchy_summary(hierarchy: Hierarchy) -> str:
    counts = ", ".join(str(level.n_communities) for level in hierarchy)
    return f"{len(hierarchy.nodes)} nodes in levels of {counts} communities"


def rows(front: Front) -> list[dict[str, Any]]:
    best = front.best
    scales = set(map(id, front.scales()))
    table = []
    for partition in front:
        low, high = partition.resolution_range or (math.nan, math.nan)
        table.append(
            {
                "n_communities": partition.n_communities,
                **dict(zip(front.objective_names, partition.objectives, strict=True)),
                "modularity": partition.modularity,
                "description_length": partition.description_length,
                "resolution_low": low,
                "resolution_high": high,
                "stability": partition.stability,
                "scale": id(partition) in scales,
                "best": partition is best,
            }
        )
    return table


def front_html(front: Front) -> str:
    table = rows(front)
    spread = np.linspace(0, len(table) - 1, _MOST_ROWS).round().astype(int).tolist()
    marked = set(map(id, [*front.scales(), front.select("modularity")]))
    shown = sorted({*spread, *(index for index, one in enumerate(front) if id(one) in marked)})
    caption = f"{front.algorithm}: {len(front)} partitions of {len(front.nodes)} nodes"
    if len(shown) < len(table):
        caption += f"; {len(shown)} shown, all in to_pandas()"
    caption += doubt(front)
    return _html(caption, ["", *table[0]], ([index, *table[index].values()] for index in shown))


def hierarchy_html(hierarchy: Hierarchy) -> str:
    table = [
        [level, one.n_communities, np.count_nonzero(one.labels == 0), one.modularity, one.stability]
        for level, one in enumerate(hierarchy)
    ]
    caption = hierarchy_summary(hierarchy) + doubt(hierarchy.front)
    return _html(caption, ["level", "n_communities", "largest", "modularity", "stability"], table)


def partition_html(partition: Partition) -> str:
    table = []
    for label in range(min(partition.n_communities, _MOST_ROWS)):
        members = np.flatnonzero(partition.labels == label)
        names = [str(partition._nodes[node]) for node in members[:_MOST_MEMBERS]]
        table.append([label, len(members), ", ".join(names + ["…"] * (len(members) > len(names)))])
    caption = f"{partition.n_communities} communities, modularity {partition.modularity:.4f}"
    if partition.n_communities > len(table):
        caption += f"; the largest {len(table)}"
    return _html(caption, ["community", "size", "nodes"], table)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "✓" if value else ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.5g}"
    # Notebooks typeset what lies between two dollar signs, unless each is in an element of its own.
    return html.escape(str(value)).replace("$", "<span>$</span>")


def _html(caption: str, header: Sequence[str], table: Iterable[Sequence[Any]]) -> str:
    def row(tag: str, values: Sequence[Any]) -> str:
        return "<tr>" + "".join(f"<{tag}>{_text(value)}</{tag}>" for value in values) + "</tr>"

    return (
        '<table class="tex2jax_ignore mathjax_ignore" style="white-space: pre-wrap">'
        f"<caption>{_text(caption)}</caption><thead>{row('th', header)}</thead>"
        f"<tbody>{''.join(row('td', values) for values in table)}</tbody></table>"
    )
