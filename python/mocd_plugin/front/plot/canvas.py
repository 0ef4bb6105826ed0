"""What all pictures share."""

from __future__ import annotations

from typing import Any

import numpy as np

from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.system.extras import require

AS_TEXT = {"parse_math": False, "usetex": False}


def new_axes(columns: int, size: tuple[float, float]) -> Any:
    pyplot = require("matplotlib.pyplot", "plot")
    return pyplot.subplots(1, columns, figsize=size, layout="constrained")[1]


def colours_of(labels: IntArray) -> FloatArray:
    shades = np.array(require("matplotlib", "plot").colormaps["tab20"].colors)
    palette: FloatArray = np.concatenate([shades[::2], shades[1::2]])  # the strong shades first
    return palette.take(labels % len(palette), axis=0)
