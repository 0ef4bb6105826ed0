"""Jobs of real ranks under a real mpiexec."""

import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

# This launcher, on shared memory alone, opens no port.
MPIEXEC = shutil.which("mpiexec.gforker", path=Path(sys.executable).parent)

JOB_ENVIRONMENT = {
    **os.environ,
    "UCX_TLS": "self,sm",
    "MPIEXEC_TIMEOUT": "900",  # it only ends a hang
    # There may be more ranks than cores. A waiting rank must then sleep, because one that spins
    # keeps the rank that it waits for off the core, for a whole time slice in each exchange.
    "MPIR_CVAR_CH4_PROGRESS_THROTTLE": "1",
    "MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT": "64",
}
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


def remove_segment(launcher):
    """Removes the shared memory of the job that this launcher starts, if there is any.

    MPICH 5 names a job's segment by a hash of the launcher's process id, and removes it only in
    MPI_Finalize, so a killed job leaves it behind. A later launcher with the same id joins it, and
    its ranks take the old messages for each other's addresses. They then abort in MPI_Init, mostly
    with UCX's "failed to unpack address".
    """
    digest = 0x811C9DC5  # FNV-1a, of 32 bits
    for byte in f"kvs_{launcher.pid}_0".encode():
        digest = (digest ^ byte) * 0x01000193 % 2**32
    Path(f"/dev/shm/mpich_shm_{digest:x}_0").unlink(missing_ok=True)


def run_job(count, *arguments, folder=None, meanwhile=None):
    """Runs Python on so many ranks. `meanwhile` gets the launcher, and returns what it has read."""
    assert MPIEXEC, "pip install mpi4py mpich"
    # The shell waits for a line and then becomes the launcher, whose id is thus known beforehand.
    on_cue = ["sh", "-c", 'read cue && exec "$@" < /dev/null', "sh"]
    launcher = subprocess.Popen(
        [*on_cue, MPIEXEC, "-n", str(count), sys.executable, *arguments],
        env=JOB_ENVIRONMENT,
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
    remove_segment(launcher)
    print(file=launcher.stdin, flush=True)
    said = meanwhile(launcher) if meanwhile else ""
    output, errors = launcher.communicate()
    remove_segment(launcher)
    return subprocess.CompletedProcess(launcher.args, launcher.returncode, output, said + errors)


def on_ranks(count, code, tmp_path):
    """Not under `-m mpi4py`, whose abort would hide a hang."""
    script = tmp_path / "script.py"
    script.write_text(PRELUDE + textwrap.dedent(code))
    result = run_job(count, script)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()
