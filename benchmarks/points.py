"""Whether the default answer keeps whole what is whole, and what that costs elsewhere."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from typing import Any

import anndata
import numpy as np
import scanpy
from sklearn import datasets
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data
from benchmarks.labelled import NAMES, agreement, held_out
from benchmarks.report import table
from mocd_plugin.sklearn import HPMOCD

#: No set from this seed had a part in choosing the rule. Take another after changing the rule.
SEED = 20310101
SOLVED, LOSS = 0.9, 0.05
Points = tuple[str, Any, Any]


def _size(random: Any, low: int, high: int) -> int:
    return int(np.exp(random.uniform(np.log(low), np.log(high))))


def _unequal_blobs(random: Any, size: int, dimensions: int) -> Any:
    shares = np.exp(random.uniform(0, np.log(30), random.integers(2, 7)))
    sizes = np.maximum((size * shares / shares.sum()).astype(int), 20)
    spreads = random.uniform(0.5, 1.5, len(sizes))
    while True:
        centres = random.uniform(-15, 15, (len(sizes), dimensions))
        gaps = np.linalg.norm(centres[:, None] - centres, axis=2) / (spreads[:, None] + spreads)
        if gaps[np.triu_indices(len(sizes), 1)].min() > 3:
            break
    seed = int(random.integers(2**31))
    return datasets.make_blobs(sizes, centers=centres, cluster_std=spreads, random_state=seed)


def generated(count: int) -> Iterator[Points]:
    """Moons, circles and unequal blobs by turns. The axes beyond the second hold noise."""
    random = np.random.default_rng(SEED)
    for index in range(count):
        size, dimensions = _size(random, 300, 5000), int(random.integers(2, 11))
        if index % 3 == 2:
            points, classes = _unequal_blobs(random, size, dimensions)
            yield "unequal blobs", points, classes
            continue
        noise, seed = random.uniform(0.03, 0.1 - 0.03 * (index % 3)), int(random.integers(2**31))
        points, classes = (
            datasets.make_circles(size, noise=noise, factor=0.5, random_state=seed)
            if index % 3
            else datasets.make_moons(size, noise=noise, random_state=seed)
        )
        padding = random.normal(scale=noise, size=(size, dimensions - 2))
        yield ("moons", "circles")[index % 3], np.column_stack([points, padding]), classes


def single_blobs(count: int) -> Iterator[Any]:
    """Gaussian, uniform and two heavy-tailed kinds by turns. Half have unequal axes."""
    random = np.random.default_rng(SEED + 1)
    draws = (random.normal, random.uniform, random.laplace, lambda size: random.standard_t(4, size))
    for index in range(count):
        shape = _size(random, 200, 4000), _size(random, 2, 51)
        stretch = np.exp(random.uniform(-1, 1, shape[1]) * random.integers(2))
        yield draws[index % 4](size=shape) * stretch


def stored(data: Data, are_shapes: bool) -> Iterator[Points]:
    """The folder `points` beside that of the graphs has a NAME.npz for each, with `x` and `y`."""
    for path in sorted((data.folder.parent / "points").glob("*.npz")):
        if path.stem.startswith("shape") == are_shapes:
            with np.load(path) as arrays:
                yield path.stem, arrays["x"].astype(float), arrays["y"]


def some_classes(data: Data) -> Iterator[Points]:
    """From each real set, three random choices of two to five of its classes."""
    random = np.random.default_rng(SEED + 2)
    for name, points, classes in stored(data, False):
        large = np.flatnonzero(np.bincount(classes[classes >= 0]) >= 30)
        for turn in range(3 * (len(large) > 2)):
            chosen = np.isin(classes, random.permutation(large)[: random.integers(2, 6)])
            yield f"{name} {turn}", points[chosen], classes[chosen]


def _fit(points: Any) -> Any:
    return HPMOCD(random_state=0, n_jobs=THREADS).fit(points)


def _scores(classes: Any, labels: Any) -> Any:
    pair = classes[classes >= 0], labels[classes >= 0]
    return np.array([adjusted_mutual_info_score(*pair), adjusted_rand_score(*pair)])


def shapes(data: Data) -> str:
    """Shapes of points.

    This table and the next two measure the rules that [keep a cloud
    whole](algorithms.md#tiles-and-clouds). `select("plateau")` is the choice without them. The
    generated sets are moons, circles and unequal blobs, of 300 to 5,000 points in 2 to 10
    dimensions, and had no part in choosing the rules. The public shapes had; they come from the
    collection of Gagolewski (2022). HDBSCAN is scikit-learn's with its defaults, and its noise
    counts as one cluster.
    """

    def aris(points: Any, classes: Any) -> list[float]:
        fitted = _fit(points)
        graph = mocd.hpmocd(fitted.affinity_matrix_, seed=0)
        found = fitted.labels_, graph.best.labels, graph.select("plateau").labels
        return [
            _scores(classes, one)[1] for one in (*found, HDBSCAN(copy=True).fit_predict(points))
        ]

    new = np.array([aris(points, classes) for _, points, classes in generated(120)])
    public = np.array([aris(points, classes) for _, points, classes in stored(data, True)])
    rows = [
        [f"Generated sets with an ARI of {SOLVED}, of {len(new)}", *(new >= SOLVED).sum(axis=0)],
        [
            f"Mean ARI on {len(public)} public shapes",
            *(f"{one:.3f}" for one in public.mean(axis=0)),
        ],
    ]
    return table(["", "`HPMOCD`", "`hpmocd` on its graph", '`select("plateau")`', "HDBSCAN"], rows)


def clouds(data: Data) -> str:
    """Single clouds.

    The blobs are Gaussian, uniform or heavy-tailed, in 2 to 50 dimensions, and had no part in
    choosing the rules. `tl.hpmocd` gets scanpy's own neighbours.
    """

    def counts(points: Any) -> tuple[int, int]:
        cells = anndata.AnnData(points.astype(np.float32))
        scanpy.pp.neighbors(cells, use_rep="X")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "No community structure")
            mocd.tl.hpmocd(cells)
        return _fit(points).n_clusters_, cells.obs["hpmocd"].nunique()

    found = np.array(list(map(counts, single_blobs(80))))
    row = [f"Single blobs that stay whole, of {len(found)}", *(found == 1).sum(axis=0)]
    return table(["", "`HPMOCD`", "`tl.hpmocd`"], [row])


def losses(data: Data) -> str:
    """What keeping clouds whole costs elsewhere.

    The real point sets and the labelled graphs had a part in choosing the rules. The random choices
    of two to five classes from those sets had none.
    """

    def of_points(sets: Iterator[Points]) -> Iterator[tuple[str, Any]]:
        for name, points, classes in sets:
            front = _fit(points).front_
            both = (_scores(classes, one.labels) for one in (front.best, front.select("plateau")))
            yield name, np.subtract(*both)

    def of_graphs(networks: list[Any]) -> Iterator[tuple[str, Any]]:
        for network in networks:
            front = network.front()
            both = (agreement(network, one.labels) for one in (front.best, front.select("plateau")))
            yield network.name, np.subtract(*both)

    others = [network for family in held_out(data).values() for network in family]
    families = {
        "real point sets": of_points(stored(data, False)),
        "choices of their classes": of_points(some_classes(data)),
        "labelled graphs": of_graphs([*(data[name] for name in NAMES), *others]),
    }
    rows = []
    for family, found in families.items():
        gains = dict(found)
        lost = [f"{name} ({one.min():.2f})" for name, one in gains.items() if one.min() < -LOSS]
        means = (f"{one:+.4f}" for one in np.mean(list(gains.values()), axis=0))
        rows.append([f"{len(gains)} {family}", *means, ", ".join(lost) or "none"])
    return table(["gain over the plateau's middle", "AMI", "ARI", f"losses over {LOSS}"], rows)


TABLES = (shapes, clouds, losses)
