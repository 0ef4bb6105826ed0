"""Signs that are given apart from the weights, in a column or in an attribute."""

from __future__ import annotations

import math

import numpy as np

from mocd_plugin._types import FloatArray
from mocd_plugin.io.file_graph import Doubt, Request

_WORDS = {"+": 1.0, "pos": 1.0, "positive": 1.0, "-": -1.0, "neg": -1.0, "negative": -1.0}


def sign_of(value: object) -> float:
    """1, −1 or 0 for a number, or for a word such as "positive" or "-". NaN for anything else."""
    text = str(value).strip().lower().replace("−", "-")
    try:
        return _WORDS.get(text) or float(np.sign(float(text.replace(",", "."))))
    except ValueError:
        return math.nan


def signed_weights(
    weights: FloatArray | None, signs: FloatArray, origin: str, request: Request
) -> tuple[FloatArray | None, list[str]]:
    """The weights with the `signs` of `sign_of`, if the request is for those, and notes on that."""
    if not request.signed:
        doubt = f"{origin} marks edges as negative, and they count as positive; pass signed=True"
        return weights, [Doubt(doubt)] if (signs < 0).any() and not request.unweighted else []
    # Where no sign is negative, a zero may stand for one that is.
    if np.isnan(signs).any() or signs.min(initial=1) == 0:
        return weights, [Doubt(f"the signs in {origin} are not used; write each as 1 or -1")]
    return signs if weights is None else signs * weights, [f"signs from {origin}"]
