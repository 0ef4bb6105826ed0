"""The result of every algorithm."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import FloatArray
from mocd_plugin.front import selection, tables
from mocd_plugin.front.html import MOST_ROWS, html_table
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.plot.front import Marked, plot_front
from mocd_plugin.front.selection import Criterion
from mocd_plugin.front.sequence import Partitions
from mocd_plugin.front.stability import upgrade
from mocd_plugin.front.writing import write_front
from mocd_plugin.system.atomic import replacing
from mocd_plugin.system.extras import require


@dataclasses.dataclass(frozen=True)
class Progress:
    """The state of a search after one generation, counted from 1."""

    generation: int
    best_modularity: float
    front_size: int
    #: Seconds since the search began. It takes no part in comparisons.
    elapsed: float = dataclasses.field(compare=False)


Callback: TypeAlias = Callable[[Progress], object]


class Front(Partitions):
    """A Pareto front: a read-only sequence of distinct partitions, coarse to fine.

    Two fronts are equal if they hold equal partitions.
    """

    def __init__(
        self,
        partitions: Iterable[Partition],
        *,
        recommend: Mapping[str, Any],
        has_structure: bool | None,
        objective_names: Iterable[str],
        algorithm: str,
        options: Mapping[str, Any],
        seed: int,
        history: Iterable[Progress],
        stopped_by: str,
        library_version: str,
    ) -> None:
        """Private: fronts come from the algorithms."""
        super().__init__(partitions)
        self._has_structure = has_structure
        self._recommend = dict(recommend)
        self._objective_names = tuple(objective_names)
        self._algorithm = algorithm
        self._options = dict(options)
        self._seed = seed
        self._history = tuple(history)
        self._stopped_by = stopped_by
        self._library_version = library_version
        ranges = selection.resolution_ranges(
            [one._terms for one in self], self[0]._model.resolution_unit
        )
        for index, interval in ranges.items():
            self[index]._resolution_range = interval

    @property
    def best(self) -> Partition:
        """The recommended partition."""
        return selection.select(self, **self._recommend)

    def select(
        self,
        by: Criterion | None = None,
        *,
        resolution: float | None = None,
        n_communities: int | None = None,
    ) -> Partition:
        """Choose a partition; with no argument, `best`.

        Parameters
        ----------
        by : "stability", "modularity", "description_length" or a function
            The highest Q times stability, the highest Q, the shortest description among partitions
            with Q above 0.05, or the highest value that the function gives a `Partition`.
        resolution : float
            The highest `Partition.quality_at` this γ.
        n_communities : int
            Choose only among partitions with this many communities; by modularity unless told.

        Raises
        ------
        ValueError
            No partition has that many communities; the message lists the nearest counts.
        """
        if by is None and resolution is None and n_communities is None:
            return self.best
        selection.check_selection(by, resolution=resolution, n_communities=n_communities)
        return selection.select(self, by, resolution, n_communities)

    def scales(self, count: int = selection.SCALES) -> tuple[Partition, ...]:
        """At most `count` clearly different, robust partitions, coarse to fine. `best` is one."""
        count = _options.integer("count", count, 1, _core.MAX_NODES)
        return selection.scales(self, self.best, count)

    @property
    def objectives(self) -> FloatArray:
        """One row a partition, one column an objective, each in its natural sign."""
        values = np.array([partition.objectives for partition in self], dtype=np.float64)
        values.flags.writeable = False
        return values

    @property
    def objective_names(self) -> tuple[str, ...]:
        return self._objective_names

    @property
    def has_structure(self) -> bool | None:
        """False if no partition found is more modular than chance allows for these degrees.

        None for a front that was saved without the test, where its contents do not tell.
        """
        return self._has_structure

    @property
    def algorithm(self) -> str:
        return self._algorithm

    @property
    def options(self) -> dict[str, Any]:
        """The algorithm's options as it ran, defaults filled in."""
        return dict(self._options)

    @property
    def seed(self) -> int:
        """The seed that the run used, also when none was given."""
        return self._seed

    @property
    def history(self) -> tuple[Progress, ...]:
        """One entry a generation."""
        return self._history

    @property
    def stopped_by(self) -> str:
        """One of "generations", "stalled", "effort", "time_limit", "callback" and "no_edges"."""
        return self._stopped_by

    @property
    def library_version(self) -> str:
        """The release of mocd-plugin that found it. Another may find another front for the seed."""
        return self._library_version

    def hypervolume(self, reference: Sequence[float] | None = None) -> float:
        """The volume that the front dominates, up to a point given in the objectives' own signs.

        By default that is 0 for a maximised objective, and for a minimised one its bound on a
        graph of this size, so that fronts of one graph compare. An objective that was a function
        has no default. Needs moocore.
        """
        names, own = self.objective_names, self._options.get("own_objectives", ())
        maximised = [name not in own and _core.MAXIMISED[name] for name in names]
        if reference is None and own:
            raise ValueError(f"no bound is known for {own[0]!r}, so pass a reference point")
        if reference is None:
            size = len(self.nodes)
            bounds = {"conductance": size, "imbalance": size / 2}
            bounds |= {"kernel_k_means": 2 * size, "ratio_cut": size**2}
            reference = [0 if _core.MAXIMISED[name] else bounds.get(name, 1) for name in names]
        point = np.asarray(() if isinstance(reference, Mapping) else reference, dtype=np.float64)
        if point.shape != (len(names),) or not np.isfinite(point).all():
            raise ValueError(
                f"reference must be a finite number for each of {names}, not {reference!r}"
            )
        moocore = require("moocore", "hypervolume")
        return float(moocore.hypervolume(self.objectives.copy(), ref=point, maximise=maximised))

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each partition. Needs pandas."""
        return require("pandas", "pandas").DataFrame(self._rows()).rename_axis("partition")

    def plot(self, ax: Any = None) -> Any:
        """Draw the trade-off curve, and the community count and the stability against γ.

        Beyond three objectives, each partition is a line across them in place of the curve.
        `ax` is three matplotlib axes, or one for the curve alone; None makes three. Returns them.
        """
        others = [one for one in self.scales() if one is not self.best]
        marked = Marked(self.best, self.select("modularity"), others)
        return plot_front(self, self.objective_names, marked, ax)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one .npz file for `mocd_plugin.load`, whole or not at all.

        Raises TypeError for a node that is not an integer, a string or a tuple of them.
        """
        with replacing(path) as file:
            write_front(self, file)

    def _about(self) -> dict[str, Any]:
        return {
            "library_version": self.library_version,
            "algorithm": self.algorithm,
            "options": self.options,
            "recommend": self._recommend,
            "has_structure": self.has_structure,
            "objective_names": self.objective_names,
            "seed": self.seed,
            "stopped_by": self.stopped_by,
            "history": [dataclasses.astuple(step) for step in self.history],
        }

    def _rows(self) -> list[dict[str, Any]]:
        best, scales = self.best, set(map(id, self.scales()))
        return [
            tables.row(one, self.objective_names, id(one) in scales, one is best) for one in self
        ]

    def _repr_html_(self) -> str:
        rows = self._rows()
        spread = np.linspace(0, len(rows) - 1, MOST_ROWS).round().astype(int).tolist()
        marked = set(map(id, [*self.scales(), self.select("modularity")]))
        shown = sorted({*spread, *(index for index, one in enumerate(self) if id(one) in marked)})
        caption = f"{self.algorithm}: {len(self)} partitions of {len(self.nodes)} nodes"
        if len(shown) < len(rows):
            caption += f"; {len(shown)} shown, all in to_pandas()"
        cells = ([index, *rows[index].values()] for index in shown)
        return html_table(caption + tables.doubt(self), ["", *rows[0]], cells)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "_has_structure" not in state:
            self._has_structure = upgrade(self)

    def __repr__(self) -> str:
        counts = [partition.n_communities for partition in self]
        span = " to ".join(map(str, sorted({min(counts), max(counts)})))
        return (
            f"<Front: {len(self)} partition{'s' * (len(self) > 1)} of {len(self.nodes)} nodes into "
            f"{span} communities; best has {self.best.n_communities}, "
            f"modularity {self.best.modularity:.4f}, stability {self.best.stability:.2f}; "
            f"{tables.scales_summary(self)}{tables.doubt(self)}>"
        )
