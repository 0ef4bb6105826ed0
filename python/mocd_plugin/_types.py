"""Type aliases of the public signatures."""

from __future__ import annotations

import enum
import random
from collections.abc import Callable
from types import ModuleType
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

IntArray: TypeAlias = NDArray[np.int64]
FloatArray: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

Quality: TypeAlias = Literal["modularity", "cpm"]
Variant: TypeAlias = Literal["memetic", "paper"]
Seed: TypeAlias = (
    "int | np.integer[Any] | random.Random | np.random.RandomState | np.random.Generator"
    " | np.random.BitGenerator | np.random.SeedSequence | ModuleType | None"
)
Selection: TypeAlias = Literal["nsga2", "nsga3", "pesa2"]
Operators: TypeAlias = Literal["locus", "hpmocd"]
Objective: TypeAlias = str | Callable[[IntArray], float]
Count: TypeAlias = int | tuple[int, int] | None


class Default(enum.Enum):
    """`weight=` when it is not given, which is not the same as None."""

    HOST_DEFAULT = enum.auto()

    def __repr__(self) -> str:
        return "<the host's default>"


HOST_DEFAULT = Default.HOST_DEFAULT
