"""The Potts model, two sides, signs, layers and fixed nodes: each alone, and together."""

import itertools
import math
import pickle
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from matplotlib.figure import Figure

import mocd_plugin as mocd
from support import contents
from support.models import Case, drawn_case

KARATE = nx.karate_club_graph()
WOMEN = nx.davis_southern_women_graph()


@pytest.mark.parametrize("seed", range(60))
def test_scores_and_fronts_match_the_definition(seed):
    case, draw = drawn_case(seed), random.Random(seed)
    gamma = 2 ** draw.uniform(-3, 2)
    labels = {node: draw.randrange(4) for node in case.nodes}
    options = case.options | {"fixed": None}
    found = mocd.score(case.graph, labels, resolution=gamma, **options)
    assert found.get("cpm", found["modularity"]) == pytest.approx(case.quality(labels, gamma))
    assert found["modularity"] == pytest.approx(case.quality(labels, gamma, potts=False))

    front = mocd.hpmocd(case.graph, seed=seed, generations=2, **case.options)
    assert front.best in front.scales()
    for partition in front:
        labels = partition.to_dict()
        assert partition.quality_at(gamma) == pytest.approx(case.quality(labels, gamma), abs=1e-9)
        assert partition.modularity == pytest.approx(case.quality(labels, 1, False), abs=1e-9)
        assert case.keeps_fixed(labels)
    low, high = front.select(resolution=gamma).resolution_range
    assert low <= gamma <= high


def all_partitions(nodes):
    if not nodes:
        yield {}
    for rest in all_partitions(nodes[1:]) if nodes else ():
        for label in range(max(rest.values(), default=-1) + 2):
            yield rest | {nodes[0]: label}


@pytest.mark.parametrize(
    "features", ["potts", "sides", "signed", "layers", "fixed", "signed potts"]
)
@pytest.mark.parametrize("seed", range(2))
def test_a_small_graphs_optimum_is_found(features, seed):
    case, gamma = Case(seed, features.split(), size=7), 0.4 + seed
    allowed = filter(case.keeps_fixed, all_partitions(case.nodes))
    best = mocd.hpmocd(case.graph, seed=seed, resolution=gamma, **case.options).best
    assert best.quality_at(gamma) == pytest.approx(max(case.quality(one, gamma) for one in allowed))


@pytest.mark.parametrize("seed", range(24))
def test_every_model_keeps_limits_nests_and_is_saved(seed, tmp_path):
    case = drawn_case(seed, size=20)
    options = case.options | {"seed": seed, "generations": 2}
    cap = len(case.nodes) // 2
    for partition in mocd.hpmocd(case.graph, n_communities=(7, 9), max_size=cap, **options):
        assert 7 <= partition.n_communities <= 9
        assert len(partition.communities[0]) <= cap
        assert case.keeps_fixed(partition.to_dict())
    levels = mocd.hierarchy(case.graph, max_size=6, **options)
    assert len(levels[-1].communities[0]) <= 6
    assert all(case.keeps_fixed(level.to_dict()) for level in levels)
    for coarse, fine in itertools.pairwise(levels):
        assert len(set(zip(coarse.labels, fine.labels, strict=True))) == fine.n_communities

    front = levels.front
    assert contents(front) == contents(mocd.hpmocd(case.graph, threads=1, **options))
    front.save(tmp_path / "front.npz")
    for copy in (mocd.load(tmp_path / "front.npz"), pickle.loads(pickle.dumps(front))):
        pd.testing.assert_frame_equal(copy.to_pandas(), front.to_pandas())
        assert copy.best.quality_at(0.3) == front.best.quality_at(0.3)
        assert copy.options == front.options
        assert (copy.best.confidence(case.graph) == front.best.confidence(case.graph)).all()
    assert front.best.plot(case.graph, Figure().subplots()).collections


def test_two_sides_score_as_networkx_scores_the_directed_graph():
    best = mocd.hpmocd(WOMEN, bipartite=True, seed=1).select("modularity")
    arcs = nx.DiGraph(list(WOMEN.edges(WOMEN.graph["top"])))
    assert best.modularity == pytest.approx(nx.community.modularity(arcs, best.communities))
    assert best.modularity == pytest.approx(0.34554, abs=1e-5)


@pytest.mark.hosts
def test_every_way_to_give_the_sides_finds_one_front():
    women, events = WOMEN.graph["top"], WOMEN.graph["bottom"]
    matrix = nx.bipartite.biadjacency_matrix(WOMEN, women, events)
    frame = pd.DataFrame(matrix.toarray(), women, events)
    mask = [node in women for node in WOMEN]
    ways = [(WOMEN, way) for way in (True, women, set(events), mask, "bipartite")]
    ways += [
        (WOMEN, np.array(mask, dtype=int)),
        (igraph.Graph.Biadjacency(frame.values.tolist()), True),
    ]
    ways += [(one, True) for one in (matrix, frame, frame.to_numpy(), mocd.from_adjacency(frame))]
    fronts = [mocd.hpmocd(graph, bipartite=way, seed=1, generations=2) for graph, way in ways]
    assert len({tuple(one.labels.tobytes() for one in front) for front in fronts}) == 1
    assert fronts[-1].nodes == (*women, *events)


@pytest.mark.hosts
def test_two_columns_of_numbers_are_two_sets():
    table = pd.DataFrame({"user": [1, 1, 2, 2, 3], "item": [1, 2, 1, 2, 3]})
    best = mocd.hpmocd(table, bipartite=True, seed=1).best
    assert best.communities[1] == {("user", 3), ("item", 3)}
    assert len(best.confidence(table)) == 6


@pytest.mark.parametrize(
    "content",
    [
        "% bip unweighted\n1 1\n1 2\n2 2\n2 3\n",
        "*Vertices 5 2\n*Edges\n1 3\n1 4\n2 4\n2 5\n",
        "*Vertices 5 2\n*Matrix\n1 1 0\n0 1 1\n",
        "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n",
    ],
)
def test_two_mode_files_tell_their_sides(content, tmp_path):
    (tmp_path / "graph").write_text(content)
    graph = mocd.read_graph(tmp_path / "graph")
    assert (len(graph.nodes), graph.sides.sum()) == (5, 3)
    assert mocd.hpmocd(graph, bipartite=True).select("modularity").modularity == 0.25


def test_correlated_blocks_are_found_and_enemies_of_one_enemy_may_share_a_community():
    draw = np.random.default_rng(1)
    blocks = np.repeat(range(4), 15)
    series = draw.normal(size=(4, 300))[blocks] + draw.normal(size=(60, 300))
    correlations = np.corrcoef(series - series.mean(axis=0)) - np.eye(60)
    front = mocd.hpmocd(correlations.round(12), signed=True, seed=1)
    assert (front.best.labels == blocks).all()
    assert front.has_structure
    assert math.isnan(front.best.description_length)
    star = [(0, leaf, -1) for leaf in range(1, 6)]
    assert mocd.hpmocd(star, signed=True, seed=1).best.communities == [{1, 2, 3, 4, 5}, {0}]


def test_fixed_nodes_overrule_connectedness_and_bad_starts():
    graph = nx.path_graph(9)
    front = mocd.hpmocd(graph, fixed={0: "x", 8: "x", 4: "y"}, initial=[0] * 9, seed=1)
    assert all(one.labels[0] == one.labels[8] != one.labels[4] for one in front)
    assert mocd.hpmocd(nx.empty_graph(3), fixed={0: 1, 2: 1}).best.communities == [{0, 2}, {1}]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mocd.hpmocd([(0, 1, -2.0), (1, 2, 1)]), r"\(0, 1\) has weight -2.*signed=True"),
        (lambda: mocd.hpmocd(KARATE, quality="potts"), "quality must be"),
        (lambda: mocd.hpmocd(KARATE, node_sizes=[1] * 34), "only with quality"),
        (lambda: mocd.hpmocd(KARATE, quality="cpm", node_sizes={0: 1}), "node 1 None"),
        (lambda: mocd.hpmocd(KARATE, quality="cpm", node_sizes="mass"), "which no node has"),
        (lambda: mocd.hpmocd(KARATE, bipartite={0}), r"both ends of edge \(1, 2\)"),
        (lambda: mocd.hpmocd(KARATE, bipartite=True), "does not tell its two sides"),
        (lambda: mocd.hpmocd(nx.to_numpy_array(WOMEN), bipartite=True), "does not tell"),
        (lambda: mocd.hpmocd(WOMEN.to_directed(), bipartite=True), "both ways"),
        (lambda: mocd.hpmocd(np.ones((9, 3)), bipartite=True), "could be a matrix's"),
        (lambda: mocd.hpmocd(scipy.sparse.eye(3, 4)), "pass bipartite=True"),
        (lambda: mocd.hpmocd(KARATE, fixed={99: 0}), "99, which is no node"),
        (lambda: mocd.hpmocd(KARATE, fixed={0: 0, 1: 1}, n_communities=1), "fixed to 2 labels"),
        (lambda: mocd.hierarchy(KARATE, fixed={0: 0, 1: 0}, max_size=1), "2 nodes are fixed"),
        (lambda: mocd.score(KARATE, [0] * 34, fixed={0: 0, 1: 1}), "does not keep"),
        (lambda: mocd.hpmocd(KARATE, variant="paper", signed=True), "has no signed"),
        (lambda: mocd.mogga(mocd.Layers([KARATE])), "takes no Layers"),
        (lambda: mocd.pcacd(KARATE, fixed={}), "fixed"),
        (lambda: mocd.Layers(KARATE), "a sequence or a mapping"),
        (lambda: mocd.Layers([KARATE], coupling=-1), "coupling must be"),
        (lambda: mocd.hpmocd(mocd.Layers([KARATE, KARATE.to_directed()])), "some layers"),
        (lambda: mocd.hpmocd(KARATE).best.by_layer(), "needs time slices"),
        (lambda: mocd.hpmocd(KARATE, signed=True).select("description_length"), "signed graphs"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_a_dense_core_of_hubs_does_not_trap_the_potts_front():
    """At a high γ the hubs form one community, and at a low one each belongs with its leaves."""
    draw, hubs, leaves = np.random.default_rng(1), 80, np.arange(80, 4080)
    core = np.argwhere(np.triu(draw.random((hubs, hubs)) < 0.6, 1))
    shares = np.arange(1, hubs + 1) ** -0.7
    with_second_hub = leaves[draw.random(len(leaves)) < 0.8]
    spokes = [
        np.column_stack([draw.choice(hubs, len(ends), p=shares / shares.sum()), ends])
        for ends in (leaves, with_second_hub)
    ]
    edges = np.unique(np.concatenate([core, *spokes]), axis=0)
    front = mocd.hpmocd(edges, quality="cpm", seed=1)
    for gamma in (0.001, 0.0015, 0.0023):
        single = mocd.leiden(edges, quality="cpm", resolution=gamma, seed=1)
        lead = front.select(resolution=gamma).quality_at(gamma) - single.quality_at(gamma)
        assert lead / len(edges) > -0.005


def test_the_potts_front_reaches_the_resolutions_of_the_heaviest_edges():
    edges = np.array(nx.powerlaw_cluster_graph(2000, 2, 0.5, seed=1).edges)
    weights = np.random.default_rng(1).lognormal(0, 1.5, len(edges))
    graph = mocd.Graph(edges, weight=weights)
    front = mocd.hpmocd(graph, quality="cpm", seed=1)
    for gamma in (3, 10, 30, 100):
        single = mocd.leiden(graph, quality="cpm", resolution=gamma, seed=1)
        lead = front.select(resolution=gamma).quality_at(gamma) - single.quality_at(gamma)
        assert lead / weights.sum() > -0.005
