"""`time_limit`."""

import networkx as nx
import pytest

import mocd_plugin as mocd
from support import planted


def test_a_time_limit_alone_is_spent_in_full():
    assert mocd.hpmocd(nx.path_graph(5), time_limit=0.2).stopped_by == "time_limit"


GRAPH = planted()


@pytest.mark.parametrize("seconds", [1e-9, 0.05])
def test_a_time_limit_ends_an_endless_run_with_a_front(algorithm, seconds):
    front = algorithm(GRAPH, generations=10**9, time_limit=seconds)
    assert front.stopped_by == "time_limit"
    assert front.history[-1].elapsed >= seconds * 0.5
    assert nx.community.is_partition(GRAPH, front.best.communities)
