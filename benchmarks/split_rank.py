"""One rank of a search on a split graph. benchmarks/split.py starts it under mpiexec."""

from __future__ import annotations

import hashlib
import json
import resource
import sys
import time
from typing import Any

import numpy as np
from mpi4py import MPI

import mocd_plugin as mocd
from benchmarks.one_call import memory


class CountingComm(MPI.Intracomm):  # type: ignore[misc]
    """It counts the exchanges' blocks that go to other ranks, with their padding."""

    steps = sent = 0

    def Alltoallv(self, sent: Any, received: Any) -> None:
        self.steps += 1
        self.sent += sent[1][0] * (self.size - 1)
        super().Alltoallv(sent, received)


def main(path: str, cap: str, *searches: str) -> None:
    comm = CountingComm(MPI.COMM_WORLD)
    if int(cap):
        resource.setrlimit(resource.RLIMIT_AS, (int(cap), int(cap)))
    count = len(np.load(path, mmap_mode="r"))
    first, end = (count * rank // comm.size for rank in (comm.rank, comm.rank + 1))
    header = np.load(path, mmap_mode="r").offset
    share = np.fromfile(path, np.int64, 2 * (end - first), offset=header + 16 * first).reshape(
        -1, 2
    )
    rows: dict[str, Any] = {}

    def measured(name: str, call: Any) -> Any:
        comm.Barrier()
        start, comm.steps, comm.sent = time.perf_counter(), 0, 0
        result = call()
        rows[name] = {
            "seconds": time.perf_counter() - start,
            "peak": comm.allreduce(memory("VmHWM"), MPI.MAX),
            "steps": comm.steps,
            "sent": comm.sent,
        }
        return result

    try:
        graph = measured("building", lambda: mocd.Graph(share, comm=comm, threads=1))
        for name in searches:
            options = {"iterations": 2} if name == "leiden" else {}
            search = getattr(mocd, name)
            result = measured(name, lambda: search(graph, seed=1, threads=1, **options))  # noqa: B023
            partitions = [result] if name == "leiden" else list(result)
            digest = hashlib.sha256()
            for partition in partitions:
                digest.update(partition.packed.unpack().tobytes())
            rows[name] |= {
                "labels": digest.hexdigest(),
                "Q": max(one.modularity for one in partitions),
            }
    except MemoryError as error:
        rows["error"] = str(error)
    if comm.rank == 0:
        print(json.dumps(rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
