"""The clusterer for scikit-learn."""

import pickle

import joblib
import numpy as np
import pandas
import pytest
import scipy.sparse
from sklearn.datasets import load_iris, make_blobs
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import KNeighborsTransformer, kneighbors_graph
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

import mocd_plugin as mocd
from mocd_plugin.sklearn import HPMOCD, _threads

POINTS, KINDS = make_blobs(200, centers=[(0, 0), (0, 9), (50, 0), (50, 20)], random_state=0)


@parametrize_with_checks(
    [HPMOCD(), HPMOCD(3, generations=1), HPMOCD(affinity="precomputed", generations=1)]
)
def test_scikit_learns_own_checks(estimator, check):
    if estimator.affinity == "precomputed" and "check_clustering" in repr(check):
        pytest.skip("this check passes points of two columns, whatever the estimator's tags say")
    check(estimator)


def test_it_finds_the_count_in_a_pipeline():
    pipeline = make_pipeline(StandardScaler(), HPMOCD(random_state=0))
    labels = pipeline.fit_predict(pandas.DataFrame(POINTS, columns=["x", "y"]))
    fitted = pickle.loads(pickle.dumps(pipeline))[-1]
    assert adjusted_rand_score(labels, KINDS) == 1
    assert fitted.n_clusters_ == fitted.front_.best.n_communities == 4
    assert fitted.front_.best.confidence(fitted.affinity_matrix_).min() > 0.5


@pytest.mark.parametrize("count", [None, 2])
def test_a_handful_of_samples_is_clustered_by_its_values(count):
    labels = HPMOCD(count, random_state=0).fit_predict([[0], [10], [0.1], [10.1], [0.2], [10.2]])
    assert labels.tolist() == [0, 1, 0, 1, 0, 1]


def test_each_way_to_give_the_neighbours_gives_one_front():
    arcs = kneighbors_graph(POINTS, 15)
    expected = mocd.hpmocd(arcs.maximum(arcs.T), seed=5)
    by_distances = HPMOCD(metric="precomputed", random_state=5)
    assert HPMOCD(random_state=5, n_jobs=-2).fit(POINTS).front_ == expected
    assert HPMOCD(random_state=5).fit(scipy.sparse.coo_array(POINTS)).front_ == expected
    assert by_distances.fit(pairwise_distances(POINTS)).front_ == expected
    assert (
        make_pipeline(KNeighborsTransformer(n_neighbors=15), by_distances).fit(POINTS)[-1].front_
        == expected
    )
    assert (
        HPMOCD(affinity="precomputed", random_state=5).fit(arcs.maximum(arcs.T)).front_ == expected
    )


def test_a_kernels_diagonal_is_ignored_and_left_as_it_was():
    kernel = rbf_kernel(POINTS, gamma=0.2)
    one = HPMOCD(affinity="precomputed", random_state=0).fit(kernel)
    assert (kernel.diagonal() == 1).all()
    assert adjusted_rand_score(one.labels_, KINDS) == 1
    assert one.affinity_matrix_.diagonal().sum() == 0


@pytest.mark.parametrize("count", [1, 2, 3, 4, 9])
def test_any_count_is_met_though_the_graph_has_four_components(count):
    labels = HPMOCD(count, random_state=0).fit_predict(POINTS)
    assert set(labels) == set(range(count))
    if count in (2, 3):  # the nearest blobs join first
        assert adjusted_rand_score(labels, np.array([0, 0, 1, count - 1])[KINDS]) == 1


def test_the_resolution_and_the_global_seed_are_heeded():
    points = load_iris().data
    counts = [HPMOCD(resolution=one, random_state=0).fit(points).n_clusters_ for one in (0.05, 5)]
    assert counts[0] < counts[1]
    seeds = set()
    for _ in range(2):
        np.random.seed(1)  # noqa: NPY002
        seeds.add(HPMOCD(generations=1).fit(points).front_.seed)
    assert len(seeds) == 1


@pytest.mark.parametrize(
    ("options", "table", "message"),
    [
        ({"affinity": "rbf"}, POINTS, "affinity must be one of"),
        ({"n_clusters": 201}, POINTS, "n_clusters must be an integer from 1 to 200"),
        ({"n_neighbors": 0}, POINTS, "n_neighbors must be"),
        ({"n_jobs": 0}, POINTS, "n_jobs must be"),
        ({"affinity": "precomputed"}, abs(POINTS), "must be square"),
        ({"affinity": "precomputed"}, -np.eye(3), "Negative values"),
        ({"affinity": "precomputed", "n_clusters": 2}, np.eye(3), "has 3 components"),
    ],
)
def test_a_fault_is_named(options, table, message):
    with pytest.raises(ValueError, match=message):
        HPMOCD(**options).fit(table)


def test_thousands_of_components_are_joined_by_their_nearest_neighbours():
    random = np.random.default_rng(0)
    clouds = np.repeat(np.arange(4), 400)
    centres = 100 * clouds[:, None] + random.random((1600, 2))
    X = np.repeat(centres, 3, axis=0) + 1e-7 * random.normal(size=(4800, 2))
    labels = HPMOCD(4, n_neighbors=2, generations=1, random_state=0).fit_predict(X)
    assert len(set(zip(labels, np.repeat(clouds, 3), strict=True))) == 4


def test_no_n_jobs_follows_joblibs_configuration():
    assert _threads(None) == _threads(-1)
    with joblib.parallel_config(n_jobs=7):
        assert (_threads(None), _threads(3)) == (7, 3)
