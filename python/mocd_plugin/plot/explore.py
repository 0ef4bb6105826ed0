"""The page of `Front.explore`, and the data that it holds. explore.js has its behaviour.

The nodes and each partition are packed on their own as gzipped JSON in base64. The page unpacks a
partition when the user moves to it. Base64 has no character that HTML gives a meaning, so no name
of a node can break out of the data.
"""

from __future__ import annotations

import base64
import gzip
import html
import json
import math
import re
from collections.abc import Sequence
from importlib import resources
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.nodes import shown_names
from mocd_plugin.plot import layout
from mocd_plugin.plot.palette import community_colours
from mocd_plugin.results import display
from mocd_plugin.results.selection import score_of
from mocd_plugin.results.selection.criteria import select
from mocd_plugin.results.statistics import Statistics, edges_between

if TYPE_CHECKING:
    from mocd_plugin.results.front import Front
    from mocd_plugin.results.partition import Partition

#: The page's size is about the sum of these two and the 5 MB of Plotly.
NODE_BYTES, PARTITION_BYTES = 3_000_000, 5_000_000
MOST_NODES, MOST_PARTITIONS = 400_000, 200
#: Of each partition, the largest so many communities get a row of the table, and a disc.
MOST_ROWS, MOST_DISCS = 3000, 60


class Page:
    """A self-contained HTML page. A notebook displays it, and `html` is its text.

    Examples
    --------
    >>> mocd.hpmocd(nx.karate_club_graph(), seed=1).explore().html[:9]
    '<!doctype'
    """

    def __init__(self, front: Front, graph: Graph | None) -> None:
        title = f"Communities of {len(front.nodes):,} nodes, by {front.algorithm}"
        folder = resources.files("mocd_plugin.plot")
        parts = {
            "title": html.escape(f"{title} with seed {front.seed}"),
            # "<" is the only character that could end a script element.
            "content": json.dumps(content(front, graph), allow_nan=False).replace("<", "\\u003c"),
            "plotly": require("plotly.offline", "explore").get_plotlyjs(),
            "script": (folder / "explore.js").read_text(encoding="utf-8"),
        }
        template = (folder / "explore.html").read_text(encoding="utf-8")
        self.html: str = re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], template)

    def _repr_html_(self) -> str:
        """The page in a frame, so that its styles and names stay apart from the notebook's."""
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" sandbox="allow-scripts" '
            'style="width: 100%; height: 900px; border: 0"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Page: {len(self.html) / 1e6:.1f} MB of HTML>"


def packed(value: Any) -> str:
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def content(front: Front, graph: Graph | None) -> dict[str, Any]:
    """The page's data. Without a graph, it has the communities' sizes and members alone."""
    best, node_count = front.best, len(front.nodes)
    scales = (best,) if front.is_trade_off else front.scales()
    strengths = np.zeros(node_count) if graph is None else Statistics(best, graph).strength
    shown, nodes = _pack_nodes(scales, strengths)
    index_of = {id(one): index for index, one in enumerate(front)}
    # The chart shows a partition at its second objective, or at the γ of its stability.
    along = [
        one.objectives[1] if front.is_trade_off else min(max(one.resolution, 1e-300), 1e300)
        for one in front
    ]
    in_order = sorted(range(len(front)), key=lambda index: (along[index], index))
    required = [index_of[id(one)] for one in (best, *scales)]

    details: dict[int, str] = {}
    places = None
    for index in dict.fromkeys([*required, *_spread(front, in_order)]):
        size = sum(map(len, details.values()))
        is_full = len(details) >= MOST_PARTITIONS or size > PARTITION_BYTES
        if is_full and index not in required:
            break
        detail, centres = _detail(front[index], graph, shown, places)
        details[index] = packed(detail)
        if places is None:  # the others start from the picture of `best`
            places = np.append(centres, 0)[np.minimum(best.labels, len(centres))]

    low, high = (min(bound, 1e300) for bound in front.plateau)
    return {
        "nodes": nodes,
        "doubt": display.doubt(front, "{}."),
        "hasGraph": graph is not None,
        "plateau": [low, high],
        # Plotly reads tags in a title, and turns these entities back into text.
        "axes": front.is_trade_off and [html.escape(one, False) for one in front.objective_names],
        "nodeCount": node_count,
        "partitions": [
            {
                "communities": front[index].n_communities,
                "x": along[index],
                "y": front[index].objectives[0] if front.is_trade_off else score_of(front[index]),
                "stability": front[index].stability,
                "facts": _facts(front, front[index]),
                "role": "best" if index == required[0] else "scale" * (index in required),
                "code": _python_line(front, index, best) if index in details else "",
                "detail": details.get(index),
            }
            for index in in_order
        ],
    }


def _pack_nodes(scales: Sequence[Partition], strengths: FloatArray) -> tuple[IntArray, str]:
    """The positions of the nodes that the page lists, and their names and strengths.

    They are sorted by community. Labels then come in long runs, which compress far better.
    """
    names, strongest = shown_names(scales[0].nodes), np.argsort(-strengths, kind="stable")
    count = min(len(names), MOST_NODES)
    while True:
        shown = np.sort(strongest[:count])
        shown = shown[np.lexsort([scale.labels[shown] for scale in reversed(scales)])]
        texts = [str(names[node]) for node in shown.tolist()]
        result = packed({"names": texts, "strengths": _rounded(strengths[shown])})
        if len(result) <= NODE_BYTES:
            return shown, result
        count = int(0.95 * count * NODE_BYTES / len(result))


def _spread(front: Sequence[Partition], in_order: list[int]) -> list[int]:
    """All indices, ordered so that the first few, however many, spread over the whole front.

    Partitions that are the best at no resolution come last.
    """
    result = []
    for has_range in (True, False):
        own = [index for index in in_order if bool(front[index].resolution_range) == has_range]
        # Reversing the bits of 0, 1, 2, 3, ... gives 0, 1/2, 1/4, 3/4, ...
        result += [own[at] for at in sorted(range(len(own)), key=lambda at: f"{at:032b}"[::-1])]
    return result


def _detail(
    partition: Partition, graph: Graph | None, shown: IntArray, places: layout.Points | None
) -> tuple[dict[str, Any], layout.Points]:
    """The labels, the table and the picture of one partition; and the centres of its discs."""
    sizes = np.bincount(partition.labels)
    count = min(len(sizes), MOST_DISCS, MOST_ROWS)
    columns, ends, weights = {"size": sizes}, np.zeros((0, 2), np.int64), np.zeros(0)
    if graph is not None:
        columns = Statistics(partition, graph).community_columns()
        between = edges_between(partition, graph)
        drawn = (between.ends.max(axis=1, initial=0) < count) & (between.weights_or_ones() > 0)
        ends, weights = between.ends[drawn], between.weights_or_ones()[drawn]
    start = None if places is None else layout.sums_by(partition.labels, places, len(sizes)) / sizes
    radii = np.sqrt(sizes[:count])
    gap = 0.25 * float(np.sqrt(np.mean(radii**2))) if count else 0
    links = Edges(range(count), ends, weights, False)
    centres = layout.place_discs(1.15 * radii + gap, links, start)
    strongest = np.argsort(-weights, kind="stable")[: 3 * count]
    detail = {
        "labels": partition.labels[shown].tolist(),
        "columns": {name: _rounded(column[:MOST_ROWS]) for name, column in columns.items()},
        "x": _rounded(centres.real),
        "y": _rounded(centres.imag),
        "colours": np.rint(255 * community_colours(partition)[:count]).tolist(),
        "links": ends[strongest].tolist(),
        "widths": _rounded(weights[strongest] / weights.max(initial=1e-300)),
    }
    return detail, centres


def _rounded(values: Any) -> list[float | None]:
    """Whole numbers stay exact, and others keep four digits. JSON has no NaN or infinity."""

    def rounded(value: float) -> float | None:
        if not math.isfinite(value):
            return None
        return int(value) if value % 1 == 0 and abs(value) < 1e15 else float(f"{value:.4g}")

    return list(map(rounded, values.tolist()))


def _facts(front: Front, partition: Partition) -> str:
    if front.is_trade_off:
        return display.standing(front, partition)
    where = "the best at no resolution"
    if partition.resolution_range is not None:
        low, high = partition.resolution_range
        where = f"the best for γ from {low:.3g} " + (f"to {high:.3g}" if high < math.inf else "up")
    scores = f"stability {partition.stability:.2f}, score {score_of(partition):.3f}"
    return f"{where}. Modularity {partition.modularity:.3f}, {scores}"


def _python_line(front: Front, index: int, best: Partition) -> str:
    """The code that selects a partition: by the roundest resolution that does, or by index."""
    partition = front[index]
    if partition is best:
        return "front.best"
    if partition.resolution_range is not None and not front.is_trade_off:
        low, high = partition.resolution_range
        middle = (low + high) / 2 if high < math.inf else 2 * low or 1.0
        for digits in range(1, 7):
            rounded = float(f"{middle:.{digits}g}")
            if select(front, resolution=rounded) is partition:
                return f"front.select(resolution={rounded:g})"
    return f"front[{index}]"
