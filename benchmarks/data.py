"""The graphs: public ones from a folder, and generated ones."""

from __future__ import annotations

import collections
import dataclasses
import gzip
from pathlib import Path
from typing import Any

import igraph
import networkit
import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix, triu
from scipy.spatial import KDTree

import mocd_plugin as mocd

THREADS = 2


@dataclasses.dataclass(frozen=True)
class Network:
    name: str
    size: int
    edges: NDArray[np.int64]
    #: The class of each node that has one.
    truth: dict[int, int]
    weights: NDArray[np.float64] | None = None
    directed: bool = False

    def front(self, seed: int = 0, threads: int = THREADS, **options: Any) -> mocd.Front:
        """Our search, with the weights and the direction."""
        return mocd.hpmocd(
            self.to_igraph(), weight=self.weights, seed=seed, threads=threads, **options
        )

    def to_sparse(self) -> Any:
        weights = np.ones(len(self.edges)) if self.weights is None else self.weights
        matrix = csr_matrix((weights, tuple(self.edges.T)), (self.size, self.size))
        return matrix if self.directed else matrix + matrix.T

    def to_networkx(self) -> Any:
        graph = nx.empty_graph(self.size)
        graph.add_edges_from(self.edges.tolist())
        return graph

    def to_igraph(self) -> Any:
        return igraph.Graph(self.size, self.edges.tolist(), directed=self.directed)

    def to_networkit(self) -> Any:
        graph = networkit.Graph(self.size)
        graph.addEdges((self.edges[:, 0].copy(), self.edges[:, 1].copy()))
        return graph


@dataclasses.dataclass(frozen=True)
class Data:
    folder: Path

    def __getitem__(self, name: str) -> Network:
        """NAME.edges.gz starts `# nodes N`, with `directed` if so; a line is `u v` or `u v w`."""
        with gzip.open(self.folder / f"{name}.edges.gz", "rt") as lines:
            header = lines.readline().split()
            table = np.loadtxt(lines)
        weights = table[:, 2] if table.shape[1] > 2 else None
        edges = table[:, :2].astype(np.int64)
        return Network(
            name, int(header[2]), edges, self._truth(name), weights, "directed" in header
        )

    def layers(self, name: str) -> list[Network]:
        """NAME.layers.gz starts as the edges do, and a line is `layer u v w`."""
        with gzip.open(self.folder / f"{name}.layers.gz", "rt") as lines:
            header = lines.readline().split()
            table = np.loadtxt(lines)
        parts = (table[table[:, 0] == layer] for layer in np.unique(table[:, 0]))
        size, truth, directed = int(header[2]), self._truth(name), "directed" in header
        return [
            Network(name, size, rows[:, 1:3].astype(np.int64), truth, rows[:, 3], directed)
            for rows in parts
        ]

    def sides(self, name: str) -> NDArray[np.bool_]:
        """NAME.side.gz has 0 or 1 for each node."""
        return np.loadtxt(self.folder / f"{name}.side.gz").astype(bool)

    def cover(self, name: str) -> list[set[int]]:
        """NAME.cover.gz has a group a line."""
        with gzip.open(self.folder / f"{name}.cover.gz", "rt") as lines:
            groups = [set(map(int, line.partition("#")[0].split())) for line in lines]
        return [group for group in groups if group]

    def _truth(self, name: str) -> dict[int, int]:
        """NAME.labels.gz has a class a node, or -1. Of a cover, the nodes in one group count."""
        labels, cover = (self.folder / f"{name}.{kind}.gz" for kind in ("labels", "cover"))
        if cover.exists():
            groups = collections.defaultdict(list)
            for group, nodes in enumerate(self.cover(name)):
                for node in nodes:
                    groups[node].append(group)
            return {node: own[0] for node, own in groups.items() if len(own) == 1}
        classes = np.loadtxt(labels, dtype=int).tolist() if labels.exists() else []
        return {node: label for node, label in enumerate(classes) if label >= 0}


def random_resolutions(count: int, low: float, high: float, seed: int = 1) -> list[float]:
    """Log-uniform, so that none is a target of the search."""
    return sorted(
        np.exp(np.random.default_rng(seed).uniform(np.log(low), np.log(high), count)).tolist()
    )


def lfr(size: int, mixing: float = 0.3, degree: int = 20, seed: int = 1) -> Network:
    networkit.setNumberOfThreads(1)  # with more, the graph differs from run to run
    networkit.setSeed(seed, False)
    generator = networkit.generators.LFRGenerator(size)
    generator.generatePowerlawDegreeSequence(degree, 50, -2.5)
    generator.generatePowerlawCommunitySizeSequence(20, 100, -1.5)
    generator.setMu(mixing)
    edges = np.array(list(generator.generate().iterEdges()), dtype=np.int64)
    networkit.setNumberOfThreads(THREADS)
    return Network(
        f"LFR {size:,}", size, edges, dict(enumerate(generator.getPartition().getVector()))
    )


def lfr_of_networkx(size: int, mixing: float, seed: int = 1) -> Network:
    """With the parameters of `lfr`, from the generator that the HP-MOCD paper used."""
    sizes = {"average_degree": 20, "max_degree": 50, "min_community": 20, "max_community": 100}
    graph = nx.LFR_benchmark_graph(size, 2.5, 1.5, mixing, seed=seed, **sizes)
    truth = {node: min(members) for node, members in graph.nodes(data="community")}
    return dataclasses.replace(generated(f"LFR {size:,}", graph), truth=truth)


def nearest_neighbours(size: int, count: int = 15) -> Network:
    """Of 20 overlapping Gaussian blobs in three dimensions, in no order."""
    random = np.random.default_rng(1)
    points = random.normal(0, 4, (20, 3))[random.integers(20, size=size)]
    points += random.normal(size=(size, 3))
    nearest = KDTree(points).query(points, count + 1, workers=THREADS)[1][:, 1:]
    arcs = csr_matrix(
        (np.ones(nearest.size), nearest.ravel(), np.arange(size + 1) * count), (size, size)
    )
    edges = np.column_stack(triu(arcs + arcs.T).nonzero()).astype(np.int64)
    return Network(f"{count}-NN {size:,}", size, edges, {})


def heavy_tailed(size: int, seed: int = 1, draws_a_node: int = 9) -> Network:
    """Planted groups of very unequal size, with hubs, and with the nodes in no order.

    A group has 10 + 20·X nodes, where X is Pareto with shape 1.3, and at most a fiftieth of all. A
    node has the mass 1 + X, with shape 2.2. Each draw picks one end by mass. It
    picks the other by mass too: from the same group with probability 0.75, else from all nodes.
    """
    random = np.random.default_rng(seed)
    sizes = np.minimum(10 + 20 * random.pareto(1.3, size // 10), size / 50).astype(np.int64)
    groups = np.repeat(np.arange(len(sizes)), sizes)[:size]
    # Node i has the stretch from borders[i] to borders[i + 1] of the total mass.
    borders = np.concatenate([[0], np.cumsum(1 + random.pareto(2.2, size))])
    group_borders = borders[np.searchsorted(groups, np.arange(groups[-1] + 2))]

    def draw(low: Any, high: Any) -> NDArray[np.int64]:
        places = random.uniform(low, high, draws_a_node * size)
        return np.minimum(np.searchsorted(borders, places, side="right") - 1, size - 1)

    first = np.sort(draw(0, borders[-1]))
    inside, own = random.random(len(first)) < 0.75, groups[first]
    second = draw(
        np.where(inside, group_borders[own], 0),
        np.where(inside, group_borders[own + 1], borders[-1]),
    )
    names = random.permutation(size)
    low, high = np.sort([names[first], names[second]], axis=0)
    pairs = random.permutation(np.unique((low * size + high)[low != high]))
    truth = dict(zip(names.tolist(), groups.tolist(), strict=True))
    return Network(f"heavy-tailed {size:,}", size, np.column_stack(np.divmod(pairs, size)), truth)


def generated(name: str, graph: Any) -> Network:
    edges = np.array(nx.convert_node_labels_to_integers(graph).edges, dtype=np.int64)
    return Network(name, len(graph), edges, {})
