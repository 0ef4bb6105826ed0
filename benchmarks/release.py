"""This build against the first release, which it compiles once."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from scipy.sparse import save_npz

from benchmarks.data import THREADS, Data, lfr
from benchmarks.report import ROOT, table

COMMIT = "c18b232"
INSTALLED = ROOT / "build" / "released"

_MEASURE = f"""
import json, sys, time, numpy, scipy.sparse, mocd_plugin as mocd
matrix, start = scipy.sparse.load_npz(sys.argv[1]), time.perf_counter()
front = mocd.hpmocd(matrix, seed=int(sys.argv[2]), threads={THREADS})
seconds = time.perf_counter() - start
gammas = numpy.geomspace(1 / 8, 128, 100)
found = [front.select(resolution=gamma).modularity_at(gamma) for gamma in gammas]
print(json.dumps([seconds, numpy.mean(found)]))
"""


def _measure(path: Path, seed: int, packages: str) -> list[float]:
    command = [sys.executable, "-c", _MEASURE, str(path), str(seed)]
    environment = os.environ | {"PYTHONPATH": packages}
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True, env=environment)
    return list(json.loads(done.stdout))


def default(data: Data) -> str:
    if not INSTALLED.exists():
        source = f"git+{ROOT.as_uri()}@{COMMIT}"
        pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", str(INSTALLED)]
        subprocess.run([*pip, source], check=True)
    rows = []
    for network in (data["pgp"], data["cora-full"], lfr(10_000), data["pubmed"]):
        with tempfile.TemporaryDirectory() as folder:
            save_npz(path := Path(folder, "graph.npz"), network.to_sparse())
            runs = [
                [_measure(path, seed, one) for one in ("", str(INSTALLED))] for seed in range(5)
            ]
        ratio = statistics.median(now[0] / then[0] for now, then in runs)
        lead = statistics.fmean(now[1] - then[1] for now, then in runs)
        rows.append([network.name, f"{ratio:.2f}", f"{1e4 * lead:+.1f}"])
    return table(["graph", "our time over the release's", "margin in mean Q(γ)"], rows)


TABLES = (default,)
