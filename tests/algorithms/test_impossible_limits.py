"""Limits that no partition meets are refused after bounded work, and no others are."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from mocd_plugin._util.run_options import experiment
from support import work_of

#: What an error about limits or about the range of the weights says.
CLEAR = "n_communities|min_size|max_size|too large or small"


def partitions_of(nodes):
    if not nodes:
        yield []
        return
    for rest in partitions_of(nodes[1:]):
        yield [[nodes[0]], *rest]
        for place in range(len(rest)):
            yield [*rest[:place], [nodes[0], *rest[place]], *rest[place + 1 :]]


@pytest.mark.parametrize("seed", range(12))
def test_limits_are_refused_for_a_hub_only_where_no_partition_meets_them(seed):
    graph = nx.barabasi_albert_graph(7, 1, seed=seed)
    graph.add_edge(*random.Random(seed).sample(range(7), 2))
    shapes = {
        (len(sizes), min(sizes), max(sizes))
        for parts in partitions_of(list(graph))
        if all(nx.is_connected(graph.subgraph(part)) for part in parts)
        for sizes in [list(map(len, parts))]
    }
    for most, least, cap in itertools.product((2, 3, 7), (1, 2, 3), (3, 4, 5)):
        possible = any(k <= most and low >= least and high <= cap for k, low, high in shapes)
        limits = {"n_communities": (1, most), "min_size": least, "max_size": cap}
        if possible:
            assert mocd.hpmocd(graph, seed=1, generations=1, **limits).best.n_communities <= most
        else:
            with pytest.raises(ValueError, match=CLEAR):
                mocd.hpmocd(graph, seed=1, generations=1, **limits)


@pytest.mark.parametrize(
    "limits", [{"min_size": 3, "max_size": 50}, {"n_communities": 200, "max_size": 50}]
)
def test_limits_that_a_hub_rules_out_are_refused_without_a_search(limits):
    spider = nx.star_graph(2000)
    spider.add_edges_from((leaf, leaf + 2000) for leaf in range(1, 2001))
    with pytest.raises(ValueError, match="a hub is the only link"):
        mocd.hpmocd(spider, **limits)


def test_other_impossible_limits_take_bounded_work_and_heed_the_time_limit():
    def refusal(size, **options):
        ends = np.array([(hub, leaf) for hub in range(3) for leaf in range(3, size)])
        with pytest.raises(ValueError, match="found no partition") as caught:
            mocd.hpmocd(ends, min_size=2, max_size=50, seed=1, **options)
        return str(caught.value)

    scan = 14 * 20_000
    assert work_of(lambda: refusal(20_000)) < 3000 * scan
    # With this budget it would go on for hours.
    with experiment(min_budget=1e13):
        assert refusal(2000, time_limit=0.01).startswith("before time_limit passed")


@pytest.mark.parametrize("fixed", [None, {0: "a", 1: "a", 2: "a", 3: "b"}])
@pytest.mark.parametrize("limits", [(4, 4, None), (6, 6, 10), (7, 8, 8), (30, 30, None)])
def test_under_signs_any_sizes_that_add_up_are_met(limits, fixed):
    graph = nx.gnm_random_graph(60, 150, seed=2)
    nx.set_edge_attributes(graph, {(u, v): (-1) ** ((u + v) % 3) for u, v in graph.edges}, "weight")
    low, high, count = limits
    options = {"min_size": low, "max_size": high, "n_communities": count, "fixed": fixed}
    for partition in mocd.hpmocd(graph, signed=True, generations=1, seed=1, **options):
        assert {len(nodes) for nodes in partition.communities} <= {low, high}
        assert fixed is None or partition.labels[0] == partition.labels[2] != partition.labels[3]
