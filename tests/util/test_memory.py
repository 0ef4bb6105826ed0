"""Estimates of memory, and calls that do not fit in it."""

import pytest
import scipy.sparse

import mocd_plugin as mocd
from mocd_plugin.algorithms.hpmocd import memetic_footprint
from support import python


def test_layers_that_cannot_fit_are_refused_before_they_are_joined(monkeypatch):
    monkeypatch.setattr("mocd_plugin._util.memory.usable_memory", lambda: 2**30)
    empty = scipy.sparse.csr_array((10**6, 10**6))
    with pytest.raises(MemoryError, match="needs about"):
        mocd.leiden(mocd.Layers([empty] * 100_000, coupling=1))


def test_a_request_too_large_for_memory_is_refused_with_the_estimate(algorithm, monkeypatch):
    monkeypatch.setattr("mocd_plugin._util.memory.usable_memory", lambda: 2**27)
    with pytest.raises(MemoryError, match=r"needs about [\d.]+ GiB for 900,001 nodes.*0\.1 GiB"):
        algorithm(scipy.sparse.coo_array(([1], ([0], [900_000])), (900_001,) * 2), population=1000)


def test_too_many_nodes_are_refused():
    with pytest.raises(ValueError, match="the limit is 2147483647 nodes"):
        mocd.hpmocd(scipy.sparse.coo_array((2**31, 2**31)))
    with pytest.raises(MemoryError, match="needs about"):
        mocd.moganet(scipy.sparse.coo_array((10**7, 10**7)), population=100_000)


def test_a_failed_allocation_in_a_parallel_region_is_a_memory_error():
    code = """
        import resource, numpy as np
        from mocd_plugin import _core
        cycle = np.column_stack([np.arange(200_000), np.roll(np.arange(200_000), 1)])
        graph = _core.Problem(200_000, cycle, None, False)
        run = _core.RunOptions(1, 2, 1, np.inf, None, True)
        def search(population):
            return _core.hpmocd_paper(graph, _core.Breeding(population, 4, 0.8, 0.2), run)
        search(4)
        in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + 2**27, -1))
        try:
            search(5000)
        except MemoryError as error:
            assert "ran out of memory" in str(error)
            print(search(4).stopped_by)
    """
    assert python(code) == "generations"


def test_the_memory_expected_for_a_large_graph_hardly_grows_with_the_threads():
    few, many = (memetic_footprint(100).estimate(10**6, 10**7, threads) for threads in (2, 64))
    assert few < many < 2 * few
