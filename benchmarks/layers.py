"""Multiplex graphs and time slices, against leidenalg."""

from __future__ import annotations

import json
import subprocess
import sys
from typing import Any

import igraph
import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

import mocd_plugin as mocd
from benchmarks.data import Data, Network, random_resolutions
from benchmarks.models import by_modularity, optimised, search
from benchmarks.report import margins, table, timed

_MEASURE = """
import json, sys, time, numpy as np, mocd_plugin as mocd
def peak():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if "VmHWM" in line)
draw, groups = np.random.default_rng(1), np.arange(500).reshape(10, 50)
def edges():
    inside = [draw.choice(one, (150, 2)) for one in groups]
    return np.concatenate([*inside, draw.choice(500, (500, 2))])
layers = mocd.Layers([mocd.from_edges(edges()) for _ in range(int(sys.argv[1]))], coupling=1)
before, start = peak(), time.perf_counter()
mocd.hpmocd(layers, seed=0, threads=2, generations=1)
print(json.dumps([time.perf_counter() - start, (peak() - before) / 1024]))
"""


def drifting(seed: int) -> list[Network]:
    """Ten slices of 400 nodes in 8 groups. Each time, a twentieth draw a new group."""
    draw = np.random.default_rng(seed)
    groups, slices = np.arange(400) % 8, []
    for _ in range(10):
        groups = np.where(draw.random(400) < 0.05, draw.integers(8, size=400), groups)
        chances = np.where(groups[:, None] == groups, 6 / 50, 6 / 350)
        edges = np.argwhere(np.triu(draw.random((400, 400)) < chances, 1))
        slices.append(
            Network(f"drifting groups {seed}", 400, edges, dict(enumerate(groups.tolist())))
        )
    return slices


def _leidenalg(slices: list[Network], coupling: float | None, resolution: float) -> Any:
    """As its `slices_to_layers` does, each layer holds the nodes of all slices."""
    if coupling is None:
        return optimised([by_modularity(one, resolution) for one in slices], [1] * len(slices))
    size, total = slices[0].size, slices[0].size * len(slices)
    layers = [
        by_modularity(
            Network("", total, one.edges + t * size, {}, one.weights, one.directed), resolution
        )
        for t, one in enumerate(slices)
    ]
    ties = np.column_stack([np.arange(total - size), np.arange(size, total)])
    coupled = Network("", total, ties, {}, np.full(len(ties), coupling), slices[0].directed)
    return optimised([*layers, by_modularity(coupled, 0)], [1] * (len(slices) + 1))


def _ami(slices: list[Network], labels: Any) -> float:
    """The mean over the slices."""
    rows = np.broadcast_to(np.reshape(labels, (-1, slices[0].size)), (len(slices), slices[0].size))
    pairs = (
        (list(one.truth.values()), row[list(one.truth)])
        for one, row in zip(slices, rows, strict=True)
    )
    return float(np.mean([adjusted_mutual_info_score(*pair) for pair in pairs]))


def _graph(network: Network) -> igraph.Graph:
    graph = network.to_igraph()
    graph.es["weight"] = 1 if network.weights is None else network.weights.tolist()
    return graph


def quality(data: Data) -> str:
    """Layers.

    The resolutions and the peer are as for [signs](#signs). Without a coupling there is one
    partition for all layers. AMI is the mean over the layers, and leidenalg's is at γ = 1. The
    drifting groups are ten slices of 400 nodes in 8 groups, with 6 edges a node inside its group
    and 6 outside; a twentieth of the nodes draw a new group before each slice. These, aucs and
    lazega helped to choose the method.
    """
    cases: list[tuple[list[Network], float | None]] = []
    for name in ("aucs", "lazega", "sp-primary"):
        slices = data.layers(name)
        typical = np.median(np.concatenate([np.asarray(one.weights) for one in slices]))
        cases += [(slices, None), (slices, float(typical))]
    rows = []
    for slices, coupling in [*cases, (drifting(1), 1.0), (drifting(2), 0.5)]:
        graphs = list(map(_graph, slices))
        layers, values = (
            mocd.Layers(graphs, coupling=coupling),
            [1.0, *random_resolutions(4, 1 / 4, 4)],
        )
        seconds, front = timed(search, layers, weight="weight")
        theirs = [timed(_leidenalg, slices, coupling, one) for one in values]
        leads = [
            front.select(resolution=one).quality_at(one)
            - mocd.score(layers, labels, weight="weight", resolution=one)["modularity"]
            for one, (_, labels) in zip(values, theirs, strict=True)
        ]
        apart = [search(graph, weight="weight").best.labels for graph in graphs]
        amis = (f"{_ami(slices, one):.3f}" for one in (front.best.labels, theirs[0][1], apart))
        times = f"{seconds:.2f} s", f"{np.median([time for time, _ in theirs]):.2f} s"
        rows.append([slices[0].name, coupling or "none", *margins(leads)[:2], *times, *amis])
    header = ["graph", "coupling", "not worse", "worst margin", "our front", "leidenalg, once"]
    return table([*header, "AMI: `best`", "leidenalg", "each layer alone"], rows)


def growth(data: Data) -> str:
    """Many time slices.

    Memory grows with the edges. Time grows faster, because the null-model term of a community has a
    part for each slice that it spans.
    """
    rows = []
    for count in (20, 200):
        command = [sys.executable, "-c", _MEASURE, str(count)]
        seconds, peak = json.loads(
            subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
        )
        rows.append([count, f"{seconds:.1f} s", f"{peak:.0f} MiB"])
    return table(
        ["slices of 500 nodes and 2,000 edges", "`generations=1`", "peak memory added"], rows
    )


TABLES = (quality, growth)
