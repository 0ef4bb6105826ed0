"""The options that every call into the core takes, and a private switch for experiments."""

import contextlib
import contextvars
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mocd_plugin import _core
from mocd_plugin._util.machine import hears_signals, thread_count


class Phase(NamedTuple):
    """One row of the core's `PhaseLog`, whose header defines phases, steps and work."""

    phase: str
    #: The name of the step. It is empty in the row of the phase as a whole.
    step: str
    calls: int
    seconds: float
    work: int


class Experiment(NamedTuple):
    tuning: _core.Tuning
    log: _core.PhaseLog

    def phases(self) -> list[Phase]:
        """Each phase so far, followed by its steps."""
        rows = [Phase(*entry) for entry in self.log.entries()]
        order = list(dict.fromkeys(row.phase for row in rows))
        return sorted(rows, key=lambda row: order.index(row.phase))


_experiment = contextvars.ContextVar[Experiment | None]("experiment", default=None)


@contextlib.contextmanager
def experiment(**tuning: float) -> Iterator[Experiment]:
    """For benchmarks: time the phases of this thread's calls inside, and change tuning values.

    It is not public. The keywords are fields of the core's `Tuning`.
    """
    current = Experiment(_core.Tuning(tuning), _core.PhaseLog())
    token = _experiment.set(current)
    try:
        yield current
    finally:
        _experiment.reset(token)


def run_options(
    seed: int = 0,
    threads: int | None = None,
    generations: int = 0,
    time_limit: float = math.inf,
    on_generation: Callable[[_core.Progress], bool] | None = None,
    ranks: object = None,
    on_status: Callable[[str, float], None] | None = None,
) -> _core.RunOptions:
    tuning, log = _experiment.get() or (None, None)
    budget = thread_count(threads), generations, time_limit
    watch = on_generation, hears_signals()
    return _core.RunOptions(seed, *budget, *watch, ranks, tuning, log, on_status)
