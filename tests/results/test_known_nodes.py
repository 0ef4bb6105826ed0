"""Selecting a partition by nodes whose groups are known."""

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest

import mocd_plugin as mocd
from support.shapes import BY_CLIQUE, BY_GROUP, NESTED


@pytest.mark.hosts
def test_known_nodes_choose_the_scale_in_every_form():
    front = mocd.hpmocd(NESTED, seed=1)
    for known, count in ((BY_GROUP, 3), (BY_CLIQUE, 12)):
        for form in (known, pandas.Series(known), [known.get(node) for node in NESTED]):
            assert front.select(known=form).n_communities == count
        assert len(nx.community.hpmocd(NESTED, select={"known": known}, seed=1)) == count
        assert (
            len(igraph.Graph(list(NESTED.edges)).community_hpmocd(select={"known": known}, seed=1))
            == count
        )


def test_one_node_of_each_group_is_enough_to_keep_them_apart():
    chosen = mocd.hpmocd(NESTED, seed=1).select(known={0: "a", 8: "b", 16: "c"})
    assert len(set(chosen.labels[[0, 8, 16]])) == 3
    assert chosen.n_communities == 12


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"known": {0: "a", 50: "a"}}, "one label, so it cannot tell partitions apart"),
        ({"known": {}}, "labels no node"),
        ({"known": [None] * 96}, "labels no node"),
        ({"known": {0: "a", "0": "b"}}, "names '0', which is no node"),
        ({"known": BY_GROUP, "resolution": 2}, "cannot go with"),
    ],
)
def test_known_nodes_that_say_nothing_are_refused(keywords, message):
    with pytest.raises(ValueError, match=message):
        mocd.hpmocd(NESTED, generations=1, seed=1).select(**keywords)


def test_known_nodes_that_all_partitions_treat_alike_give_best():
    front = mocd.hpmocd(nx.disjoint_union(nx.path_graph(6), nx.path_graph(6)), seed=1)
    assert front.select(known={0: "a", 7: "b"}) is front.best


def test_random_labels_give_best():
    front = mocd.hpmocd(NESTED, seed=1)
    draws = (np.random.default_rng(seed).integers(4, size=len(NESTED)) for seed in range(10))
    assert sum(front.select(known=dict(enumerate(one))) is front.best for one in draws) >= 9
