"""Points that keep arriving: `predict`, `update`, and many embeddings."""

from __future__ import annotations

from typing import Any

import anndata
import evoc
import hdbscan
import numpy as np
from sklearn.metrics import adjusted_mutual_info_score as ami
from sklearn.neighbors import kneighbors_graph

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data
from benchmarks.report import table, timed
from mocd_plugin.sklearn import HPMOCD

SETS = ("tab-digits", "text-clinc75")
SEEDS = range(5)


def _points(data: Data, name: str) -> tuple[Any, Any]:
    stored = np.load(data.folder.parent / "points" / f"{name}.npz")
    return stored["x"][stored["y"] >= 0].astype(np.float64), stored["y"][stored["y"] >= 0]


def _fitted(points: Any, seed: int) -> HPMOCD:
    return HPMOCD(random_state=seed, n_jobs=THREADS).fit(points)


def prediction(data: Data) -> str:
    """Predicting new points.

    A fifth of the classes are held out as foreign, and a quarter of the other rows as new; means of
    five draws. A scrambled row has its columns in a random order. A rejected row counts as one more
    cluster in the AMI. The peer is `approximate_predict` of the package hdbscan, at its defaults.
    These sets had a part in choosing the weights of the votes.
    """
    rows = []
    for name in SETS:
        (points, classes), figures = _points(data, name), []
        for seed in SEEDS:
            random, kinds = np.random.default_rng(seed), np.unique(classes)
            is_foreign = np.isin(classes, random.permutation(kinds)[: len(kinds) // 5])
            is_new = random.random(len(points)) < 0.25
            old, new = points[~is_foreign & ~is_new], points[~is_foreign & is_new]
            truth, model = classes[~is_foreign & is_new], _fitted(old, seed)
            afresh = _fitted(np.vstack([old, new]), seed).labels_[len(old) :]
            peer = hdbscan.HDBSCAN(prediction_data=True).fit(old)
            asked = new, points[is_foreign], random.permuted(new, axis=1)
            ours = [model.predict(one) for one in asked]
            theirs = [hdbscan.approximate_predict(peer, one)[0] for one in asked[:2]]
            rejected = [np.mean(labels == -1) for labels in (*ours, *theirs)]
            figures.append([*rejected, ami(truth, ours[0]), ami(truth, afresh)])
        means = np.mean(figures, axis=0)
        rows.append(
            [name, *(f"{one:.1%}" for one in means[:5]), *(f"{one:.3f}" for one in means[5:])]
        )
    header = ["rejected: known", "foreign", "scrambled", "by HDBSCAN: known", "foreign"]
    return table(["set", *header, "AMI on the known", "of a fresh fit"], rows)


def _by_estimator(old: Any, new: Any, seed: int) -> tuple[Any, Any, list[Any]]:
    model = _fitted(old, seed)
    before = model.labels_.copy()
    born = [change.id for change in model.update(new).changes_ if change.event == "born"]
    return before, model.labels_, born


def _by_tl(old: Any, new: Any, seed: int) -> tuple[Any, Any, list[Any]]:
    def cells(points: Any) -> Any:
        arcs = kneighbors_graph(points, 15)
        return anndata.AnnData(shape=(len(points), 0), obsp={"ties": arcs.maximum(arcs.T)})

    first, second = cells(old), cells(np.vstack([old, new]))
    mocd.tl.hpmocd(first, obsp="ties", random_state=seed)
    second.obs["old"] = first.obs["hpmocd"]
    mocd.tl.hpmocd(second, obsp="ties", update="old")
    labels = (one.obs["hpmocd"].to_numpy() for one in (first, second))
    return next(labels), next(labels), list(second.uns["hpmocd"]["born"])


def updating(data: Data) -> str:
    """New classes of points.

    Each class of at least 100 rows is held out in turn. Then 100 of its rows arrive, with 5 % more
    rows of the other classes. It counts as born if over half of them are in new clusters. These
    sets had a part in choosing that rule.
    """
    rows = []
    for name in ("tab-digits", "tab-penbased", "cell-sorted"):
        points, classes = _points(data, name)
        kinds = np.flatnonzero(np.bincount(classes) >= 100)
        for title, update in (("`HPMOCD.update`", _by_estimator), ("`tl.hpmocd`", _by_tl)):
            figures = []
            for kind in kinds.tolist():
                is_new = np.random.default_rng(kind).random(len(points)) < 0.05
                usual, novel = points[(classes != kind) & is_new], points[classes == kind][:100]
                old = points[(classes != kind) & ~is_new]
                before, after, born = update(old, np.vstack([usual, novel]), kind)
                is_born = np.isin(after[len(old) :], born)
                kept = np.mean(after[: len(old)] == before)
                figures.append([kept, is_born[-100:].mean() > 0.5, is_born[:-100].mean()])
            kept, found, astray = np.mean(figures, axis=0)
            born_text = f"{round(found * len(kinds))} of {len(kinds)}"
            rows.append([name, title, f"{kept:.0%}", born_text, f"{astray:.1%}"])
    header = ["old rows that stay", "new classes born", "other new rows in a new cluster"]
    return table(["set", "call", *header], rows)


def _embeddings(data: Data, count: int) -> tuple[Any, Any]:
    """Real embeddings are few, so each new one mixes three of one class, and gets noise."""
    (points, classes), random = _points(data, "text-clinc75"), np.random.default_rng(0)
    wanted, rows = (
        random.choice(np.unique(classes), count),
        np.empty((count, points.shape[1]), np.float32),
    )
    for kind in np.unique(classes):
        own, size = points[classes == kind], np.count_nonzero(wanted == kind)
        parents, shares = (
            own[random.integers(len(own), size=(size, 3))],
            random.dirichlet([1] * 3, size),
        )
        rows[wanted == kind] = np.einsum("ij,ijk->ik", shares, parents)
    rows += points.std() * random.standard_normal(rows.shape, np.float32)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True), wanted


def many(data: Data) -> str:
    """Many embeddings.

    `HPMOCD().fit` with faiss, against EVoC after its compilation; one run each. The embeddings are
    made from the 75 intents of CLINC (Larson and others 2019): each mixes three real ones of an
    intent, and gets as much noise as they have spread. This set chose the rule for [a very stable
    top score](algorithms.md#the-recommendation).
    """
    points, classes = _embeddings(data, 200_000)
    evoc.EVoC().fit_predict(points[:5000])  # numba compiles it at the first call
    their_time, theirs = timed(evoc.EVoC().fit_predict, points)
    our_time, model = timed(_fitted, points, 0)
    times = f"{our_time:.0f} s", f"{their_time:.0f} s", f"**{our_time / their_time:.2f}**"
    amis = (f"{ami(classes, labels):.3f}" for labels in (model.labels_, theirs))
    row = [f"{len(points):,} × {points.shape[1]}", *times, *amis]
    return table(["embeddings", "ours", "EVoC", "ratio", "AMI: ours", "EVoC"], [row])


TABLES = (prediction, updating, many)
