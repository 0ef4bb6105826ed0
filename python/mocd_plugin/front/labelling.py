"""Which node is in which community. `Scored` and `Partition` build on it."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._types import IntArray
from mocd_plugin.graph.edges import layer_keys
from mocd_plugin.graph.matching import MISSING, positions_among
from mocd_plugin.graph.model import Model

#: The partitions of one result keep this many arrays of labels unpacked, or more in so many bytes.
_CACHED_PARTITIONS, _CACHED_BYTES = 8, 2**25


def label_cache(node_count: int) -> Callable[[_core.PackedLabels], IntArray]:
    """Unpacks labels and remembers the latest ones, so that `labels[node]` in a loop is cheap while
    most of a large front stays packed."""

    @functools.lru_cache(max(_CACHED_PARTITIONS, _CACHED_BYTES // (8 * node_count + 1)))
    def unpack(packed: _core.PackedLabels) -> IntArray:
        labels = packed.unpack()
        labels.flags.writeable = False
        return labels

    return unpack


class Labelling:
    """The part of a `Partition` that its tables, files and pictures read."""

    __slots__ = ("_ids", "_incident", "_model", "_n_communities", "_nodes", "_packed", "_unpack")

    def __init__(
        self, nodes: Sequence[Hashable], packed: _core.PackedLabels, count: int, model: Model
    ) -> None:
        self._nodes = nodes
        self._packed = packed
        self._n_communities = count
        self._model = model
        self._ids: IntArray | None = None  # None while each id equals its label
        self._incident: Any = None  # see `keep_incident_weights`
        self._unpack: Callable[[_core.PackedLabels], IntArray] | None = None

    @property
    def n_communities(self) -> int:
        """The number of communities."""
        return self._n_communities

    @property
    def labels(self) -> IntArray:
        """Each node's community, as a read-only int64 array in the order of `Graph.nodes`.

        The k communities are numbered from 0 to k − 1 by falling size, and ties go by their first
        node. The array is unpacked when it is asked for, and a result keeps at least its last
        eight.
        """
        self._unpack = self._unpack or label_cache(len(self._nodes))
        return self._unpack(self._packed)

    @property
    def ids(self) -> IntArray:
        """The id of each community, in the order of the labels.

        After a search, each id equals its label, but for the levels of a `Hierarchy`. `update`
        numbers the labels by size again, while a community keeps its id for as long as it lasts.
        """
        ids = np.arange(self._n_communities) if self._ids is None else self._ids.view()
        ids.flags.writeable = False
        return ids

    @property
    def _ids_of_nodes(self) -> IntArray:
        return self.labels if self._ids is None else self._ids[self.labels]

    @property
    def _sizes(self) -> IntArray:
        return np.bincount(self.labels)

    @property
    def communities(self) -> list[set[Any]]:
        """The sets of the caller's own nodes, in the order of their labels."""
        communities: list[set[Any]] = [set() for _ in range(self._n_communities)]
        for node, label in zip(self._nodes, self.labels.tolist(), strict=True):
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
        return dict(zip(self._nodes, self._ids_of_nodes.tolist(), strict=True))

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
        names = self._model.slices
        if names is None:
            raise ValueError("by_layer needs time slices: Layers with a coupling")
        keys = layer_keys(names)
        slices: dict[Any, dict[Any, int]] = {key: {} for key in keys}
        for (key, node), label in self.to_dict().items():
            slices[key][node] = label
        return list(slices.values()) if isinstance(names, int) else slices

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Labelling):
            return NotImplemented
        if (self._n_communities, len(self._nodes)) != (other._n_communities, len(other._nodes)):
            return False
        places = positions_among(self._nodes, other._nodes, or_by_index=True)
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
        """Of the communities' sizes, which do not depend on the order or the names of the nodes."""
        return hash(self._sizes.tobytes())


def shown_names(nodes: Sequence[Hashable]) -> Sequence[Hashable]:
    """What a reader knows the nodes by: the names of vertices if they have any, else the nodes."""
    return getattr(nodes, "names", ()) or nodes
