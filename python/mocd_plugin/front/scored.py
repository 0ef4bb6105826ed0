"""A partition with its scores, and with what it remembers of its search."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any, TypeVar

from mocd_plugin import _core
from mocd_plugin.front.changes import Changes
from mocd_plugin.front.labelling import Labelling
from mocd_plugin.graph.graph import Graph, Trace
from mocd_plugin.graph.model import PLAIN, Model
from mocd_plugin.system.atomic import StateFile

Self = TypeVar("Self", bound="Scored")


class Scored(Labelling):
    """The state of a `Partition`, which adds the methods that need a graph or another library."""

    __slots__ = (
        "_changes",
        "_description",
        "_graph",
        "_limits",
        "_modularity_inter",
        "_next_id",
        "_objectives",
        "_resolution",
        "_resolution_range",
        "_saved_trace",
        "_stability",
        "_state_file",
        "_terms",
    )

    def __init__(
        self,
        nodes: Sequence[Hashable],
        packed: _core.PackedLabels,
        n_communities: int,
        terms: tuple[float, float],
        objectives: tuple[float, ...],
        description: tuple[float, float],
        stability: tuple[float, float] = (math.nan, 1.0),
        model: Model = PLAIN,
        modularity_inter: float | None = None,
        graph: Graph | None = None,
    ) -> None:
        """Private: partitions come from the algorithms."""
        super().__init__(nodes, packed, n_communities, model)
        self._terms = terms
        self._objectives = objectives
        self._description = description  # its length, and the part of that for the labels
        self._stability = stability  # its value, and the γ around which that was measured
        self._modularity_inter = modularity_inter  # where the model's own f2 is another
        self._resolution_range: tuple[float, float] | None = None
        self._graph = graph
        self._set_defaults()

    def _set_defaults(self) -> None:
        """For what `update` needs."""
        self._resolution: float | None = None  # on the caller's scale, if the caller chose it
        self._limits: dict[str, Any] = {}  # the search's options that are limits
        self._saved_trace: Trace | None = None
        self._state_file: StateFile | None = None
        self._next_id = self._n_communities
        self._changes = Changes()

    def _trace(self) -> Trace | None:
        return self._saved_trace if self._graph is None else self._graph._trace()

    def _searched_weight(self) -> float | None:
        """The total weight of the searched graph. A saved result without hashes does not know
        it."""
        if self._graph is not None:
            return self._graph._core.total_weight
        return None if self._saved_trace is None else self._saved_trace[1]

    @classmethod
    def _from_core(
        cls: type[Self], graph: Graph, solution: _core.Solution, names: Sequence[str] = ()
    ) -> Self:
        """`graph` is under the options of the search."""
        costs = zip(names, solution.costs, strict=False)
        return cls(
            graph.nodes,
            solution.labels,
            solution.community_count,
            solution.terms,
            tuple(-cost if _core.MAXIMISED.get(name) else cost for name, cost in costs),
            solution.description,
            solution.stability,
            graph._model,
            _core.inter(graph._public._core, solution.labels) if graph._model.potts else None,
            graph._public,
        )

    def _to_core(self) -> _core.Solution:
        return _core.Solution(self._packed, self._terms, self._stability[1])

    @property
    def graph(self) -> Graph | None:
        """The `Graph` that was searched. None after pickling, and after `load` without `graph`."""
        return self._graph

    @property
    def modularity(self) -> float:
        """Q at resolution 1, with the search's weights, direction, sides, signs and layers."""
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
        inter = self._terms[1] if self._modularity_inter is None else self._modularity_inter
        return 1 - self._terms[0] - resolution * inter

    def quality_at(self, resolution: float) -> float:
        """The value of the function that the search maximised, at a resolution.

        That is `modularity_at`, unless the search had `quality="cpm"`. Then it is Σ (W − γ·n²/2)
        over the communities, where W is the weight inside one and n its size.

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
        return self._model.quality(self._terms, resolution)

    @property
    def _excess(self) -> float:
        """The share of the weight inside communities, less what one community has beyond chance."""
        return 1 - self._terms[0] - self._terms[1] - self._model.coupling_share

    @property
    def resolution(self) -> float:
        """The γ at which `update` and `robustness` work.

        It is the `resolution` that the search was given, if this is the best partition there.
        Otherwise it is where the partition is most stable, within its `resolution_range`.
        """
        if self._resolution is not None:
            return self._resolution
        return self._stability[1] * self._model.resolution_unit

    @property
    def changes(self) -> Changes:
        """After `update`, a sequence with a `Change` for each community whose members changed.

        Otherwise it is empty. Its method `to_pandas()` gives the same as a table.
        """
        return self._changes

    @property
    def _concentration(self) -> float:
        """f2, whose inverse is the effective number of communities. Under signs f2 is a difference,
        and the sum of the squared shares of the nodes stands for it."""
        if self._model.signed:
            return float(((self._sizes / max(len(self._nodes), 1)) ** 2).sum())
        return self._terms[1] / max(1 - self._model.coupling_share, 1e-9)

    @property
    def _score(self) -> float:
        """Modularity times stability, but stability does not lift a modularity under 0."""
        return min(self._excess, self._excess * self.stability)

    @property
    def objectives(self) -> tuple[float, ...]:
        """The values of the front's `objective_names`, in that order."""
        return self._objectives

    @property
    def description_length(self) -> float:
        """Nats to describe the graph by this partition, less those by one community.

        NaN under signs and for time slices, which that description does not cover.
        """
        return math.nan if self._model.signed or self._model.slices else self._description[0]

    @property
    def resolution_range(self) -> tuple[float, float] | None:
        """The interval of γ in which no partition of the front has a higher quality, or None."""
        return self._resolution_range

    @property
    def stability(self) -> float:
        """From 0 to 1: how little the front's best partition changes around this one's resolution.

        It is NaN after `leiden` and after `update`. On a front of one partition, as that of
        `ganet`, it is 1 and says nothing.
        """
        return self._stability[0]

    def __copy__(self: Self) -> Self:
        return self

    def __deepcopy__(self: Self, memo: object) -> Self:
        return self

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        """Without the graph, so that a pickle stays small."""
        slots = (*Labelling.__slots__, *Scored.__slots__)
        names = (
            name for name in slots if name not in ("_graph", "_incident", "_state_file", "_unpack")
        )
        return None, {name: getattr(self, name) for name in names} | {"_saved_trace": self._trace()}

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        self._graph = self._incident = self._unpack = self._ids = None
        # A pickle may be older than stability, models and updates.
        self._n_communities = state[1]["_n_communities"]
        self._set_defaults()
        self._model, self._modularity_inter = PLAIN, None
        low, high = state[1]["_resolution_range"] or (1.0, 1.0)
        self._stability = (math.nan, min(max(low, 1.0), high))
        for name, value in state[1].items():
            setattr(self, name, value)
