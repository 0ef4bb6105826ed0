"""One search shared by real ranks under a real mpiexec."""

import pytest

from support.mpi import on_ranks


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
            def Alltoallv(self, *buffers):
                self.left -= 1
                if last and self.left == 0:
                    raise MemoryError("before")
                super().Alltoallv(*buffers)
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
        report((moments > 20, RUNS[2](large, comm=comm, seed=1) == RUNS[2](large, seed=1)))
    """
    assert on_ranks(3, code, tmp_path) == ["(True, True)"] * 3
