"""The knee of a front, where a gain in one objective starts to cost much of another."""

from collections.abc import Sequence

import numpy as np

from mocd_plugin._util.types import FloatArray


def knee(values: FloatArray, maximised: Sequence[bool], modularities: Sequence[float]) -> int:
    """The row that lies farthest on the good side of the line or plane through the front's ends.

    Each objective is scaled to [0, 1], and an *end* is the best row in one objective. Of rows that
    lie equally far, the one with the highest modularity is taken.
    """
    costs = values * np.where(maximised, -1, 1)
    spans = np.ptp(costs, axis=0)
    scaled = ((costs - costs.min(axis=0)) / np.where(spans > 0, spans, 1))[:, spans > 0]
    ends = scaled[[np.lexsort([scaled.sum(axis=1), column])[0] for column in scaled.T]]
    normal = np.ones(len(ends))
    # Ends that span no plane, or one that favours a worse value, leave the objectives equal.
    if len(ends) and np.linalg.matrix_rank(ends) == len(ends):
        solved = np.linalg.solve(ends, normal)
        normal = solved if (solved > 0).all() else normal
    return int(np.lexsort([np.negative(modularities), (scaled @ normal).round(12)])[0])
