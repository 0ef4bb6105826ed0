"""One partition of a graph's nodes."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import HOST_DEFAULT, FloatArray, IntArray, Seed
from mocd_plugin.front import description
from mocd_plugin.front.agreement import Agreement, agreement
from mocd_plugin.front.attaching import gives_scores, graph_for, under_model
from mocd_plugin.front.export import PartitionWriter
from mocd_plugin.front.html import communities_table
from mocd_plugin.front.plot.flow import plot_slices
from mocd_plugin.front.plot.graph import plot_partition
from mocd_plugin.front.scored import Scored
from mocd_plugin.front.updating import Update
from mocd_plugin.front.writing import output_of, save
from mocd_plugin.graph.graph import Graph, refuse_split
from mocd_plugin.graph.model import core_limits
from mocd_plugin.graph.searched import read_as_searched
from mocd_plugin.system.run_options import run_options


class Partition(Scored):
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

    __slots__ = ()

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
        run = run_options(threads=threads)
        return _core.confidence(
            self._problem(graph, weight, "confidence"), self._packed, self._stability[1], run
        )

    def cover(self, graph: Any = None, *, weight: Any = HOST_DEFAULT) -> list[set[Any]]:
        """Overlapping communities: each with the other nodes that are clearly tied to it.

        A node keeps its own community, and joins each other one to which it has far more weight
        than chance would give it. `score` and `compare` do not take the result.

        Parameters
        ----------
        graph : graph or None
            As for `confidence`.
        weight : str, array or None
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
        for node, label in self._further_memberships(graph, weight).tolist():
            cover[label].add(self._nodes[node])
        return cover

    def _further_memberships(self, graph: Any = None, weight: Any = HOST_DEFAULT) -> IntArray:
        """A row for each, in ascending order: the node's place, and the label."""
        pairs = _core.further_memberships(
            self._problem(graph, weight, "cover"), self._packed, run_options()
        )
        return np.asarray(np.unique(pairs.reshape(-1, 2), axis=0), dtype=np.int64)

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
        graph : graph or None
            As for `confidence`.
        weight : str, array or None
            As for `confidence`.
        threads : int or None
            As for `hpmocd`.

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
        problem, run = self._problem(graph, weight, "robustness"), run_options(threads=threads)
        resolution = self.resolution / self._model.resolution_unit
        return _core.robustness(problem, self._packed, resolution, run)

    def summary(self, by: Any = None, *, graph: Any = None) -> Any:
        """A table with a row for each community, in the order of `communities`. Needs pandas.

        Parameters
        ----------
        by : sequence, mapping, collection of sets or None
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
        return description.community_table(self, self._graph_from(graph), by)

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
        has_graph = graph is not None or self._graph is not None
        return description.node_table(self, self._graph_from(graph) if has_graph else None)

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
        return description.community_graph(self, self._graph_from(graph))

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
            refuse_split(self._graph if graph is None else graph, "writing the edges")
        with output_of(self, path) as file:
            writer.write(self, lambda: self._graph_from(graph), file)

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
        seed : int, random generator or None
            As for `hpmocd`.
        threads : int or None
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
            the searched one in having weights, signs, direction or layers.

        Examples
        --------
        >>> before = mocd.leiden(nx.ring_of_cliques(4, 5), seed=1)
        >>> after = before.update(before.graph.with_changes(add=[(20, 2), (20, 3)]), seed=1)
        >>> [(change.id, change.event, set(change.gained)) for change in after.changes]
        [(0, 'grew', {20})]
        """
        update = Update(self, graph, seed, threads, force)
        old = self._packed, update.on_core_scale(self.resolution)
        limits = core_limits(self._limits)
        found = _core.update_partition(update.graph._core, old, update.change, limits, update.run)
        return update.successor(self, found)[0]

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

    def _to_save(self) -> tuple[str, Sequence[Scored], dict[str, Any]]:
        return "partition", [self], {}

    def _problem(self, data: Any, weight: Any, method: str) -> _core.Problem:
        refuse_split(self._graph if data is None else data, method)
        return under_model(self._graph_from(data, weight), self._model)._core

    def _graph_from(self, data: Any, weight: Any = HOST_DEFAULT) -> Graph:
        """`graph_for`, but it raises if the weights that it chose are not those of the search."""
        model = self._model
        found = graph_for(data, weight, self._graph, model, self._nodes)
        chosen_for_caller = (
            weight is HOST_DEFAULT and found is not self._graph and not isinstance(data, Graph)
        )
        doubtful = model.weight is False or (model.weight is not None and not found.weighted)
        scored = [(self._packed, self._terms)]
        if (
            chosen_for_caller
            and doubtful
            and not gives_scores(under_model(found, model), model, scored)
        ):
            raise ValueError(
                "the partition scores differently in this graph than in the search, which may have "
                "had other weights; pass weight, or a Graph, to say which are meant"
            )
        return found

    def compare(self, truth: Any) -> Agreement:
        """Measure the agreement with another partition. Needs scikit-learn.

        Parameters
        ----------
        truth : sequence, mapping, collection of sets, Partition or clustering
            In any form that `score` takes. Nodes that it leaves out, or labels with None, NaN or
            `pandas.NA`, are left out of the measures.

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
        return agreement(self._nodes, self.labels, truth)

    def plot(
        self,
        graph: Any = None,
        ax: Any = None,
        *,
        weight: Any = HOST_DEFAULT,
        positions: Any = None,
        names: int | Iterable[Hashable] | None = None,
    ) -> Any:
        """Draw the graph with each community in a disc of its own. Needs matplotlib and networkx.

        Tiny communities are grey. Above 20,000 nodes it draws the largest communities and the
        weight between them, and for time slices the flow of nodes from each slice to the next.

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

        Returns
        -------
        matplotlib axes

        Examples
        --------
        >>> best = mocd.hpmocd(nx.les_miserables_graph(), seed=1).best
        >>> best.plot(names=["Valjean", "Javert"]).figure.savefig("communities.pdf")
        """
        if self._model.slices is not None and positions is None and names is None:
            return plot_slices(self.by_layer(), self._n_communities, ax)
        refuse_split(graph, "plot")
        edges = None if graph is None else read_as_searched(graph, weight, self._model, self._nodes)
        refuse_split(self._graph if graph is None and positions is None else None, "plot")
        needs_graph = positions is None or (self._graph is not None and self._graph._ranks is None)
        if needs_graph if edges is None else len(edges.nodes) == len(self._nodes):
            edges = graph_for(graph, weight, self._graph, self._model, self._nodes)._edges()
        return plot_partition(self, self.modularity, edges, positions, names, ax)

    def _repr_html_(self) -> str:
        return communities_table(self, self.modularity)

    def __repr__(self) -> str:
        return (
            f"<Partition: {len(self._nodes)} nodes, {self._n_communities} communities, "
            f"modularity {self.modularity:.4f}>"
        )
