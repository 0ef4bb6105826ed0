"""`evolve`, and the papers' baselines that run on its generational loop."""

import numbers
import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from _mocd_nx import catalog
from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.types import IntArray, Objective
from mocd_plugin.algorithms.call import Call, public
from mocd_plugin.algorithms.published import gene_footprint, run_published
from mocd_plugin.results.context import read_only_labels
from mocd_plugin.results.display import SCORE_COLUMNS
from mocd_plugin.results.front import Front

#: The selections square the differences of values.
_LARGEST = 1e150


@public(catalog.EVOLVE)
def evolve(call: Call) -> Front:
    options = call.options
    objectives = validate.objectives(options["objectives"], most=6, functions=True)
    if options["operators"] == "hpmocd":
        rate = options["mutation_rate"]
        options |= {"parents": 4, "mutation_rate": 0.2 if rate is None else rate}
    return _evolve(call, objectives, options["selection"], distinct=options["distinct"])


@public(catalog.MOGANET)
def moganet(call: Call) -> Front:
    return _evolve(call, validate.objectives(call.options["objectives"]), "nsga2", one_gene=True)


@public(catalog.GANET)
def ganet(call: Call) -> Front:
    return _evolve(call, ["community_score_r1"], "nsga2", one_gene=True)


@public(catalog.SHI_MOCD)
def shi_mocd(call: Call) -> Front:
    return _evolve(call, ["intra", "inter"], "pesa2", one_gene=True)


@public(catalog.KRM)
def krm(call: Call) -> Front:
    return _evolve(call, ["kernel_k_means", "ratio_cut", "modularity"], "nsga3", distinct=True)


@public(catalog.CCM)
def ccm(call: Call) -> Front:
    objectives = ["community_score_r1", "community_fitness", "modularity"]
    return _evolve(call, objectives, "nsga3", distinct=True)


def _evolve(
    call: Call,
    objectives: Sequence[Objective],
    selection: str,
    one_gene: bool = False,
    distinct: bool = False,
) -> Front:
    """The core's `EvolutionRules` explains the last three. A `mutation_rate` of None is 1/n."""
    options, chosen = call.options, _OwnObjectives(objectives)
    options |= chosen.options()
    of_hpmocd = options.get("operators") == "hpmocd"
    rules = _core.EvolutionRules(selection, one_gene, distinct, of_hpmocd)

    def search(core: _core.Problem, run: _core.RunOptions) -> _core.Result:
        breeding = call.breeding(default_mutation_rate=1 / max(core.node_count, 1))
        return _core.evolve_by_rules(core, chosen.core(), breeding, rules, run)

    return run_published(call, gene_footprint(2, options["population"], objectives), search)


class _OwnObjectives:
    """Objectives that the caller writes in Python, beside the named ones."""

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
