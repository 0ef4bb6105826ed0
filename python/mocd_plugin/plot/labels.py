"""Write names beside points of a picture, so that none covers another."""

from typing import Any

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray
from mocd_plugin.plot.canvas import AS_TEXT, ink_on

#: A label is tried in these directions from its point, at these distances in typographic points.
_DIRECTIONS = np.array([[np.cos(at), np.sin(at)] for at in np.arange(16) * np.pi / 8])
_DISTANCES = np.array([1.0, 7, 14, 23, 34, 48, 66])
#: From this distance on, a line leads from the label to its point.
_LEADER_FROM = 5
_MOST_CHARACTERS = 32
_MOST_POINTS_AVOIDED = 2000


class Labeller:
    """Places one label after another, each where it is nearest and hides the fewest points.

    Make it when the axes have their final limits and title, and before much is drawn in them.
    """

    def __init__(self, ax: Any, points: FloatArray) -> None:
        figure = ax.figure.figure  # the first may be a subfigure
        figure.draw_without_rendering()  # settles the size of the axes
        self._ax, self._pixels_a_point = ax, figure.dpi / 72
        #: The frame and the taken boxes each have a lower and an upper corner, in page points.
        self._frame = ax.get_window_extent().get_points() / self._pixels_a_point
        self._points = self._on_page(points[:: len(points) // _MOST_POINTS_AVOIDED + 1])
        self._taken = np.zeros((0, 2, 2))
        self.points_a_unit = float(np.ptp(self._on_page(np.array([[0, 0], [1, 0]]))[:, 0]))

    def reserve(self, points: FloatArray, radii: FloatArray) -> None:
        """No label will cover these points."""
        centres, half = self._on_page(points), 0.7 * radii[:, None]
        self._taken = np.concatenate([self._taken, np.stack([centres - half, centres + half], 1)])

    def name(self, name: str, point: FloatArray, radius: float) -> bool:
        """Write beside a marker of this radius in points. False if there is no room."""
        name = name if len(name) <= _MOST_CHARACTERS else name[: _MOST_CHARACTERS - 1] + "…"
        backing = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.75, "linewidth": 0}
        style = {"ha": "center", "va": "center", "size": 8, "zorder": 5, **AS_TEXT}
        text = self._ax.text(*point, name, bbox=backing, in_layout=False, **style)
        half = text.get_window_extent().size / self._pixels_a_point / 2 + 1
        found = self._best_place(point, half, radius + _DISTANCES)
        if found is None:
            text.remove()
            return False
        centre, anchor = found
        text.set_position(self._in_data(centre))
        if np.linalg.norm(anchor - self._on_page(point)) > radius + _LEADER_FROM:
            line = np.array([point, self._in_data(anchor)]).T
            self._ax.plot(*line, color="0.15", linewidth=0.5, zorder=4, scalex=False, scaley=False)
        return True

    def badge(self, number: int, point: FloatArray, rim: float | None, colour: FloatArray) -> None:
        """A community's id, at the rim of a disc of this radius in points, or else on the point."""
        half = np.array([2.6 * len(str(number)) + 2.5, 6])
        distances = np.array([0.0, 9, 18]) if rim is None else np.array([rim])
        found = self._best_place(point, half, distances, is_centred=rim is None)
        if found is None:
            return
        boxes = require("matplotlib.offsetbox", "plot")
        ink = ink_on(colour)
        text = boxes.TextArea(str(number), textprops={"size": 7, "weight": "bold", "color": ink})
        frame = {"boxstyle": "round,pad=0.2", "facecolor": colour, "edgecolor": "white"}
        badge = boxes.AnnotationBbox(text, self._in_data(found[0]), bboxprops=frame, fontsize=7)
        self._ax.add_artist(badge).set(zorder=4.5, in_layout=False)

    def _best_place(
        self, point: FloatArray, half: FloatArray, distances: FloatArray, is_centred: bool = False
    ) -> tuple[FloatArray, FloatArray] | None:
        """The centre of a free box of this half size, and where it faces the point. It takes it."""
        anchors = (self._on_page(point) + distances[:, None, None] * _DIRECTIONS).reshape(-1, 2)
        outward = np.tile((1.5 * _DIRECTIONS).clip(-1, 1), (len(distances), 1)) * (not is_centred)
        low, high = (anchors + (outward + side) * half for side in (-1, 1))
        overlaps = (low[:, None] < self._taken[:, 1]) & (high[:, None] > self._taken[:, 0])
        is_free = ~overlaps.all(axis=2).any(axis=1)
        is_free &= ((low >= self._frame[0]) & (high <= self._frame[1])).all(axis=1)
        if not is_free.any():
            return None
        hidden = (low[:, None] - 2 < self._points) & (self._points < high[:, None] + 2)
        costs = np.repeat(distances, len(_DIRECTIONS))
        costs = costs if is_centred else costs + 7 * np.sqrt(hidden.all(axis=2).sum(axis=1))
        best = np.argmin(np.where(is_free, costs, np.inf))
        self._taken = np.concatenate([self._taken, [[low[best], high[best]]]])
        return (low[best] + high[best]) / 2, anchors[best]

    def _on_page(self, points: FloatArray) -> Any:
        return self._ax.transData.transform(points) / self._pixels_a_point

    def _in_data(self, points: FloatArray) -> Any:
        return self._ax.transData.inverted().transform(points * self._pixels_a_point)
