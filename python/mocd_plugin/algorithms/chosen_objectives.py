"""The objectives of one call: names, functions of the labels, and those of `mocd.objectives`."""

import numbers
import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util.types import FloatArray, IntArray, Objective
from mocd_plugin.graph.edges import Edges
from mocd_plugin.objectives import NodeObjective
from mocd_plugin.results.context import read_only_labels
from mocd_plugin.results.display import SCORE_COLUMNS

#: The selections square the differences of values.
_LARGEST = 1e150


class ChosenObjectives:
    """Gives each objective a name of its own, and hands all to the core."""

    def __init__(self, objectives: Sequence[Objective]) -> None:
        self.names: list[str] = []
        self.functions: dict[str, Callable[[IntArray], float]] = {}
        self.of_nodes: dict[str, NodeObjective] = {}
        named = [one for one in objectives if isinstance(one, str)]
        for place, objective in enumerate(objectives, 1):
            if isinstance(objective, str):
                self.names.append(objective)
            elif isinstance(objective, NodeObjective):
                name = type(objective).__name__.lower()
                self.of_nodes[self._add(name, place, named)] = objective
            else:
                function = getattr(objective, "func", objective)
                name = str(getattr(function, "__name__", type(objective).__name__))
                name = f"objective_{place}" if name in ("<lambda>", "") else name
                # A function called `modularity` must not pass for the one that is maximised.
                taken = [*_core.MAXIMISED, "cpm", *SCORE_COLUMNS]
                self.functions[self._add(name, place, taken)] = objective

    def _add(self, name: str, place: int, taken: Sequence[str]) -> str:
        while name in (*self.names, *taken):
            name += f"_{place}"
        self.names.append(name)
        return name

    def options(self) -> dict[str, Any]:
        """The names of the objectives, for `Front.options`, which hold no code and no values."""
        kinds = {"own_objectives": tuple(self.functions), "node_objectives": tuple(self.of_nodes)}
        return {"objectives": tuple(self.names)} | {key: own for key, own in kinds.items() if own}

    def parts(self, graph: Any, edges: Edges) -> list[tuple[int, FloatArray]]:
        return [objective.part(graph, edges) for objective in self.of_nodes.values()]

    def core(
        self, parts: Sequence[tuple[int, FloatArray]] = (), resolution: float = 1
    ) -> _core.Objectives:
        """`resolution` is on the core's scale, where the Potts model's quality is "modularity"."""
        in_core = {"cpm": "modularity"} | dict.fromkeys(self.functions, "")
        in_core |= dict.fromkeys(self.of_nodes, "term")
        names = [in_core.get(name, name) for name in self.names]
        own = self._values if self.functions else None
        return _core.Objectives(names, own, parts, resolution)

    def _values(self, packed: _core.PackedLabels) -> list[float]:
        labels = read_only_labels(packed)  # the next function gets the same array
        return [_value(name, function, labels) for name, function in self.functions.items()]


def _value(name: str, function: Callable[[IntArray], Any], labels: IntArray) -> float:
    try:
        value = function(labels)
    except Exception as error:
        if hasattr(error, "add_note"):  # from Python 3.11
            error.add_note(f"in the objective {name!r}, which gets the labels in node order")
        raise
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
