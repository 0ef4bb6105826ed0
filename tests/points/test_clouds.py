"""The default answer on points splits no cloud that is whole into tiles."""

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
from support import assert_scored_as_networkx_does
from support.shapes import CLOUD, neighbour_graph

MOONS = datasets.make_moons(500, noise=0.05, random_state=0)
UNEQUAL = datasets.make_blobs([1000, 100, 100], centers=[[0, 0], [20, 0], [0, 20]], random_state=0)


def cells_of(points, **params):
    """As `scanpy.pp.neighbors` leaves them."""
    cells = anndata.AnnData(points)
    cells.obsp["connectivities"] = neighbour_graph(points)
    cells.obsp["distances"] = kneighbors_graph(points, 15, mode="distance")
    keys = {"connectivities_key": "connectivities", "distances_key": "distances"}
    cells.uns["neighbors"] = keys | {"params": {"metric": "euclidean"} | params}
    return cells


@pytest.mark.parametrize(("points", "classes"), [MOONS, UNEQUAL])
def test_a_very_stable_coarse_partition_overrules_tiles(points, classes, tmp_path):
    front = mocd.hpmocd(neighbour_graph(points), seed=1)
    assert front.select("plateau").n_communities > 5
    assert adjusted_rand_score(classes, front.best.labels) == 1
    assert front.best in front.scales()
    assert (
        front.select(known={0: classes[0], int(np.argmax(classes != classes[0])): 9}) == front.best
    )
    front.save(tmp_path / "front.npz")
    assert mocd.load(tmp_path / "front.npz").best == front.best
    assert mocd.hierarchy(neighbour_graph(points), seed=1)[0] == front.best


def test_noisy_circles_are_found_by_their_bottlenecks():
    points, classes = datasets.make_circles(1800, noise=0.075, factor=0.5, random_state=3)
    assert mocd.hpmocd(neighbour_graph(points), seed=0).best.n_communities > 5
    assert adjusted_rand_score(classes, HPMOCD(random_state=0).fit_predict(points)) > 0.95


@pytest.mark.parametrize(
    ("points", "metric"),
    [
        (CLOUD, "euclidean"),
        (CLOUD[:, :2], "manhattan"),
        (CLOUD + 3, "cosine"),
        (scipy.sparse.csr_matrix(CLOUD + 3), "cosine"),
        (CLOUD + np.arange(12), "correlation"),
        (np.random.default_rng(1).uniform(size=(600, 3)).astype(np.float32), "euclidean"),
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


@pytest.mark.parametrize("width", [1, 5])
def test_a_placeholder_is_not_taken_for_the_points_where_no_distances_are_stored(width):
    """Blobs that touch have a stability under 0.85, so their points are looked at."""
    points = datasets.make_blobs(900, centers=6, cluster_std=2, random_state=1)[0]
    alone = mocd.hpmocd(neighbour_graph(points), seed=0).best
    assert alone.stability < 0.85
    for rows in (np.zeros((900, width)), np.random.default_rng(1).normal(size=(900, width))):
        cells = anndata.AnnData(rows, obsp={"connectivities": neighbour_graph(points)})
        cells.uns["neighbors"] = {"connectivities_key": "connectivities"}
        assert mocd.tl.hpmocd(cells, out=True).codes.tolist() == alone.labels.tolist()


def test_the_true_points_are_used_where_no_distances_are_stored():
    cells = cells_of(np.random.default_rng(1).normal(size=(600, 10)))
    del cells.obsp["distances"]
    with pytest.warns(UserWarning, match="No community structure"):
        assert len(mocd.tl.hpmocd(cells, out=True).categories) == 1
