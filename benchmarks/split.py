"""A graph whose edges are split over MPI ranks of one thread each: memory, time and traffic."""

from __future__ import annotations

import functools
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import mocd_plugin as mocd
from benchmarks.data import Data, heavy_tailed
from benchmarks.report import ROOT, table

NODES, DRAWS_A_NODE = 500_000, 48
RANKS = (1, 2, 3, 4)
SEARCHES = ("leiden", "hpmocd")
#: Of the short runs, whose times are the noisiest.
REPEATS = 3
#: On the address space of each rank.
CAP = 900 * 2**20
#: Edges, nodes and ranks.
PROJECTED = ((10**9, 5 * 10**7, 16), (10**10, 5 * 10**8, 64))


@functools.cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    """It lasts as long as this process."""
    return tempfile.TemporaryDirectory()


def _edge_file(nodes: int = NODES, draws_a_node: int = DRAWS_A_NODE) -> Path:
    path = Path(_folder().name, f"{nodes}-{draws_a_node}.npy")
    if not path.exists():
        np.save(path, heavy_tailed(nodes, 3, draws_a_node).edges)
    return path


def on_ranks(
    count: int, *searches: str, cap: int = 0, edges: Path | None = None, prefix: Sequence[str] = ()
) -> dict[str, Any]:
    """Each rank's command starts with `prefix`."""
    program = [*prefix, sys.executable, "-m", "mpi4py", "-m", "benchmarks.split_rank"]
    arguments = [str(edges or _edge_file()), str(cap), *searches]
    output = subprocess.check_output(
        ["mpiexec.gforker", "-n", str(count), *program, *arguments],
        env={**os.environ, "UCX_TLS": "self,sm", "OPENBLAS_NUM_THREADS": "1"},  # it opens no port
        cwd=ROOT,
    )
    return dict(json.loads(output))


@functools.cache
def _both_searches(count: int, edges: Path) -> dict[str, Any]:
    return on_ranks(count, *SEARCHES, edges=edges)


def ranks(data: Data) -> str:
    """A graph that is split over ranks.

    The heavy-tailed graph with 500,000 nodes and 48 edges drawn a node,
    [split](mpi.md#splitting-a-graph) over ranks of one thread. Each rank loads an equal share of
    the edges, builds the graph, and runs `leiden` at two iterations and then `hpmocd`. The peak is
    the highest resident memory of any rank up to that point. Times are given only where each rank
    has a core. Those of building and of `leiden` are medians of three, and all else is from one
    run. The ranks work in step, so their times suffer most from noise. The bytes are those that all
    ranks send, and a step is one collective operation. Q is relative to that of
    `leiden(iterations=2)` on the whole graph. Graphs of this recipe chose the method. `python -m
    benchmarks.split_over_tcp` repeats the run on two ranks that only a virtual network link joins.
    """
    edges = np.load(_edge_file())
    whole = mocd.leiden(edges, iterations=2, seed=1).modularity
    edge_count, rows = len(edges), []
    del edges
    runs = {count: _both_searches(count, _edge_file()) for count in RANKS}
    repeats = [{count: on_ranks(count, "leiden") for count in (1, 2)} for _ in range(REPEATS - 1)]

    def seconds(name: str, count: int) -> float:
        measured = (one[count] for one in (runs, *repeats) if count in one)
        return float(statistics.median(run[name]["seconds"] for run in measured if name in run))

    for name in ("building", *SEARCHES):
        for count, run in runs.items():
            own, alone = run[name], runs[1][name]
            has_cores = count <= (os.cpu_count() or 1)
            rows.append(
                [
                    name if name == "building" else f"`{name}`",
                    count,
                    f"{own['peak'] / 2**20:.0f} MiB",
                    f"**{own['peak'] / alone['peak']:.2f}**",
                    f"{seconds(name, count):.1f} s" * has_cores,
                    f"**{seconds(name, 1) / seconds(name, count):.2f}**" * has_cores,
                    f"{own['sent'] * count / edge_count:.0f}",
                    f"{own['steps']:,}",
                    f"{own['Q'] - whole:+.4f}" if "Q" in own else "",
                    own["labels"] == alone["labels"] if "Q" in own else "",
                ]
            )
    header = [
        "ranks",
        "peak",
        "of one rank's",
        "time",
        "times as fast",
        "bytes sent an edge",
        "steps",
    ]
    return table([f"{edge_count:,} edges", *header, "Q", "same labels"], rows)


def capped(data: Data) -> str:
    """A split graph under a cap on memory.

    The same graph, with a cap on the address space of each rank.
    """

    def outcome(count: int) -> str:
        run = on_ranks(count, "leiden", cap=CAP)
        return (
            f"`MemoryError`: {run['error']}" if "error" in run else f"Q = {run['leiden']['Q']:.4f}"
        )

    header = [f"ranks, with {CAP / 2**20:.0f} MiB each", "`leiden`"]
    return table(header, [[count, outcome(count)] for count in (1, 4)])


def footprint(data: Data) -> str:
    """The memory of a rank.

    The peak of a rank is about c + a·m/p + b·n, for m edges, n nodes and p ranks. Runs on four
    ranks with three graphs give a and b: the graph above, one with a quarter of its draws, and one
    with twice the nodes of that. The bytes for each edge include the 16 of the rank's own share.
    The last two columns are **projections** from that formula, far beyond the sizes that were
    measured.
    """
    count, terms, runs = RANKS[-1], [], []
    for nodes, draws in ((NODES, DRAWS_A_NODE), (NODES, 12), (2 * NODES, 12)):
        path = _edge_file(nodes, draws)
        terms.append([1, len(np.load(path, mmap_mode="r")) / count, nodes])
        runs.append(_both_searches(count, path))
    rows = []
    for name in SEARCHES:
        _, an_edge, a_node = np.linalg.solve(terms, [run[name]["peak"] for run in runs])
        needs = [(an_edge * m / p + a_node * n) / 2**30 for m, n, p in PROJECTED]
        rows.append(
            [f"`{name}`", f"{an_edge:.0f}", f"{a_node:.0f}", *(f"{need:.0f} GiB" for need in needs)]
        )
    projected = [f"projected: m = {m:,}, n = {n:,}, p = {p}" for m, n, p in PROJECTED]
    return table(["on one rank", "bytes an edge", "bytes a node", *projected], rows)


TABLES = (ranks, capped, footprint)
