"""Every connected partition of a tiny graph, and the objectives from their definitions."""

import itertools

import networkx as nx
import numpy as np


def connected_partitions(graph):
    """Each as labels. The nodes are 0 to n − 1."""
    subsets = (set(one) for k in range(len(graph)) for one in itertools.combinations(graph, k + 1))
    connected = [one for one in subsets if nx.is_connected(graph.subgraph(one))]

    def covers(rest):
        if not rest:
            yield []
        for one in (one for one in connected if rest and min(rest) in one and one <= rest):
            yield from ([one, *others] for others in covers(rest - one))

    for communities in covers(set(graph)):
        yield np.array(
            [next(i for i, c in enumerate(communities) if v in c) for v in range(len(graph))]
        )


def modularity(labels, ends):
    first, second = labels[ends].T
    shares = np.bincount(np.append(first, second)) / (2 * len(ends))
    return (first == second).mean() - shares @ shares


def explained(labels, values):
    """R². A row with NaN is left out."""
    values = np.reshape(values, (len(labels), -1)).astype(float)
    known = ~np.isnan(values).any(axis=1)
    labels, values = labels[known], values[known]
    within = sum(
        values[labels == one].var(axis=0).sum() * (labels == one).sum() for one in set(labels)
    )
    return 1 - within / (values.var(axis=0).sum() * len(values))


def hull(points):
    """The corners of the convex hull that face high values of both coordinates."""
    corners = []
    for x, y in sorted(set(map(tuple, np.round(points, 9))), reverse=True):
        if corners and y <= corners[-1][1]:
            continue
        while len(corners) > 1:
            (ax, ay), (bx, by) = corners[-2:]
            if (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 1e-8:
                break
            corners.pop()
        corners.append((x, y))
    return np.array(corners)
