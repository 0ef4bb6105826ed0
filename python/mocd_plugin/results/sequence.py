"""What a front and a hierarchy have in common."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import overload

from mocd_plugin.graph.graph import Graph
from mocd_plugin.results.partition import Partition
from mocd_plugin.storage import Immutable


class Partitions(Immutable, Sequence[Partition]):
    """A read-only sequence of partitions of one graph. Two of a kind are equal if those are."""

    def __init__(self, partitions: Iterable[Partition]) -> None:
        self._partitions = tuple(partitions)

    @property
    def graph(self) -> Graph | None:
        """The `Graph` that was searched. None after pickling, and after `load` without `graph`."""
        return self[0].graph

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The graph's nodes, in the order of `Partition.labels`."""
        return self[0].nodes

    @overload
    def __getitem__(self, index: int) -> Partition: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Partition, ...]: ...
    def __getitem__(self, index: int | slice) -> Partition | tuple[Partition, ...]:
        return self._partitions[index]

    def __iter__(self) -> Iterator[Partition]:
        return iter(self._partitions)

    def __len__(self) -> int:
        return len(self._partitions)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._partitions == other._partitions

    def __hash__(self) -> int:
        return hash(self._partitions)
