"""`nx.community.hpmocd`, and the backend."""

import copy
import decimal
import fractions
import pickle
import random
import re

import igraph
import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import contents


@pytest.fixture
def graph():
    return nx.les_miserables_graph()


def test_the_native_forms_give_the_fronts_partitions(graph):
    front = mocd.hpmocd(graph, seed=3)
    assert nx.community.hpmocd(graph, seed=3) == front.best.communities
    assert list(nx.community.hpmocd_partitions(graph, seed=3)) == [p.communities for p in front]


def test_select_takes_every_form(graph):
    front = mocd.hpmocd(graph, seed=3)
    count = front[3].n_communities
    for select, expected in [
        ("description_length", front.select("description_length")),
        (lambda partition: partition.objectives[0], front[-1]),
        ({"resolution": 3}, front.select(resolution=3)),
        ({"n_communities": count}, front.select(n_communities=count)),
    ]:
        assert nx.community.hpmocd(graph, seed=3, select=select) == expected.communities


@pytest.mark.parametrize("select", ["best", {"count": 3}])
def test_a_bad_select_fails_before_the_search(graph, select):
    with pytest.raises(ValueError, match="select"):
        nx.community.hpmocd(graph, select=select, callback=lambda _: pytest.fail("it searched"))


def test_weights_follow_the_habit_of_networkx(graph):
    bare = nx.create_empty_copy(graph)
    bare.add_edges_from(graph.edges)
    assert contents(mocd.hpmocd(graph, weight=None, seed=1)) == contents(mocd.hpmocd(bare, seed=1))
    for u, v, weight in graph.edges(data="weight"):
        if weight != 1:  # an edge without the attribute weighs 1
            bare[u][v]["cost"] = weight
    assert mocd.hpmocd(bare, weight="cost", seed=1) == mocd.hpmocd(graph, seed=1)


@pytest.mark.parametrize(
    "kind", [np.float32, np.int8, fractions.Fraction, decimal.Decimal, lambda w: w * 2**70]
)
def test_any_real_number_is_a_weight(graph, kind):
    expected = mocd.hpmocd(graph, seed=1)
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = kind(attributes["weight"])
    assert mocd.hpmocd(graph, seed=1) == expected


@pytest.mark.parametrize("weight", [True, [1, 2], lambda u, v, data: 1])
def test_a_weight_that_cannot_be_a_name_is_refused(graph, weight):
    with pytest.raises(TypeError, match="name of an edge attribute"):
        mocd.hpmocd(graph, weight=weight)


def test_a_neighbour_may_be_an_equal_object_of_another_type():
    graph = nx.empty_graph(4)
    graph.add_edges_from([(np.int64(0), 1.0), (2, np.int8(3))])
    assert mocd.hpmocd(graph, seed=1).best.communities == [{0, 1}, {2, 3}]


@pytest.mark.parametrize(
    "make_seed",
    [
        *(int, np.int64, random.Random, np.random.RandomState, np.random.default_rng),
        lambda seed: nx.utils.create_py_random_state(np.random.RandomState(seed)),
        lambda seed: random.seed(seed),
        lambda seed: np.random.seed(seed) or np.random,  # noqa: NPY002
    ],
)
def test_every_form_of_seed_reproduces(make_seed):
    def partitions(seed):
        return list(nx.community.hpmocd_partitions(nx.grid_2d_graph(9, 9), seed=make_seed(seed)))

    assert partitions(5) == partitions(5) != partitions(6)


def test_the_backend_never_answers_from_a_cache(graph):
    assert "mocd" in nx.community.hpmocd.backends
    for weight in ("weight", None):
        expected = nx.community.hpmocd(graph, weight, seed=1)
        assert nx.community.hpmocd(graph, weight, seed=1, backend="mocd") == expected
    graph["Napoleon"]["Myriel"]["weight"] = 5000
    edited = nx.community.hpmocd(graph, seed=1, backend="mocd")
    assert edited == nx.community.hpmocd(graph, seed=1) != expected
    assert graph.__networkx_cache__ == {}
    assert b"mocd" not in pickle.dumps(copy.deepcopy(graph))


def test_backend_priority_reaches_us_and_spares_other_functions(graph, caplog):
    caplog.set_level("DEBUG", logger="networkx")
    with nx.config.backend_priority(algos=["mocd"]):
        communities = nx.community.hpmocd(graph, seed=1)
        assert nx.is_connected(graph)
    assert re.search("Using backend 'mocd' for call to ['`]hpmocd'", caplog.text)
    assert communities == nx.community.hpmocd(graph, seed=1)


def test_another_hosts_graph_and_unknown_keywords_are_refused(graph):
    with pytest.raises(TypeError, match=r"takes a networkx\.Graph"):
        nx.community.hpmocd(igraph.Graph.Ring(5))
    with pytest.raises(TypeError, match="populaton"):
        nx.community.hpmocd(graph, populaton=5)


def test_values_are_not_taken_for_the_name_of_an_attribute():
    graph = nx.path_graph(3)
    for values in (range(2), (1, 5)):
        with pytest.raises(TypeError, match="must be the name of an edge attribute"):
            nx.community.hpmocd(graph, weight=values)
    nx.set_edge_attributes(graph, 0, (1, 5))
    assert len(nx.community.hpmocd(graph, weight=(1, 5))) == 3


def test_a_weight_that_no_edge_has_is_refused():
    with pytest.raises(ValueError, match="no edge has the attribute 'wieght'"):
        nx.community.hpmocd(nx.karate_club_graph(), weight="wieght", generations=1)
