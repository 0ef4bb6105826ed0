"""The callback, the history and the progress bar."""

import contextlib
import re

import networkx as nx
import pytest

import mocd_plugin as mocd
from support import planted

pytestmark = pytest.mark.interpreter

GRAPH = planted()
GROUPS = nx.planted_partition_graph(60, 25, 0.4, 0.002, seed=1)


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


def test_progress_draws_a_bar_only_when_asked(algorithm, capsys):
    algorithm(GRAPH, generations=4)
    assert capsys.readouterr() == ("", "")
    algorithm(GRAPH, generations=4, progress=True)
    out, err = capsys.readouterr()
    assert out == ""
    assert "4/4" in err


def test_the_bar_moves_and_names_the_phase_between_generations(capsys):
    graph = nx.random_geometric_graph(4500, 0.027, seed=1)
    mocd.hpmocd(graph, seed=1, progress=True, time_limit=1)
    shown = capsys.readouterr().err
    percentages = [int(number) for number in re.findall(r"(\d+)%", shown)]
    assert percentages == sorted(percentages)
    assert (percentages[0], percentages[-1]) == (0, 100)
    assert len(set(percentages)) > 2
    assert re.search("building the graph.*(exploring|improving).*done, Q=0", shown, re.S)


def test_the_bar_changes_no_result_and_does_not_claim_success_after_an_error(capsys):
    assert mocd.hpmocd(GROUPS, seed=1, progress=True) == mocd.hpmocd(GROUPS, seed=1)
    capsys.readouterr()
    with contextlib.suppress(ZeroDivisionError):
        mocd.hpmocd(GROUPS, progress=True, callback=lambda step: 1 / 0)
    assert "done" not in capsys.readouterr().err
