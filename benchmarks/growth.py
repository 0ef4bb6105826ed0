"""How the time grows on graphs and options that are awkward for the search."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

import mocd_plugin as mocd
from benchmarks.data import Data
from benchmarks.report import table, timed
from mocd_plugin.sklearn import HPMOCD

#: Makes the input of the given size, and returns the call that is to be timed.
Case = Callable[[int], Callable[[], Any]]

search = functools.partial(mocd.hpmocd, seed=1, threads=1)


def groups(size: int, seed: int = 1) -> Any:
    """Groups of 50 nodes. Each node draws five edges, and four in five stay in its group."""
    random = np.random.default_rng(seed)
    sources = np.repeat(np.arange(size), 5)
    inside = sources // 50 * 50 + random.integers(50, size=len(sources))
    anywhere = random.integers(size, size=len(sources))
    targets = np.where(random.random(len(sources)) < 0.8, inside, anywhere)
    arcs = sparse.csr_array((np.ones(len(sources)), (sources, targets)), (size, size))
    return ((arcs + arcs.T) > 0).astype(float)


def plain(size: int) -> Callable[[], Any]:
    return functools.partial(search, groups(size))


def isolated(size: int) -> Callable[[], Any]:
    matrix = groups(1000)
    matrix.resize((size, size))
    return functools.partial(search, matrix)


def components(size: int) -> Callable[[], Any]:
    random = np.random.default_rng(1)
    points = np.repeat(random.random((size, 2)), 6, axis=0) + 1e-6 * random.normal(
        size=(6 * size, 2)
    )
    clusterer = HPMOCD(10, n_neighbors=5, generations=1, random_state=1, n_jobs=1)
    return functools.partial(clusterer.fit, points)


def many_communities(size: int) -> Callable[[], Any]:
    return functools.partial(search, groups(size), n_communities=size // 10)


def many_fixed(size: int) -> Callable[[], Any]:
    return functools.partial(search, groups(size), fixed={n: n for n in range(0, size, 10)})


def layers(count: int, coupling: float | None) -> Callable[[], Any]:
    graphs = [groups(100, seed) for seed in range(count)]
    return functools.partial(search, mocd.Layers(graphs, coupling=coupling), generations=1)


def path(size: int, rising: bool) -> Callable[[], Any]:
    ends = np.column_stack([np.arange(size - 1), np.arange(1, size)])
    return functools.partial(search, ends, weight=np.arange(1.0, size) if rising else None)


def impossible(size: int, hubs: int) -> Callable[[], Any]:
    ends = [(hub, leaf) for hub in range(hubs) for leaf in range(hubs, size)]

    def refused() -> None:
        try:
            search(np.array(ends), min_size=2, max_size=100)
        except ValueError:
            return
        raise AssertionError("these limits cannot be met")

    return refused


CASES: dict[str, tuple[Case, int]] = {
    "Groups of 50, for comparison: nodes": (plain, 5000),
    "1,000 nodes among isolated ones: nodes": (isolated, 100_000),
    "`HPMOCD(10)`: components": (components, 1000),
    "`n_communities` of a tenth of the nodes: nodes": (many_communities, 5000),
    "A tenth of the nodes fixed apart: nodes": (many_fixed, 5000),
    "Layers of 100 nodes, one generation: layers": (lambda size: layers(size, None), 300),
    "The same as time slices: slices": (lambda size: layers(size, 1.0), 300),
    "A path: nodes": (lambda size: path(size, rising=False), 10_000),
    "A path whose weights rise: nodes": (lambda size: path(size, rising=True), 10_000),
    "Refusing sizes that a star rules out: nodes": (lambda size: impossible(size, 1), 10_000),
    "The same with two hubs: nodes": (lambda size: impossible(size, 2), 10_000),
}


def tenfold(data: Data) -> str:
    """Awkward graphs and options.

    The default search on one thread, at two sizes ten times apart; one run each. A ratio near 10
    means that the cost follows the input. The first row shows what an ordinary graph gives. These
    cases chose the remedies, so none is held out. `benchmarks/growth.py` defines them.
    """
    rows = []
    for name, (case, size) in CASES.items():
        small, large = (timed(case(factor * size))[0] for factor in (1, 10))
        rows.append([name, f"{size:,}", f"{small:.3g}", f"{large:.3g}", f"{large / small:.1f}"])
    return table(["Case: what grows", "From", "Seconds", "At ten times", "Ratio"], rows)


TABLES = (tenfold,)
