"""Where to draw communities and their nodes. A point is a complex number, x + iy.

Each community gets a disc whose area follows its size. The discs do not overlap, and those with
much weight between them lie close together. The nodes are spread evenly over their disc, with the
strongest in the middle, and each on the side where its neighbours are.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.results.statistics import ranked_within

Points: TypeAlias = NDArray[np.complex128]

#: Packing takes time by the square of the number of discs, so any further ones go in rings.
_MOST_PACKED = 300
_PACKING_STEPS = 120
_SORTING_ROUNDS = 12
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def as_xy(points: Points) -> FloatArray:
    return np.stack([points.real, points.imag], axis=-1)


def sums_by(labels: IntArray, points: Any, count: int) -> Points:
    x, y = (np.bincount(labels, part, count) for part in (points.real, points.imag))
    sums: Points = x + 1j * y
    return sums


def place_discs(radii: FloatArray, between: Edges, start: Points | None = None) -> Points:
    """The centres of discs that go by falling radius. `between` has positive weights, and no loops.

    `start` gives rough centres to begin from, so that two pictures look alike.
    """
    count = min(len(radii), _MOST_PACKED)
    if not count:
        return np.zeros(0, np.complex128)
    packed = between.ends.max(axis=1, initial=0) < count
    affinity = np.zeros((count, count))
    weights = between.weights_or_ones()[packed]
    np.add.at(affinity, tuple(between.ends[packed].T), weights / weights.max(initial=1e-300))
    affinity += affinity.T
    # Relative to both totals, or the largest communities would seem close to everything.
    roots = np.sqrt(affinity.sum(axis=1).clip(1e-100))
    affinity = (affinity / roots[:, None] / roots) ** 2
    rough = _spring_layout(affinity) if start is None else start[:count]
    centres = _packed(rough, radii[:count], affinity)
    inner = float((np.abs(centres) + radii[:count]).max())
    return np.concatenate([centres, _in_rings(radii[count:], inner)])


def place_in_groups(radii: FloatArray, groups: IntArray) -> tuple[Points, FloatArray]:
    """Each disc's place around the centre of its group, and the radius of each group.

    The discs go by falling radius, so the largest of a group lies in its middle.
    """
    offsets, reaches = np.zeros(len(radii), np.complex128), np.zeros(groups.max() + 1)
    members = np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])
    for group, own in enumerate(members):
        offsets[own[1:]] = _in_rings(radii[own[1:]], radii[own[0]])
        reaches[group] = (np.abs(offsets[own]) + radii[own]).max()
    return offsets, reaches


def _spring_layout(affinity: FloatArray) -> Points:
    nx = require("networkx", "plot")
    graph = nx.from_numpy_array(np.sqrt(affinity / affinity.max(initial=1e-300)))
    found = np.array(list(nx.spring_layout(graph, iterations=100, seed=0).values()))
    # Communities without an edge fly far out, so only the order of the distances is kept.
    points = found @ [1, 1j]
    ranks = np.argsort(np.argsort(np.abs(points - points[0])))
    spread: Points = np.sqrt(ranks) * np.exp(1j * np.angle(points - points[0]))
    return spread


def _packed(rough: Points, radii: FloatArray, affinity: FloatArray) -> Points:
    """Discs are drawn to their neighbours and to the middle, ever less, and push each other off."""
    count, areas = len(radii), radii**2
    # No two discs may start in one place.
    centres = rough / np.abs(rough).max(initial=1e-9) + 1e-3 * _sunflower(np.arange(count))
    centres *= 1.5 * math.sqrt(areas.sum())
    reach = radii[:, None] + radii
    np.fill_diagonal(reach, 0)
    pull = affinity / affinity.sum(axis=1, keepdims=True).clip(1e-300)
    yields = areas / (areas[:, None] + areas)  # a small disc gives way to a large one
    for step in range(3 * _PACKING_STEPS):
        heat = max(1 - step / _PACKING_STEPS, 0)
        towards = centres - centres[:, None]
        distances = np.abs(towards).clip(1e-9)
        crowding = float((reach / distances).max())
        if heat == 0 and crowding < 1.02:
            break
        gaps = (distances - reach) / distances
        moves = np.where(gaps > 0, 0.2 * heat * pull, 0.8 * yields) * gaps
        centres = centres * (1 - 0.04 * heat) + (moves * towards).sum(axis=1)
        centres -= np.average(centres, weights=areas)
    # Any overlap that is left goes by spreading the whole.
    return np.asarray(centres * max(1.0, crowding))


def _in_rings(radii: FloatArray, inner: float) -> Points:
    centres, angle, width = np.empty(len(radii), np.complex128), math.tau, 0.0
    for place, radius in enumerate(radii.tolist()):
        if angle + 2 * math.asin(radius / (inner + radius)) > math.tau:
            inner, angle, width = inner + 2 * width, 0.0, radius
        half = math.asin(radius / (inner + width))
        centres[place] = (inner + width) * np.exp(1j * (angle + half))
        angle += 2 * half
    return centres


def _sunflower(ranks: IntArray) -> Points:
    """Vogel's spiral. Its first n points fill a disc of radius √n, about 1.6 apart."""
    points: Points = np.sqrt(ranks + 0.5) * np.exp(1j * _GOLDEN_ANGLE * ranks)
    return points


def place_nodes(labels: IntArray, centres: Points, edges: Edges, strengths: FloatArray) -> Points:
    """Community c fills a disc of radius √size around `centres[c]`.

    The disc is divided into rings. A node's strength gives its ring. Then, for some rounds, the
    nodes of each ring take its places in the order of the directions in which their neighbours lie.
    """
    order, ranks = ranked_within(labels, strengths)
    sorted_labels, spots = labels[order], _sunflower(ranks)
    spots -= (sums_by(sorted_labels, spots, len(centres)) / np.bincount(labels))[sorted_labels]
    ring_keys = sorted_labels * len(labels) + (np.sqrt(ranks + 2) / 1.5).astype(np.int64)
    rings = np.unique(ring_keys, return_inverse=True)[1]
    sources, targets = np.concatenate([edges.ends, edges.ends[:, ::-1]]).T
    weights = np.tile(edges.weights_or_ones(), 2)
    offsets = np.empty(len(labels), np.complex128)
    offsets[order] = spots
    for _ in range(_SORTING_ROUNDS):
        seen = centres[labels[targets]] + offsets[targets] - centres[labels[sources]]
        directions = weights * seen / np.abs(seen).clip(1)
        wanted = sums_by(sources, directions, len(labels))[order]
        # Angles count from the ring's mean direction, so that the order is cut opposite to it.
        turn = np.exp(-1j * np.angle(sums_by(rings, wanted, len(labels))))[rings]
        nodes, places = (np.lexsort((np.angle(one * turn), rings)) for one in (wanted, spots))
        offsets[order[nodes]] = spots[places]
    return centres[labels] + offsets
