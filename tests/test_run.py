"""Seeds, threads, limits and reports, in every algorithm."""

import math
import threading

import networkx as nx
import numpy as np
import pytest
import threadpoolctl

import mocd_plugin as mocd
from mocd_plugin import _core
from mocd_plugin.system.machine import cpu_quota, default_threads
from support import planted

GRAPH = planted()


def test_the_seed_of_an_unseeded_run_repeats_it(algorithm):
    first = algorithm(GRAPH, seed=None)
    assert algorithm(GRAPH, seed=first.seed) == first
    assert algorithm(GRAPH, seed=None).seed != first.seed


def test_the_callback_sees_the_history(algorithm):
    seen = []
    front = algorithm(GRAPH, generations=6, callback=seen.append)
    assert tuple(seen) == front.history
    assert [step.generation for step in seen] == [1, 2, 3, 4, 5, 6]
    assert -1 < seen[-1].best_modularity <= front.select("modularity").modularity + 1e-12
    assert front.stopped_by == "generations"
    assert front == algorithm(GRAPH, generations=6)


def test_a_true_callback_ends_the_run(algorithm):
    front = algorithm(GRAPH, generations=50, callback=lambda step: step.generation == 3)
    assert (len(front.history), front.stopped_by) == (3, "callback")


def test_an_exception_in_the_callback_reaches_the_caller(algorithm):
    with pytest.raises(ZeroDivisionError):
        algorithm(GRAPH, callback=lambda step: 1 / 0, threads=2)


@pytest.mark.parametrize("seconds", [1e-9, 0.05])
def test_a_time_limit_ends_an_endless_run_with_a_front(algorithm, seconds):
    front = algorithm(GRAPH, generations=10**9, time_limit=seconds)
    assert front.stopped_by == "time_limit"
    assert front.history[-1].elapsed >= seconds * 0.5
    assert nx.community.is_partition(GRAPH, front.best.communities)


def test_progress_draws_a_bar_only_when_asked(algorithm, capsys):
    algorithm(GRAPH, generations=4)
    assert capsys.readouterr() == ("", "")
    algorithm(GRAPH, generations=4, progress=True)
    out, err = capsys.readouterr()
    assert out == ""
    assert "4/4" in err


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


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 1.5),
        ("0::/a/b", {"a/cpu.max": "200000 100000", "a/b/cpu.max": "max 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        (
            "3:memory:/\n2:cpu,cpuacct:/docker/1",
            {"cpu,cpuacct/cpu.cfs_quota_us": "50000", "cpu,cpuacct/cpu.cfs_period_us": "100000"},
            0.5,
        ),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
        (
            "2:cpuacct,cpu:/a job",
            {
                "cpu,cpuacct/a job/cpu.cfs_quota_us": "50000",
                "cpu,cpuacct/a job/cpu.cfs_period_us": "100000",
            },
            0.5,
        ),
        ("0::/a job", {"a job/cpu.max": "300000 100000"}, 3),
        ("", {}, math.inf),
    ],
)
def test_a_containers_quota_is_read(tmp_path, membership, files, expected):
    for name, text in {**files, "membership": membership}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpu_quota(tmp_path, tmp_path / "membership") == expected


def test_a_seed_sequence_gives_one_seed_and_its_children_others():
    graph, sequence = nx.path_graph(5), np.random.SeedSequence(7)
    seeds = [mocd.hpmocd(graph, seed=one).seed for one in (sequence, sequence, *sequence.spawn(2))]
    assert seeds[0] == seeds[1]
    assert len(set(seeds)) == 3
    assert (
        nx.community.hpmocd(graph, seed=sequence)
        == mocd.hpmocd(graph, seed=seeds[0]).best.communities
    )
