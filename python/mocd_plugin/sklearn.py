"""A clusterer for scikit-learn."""

from __future__ import annotations

from typing import Any

import numpy as np

from mocd_plugin._util import validate
from mocd_plugin._util.extras import require
from mocd_plugin._util.machine import threads_of_jobs
from mocd_plugin._util.types import Seed
from mocd_plugin.algorithms.hpmocd import hpmocd
from mocd_plugin.points.cloud import in_euclidean_space

require("sklearn", "sklearn")

import joblib  # noqa: E402
from scipy import sparse  # noqa: E402
from scipy.sparse import csgraph  # noqa: E402
from sklearn import base, metrics, neighbors  # noqa: E402
from sklearn.utils import validation  # noqa: E402

from mocd_plugin.points.joining import join_clouds  # noqa: E402
from mocd_plugin.points.links import centres_of  # noqa: E402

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
        As for `sklearn.neighbors.NearestNeighbors`. With "precomputed", X holds distances.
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
        The cluster of each sample, numbered from 0 by falling size.
    n_clusters_ : int
        The number of clusters that were found.
    front_ : Front
        The partitions at every resolution; with `n_clusters`, those of that count. Its
        `has_structure` is false if chance could explain the graph, or one cloud the points.
    affinity_matrix_ : sparse matrix
        The graph that was searched.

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

        graph = _similarities(X) if self.affinity == "precomputed" else self._nearest(X, threads)
        if self.n_clusters is not None:
            graph = self._with_few_enough_components(graph, X, self.n_clusters)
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

    def _nearest(self, X: Any, threads: int) -> Any:
        # With more, the graph of a few samples would be nearly complete, whatever they are.
        count = min(self.n_neighbors, max((X.shape[0] - 1) // 2, 1))
        finder = neighbors.NearestNeighbors(n_neighbors=count, metric=self.metric, n_jobs=threads)
        arcs = finder.fit(X).kneighbors_graph()
        return arcs.maximum(arcs.T)

    def _with_few_enough_components(self, graph: Any, X: Any, most: int) -> Any:
        """Components beyond `most` are joined by nearest centres, which the search cannot see."""
        count, parts = csgraph.connected_components(graph, directed=False)
        if self._is_pairwise():
            return graph
        while count > most:
            graph = graph + self._bridges(X, parts, count - most)
            count, parts = csgraph.connected_components(graph, directed=False)
        return graph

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
