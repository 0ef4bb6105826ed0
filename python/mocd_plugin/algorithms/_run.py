"""What every algorithm does around its search: check, read, report progress, build the front."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import Any

from mocd_plugin import _core, _options
from mocd_plugin._types import Seed
from mocd_plugin._version import VERSION
from mocd_plugin.front.front import Callback, Front, Progress
from mocd_plugin.front.partition import Partition
from mocd_plugin.graph.graph import Graph, refuse_split
from mocd_plugin.graph.layers import Layers
from mocd_plugin.graph.options import ModelOptions
from mocd_plugin.mpi import Ranks
from mocd_plugin.system.machine import thread_count
from mocd_plugin.system.memory import Footprint
from mocd_plugin.system.progress_bar import ProgressBar
from mocd_plugin.system.run_options import run_options

Search = Callable[[_core.Problem, _core.RunOptions], _core.Result]


class Run:
    """The options that all algorithms share, checked."""

    def __init__(
        self,
        seed: Seed,
        threads: int | None,
        time_limit: float | None = None,
        progress: bool = False,
        callback: Callback | None = None,
        ranks: Ranks | None = None,
    ) -> None:
        self.ranks = ranks or Ranks()
        self.threads = thread_count(threads)
        seconds = math.inf if time_limit is None else _options.seconds("time_limit", time_limit)
        self.time_limit = seconds if seconds < math.inf else None
        self.progress = _options.flag("progress", progress)
        _options.function("callback", callback)
        self.callback = callback
        self.seed = _options.seed(seed)
        self.seeded = seed is not None
        self._bar: ProgressBar | None = None

    def core_options(self, generations: int | None) -> _core.RunOptions:
        ranks = self.ranks if self.ranks.has_comm else None
        # Without a listener, the search never waits for the GIL between generations.
        is_heard = self._bar is not None or self.callback is not None
        return run_options(
            self.seed,
            self.threads,
            generations or 0,
            self.time_limit or math.inf,
            self._report if is_heard else None,
            ranks,
            None if self._bar is None else self._bar.show_status,
        )

    @contextlib.contextmanager
    def showing_progress(self, algorithm: str, generations: int | None) -> Iterator[None]:
        """Show the progress bar inside, if one was asked for and is not shown already."""
        if not self.progress or self._bar is not None:
            yield
            return
        try:
            with ProgressBar(algorithm, generations) as self._bar:
                yield
        finally:
            self._bar = None

    def published(
        self,
        algorithm: str,
        options: dict[str, Any],
        graph: object,
        weight: object,
        search: Search,
        footprint: Footprint,
        recommend: dict[str, Any] | None = None,
    ) -> Front:
        """`front`, for a published algorithm, which knows plain modularity alone."""
        refuse_split(graph, f"{algorithm} as published")
        if isinstance(graph, Layers):
            raise ValueError(f"{algorithm} as published takes no Layers; the default hpmocd does")
        searched = ModelOptions().apply(graph, weight, footprint, self.threads)
        kinds = {"Layers": searched._kept.layering is not None} | searched._model.options()
        for kind in (kind for kind, applies in kinds.items() if applies):
            raise ValueError(
                f"{algorithm} as published takes no Graph that was built with {kind}; the default "
                "hpmocd does"
            )
        return self.front(algorithm, options, searched, search, recommend)

    def front(
        self,
        algorithm: str,
        options: dict[str, Any],
        graph: Graph,
        search: Search,
        recommend: dict[str, Any] | None = None,
    ) -> Front:
        """Search the problem. `recommend` holds the keywords of `Front.select` that give `best`."""
        options = {**options, "time_limit": self.time_limit}
        self.agree(algorithm, options, graph)
        with self.showing_progress(algorithm, options["generations"]):
            result = search(graph._core, self.core_options(options["generations"]))
        names = options.get("objectives", ("intra", "inter"))
        return Front(
            [Partition._from_core(graph, solution, names) for solution in result.front],
            spare_count=result.spare_count,
            recommend=recommend or {"by": "modularity"},
            has_structure=result.has_structure,
            objective_names=names,
            algorithm=algorithm,
            options=options,
            seed=self.seed,
            history=[_progress(step) for step in result.history],
            stopped_by=result.stopped_by,
            library_version=VERSION,
        )

    def agree(self, algorithm: str, options: dict[str, Any], graph: Graph) -> None:
        """Raise ValueError unless all ranks are about to do the same, and take rank 0's seed."""
        if self.ranks.size == 1:
            return
        core, is_whole = graph._core, graph._ranks is None
        summary = f"hashed {core.fingerprint():x}" if is_whole else f"weight {core.total_weight}"
        facts = {
            "the algorithm": algorithm,
            "the release of mocd-plugin": VERSION,
            "the graph": f"{graph.n_nodes} nodes, {summary}",
            "seed": self.seed if self.seeded else None,
        }
        self.seed = self.ranks.agree(facts | options, self.seed)

    def _report(self, step: _core.Progress) -> bool:
        if self._bar is not None:
            self._bar.show_generation(step.best_modularity)
        return self.callback is not None and bool(self.callback(_progress(step)))


def _progress(step: _core.Progress) -> Progress:
    return Progress(step.generation, step.best_modularity, step.front_size, step.elapsed)
