"""The result of every algorithm."""

import dataclasses
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from mocd_plugin._util import validate
from mocd_plugin._util.extras import require
from mocd_plugin._util.types import FloatArray
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.model import LIMITS, TERMS, are_maximised
from mocd_plugin.graph.split import is_split
from mocd_plugin.plot.explore import Page
from mocd_plugin.plot.flow import plot_scales
from mocd_plugin.plot.front import plot_front
from mocd_plugin.results import display
from mocd_plugin.results.context import graph_of
from mocd_plugin.results.partition import Partition
from mocd_plugin.results.selection import criteria, plateau
from mocd_plugin.results.selection.criteria import Criterion, check_selection
from mocd_plugin.results.selection.scales import SCALES, choose_scales
from mocd_plugin.storage import ImmutableSequence
from mocd_plugin.storage.save import output_of, save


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


class SearchRecord(NamedTuple):
    """How a front was found. The properties of `Front` explain the fields."""

    algorithm: str
    options: dict[str, Any]
    seed: int
    objective_names: tuple[str, ...]
    history: tuple[Progress, ...]
    stopped_by: str
    has_structure: bool | None
    #: The keywords of `select` that give `best`, or else its index under the key "place".
    recommend: dict[str, Any]
    library_version: str


class Partitions(ImmutableSequence[Partition]):
    """A read-only sequence of partitions of one graph. Two of a kind are equal if those are."""

    def __init__(self, partitions: Iterable[Partition]) -> None:
        self._items = tuple(partitions)

    @property
    def graph(self) -> Graph | None:
        """The `Graph` that was searched. None after pickling, and after `load` without `graph`."""
        return self[0].graph

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The graph's nodes, in the order of `Partition.labels`."""
        return self[0].nodes

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it, without its graph, to one .npz file that `load` reads.

        The file of a hierarchy holds all that `update` needs, as that of `Partition.save` does. An
        earlier file of that name stays whole if writing fails.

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

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._items == other._items

    def __hash__(self) -> int:
        return hash(self._items)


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
        self, partitions: Sequence[Partition], spare_count: int, record: SearchRecord
    ) -> None:
        """Private: fronts come from the searches. The last `spare_count` are no members."""
        super().__init__(partitions[: len(partitions) - spare_count])
        #: Dominated partitions, each of which is the best that was found for its count.
        self.spares = tuple(partitions[len(self) :])
        self.record, options = record, record.options
        #: Whether its partitions lie along other objectives than f1 and f2, at one resolution.
        is_memetic = options.get("operators") == "memetic"
        self.is_trade_off = is_memetic and set(self.objective_names) != set(TERMS)
        unit = self[0].context.model.resolution_unit
        ranges = criteria.resolution_ranges([one.scores.terms for one in self], unit)
        limits = {name: options[name] for name in LIMITS if options.get(name) is not None}
        for index, partition in enumerate(partitions):
            partition.state.resolution_range, partition.state.limits = ranges.get(index), limits
        asked = options.get("resolution")
        if self.is_trade_off:
            for partition in partitions:
                partition.state.resolution = unit if asked is None else asked
        elif asked is not None:
            criteria.select(self, resolution=asked).state.resolution = asked
        self[0].context.recommended = self.best.packed

    @property
    def best(self) -> Partition:
        """The recommended `Partition`.

        For the default search it lies in the middle of the `plateau`, unless that partition only
        tiles the parts of a very stable coarser one. If the search was given a `resolution`, it is
        the best partition there. `evolve` with one of `mocd.objectives` recommends the knee, and
        all else the highest modularity.
        """
        if "place" in self.record.recommend:
            return self._items[int(self.record.recommend["place"])]
        return self.select(**self.record.recommend)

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
        by : {"plateau", "stability", "modularity", "description_length", "knee"}, function or None
            "stability" takes the highest modularity times stability. "plateau", which the default
            search starts from, takes the middle of the range of resolutions that score nearly as
            well as that. "modularity" takes the highest Q at γ = 1, and "description_length" the
            shortest description among partitions with Q above 0.05. "knee" takes the partition
            that is farthest from the line or plane through the front's ends, with each objective
            scaled to [0, 1]. A function gets each `Partition`, and its highest value wins.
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
        check_selection(by, resolution=resolution, n_communities=n_communities, known=known)
        pool = self if n_communities is None else (*self, *self.spares)
        best = None if known is None else self.best
        return criteria.select(
            pool, by, resolution, n_communities, known, best, are_maximised(self.record.options)
        )

    def scales(self, count: int = SCALES) -> tuple[Partition, ...]:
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
        count = validate.integer("count", count, 1)
        return choose_scales(self, self.best, count)

    @property
    def objectives(self) -> FloatArray:
        """An array with a row for each partition, and a column for each of `objective_names`."""
        values = np.array([partition.objectives for partition in self], dtype=np.float64)
        values.flags.writeable = False
        return values

    @property
    def objective_names(self) -> tuple[str, ...]:
        """The names of the objectives. For `hpmocd` they are "intra" (f1) and "inter" (f2)."""
        return self.record.objective_names

    @property
    def has_structure(self) -> bool | None:
        """False if no partition found is more modular than chance allows for these degrees.

        In the estimator and in `tl.hpmocd`, it is also false if the points form one cloud.
        None for a front that was saved without the test, where its contents do not tell.
        """
        return self.record.has_structure

    @property
    def algorithm(self) -> str:
        """The name of the function that found it, such as "hpmocd"."""
        return self.record.algorithm

    @property
    def options(self) -> dict[str, Any]:
        """The algorithm's options as it ran, defaults filled in."""
        return dict(self.record.options)

    @property
    def seed(self) -> int:
        """The seed that the run used, also when none was given."""
        return self.record.seed

    @property
    def history(self) -> tuple[Progress, ...]:
        """A `Progress` for each generation."""
        return self.record.history

    @property
    def stopped_by(self) -> str:
        """Why the search ended.

        It is "generations", "time_limit" or "callback" if that option ended it, "effort" if the
        default budget was spent, "stalled" if it had stopped gaining, and "no_edges" if there was
        nothing to search.
        """
        return self.record.stopped_by

    @property
    def library_version(self) -> str:
        """The release of mocd-plugin that found it. Another may find another front for the seed."""
        return self.record.library_version

    def hypervolume(self, reference: Sequence[float] | None = None) -> float:
        """The volume of the objective space that the front dominates. Needs moocore.

        Parameters
        ----------
        reference : sequence of float, or None
            The point that bounds the volume, in the objectives' own signs. By default it is 0 for
            a maximised objective. For a minimised one it is its bound on a graph of n nodes, so
            that fronts of one graph compare: n for "conductance", n/2 for "imbalance", 2n for
            "kernel_k_means", n² for "ratio_cut", and 1 for the others. A function, an
            `Imbalance` and "cpm" have no default.

        Returns
        -------
        float

        Examples
        --------
        >>> 0 < mocd.hpmocd(nx.karate_club_graph(), seed=1).hypervolume() < 1
        True
        """
        names, options = self.objective_names, self.record.options
        maximised = are_maximised(options)
        if reference is None:
            unbounded = [*options.get("own_objectives", ()), "cpm"]
            unbounded += [one for one in options.get("node_objectives", ()) if "imbalance" in one]
            for name in (name for name in names if name in unbounded):
                raise ValueError(f"no bound is known for {name!r}, so pass a reference point")
            size = len(self.nodes)
            bounds = {"conductance": size, "imbalance": size / 2}
            bounds |= {"kernel_k_means": 2 * size, "ratio_cut": size**2}
            pairs = zip(names, maximised, strict=True)
            reference = [0 if is_maximised else bounds.get(name, 1) for name, is_maximised in pairs]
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
        table = require("pandas", "pandas").DataFrame(display.front_rows(self))
        return table.rename_axis("partition")

    def plot(self, ax: Any = None) -> Any:
        """Draw the front, and the number of communities and the score against γ.

        The score is modularity times stability, and `best` is chosen by it. The first panel shows
        the trade-off between the objectives. Beyond three objectives, each partition is a line
        across them. A front of `evolve` along other objectives than f1 and f2 has only that panel.
        Needs matplotlib.

        Parameters
        ----------
        ax : three matplotlib axes, one, or None
            One gets the first panel alone. None makes a figure.

        Returns
        -------
        array of matplotlib axes, or the one that was given

        Examples
        --------
        >>> front = mocd.hpmocd(nx.les_miserables_graph(), seed=1)
        >>> front.plot()[0].figure.savefig("front.png")
        """
        return plot_front(self, ax)

    def plot_scales(self, ax: Any = None, *, count: int = SCALES) -> Any:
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
        return plot_scales(self.scales(count), self.best, ax)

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
        has_graph = graph is not None or (self.graph is not None and not is_split(self.graph))
        page = Page(self, graph_of(self.best, graph) if has_graph else None)
        if path is not None:
            with output_of(self.best.context, path) as file:
                file.write(page.html.encode())
        return page

    def _repr_html_(self) -> str:
        return display.front_table(self)

    def __repr__(self) -> str:
        return f"<Front: {display.front_summary(self)}>"


def recommending(front: Front, best: Partition) -> Front:
    """The front with another `best`, which becomes a member even if one dominates it.

    The two fronts share their partitions, so call it only before the caller has seen either.
    """
    members = list(front)
    if not any(one is best for one in members):
        members = sorted([*front, best], key=lambda one: one.scores.terms)
    place = next(at for at, one in enumerate(members) if one is best)
    record = front.record._replace(recommend={"place": place})
    return Front([*members, *front.spares], len(front.spares), record)
