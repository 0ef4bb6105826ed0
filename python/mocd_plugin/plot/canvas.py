"""What all pictures share."""

from typing import Any

import numpy as np

from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray, IntArray

AS_TEXT = {"parse_math": False, "usetex": False}
#: Paul Tol's "muted" colours, which stay distinct under the common kinds of colour blindness.
_TOL_MUTED = "CC6677 332288 DDCC77 117733 88CCEE 882255 44AA99 999933 AA4499"
PALETTE: FloatArray = np.array([list(bytes.fromhex(code)) for code in _TOL_MUTED.split()]) / 255
GREY = np.full(3, 0.75)
_MOST_COLOURED_BY_PLACE = 2000


def new_axes(columns: int, size: tuple[float, float]) -> Any:
    pyplot = require("matplotlib.pyplot", "plot")
    return pyplot.subplots(1, columns, figsize=size, layout="constrained")[1]


def colours_of(numbers: IntArray) -> FloatArray:
    """Red, green and blue from the palette, which repeats."""
    return PALETTE.take(numbers % len(PALETTE), axis=0)


def paler(colours: FloatArray, by: Any) -> FloatArray:
    """The colours mixed with white, which has the share `by`."""
    mixed: FloatArray = colours * (1 - by) + by
    return mixed


def ink_on(colour: FloatArray) -> str:
    """The colour of text that is legible on this one."""
    return "black" if colour @ [0.3, 0.59, 0.11] > 0.55 else "white"


def colours_by_place(centres: Any, sizes: IntArray) -> FloatArray:
    """A colour for each community, given its centre as a complex number. They go by falling size.

    Tiny ones are grey. Once the palette is used up, each community takes the colour whose other
    uses are furthest away, so that neighbours differ.
    """
    count = count_not_tiny(sizes)
    numbers = np.arange(count)
    for label in range(len(PALETTE), min(count, _MOST_COLOURED_BY_PLACE)):
        nearest = np.full(len(PALETTE), np.inf)
        np.minimum.at(nearest, numbers[:label], np.abs(centres[:label] - centres[label]))
        numbers[label] = np.argmax(nearest)
    return np.concatenate([colours_of(numbers), np.tile(GREY, (len(sizes) - count, 1))])


def count_not_tiny(sizes: IntArray) -> int:
    """A community is tiny if it has under 3 nodes, or under a fiftieth of those of the largest."""
    largest = sizes.max(initial=0)
    return int(np.count_nonzero(sizes >= min(largest, max(3, largest / 50))))
