"""Objectives over the values of the nodes, which `evolve` trades against modularity.

The search computes exactly what each move does to these. They are therefore far faster, and give a
better front, than the same formula as a function in Python.
"""

import reprlib
from typing import Any, ClassVar

import numpy as np

from mocd_plugin._util.types import FloatArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.graph.node_options import node_rows

__all__ = ["Fairness", "Homogeneity", "Imbalance"]


class NodeObjective:
    """What the three have in common. Each is one part of the core's `CommunityTerm`."""

    #: The number of the part's kind in the core.
    _KIND: ClassVar[int]

    def __init__(self, values: Any) -> None:
        self._values = values

    def __repr__(self) -> str:
        return f"{type(self).__name__}({reprlib.repr(self._values)})"

    def part(self, graph: Any, edges: Edges) -> tuple[int, FloatArray]:
        """Private: the kind, and a row for each node: whether it counts, and then its values."""
        name = type(self).__name__
        rows = node_rows(graph, edges, self._values, name, isinstance(self, Fairness))
        has_value = ~np.isnan(rows).any(axis=1)
        known = rows[has_value]
        if (known == known[:1]).all():
            raise ValueError(
                f"{name} needs nodes with different values and no gap in any column, "
                f"and {self!r} gives none"
            )
        known -= known.mean(axis=0)
        known /= np.abs(known).max()  # or else the squares of tiny values would be 0
        part = np.zeros((len(rows), 1 + rows.shape[1]))
        part[has_value, 0], part[has_value, 1:] = 1, known / np.sqrt(np.square(known).sum())
        return self._KIND, part


class Homogeneity(NodeObjective):
    """R², the share of the variance of the nodes' values that the communities explain.

    It is maximised, and is 1 if the nodes of each community have one value.

    Parameters
    ----------
    values : str, mapping, Series, DataFrame or array
        The name of a node attribute, a mapping from node to value, or values in node order. They
        are numbers, vectors such as coordinates, or categories such as text. A node whose value is
        None or NaN, or that a mapping lacks, adds nothing. Nor does one whose vector has a NaN.

    Examples
    --------
    >>> by_club = mocd.objectives.Homogeneity("club")
    >>> front = mocd.evolve(nx.karate_club_graph(), objectives=("modularity", by_club), seed=1)
    >>> front.objective_names, float(front.objectives[:, 1].max())
    (('modularity', 'homogeneity'), 1.0)
    """

    _KIND = 0


class Fairness(NodeObjective):
    """How evenly some groups of nodes are spread over the communities: 1 − R² of their indicators.

    It is maximised, and is 1 if each community has the groups in the proportions of the whole
    graph.

    Parameters
    ----------
    groups : str, mapping, Series or array
        Each node's group, in any form that `Homogeneity` takes. Numbers are categories too. A node
        without a group adds nothing.

    Examples
    --------
    >>> G = nx.karate_club_graph()
    >>> even = mocd.objectives.Fairness([node % 2 for node in G])
    >>> front = mocd.evolve(G, objectives=("modularity", even), seed=1)
    >>> front.best.objectives[1] > front.select("modularity").objectives[1]
    True
    """

    _KIND = 1

    def __init__(self, groups: Any) -> None:
        super().__init__(groups)


class Imbalance(NodeObjective):
    """The standard deviation of the communities' totals, such as their loads. It is minimised.

    Parameters
    ----------
    values : str, mapping, Series, array or None
        A number for each node, in any form that `Homogeneity` takes. A node without one adds
        nothing. None gives each node 1, which is the objective "imbalance".

    Examples
    --------
    >>> load = mocd.objectives.Imbalance([3, 1, 1, 1, 1, 1, 1, 1])
    >>> front = mocd.evolve(nx.path_graph(8), objectives=("modularity", load), n_communities=2)
    >>> front.select(lambda partition: -partition.objectives[1]).communities
    [{3, 4, 5, 6, 7}, {0, 1, 2}]
    """

    _KIND = 2

    def __init__(self, values: Any = None) -> None:
        super().__init__(values)

    def part(self, graph: Any, edges: Edges) -> tuple[int, FloatArray]:
        ones = np.ones((len(edges.nodes), 1))
        given = self._values
        rows = ones if given is None else node_rows(graph, edges, given, "Imbalance", False)
        if rows.shape[1] != 1 or (len(rows) and np.isnan(rows).all()):
            raise ValueError(f"Imbalance needs one number for a node, which {self!r} does not give")
        return self._KIND, np.hstack([ones, np.nan_to_num(rows)])
