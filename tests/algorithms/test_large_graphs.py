"""The way in which the default search treats a large graph, tried here on small ones."""

import igraph
import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from mocd_plugin._util.run_options import experiment
from support import contents

GRAPH = nx.random_geometric_graph(4500, 0.027, seed=1)
GROUPS = nx.planted_partition_graph(60, 25, 0.4, 0.002, seed=1)


def as_if_large(**tuning):
    return experiment(large_scan_work=0, min_synchronous_work=2000, **tuning)


def signed():
    graph = GROUPS.copy()
    for one, other, data in graph.edges(data=True):
        data["weight"] = 1.5 if one // 25 == other // 25 else -1
    return graph


CASES = {
    "plain": (GRAPH, {}),
    "directed": (nx.DiGraph(GROUPS.edges), {}),
    "potts": (GROUPS, {"quality": "cpm"}),
    "signed": (signed(), {"signed": True}),
    "fixed": (GROUPS, {"fixed": {0: "a", 1: "b", 700: "a"}}),
    "max_size": (GROUPS, {"max_size": 20}),
    "min_size": (GROUPS, {"min_size": 40}),
    "count": (GROUPS, {"n_communities": 7}),
}


@pytest.mark.parametrize("case", CASES)
def test_the_front_is_the_same_on_any_threads_and_keeps_what_was_asked(case):
    graph, options = CASES[case]
    fronts = []
    for threads in (1, 3, 5):
        with as_if_large(min_budget=0, max_budget=0):
            fronts.append(mocd.hpmocd(graph, seed=1, threads=threads, **options))
    assert contents(fronts[0]) == contents(fronts[1]) == contents(fronts[2])
    for partition in fronts[0]:
        sizes = np.bincount(partition.labels)
        assert options.get("min_size", 1) <= sizes.min()
        assert sizes.max() <= options.get("max_size", len(graph))
        assert len(sizes) == options.get("n_communities", len(sizes))
        if case == "fixed":
            assert partition.labels[0] == partition.labels[700] != partition.labels[1]


@pytest.mark.parametrize("graph", [GRAPH, nx.path_graph(20_000), nx.grid_2d_graph(120, 120)])
def test_without_a_budget_the_front_is_still_near_leiden_at_every_resolution(graph):
    with as_if_large(min_budget=0, max_budget=0):
        front = mocd.hpmocd(graph, seed=1)
    assert front.stopped_by == "effort"
    for gamma in np.geomspace(0.15, 1000, 14):
        single = mocd.leiden(graph, resolution=gamma, iterations=2, seed=1)
        found = front.select(resolution=gamma).modularity_at(gamma)
        assert found > single.modularity_at(gamma) - 0.004


def test_planted_groups_are_recommended_without_a_budget():
    with as_if_large(min_budget=0, max_budget=0):
        assert mocd.hpmocd(GROUPS, seed=1).best.n_communities == 60


@pytest.mark.parametrize("resolution", [None, 20])
def test_with_no_time_at_all_the_first_partition_is_returned(resolution):
    with as_if_large(min_timed_work=0) as run:
        front = mocd.hpmocd(GRAPH, seed=1, resolution=resolution, time_limit=1e-9)
    with as_if_large() as unhurried:
        mocd.hpmocd(GRAPH, seed=1, resolution=resolution, generations=1)
    work = [sum(row.work for row in one.phases() if not row.step) for one in (run, unhurried)]
    assert work[0] < work[1] / 4
    assert (len(front.history), front.stopped_by) == (1, "time_limit")
    gamma = resolution or 1
    single = mocd.leiden(GRAPH, resolution=gamma, iterations=2, seed=1)
    assert front.best.modularity_at(gamma) > single.modularity_at(gamma) - 0.005


def test_with_no_time_at_all_limits_are_still_met():
    with as_if_large(min_timed_work=0):
        front = mocd.hpmocd(GROUPS, seed=1, n_communities=7, time_limit=1e-9)
    assert {partition.n_communities for partition in front} == {7}


def test_a_small_graph_gets_its_whole_front_whatever_the_time_limit():
    hurried = mocd.hpmocd(nx.karate_club_graph(), seed=1, time_limit=1e-9)
    assert hurried == mocd.hpmocd(nx.karate_club_graph(), seed=1, generations=1)


def test_the_quick_mode_takes_no_more_work_than_the_default():
    work = []
    for generations in (None, 1, 2):
        with as_if_large(min_budget=0, max_budget=0) as run:
            mocd.hpmocd(GROUPS, seed=1, generations=generations)
        work.append(sum(row.work for row in run.phases() if not row.step))
    assert work[1] <= work[0] < 1.2 * work[1]
    assert work[1] < work[2]


def test_a_graph_beyond_the_cache_gives_one_well_scored_front_on_any_threads(algorithm):
    """From 65,536 nodes the core takes other ways, and idle threads help the busy ones."""
    draw = np.random.default_rng(1)
    starts = draw.integers(70_000, size=150_000)
    edges = np.column_stack([starts, (starts + draw.geometric(0.1, len(starts))) % 70_000])
    edges = np.unique(np.concatenate([edges, np.arange(70_000).reshape(-1, 2)]), axis=0)
    one, many = (algorithm(edges, generations=1, population=10, threads=n) for n in (1, 12))
    assert contents(one) == contents(many)
    expected = igraph.Graph(edges.tolist()).modularity(one.best.labels.tolist())
    assert one.best.modularity == pytest.approx(expected, abs=1e-12)
