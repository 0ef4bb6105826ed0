"""A result in words, in rows and in HTML: for `repr`, pandas, notebooks and the command."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin.graph.nodes import shown_names
from mocd_plugin.results.selection import plateau

if TYPE_CHECKING:
    from mocd_plugin.results.front import Front
    from mocd_plugin.results.partition import Partition

#: A table in HTML has at most so many rows, and lists so many members of a community.
MOST_ROWS, _MOST_MEMBERS = 25, 10
#: The columns that `front_rows` gives beside the objectives.
SCORE_COLUMNS = ["n_communities", "modularity", "description_length"]
SCORE_COLUMNS += ["resolution_low", "resolution_high", "stability", "scale", "best"]


def doubt(front: Front, form: str = ". {}") -> str:
    """The sentence for a front without structure, put into `form`; else nothing."""
    sentence = "No community structure stands out: chance could explain every partition found"
    return form.format(sentence) if front.has_structure is False else ""


def use_of_features(partition: Partition, form: str) -> str:
    """Whether the search used the features that it was given, put into `form`; else nothing."""
    if (features := partition.context.model.features) is None:
        return ""
    if features.share == 1:
        return form.format("only the features were used")
    unused = "the features were not used, since they do not fit the graph"
    return form.format("the features were used" if features.share else unused)


def remarks(front: Front, form: str = ". {}") -> str:
    """What a reader should know before trusting `best`, put into `form`; else nothing."""
    if front.has_structure is False or front.is_trade_off:
        return doubt(front, form)
    members = plateau.around(list(front), front.best)
    if not plateau.is_wide(members):
        return ""
    counts, (low, high) = [one.n_communities for one in members], plateau.bounds(members)
    return form.format(
        f"The plateau is wide, so there is no single scale: {min(counts)} to {max(counts)} "
        f"communities score alike, for γ from {low:.3g} to {high:.3g}"
    )


def standing(front: Front, partition: Partition) -> str:
    """A partition's modularity, and then its other objectives, or its stability and the scales."""
    text = f"modularity {partition.modularity:.4f}"
    if front.is_trade_off:
        pairs = zip(front.objective_names, partition.objectives, strict=True)
        others = (f"{name} {value:.4g}" for name, value in pairs if name != "modularity")
        return ", ".join([text, *others])
    scales = front.scales()
    counts = ", ".join(str(one.n_communities) for one in scales)
    stabilities = ", ".join(f"{one.stability:.2f}" for one in scales)
    text += f", stability {partition.stability:.2f}"
    return f"{text}; scales of {counts} communities (stability {stabilities})"


def hierarchy_summary(levels: Sequence[Partition]) -> str:
    counts = ", ".join(str(level.n_communities) for level in levels)
    return f"{len(levels[0].nodes)} nodes in levels of {counts} communities" + use_of_features(
        levels[0], "; {}"
    )


def front_summary(front: Front) -> str:
    best, counts = front.best, [partition.n_communities for partition in front]
    span = " to ".join(map(str, sorted({min(counts), max(counts)})))
    return (
        f"{len(front)} partition{'s' * (len(front) > 1)} of {len(front.nodes)} nodes into {span} "
        f"communities; best has {best.n_communities}, {standing(front, best)}"
        f"{use_of_features(best, '; {}')}{remarks(front)}"
    )


def front_rows(front: Front) -> list[dict[str, Any]]:
    """For each partition: its number of communities, its objectives, and the other columns."""
    best, scales, table = front.best, set(map(id, front.scales())), []
    for one in front:
        interval = one.resolution_range or (math.nan, math.nan)
        scores = one.modularity, one.description_length, *interval, one.stability
        row = dict(zip(SCORE_COLUMNS[1:], (*scores, id(one) in scales, one is best), strict=True))
        objectives = dict(zip(front.objective_names, one.objectives, strict=True))
        # The objective "modularity" is Q at the search's resolution, and keeps its column.
        table.append({SCORE_COLUMNS[0]: one.n_communities} | objectives | row | objectives)
    return table


def communities_table(partition: Partition) -> str:
    rows, names = [], shown_names(partition.nodes)
    for label, community in enumerate(partition.ids[:MOST_ROWS].tolist()):
        members = np.flatnonzero(partition.labels == label)
        shown = [str(names[node]) for node in members[:_MOST_MEMBERS]]
        text = ", ".join(shown + ["…"] * (len(members) > len(shown)))
        rows.append([community, len(members), text])
    caption = f"{partition.n_communities} communities, modularity {partition.modularity:.4f}"
    if partition.n_communities > len(rows):
        caption += f"; the largest {len(rows)}"
    return html_table(caption, ["community", "size", "nodes"], rows)


def front_table(front: Front) -> str:
    rows = front_rows(front)
    spread = np.linspace(0, len(rows) - 1, MOST_ROWS).round().astype(int).tolist()
    marked = set(map(id, [*front.scales(), front.select("modularity")]))
    shown = sorted({*spread, *(index for index, one in enumerate(front) if id(one) in marked)})
    caption = f"{front.algorithm}: {len(front)} partitions of {len(front.nodes)} nodes"
    if len(shown) < len(rows):
        caption += f"; {len(shown)} shown, all in to_pandas()"
    cells = ([index, *rows[index].values()] for index in shown)
    return html_table(
        caption + use_of_features(front.best, "; {}") + remarks(front), ["", *rows[0]], cells
    )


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
    return html.escape("" if value is None else str(value)).replace("$", "<span>$</span>")
