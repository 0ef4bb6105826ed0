"""Searches that start from given partitions."""

import itertools

import igraph
import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import planted
from support.limits import assert_kept

GRID = nx.grid_2d_graph(20, 20)


def assert_no_worse(front, graph, partitions):
    for partition in partitions:
        scores = mocd.score(graph, partition)
        assert (front.objectives <= [scores["intra"] + 1e-12, scores["inter"] + 1e-12]).all(1).any()


SQUARES = {(x, y): (x // 5, y // 5) for x, y in GRID}
LABELS = [x // 5 * 4 + y // 5 for x, y in GRID]
SETS = list(nx.utils.groups(SQUARES).values())


@pytest.mark.parametrize(
    "initial",
    [
        LABELS,
        np.array(LABELS),
        SQUARES,
        SETS,
        [sorted(nodes) for nodes in SETS],
        igraph.Clustering(LABELS),
        [LABELS, [0] * 400],
        np.array([LABELS, LABELS]),
        [SETS, SQUARES],
    ],
)
def test_the_front_is_never_worse_than_a_partition_in_any_form(initial):
    idle = {"generations": 1, "crossover_rate": 0, "mutation_rate": 0, "population": 2, "seed": 1}
    with pytest.raises(AssertionError):
        assert_no_worse(mocd.hpmocd(GRID, **idle), GRID, [SQUARES])
    assert_no_worse(mocd.hpmocd(GRID, initial=initial, **idle), GRID, [SQUARES])


def test_an_earlier_front_is_matched_by_node_after_the_graph_has_changed():
    graph = planted(8, 30)
    earlier = mocd.hpmocd(graph, seed=1)
    changed = nx.Graph([("new", 5), *reversed(list(graph.edges))])
    changed.remove_node(7)
    front = mocd.hpmocd(changed, initial=earlier, generations=1, population=2, seed=2)
    assert_no_worse(front, changed, [{**one.to_dict(), "new": "alone"} for one in earlier])


def test_an_initial_partition_past_the_limits_does_not_break_them():
    assert_kept(mocd.hpmocd(GRID, initial=SQUARES, max_size=20, seed=1), GRID, max_size=20)


def test_an_initial_partition_that_does_not_fit_is_explained():
    with pytest.raises(ValueError, match="initial has 3 labels, but the graph has 400"):
        mocd.hpmocd(GRID, initial=[0, 0, 1])


def test_a_recent_front_halves_the_work_and_a_stale_one_does_not():
    host = nx.powerlaw_cluster_graph(3000, 3, 0.7, seed=1)
    front = mocd.hpmocd(host, seed=1)
    stale = mocd.hpmocd(nx.powerlaw_cluster_graph(3000, 3, 0.7, seed=2), seed=1)
    host.add_edges_from((node, 3000 + node) for node in range(20))
    work, fronts = {}, {}
    for name, initial in {"cold": None, "warm": front, "stale": stale}.items():
        with mocd._util.run_options.experiment() as record:
            fronts[name] = mocd.hpmocd(host, initial=initial, seed=2)
        work[name] = sum(row.work for row in record.phases())
    assert work["warm"] < 0.6 * work["cold"] < work["stale"]
    for name, gamma in itertools.product(("warm", "stale"), (0.5, 1, 8, 64)):
        found, cold = (fronts[key].select(resolution=gamma) for key in (name, "cold"))
        assert found.modularity_at(gamma) > cold.modularity_at(gamma) - 0.004


@pytest.mark.parametrize("as_labels", [False, True])
def test_an_initial_partition_is_improved_at_its_own_resolution(as_labels):
    host = nx.ring_of_cliques(300, 5)
    given = mocd.leiden(host, resolution=40, seed=1)
    graph = mocd.graph.problem.problem_for(given.graph, False, None, None)
    initial = [given.labels if as_labels else given]
    [found] = mocd.algorithms.initial.home_resolutions(graph, initial, [given.packed], None)
    assert mocd.leiden(host, resolution=found, seed=1) == given != mocd.leiden(host, seed=1)
