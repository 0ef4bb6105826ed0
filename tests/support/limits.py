"""Whether a partition keeps the limits on its count and its sizes."""

import networkx as nx
import numpy as np

from support import assert_connected


def keeps(graph, communities, n_communities=None, min_size=None, max_size=None):
    low, high = np.broadcast_to(n_communities or (0, np.inf), 2)
    components = list(nx.connected_components(graph.to_undirected(as_view=True)))
    return low <= len(communities) <= high and all(
        (len(nodes) >= (min_size or 1) or nodes in components)
        and len(nodes) <= (max_size or np.inf)
        for nodes in communities
    )


def has_guests(graph, n_communities=None, **_):
    components = nx.number_connected_components(graph.to_undirected(as_view=True))
    return components > np.max(n_communities or np.inf)


def assert_kept(front, graph, **limits):
    for partition in front:
        if has_guests(graph, **limits):  # a small one may be made of whole components
            assert keeps(graph, partition.communities, **limits | {"min_size": None})
        else:
            assert keeps(graph, partition.communities, **limits)
            assert_connected(partition, graph)
