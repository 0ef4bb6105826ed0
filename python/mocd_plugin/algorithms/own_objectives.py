"""Objectives that the caller writes in Python, beside the named ones."""

import numbers
import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.types import IntArray, Objective
from mocd_plugin.results.context import read_only_labels
from mocd_plugin.results.display import SCORE_COLUMNS

#: The selections square the differences of values.
_LARGEST = 1e150


class OwnObjectives:
    def __init__(self, objectives: Sequence[Objective]) -> None:
        self.names: list[str] = []
        self.functions: dict[str, Callable[[IntArray], float]] = {}
        for place, objective in enumerate(objectives, 1):
            if isinstance(objective, str):
                self.names.append(objective)
            else:
                self.names.append(self._free_name(objective, place))
                self.functions[self.names[-1]] = objective

    def _free_name(self, function: Any, place: int) -> str:
        """A function called `modularity` must not pass for the one that is maximised."""
        name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
        name = f"objective_{place}" if name in ("<lambda>", "") else str(name)
        while name in (*self.names, *_core.MAXIMISED, *SCORE_COLUMNS):
            name += f"_{place}"
        return name

    def options(self) -> dict[str, Any]:
        """The names of the objectives, for `Front.options`, which hold no code."""
        own = {"own_objectives": tuple(self.functions)} if self.functions else {}
        return {"objectives": tuple(self.names)} | own

    def core(self) -> _core.Objectives:
        names = ["" if name in self.functions else name for name in self.names]
        return _core.Objectives(names, self._values if self.functions else None)

    def _values(self, packed: _core.PackedLabels) -> list[float]:
        labels = read_only_labels(packed)  # the next function gets the same array
        return [_checked(name, self._call(name, labels)) for name in self.functions]

    def _call(self, name: str, labels: IntArray) -> Any:
        try:
            return self.functions[name](labels)
        except Exception as error:
            if hasattr(error, "add_note"):  # from Python 3.11
                error.add_note(f"in the objective {name!r}, which gets the labels in node order")
            raise


def _checked(name: str, value: Any) -> float:
    value = value[()] if isinstance(value, np.ndarray) else value
    if not isinstance(value, numbers.Real | np.bool_):
        raise TypeError(f"the objective {name!r} must return a number, not {reprlib.repr(value)}")
    number: Any = value.item() if isinstance(value, np.generic) else value
    if not abs(number) <= _LARGEST:
        raise ValueError(
            f"the objective {name!r} returned {reprlib.repr(number)}; it must be finite and "
            f"within ±{_LARGEST:g}, so give a bad partition a large number"
        )
    return float(number)
