"""Random graphs under every model, with each model's quality from its definition."""

import collections
import itertools
import random

import networkx as nx

import mocd_plugin as mocd

FEATURES = ("potts", "sides", "signed", "layers", "slices", "directed", "fixed")


class Case:
    """A random graph with some of the features, and its quality from the definition."""

    def __init__(self, seed, features, size=14):
        draw, self.features = random.Random(seed), set(features)
        self.graphs = []
        for _ in range(3 if {"layers", "slices"} & self.features else 1):
            graph = nx.MultiDiGraph() if "directed" in features else nx.MultiGraph()
            graph.add_nodes_from(
                range(size) if not self.graphs else draw.sample(range(size), size - 2)
            )
            for _ in range(3 * size):
                u, v = sorted(draw.choices(list(graph), k=2), key=lambda node: node % 2)
                if "sides" not in features or (u + v) % 2:
                    sign = -1 if "signed" in features and draw.random() < 0.4 else 1
                    graph.add_edge(u, v, weight=sign * draw.choice([1, 2.5, draw.random()]))
            self.graphs.append(graph)
        self.coupling = draw.random() if "slices" in features else None
        self.graph = mocd.Layers(self.graphs, coupling=self.coupling) if self.graphs[1:] else graph
        self.sizes = {node: draw.choice([0, 1, 2.5]) + (node < 2) for node in range(size)}
        self.options = {"signed": "signed" in features}
        if "potts" in features:
            self.options |= {"quality": "cpm", "node_sizes": self.sizes}
        if "sides" in features:
            self.options["bipartite"] = set(range(0, size, 2))
        if "fixed" in features:
            self.options["fixed"] = {0: "a", 1: "b", 2: "a", 5: "c"}
        self.nodes = list(
            dict.fromkeys(self.name(t, node) for t, one in enumerate(self.graphs) for node in one)
        )

    def name(self, layer, node):
        return node if self.coupling is None else (layer, node)

    def quality(self, labels, gamma, potts=None):
        potts = "potts" in self.features if potts is None else potts
        one_way = bool({"directed", "sides"} & self.features)
        value = total = 0
        for t, graph in enumerate(self.graphs):
            label = {node: labels[self.name(t, node)] for node in graph}
            pairs = [(u, v) for u in graph for v in graph if label[u] == label[v]]
            edges = [
                (*sorted((u, v), key=lambda n: n % 2), w) for u, v, w in graph.edges(data="weight")
            ]
            value += sum(w for u, v, w in edges if label[u] == label[v])
            total += sum(abs(w) for *_, w in edges)
            if potts:
                crossing = [
                    (u, v) for u, v in pairs if "sides" not in self.features or u % 2 < v % 2
                ]
                value -= (
                    gamma * sum(self.sizes[u] * self.sizes[v] for u, v in crossing) / (2 - one_way)
                )
            for sign in () if potts else (1, -1):
                out, into = collections.Counter(), collections.Counter()
                for u, v, w in edges:
                    for a, b in [(u, v)] if one_way else [(u, v), (v, u)]:
                        out[a] += max(sign * w, 0) / (2 - one_way)
                        into[b] += max(sign * w, 0) / (2 - one_way)
                if weight := sum(out.values()):
                    value -= sign * gamma * sum(out[u] * into[v] for u, v in pairs) / weight
            if self.coupling is not None and t:
                both = [node for node in graph if node in self.graphs[t - 1]]
                value += self.coupling * sum(labels[t - 1, n] == label[n] for n in both)
                total += self.coupling * len(both)
        return value if potts else value / total

    def keeps_fixed(self, labels):
        fixed = self.options.get("fixed", {})
        wanted = [
            (fixed[node], labels[self.name(t, node)])
            for t, graph in enumerate(self.graphs)
            for node in fixed
            if node in graph
        ]
        return all((a == b) == (x == y) for (a, x), (b, y) in itertools.combinations(wanted, 2))


def drawn_case(seed, **options):
    draw = random.Random(seed)
    alone = FEATURES[seed : seed + 1]
    return Case(seed, alone or [one for one in FEATURES if draw.random() < 0.45], **options)
