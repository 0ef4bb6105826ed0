"""What more threads and ranks gain: measured on two, and projected for many."""

from __future__ import annotations

import functools
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from scipy.sparse import save_npz

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, heavy_tailed, lfr, nearest_neighbours
from benchmarks.report import ROOT, in_turn, table
from benchmarks.scaling import gains

BUILD = ROOT / "build"

_MEASURE = f"""
import json, sys, time, scipy.sparse, mocd_plugin as mocd
matrix, runs = scipy.sparse.load_npz(sys.argv[1]), []
function, options, repeats = json.loads(sys.argv[3])
for _ in range(repeats):
    start = time.perf_counter()
    getattr(mocd, function)(matrix, seed=int(sys.argv[2]), threads={THREADS}, **options)
    runs.append(time.perf_counter() - start)
print(sorted(runs)[len(runs) // 2])
"""


def threads(data: Data) -> str:
    graph = lfr(40_000).to_networkx()
    rows = []
    for variant in ("paper", "memetic"):
        run = functools.partial(mocd.hpmocd, graph, variant=variant, seed=1)
        (one, first), (two, second) = in_turn(
            5, functools.partial(run, threads=1), functools.partial(run, threads=2)
        )
        same = first == second and (first.objectives == second.objectives).all()
        rows.append([variant, f"{one:.2f} s", f"{two:.2f} s", f"**{one / two:.2f}**", same])
    return table(["variant", "one thread", "two", "ratio", "identical front"], rows)


def ranks(data: Data) -> str:
    output = subprocess.run(
        ["mpiexec.gforker", "-n", "2", sys.executable, "-m", "mpi4py", "-m", "benchmarks.ranks"],
        env={**os.environ, "UCX_TLS": "self,sm"},  # shared memory alone: it opens no port
        cwd=ROOT,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
    return output.strip()


def standard_threads(data: Data) -> str:
    other = str(BUILD / "standard-threads")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--upgrade"]
    subprocess.run([*pip, "--target", other, "-Ccmake.define.MOCD_OPENMP=OFF", ROOT], check=True)
    calls = {
        "default": ("hpmocd", {}, 1),
        "paper": ("hpmocd", {"variant": "paper"}, 3),
        "`leiden`": ("leiden", {"iterations": 2}, 15),
    }

    def ratio(path: Path, seed: int, call: object) -> float:
        command = [sys.executable, "-c", _MEASURE, str(path), str(seed), json.dumps(call)]
        usual, standard = (
            float(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": packages}))
            for packages in ("", other)
        )
        return standard / usual

    rows = []
    for name in ("pgp", "cora-full"):
        with tempfile.TemporaryDirectory() as folder:
            save_npz(path := Path(folder, "graph.npz"), data[name].to_sparse())
            ratios = [[ratio(path, seed, call) for seed in range(5)] for call in calls.values()]
        rows.append([name, *(f"{statistics.median(one):.2f}" for one in ratios)])
    return table(["time over OpenMP's", *calls], rows)


def projected(data: Data) -> str:
    large = heavy_tailed(1_000_000), nearest_neighbours(1_000_000)
    return gains([data["pgp"], data["cnr-2000"], *large], THREADS)


TABLES = (threads, ranks, standard_threads, projected)
