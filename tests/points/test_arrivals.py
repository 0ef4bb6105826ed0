"""`predict` and `update` of the estimator, `tl.hpmocd(update=)`, and `Partition.from_labels`."""

import pickle

import anndata
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_digits, make_blobs
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import NearestNeighbors, kneighbors_graph

import mocd_plugin as mocd
from mocd_plugin.points import nearest
from mocd_plugin.sklearn import HPMOCD

POINTS, KINDS = make_blobs(800, 8, centers=4, random_state=0)
OLD, NEW, NOVEL = POINTS[KINDS < 3][:500], POINTS[KINDS < 3][500:], POINTS[KINDS == 3][:100]
FAR = 60 * np.eye(8)[:3]


def graph_of_distances(rows, among):
    return NearestNeighbors(n_neighbors=16).fit(among).kneighbors_graph(rows, mode="distance")


#: The options of an estimator, and what it takes for some rows beside the fitted ones.
FORMS = {
    "points": ({}, lambda rows, among: rows),
    "distances": ({"metric": "precomputed"}, pairwise_distances),
    "neighbours": ({"metric": "precomputed"}, graph_of_distances),
    "kernel": ({"affinity": "precomputed"}, lambda rows, among: rbf_kernel(rows, among, 0.1)),
}


@pytest.mark.parametrize(("options", "given"), FORMS.values(), ids=FORMS)
def test_new_rows_are_placed_rejected_or_born(options, given):
    model = pickle.loads(pickle.dumps(HPMOCD(random_state=0, **options).fit(given(OLD, OLD))))
    before, stored = model.labels_.copy(), pickle.dumps(model)
    predicted = model.predict(given(NEW, OLD))
    assert np.mean(predicted == -1) <= 0.05
    assert adjusted_rand_score(predicted, KINDS[KINDS < 3][500:]) > 0.9
    assert (model.predict(given(np.vstack([NOVEL, FAR]), OLD)) == -1).all()
    assert pickle.dumps(model) == stored

    added = np.vstack([NEW, NOVEL, FAR])
    assert model.update(given(added, np.vstack([OLD, added]))) is model
    labels = np.split(model.labels_, np.cumsum([len(OLD), len(NEW), len(NOVEL)]))
    assert (labels[0] == before).all()
    assert np.mean(labels[1] == predicted) > 0.95
    assert set(labels[2]) == {3}
    assert set(labels[3]) == {-1}
    assert [change.event for change in model.changes_] == ["grew"] * 3 + ["born"]
    assert model.n_clusters_ == 4
    assert set(np.argsort(model.outlier_scores_)[-3:]) == set(range(700, 703))
    assert (
        np.mean(model.predict(given(POINTS[KINDS == 3][100:], np.vstack([OLD, added]))) == 3) > 0.9
    )


def test_foreign_rows_wait_until_enough_have_come():
    model = HPMOCD(random_state=0).fit(OLD).update(NOVEL[:8])
    assert set(model.labels_[500:]) == {-1}
    assert not model.changes_
    assert not model.update(NOVEL[:0]).changes_
    assert set(model.update(NOVEL[8:40]).labels_[500:]) == {3}


def test_a_flood_of_one_old_cluster_is_no_new_one():
    points, kinds = make_blobs([1100, 100, 100], 8, random_state=0)
    old = np.append(np.flatnonzero(kinds == 0)[:100], np.flatnonzero(kinds > 0))
    model = HPMOCD(random_state=0).fit(points[old]).update(np.delete(points, old, axis=0))
    assert [change.event for change in model.changes_] == ["grew"]


def test_a_large_batch_is_not_shattered():
    points, kinds = make_blobs([100, 100, 1000], 32, shuffle=False, random_state=0)
    assert HPMOCD(random_state=0).fit(points[:200]).update(points[200:]).n_clusters_ == 3
    arcs = kneighbors_graph(points, 15)
    placed = mocd.Partition.from_labels(arcs.maximum(arcs.T), [*kinds[:400], *[None] * 800])
    assert list(placed.to_dict().values()) == kinds.tolist()


def test_scrambled_digits_are_rejected():
    digits = load_digits().data
    model = HPMOCD(generations=1, random_state=0).fit(digits[::2])
    assert np.mean(model.predict(digits[1::2]) == -1) < 0.03
    assert np.mean(model.predict(np.random.default_rng(0).permuted(digits, axis=1)) == -1) > 0.9


def test_copies_of_a_point_are_no_outliers():
    model = HPMOCD(random_state=0).fit(np.repeat([[0.0, 0], [5, 5]], 40, axis=0))
    assert np.isfinite(model.outlier_scores_).all()
    assert model.predict([[0, 0], [5, 5], [50, 0]]).tolist() == [*model.labels_[[0, -1]], -1]


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_the_approximate_search_is_near_the_exact_one_on_any_threads(metric, monkeypatch):
    pytest.importorskip("faiss")
    points = make_blobs(6000, 16, centers=30, random_state=0)[0] + (metric == "euclidean") * 1e6
    lengths, exact = nearest.nearest(points, points, 0, 10, 2, metric)
    monkeypatch.setattr(nearest, "_MOST_PRODUCTS", 0)
    (near, found), (_, again) = (nearest.nearest(points, points, 0, 10, n, metric) for n in (1, 2))
    assert (found == again).all()
    assert np.mean(found == exact) > 0.9
    assert near[found == exact] == pytest.approx(lengths[found == exact], rel=1e-2)


def cells_with(names):
    points = np.vstack([OLD, NEW, NOVEL])
    cells = anndata.AnnData(points)
    arcs = kneighbors_graph(points, 15)
    cells.obsp["ties"] = arcs.maximum(arcs.T)
    cells.obs["type"] = pd.Categorical(
        [*np.take(names, KINDS[KINDS < 3][:500]), *[None] * 200], names
    )
    return cells


@pytest.mark.parametrize(
    ("names", "born"), [(["T", "B", "NK"], "0"), (["2", "7", "0"], "8"), ([2, 7, 0], 8)]
)
def test_an_update_of_cells_keeps_their_names(names, born, tmp_path):
    cells = cells_with(names)
    mocd.tl.hpmocd(cells, obsp="ties", update="type", confidence=True, robustness=True)
    column = cells.obs["hpmocd"]
    assert column.tolist() == [*np.take(names, KINDS[KINDS < 3]), *[born] * 100]
    assert list(column.cat.categories) == [*names, born]
    cells.write_h5ad(tmp_path / "cells.h5ad")
    assert list(map(str, anndata.read_h5ad(tmp_path / "cells.h5ad").uns["hpmocd"]["born"])) == [
        str(born)
    ]
    mocd.tl.hpmocd(cells, obsp="ties", update="hpmocd")
    assert cells.obs["hpmocd"].equals(column)
    cells.write_h5ad(tmp_path / "cells.h5ad")
    with pytest.raises(ValueError, match="does not go with min_size"):
        mocd.tl.hpmocd(cells, obsp="ties", update="type", min_size=3)


@pytest.mark.parametrize(
    ("names", "gap", "expected"),
    [
        ([0.0, 1.0, 2.0], np.nan, [0, 1, 2, 3]),
        ([0, 1, 2], -1, [0, 1, 2, 3]),
        ([0.5, 1, 2], None, ["0.5", "1", "2", "3"]),
    ],
)
def test_a_column_of_numbers_with_gaps_is_updated(names, gap, expected, tmp_path):
    cells = cells_with(["a", "b", "c"])
    cells.obs["type"] = [*np.take(names, KINDS[KINDS < 3][:500]), *[gap] * 200]
    mocd.tl.hpmocd(cells, obsp="ties", update="type")
    assert list(cells.obs["hpmocd"].cat.categories) == expected
    cells.write_h5ad(tmp_path / "cells.h5ad")


def test_fixed_cells_name_their_clusters_and_features_come_from_obsm():
    cells = cells_with(["T", "B", "NK"])
    cells.obsm["X_pca"] = cells.X
    mocd.tl.hpmocd(cells, obsp="ties", fixed="type", features="X_pca", generations=1)
    assert cells.obs["hpmocd"][:500].tolist() == cells.obs["type"][:500].tolist()
    assert cells.obs["hpmocd"][600:].str.isdecimal().all()
    assert cells.uns["hpmocd"]["feature_share"] == 0.5


def test_labels_from_elsewhere_keep_their_ids(tmp_path):
    graph = nx.ring_of_cliques(5, 6)
    labels = [(40, 7, 40, 9, -1)[node // 6] for node in graph]  # 40 is not connected
    partition = mocd.Partition.from_labels(graph, [None, *labels[1:]])
    assert list(partition.to_dict().values()) == [41 if one < 0 else one for one in labels]
    assert partition.modularity == pytest.approx(
        nx.community.modularity(graph, partition.communities)
    )
    assert list(partition.summary().index) == [40, 7, 9, 41]
    partition.save(tmp_path / "state.npz")
    graph.add_edges_from([(30, 7), (30, 8)])
    assert mocd.load(tmp_path / "state.npz").update(graph, seed=1).to_dict()[30] == 7

    clubs = mocd.Partition.from_labels(nx.karate_club_graph(), "club", resolution=0.5)
    assert (clubs.compare("club")["ari"], clubs.resolution) == (1, 0.5)
    assert mocd.Partition.from_labels([(0, 1), (2, 3)], ["5", "5", "12", "12"]).ids.tolist() == [
        5,
        12,
    ]


def test_the_recommendation_keeps_many_clean_clusters_apart():
    """Their plateau is so long that its middle used to join some of them."""
    random = np.random.default_rng(0)
    graph = nx.disjoint_union_all([nx.random_regular_graph(12, 150, seed=at) for at in range(24)])
    for one in range(24):
        for other in random.choice(24, 3):
            ends = random.integers(150, size=(int(2 ** random.uniform(0, 4)), 2))
            graph.add_edges_from((ends + 150 * np.array([one, other])).tolist())
    assert mocd.hpmocd(graph, generations=1, seed=1).best.n_communities == 24
