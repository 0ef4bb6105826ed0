"""This build against others, which it compiles: the first release, and itself without OpenMP."""

from __future__ import annotations

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from scipy.sparse import save_npz

from benchmarks.data import THREADS, Data, Network, lfr
from benchmarks.report import ROOT, table, timed

RELEASE = f"git+{ROOT.as_uri()}@c18b232"
BUILD = ROOT / "build"

_MEASURE = f"""
import json, sys, time, numpy, scipy.sparse, mocd_plugin as mocd
matrix, runs = scipy.sparse.load_npz(sys.argv[1]), []
function, options, repeats = json.loads(sys.argv[3])
for _ in range(repeats):
    start = time.perf_counter()
    found = getattr(mocd, function)(matrix, seed=int(sys.argv[2]), threads={THREADS}, **options)
    runs.append(time.perf_counter() - start)
front = [found] if function == "leiden" else found
gammas = numpy.geomspace(1 / 8, 128, 100)
best = [max(one.modularity_at(gamma) for one in front) for gamma in gammas]
print(json.dumps([numpy.median(runs), numpy.mean(best)]))
"""


def _install(source: str, name: str, *options: str) -> float:
    """Returns the seconds that it took."""
    shutil.rmtree(BUILD / name, ignore_errors=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-cache-dir"]
    command = [*pip, "--target", str(BUILD / name), *options, source]
    return timed(subprocess.run, command, check=True)[0]


def _beside(name: str, network: Network, *call: object) -> tuple[float, float]:
    """Our time over the other build's, and our lead in mean Q(γ); in turn, for five seeds."""

    def measure(path: Path, seed: int, packages: str) -> list[float]:
        command = [sys.executable, "-c", _MEASURE, str(path), str(seed), json.dumps(call)]
        environment = os.environ | {"PYTHONPATH": packages}
        return list(json.loads(subprocess.check_output(command, env=environment)))

    with tempfile.TemporaryDirectory() as folder:
        save_npz(path := Path(folder, "graph.npz"), network.to_sparse())
        runs = [[measure(path, seed, one) for one in ("", str(BUILD / name))] for seed in range(5)]
    return (
        statistics.median(ours[0] / other[0] for ours, other in runs),
        statistics.fmean(ours[1] - other[1] for ours, other in runs),
    )


def install(_: Data) -> str:
    then, now = _install(RELEASE, "released"), _install(str(ROOT), "current")
    row = ["`pip install .`", f"{now:.0f} s", f"{then:.0f} s", f"{now / then:.2f}"]
    return table(["", "now", "the first release", "ratio"], [row])


def default(data: Data) -> str:
    if not (BUILD / "released").exists():
        _install(RELEASE, "released")
    rows = []
    for network in (data["pgp"], data["cora-full"], lfr(10_000), data["pubmed"]):
        ratio, lead = _beside("released", network, "hpmocd", {}, 1)
        rows.append([network.name, f"{ratio:.2f}", f"{1e4 * lead:+.1f}"])
    return table(["graph", "our time over the release's", "margin in mean Q(γ)"], rows)


def threads(data: Data) -> str:
    _install(str(ROOT), "standard-threads", "-Ccmake.define.MOCD_OPENMP=OFF")
    calls = {
        "default": ("hpmocd", {}, 1),
        "paper": ("hpmocd", {"variant": "paper"}, 3),
        "`leiden`": ("leiden", {"iterations": 2}, 15),
    }
    rows = []
    for network in (data["pgp"], data["cora-full"], lfr(10_000)):
        found = [_beside("standard-threads", network, *call) for call in calls.values()]
        same = all(lead == 0 for _, lead in found)
        rows.append([network.name, *(f"{1 / ratio:.2f}" for ratio, _ in found), same])
    return table(["time over OpenMP's", *calls, "the same Q(γ) to the bit"], rows)


TABLES = (install, default, threads)
