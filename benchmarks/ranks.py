"""Two ranks against one, each of one thread. `parallel.ranks` starts this under mpiexec."""

from __future__ import annotations

import functools
import time
from typing import Any

from mpi4py import MPI

import mocd_plugin as mocd
from benchmarks.data import lfr
from benchmarks.report import in_turn, table


class CountingComm(MPI.Intracomm):  # type: ignore[misc]
    received = 0

    def Alltoallv(self, mine: Any, everything: Any) -> None:
        self.received += everything[1][0] * self.size
        super().Alltoallv(mine, everything)


def alone(run: Any) -> Any:
    """The other rank sleeps meanwhile: in a barrier it would spin, and slow this one."""
    front = run() if MPI.COMM_WORLD.rank == 0 else None
    arrival = MPI.COMM_WORLD.Ibarrier()
    while not arrival.Test():
        time.sleep(0.001)
    return front


def main() -> None:
    edges = lfr(40_000).edges
    rows = []
    for name, rounds, algorithm in (
        ("`hpmocd`, memetic", 5, mocd.hpmocd),
        ("`hpmocd`, paper", 7, functools.partial(mocd.hpmocd, variant="paper")),
        ("`pcacd`", 1, mocd.pcacd),
    ):
        run = functools.partial(algorithm, edges, seed=1, threads=1)
        comm = CountingComm(MPI.COMM_WORLD)
        (one, expected), (two, front) = in_turn(
            rounds, functools.partial(alone, run), functools.partial(run, comm=comm)
        )
        sent = comm.received / rounds / len(front.history) / 1e6
        times = [f"{one:.2f} s", f"{two:.2f} s", f"**{one / two:.2f}**"]
        rows.append([name, *times, front == expected, f"{sent:.1f} MB"])
    if MPI.COMM_WORLD.rank == 0:
        header = ["on LFR 40,000", "one rank", "two", "ratio", "identical front"]
        print(table([*header, "sent by all, a generation"], rows))


main()
