"""Graphs and points whose right scale is hard to choose."""

import networkx as nx
import numpy as np
from sklearn.neighbors import kneighbors_graph

#: Three groups of four cliques each.
NESTED = nx.disjoint_union_all([nx.ring_of_cliques(4, 8)] * 3)
NESTED.add_edges_from((u, v) for u in NESTED for v in range(u + 8, u // 32 * 32 + 32, 4))
NESTED.add_edges_from([(0, 32), (33, 64), (65, 1)])
BY_GROUP = {node: node // 32 for node in range(0, 96, 5)}
BY_CLIQUE = {node: node // 8 for node in range(0, 96, 4)}

CLOUD = np.random.default_rng(0).normal(size=(600, 12))


def neighbour_graph(points):
    arcs = kneighbors_graph(points, 15)
    return arcs.maximum(arcs.T)


def blocks_with_whiskers():
    """Cutting off a whisker is the cheapest cut, so the front's coarse end is made of those."""
    graph = nx.planted_partition_graph(8, 50, 0.25, 0.012, seed=1)
    for host in range(0, 400, 20):
        whisker = range(len(graph), len(graph) + 4 + host % 7)
        graph.add_edges_from([(host, whisker[0]), *nx.complete_graph(whisker).edges])
    return graph
