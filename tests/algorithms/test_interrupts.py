"""A signal ends a call that is inside the core."""

import pytest

from support import ALGORITHMS, WITH_SUPPORT, python


def test_a_signal_interrupts_the_core_while_it_builds():
    """The handler raises only if it runs inside the core's call, which is one Python line."""
    code = """
        import signal, numpy as np, mocd_plugin as mocd
        ends = np.random.default_rng(0).integers(400_000, size=(6_000_000, 2))
        lines = []

        def handler(number, frame):
            if frame.f_code.co_name == "problem_of_edges":
                lines.append(frame.f_lasti)
                if lines.count(frame.f_lasti) == 2:  # without checks, it runs there once at most
                    raise KeyboardInterrupt

        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
        try:
            mocd.Graph(ends, weight=np.linspace(-1, 1, len(ends)), signed=True)
        except KeyboardInterrupt:
            print("interrupted")
        signal.setitimer(signal.ITIMER_REAL, 0)
    """
    assert python(code) == "interrupted"


@pytest.mark.parametrize("name", ALGORITHMS)
def test_ctrl_c_ends_an_endless_run_and_the_next_call_works(name):
    code = f"""
        import os, signal, threading, networkx as nx
        from support import ALGORITHMS
        signal.signal(signal.SIGINT, signal.default_int_handler)
        algorithm, graph = ALGORITHMS[{name!r}], nx.grid_2d_graph(40, 40)
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            algorithm(graph, generations=10**9, threads=2)
        except KeyboardInterrupt:
            print(algorithm(graph, generations=2, threads=2).stopped_by)
    """
    assert python(code, env=WITH_SUPPORT) == "generations"
