"""The result of every algorithm."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from mocd_plugin import _core, _options
from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.front import plateau, scaling, selection, tables
from mocd_plugin.front.attaching import under_model
from mocd_plugin.front.explore.content import Marks, content
from mocd_plugin.front.explore.page import Page
from mocd_plugin.front.html import MOST_ROWS, html_table
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.plot.flow import plot_scales
from mocd_plugin.front.plot.front import Marked, plot_front
from mocd_plugin.front.selection import Criterion
from mocd_plugin.front.sequence import Partitions
from mocd_plugin.front.stability import measure_stability, upgrade
from mocd_plugin.front.writing import output_of, save
from mocd_plugin.graph.model import LIMITS
from mocd_plugin.system.extras import require
from mocd_plugin.system.run_options import run_options


@dataclasses.dataclass(frozen=True)
class Progress:
    """The state of a search after one generation.

    Attributes
    ----------
    generation : int
        Counted from 1.
    best_modularity : float
        The highest modularity so far.
    front_size : int
        The number of non-dominated partitions.
    elapsed : float
        Seconds since the search began. It takes no part in comparisons.

    Examples
    --------
    >>> def good_enough(progress):
    ...     return progress.best_modularity > 0.4
    >>> mocd.hpmocd(nx.karate_club_graph(), callback=good_enough, seed=1).stopped_by
    'callback'
    """

    generation: int
    best_modularity: float
    front_size: int
    elapsed: float = dataclasses.field(compare=False)


Callback: TypeAlias = Callable[[Progress], object]


class Front(Partitions):
    """A Pareto front: a read-only sequence of distinct partitions, from coarse to fine.

    The searches return it. Those of `hpmocd` and `pcacd` go by the rising share of weight between
    communities, so the number of communities may dip on the way. The others go by that number.
    Two fronts are equal if they hold equal partitions. A front pickles, without its graph.

    Examples
    --------
    >>> front = mocd.hpmocd(nx.ring_of_cliques(30, 5), seed=1)
    >>> front[0].n_communities < front.best.n_communities < front[-1].n_communities
    True
    >>> front.has_structure, front.algorithm, front.seed
    (True, 'hpmocd', 1)
    """

    def __init__(
        self,
        partitions: Sequence[Partition],
        *,
        spare_count: int,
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
        """Private: fronts come from the algorithms. The last `spare_count` are no members."""
        super().__init__(partitions[: len(partitions) - spare_count])
        #: Dominated partitions, each of which is the best that was found for its count.
        self._spares = tuple(partitions[len(self) :])
        self._has_structure = has_structure
        self._recommend = dict(recommend)
        self._objective_names = tuple(objective_names)
        self._algorithm = algorithm
        self._options = dict(options)
        self._seed = seed
        self._history = tuple(history)
        self._stopped_by = stopped_by
        self._library_version = library_version
        self._mark_ranges()
        self._pass_on_options()

    def _mark_ranges(self) -> None:
        ranges = selection.resolution_ranges(
            [one._terms for one in self], self[0]._model.resolution_unit
        )
        for index, partition in enumerate(self):
            partition._resolution_range = ranges.get(index)

    def _recommend_instead(self, labels: IntArray, threads: int | None) -> None:
        """Make these labels `best`, before the caller has seen the front. If they are none of its
        partitions they become one, even where another dominates them."""
        graph = under_model(self[0]._graph_from(None), self[0]._model)
        packed = _core.PackedLabels(np.unique(labels, return_inverse=True)[1])
        new = Partition._from_core(
            graph, _core.solution_of(graph._core, packed), self.objective_names
        )
        alike = (one for one in self if one.n_communities == new.n_communities and one == new)
        if (known := next(alike, None)) is None:
            run = run_options(threads=threads)
            new._stability = measure_stability([*self, new], graph._core, run)[-1]
            super().__init__(sorted([*self, new], key=lambda one: one._terms))
            self._mark_ranges()
            self._pass_on_options()
        self._recommend_own(new if known is None else known)
        if new.n_communities == 1:
            self._has_structure = False

    def _recommend_own(self, partition: Partition) -> None:
        self._recommend = {"place": next(at for at, one in enumerate(self) if one is partition)}

    def _pass_on_options(self) -> None:
        """Each partition keeps what its `update` needs to know of the search."""
        limits = {
            name: self._options[name] for name in LIMITS if self._options.get(name) is not None
        }
        for partition in (*self, *self._spares):
            partition._limits = limits
        if (asked := self._options.get("resolution")) is not None:
            selection.select(self, resolution=asked)._resolution = asked

    @property
    def best(self) -> Partition:
        """The recommended `Partition`.

        For the default search it lies in the middle of the `plateau`, unless that partition only
        tiles the parts of a very stable coarser one. If the search was given a `resolution`, it is
        the best partition there. The published algorithms recommend the highest modularity.
        """
        if "place" in self._recommend:
            return self._partitions[int(self._recommend["place"])]
        return selection.select(self, **self._recommend)

    @property
    def plateau(self) -> tuple[float, float]:
        """The ends of the unbroken range of resolutions around `best` that score nearly as well.

        A partition's score is its modularity times its stability. If the plateau is wide, the graph
        has no single scale, and `best` is one of many sound partitions.

        Examples
        --------
        >>> low, high = mocd.hpmocd(nx.ring_of_cliques(30, 5), seed=1).plateau
        >>> low < 5 < high
        True
        """
        return plateau.bounds(plateau.around(self, self.best))

    def select(
        self,
        by: Criterion | None = None,
        *,
        resolution: float | None = None,
        n_communities: int | None = None,
        known: Any = None,
    ) -> Partition:
        """Choose a partition of the front. With no argument, it is `best`.

        Parameters
        ----------
        by : {"plateau", "stability", "modularity", "description_length"}, function or None
            "stability" takes the highest modularity times stability. "plateau", which the default
            search starts from, takes the middle of the range of resolutions that score nearly as
            well as that. "modularity" takes the highest Q at γ = 1, and "description_length" the
            shortest description among partitions with Q above 0.05. A function gets each
            `Partition`, and its highest value wins.
        resolution : float or None
            Take the highest `Partition.quality_at` this γ.
        n_communities : int or None
            Choose only among partitions with this many communities; by modularity, unless `by` or
            `resolution` is given. For low counts the search keeps a sound partition, which is
            returned even if a member of the front dominates it.
        known : mapping from node to label, or None
            The groups of some nodes. Of the partitions that score well, it takes the one that
            agrees best with them. Twenty nodes are a good start. If they favour none, it is `best`.

        Returns
        -------
        Partition

        Raises
        ------
        ValueError
            No partition has that many communities; the message lists the nearest counts. Or the
            known nodes all have one label.

        Examples
        --------
        >>> front = mocd.hpmocd(nx.ring_of_cliques(30, 5), seed=1)
        >>> front.select("modularity").n_communities
        15
        >>> front.select(known={0: "a", 1: "a", 5: "b", 6: "b", 10: "c"}).n_communities
        30
        """
        if by is None and resolution is None and n_communities is None and known is None:
            return self.best
        selection.check_selection(
            by, resolution=resolution, n_communities=n_communities, known=known
        )
        pool = self if n_communities is None else (*self, *self._spares)
        best = None if known is None else self.best
        return selection.select(pool, by, resolution, n_communities, known, best)

    def scales(self, count: int = scaling.SCALES) -> tuple[Partition, ...]:
        """A few stable partitions that differ clearly from each other. `best` is one of them.

        Parameters
        ----------
        count : int
            The most to return. A coarser and a finer one than `best` are chosen first, if the front
            has such.

        Returns
        -------
        tuple of Partition
            From coarse to fine.

        Examples
        --------
        >>> front = mocd.hpmocd(nx.les_miserables_graph(), seed=1)
        >>> front.best in front.scales()
        True
        """
        count = _options.integer("count", count, 1, _core.MAX_NODES)
        return scaling.scales(self, self.best, count)

    @property
    def objectives(self) -> FloatArray:
        """An array with a row for each partition, and a column for each of `objective_names`."""
        values = np.array([partition.objectives for partition in self], dtype=np.float64)
        values.flags.writeable = False
        return values

    @property
    def objective_names(self) -> tuple[str, ...]:
        """The names of the objectives. For `hpmocd` they are "intra" (f1) and "inter" (f2)."""
        return self._objective_names

    @property
    def has_structure(self) -> bool | None:
        """False if no partition found is more modular than chance allows for these degrees.

        In the estimator and in `tl.hpmocd`, it is also false if the points form one cloud.
        None for a front that was saved without the test, where its contents do not tell.
        """
        return self._has_structure

    @property
    def algorithm(self) -> str:
        """The name of the function that found it, such as "hpmocd"."""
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
        """A `Progress` for each generation."""
        return self._history

    @property
    def stopped_by(self) -> str:
        """Why the search ended.

        It is "generations", "time_limit" or "callback" if that option ended it, "effort" if the
        default budget was spent, "stalled" if it had stopped gaining, and "no_edges" if there was
        nothing to search.
        """
        return self._stopped_by

    @property
    def library_version(self) -> str:
        """The release of mocd-plugin that found it. Another may find another front for the seed."""
        return self._library_version

    def hypervolume(self, reference: Sequence[float] | None = None) -> float:
        """The volume of the objective space that the front dominates. Needs moocore.

        Parameters
        ----------
        reference : sequence of float, or None
            The point that bounds the volume, in the objectives' own signs. By default it is 0 for
            a maximised objective. For a minimised one it is its bound on a graph of n nodes, so
            that fronts of one graph compare: n for "conductance", n/2 for "imbalance", 2n for
            "kernel_k_means", n² for "ratio_cut", and 1 for the others. An objective that was a
            function has no default.

        Returns
        -------
        float

        Examples
        --------
        >>> 0 < mocd.hpmocd(nx.karate_club_graph(), seed=1).hypervolume() < 1
        True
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
        """A table with a row for each partition. Needs pandas.

        Returns
        -------
        pandas.DataFrame
            It has each partition's `n_communities`, its objectives, `modularity`,
            `description_length` and `stability`. `resolution_low` and `resolution_high` bound the
            γ at which it is the best, and are NaN if there is none. `scale` and `best` say whether
            it is one of `scales`, and whether it is `best`.

        Examples
        --------
        >>> table = mocd.hpmocd(nx.ring_of_cliques(30, 5), seed=1).to_pandas()
        >>> table.loc[table["best"], "n_communities"].tolist()
        [30]
        """
        return require("pandas", "pandas").DataFrame(self._rows()).rename_axis("partition")

    def plot(self, ax: Any = None) -> Any:
        """Draw the front, and the number of communities and the stability against γ.

        The first panel shows the trade-off between the objectives. Beyond three objectives, each
        partition is a line across them. Needs matplotlib.

        Parameters
        ----------
        ax : three matplotlib axes, one, or None
            One gets the first panel alone. None makes a figure with three.

        Returns
        -------
        array of matplotlib axes, or the one that was given

        Examples
        --------
        >>> front = mocd.hpmocd(nx.les_miserables_graph(), seed=1)
        >>> front.plot()[0].figure.savefig("front.png")
        """
        others = [one for one in self.scales() if one is not self.best]
        marked = Marked(self.best, self.select("modularity"), others)
        return plot_front(self, self.objective_names, marked, ax)

    def plot_scales(self, ax: Any = None, *, count: int = scaling.SCALES) -> Any:
        """Draw how the communities split from each of `scales` to the next. Needs matplotlib.

        Each scale is a column with a bar for each community, and a band between two bars is as wide
        as they have nodes in common.

        Parameters
        ----------
        ax : matplotlib axes or None
            None makes a figure.
        count : int
            The most scales to draw.

        Returns
        -------
        matplotlib axes

        Examples
        --------
        >>> front = mocd.hpmocd(nx.les_miserables_graph(), seed=1)
        >>> front.plot_scales().figure.savefig("scales.pdf")
        """
        scales, best = self.scales(count), self.best
        captions = [
            f"{one.n_communities:,} communities\nγ = {one.resolution:.3g}, "
            f"stability {one.stability:.2f}" + "\nrecommended" * (one is best)
            for one in scales
        ]
        return plot_scales(scales, captions, ax)

    def explore(self, path: str | os.PathLike[str] | None = None, *, graph: Any = None) -> Page:
        """Make one offline HTML page for moving along the front. Needs the extra `explore`.

        The page shows each partition's communities and their members, finds nodes by name, and
        gives the line of Python that selects the partition. It stays under 15 MB, so for a large
        graph it leaves out some partitions or nodes, and says so.

        Parameters
        ----------
        path : path or None
            The file to write, if any.
        graph : graph or None
            As for `Partition.confidence`. Without any, the page has sizes and members alone.

        Returns
        -------
        page
            An object that a notebook displays. Its attribute `html` is the text of the page.

        Examples
        --------
        >>> page = mocd.hpmocd(nx.les_miserables_graph(), seed=1).explore("front.html")
        """
        require("plotly.offline", "explore")
        best = self.best
        has_graph = graph is not None or (self.graph is not None and self.graph._ranks is None)
        found = best._graph_from(graph) if has_graph else None
        data = content(self, Marks(best, self.scales(), self.plateau), found)
        title = (
            f"Communities of {len(self.nodes):,} nodes, by {self.algorithm} with seed {self.seed}"
        )
        page = Page(title, data | {"doubt": tables.doubt(self, "{}.")})
        if path is not None:
            with output_of(best, path) as file:
                file.write(page.html.encode())
        return page

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the front, without its graph, to one .npz file that `load` reads.

        An earlier file of that name stays whole if writing fails.

        Parameters
        ----------
        path : path

        Raises
        ------
        TypeError
            A node is not text, a number, a date, a UUID, bytes or a tuple of them.

        Examples
        --------
        >>> mocd.hpmocd(nx.karate_club_graph(), seed=1).save("front.npz")
        >>> mocd.load("front.npz").seed
        1
        """
        save(self, path)

    def _to_save(self) -> tuple[str, Sequence[Partition], dict[str, Any]]:
        return (
            "front",
            (*self, *self._spares),
            {
                "spare_count": len(self._spares),
                "library_version": self.library_version,
                "algorithm": self.algorithm,
                "options": self.options,
                "recommend": self._recommend,
                "has_structure": self.has_structure,
                "objective_names": self.objective_names,
                "seed": self.seed,
                "stopped_by": self.stopped_by,
                "history": [dataclasses.astuple(step) for step in self.history],
            },
        )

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
        return html_table(caption + tables.remarks(self), ["", *rows[0]], cells)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"_spares": ()} | state)
        if "_has_structure" not in state:
            self._has_structure = upgrade(self)
        self._pass_on_options()

    def __repr__(self) -> str:
        counts = [partition.n_communities for partition in self]
        span = " to ".join(map(str, sorted({min(counts), max(counts)})))
        return (
            f"<Front: {len(self)} partition{'s' * (len(self) > 1)} of {len(self.nodes)} nodes into "
            f"{span} communities; best has {self.best.n_communities}, "
            f"modularity {self.best.modularity:.4f}, stability {self.best.stability:.2f}; "
            f"{tables.scales_summary(self)}{tables.remarks(self)}>"
        )
