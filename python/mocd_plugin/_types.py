"""Type aliases of the public signatures."""

from __future__ import annotations

import enum
import random
from collections.abc import Callable, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from mocd_plugin.front.front import Progress
    from mocd_plugin.front.partition import Partition

IntArray: TypeAlias = NDArray[np.int64]
FloatArray: TypeAlias = NDArray[np.float64]

Variant: TypeAlias = Literal["memetic", "paper"]
Seed: TypeAlias = (
    "int | np.integer[Any] | random.Random | np.random.RandomState | np.random.Generator"
    " | ModuleType | None"
)
Count: TypeAlias = int | tuple[int, int] | None
Callback: TypeAlias = Callable[["Progress"], object]
Criterion: TypeAlias = (
    Literal["stability", "modularity", "description_length"] | Callable[["Partition"], float]
)
Selector: TypeAlias = Criterion | Mapping[str, Any] | None


class Default(enum.Enum):
    """`weight=` when it is not given, which is not the same as None."""

    HOST_DEFAULT = enum.auto()

    def __repr__(self) -> str:
        return "<the host's default>"


HOST_DEFAULT = Default.HOST_DEFAULT
