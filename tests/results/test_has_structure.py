"""`Front.has_structure`."""

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd


def dense(lift):
    """All pairs, with heavy-tailed weights, and so much more within each half."""
    weights = np.triu(np.random.default_rng(1).lognormal(0, 1.5, (120, 120)), 1)
    half = np.arange(120) // 60
    return nx.from_numpy_array(weights * np.where(half[:, None] == half, lift, 1))


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(500, 600, seed=1),
        nx.gnm_random_graph(300, 3000, seed=1, directed=True),
        nx.barabasi_albert_graph(500, 1, seed=1),
        nx.barabasi_albert_graph(500, 3, seed=1),
        nx.double_edge_swap(nx.ring_of_cliques(30, 5), 3000, 10**5, seed=1),
        nx.complete_graph(20),
        nx.empty_graph(4),
        dense(1),
    ],
)
def test_chance_has_no_structure(graph):
    front = mocd.hpmocd(graph, seed=1)
    assert front.has_structure is False
    assert "No community structure" in repr(front)
    assert "No community structure" in front._repr_html_()


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.karate_club_graph(), {"weight": None}),
        (nx.barbell_graph(5, 0), {}),
        (nx.planted_partition_graph(4, 50, 0.2, 0.03, seed=1, directed=True), {"generations": 1}),
        (nx.ring_of_cliques(10, 5), {"n_communities": 1}),
        (nx.ring_of_cliques(10, 5), {"variant": "paper"}),
        (dense(4), {}),
    ],
)
def test_communities_are_structure(graph, options):
    front = mocd.hpmocd(graph, seed=1, **options)
    assert front.has_structure is True
    assert "No community structure" not in repr(front)
