"""Measure one call in a process that holds nothing but the edge array, so that its peak is ours."""

from __future__ import annotations

import json
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import mocd_plugin as mocd

if TYPE_CHECKING:  # the peers that it imports would take memory
    from benchmarks.data import Network


class Call(NamedTuple):
    seconds: float
    #: Above what the process held before the call.
    peak_bytes: int
    #: Q(γ) at each resolution that was asked for.
    qualities: list[float]
    #: Those of the recommended partition.
    labels: NDArray[Any]


def in_new_process(
    network: Network, function: str, resolutions: Sequence[float] = (1,), **options: Any
) -> Call:
    from benchmarks.data import THREADS

    request = pickle.dumps([function, resolutions, {"threads": THREADS, **options}])
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "edges.npy"), network.edges)
        output = subprocess.check_output([sys.executable, "-m", __name__, folder], input=request)
        seconds, peak_bytes, qualities = json.loads(output)
        return Call(seconds, peak_bytes, qualities, np.load(Path(folder, "labels.npy")))


def memory(field: str) -> int:
    """Linux's VmHWM starts afresh at exec, where ru_maxrss would keep the parent's peak."""
    lines = Path("/proc/self/status").read_text(encoding="utf-8").splitlines()
    return next(int(line.split()[1]) * 1024 for line in lines if line.startswith(field))


def main(folder: str) -> None:
    function, resolutions, options = pickle.load(sys.stdin.buffer)
    edges, search = np.load(Path(folder, "edges.npy")), getattr(mocd, function)
    before, start = memory("VmRSS"), time.perf_counter()
    result = search(edges, **options)
    seconds, peak = time.perf_counter() - start, memory("VmHWM") - before
    is_front = isinstance(result, mocd.Front)
    np.save(Path(folder, "labels.npy"), (result.best if is_front else result).labels)
    qualities = [
        (result.select(resolution=gamma) if is_front else result).modularity_at(gamma)
        for gamma in resolutions
    ]
    print(json.dumps([seconds, peak, qualities]))


if __name__ == "__main__":
    main(*sys.argv[1:])
