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
from mocd_plugin.models.graph import Graph
from mocd_plugin.models.layers import Layers
from mocd_plugin.models.options import ModelOptions
from mocd_plugin.mpi import Ranks
from mocd_plugin.system.machine import thread_count
from mocd_plugin.system.memory import Footprint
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

    def core_options(
        self,
        generations: int | None,
        on_generation: Callable[[_core.Progress], bool] | None = None,
    ) -> _core.RunOptions:
        ranks = self.ranks if self.ranks.size > 1 else None
        limit = self.time_limit or math.inf
        return run_options(self.seed, self.threads, generations or 0, limit, on_generation, ranks)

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
        if self.ranks.size > 1:
            facts = {
                "the algorithm": algorithm,
                "the release of mocd-plugin": VERSION,
                "the graph": f"{graph.n_nodes} nodes, hashed {graph._core.fingerprint():x}",
                "seed": self.seed if self.seeded else None,
            }
            self.seed = self.ranks.agree(facts | options, self.seed)
        with self._reporter(algorithm, options["generations"]) as report:
            result = search(graph._core, self.core_options(options["generations"], report))
        names = options.get("objectives", ("intra", "inter"))
        return Front(
            [Partition._from_core(graph, solution, names) for solution in result.front],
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

    @contextlib.contextmanager
    def _reporter(
        self, algorithm: str, generations: int | None
    ) -> Iterator[Callable[[_core.Progress], bool] | None]:
        if not self.progress and self.callback is None:
            yield None  # the search then never waits for the GIL between generations
            return
        with contextlib.ExitStack() as stack:
            bar = None
            if self.progress:
                from tqdm.auto import tqdm

                bar = stack.enter_context(tqdm(total=generations, desc=algorithm, unit="gen"))

            def report(step: _core.Progress) -> bool:
                if bar is not None:
                    bar.set_postfix_str(f"Q={step.best_modularity:.4f}", refresh=False)
                    bar.update()
                return self.callback is not None and bool(self.callback(_progress(step)))

            yield report


def _progress(step: _core.Progress) -> Progress:
    return Progress(step.generation, step.best_modularity, step.front_size, step.elapsed)
