"""Type aliases for arrays and for the public signatures."""

import random
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from _mocd_nx.options import Default

if TYPE_CHECKING:
    from mocd_plugin.objectives import NodeObjective

IntArray: TypeAlias = NDArray[np.int64]
FloatArray: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

Quality: TypeAlias = Literal["modularity", "cpm"]
Seed: TypeAlias = (
    "int | np.integer[Any] | random.Random | np.random.RandomState | np.random.Generator"
    " | np.random.BitGenerator | np.random.SeedSequence | ModuleType | None"
)
Objective: TypeAlias = "str | NodeObjective | Callable[[IntArray], float]"
#: Gives an attribute's value or None for each node, by its name. None if no node has it.
Attributes: TypeAlias = Callable[[str], Sequence[Any] | None]
Count: TypeAlias = int | tuple[int, int] | None


#: The default of `weight=`: whatever the graph's own library takes for its weights.
HOST_DEFAULT = Default.HOST_DEFAULT
