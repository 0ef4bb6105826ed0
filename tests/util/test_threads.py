"""The number of threads, and Python's own threads during a search."""

import threading

import networkx as nx
import pytest
import threadpoolctl

from mocd_plugin import _core
from mocd_plugin._util.machine import default_threads
from support import python


@pytest.mark.parametrize(("threads", "stack"), [(500, ""), (40, ""), (40, "64M")])
def test_where_threads_cannot_start_fewer_give_the_same_front(threads, stack):
    code = f"""
        import resource, networkx as nx, mocd_plugin as mocd
        graph = mocd.Graph(nx.gnm_random_graph(2000, 20_000, seed=1), threads=1)
        expected = mocd.hpmocd(graph, seed=1, generations=1, threads=1)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**29,) * 2)
        try:
            print(mocd.hpmocd(graph, seed=1, generations=1, threads={threads}) == expected)
        except MemoryError:
            print("True")
    """
    assert python(code, env={"OMP_STACKSIZE": stack} if stack else {}) == "True"


def test_other_threads_run_during_a_search(algorithm):
    counts, done, counter = [], threading.Event(), [0]

    def count():
        while not done.wait(0.001):
            counter[0] += 1

    graph = nx.grid_2d_graph(30, 30)
    thread = threading.Thread(target=count)
    thread.start()
    for seconds in (1e-9, 0.6):
        before = counter[0]
        algorithm(graph, generations=10**9, time_limit=seconds, threads=1)
        counts.append(counter[0] - before)
    done.set()
    thread.join()
    assert counts[1] > counts[0] + 20


@pytest.mark.skipif(not _core.HAS_OPENMP, reason="built without OpenMP")
def test_the_default_thread_count_follows_threadpoolctl():
    with threadpoolctl.threadpool_limits(5, "openmp"):
        assert _core.default_thread_count() == 5
    with threadpoolctl.threadpool_limits(1, "openmp"):
        assert default_threads() == 1
