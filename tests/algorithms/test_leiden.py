"""`leiden`: one partition at one resolution."""

import math
import pickle
import random

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import mocd_plugin as mocd
from support import HOSTS, assert_connected, assert_scored_as_networkx_does, contents, run
from support.models import drawn_case

KARATE = nx.karate_club_graph()
#: Large enough that moves go in batches, and every step in pieces.
LARGE = nx.random_geometric_graph(9000, 0.022, seed=1)
MATRIX = nx.to_scipy_sparse_array(LARGE, dtype=float)


@pytest.mark.parametrize("host", HOSTS.values(), ids=HOSTS)
def test_every_host_gives_one_partition_with_its_true_score(host):
    weights = [weight for *_, weight in KARATE.edges(data="weight")]
    found = run(mocd.leiden, host, 34, list(KARATE.edges), weights, resolution=1.5, seed=1)
    assert found == mocd.leiden(KARATE, resolution=1.5, seed=1)
    assert_scored_as_networkx_does([found], KARATE)


@pytest.mark.parametrize("iterations", [1, 2, None])
@pytest.mark.parametrize("options", [{}, {"max_size": 40}, {"quality": "cpm", "resolution": 0.05}])
def test_any_number_of_threads_gives_the_same_connected_communities(iterations, options):
    one, *others = (
        mocd.leiden(MATRIX, iterations=iterations, seed=1, threads=threads, **options)
        for threads in (1, 2, 5)
    )
    assert contents(others) == contents([one, one])
    assert_connected(one, LARGE)
    assert np.bincount(one.labels).max() <= options.get("max_size", len(LARGE))


@pytest.mark.parametrize("resolution", [0.3, 1, 20])
def test_it_is_as_good_as_igraphs(resolution):
    peer = igraph.Graph(len(LARGE), list(LARGE.edges))
    random.seed(1)
    for ours, theirs in [(2, 2), (None, -1)]:
        labels = peer.community_leiden("modularity", resolution=resolution, n_iterations=theirs)
        found = mocd.leiden(MATRIX, resolution=resolution, iterations=ours, seed=1)
        floor = peer.modularity(labels, resolution=resolution) - 0.001
        assert found.modularity_at(resolution) > floor


@pytest.mark.parametrize("seed", range(30))
def test_every_model_ends_where_no_node_would_rather_be_alone(seed):
    case, gamma = drawn_case(seed), 2 ** random.Random(seed).uniform(-3, 2)
    found = mocd.leiden(case.graph, resolution=gamma, seed=seed, **case.options)
    labels = found.to_dict()
    assert found.quality_at(gamma) == pytest.approx(case.quality(labels, gamma), abs=1e-9)
    assert case.keeps_fixed(labels)
    for moved in filter(case.keeps_fixed, (labels | {node: -1} for node in labels)):
        assert case.quality(moved, gamma) <= found.quality_at(gamma) + 1e-3


def test_it_never_ends_below_its_start():
    start = mocd.hpmocd(MATRIX, seed=1, generations=2, resolution=3).best
    for seed in range(3):
        found = mocd.leiden(MATRIX, resolution=3, iterations=1, initial=start, seed=seed)
        assert found.modularity_at(3) >= start.modularity_at(3) - 1e-12


def test_a_start_that_breaks_the_size_or_the_pins_is_mended():
    found = mocd.leiden(KARATE, initial=[0] * 34, max_size=5, fixed={0: "a", 1: "b", 33: "a"})
    assert np.bincount(found.labels).max() <= 5
    assert found.labels[0] == found.labels[33] != found.labels[1]


@pytest.mark.parametrize("size", [0, 1, 3])
def test_nodes_without_edges_stay_alone(size):
    for graph in (nx.empty_graph(size), scipy.sparse.csr_array((size, size))):
        assert mocd.leiden(graph).n_communities == size


def test_the_extreme_resolutions_give_components_and_singletons():
    graph = nx.disjoint_union(KARATE, KARATE)
    assert mocd.leiden(graph, resolution=0).n_communities == 2
    assert mocd.leiden(graph, resolution=1e300).n_communities == 68


def test_the_partition_serves_as_any_other():
    found = mocd.leiden(KARATE, seed=1)
    assert math.isnan(found.stability)
    assert found.resolution_range is None
    assert pickle.loads(pickle.dumps(found)) == found
    assert found.objectives == pytest.approx(
        [mocd.score(KARATE, found)[n] for n in ("intra", "inter")]
    )
    assert 0.5 < found.confidence(KARATE).mean() <= 1
    assert "nan" not in found._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"iterations": 0}, "iterations"),
        ({"iterations": -1}, "iterations"),
        ({"resolution": -1}, "resolution"),
        ({"max_size": 0}, "max_size"),
        ({"initial": [[0] * 34, [1] * 34]}, "one partition"),
        ({"fixed": {0: 1, 1: 1}, "max_size": 1}, "fixed to one label"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        mocd.leiden(KARATE, **options)


def test_a_start_counts_where_only_signs_join_nodes():
    loops = nx.Graph([(0, 0, {"weight": -1}), (1, 1, {"weight": -1})])
    assert mocd.leiden(loops, signed=True, initial=[0, 0]).n_communities == 1
