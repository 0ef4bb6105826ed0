"""A graph, coloured by a partition."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from mocd_plugin._util import validate, warn
from mocd_plugin._util.extras import is_instance, require
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.graph import graph_of_edges
from mocd_plugin.graph.membership import keys_for, values_for, whole_labels_for
from mocd_plugin.graph.model import Model
from mocd_plugin.graph.nodes import Nodes, positions_among, shown_names
from mocd_plugin.plot import layout
from mocd_plugin.plot.canvas import new_axes, paler
from mocd_plugin.plot.labels import Labeller
from mocd_plugin.plot.layout import Points, as_xy
from mocd_plugin.plot.palette import Colouring, community_colours, count_not_tiny
from mocd_plugin.results.statistics import merged, ranked_within

if TYPE_CHECKING:
    from mocd_plugin.results.partition import Partition

#: Beyond this many nodes, the communities are drawn as discs without their nodes.
_MOST_NODES = 20_000
#: More discs than the first number are put in groups, of which there are at most the second.
_MOST_UNGROUPED, _MOST_GROUPS = 400, 40
#: So many of the largest groups are marked with their number of communities.
_COUNTED_GROUPS = 15
_MOST_LINES = 30_000
#: By default, all nodes of a graph up to the first size are named, and else the second number.
_ALL_NAMED, _NAMED = 40, 25
_MOST_BADGES = 30
#: More lines or points than this are stored as pixels, which keeps a PDF small.
_MOST_AS_VECTORS = 5000


def plot_partition(
    partition: Partition, edges: Edges | None, positions: Any, names: Any, by: Any, ax: Any
) -> Any:
    """`edges` may be of a part of the graph. Without them, there must be `positions`."""
    picture = _Picture(partition, edges, by)
    nodes = picture.edges.nodes
    given = None if positions is None else _read_positions(nodes, positions)
    # Numbers say little about the nodes of a large graph.
    has_names = not all(str(one).isdecimal() for one in shown_names(nodes)[:100])
    default = len(nodes) if len(nodes) <= _ALL_NAMED else _NAMED * has_names
    wanted = default if names is None else names
    named = _nodes_to_name(nodes, wanted, picture.labels, picture.strengths)

    ax = new_axes(1, (7.5, 7.5)) if ax is None else ax
    title = f"{len(picture.sizes):,} communities, modularity {partition.modularity:.3f}"
    as_discs = given is None and len(nodes) > _MOST_NODES
    if as_discs and len(picture.sizes) > _MOST_UNGROUPED:
        title += "\nEach dot is a community. Closely linked ones are grouped, and counted"
    elif as_discs:
        title += "\nArea shows size, and lines show weight"
    ax.set_title(title, size=10)
    ax.set_axis_off()
    if not len(nodes):
        return ax
    placed = picture.draw_discs(ax, named) if as_discs else picture.draw_nodes(ax, given, named)
    if picture.colouring is not None:
        picture.colouring.explain(ax)
    if names is not None and placed < len(named):
        warn(f"only {placed} of the {len(named)} names have room in the picture, and are drawn")
    return ax


class _Picture:
    """The graph as it is drawn: communities go by falling size, and edges are positive."""

    def __init__(self, partition: Partition, edges: Edges | None, by: Any) -> None:
        edges = edges or Edges(partition.nodes, np.zeros((0, 2), np.int64))
        whole_labels_for(edges.nodes, partition, "the partition")  # raises for a stranger
        places = positions_among(edges.nodes, partition.nodes)
        labels = partition.labels if places is None else partition.labels[places]
        self.colouring = None if by is None else Colouring(partition.nodes, by, places)
        sizes = np.bincount(labels)
        by_size = np.argsort(-sizes, kind="stable")
        self.labels: IntArray = np.argsort(by_size)[labels]
        self.sizes = sizes[by_size][: np.count_nonzero(sizes)]
        self.ids, self.colours = partition.ids[by_size], community_colours(partition)[by_size]
        # Negative edges would pull together what they keep apart.
        weights = edges.weights_or_ones()
        ends, weights = edges.ends[weights > 0], weights[weights > 0]
        weights = np.maximum(weights / weights.max(initial=1e-300), 1e-100)  # keeps ratios in range
        self.edges = Edges(edges.nodes, ends, weights, False)
        self.strengths = np.bincount(ends.ravel(), weights.repeat(2), len(labels)).astype(float)

    def draw_nodes(self, ax: Any, given: FloatArray | None, named: IntArray) -> int:
        """Draw each node, at its `given` place if any. Returns the number of names with room."""
        labels, sizes, radii = self.labels, self.sizes, np.sqrt(self.sizes)
        if given is None:
            centres = layout.place_discs(1.12 * radii + 1.1, self._between())
            points = layout.place_nodes(labels, centres, self.edges, self.strengths)
            labeller = _frame(ax, as_xy(points), as_xy(centres), radii + 1)
            spacing = 1.6 * labeller.points_a_unit
        else:
            points = given @ [1, 1j]
            centres = _middles(points, labels, len(sizes))
            labeller = _frame(ax, given, given, np.zeros(len(given)))
            spacing = 300 / np.sqrt(len(given))
        colours, of_nodes = self.colours[: len(sizes)], self.colours[labels]
        if self.colouring is not None:
            colours, of_nodes = np.full_like(colours, 0.45), self.colouring.of_nodes()
        if given is None:
            _draw_circles(ax, centres, radii + 0.6, facecolors=paler(colours, 0.85), zorder=0)
        self._draw_edges(ax, points, colours)

        # A marker's area grows with the node's strength, between the bounds that the spacing sets.
        largest = float(np.clip(0.52 * spacing, 0.6, 8))
        relative = self.strengths / np.quantile(self.strengths, 0.98).clip(1e-100)
        marks = largest * (0.45 + 0.55 * np.sqrt(relative.clip(max=1)))
        ax.scatter(
            *as_xy(points).T,
            s=(2 * marks) ** 2,
            c=of_nodes,
            edgecolors="white",
            linewidths=0.08 * largest * (largest > 2),
            zorder=3,
            rasterized=len(labels) > _MOST_AS_VECTORS,
        )
        labeller.reserve(as_xy(points[named]), marks[named])
        for label in range(min(count_not_tiny(sizes), _MOST_BADGES)):
            rim = (radii[label] + 0.3) * labeller.points_a_unit if given is None else None
            labeller.badge(self.ids[label], as_xy(centres[label]), rim, colours[label])
        return self._write_names(labeller, named, points[named], marks[named])

    def draw_discs(self, ax: Any, named: IntArray) -> int:
        """A name stands beside the disc of its node. Returns the number of those that are drawn."""
        radii, links = np.sqrt(self.sizes), self._between()
        is_grouped = len(radii) > _MOST_UNGROUPED
        groups = _groups(links, self.sizes) if is_grouped else np.arange(len(radii))
        offsets, reaches = layout.place_in_groups(1.06 * radii, groups)
        links = merged(Edges(range(len(reaches)), groups[links.ends], links.weights, False))
        middles = layout.place_discs(1.08 * reaches + 0.15 * np.median(reaches), links)
        centres = middles[groups] + offsets
        labeller = _frame(ax, as_xy(centres), as_xy(middles), reaches)

        weights = links.weights_or_ones()
        strongest = np.argsort(weights, kind="stable")[-3 * len(reaches) :]
        share = weights[strongest] / weights.max(initial=1e-300)
        ends = middles[links.ends[strongest]]
        _draw_lines(ax, ends, 0.2 + 3.5 * share, np.outer(0.2 + 0.5 * share, [0, 0, 0, 1]))
        if is_grouped:
            style = {"facecolors": "0.94", "edgecolors": "0.7", "zorder": 2}
            _draw_circles(ax, middles, 1.03 * reaches, **style)
            for group, count in enumerate(np.bincount(groups)[:_COUNTED_GROUPS]):
                rim = 1.03 * reaches[group] * labeller.points_a_unit
                labeller.name(f"{count:,}", as_xy(middles[group]), rim)
        colours = self.colours[: len(radii)]
        if self.colouring is not None:
            colours = self.colouring.of_communities(self.labels)
        _draw_circles(ax, centres, radii, facecolors=colours, linewidths=0, zorder=3)
        rims = radii * labeller.points_a_unit
        for label in np.flatnonzero(rims > 8).tolist():
            labeller.badge(self.ids[label], as_xy(centres[label]), None, colours[label])
        homes = self.labels[named]
        return self._write_names(labeller, named, centres[homes], 0.6 * rims[homes])

    def _between(self) -> Edges:
        """The graph of the communities."""
        ends = self.labels[self.edges.ends]
        return merged(Edges(range(len(self.sizes)), ends, self.edges.weights, False))

    def _draw_edges(self, ax: Any, points: Points, colours: FloatArray) -> None:
        """Draw the edges, fainter the more there are. One inside a community has its colour."""
        edges = merged(self.edges)
        sample = np.random.default_rng(0).permutation(len(edges.ends))[:_MOST_LINES]
        edges = edges.subset(sample)
        if not len(sample):
            return
        weights, (first, second) = edges.weights_or_ones(), self.labels[edges.ends].T
        inside = first == second
        crowd = np.where(inside, inside.sum() / 8, (~inside).sum()).clip(1)
        opacities = np.minimum(5 / np.sqrt(crowd), np.where(inside, 0.6, 0.4))
        shades = np.column_stack([np.where(inside[:, None], colours[first], 0.3), opacities])
        widths = np.sqrt(weights / np.median(weights)).clip(0.4, 3.5) * (0.3 + opacities / 2)
        _draw_lines(ax, points[edges.ends], widths, shades)

    def _write_names(
        self, labeller: Labeller, named: IntArray, points: Points, radii: FloatArray
    ) -> int:
        names = shown_names(self.edges.nodes)
        rows = zip(named.tolist(), as_xy(points), radii.tolist(), strict=True)
        return sum(labeller.name(str(names[node]), point, radius) for node, point, radius in rows)


def _groups(links: Edges, sizes: IntArray) -> IntArray:
    """The communities of the graph of communities, by falling size. The smallest form one group."""
    import mocd_plugin  # its algorithms import this module

    def by_size(groups: IntArray) -> IntArray:
        return np.argsort(np.argsort(-np.bincount(groups, sizes), kind="stable")).take(groups)

    found = mocd_plugin.leiden(graph_of_edges(links, Model()), seed=0).labels
    return by_size(np.minimum(by_size(found), _MOST_GROUPS - 1))


def _frame(ax: Any, points: FloatArray, centres: FloatArray, radii: FloatArray) -> Labeller:
    """Fit the axes around these discs, with a margin for labels."""
    low, high = (centres - radii[:, None]).min(axis=0), (centres + radii[:, None]).max(axis=0)
    margin = 0.06 * (high - low).max() or 1
    ax.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
    ax.set_aspect("equal")
    return Labeller(ax, points)


def _middles(points: Points, labels: IntArray, count: int) -> Points:
    """A point near each community's geometric median, which a few distant members do not move."""
    weights = np.ones(len(labels))
    for _ in range(8):
        middles = layout.sums_by(labels, points * weights, count) / np.bincount(labels, weights)
        distances = np.abs(points - middles[labels])
        weights = 1 / (distances + 1e-3 * distances.mean() + 1e-100)
    return middles


def _draw_lines(ax: Any, ends: Points, widths: FloatArray, colours: FloatArray) -> None:
    collections = require("matplotlib.collections", "plot")
    lines = collections.LineCollection(as_xy(ends), linewidths=widths, colors=colours, zorder=1)
    ax.add_collection(lines, autolim=False).set_rasterized(len(ends) > _MOST_AS_VECTORS)


def _draw_circles(ax: Any, centres: Points, radii: FloatArray, **style: Any) -> None:
    circles = require("matplotlib.collections", "plot").EllipseCollection(
        2 * radii, 2 * radii, 0, units="xy", offsets=as_xy(centres), offset_transform=ax.transData
    )
    ax.add_collection(circles, autolim=False).set(rasterized=len(radii) > _MOST_AS_VECTORS, **style)


def _read_positions(nodes: Nodes, positions: Any) -> FloatArray:
    """A row of x and y for each node. A DataFrame goes by its index, unless that counts rows."""
    if is_instance(positions, "pandas", "DataFrame"):
        counts_rows = positions.index.tolist() == list(range(len(positions)))
        rows = positions.to_numpy()
        by_order = counts_rows and set(nodes) != set(positions.index)
        positions = rows if by_order else dict(zip(positions.index, rows, strict=True))
    if is_instance(positions, "graph_tool", "VertexPropertyMap"):
        positions = {int(one): list(positions[one]) for one in positions.get_graph().vertices()}
    if isinstance(positions, Mapping):
        keys = keys_for(nodes, positions, "positions")
        for lacking in (key for key in keys if key not in positions):
            raise ValueError(f"positions lacks the node {lacking!r}")
        positions = [positions[key] for key in keys]
    try:
        array = np.array(list(positions), dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"positions must give two numbers for each node ({error})") from None
    if array.shape != (len(nodes), 2) and len(nodes):
        raise ValueError(f"positions must have the shape ({len(nodes)}, 2), not {array.shape}")
    array = array.reshape(-1, 2)
    for node in np.flatnonzero(~np.isfinite(array).all(axis=1))[:1].tolist():
        raise ValueError(f"positions puts the node {nodes[node]!r} at {array[node].tolist()}")
    return array


def _nodes_to_name(nodes: Nodes, names: Any, labels: IntArray, strengths: FloatArray) -> IntArray:
    """The positions of the nodes in `names`, or of that many main nodes, the foremost first.

    The main nodes are the strongest of each community. The communities share the number in
    proportion to the square roots of their sizes.
    """
    if isinstance(names, str) or not isinstance(names, numbers.Integral | Iterable):
        raise TypeError(f"names must be a number of nodes or a collection of nodes, not {names!r}")
    if isinstance(names, Iterable):
        asked = values_for(nodes, dict.fromkeys(names, True), "names")
        return np.flatnonzero([is_asked is not None for is_asked in asked])
    count = validate.integer("names", names, 0, 2**63 - 1)
    order, ranks = ranked_within(labels, strengths)
    claims = np.sqrt(np.bincount(labels))[labels[order]] / (ranks + 0.5)
    return order.take(np.argsort(-claims, kind="stable")[:count])
