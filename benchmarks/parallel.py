"""What more threads and ranks gain: measured on two, and projected for many."""

from __future__ import annotations

import os
import subprocess
import sys

from benchmarks.data import THREADS, Data, heavy_tailed, nearest_neighbours
from benchmarks.report import ROOT
from benchmarks.scaling import gains


def ranks(data: Data) -> str:
    """A graph that is replicated on ranks.

    Ranks of one thread, on one machine. The times are medians of five and of seven, and one run of
    `pcacd`.
    """
    output = subprocess.run(
        ["mpiexec.gforker", "-n", "2", sys.executable, "-m", "mpi4py", "-m", "benchmarks.ranks"],
        env={**os.environ, "UCX_TLS": "self,sm"},  # shared memory alone: it opens no port
        cwd=ROOT,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
    return output.strip()


def projected(data: Data) -> str:
    """Many cores.

    Only the gain of two threads is measured. The others are **projections**. A run from a sparse
    matrix on one thread, with its work divided as for 64, gives the *chain*: the time of the steps
    that must follow each other, with 5 µs added for each parallel step. Brent's rule adds an equal
    share of the rest. That leaves out memory bandwidth. `make scaling` measures the real gain on
    your own cores, and prints it beside the projection.
    """
    large = heavy_tailed(1_000_000), nearest_neighbours(1_000_000)
    return gains([data["pgp"], data["cnr-2000"], *large], THREADS)


TABLES = (ranks, projected)
