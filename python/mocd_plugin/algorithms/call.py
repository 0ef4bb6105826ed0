"""What every algorithm does around its search: check, read, report progress, build the front."""

import contextlib
import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from _mocd_nx.catalog import CHOICES, Algorithm
from _mocd_nx.signatures import make_function, plain_form
from mocd_plugin import _core
from mocd_plugin._util import VERSION, validate
from mocd_plugin._util.machine import thread_count
from mocd_plugin._util.memory import Footprint
from mocd_plugin._util.mpi import Ranks
from mocd_plugin._util.run_options import run_options
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.model import TERMS, are_maximised
from mocd_plugin.graph.problem import ModelOptions, Problem
from mocd_plugin.graph.split import ranks_for
from mocd_plugin.results.front import Front, Progress, SearchRecord
from mocd_plugin.results.partition import partitions_of

Search = Callable[[_core.Problem, _core.RunOptions], _core.Result]
_Result = TypeVar("_Result")

#: The check of each option whose range is the same in all algorithms. It gets the name and value.
_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    **{name: partial(validate.one_of, choices=values) for name, values in CHOICES.items()},
    **dict.fromkeys(["crossover_rate", "mutation_rate", "threshold"], validate.rate),
    **dict.fromkeys(["distinct", "local_search", "progress"], validate.flag),
    **dict.fromkeys(["generations", "iterations"], partial(validate.integer, low=1, high=10**9)),
    **dict.fromkeys(["min_size", "max_size"], partial(validate.integer, low=1)),
    "population": partial(validate.integer, low=2, high=_core.MAX_POPULATION),
    "parents": partial(validate.integer, low=2, high=_core.MAX_PARENTS),
    "walks": partial(validate.integer, low=1, high=10**6),
    "resolution": validate.magnitude,
    "time_limit": validate.seconds,
    "callback": validate.function,
}
_PERCENT_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| [{elapsed}{postfix}]"


def public(
    algorithm: Algorithm, takes_split_graphs: bool = False
) -> Callable[[Callable[["Call"], _Result]], Callable[..., _Result]]:
    """Turn a function of a `Call` into the public one, with the catalogue's signature and docs."""

    def decorate(search: Callable[[Call], _Result]) -> Callable[..., _Result]:
        def body(given: dict[str, Any]) -> _Result:
            split = given["graph"] if takes_split_graphs else None
            with ranks_for(split, given.pop("comm", None)) as ranks:
                return search(Call(algorithm, given, ranks))

        return make_function(plain_form(algorithm), algorithm, body)

    return decorate


class Call:
    """The checked arguments of one call of an algorithm."""

    def __init__(self, algorithm: Algorithm, given: dict[str, Any], ranks: Ranks) -> None:
        for name, _, default, *_ in algorithm.options:
            if name in _CHECKS and not (given[name] is None and default is None):
                given[name] = _CHECKS[name](name, given[name])
        self.algorithm, self.ranks = algorithm.name, ranks
        self.data, self.weight = given.pop("graph"), given.pop("weight")
        self.initial = given.pop("initial", None)
        of_model = (name for name in ModelOptions._fields if name in given)
        self.model_options = ModelOptions(**{name: given.pop(name) for name in of_model})
        self.threads = thread_count(given.pop("threads"))
        self._time_limit = given.pop("time_limit", None) or math.inf
        self._shows_progress = given.pop("progress", False)
        self._callback = given.pop("callback", None)
        self._is_seeded = given["seed"] is not None
        self.seed = validate.seed(given.pop("seed"))
        #: The algorithm's own options. It completes them, and they become `Front.options`.
        self.options = given
        self._bar: _ProgressBar | None = None

    def problem(self, footprint: Footprint) -> Problem:
        """Read the graph, unless the `footprint` of the search would not fit in memory."""
        return self.model_options.problem(self.data, self.threads, self.weight, footprint)

    def breeding(self, default_mutation_rate: float = 0) -> _core.Breeding:
        options, mutation = self.options, self.options["mutation_rate"]
        rates = options["crossover_rate"], default_mutation_rate if mutation is None else mutation
        return _core.Breeding(options["population"], options.get("parents", 2), *rates)

    def core_options(self, generations: int | None) -> _core.RunOptions:
        # Without a listener, the search never waits for the GIL between generations.
        is_heard = self._bar is not None or self._callback is not None
        return run_options(
            self.seed,
            self.threads,
            generations or 0,
            self._time_limit,
            self._report if is_heard else None,
            self.ranks if self.ranks.has_comm else None,
            None if self._bar is None else self._bar.show_status,
        )

    def showing_progress(self) -> contextlib.AbstractContextManager[object]:
        """Show the progress bar inside, if one was asked for."""
        if self._shows_progress:
            self._bar = _ProgressBar(self.algorithm, self.options["generations"])
        return self._bar or contextlib.nullcontext()

    def front(self, problem: Problem, search: Search, recommend: dict[str, Any]) -> Front:
        """Run the search. `recommend` holds the keywords of `Front.select` that give `best`."""
        options = self.options | problem.model.options()
        options["time_limit"] = self._time_limit if self._time_limit < math.inf else None
        self.agree(options, problem.graph)
        result = search(problem.core, self.core_options(options["generations"]))
        names = tuple(options.get("objectives", TERMS))
        record = SearchRecord(
            algorithm=self.algorithm,
            options=options,
            seed=self.seed,
            objective_names=names,
            history=tuple(map(_progress, result.history)),
            stopped_by=result.stopped_by,
            has_structure=result.has_structure,
            recommend=recommend,
            library_version=VERSION,
        )
        # The core minimises all objectives, and counts the Potts model's in shares of the weight.
        factors = [
            (-1 if is_maximised else 1) * (problem.model.total_weight if name == "cpm" else 1)
            for name, is_maximised in zip(names, are_maximised(options), strict=True)
        ]
        return Front(partitions_of(problem, result.front, factors), result.spare_count, record)

    def agree(self, options: dict[str, Any], graph: Graph) -> None:
        """Raise ValueError unless all ranks are about to do the same, and take rank 0's seed."""
        if self.ranks.size == 1:
            return
        core, is_whole = graph.core, graph.ranks is None
        summary = f"hashed {core.fingerprint():x}" if is_whole else f"weight {core.total_weight}"
        facts = {
            "the algorithm": self.algorithm,
            "the release of mocd-plugin": VERSION,
            "the graph": f"{graph.n_nodes} nodes, {summary}",
            "seed": self.seed if self._is_seeded else None,
        }
        self.seed = self.ranks.agree(facts | options, self.seed)

    def _report(self, step: _core.Progress) -> bool:
        if self._bar is not None:
            self._bar.show_generation(step.best_modularity)
        return self._callback is not None and bool(self._callback(_progress(step)))


def _progress(step: _core.Progress) -> Progress:
    return Progress(step.generation, step.best_modularity, step.front_size, step.elapsed)


class _ProgressBar(contextlib.AbstractContextManager["_ProgressBar"]):
    """Counts generations if their number is known, and else shows an estimated percentage.

    Beside the bar stand the phase that the search is in, and the highest Q so far.
    """

    def __init__(self, algorithm: str, generations: int | None) -> None:
        from tqdm.auto import tqdm

        self._counts_generations = generations is not None
        self._phase = "building the graph"
        self._quality = ""
        # With `miniters=0`, an update by 0 redraws the bar too, at most ten times a second.
        self._bar = tqdm(
            desc=algorithm,
            total=generations or 100,
            unit="gen",
            bar_format=None if self._counts_generations else _PERCENT_FORMAT,
            postfix=self._phase,
            miniters=0,
            smoothing=0,
        )

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        with self._bar:  # which closes it
            if error is None:
                self._phase = "done"
                self._advance(0 if self._counts_generations else 100 - self._bar.n)

    def show_status(self, phase: str, share: float) -> None:
        """`share` is the core's estimate. It may fall, and leaves out the making of the front."""
        self._phase = phase
        self._advance(0 if self._counts_generations else max(int(95 * share) - self._bar.n, 0))

    def show_generation(self, best_modularity: float) -> None:
        self._quality = f"Q={best_modularity:.4f}"
        self._advance(1 if self._counts_generations else 0)

    def _advance(self, amount: float) -> None:
        notes = ", ".join(note for note in (self._phase, self._quality) if note)
        self._bar.set_postfix_str(notes, refresh=False)
        self._bar.update(amount)
