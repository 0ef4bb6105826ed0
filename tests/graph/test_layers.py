"""`Layers`: several graphs on the same nodes, and slices of time."""

import itertools
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import mocd_plugin as mocd
from support import python


def test_layers_that_seem_to_lie_along_the_last_axis_are_refused_with_advice_that_works():
    stacked = np.stack([nx.to_numpy_array(nx.ring_of_cliques(3, 4))] * 2, axis=2)
    with pytest.raises(ValueError, match=r"np.moveaxis\(array, -1, 0\)"):
        mocd.Layers(stacked)
    assert mocd.leiden(mocd.Layers(np.moveaxis(stacked, -1, 0))).n_communities == 3


def drifting(slices):
    groups, draw = {node: node // 10 for node in range(40)}, random.Random(1)
    for _ in range(slices):
        groups = groups | {draw.randrange(40): draw.randrange(4)}
        graph = nx.empty_graph(40)
        for u, v in itertools.combinations(groups, 2):
            if draw.random() < (0.8 if groups[u] == groups[v] else 0.03):
                graph.add_edge(u, v)
        yield graph, groups


@pytest.mark.hosts
def test_a_community_keeps_its_label_through_time():
    graphs, truths = zip(*drifting(5), strict=True)
    front = mocd.hpmocd(mocd.Layers(graphs, coupling=0.5), seed=1)
    slices = front.best.by_layer()
    assert front.has_structure
    assert len({(t[n], s[n]) for t, s in zip(truths, slices, strict=True) for n in t}) == 4
    assert front.best.n_communities == 4
    assert front.best.plot(ax=Figure().subplots()).get_xlabel() == "slice"


def test_random_slices_have_no_structure():
    graphs = [nx.gnm_random_graph(60, 240, seed) for seed in range(6)]
    assert not mocd.hpmocd(mocd.Layers(graphs, coupling=1), seed=1, generations=2).has_structure


@pytest.mark.hosts
def test_layers_of_any_host_are_matched_by_name():
    first, second = nx.path_graph("abc"), nx.path_graph("dcb")
    named = {
        "may": igraph.Graph.TupleList(first.edges),
        "june": igraph.Graph.TupleList(second.edges),
    }
    fronts = [
        mocd.hpmocd(mocd.Layers(graphs, coupling=1), seed=1)
        for graphs in (named, {"may": first, "june": list(second.edges)})
    ]
    assert fronts[0] == fronts[1]
    assert set(fronts[0].best.by_layer()["june"]) == set("bcd")


@pytest.mark.hosts
@pytest.mark.parametrize(
    "names",
    [
        list(pd.to_datetime(["2020-01-09", "2020-01-10"])),
        [9, 10],
        ["9", "10"],
        ["day 9", "day 10"],
        ["2019-12-31", "2020-01-01"],
    ],
)
def test_a_columns_layers_come_in_the_order_of_time(names):
    table = pd.DataFrame({"when": names[::-1], "source": [1, 2], "target": [2, 3]})
    graph = mocd.from_edges(table, layer="when")
    assert list(mocd.hpmocd(mocd.Layers(graph, coupling=1)).best.by_layer()) == names
    with pytest.raises(ValueError, match="pass Layers"):
        mocd.hpmocd(graph)


def test_many_slices_take_memory_by_their_edges():
    code = """
        import resource, numpy as np, mocd_plugin as mocd
        draw = np.random.default_rng(1)
        ring = np.column_stack([range(100), np.roll(range(100), 1)])
        layers = mocd.Layers([draw.permutation(100)[ring] for _ in range(400)], coupling=1)
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        mocd.hpmocd(layers, generations=1, threads=1)
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)
    """
    assert int(python(code)) < 80_000  # KiB; a total for each slice and node would take 250,000
