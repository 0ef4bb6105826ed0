"""One partition of a graph's nodes."""

from __future__ import annotations

import dataclasses
import math
import operator
import os
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin._util.run_options import run_options
from mocd_plugin._util.types import HOST_DEFAULT, FloatArray, IntArray, Seed
from mocd_plugin.graph.adjacency import all_edges
from mocd_plugin.graph.edges import layer_keys
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.membership import numbered
from mocd_plugin.graph.model import core_limits
from mocd_plugin.graph.node_options import node_values
from mocd_plugin.graph.nodes import MISSING, positions_among
from mocd_plugin.graph.problem import ModelOptions, Problem
from mocd_plugin.graph.searched import read_as_searched
from mocd_plugin.graph.split import is_split, refuse_split
from mocd_plugin.plot.flow import plot_slices
from mocd_plugin.plot.partition import plot_partition
from mocd_plugin.results import statistics
from mocd_plugin.results.comparison import Comparison, compare
from mocd_plugin.results.context import Context, graph_of
from mocd_plugin.results.display import communities_table, use_of_features
from mocd_plugin.results.export import PartitionWriter
from mocd_plugin.storage import Immutable
from mocd_plugin.storage.save import output_of, save
from mocd_plugin.update.adoption import given_ids, placed
from mocd_plugin.update.changes import Changes
from mocd_plugin.update.update import Update, stand_alone


@dataclasses.dataclass
class Scores:
    """What the core has measured of a partition."""

    #: f1 and f2 under the search's quality function.
    terms: tuple[float, float]
    objectives: tuple[float, ...]
    #: The description length, and the part of it that describes the labels.
    description: tuple[float, float]
    #: The stability, and the γ around which it was measured, on the core's scale.
    stability: tuple[float, float]
    #: Modularity's f2, where the quality function has another.
    modularity_inter: float | None = None
    #: The f1 of the graph's own edges, where features have added others.
    modularity_intra: float | None = None


@dataclasses.dataclass
class State:
    """What a partition gets from its search and its front, and what `update` carries on."""

    #: The id of each label, or None while each id equals its label; and the lowest unused id.
    ids: IntArray | None
    next_id: int
    #: The γ that the caller chose, if any, on the caller's scale.
    resolution: float | None = None
    resolution_range: tuple[float, float] | None = None
    #: The options of the search that are among `LIMITS`.
    limits: dict[str, Any] = dataclasses.field(default_factory=dict)
    changes: Changes = dataclasses.field(default_factory=Changes)
    #: On a split graph, what `keep_incident_weights` has measured.
    incident_weights: FloatArray | None = None


class Partition(Immutable):
    """A read-only partition of the nodes of a graph into communities.

    `leiden` returns one, and a `Front` and a `Hierarchy` hold several. Two are equal, and hash
    alike, if they group the same nodes alike, in whatever order they list the nodes.

    Examples
    --------
    >>> best = mocd.hpmocd(nx.barbell_graph(3, 0), seed=1).best
    >>> best.communities
    [{0, 1, 2}, {3, 4, 5}]
    >>> best.labels.tolist(), round(best.modularity, 3)
    ([0, 0, 0, 1, 1, 1], 0.357)
    """

    def __init__(
        self, context: Context, packed: _core.PackedLabels, count: int, scores: Scores
    ) -> None:
        """Private: partitions come from the searches. These attributes serve the other modules."""
        self.context, self.packed, self._n_communities = context, packed, count
        self.scores, self.state = scores, State(None, count)

    @classmethod
    def from_labels(cls, graph: Any, labels: Any, *, resolution: float | None = None) -> Partition:
        """A partition from labels that were made elsewhere, to describe, plot or update it.

        Parameters
        ----------
        graph : graph
            Anything that `hpmocd` accepts. Pass a `Graph` to choose its weights or its features.
        labels : str, sequence, mapping, collection of sets, Partition or clustering
            In any form that `compare` takes. Whole numbers become the `ids`, and other labels are
            numbered as they first appear. A node without a label, or with −1, joins a community or
            forms a new one, as a new node would in `update`. All others stay as they are.
        resolution : float or None
            The γ at which those nodes are placed, and `update` works. By default it is estimated
            from the labels.

        Returns
        -------
        Partition

        Examples
        --------
        >>> old = mocd.Partition.from_labels(nx.barbell_graph(3, 0), {0: 7, 1: 7, 4: 2, 5: 2})
        >>> old.to_dict()
        {0: 7, 1: 7, 2: 7, 3: 2, 4: 2, 5: 2}
        """
        refuse_split(graph, "from_labels")
        resolution = None if resolution is None else validate.resolution(resolution)
        problem = ModelOptions().problem(graph)
        if isinstance(labels, str):
            labels = node_values(graph, problem.graph.kept_edges, labels, "labels")
        ids, resolution = placed(problem, given_ids(problem.graph.nodes, labels), resolution)
        packed = _core.PackedLabels(numbered(ids, "labels"))
        [partition] = partitions_of(problem, [_core.solution_of(problem.core, packed)])
        stand_alone(partition, resolution, {})
        partition.state.ids = ids[np.unique(partition.labels, return_index=True)[1]]
        partition.state.next_id = int(ids.max(initial=-1)) + 1
        return partition

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The graph's nodes, in the order of `labels`."""
        return self.context.nodes

    @property
    def n_communities(self) -> int:
        """The number of communities."""
        return self._n_communities

    @property
    def labels(self) -> IntArray:
        """Each node's community, as a read-only int64 array in the order of `Graph.nodes`.

        The k communities are numbered from 0 to k − 1 by falling size, and ties go by their first
        node. The array is unpacked on demand, and a result keeps at least its last eight.
        """
        return self.context.unpack(self.packed)

    @property
    def ids(self) -> IntArray:
        """The id of each community, in the order of the labels.

        After a search, each id equals its label, but for the levels of a `Hierarchy`. `update`
        numbers the labels by size again, while a community keeps its id for as long as it lasts.
        """
        ids = np.arange(self._n_communities) if self.state.ids is None else self.state.ids.view()
        ids.flags.writeable = False
        return ids

    @property
    def communities(self) -> list[set[Any]]:
        """The sets of the caller's own nodes, in the order of their labels."""
        communities: list[set[Any]] = [set() for _ in range(self._n_communities)]
        for node, label in zip(self.nodes, self.labels.tolist(), strict=True):
            communities[label].add(node)
        return communities

    def to_dict(self) -> dict[Any, int]:
        """The id of each node's community, as `ids` has it.

        Returns
        -------
        dict from node to int

        Examples
        --------
        >>> mocd.leiden([("a", "b"), ("c", "d")]).to_dict()
        {'a': 0, 'b': 0, 'c': 1, 'd': 1}
        """
        return dict(zip(self.nodes, self.ids[self.labels].tolist(), strict=True))

    def by_layer(self) -> list[dict[Any, int]] | dict[Any, dict[Any, int]]:
        """For each time slice, the id of each node's community.

        An id means the same community in all slices.

        Returns
        -------
        list or dict of dicts from node to int
            It is a dict by the slices' names if they have names, and otherwise a list.

        Raises
        ------
        ValueError
            The graph was not `Layers` with a coupling.

        Examples
        --------
        >>> days = {"mon": [("a", "b"), ("c", "d")], "tue": [("a", "b"), ("c", "e")]}
        >>> mocd.leiden(mocd.Layers(days, coupling=1), seed=1).by_layer()["tue"]
        {'a': 0, 'b': 0, 'c': 1, 'e': 1}
        """
        names = self.context.model.slices
        if names is None:
            raise ValueError("by_layer needs time slices: Layers with a coupling")
        keys = layer_keys(names)
        slices: dict[Any, dict[Any, int]] = {key: {} for key in keys}
        for (key, node), label in self.to_dict().items():
            slices[key][node] = label
        return list(slices.values()) if isinstance(names, int) else slices

    @property
    def graph(self) -> Graph | None:
        """The `Graph` that was searched. None after pickling, and after `load` without `graph`."""
        return self.context.graph

    @property
    def modularity(self) -> float:
        """Q at resolution 1, with the search's weights, direction, sides, signs and layers.

        It counts the graph's own edges, and not the features.
        """
        return self.modularity_at(1.0)

    def modularity_at(self, resolution: float) -> float:
        """The modularity at a resolution: Q(γ) = 1 − f1 − γ·f2.

        Parameters
        ----------
        resolution : float
            γ.

        Returns
        -------
        float

        Examples
        --------
        >>> halves = mocd.leiden(nx.barbell_graph(4, 0), seed=1)
        >>> round(halves.modularity_at(1), 3), round(halves.modularity_at(2), 3)
        (0.423, -0.077)
        """
        (intra, inter), own = self.scores.terms, self.scores.modularity_inter
        intra = intra if self.scores.modularity_intra is None else self.scores.modularity_intra
        return 1 - intra - resolution * (inter if own is None else own)

    def quality_at(self, resolution: float) -> float:
        """The value of the function that the search maximised, at a resolution.

        That is `modularity_at`, unless the search had `quality="cpm"`. Then it is Σ (W − γ·n²/2)
        over the communities, where W is the weight inside one and n its size. With `features`, it
        is the modularity of the graph's edges together with those that the features give.

        Parameters
        ----------
        resolution : float
            γ.

        Returns
        -------
        float

        Examples
        --------
        >>> halves = mocd.leiden(nx.barbell_graph(4, 0), quality="cpm", resolution=0.5, seed=1)
        >>> round(halves.quality_at(0.5), 3)  # twice 6 - 0.5 * 16 / 2
        4.0
        """
        return self.context.model.quality(self.scores.terms, resolution)

    @property
    def resolution(self) -> float:
        """The γ at which `update` and `robustness` work.

        It is the `resolution` that the search was given, if this is the best partition there.
        Otherwise it is where the partition is most stable, within its `resolution_range`.
        """
        if self.state.resolution is not None:
            return self.state.resolution
        return self.scores.stability[1] * self.context.model.resolution_unit

    @property
    def changes(self) -> Changes:
        """After `update`, a sequence with a `Change` for each community whose members changed.

        Otherwise it is empty. Its method `to_pandas()` gives the same as a table.
        """
        return self.state.changes

    @property
    def objectives(self) -> tuple[float, ...]:
        """The values of the front's `objective_names`, in that order."""
        return self.scores.objectives

    @property
    def description_length(self) -> float:
        """Nats to describe the graph by this partition, less those by one community.

        NaN under signs and for time slices, which that description does not cover.
        """
        model = self.context.model
        return math.nan if model.signed or model.slices else self.scores.description[0]

    @property
    def resolution_range(self) -> tuple[float, float] | None:
        """The interval of γ in which no partition of the front has a higher quality, or None."""
        return self.state.resolution_range

    @property
    def stability(self) -> float:
        """From 0 to 1: how little the front's best partition changes around this one's resolution.

        It is NaN after `leiden` and after `update`. On a front of one partition, as that of
        `ganet`, it is 1 and says nothing.
        """
        return self.scores.stability[0]

    def confidence(
        self, graph: Any = None, *, weight: Any = HOST_DEFAULT, threads: int | None = None
    ) -> FloatArray:
        """How firmly each node belongs to its community, from 0 to 1.

        It is the share of the node's weight inside its community, times the share of that community
        that stays with the node when the graph is partitioned afresh at nearby resolutions. It
        ranks nodes, and is no probability.

        Parameters
        ----------
        graph : graph or None
            By default the graph of the search. A partition that was loaded or unpickled has none,
            so pass it, in any form and with its nodes in any order.
        weight : str, array or None
            By default `graph` is read with the `weight` that the search was given. If that was an
            array and the result has no graph, the weights are lost, and must be passed again.
        threads : int or None
            As for `hpmocd`.

        Returns
        -------
        array of float
            A value for each node, in the order of `labels`.

        Raises
        ------
        ValueError
            There is no graph, or it has other nodes.

        Examples
        --------
        >>> best = mocd.hpmocd(nx.barbell_graph(4, 0), seed=1).best
        >>> best.confidence().round(2).tolist()  # nodes 3 and 4 link the two cliques
        [1.0, 1.0, 1.0, 0.75, 0.75, 1.0, 1.0, 1.0]
        """
        problem, run = _problem(self, graph, weight, "confidence"), run_options(threads=threads)
        return _core.confidence(problem, self.packed, self.scores.stability[1], run)

    def cover(self, graph: Any = None, *, weight: Any = HOST_DEFAULT) -> list[set[Any]]:
        """Overlapping communities: each with the other nodes that are clearly tied to it.

        A node keeps its own community, and joins each other one to which it has far more weight
        than chance would give it. `score` and `compare` do not take the result.

        Parameters
        ----------
        graph, weight
            As for `confidence`.

        Returns
        -------
        list of sets of nodes
            In the order of `communities`.

        Examples
        --------
        >>> G = nx.ring_of_cliques(6, 8)
        >>> G.add_edges_from((2, node) for node in range(9, 15))
        >>> [min(one - {2}) for one in mocd.leiden(G, seed=1).cover() if 2 in one]
        [0, 8]
        """
        cover = self.communities
        for node, label in further_memberships(self, graph, weight).tolist():
            cover[label].add(self.nodes[node])
        return cover

    def robustness(
        self, graph: Any = None, *, weight: Any = HOST_DEFAULT, threads: int | None = None
    ) -> FloatArray:
        """How well each community survives a perturbation of the graph, from 0 to 1.

        The graph is partitioned afresh eight times, each time with random factors on its weights
        and at a slightly different resolution. A community's value is the mean of its highest
        Jaccard index with a community of each trial. Above 0.6 it is worth keeping, and under 0.5
        it may be an accident. The tiles of points in a plane are robust without being clusters.

        Parameters
        ----------
        graph, weight, threads
            As for `confidence`.

        Returns
        -------
        array of float
            A value for each community, in the order of `communities`. It is NaN for an isolated
            node or a tiny component, which the trials cannot test.

        Examples
        --------
        >>> best = mocd.hpmocd(nx.ring_of_cliques(4, 8), seed=1).best
        >>> bool(best.robustness().min() > 0.9)
        True
        """
        problem, run = _problem(self, graph, weight, "robustness"), run_options(threads=threads)
        resolution = self.resolution / self.context.model.resolution_unit
        return _core.robustness(problem, self.packed, resolution, run)

    def summary(self, by: Any = None, *, graph: Any = None) -> Any:
        """A table with a row for each community, in the order of `communities`. Needs pandas.

        Parameters
        ----------
        by : str, sequence, mapping, collection of sets or None
            Labels of the nodes, in any form that `compare` takes. It adds each community's most
            common `label`, and that label's share of the members that have one, as `label_share`.
        graph : graph or None
            As for `confidence`.

        Returns
        -------
        pandas.DataFrame
            Its index holds the communities' `ids`. The columns are `size`, `internal_weight`,
            `cut_weight`, `density` and `conductance` as networkx defines them, and `top_nodes`:
            the five members with the most weight inside the community.

        Examples
        --------
        >>> best = mocd.hpmocd(nx.barbell_graph(4, 0), seed=1).best
        >>> best.summary()[["size", "internal_weight", "cut_weight"]].to_numpy().tolist()
        [[4.0, 6.0, 1.0], [4.0, 6.0, 1.0]]
        """
        return statistics.community_table(
            self, graph_of(self, graph), self.context.by_node(by, graph)
        )

    def to_pandas(self, *, graph: Any = None) -> Any:
        """A table with a row for each node. Needs pandas.

        Parameters
        ----------
        graph : graph or None
            As for `confidence`. Without any graph, the table ends with `community`.

        Returns
        -------
        pandas.DataFrame
            The `node`, the id of its `community`, its `strength`, the `inside_share` of that, and
            its `participation` coefficient. That is 0 if all its edges go to one community, and
            nears 1 if they spread evenly over many. Named vertices also have their `name`.

        Examples
        --------
        >>> list(mocd.leiden(nx.karate_club_graph(), seed=1).to_pandas())
        ['node', 'community', 'strength', 'inside_share', 'participation']
        """
        has_graph = graph is not None or self.graph is not None
        return statistics.node_table(self, graph_of(self, graph) if has_graph else None)

    def community_graph(self, *, graph: Any = None) -> Any:
        """The graph that has a node for each community. Needs networkx.

        Parameters
        ----------
        graph : graph or None
            As for `confidence`.

        Returns
        -------
        networkx.Graph, or networkx.DiGraph if the graph is directed
            Its nodes are the `ids`, with the numbers of `summary` as attributes. Each edge has the
            total `weight` between its two communities.

        Examples
        --------
        >>> best = mocd.hpmocd(nx.barbell_graph(4, 0), seed=1).best
        >>> list(best.community_graph().edges(data="weight"))
        [(0, 1, 1.0)]
        """
        return statistics.community_graph(self, graph_of(self, graph))

    def write(self, path: str | os.PathLike[str], *, graph: Any = None) -> None:
        """Write the partition for other programs, in the format that the suffix names.

        Parameters
        ----------
        path : path
            ".csv", ".tsv", ".json", ".parquet" and ".xlsx" give a table of `node` and `community`.
            ".graphml" and ".gexf" give the graph, with `community` as an attribute of its nodes
            beside any that its file had.
            The text formats may be followed by ".gz", ".bz2" or ".xz".
        graph : graph or None
            As for `confidence`. Only the graph formats need it.

        Examples
        --------
        >>> mocd.leiden(nx.karate_club_graph(), seed=1).write("karate.gexf")
        """
        writer = PartitionWriter(path)
        if writer.writes_graph:
            refuse_split(self.graph if graph is None else graph, "writing the edges")
        with output_of(self.context, path) as file:
            writer.write(self, file, graph)

    def update(
        self, graph: Any, *, seed: Seed = None, threads: int | None = None, force: bool = False
    ) -> Partition:
        """Partition a changed graph, with as few changes to this one as good quality allows.

        It has the same `resolution`, model and limits. A community that lasts keeps its id (see
        `ids`), and `changes` lists those whose members changed. If nothing in the graph has
        changed, neither has the partition.

        Parameters
        ----------
        graph : graph
            The whole new graph, in any form, or the path of its file. A table or a file is read as
            that of the search was. Nodes are matched by name, and may come and go. It is fastest to
            pass what `Graph.with_changes` made of this partition's `graph`.
        seed, threads
            As for `hpmocd`.
        force : bool
            Go on even if the graph is of another kind, or has lost over half of itself.

        Returns
        -------
        Partition
            A new one. This one stays as it is.

        Raises
        ------
        ValueError
            The graph has none of these nodes, or no partition within the limits was found. Without
            `force`, also if it has lost over half of its nodes or of its weight, or differs from
            the searched one in having weights, signs, direction or layers, or if `evolve` found
            this partition under objectives of your own.

        Examples
        --------
        >>> before = mocd.leiden(nx.ring_of_cliques(4, 5), seed=1)
        >>> after = before.update(before.graph.with_changes(add=[(20, 2), (20, 3)]), seed=1)
        >>> [(change.id, change.event, set(change.gained)) for change in after.changes]
        [(0, 'grew', {20})]
        """
        update = Update(self, graph, seed, threads, force)
        old = self.packed, update.on_core_scale(self.resolution)
        limits = core_limits(self.state.limits)
        found = _core.update_partition(update.problem.core, old, update.change, limits, update.run)
        [new] = partitions_of(update.problem, [found])
        update.carry_over(self, new)
        return new

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the partition to one .npz file that `load` reads.

        It holds the ids and all else that `update` needs, but not the graph. An earlier file of
        that name stays whole if writing fails.

        Parameters
        ----------
        path : path

        Raises
        ------
        TypeError
            A node is not text, a number, a date, a UUID, bytes or a tuple of them.
        ValueError
            This partition goes back to that file, and another job has saved to it since.

        Examples
        --------
        >>> mocd.leiden(nx.karate_club_graph(), seed=1).save("state.npz")
        >>> len(mocd.load("state.npz").update(nx.karate_club_graph()).changes)
        0
        """
        save(self, path)

    def compare(self, truth: Any) -> Comparison:
        """Measure the agreement with another partition. Needs scikit-learn.

        Parameters
        ----------
        truth : str, sequence, mapping, collection of sets, Partition or clustering
            The name of a node attribute, or any form that `score` takes. Nodes that it leaves out,
            or labels with None, NaN or `pandas.NA`, are left out of the measures.

        Returns
        -------
        dict from str to float
            The normalised and the adjusted mutual information, "nmi" and "ami"; the adjusted Rand
            index, "ari"; and "f1", the F1 score over pairs of nodes. Each is 1 for equal
            partitions.

        Examples
        --------
        >>> best = mocd.hpmocd(nx.barbell_graph(3, 0), seed=1).best
        >>> best.compare(["left"] * 3 + ["right"] * 3)["ari"]
        1.0
        """
        return compare(self.nodes, self.labels, self.context.by_node(truth))

    def plot(
        self,
        graph: Any = None,
        ax: Any = None,
        *,
        weight: Any = HOST_DEFAULT,
        positions: Any = None,
        names: int | Iterable[Hashable] | None = None,
        by: Any = None,
    ) -> Any:
        """Draw the graph with each community in a disc of its own. Needs matplotlib and networkx.

        Tiny communities are grey. Above 20,000 nodes it draws the discs without their nodes, and
        puts them in groups if they are many. For time slices it draws the flow of nodes from each
        slice to the next.

        Parameters
        ----------
        graph : graph or None
            As for `confidence`, but it may also be a part of the graph.
        ax : matplotlib axes or None
            None makes a figure.
        weight : str, array or None
            As for `confidence`.
        positions : mapping from node to (x, y), array with a row for each node, or None
            Draw every node at these coordinates, such as a map's or a UMAP's. It needs no graph.
        names : int, collection of nodes or None
            How many of the main nodes to label, or which nodes. By default, about 25.
        by : str, sequence, mapping or None
            Values to colour the nodes by, in any form that `compare` takes.

        Returns
        -------
        matplotlib axes

        Examples
        --------
        >>> best = mocd.hpmocd(nx.les_miserables_graph(), seed=1).best
        >>> best.plot(names=["Valjean", "Javert"]).figure.savefig("communities.pdf")
        """
        if (
            self.context.model.slices is not None
            and positions is None
            and names is None
            and by is None
        ):
            return plot_slices(self, ax)
        refuse_split(graph, "plot")
        model = self.context.model
        edges = None if graph is None else read_as_searched(graph, weight, model, self.nodes)
        refuse_split(self.graph if graph is None and positions is None else None, "plot")
        needs_graph = positions is None or (self.graph is not None and not is_split(self.graph))
        if needs_graph if edges is None else len(edges.nodes) == len(self.nodes):
            edges = all_edges(self.context.graph_from(graph, weight))
        return plot_partition(self, edges, positions, names, self.context.by_node(by, graph), ax)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Partition):
            return NotImplemented
        if (self._n_communities, len(self.nodes)) != (other._n_communities, len(other.nodes)):
            return False
        places = positions_among(self.nodes, other.nodes, or_by_index=True)
        if places is None:
            return np.array_equal(self.labels, other.labels)
        if (places == MISSING).any():
            return False
        # Communities of one size may be numbered differently. With equal counts, the partitions are
        # equal if each community here lies within one there.
        theirs, renumbering = other.labels[places], np.empty(self._n_communities, np.int64)
        renumbering[self.labels] = theirs
        return np.array_equal(renumbering[self.labels], theirs)

    def __hash__(self) -> int:
        """The hash of the sizes, which do not depend on the order or the names of the nodes."""
        return hash(np.bincount(self.labels).tobytes())

    def _repr_html_(self) -> str:
        return communities_table(self)

    def __repr__(self) -> str:
        return (
            f"<Partition: {len(self.nodes)} nodes, {self._n_communities} communities, "
            f"modularity {self.modularity:.4f}{use_of_features(self, '; {}')}>"
        )


def partitions_of(
    problem: Problem, solutions: Iterable[_core.Solution], factors: Sequence[float] = (1, 1)
) -> list[Partition]:
    """The core's solutions as the partitions of a result. `factors` turn costs into objectives."""
    graph, model, _, attributes = problem
    context, partitions = Context(graph.nodes, model, graph, attributes=attributes), []
    for solution in solutions:
        objectives = tuple(map(operator.mul, factors, solution.costs))
        inter = _core.inter(graph.core, solution.labels) if model.potts else None
        scores = Scores(solution.terms, objectives, solution.description, solution.stability, inter)
        if model.uses_features:
            scores.modularity_intra, scores.modularity_inter = _core.terms(
                graph.core, solution.labels
            )
        partitions.append(Partition(context, solution.labels, solution.community_count, scores))
    return partitions


def as_solution(partition: Partition) -> _core.Solution:
    return _core.Solution(partition.packed, partition.scores.terms, partition.scores.stability[1])


def measure_stability(
    partitions: Sequence[Partition],
    others: Sequence[Partition],
    core: _core.Problem | None,
    run: _core.RunOptions,
) -> None:
    """Set the stability of `partitions`, among them and `others`. Without `core`, nodes weigh 1."""
    found = _core.stabilities(list(map(as_solution, (*others, *partitions))), core, run)
    for partition, stability in zip(partitions, found[len(others) :], strict=True):
        partition.scores.stability = stability


def further_memberships(partition: Partition, graph: Any, weight: Any) -> IntArray:
    """What `cover` adds to the partition, in ascending rows of a node's position and a label."""
    problem = _problem(partition, graph, weight, "cover")
    pairs = _core.further_memberships(problem, partition.packed, run_options())
    return np.asarray(np.unique(pairs.reshape(-1, 2), axis=0), dtype=np.int64)


def _problem(partition: Partition, data: Any, weight: Any, method: str) -> _core.Problem:
    refuse_split(partition.graph if data is None else data, method)
    return partition.context.problem_in(graph_of(partition, data, weight)).core
