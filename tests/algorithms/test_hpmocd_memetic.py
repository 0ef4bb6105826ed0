"""What the default variant promises beyond the published one."""

import random

import igraph
import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import planted
from support.exhaustive import CLEAR_CASES, every_partition, objectives_by_definition

GEOMETRIC = nx.random_geometric_graph(2000, 0.04, seed=1)


@pytest.mark.parametrize("graph", CLEAR_CASES.values(), ids=CLEAR_CASES)
def test_a_small_front_holds_the_optimum_at_every_resolution(graph):
    front = mocd.hpmocd(graph, seed=1)
    intra, inter = objectives_by_definition(graph, every_partition(len(graph))).T
    for gamma in 2 ** np.arange(-4, 5, 0.5):
        optimum = (1 - intra - gamma * inter).max()
        assert front.select(resolution=gamma).modularity_at(gamma) == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(5))
def test_known_optima_are_reached(seed):
    for graph, optimum in [
        (nx.karate_club_graph(), 0.419790),
        (nx.les_miserables_graph(), 0.560008),
    ]:
        front = mocd.hpmocd(graph, weight=None, seed=seed)
        assert front.select("modularity").modularity == pytest.approx(optimum, abs=1e-6)


def test_one_front_matches_leiden_on_the_rungs_and_between_them():
    """Both are random, so one value in twenty may go to Leiden by a hair."""
    front = mocd.hpmocd(GEOMETRIC, seed=1)
    peer = igraph.Graph(len(GEOMETRIC), list(GEOMETRIC.edges))
    random.seed(1)
    leads = []
    for gamma in np.geomspace(1 / 8, 128, 61):
        found = peer.community_leiden("modularity", resolution=gamma, n_iterations=2).membership
        ours = front.select(resolution=gamma).modularity_at(gamma)
        leads.append(ours - peer.modularity(found, resolution=gamma))
    assert np.mean(np.array(leads) > -1e-12) >= 0.95
    assert min(leads) > -1e-4


def test_the_front_keeps_up_with_leiden_where_only_weak_nodes_share_a_community():
    graph = mocd.Graph(nx.powerlaw_cluster_graph(1000, 1, 0.5, seed=1))
    front = mocd.hpmocd(graph, seed=1)
    for gamma in (256, 362, 512, 724, 1024):
        single = mocd.leiden(graph, resolution=gamma, seed=1)
        assert front.select(resolution=gamma).quality_at(gamma) > single.quality_at(gamma) - 0.005


def test_the_front_runs_from_components_to_singletons_with_no_wide_gap():
    graph = nx.grid_2d_graph(100, 100)
    front = mocd.hpmocd(graph, seed=1, generations=4)
    counts = np.array([partition.n_communities for partition in front])
    assert len(front) >= 40
    assert (*counts[:2], counts[-1]) == (1, 2, len(graph))
    assert (counts[1:] <= 2 * counts[:-1]).all()
    assert np.diff(front.objectives[:, 0]).max() < 0.1


def test_low_counts_that_are_best_at_no_resolution_are_on_the_front():
    front = mocd.hpmocd(planted(groups=8, size=30), seed=1)
    assert set(range(1, 9)) <= {partition.n_communities for partition in front}


def test_a_requested_resolution_is_searched():
    def quality(**options):
        front = mocd.hpmocd(GEOMETRIC, seed=1, generations=4, **options)
        return front.select(resolution=38).modularity_at(38)

    assert quality(resolution=38) > quality()


@pytest.mark.parametrize(("resolution", "count"), [(0, 1), (1e-300, 1), (1e300, 34)])
def test_extreme_resolutions_give_the_ends_of_the_front(resolution, count):
    assert mocd.hpmocd(nx.karate_club_graph(), resolution=resolution).best.n_communities == count


def test_the_default_effort_suits_the_graph():
    assert mocd.hpmocd(nx.karate_club_graph(), seed=1).stopped_by == "stalled"
    front = mocd.hpmocd(nx.grid_2d_graph(70, 70), seed=1, threads=1)
    assert front.stopped_by == "effort"
    again = mocd.hpmocd(nx.grid_2d_graph(70, 70), seed=1, threads=3)
    assert (again, again.history) == (front, front.history)


def test_more_generations_never_lose_at_any_resolution():
    short, long = (mocd.hpmocd(GEOMETRIC, seed=1, generations=count) for count in (1, 6))
    gains = [
        long.select(resolution=gamma).modularity_at(gamma)
        - short.select(resolution=gamma).modularity_at(gamma)
        for gamma in np.geomspace(0.1, 100, 30)
    ]
    assert min(gains) > -1e-12
    assert max(gains) > 1e-5


@pytest.mark.parametrize("weight", [0.1, 1 / 3, 1e-3])
def test_ties_that_round_differently_do_not_loop(weight):
    graph = nx.Graph()
    graph.add_weighted_edges_from((u, v, weight) for u, v in nx.grid_2d_graph(8, 8, True).edges)
    graph.add_edge("a", "b", weight=0.7 * weight)  # so that the equal weights are not dropped
    assert mocd.hpmocd(graph, seed=1).select("modularity").modularity > 0.4
