"""`evolve`: its selections, and objectives written in Python."""

import functools
import io
import itertools
import math
import threading

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import mocd_plugin as mocd
from mocd_plugin import _core
from support import assert_connected, contents

GRAPH = nx.les_miserables_graph()
QUICK = {"population": 30, "generations": 12, "seed": 1}
SIX = ("modularity", "ratio_cut", "kernel_k_means", "imbalance", "tightness", "inter")
LOCUS = functools.partial(mocd.evolve, operators="locus")
selections = pytest.mark.parametrize("selection", ["nsga2", "nsga3", "pesa2"])


def largest(labels):
    return np.bincount(labels).max()


@selections
@pytest.mark.parametrize("count", [2, 3, 6])
def test_a_front_is_well_scored_non_dominated_and_the_same_on_any_threads(selection, count):
    options = {"objectives": SIX[:count], "selection": selection, "distinct": count == 3, **QUICK}
    front = mocd.evolve(GRAPH, threads=1, **options)
    assert contents(front) == contents(mocd.evolve(GRAPH, threads=3, **options))
    assert 1 < len(front) <= 30 + 1  # the highest modularity stays, even if it has not survived
    for partition in front:
        scores = mocd.score(GRAPH, partition)
        assert partition.objectives == pytest.approx([scores[name] for name in SIX[:count]])
        assert_connected(partition, GRAPH)
    costs = front.objectives * [-1 if _core.MAXIMISED[name] else 1 for name in SIX[:count]]
    assert not any((one <= other).all() for one, other in itertools.permutations(costs, 2))


@selections
def test_each_selection_improves_on_its_founders(selection):
    first, later = (
        LOCUS(GRAPH, selection=selection, generations=count, seed=1) for count in (1, 60)
    )
    assert later.hypervolume() > first.hypervolume()
    assert later.best.modularity > 0.55


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("distinct", [False, True])
def test_children_scored_in_batches_have_their_true_modularity(kind, distinct):
    graph = kind(list(nx.les_miserables_graph().edges(data=True)))
    fronts = [
        LOCUS(graph, population=37, generations=4, distinct=distinct, seed=1, threads=threads)
        for threads in (1, 3)
    ]
    assert fronts[0] == fronts[1]
    expected = nx.community.modularity(graph, fronts[0].best.communities)
    assert fronts[0].history[-1].best_modularity == pytest.approx(expected)


def test_the_baselines_are_settings_of_it():
    objectives = ("kernel_k_means", "ratio_cut", "modularity")
    expected = LOCUS(GRAPH, objectives=objectives, selection="nsga3", distinct=True, **QUICK)
    assert mocd.krm(GRAPH, **QUICK) == expected
    rates = {"crossover_rate": 0.6, "mutation_rate": 0}  # it mutates a child, and `evolve` a gene
    expected = LOCUS(GRAPH, selection="pesa2", **rates, **QUICK)
    assert mocd.shi_mocd(GRAPH, **rates, **QUICK).hypervolume() == pytest.approx(
        expected.hypervolume(), abs=0.03
    )


def test_the_operators_of_hpmocd_with_its_objectives_are_the_published_algorithm():
    graph = nx.powerlaw_cluster_graph(600, 3, 0.6, seed=1)
    ours, locus, published = (
        np.mean([search(graph, generations=30, seed=seed).best.modularity for seed in range(4)])
        for search in (
            functools.partial(mocd.evolve, operators="hpmocd"),
            LOCUS,
            functools.partial(mocd.hpmocd, variant="paper"),
        )
    )
    assert ours == pytest.approx(published, abs=0.02)
    assert ours > locus + 0.02


@selections
def test_the_operators_of_hpmocd_serve_any_objectives_on_any_threads(selection):
    options = {"objectives": ("modularity", largest), "selection": selection, **QUICK}
    front = mocd.evolve(GRAPH, operators="hpmocd", threads=1, **options)
    assert contents(front) == contents(mocd.evolve(GRAPH, operators="hpmocd", threads=3, **options))
    assert (front.options["operators"], front.options["mutation_rate"]) == ("hpmocd", 0.2)
    for partition in front:
        assert partition.objectives == pytest.approx(
            (partition.modularity, largest(partition.labels))
        )
        assert_connected(partition, GRAPH)
    with pytest.raises(ValueError, match=r"operators must be .*locus.*, not 'vote'"):
        mocd.evolve(GRAPH, operators="vote")


def test_distinct_replaces_children_that_only_copy_a_parent():
    def partitions_seen(distinct):
        seen = set()
        objectives = ("intra", lambda labels: seen.add(labels.tobytes()) or 0)
        rates = {"crossover_rate": 0, "mutation_rate": 0}
        LOCUS(GRAPH, objectives=objectives, distinct=distinct, **rates, **QUICK)
        return len(seen)

    assert (partitions_seen(False), partitions_seen(True)) == (30, 13 * 30)


@selections
def test_a_function_steers_as_the_objective_of_that_name_does(selection):
    graph = nx.Graph([(f"n{u}", f"n{v}") for u, v in nx.gnm_random_graph(50, 128, 1).edges])
    ends = np.array([[list(graph).index(end) for end in edge] for edge in graph.edges])
    threads = set()

    def cut(labels):  # of 128 edges, so that no share is rounded
        threads.add(threading.get_ident())
        return np.not_equal(*labels[ends.T]).mean()

    named, own = (
        mocd.evolve(graph, objectives=(first, "inter"), selection=selection, threads=3, **QUICK)
        for first in ("intra", cut)
    )
    assert contents(own) == contents(named)
    assert own.objective_names == ("cut", "inter")
    assert threads == {threading.get_ident()}


def test_a_functions_exception_reaches_the_caller():
    def broken(labels):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        mocd.evolve(GRAPH, objectives=("intra", broken))
    with pytest.raises(ValueError, match="read-only"):
        mocd.evolve(GRAPH, objectives=("intra", lambda labels: labels.sort()))


@pytest.mark.parametrize("graph", [GRAPH, nx.empty_graph(3)])
@pytest.mark.parametrize(
    "value", [math.nan, np.float32("nan"), -math.inf, 10**400, None, "1", np.ones(2), 1j]
)
def test_what_is_no_finite_number_is_refused_by_name(graph, value):
    def odd(labels):
        return value

    with pytest.raises((ValueError, TypeError), match="the objective 'odd'"):
        mocd.evolve(graph, objectives=("intra", odd))


def test_a_saved_front_keeps_values_and_names_without_code(tmp_path):
    def modularity(labels):
        return labels.max()

    objectives = (modularity, largest, functools.partial(largest), lambda labels: 0, "modularity")
    front = mocd.evolve(GRAPH, objectives=objectives, selection="nsga3", **QUICK)
    names = ("modularity_1", "largest", "largest_3", "objective_4", "modularity")
    front.save(tmp_path / "front.npz")
    back = mocd.load(tmp_path / "front.npz")
    assert back.objective_names == front.objective_names == names
    assert contents(back) == contents(front)
    assert back.to_pandas().largest.tolist() == [largest(one.labels) for one in front]
    assert back.hypervolume([77, 77, 77, 1, 0]) == front.hypervolume([77, 77, 77, 1, 0]) > 0
    with pytest.raises(ValueError, match="no bound is known for 'modularity_1'"):
        back.hypervolume()


@pytest.mark.hosts
@pytest.mark.parametrize("count", [1, 2, 5])
def test_plots_show_every_objective_and_its_name_as_text(count):
    def own(labels):
        return largest(labels)

    own.__name__ = r"$\oops$"
    front = mocd.evolve(GRAPH, objectives=(*SIX[:count], own), **QUICK)
    figure, picture = Figure(), io.BytesIO()
    front.plot(figure.subplots(1, 3))
    figure.savefig(picture, format="svg")
    assert all(name in picture.getvalue().decode() for name in front.objective_names)


def test_hypervolume_works_on_six_objectives():
    assert mocd.evolve(GRAPH, objectives=SIX, **QUICK).hypervolume() > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objectives": (*SIX, "intra")}, "objectives must be 2 to 6 of .*functions of the labels"),
        ({"objectives": largest}, "objectives must be"),
        ({"objectives": ("intra", 3)}, "objectives must be"),
        ({"selection": "spea2"}, "selection must be one of"),
        ({"distinct": "yes"}, "distinct must be"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        mocd.evolve(GRAPH, **options)
