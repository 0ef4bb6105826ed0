"""Signs that are given apart from the weights, in a column or in an attribute."""

import dataclasses
import math
from collections.abc import Iterable

import numpy as np

from mocd_plugin._util.types import FloatArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.reading import GraphFileError

_WORDS = {"+": 1.0, "pos": 1.0, "positive": 1.0, "-": -1.0, "neg": -1.0, "negative": -1.0}


def sign_of(value: object) -> float:
    """1, −1 or 0 for a number, or for a word such as "positive" or "-". NaN for anything else."""
    text = str(value).strip().lower().replace("−", "-")
    try:
        return _WORDS.get(text) or float(np.sign(float(text.replace(",", "."))))
    except ValueError:
        return math.nan


def signs_of(values: Iterable[object]) -> FloatArray:
    return np.fromiter(map(sign_of, values), np.float64)


def has_negative(edges: Edges) -> bool:
    return edges.weights is not None and bool(edges.weights.min(initial=0) < 0)


def with_signs(edges: Edges, signs: FloatArray, place: str, signed: bool) -> Edges:
    """Multiply the weights by the `signs`, unless some are negative already.

    Raises if the signs would count for nothing, or cannot be read. `place` says where they stand.
    """
    if has_negative(edges) or not (signed or (signs < 0).any()):
        return edges
    if not signed:
        raise GraphFileError(
            f"{place} marks edges as negative; pass signed=True to keep their ends apart, or "
            "weight=None to count all edges alike"
        )
    # Where no sign is negative, a zero may stand for one that is.
    if np.isnan(signs).any() or signs.min(initial=1) == 0:
        raise GraphFileError(f"not all signs in {place} can be read; write each as 1 or -1")
    return dataclasses.replace(edges, weights=signs * edges.weights_or_ones())
