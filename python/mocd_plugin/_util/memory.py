"""Refuse a request that cannot fit in memory, before the work starts."""

from typing import NamedTuple

from mocd_plugin import _core
from mocd_plugin._util.machine import usable_memory

# The graph, its renumbered copy, and the arrays from which they are built.
_BYTES_A_NODE = 70
_BYTES_AN_EDGE = 40
_BYTES_A_NAME = 140
# A thread with no partition of its own takes pieces of the others' work.
_HELPER_BYTES_A_NODE = 6


class Footprint(NamedTuple):
    """What a search needs beside the graph."""

    partitions: int = 0
    thread_bytes_a_node: int = 40
    thread_bytes_an_edge: int = 0
    #: The most communities of a partition. None where a label can be any node's number.
    most_labels: int | None = None
    bytes_a_label: int = 0
    #: Whether the search runs fewer tasks at once the larger the graph is, as the default one does.
    limits_tasks: bool = False

    def estimate(self, nodes: int, edges: int, threads: int) -> float:
        # Each component takes a label, and there are at least nodes − edges of them.
        labels = min(nodes, max(self.most_labels or nodes, nodes - edges))
        each_thread = self.thread_bytes_a_node * nodes + self.thread_bytes_an_edge * edges
        tasks = min(threads, self.partitions)
        if self.limits_tasks:
            tasks = min(tasks, _core.concurrent_tasks(nodes, edges))
        each_partition = nodes * labels.bit_length() / 8 + labels * self.bytes_a_label + 128
        of_threads = tasks * each_thread + (threads - tasks) * _HELPER_BYTES_A_NODE * nodes
        of_graph = _BYTES_A_NODE * nodes + _BYTES_AN_EDGE * edges
        return of_graph + self.partitions * each_partition + of_threads

    def require(self, nodes: int, edges: int, threads: int = 1, names: int = 0) -> None:
        """`names` is the number of Python objects that are yet to be made for the nodes."""
        needed = self.estimate(nodes, edges, threads) + _BYTES_A_NAME * names
        usable = usable_memory()
        if needed > usable:
            advice = "; lower threads" * (threads > 1)
            advice = "; lower population or threads" if self.partitions else advice
            raise MemoryError(
                f"this needs about {needed / 2**30:.1f} GiB for {nodes:,} nodes and {edges:,} "
                f"edges, and the process may use {usable / 2**30:.1f} GiB{advice}"
            )


#: The footprint of building a graph, or of finding a single partition of it.
GRAPH_ALONE: Footprint = Footprint()
