"""Real ranks under a real mpiexec."""

import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

# This launcher, on shared memory alone, opens no port.
MPIEXEC = shutil.which("mpiexec.gforker", path=Path(sys.executable).parent)

# The timeout only ends a hang. Beside busy processes, each exchange can wait for a core.
JOB_ENVIRONMENT = {**os.environ, "UCX_TLS": "self,sm", "MPIEXEC_TIMEOUT": "900"}
PRELUDE = """
import functools, os, signal, networkx as nx, mocd_plugin as mocd
from mpi4py import MPI
comm, graph = MPI.COMM_WORLD, nx.les_miserables_graph()
last = comm.rank == comm.size - 1
RUNS = [
    functools.partial(mocd.hpmocd),
    functools.partial(mocd.hpmocd, n_communities=(3, 4), min_size=5, generations=4),
    functools.partial(mocd.hpmocd, variant="paper", generations=20),
    functools.partial(mocd.hpmocd, variant="paper", generations=5, population=2),
    functools.partial(mocd.pcacd, generations=20),
    functools.partial(mocd.pcacd, generations=5, islands=1),
    functools.partial(mocd.hpmocd, quality="cpm", fixed={"Valjean": 0, "Javert": 1}, generations=3),
    lambda graph, **options: mocd.hpmocd(
        mocd.Layers([graph, [("Valjean", "Javert", -9)]], coupling=1),
        signed=True, generations=3, **options
    ),
]

def outcome(run, graph=graph, **options):
    try:
        return run(graph, comm=comm, threads=1, **{"seed": 1, **options}).stopped_by
    except BaseException as error:
        return f"{type(error).__name__}: {error}"

def report(value):
    for one in comm.gather(value) or []:
        print(one)
"""


def run_job(count, *arguments, folder=None, meanwhile=None):
    """Runs Python on so many ranks. `meanwhile` gets the launcher, and returns what it has read.

    Now and then MPICH aborts in MPI_Init, before any of our code has run, because UCX rejects
    another rank's address (https://github.com/pmodels/mpich/issues/7417). Such a job starts again.
    """
    assert MPIEXEC, "pip install mpi4py mpich"
    for _ in range(4):
        launcher = subprocess.Popen(
            [MPIEXEC, "-n", str(count), sys.executable, *arguments],
            env=JOB_ENVIRONMENT,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        said = meanwhile(launcher) if meanwhile else ""
        output, errors = launcher.communicate()
        if "Fatal error in internal_Init" not in said + errors:
            break
    return subprocess.CompletedProcess(launcher.args, launcher.returncode, output, said + errors)


def on_ranks(count, code, tmp_path):
    """Not under `-m mpi4py`, whose abort would hide a hang."""
    script = tmp_path / "script.py"
    script.write_text(PRELUDE + textwrap.dedent(code))
    result = run_job(count, script)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()


@pytest.mark.parametrize("count", [2, 3])
def test_every_rank_gets_the_front_of_one_process(count, tmp_path):
    code = """
        for run in RUNS:
            shared = run(graph, comm=comm, seed=5, threads=1 + last)
            alone = run(graph, seed=5, threads=1)
            same = (shared.objectives == alone.objectives).all() and shared.history == alone.history
            judged = shared.to_pandas().equals(alone.to_pandas()) and repr(shared) == repr(alone)
            report(shared == alone and same and judged)
        unseeded = mocd.pcacd(graph, comm=comm, generations=3, threads=1)
        report(unseeded == mocd.pcacd(graph, seed=comm.bcast(unseeded.seed), generations=3))
        report(nx.community.hpmocd(graph, comm=comm, seed=1) == nx.community.hpmocd(graph, seed=1))
    """
    assert on_ranks(count, code, tmp_path) == ["True"] * 10 * count


@pytest.mark.parametrize("count", [2, 3])
def test_a_disagreement_is_named_on_every_rank(count, tmp_path):
    code = """
        other = graph.copy()
        other["Myriel"]["Napoleon"]["weight"] = 2
        report(outcome(mocd.hpmocd, other if last else graph))
        report(outcome(mocd.pcacd, islands=4 if last else 8))
        report(outcome(mocd.hpmocd, seed=None if last else 1))
        report(outcome(mocd.hpmocd, initial=[{"Myriel"}] if last else None))
        report(outcome(mocd.pcacd if last else mocd.hpmocd))
    """
    lines = on_ranks(count, code, tmp_path)
    subjects = ["the graph", "islands", "seed", "initial", "the algorithm"]
    assert [line.split(": ")[:2] for line in lines] == [
        ["ValueError", f"the ranks disagree on {subject}"]
        for subject in subjects
        for _ in range(count)
    ]


@pytest.mark.parametrize("count", [2, 3])
def test_an_error_on_one_rank_ends_all_and_the_next_call_works(count, tmp_path):
    code = """
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def fail(step):
            return last and step.generation == 2 and 1 / 0
        def interrupt(step):
            return last and os.kill(os.getpid(), signal.SIGINT)
        for run in (RUNS[0], RUNS[2], RUNS[4]):
            report(outcome(run, callback=fail))
        report(outcome(mocd.hpmocd, callback=interrupt))
        report(outcome(mocd.pcacd, population=1 if last else 100))
        report(outcome(mocd.hpmocd, [(0, 1, -2)] if last else graph))
        report(outcome(mocd.hpmocd, callback=lambda step: last))
        report(outcome(mocd.pcacd, generations=10**9, time_limit=0.1))
    """
    lines = on_ranks(count, code, tmp_path)
    errors = ["ZeroDivisionError"] * 3 + ["KeyboardInterrupt", "ValueError", "ValueError"]
    for index, error in enumerate(errors):
        *others, own = lines[index * count : (index + 1) * count]
        assert own.startswith(error)
        assert others == [f"RuntimeError: rank {count - 1} failed: {own}"] * (count - 1)
    assert lines[6 * count :] == ["callback"] * count + ["time_limit"] * count


def test_a_comm_that_is_none_of_mpi4pys_is_refused(tmp_path):
    code = "report(outcome(lambda graph, **_: mocd.hpmocd(graph, comm='world')))"
    assert on_ranks(1, code, tmp_path)[0].startswith("ValueError: comm must be an intracomm")


def test_an_exception_before_or_after_any_collective_step_ends_all_ranks(tmp_path):
    """Ctrl-C is raised just after the call in which it arrived, and that is often one of MPI."""
    code = """
        class Failing(MPI.Intracomm):
            def Alltoall(self, *buffers):
                self.left -= 1
                if last and self.left == 0:
                    raise MemoryError("before")
                super().Alltoall(*buffers)
                self.left -= 1
                if last and self.left == 0:
                    raise KeyboardInterrupt("after")

        comm, large = Failing(comm), nx.ring_of_cliques(6000, 4)  # its messages take several steps
        comm.left = 0
        outcome(RUNS[2], large, generations=1, population=20)
        moments = -comm.left
        for moment in range(1, moments - 1):
            comm.left = moment
            ends = comm.allgather(outcome(RUNS[2], large, generations=1, population=20))
            assert ends[0] == f"RuntimeError: rank 2 failed: {ends[2]}" == ends[1], ends
        comm.left = 0
        report((moments > 30, RUNS[2](large, comm=comm, seed=1) == RUNS[2](large, seed=1)))
    """
    assert on_ranks(3, code, tmp_path) == ["(True, True)"] * 3
