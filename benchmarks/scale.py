"""Large graphs: time beside one Leiden run, and peak memory."""

from __future__ import annotations

import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cluster_libreville
import networkit
import numpy as np

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, Network, lfr, nearest_neighbours, random_resolutions
from benchmarks.report import margins, table, timed

# A process of its own, which holds only the edge array, so that its peak is ours. Linux's VmHWM
# starts afresh at exec, where ru_maxrss would keep this process's peak.
_MEASURE = """
import json, sys, time, numpy, mocd_plugin as mocd
edges, start = numpy.load(sys.argv[1]), time.perf_counter()
front = mocd.hpmocd(edges, **json.loads(sys.argv[2]))
seconds = time.perf_counter() - start
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
gammas = json.loads(sys.argv[3])
found = [front.select(resolution=gamma).modularity_at(gamma) for gamma in gammas]
print(json.dumps([seconds, int(peak.split()[1]) / 1024, *found]))
"""


def in_new_process(network: Network, gammas: Sequence[float] = (1,), **options: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "edges.npy"), network.edges)
        arguments = map(json.dumps, [{"threads": THREADS, "seed": 1, **options}, gammas])
        return json.loads(
            subprocess.check_output([sys.executable, "-c", _MEASURE, path, *arguments])
        )


def large(data: Data) -> str:
    rows = []
    for network in (lfr(100_000, degree=6), lfr(1_000_000, degree=6), data["cnr-2000"]):
        random.seed(1)
        peer, found = timed(network.to_igraph().community_leiden, "modularity", n_iterations=2)
        rows.append(
            [network.name, "igraph's Leiden", f"{peer:.1f} s", "", "", f"{found.modularity:.5f}"]
        )
        for variant in ("memetic", "paper"):
            seconds, peak, q = in_new_process(network, variant=variant)
            figures = f"{seconds:.1f} s", f"{seconds / peer:.1f}", f"{peak:.0f} MiB", f"{q:.5f}"
            rows.append(["", variant, *figures])
    return table(["graph", "", "time", "in Leiden runs", "peak memory", "highest Q"], rows)


def across_resolutions(data: Data) -> str:
    rows = []
    for network in (data["com-dblp"], nearest_neighbours(1_000_000)):
        gammas = random_resolutions(4, 1 / 8, 128)
        networkit.setNumberOfThreads(THREADS)
        parallel, _ = timed(networkit.community.ParallelLeiden(network.to_networkit()).run)
        seconds, peak, *ours = in_new_process(network, gammas)
        matrix, leads = network.to_sparse(), []
        for gamma, q in zip(gammas, ours, strict=True):
            labels = cluster_libreville.leiden(matrix, resolution=gamma, n_iterations=2)
            stable = mocd.leiden(matrix, resolution=gamma, seed=1).modularity_at(gamma)
            leads.append(
                [q - mocd.score(matrix, labels, resolution=gamma)["modularity"], q - stable]
            )
        figures = f"{seconds:.1f} s", f"{seconds / parallel:.1f}", f"{peak:.0f} MiB"
        quality = (", ".join(margins(one)) for one in zip(*leads, strict=True))
        rows.append([network.name, *figures, *quality])
    header = ["graph", "time", "in ParallelLeiden runs", "peak memory"]
    return table([*header, "against libreville, two iterations", "against `leiden`"], rows)


TABLES = (large, across_resolutions)
