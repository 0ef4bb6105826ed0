"""MOGGA+, PCACD, I-NSGAII and the papers' baselines."""

import inspect
import itertools
import statistics

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import mocd_plugin as mocd
from mocd_plugin import _core
from support import assert_connected, planted

KARATE = nx.Graph(nx.karate_club_graph().edges)
GRID = nx.grid_2d_graph(12, 12)
NAMES = ("mogga", "pcacd", "insga2", "moganet")


@pytest.mark.parametrize(
    ("name", "defaults"),
    [
        ("mogga", (200, 200, 1, 1)),
        ("pcacd", (100, 100, 0.8, 0.1)),
        ("insga2", (100, 50, 0.6, 0.4)),
        ("moganet", (300, 30, 0.8, 0.2)),
        ("shi_mocd", (100, 100, 0.6, 0.4)),
        ("krm", (100, 100, 0.8, None)),
        ("ccm", (200, 100, 0.8, None)),
    ],
)
def test_the_papers_defaults_come_near_karates_optimum(name, defaults):
    front = getattr(mocd, name)(KARATE, seed=1)
    keys = ("population", "generations", "crossover_rate", "mutation_rate")
    assert tuple(front.options[key] for key in keys) == defaults
    assert front.best is front.select("modularity")
    assert front.best.modularity > 0.39


@pytest.mark.parametrize("name", ["mogga", "insga2", "moganet"])
@pytest.mark.parametrize(
    "objectives",
    [
        None,
        ("conductance", "imbalance"),
        ("modularity", "tightness", "imbalance"),
        ("intra", "inter", "community_score"),
    ],
)
def test_a_front_is_well_scored_and_non_dominated(name, objectives):
    algorithm, graph = getattr(mocd, name), nx.les_miserables_graph()
    objectives = objectives or inspect.signature(algorithm).parameters["objectives"].default
    front = algorithm(graph, objectives=objectives, population=30, generations=15, seed=1)
    assert front.objective_names == objectives
    for partition in front:
        scores = mocd.score(graph, partition)
        assert partition.objectives == pytest.approx([scores[one] for one in objectives])
    costs = front.objectives * [-1 if _core.MAXIMISED[one] else 1 for one in objectives]
    counts = [partition.n_communities for partition in front]
    assert counts == sorted(counts)
    assert len(set(front)) == len(front)
    for one, other in itertools.permutations(range(len(front)), 2):
        assert not (costs[one] <= costs[other]).all() or (
            name == "mogga" and counts[one] != counts[other]
        )


@pytest.mark.parametrize(
    "objectives", [("modularity",), "intra", ("intra", "intra"), ("intra", "size"), NAMES]
)
def test_bad_objectives_list_the_good_ones(objectives):
    with pytest.raises(ValueError, match=r"objectives must be two or three of .*tightness"):
        mocd.moganet(KARATE, objectives=objectives)


@pytest.mark.parametrize(("asked", "counts"), [(None, range(2, 11)), (4, [4]), ((3, 5), [3, 4, 5])])
def test_mogga_keeps_a_connected_set_for_each_count(asked, counts):
    front = mocd.mogga(GRID, n_communities=asked, generations=40, seed=1)
    assert {partition.n_communities for partition in front} == set(counts)
    for partition in front:
        assert_connected(partition, GRID)


def test_mogga_finds_four_equal_zones_of_a_grid():
    front = mocd.mogga(GRID, n_communities=4, seed=1)
    even = front.select(lambda partition: -partition.objectives[1])
    assert np.bincount(even.labels).tolist() == [36] * 4
    assert even.modularity > 0.62  # the four squares have 0.659


def test_mogga_counts_each_component_as_a_community():
    graph = nx.disjoint_union_all([GRID, nx.path_graph(3), nx.empty_graph(1)])
    assert mocd.mogga(graph, generations=2)[0].n_communities == 3
    assert mocd.mogga(graph, n_communities=2, generations=2).best.n_communities == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mocd.mogga(KARATE, n_communities=1), "n_communities must be an integer from 2"),
        (lambda: mocd.mogga(KARATE, n_communities=35), "only 34 nodes"),
        (lambda: mocd.mogga(KARATE, n_communities=(2, 30), population=10), "spans 29 counts"),
        (lambda: mocd.pcacd(KARATE, islands=101), "islands must be an integer from 1 to 100"),
        (lambda: mocd.pcacd(KARATE, population=4), "not 8; it cannot exceed population"),
        (lambda: mocd.pcacd(KARATE, local_search="no"), "local_search must be True or False"),
        (lambda: mocd.ganet(KARATE, mutation_rate=None), "mutation_rate must be a number"),
        (lambda: mocd.insga2(KARATE, diversity=-1), "diversity must be an integer from 0"),
    ],
)
def test_their_own_bad_options_are_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_pcacds_local_search_helps_and_its_islands_cost_little():
    def quality(**options):
        fronts = (mocd.pcacd(planted(8, 20), seed=seed, **options) for seed in range(3))
        return statistics.mean(front.best.modularity for front in fronts)

    one_island = quality(islands=1)
    assert one_island > quality(islands=1, local_search=False) + 0.002
    assert quality() == pytest.approx(one_island, abs=0.01)


def test_ganet_gives_one_partition_which_saves_and_plots(tmp_path):
    front = mocd.ganet(KARATE, seed=1)
    (only,) = front
    (score,) = only.objectives
    assert score == pytest.approx(mocd.score(KARATE, only)[front.objective_names[0]])
    assert front.hypervolume() == pytest.approx(score)
    assert only.modularity > 0.38
    front.save(tmp_path / "front.npz")
    assert mocd.load(tmp_path / "front.npz") == front
    assert front.plot(Figure().subplots()).lines


def test_the_diversity_strategy_can_be_turned_off():
    assert mocd.insga2(GRID, seed=1, diversity=0) != mocd.insga2(GRID, seed=1)


@pytest.mark.parametrize("name", ["insga2", "moganet"])
def test_one_community_does_not_take_over_a_front_whose_objectives_favour_it(name):
    front = getattr(mocd, name)(KARATE, objectives=("conductance", "imbalance"), seed=1)
    assert front[0].n_communities > 1


@pytest.mark.parametrize("name", NAMES)
def test_the_last_progress_gives_the_fronts_size(name):
    front = getattr(mocd, name)(KARATE, seed=1)
    assert front.history[-1].front_size == pytest.approx(len(front), rel=0.1)


def test_shis_mutation_leaves_room_for_selection():
    """Read as a gene's, its rate of 0.4 made the search nearly random."""
    graph = nx.planted_partition_graph(10, 12, 0.7, 0.03, seed=1)
    as_a_genes = mocd.evolve(
        graph, operators="locus", selection="pesa2", crossover_rate=0.6, mutation_rate=0.4, seed=1
    )
    assert mocd.shi_mocd(graph, seed=1).best.modularity > as_a_genes.best.modularity + 0.03


def test_cdrme_finds_planted_groups_and_keeps_the_non_dominated_candidates():
    # networkx's own generator gives another graph in some of its releases.
    groups = np.arange(180) // 30
    chance = np.where(groups[:, None] == groups, 0.4, 0.005)
    graph = nx.Graph(np.triu(np.random.default_rng(1).random((180, 180)) < chance, 1).astype(int))
    graph.add_edges_from([("a", "b"), ("c", "d")])  # too small to get a centre
    front = mocd.cdrme(graph, seed=1)
    assert front.best is front.select("modularity")
    found = [mocd.cdrme(graph, seed=seed).best for seed in range(10)]
    assert np.mean([one.compare(dict(enumerate(groups)))["ami"] for one in found]) > 0.8
    assert (np.diff(front.objectives, axis=0) * [1, -1] > 0).all()
    assert len(front) > 5
    for partition in front:
        assert_connected(partition, graph)
        assert partition.modularity == pytest.approx(
            nx.community.modularity(graph, partition.communities)
        )


def test_cdrme_searches_without_the_weights_and_its_options_count():
    graph = nx.les_miserables_graph()
    weighted, plain = (mocd.cdrme(graph, weight=w, population=2, seed=1) for w in ("weight", None))
    assert weighted[-1] == plain[-1]
    assert weighted[-1].modularity != plain[-1].modularity
    for option in ({"walks": 1}, {"threshold": 0}):
        assert mocd.cdrme(graph, seed=1, **option) != mocd.cdrme(graph, seed=1)
