"""`Front.best`, the plateau around it, and the scales beside it."""

import random

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support.shapes import CLOUD, blocks_with_whiskers, neighbour_graph


def test_the_middle_of_a_wide_plateau_varies_less_than_its_top():
    graph = nx.random_geometric_graph(4000, 0.028, seed=1)
    fronts = [mocd.hpmocd(graph, seed=seed) for seed in range(16)]
    middles, tops = ([one.select(by).n_communities for one in fronts] for by in (None, "stability"))
    assert max(middles) / min(middles) < min(1.5, max(tops) / min(tops))
    for front in fronts:
        low, high = front.plateau
        assert low <= front.best.resolution_range[0] < front.best.resolution_range[1] <= high
        top = front.select("stability")
        assert front.best.modularity * front.best.stability >= 0.85 * top.modularity * top.stability
    assert "plateau is wide" in repr(fronts[0])
    assert "plateau" not in repr(mocd.hpmocd(nx.ring_of_cliques(8, 6), seed=1))


def test_a_front_with_another_rule_has_the_range_of_its_best():
    front = mocd.hpmocd(nx.les_miserables_graph(), resolution=20, seed=1)
    assert front.plateau == front.best.resolution_range
    assert front.best.resolution == 20


@pytest.mark.parametrize("options", [{}, {"quality": "cpm"}], ids=str)
def test_scales_lie_on_both_sides_and_none_is_a_giant(options):
    graph = nx.les_miserables_graph()
    graph.add_edges_from((f"a{pair}", f"b{pair}") for pair in range(20))
    front = mocd.hpmocd(graph, seed=1, **options)
    assert front.scales()[-1] is not front.best
    assert options or front.scales()[0] is not front.best
    for scale in front.scales(10):
        volume = max(nx.volume(graph, nodes, "weight") for nodes in scale.communities)
        assert scale is front.best or volume <= 0.8 * 2 * graph.size("weight")


@pytest.mark.parametrize(
    ("kind", "scale"), [(nx.Graph, None), (nx.DiGraph, None), (nx.Graph, 1e-9), (nx.Graph, 7.3)]
)
def test_the_pick_sees_past_the_resolution_limit(kind, scale):
    ring = kind(list(nx.ring_of_cliques(30, 5).edges))
    if scale:
        draw = random.Random(1)
        ring.add_weighted_edges_from((u, v, scale * draw.uniform(0.5, 1.5)) for u, v in ring.edges)
    front = mocd.hpmocd(ring, seed=1)
    assert front.best is front.select("stability") is front.select("description_length")
    assert sorted(map(sorted, front.best.communities)) == np.arange(150).reshape(30, 5).tolist()
    assert front.select("modularity").n_communities < 30


def test_the_pick_is_one_community_only_where_there_is_no_other_answer():
    assert mocd.hpmocd(nx.barbell_graph(3, 0), seed=1).best.communities == [{0, 1, 2}, {3, 4, 5}]
    assert mocd.hpmocd(nx.complete_graph(8), seed=1).best.n_communities == 1


@pytest.mark.parametrize("weight", ["weight", None])
def test_karates_main_split_is_a_scale_and_the_shortest_description(weight):
    graph = nx.karate_club_graph()
    front = mocd.hpmocd(graph, weight=weight, seed=1)
    for split in (front.scales()[0], front.select("description_length")):
        assert split.compare(dict(graph.nodes(data="club")))["ari"] > 0.7


def test_where_no_partition_pays_for_its_labels_the_shortest_description_is_passed_over():
    front = mocd.hpmocd(nx.gnm_random_graph(300, 900, seed=1), seed=1)
    shortest = min((p for p in front if p.modularity > 0.05), key=lambda p: p.description_length)
    assert shortest.description_length > 0
    assert front.select("description_length").modularity > shortest.modularity


def test_detached_crumbs_do_not_overrule_faint_communities():
    graph = nx.planted_partition_graph(6, 60, 0.12, 0.025, seed=1)
    graph.add_edge("one", "other")
    assert mocd.hpmocd(graph, seed=1).best.n_communities > 4


@pytest.mark.parametrize(
    "graph", [blocks_with_whiskers(), nx.les_miserables_graph(), neighbour_graph(CLOUD)]
)
def test_every_resolution_of_the_plateau_scores_nearly_as_well(graph):
    front = mocd.hpmocd(graph, seed=1)
    low, high = front.plateau
    for gamma in np.geomspace(max(low, 1e-6) * 1.001, high / 1.001, 50):
        one = front.select(resolution=gamma)
        assert one.modularity * one.stability >= 0.85 * front.best.modularity * front.best.stability
