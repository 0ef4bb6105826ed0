"""The fronts of HP-MOCD against networkx and against exhaustive enumeration."""

import functools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mocd_plugin as mocd
from mocd_plugin import _core
from support import assert_connected, assert_scored_as_networkx_does, graphs, planted
from support.exhaustive import CLEAR_CASES, every_partition, objectives_by_definition


@pytest.fixture(params=["memetic", "paper"], scope="module")
def hpmocd(request):
    return functools.partial(mocd.hpmocd, variant=request.param, seed=1)


@given(graphs(), st.integers(0, 2**64 - 1))
def test_any_front_is_well_scored_connected_and_non_dominated(hpmocd, graph, seed):
    front = hpmocd(graph, seed=seed, generations=5, population=12)
    assert_scored_as_networkx_does(front, graph)
    for partition in front:
        assert_connected(partition, graph)
    steps = np.diff(front.objectives, axis=0)
    assert (steps[:, 0] > 0).all()
    assert (steps[:, 1] < 0).all()
    assert len(set(front)) == len(front)


@pytest.mark.parametrize("graph", CLEAR_CASES.values(), ids=CLEAR_CASES)
def test_a_small_front_is_scored_right_and_holds_the_optimum(hpmocd, graph):
    front = hpmocd(graph)
    labels = np.array([partition.labels for partition in front])
    assert front.objectives == pytest.approx(objectives_by_definition(graph, labels), abs=1e-12)
    optimum = 1 - objectives_by_definition(graph, every_partition(len(graph))).sum(1).min()
    assert front.select("modularity").modularity == pytest.approx(optimum, abs=1e-12)


def test_planted_groups_are_found(hpmocd):
    graph = planted(groups=8, size=30)
    assert hpmocd(graph).best.compare([node // 30 for node in graph])["ami"] > 0.98


def test_resolution_moves_the_recommendation(hpmocd):
    front = hpmocd(nx.karate_club_graph(), resolution=2.7)
    assert front.best is front.select(resolution=2.7) is not front.select("modularity")


def test_the_paper_variant_defaults_to_table_1():
    front = mocd.hpmocd(nx.karate_club_graph(), variant="paper")
    table = dict(population=100, generations=100, crossover_rate=0.8, mutation_rate=0.2, parents=4)  # noqa: C408
    assert table.items() <= front.options.items()
    assert len(front.history) == 100
    assert front.best is front.select("modularity")


@pytest.mark.parametrize(
    "option", [{"parents": 2}, {"parents": 7}, {"crossover_rate": 0.1}, {"mutation_rate": 0.5}]
)
def test_each_parameter_reaches_the_search(hpmocd, option):
    graph = nx.grid_2d_graph(20, 20)
    assert hpmocd(graph, generations=4, **option) != hpmocd(graph, generations=4)


@pytest.mark.parametrize(
    ("option", "value"), [("variant", "fast"), ("parents", 1), ("parents", 65), ("resolution", -1)]
)
def test_its_own_bad_options_are_named(hpmocd, option, value):
    with pytest.raises(ValueError, match=f"{option} must be .*, not {value!r}"):
        hpmocd(nx.path_graph(3), **{option: value})


@pytest.mark.parametrize("nodes", [1000, 65_535, 65_536, 70_000])
def test_the_working_labels_are_scored_at_any_width(nodes):
    """The sizes lie on both sides of the change from 16-bit to 32-bit working labels."""
    cycle = np.column_stack([np.arange(nodes), np.roll(np.arange(nodes), 1)])
    result = _core.hpmocd_paper(
        _core.Problem(nodes, cycle, None, False),
        _core.Breeding(4, 4, 0.8, 0.2),
        _core.RunOptions(1, 2, 3, np.inf, None, False),
    )
    labels = result.front[0].labels.unpack()
    assert result.front[0].terms[0] == np.mean(labels != np.roll(labels, 1)) < 0.9
