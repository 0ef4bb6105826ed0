"""What all pictures share."""

from typing import Any

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray

AS_TEXT = {"parse_math": False, "usetex": False}
#: Paul Tol's "muted" colours, which stay distinct under the common kinds of colour blindness.
_TOL_MUTED = "CC6677 332288 DDCC77 117733 88CCEE 882255 44AA99 999933 AA4499"
PALETTE: FloatArray = np.array([list(bytes.fromhex(code)) for code in _TOL_MUTED.split()]) / 255
GREY = np.full(3, 0.75)


def new_axes(columns: int, size: tuple[float, float]) -> Any:
    pyplot = require("matplotlib.pyplot", "plot")
    return pyplot.subplots(1, columns, figsize=size, layout="constrained")[1]


def paler(colours: FloatArray, by: Any) -> FloatArray:
    """The colours mixed with white, which has the share `by`."""
    mixed: FloatArray = colours * (1 - by) + by
    return mixed


def is_light(colours: FloatArray) -> Any:
    return colours @ [0.3, 0.59, 0.11] > 0.55


def ink_on(colour: FloatArray) -> str:
    """The colour of text that is legible on this one."""
    return "black" if is_light(colour) else "white"
