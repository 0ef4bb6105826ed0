"""The default answer splits nothing that is whole, and a number of communities means good ones."""

import pickle

import anndata
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from sklearn import datasets
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import kneighbors_graph

import mocd_plugin as mocd
from mocd_plugin.points.cloud import _nearest
from mocd_plugin.sklearn import HPMOCD
from support import assert_connected, assert_scored_as_networkx_does

MOONS = datasets.make_moons(500, noise=0.05, random_state=0)
UNEQUAL = datasets.make_blobs([1000, 100, 100], centers=[[0, 0], [20, 0], [0, 20]], random_state=0)
CLOUD = np.random.default_rng(0).normal(size=(600, 12))


def graph_of(points):
    arcs = kneighbors_graph(points, 15)
    return arcs.maximum(arcs.T)


def cells_of(points, **params):
    """As `scanpy.pp.neighbors` leaves them."""
    cells = anndata.AnnData(points)
    cells.obsp["connectivities"] = graph_of(points)
    cells.obsp["distances"] = kneighbors_graph(points, 15, mode="distance")
    keys = {"connectivities_key": "connectivities", "distances_key": "distances"}
    cells.uns["neighbors"] = keys | {"params": {"metric": "euclidean"} | params}
    return cells


@pytest.mark.parametrize(("points", "classes"), [MOONS, UNEQUAL])
def test_a_very_stable_coarse_partition_overrules_tiles(points, classes, tmp_path):
    front = mocd.hpmocd(graph_of(points), seed=1)
    assert front.select("plateau").n_communities > 5
    assert adjusted_rand_score(classes, front.best.labels) == 1
    assert front.best in front.scales()
    assert (
        front.select(known={0: classes[0], int(np.argmax(classes != classes[0])): 9}) == front.best
    )
    front.save(tmp_path / "front.npz")
    assert mocd.load(tmp_path / "front.npz").best == front.best
    assert mocd.hierarchy(graph_of(points), seed=1)[0] == front.best


def test_detached_crumbs_do_not_overrule_faint_communities():
    graph = nx.planted_partition_graph(6, 60, 0.12, 0.025, seed=1)
    graph.add_edge("one", "other")
    assert mocd.hpmocd(graph, seed=1).best.n_communities > 4


def test_noisy_circles_are_found_by_their_bottlenecks():
    points, classes = datasets.make_circles(1800, noise=0.075, factor=0.5, random_state=3)
    assert mocd.hpmocd(graph_of(points), seed=0).best.n_communities > 5
    assert adjusted_rand_score(classes, HPMOCD(random_state=0).fit_predict(points)) > 0.95


@pytest.mark.parametrize(
    ("points", "metric"),
    [
        (CLOUD, "euclidean"),
        (CLOUD[:, :2], "manhattan"),
        (CLOUD + 3, "cosine"),
        (scipy.sparse.csr_matrix(CLOUD + 3), "cosine"),
        (CLOUD + np.arange(12), "correlation"),
        (np.random.default_rng(0).uniform(size=(600, 3)).astype(np.float32), "euclidean"),
        (np.random.default_rng(0).standard_t(4, size=(600, 5)), "euclidean"),
    ],
)
def test_one_cloud_is_one_cluster(points, metric):
    fitted = HPMOCD(metric=metric, random_state=0).fit(points)
    assert (fitted.n_clusters_, fitted.front_.has_structure) == (1, False)
    assert fitted.front_.select(resolution=1).n_communities > 3


@pytest.mark.parametrize("given", [{"n_clusters": 3}, {"resolution": 1}])
def test_what_the_caller_asks_for_overrules_the_cloud(given):
    assert HPMOCD(**given, random_state=0).fit(CLOUD).n_clusters_ >= 3


def test_clouds_that_touch_stay_apart():
    classes = np.arange(600) % 3
    points = CLOUD + 3.5 * np.eye(12)[classes]
    assert adjusted_rand_score(classes, HPMOCD(random_state=0).fit_predict(points)) > 0.85


def test_clouds_with_a_faint_gap_are_neither_joined_nor_tiled():
    points = np.random.default_rng(1).normal(size=(800, 2))
    points[:400, 0] += 3
    fitted = HPMOCD(random_state=0).fit(points)
    assert fitted.n_clusters_ == 2 < fitted.front_.select("plateau").n_communities


def test_a_joined_partition_is_scored_and_kept_like_any_other(tmp_path):
    """The small clusters have parts, which the front can only offer together with tiles."""
    random = np.random.default_rng(1)
    centres = np.array([[40.0, 0], [40, 5], [0, 40], [5, 40]]).repeat(40, axis=0)
    points = np.vstack([random.normal(size=(1500, 2)), centres + random.normal(size=(160, 2))])
    fitted = HPMOCD(random_state=0).fit(points)
    front = fitted.front_
    assert len(set(fitted.labels_[:1500])) == 1
    assert fitted.labels_.tolist() == front.best.labels.tolist()
    assert_scored_as_networkx_does(
        [front.best], nx.from_scipy_sparse_array(fitted.affinity_matrix_)
    )
    front.save(tmp_path / "front.npz")
    for copy in (mocd.load(tmp_path / "front.npz"), pickle.loads(pickle.dumps(front))):
        assert (copy, copy.best) == (front, front.best)


def test_the_neighbours_of_a_sample_are_the_true_ones():
    neighbours, distances = _nearest(CLOUD)
    expected = kneighbors_graph(CLOUD, 15, mode="distance")
    assert np.array_equal(np.sort(neighbours), np.sort(expected.indices.reshape(-1, 15)))
    assert np.allclose(distances, np.sort(expected.data.reshape(-1, 15)))


@pytest.mark.parametrize("size", [2, 3, 5, 12, 40])
def test_few_or_equal_points_are_clustered(size):
    for points in (CLOUD[:size], np.ones((size, 3)), CLOUD[:size, :1].round()):
        assert len(HPMOCD(random_state=0).fit_predict(points)) == size


def test_cells_of_one_cloud_have_no_structure():
    cells = cells_of(CLOUD)
    with pytest.warns(UserWarning, match="No community structure"):
        mocd.tl.hpmocd(cells, scales=True, confidence=True, robustness=True)
    assert cells.obs["hpmocd"].nunique() == 1
    assert not cells.uns["hpmocd"]["has_structure"]
    assert cells.uns["hpmocd"]["modularity"] == pytest.approx(0)
    assert mocd.tl.hpmocd(cells, 1.0, out=True).categories.size > 3


@pytest.mark.filterwarnings("ignore:No community structure")
def test_a_cluster_without_parts_stays_whole_under_restrict_to():
    classes = np.arange(600) % 2
    cells = cells_of(CLOUD + 6 * np.eye(12)[classes])
    classes[1] = 0  # a cell whose neighbours are all in the other cluster
    cells.obs["type"] = classes.astype(str)
    for seed in range(3):
        mocd.tl.hpmocd(cells, restrict_to=("type", ["0"]), random_state=seed)
        assert set(cells.obs["hpmocd_R"]) == {"0,0", "1"}


@pytest.mark.filterwarnings("ignore:No community structure")
def test_points_that_did_not_make_the_graph_are_not_used():
    cells = cells_of(CLOUD)
    cells.obsm["X_pca"] = CLOUD[::-1].copy()
    cells.uns["neighbors"] = {"params": {"n_pcs": np.array([12])}}  # as in an old file
    assert mocd.tl.hpmocd(cells, out=True).categories.size == 1  # by X
    cells.X = CLOUD[::-1].copy()
    assert mocd.tl.hpmocd(cells, out=True).categories.size > 3


def blocks_with_whiskers():
    """Cutting off a whisker is the cheapest cut, so the front's coarse end is made of those."""
    graph = nx.planted_partition_graph(8, 50, 0.25, 0.012, seed=1)
    for host in range(0, 400, 20):
        whisker = range(len(graph), len(graph) + 4 + host % 7)
        graph.add_edges_from([(host, whisker[0]), *nx.complete_graph(whisker).edges])
    return graph


def test_a_number_of_communities_means_good_ones(tmp_path):
    graph = blocks_with_whiskers()
    front = mocd.hpmocd(graph, seed=1)
    front.save(tmp_path / "front.npz")
    copies = mocd.load(tmp_path / "front.npz", graph=graph), pickle.loads(pickle.dumps(front))
    for count in (2, 3, 4, 8):
        chosen = front.select(n_communities=count)
        aimed = mocd.hpmocd(graph, n_communities=count, seed=1).best
        assert chosen.modularity > 0.93 * aimed.modularity > 0.3
        assert_connected(chosen, graph)
        assert_scored_as_networkx_does([chosen], graph)
        assert all(copy.select(n_communities=count) == chosen for copy in copies)
        assert len(copies[0].select(n_communities=count).summary()) == count


def test_no_level_holds_most_of_a_graph_that_has_a_sound_split():
    for graph in (blocks_with_whiskers(), nx.les_miserables_graph()):
        levels = mocd.hierarchy(graph, max_size=5, seed=1)
        assert len(levels[0].communities[0]) <= len(graph) / 2
        assert len(levels) <= 6


def test_the_last_level_does_not_crumble():
    edges = np.random.default_rng(1).permutation(
        nx.powerlaw_cluster_graph(900, 3, 0.7, seed=1).edges
    )
    graph = mocd.Graph(mocd.from_edges(edges[:2000]))
    levels = mocd.hierarchy(graph, max_size=10, seed=1)
    for day in range(150):
        gone = np.arange(20 * day, 20 * day + 20)
        added, removed = (edges[rows % len(edges)] for rows in (gone + 2000, gone))
        graph = graph.with_changes(add=added, remove=removed)
        levels = levels.update(graph, seed=day)
    assert len(levels[-1].communities[0]) <= 10
    assert levels[-1].modularity > mocd.hierarchy(graph, max_size=10, seed=1)[-1].modularity - 0.04


def test_robustness_is_nan_for_what_no_trial_can_test():
    graph = nx.disjoint_union_all(
        [nx.complete_graph(20)] * 2 + [nx.path_graph(3), nx.empty_graph(1)]
    )
    assert np.isnan(mocd.leiden(graph, seed=1).robustness()).tolist() == [False, False, True, True]


@pytest.mark.parametrize(
    "graph", [blocks_with_whiskers(), nx.les_miserables_graph(), graph_of(CLOUD)]
)
def test_every_resolution_of_the_plateau_scores_nearly_as_well(graph):
    front = mocd.hpmocd(graph, seed=1)
    low, high = front.plateau
    for gamma in np.geomspace(max(low, 1e-6) * 1.001, high / 1.001, 50):
        one = front.select(resolution=gamma)
        assert one.modularity * one.stability >= 0.85 * front.best.modularity * front.best.stability
