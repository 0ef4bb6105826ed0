"""Every partition of a small graph, and its objectives from their definition."""

import networkx as nx
import numpy as np


def every_partition(n):
    rows = [[0]]
    for _ in range(n - 1):
        rows = [[*row, label] for row in rows for label in range(max(row) + 2)]
    return np.array(rows)


def objectives_by_definition(graph, labels):
    adjacency = nx.to_numpy_array(graph)
    together = labels[:, :, None] == labels[:, None, :]
    chance = np.outer(adjacency.sum(1), adjacency.sum(0)) / adjacency.sum() ** 2
    inside = (together * adjacency).sum((1, 2)) / adjacency.sum()
    return np.column_stack([1 - inside, (together * chance).sum((1, 2))])


CLEAR_CASES = {
    "two triangles": nx.barbell_graph(3, 0),
    "barbell": nx.barbell_graph(4, 1),
    "three triangles": nx.ring_of_cliques(3, 3),
    "path": nx.path_graph(9),
    "apart": nx.disjoint_union(nx.complete_graph(4), nx.cycle_graph(4)),
    "directed": nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3), (5, 6)]),
    "weighted": nx.Graph((u, (u + 1) % 8, {"weight": 1 + 4 * (u % 2)}) for u in range(8)),
}
