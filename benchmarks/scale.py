"""Large graphs: time beside one Leiden run, peak memory, and the wait after Ctrl-C."""

from __future__ import annotations

import collections
import json
import math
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

ROUNDS = 3
LEIDEN = "igraph's Leiden"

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
_INTERRUPT = """
import json, signal, sys, time, numpy, mocd_plugin as mocd
edges, options, waits = numpy.load(sys.argv[1]), json.loads(sys.argv[2]), []
algorithm = getattr(mocd, options.pop("algorithm"))
signal.signal(signal.SIGALRM, signal.default_int_handler)
for delay in (0.05, 0.5, 1.5, 3, 6):
    due = time.perf_counter() + delay
    signal.setitimer(signal.ITIMER_REAL, delay)
    try:
        algorithm(edges, **options)
    except KeyboardInterrupt:
        waits.append(time.perf_counter() - due)
print(json.dumps([max(waits), len(waits), len(algorithm([(0, 1), (1, 2)], **options)) > 0]))
"""


def in_new_process(
    code: str, network: Network, gammas: Sequence[float] = (1,), **options: Any
) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.npy")
        np.save(path, network.edges)
        command = [
            sys.executable,
            "-c",
            code,
            str(path),
            json.dumps({"threads": THREADS, "seed": 1, **options}),
            json.dumps(gammas),
        ]
        return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def large(data: Data) -> str:
    networks = (lfr(100_000, degree=6), lfr(1_000_000, degree=6), data["cnr-2000"])
    runs = collections.defaultdict(list)
    for _ in range(ROUNDS):  # in turn, so that noise hits all alike
        for network in networks:
            random.seed(1)
            seconds, found = timed(
                network.to_igraph().community_leiden, "modularity", n_iterations=2
            )
            runs[network.name, LEIDEN].append([seconds, math.nan, found.modularity])
            for variant in ("memetic", "paper"):
                runs[network.name, variant].append(
                    in_new_process(_MEASURE, network, variant=variant)
                )

    medians = {key: np.median(figures, axis=0) for key, figures in runs.items()}
    rows = []
    for (name, method), (seconds, peak, q) in medians.items():
        ours = method != LEIDEN
        growth = medians[name, method] / medians[networks[0].name, method]
        shown = [f"{factor:.1f}" for factor in growth[: 1 + ours]]
        rows.append(
            [
                "" if ours else name,
                method,
                f"{seconds:.1f} s",
                f"{seconds / medians[name, LEIDEN][0]:.1f}",
                f"{peak:.0f} MiB" if ours else "",
                f"{q:.5f}",
                ", ".join(shown) if name == networks[1].name else "",
            ]
        )
    header = ["graph", "", "time", "in Leiden runs", "peak memory", "highest Q"]
    return table([*header, "growth of time, memory"], rows)


def across_resolutions(data: Data) -> str:
    rows = []
    for network in (data["com-dblp"], nearest_neighbours(1_000_000)):
        gammas = random_resolutions(4, 1 / 8, 128)
        networkit.setNumberOfThreads(THREADS)
        parallel, _ = timed(networkit.community.ParallelLeiden(network.to_networkit()).run)
        seconds, peak, *ours = in_new_process(_MEASURE, network, gammas)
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


def interrupt(data: Data) -> str:
    network = lfr(1_000_000, degree=6)
    runs: dict[str, dict[str, Any]] = {"hpmocd, paper": {"algorithm": "hpmocd", "variant": "paper"}}
    runs |= {
        name: {"algorithm": name} for name in ("hpmocd", "mogga", "pcacd", "insga2", "moganet")
    }
    rows = []
    for name, options in runs.items():
        wait, count, works = in_new_process(_INTERRUPT, network, **options)
        rows.append([name, f"{wait:.2f} s", count, works])
    return table(["on LFR 1,000,000", "longest wait", "interrupts", "the next call works"], rows)


TABLES = (large, across_resolutions, interrupt)
