"""Colours for the nodes by their values, with a legend or a colour bar."""

import math
import numbers
from typing import Any

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray, IntArray
from mocd_plugin.graph.membership import labels_and_values
from mocd_plugin.graph.nodes import MISSING, Nodes
from mocd_plugin.plot.canvas import AS_TEXT, GREY, PALETTE
from mocd_plugin.results.statistics import commonest


class Colouring:
    """The most common values get the palette's colours, and all others grey. Numbers that are too
    many for that get a scale. `places` are those of the drawn nodes, or None for all."""

    def __init__(self, nodes: Nodes, by: Any, places: IntArray | None) -> None:
        classes, self._values = labels_and_values(nodes, by, "by")
        self._classes = classes if places is None else classes[places]
        are_numbers = all(
            isinstance(one, numbers.Real) and math.isfinite(one) for one in self._values
        )
        self._scale, self._colours = None, np.tile(GREY, (len(self._values) + 1, 1))
        self._shown = np.argsort(-np.bincount(classes[classes != MISSING]), kind="stable")
        if are_numbers and len(self._values) > len(PALETTE):
            self._scale = require("matplotlib.cm", "plot").ScalarMappable()
            self._colours[:-1] = self._scale.to_rgba(np.array(self._values, float))[:, :3]
        else:
            self._shown = self._shown[: len(PALETTE)]
            self._colours[self._shown] = PALETTE[: len(self._shown)]

    def of_nodes(self) -> FloatArray:
        return self._colours[self._classes]  # MISSING is −1, which picks the last grey

    def of_communities(self, labels: IntArray) -> FloatArray:
        """The colour of each community's most common value, or of its mean on a scale."""
        known, colours = self._classes != MISSING, np.tile(GREY, (labels.max() + 1, 1))
        present, winners, _ = commonest(labels[known], self._classes[known])
        colours[present] = self._colours[winners]
        if self._scale is not None:
            sums = np.bincount(labels[known], np.take(self._values, self._classes[known]))
            means = sums[present] / np.bincount(labels[known])[present]
            colours[present] = self._scale.to_rgba(means)[:, :3]
        return colours

    def explain(self, ax: Any) -> None:
        if self._scale is not None:
            ax.figure.colorbar(self._scale, ax=ax, shrink=0.5)
            return
        entries = [(str(self._values[at])[:30], self._colours[at]) for at in self._shown]
        entries += [("other or none", GREY)] * (not np.isin(self._classes, self._shown).all())
        patch = require("matplotlib.patches", "plot").Patch
        legend = ax.legend(
            [patch(color=colour) for _, colour in entries],
            [" "] * len(entries),  # matplotlib would leave out a name that starts with "_"
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=5,
            frameon=False,
        )
        for text, (name, _) in zip(legend.get_texts(), entries, strict=True):
            text.set(text=name, **AS_TEXT)
