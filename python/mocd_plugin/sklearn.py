"""A clusterer for scikit-learn."""

from __future__ import annotations

from typing import Any

import numpy as np

from mocd_plugin._util import validate
from mocd_plugin._util.extras import require
from mocd_plugin._util.machine import threads_of_jobs
from mocd_plugin._util.types import IntArray, Seed
from mocd_plugin.algorithms.hpmocd import hpmocd
from mocd_plugin.graph.nodes import MISSING
from mocd_plugin.graph.problem import ModelOptions
from mocd_plugin.points.cloud import in_euclidean_space
from mocd_plugin.update.adoption import placed
from mocd_plugin.update.changes import Changes, changes_of_ids

require("sklearn", "sklearn")

import joblib  # noqa: E402
from scipy import sparse  # noqa: E402
from scipy.sparse import csgraph  # noqa: E402
from sklearn import base, metrics, neighbors  # noqa: E402
from sklearn.utils import validation  # noqa: E402

from mocd_plugin.points.arrivals import SHARES, Neighbours, by_distance, in_matrix, new_clusters  # noqa: E402
from mocd_plugin.points.joining import join_clouds  # noqa: E402
from mocd_plugin.points.links import centres_of  # noqa: E402
from mocd_plugin.points.nearest import nearest  # noqa: E402

__all__ = ["HPMOCD"]

#: With more pairs of components than this, each is compared only with the nearest few others.
_MOST_DISTANCES, _NEAREST_CENTRES = 10**6, 16


class HPMOCD(base.ClusterMixin, base.BaseEstimator):  # type: ignore[misc]
    """Cluster by the communities of a nearest-neighbour graph, and choose their number.

    Parameters
    ----------
    n_clusters : int or None
        The number of clusters. None takes the front's recommendation, and joins the clusters that
        one cloud of points would explain as well.
    affinity : "nearest_neighbors" or "precomputed"
        The first joins each sample to its `n_neighbors` nearest others. With the second, X is a
        square matrix of similarities, dense or sparse; its diagonal is ignored, and its two
        directions are averaged.
    n_neighbors : int
        The neighbours of each sample. It is lowered, where need be, to under half of the samples.
    metric : str or function
        As for `sklearn.neighbors.NearestNeighbors`. With "precomputed", X holds distances: all of
        them, or a sparse graph of each sample's nearest, as `KNeighborsTransformer` gives.
    resolution : float or None
        Take the highest modularity at this resolution.
    generations : int or None
        As for `hpmocd`; 1 is the quick mode.
    random_state : int, generator, SeedSequence or None
        None draws from numpy's global generator.
    n_jobs : int or None
        Threads. -1 takes all, within threadpoolctl's limit, and -2 all but one. None takes the
        `n_jobs` of an active `joblib.parallel_config`, and otherwise all.

    Attributes
    ----------
    labels_ : ndarray
        The cluster of each sample, numbered from 0 by falling size. After `update`, a cluster keeps
        its number, and a foreign row has −1.
    n_clusters_ : int
        The number of clusters that were found.
    front_ : Front
        The partitions of `fit` at every resolution; with `n_clusters`, those of that count. Its
        `has_structure` is false if chance could explain the graph, or one cloud the points.
    affinity_matrix_ : sparse matrix
        The graph that was searched, with the edges that `update` has added.
    outlier_scores_ : ndarray
        How far each sample lies from its neighbours, over how far those lie from theirs. It is
        about 1 inside a cluster.
    changes_ : Changes
        The clusters that the last `update` has changed. Their nodes are the numbers of rows.

    Examples
    --------
    >>> from sklearn.datasets import make_blobs
    >>> from mocd_plugin.sklearn import HPMOCD
    >>> X, _ = make_blobs(300, n_features=10, centers=3, random_state=0)
    >>> np.bincount(HPMOCD(random_state=0).fit_predict(X)).tolist()
    [100, 100, 100]
    """

    def __init__(
        self,
        n_clusters: int | None = None,
        *,
        affinity: str = "nearest_neighbors",
        n_neighbors: int = 15,
        metric: Any = "euclidean",
        resolution: float | None = None,
        generations: int | None = None,
        random_state: Seed = None,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.metric = metric
        self.resolution = resolution
        self.generations = generations
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: Any = None) -> HPMOCD:
        """Cluster the rows of X.

        Parameters
        ----------
        X : array or sparse matrix
            A row for each sample; or a square matrix, if `affinity` or `metric` is "precomputed".
        y : None
            It is ignored.

        Returns
        -------
        HPMOCD
            This estimator.

        Examples
        --------
        >>> from sklearn.datasets import load_iris
        >>> from mocd_plugin.sklearn import HPMOCD
        >>> HPMOCD(3, random_state=0).fit(load_iris().data).n_clusters_
        3
        """
        validate.one_of("affinity", self.affinity, ("nearest_neighbors", "precomputed"))
        validate.integer("n_neighbors", self.n_neighbors, 1)
        threads = _threads(self.n_jobs)
        X = _validated(self, X, accept_sparse="csr", ensure_min_samples=2)
        if self.n_clusters is not None:
            validate.integer("n_clusters", self.n_clusters, 1, X.shape[0])
        if self._is_pairwise():
            validation.check_non_negative(X, "HPMOCD")
            if X.shape[0] != X.shape[1]:
                raise ValueError(f"a precomputed matrix must be square, not of shape {X.shape}")

        # With more, the graph of a few samples would be nearly complete, whatever they are.
        self._count = min(self.n_neighbors, max((X.shape[0] - 1) // 2, 1))
        self._points = None if self._is_pairwise() else X.copy()
        near = self._neighbours(X, 0, X)
        self._reaches, self.outlier_scores_ = near.reach, near.scores(near.reach)
        usual = np.nan_to_num(self.outlier_scores_, posinf=1)
        self._common_score, self._most_score = np.quantile(usual, SHARES, method="higher")
        self._strangeness = self.outlier_scores_
        self.changes_ = Changes()
        arcs = near.as_arcs(X.shape[0])
        graph = _similarities(X) if self.affinity == "precomputed" else arcs.maximum(arcs.T)
        # Components beyond `n_clusters` are joined by nearest centres, which the search cannot see.
        while self.n_clusters is not None and not self._is_pairwise():
            count, parts = csgraph.connected_components(graph, directed=False)
            if count <= self.n_clusters:
                break
            graph = graph + self._bridges(X, parts, count - self.n_clusters)
        self.front_ = hpmocd(
            graph,
            n_communities=self.n_clusters,
            resolution=self.resolution,
            generations=self.generations,
            seed=np.random if self.random_state is None else self.random_state,
            threads=threads,
        )
        is_free = self.n_clusters is None and self.resolution is None and not self._is_pairwise()
        if is_free and (points := in_euclidean_space(X, self.metric)) is not None:
            self.front_ = join_clouds(self.front_, points, threads)
        self.affinity_matrix_ = graph
        self.labels_ = self.front_.best.labels.copy()
        self.n_clusters_ = self.front_.best.n_communities
        return self

    def predict(self, X: Any) -> IntArray:
        """The cluster of each new row, by the votes of its neighbours. It changes nothing.

        Parameters
        ----------
        X : array or sparse matrix
            A row for each sample. If the estimator is "precomputed", it has a column for each row
            of `labels_`.

        Returns
        -------
        ndarray
            A label for each row, or −1 for a foreign one: a row whose outlier score is above that
            of 98.5 % of the rows of `fit`.

        Examples
        --------
        >>> from sklearn.datasets import load_iris
        >>> from mocd_plugin.sklearn import HPMOCD
        >>> model = HPMOCD(3, random_state=0).fit(load_iris().data)
        >>> (model.predict([[5, 3.4, 1.5, 0.2], [9, 9, 9, 9]]) == [model.labels_[0], -1]).tolist()
        [True, True]
        """
        return self._placed(self._neighbours(self._new_rows(X, False), None, self._points))

    def _placed(self, near: Neighbours) -> IntArray:
        is_foreign = near.scores(self._reaches) > self._most_score
        return np.where(is_foreign, MISSING, near.votes(self.labels_))

    def update(self, X: Any) -> HPMOCD:
        """Add rows. Those that are in a cluster stay there, and each cluster keeps its number.

        A new row joins a cluster, or forms a new one with others. Or it is foreign, and gets −1
        until enough rows like it have come.

        Parameters
        ----------
        X : array or sparse matrix
            The new rows alone. If the estimator is "precomputed", it has a column for each row of
            `labels_`, and then one for each new row.

        Returns
        -------
        HPMOCD
            This estimator. `labels_` covers all rows, and `changes_` says what has happened.

        Examples
        --------
        >>> from sklearn.datasets import make_blobs
        >>> from mocd_plugin.sklearn import HPMOCD
        >>> X, y = make_blobs(300, n_features=10, centers=3, random_state=0)
        >>> HPMOCD(random_state=0).fit(X[y < 2]).update(X[y == 2]).changes_
        <Changes: 1 born>
        """
        if np.shape(X)[:1] == (0,) and hasattr(self, "labels_"):  # a day without rows
            self.changes_ = Changes()
            return self
        X, old = self._new_rows(X, are_added=True), len(self.labels_)
        size, points = old + X.shape[0], self._points
        if points is not None:
            is_sparse = sparse.issparse(points)
            points = sparse.vstack([points, X], "csr") if is_sparse else np.vstack([points, X])
        near = self._neighbours(X, old, points)
        reaches = np.append(self._reaches, near.reach)
        scores = np.append(self.outlier_scores_, near.scores(reaches))
        added = near.as_arcs(size)
        graph = self.affinity_matrix_.copy()
        graph.resize(old, size)
        graph = sparse.vstack([graph, added], "csr")
        graph = graph.maximum(graph.T)

        known = np.append(self.labels_, np.full(size - old, MISSING))
        problem = ModelOptions().problem(graph, _threads(self.n_jobs))
        labels = placed(problem, known, self.resolution, _threads(self.n_jobs))[0]
        # The rows that are yet to be placed stand out, or not, against the earlier ones alone.
        before = self._neighbours(X[:, :old] if self._is_pairwise() else X, None, self._points)
        strangeness = np.append(self._strangeness, before.scores(self._reaches))
        born = new_clusters(graph, known, labels, strangeness > self._common_score, self._count)
        labels = np.where(born != MISSING, born, np.append(self.labels_, self._placed(before)))

        self.changes_ = changes_of_ids(self.labels_, labels)
        self.labels_, self.n_clusters_ = labels, int(labels.max()) + 1
        self._points, self._reaches, self.outlier_scores_ = points, reaches, scores
        self.affinity_matrix_, self._strangeness = graph, strangeness
        return self

    def _new_rows(self, X: Any, are_added: bool) -> Any:
        validation.check_is_fitted(self, "outlier_scores_")
        if not self._is_pairwise():
            X = _validated(self, X, accept_sparse="csr", reset=False)
            if sparse.issparse(self._points):
                return sparse.csr_matrix(X)
            return X.toarray() if sparse.issparse(X) else X
        X = validation.check_array(X, accept_sparse="csr")
        validation.check_non_negative(X, "HPMOCD")
        if X.shape[1] != (width := len(self.labels_) + X.shape[0] * are_added):
            raise ValueError(
                f"X has {X.shape[1]} features, but HPMOCD is expecting {width} features as input: "
                f"one for each row of labels_{', and then for each new row' * are_added}"
            )
        return X

    def _neighbours(self, X: Any, first_own: int | None, points: Any) -> Neighbours:
        """Those of the rows of X among `points`, which may hold them from `first_own` on."""
        if self._is_pairwise():
            return in_matrix(X, self._count, self.affinity != "precomputed", first_own)
        threads = _threads(self.n_jobs)
        return by_distance(*nearest(points, X, first_own, self._count, threads, self.metric))

    def _bridges(self, X: Any, parts: Any, most: int) -> Any:
        """At most `most` edges, each of which joins two components: the shortest ones in a minimum
        spanning forest of the components' centres."""
        centres = centres_of(X, parts)
        count = centres.shape[0]
        if count**2 <= _MOST_DISTANCES:
            distances = metrics.pairwise_distances(centres, metric=self.metric)
            distances += distances.max() or 1  # a distance of 0 would be read as no edge
        else:
            finder = neighbors.NearestNeighbors(n_neighbors=_NEAREST_CENTRES, metric=self.metric)
            distances = finder.fit(centres).kneighbors_graph(mode="distance")
            distances.data += distances.data.max() or 1
        tree = csgraph.minimum_spanning_tree(distances).tocoo()
        shortest = np.argsort(tree.data, kind="stable")[:most]
        firsts = np.unique(parts, return_index=True)[1]
        ends = firsts[tree.row[shortest]], firsts[tree.col[shortest]]
        bridges = sparse.csr_matrix((np.ones(len(shortest)), ends), (len(parts), len(parts)))
        return bridges + bridges.T

    def _is_pairwise(self) -> bool:
        return "precomputed" in (self.affinity, self.metric)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self._is_pairwise()
        return tags

    def _more_tags(self) -> dict[str, bool]:
        """The tags, as scikit-learn before 1.6 asks for them."""
        return dict.fromkeys(("pairwise", "requires_positive_X"), self._is_pairwise())


def _validated(estimator: HPMOCD, X: Any, **options: Any) -> Any:
    if hasattr(validation, "validate_data"):  # from scikit-learn 1.6
        return validation.validate_data(estimator, X, **options)
    return estimator._validate_data(X, **options)


def _similarities(X: Any) -> Any:
    """A kernel's diagonal says only that each sample is like itself."""
    matrix = sparse.csr_matrix(X, dtype=np.float64)
    upper = sparse.triu(matrix / 2 + matrix.T / 2, 1, format="csr")
    upper.eliminate_zeros()
    return upper + upper.T


def _threads(n_jobs: Any) -> int:
    return threads_of_jobs(joblib.parallel.get_active_backend()[1] if n_jobs is None else n_jobs)
