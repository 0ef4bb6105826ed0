"""Updates of partitions and hierarchies keep their invariants and their quality."""

import collections
import itertools
import pickle
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mocd_plugin as mocd
from support import assert_connected, planted
from support.changes import change_at_random

MODELS = {
    "modularity": {},
    "potts": {"quality": "cpm"},
    "signed": {"signed": True},
    "fixed": {"fixed": {0: "a", 7: "a", 1: "b", 20: "c"}},
    "capped": {"max_size": 5},
}


def members_by_id(result):
    if isinstance(result, mocd.Partition):
        return dict(zip(result.ids.tolist(), result.communities, strict=True))
    members = collections.defaultdict(set)
    for record in result.to_records():
        members[record.cluster].add(record.node)
    return dict(members)


def assert_changes_lead_from(before, after, used):
    """`used` holds all ids so far, and gets the new ones."""
    members = members_by_id(before)
    for change in after.changes:
        assert (change.id not in used) == (change.event in ("born", "split from"))
        assert (change.size == 0) == (change.event in ("ended", "merged into"))
        old = members.get(change.id, set())
        assert change.lost <= old
        assert not change.gained & old
        assert change.gained or change.lost
        members[change.id] = (old - change.lost) | change.gained
        assert len(members[change.id]) == change.size
    assert {key: nodes for key, nodes in members.items() if nodes} == members_by_id(after)
    used.update(members)


def assert_sound(partition, host, options):
    assert set(partition.to_dict()) == set(host)
    sizes = list(map(len, partition.communities))
    assert sizes == sorted(sizes, reverse=True)
    model = {name: options[name] for name in ("quality", "signed") if name in options}
    scores = mocd.score(host, partition, **model)
    assert partition.objectives == pytest.approx((scores["intra"], scores["inter"]), abs=1e-12)
    if not options.keys() & {"signed", "fixed"}:
        assert_connected(partition, host)
    fixed = options.get("fixed", {})
    for one, other in itertools.combinations(fixed, 2):
        together = partition.to_dict()[one] == partition.to_dict()[other]
        assert together == (fixed[one] == fixed[other])


@settings(max_examples=120, deadline=None)
@given(st.integers(0, 10**6), st.sampled_from(list(MODELS)), st.booleans(), st.booleans())
def test_random_changes_keep_every_invariant(seed, model, directed, nested):
    draw, options = random.Random(seed), dict(MODELS[model])
    host = nx.planted_partition_graph(5, 7, 0.5, 0.03, seed=seed, directed=directed)
    weights = "signed" if model == "signed" else draw.choice(["none", "whole"])
    if nested:
        result = mocd.hierarchy(host, generations=1, seed=1, **options)
    else:
        result = mocd.leiden(host, resolution=0.2 if model == "potts" else 1, seed=1, **options)
    graph, used = result.graph, set(members_by_id(result))
    for day in range(5):
        changes = change_at_random(host, draw, weights, most=draw.choice([2, 4, 12]))
        graph = graph.with_changes(**changes)
        if "fixed" in options:
            options["fixed"] = {
                node: label for node, label in options["fixed"].items() if node in host
            }
        # The three ways to tell what has changed: by the steps, by comparing, and by saved hashes.
        before = pickle.loads(pickle.dumps(result)) if draw.random() < 0.3 else result
        result = before.update(draw.choice([graph, graph, host]), seed=day, force=True)
        levels = list(result) if nested else [result]
        for level in levels:
            assert_sound(level, host, options)
        for above, below in itertools.pairwise(levels):
            assert len(set(zip(above.labels, below.labels, strict=True))) == below.n_communities
        assert max(map(len, levels[-1].communities), default=0) <= options.get("max_size", 99)
        assert_changes_lead_from(before, result, used)
        if nested:
            old_ids = {frozenset(nodes): key for key, nodes in members_by_id(before).items()}
            for key, nodes in members_by_id(result).items():
                assert old_ids.get(frozenset(nodes), key) == key
            finals = [record.node for record in result.to_records() if record.is_final_cluster]
            assert sorted(finals) == sorted(host)


def shuffled(graph):
    copy = type(graph)()
    copy.add_nodes_from(random.Random(1).sample(list(graph), len(graph)))
    copy.add_edges_from(graph.edges(data=True))
    return copy


@pytest.mark.parametrize("options", MODELS.values(), ids=MODELS)
@pytest.mark.parametrize("search", [lambda *a, **k: mocd.hpmocd(*a, **k)[9], mocd.hierarchy])
def test_without_a_change_all_stays_as_it_is(search, options, tmp_path):
    host = planted()
    nx.set_edge_attributes(host, {edge: 1 + sum(edge) / 7 for edge in host.edges}, "weight")
    first = search(host, generations=1, seed=1, **options)
    host.add_edges_from([(72, 0), (72, 1)])
    result = first.update(host, seed=1)
    result.save(tmp_path / "state.npz")
    loaded = mocd.load(tmp_path / "state.npz")
    assert type(loaded) is type(result)
    assert loaded == result == mocd.load(tmp_path / "state.npz", graph=host)
    for before in (result, loaded, pickle.loads(pickle.dumps(result))):
        for graph in (host, shuffled(host), result.graph, result.graph.with_changes()):
            after = before.update(graph)
            assert members_by_id(after) == members_by_id(result)
            assert not after.changes


def test_a_saved_state_updates_as_the_one_in_memory_does(tmp_path):
    host, draw = planted(8, 20), random.Random(1)
    result = mocd.hierarchy(host, max_size=6, seed=1)
    for day in range(4):
        result.save(tmp_path / "state.npz")
        change_at_random(host, draw, most=15)
        loaded = mocd.load(tmp_path / "state.npz")
        assert loaded.front == result.front
        result, again = (one.update(host, seed=day, force=True) for one in (result, loaded))
        assert result.to_records() == again.to_records()
        assert list(result.changes) == list(again.changes) != []


def test_quality_does_not_drift_and_threads_do_not_matter():
    edges = np.random.default_rng(1).permutation(
        nx.powerlaw_cluster_graph(12_000, 3, 0.7, seed=1).edges
    )
    graph = mocd.Graph(mocd.from_edges(edges[:24_000]))
    partition = mocd.leiden(graph, seed=1)
    for start in range(0, 12_000, 1000):
        graph = graph.with_changes(add=edges[24_000 + start :][:1000], remove=edges[start:][:1000])
        alone, partition = (partition.update(graph, seed=1, threads=count) for count in (1, 3))
        assert alone.to_dict() == partition.to_dict()
    assert partition.modularity > mocd.leiden(graph, iterations=2, seed=1).modularity - 0.01


def test_limits_on_the_count_and_the_sizes_hold():
    host = planted()
    before = mocd.hpmocd(
        host, n_communities=4, min_size=12, max_size=24, generations=2, seed=1
    ).best
    host.add_edges_from([(0, 80), *itertools.combinations(range(80, 90), 2)])
    after = pickle.loads(pickle.dumps(before)).update(host, seed=1)
    assert after.n_communities == 4
    assert all(12 <= len(nodes) <= 24 for nodes in after.communities)
    host.add_edges_from(nx.path_graph(range(89, 120)).edges)
    with pytest.raises(ValueError, match="max_size"):
        after.update(host, seed=1)


def test_sides_sizes_and_layers_carry_over():
    women = nx.davis_southern_women_graph()
    before = mocd.leiden(women, bipartite=women.graph["top"], seed=1)
    women.add_edges_from([("Ada", "E1"), ("Ada", "E2")])
    after = before.update(women, seed=1)
    expected = mocd.score(women, after, bipartite=[*women.graph["top"], "Ada"])["modularity"]
    assert after.modularity == pytest.approx(expected)

    host = nx.ring_of_cliques(4, 5)
    before = mocd.leiden(host, quality="cpm", resolution=0.1, node_sizes=[2] * 20, seed=1)
    host.add_edges_from([(20, 0), (20, 1)])
    with pytest.raises(ValueError, match="would all get the size 1"):
        before.update(host, seed=1)
    after = before.update(host, seed=1, force=True)
    expected = mocd.score(host, after, quality="cpm", resolution=0.1, node_sizes=[2] * 20 + [1])
    assert (after.resolution, after.quality_at(0.1)) == pytest.approx((0.1, expected["cpm"]))

    before = mocd.leiden(mocd.Layers([host] * 2, coupling=1), seed=1)
    after = before.update(mocd.Layers([host] * 3, coupling=1), seed=1)
    assert after.by_layer() == [before.by_layer()[0]] * 3


def test_communities_become_connected_when_the_last_negative_edge_has_gone():
    # The triangles share no edge, and are one community only as enemies of the same clique.
    triangles = [(u + at, v + at, 0.1) for at in (10, 20, 30) for u, v in [(0, 1), (1, 2), (0, 2)]]
    clique = [(u, v, 1) for u, v in itertools.combinations(range(5), 2)]
    graph = nx.Graph()
    graph.add_weighted_edges_from(triangles + clique + [(0, 10, -5), (1, 20, -5)])
    together = [set(range(5)), set(graph) - set(range(5))]
    before = mocd.leiden(graph, signed=True, resolution=0, initial=together, seed=1)
    assert before.n_communities == 2
    graph.remove_edges_from([(0, 10), (1, 20)])
    assert before.update(graph, seed=1).n_communities == 4


def test_a_node_that_goes_and_comes_back_in_two_changes_is_the_same_node():
    graph = mocd.Graph(nx.barbell_graph(4, 0))
    before = mocd.leiden(graph, fixed={0: "x", 7: "x"}, seed=1)
    edges = [(7, 4), (7, 5), (7, 6)]
    for changed in (
        graph.with_changes(remove_nodes=[7], add=edges),
        graph.with_changes(remove_nodes=[7]).with_changes(add=edges),
    ):
        after = before.update(changed, seed=1).to_dict()
        assert after[7] == after[0]


def test_the_last_level_of_a_hierarchy_keeps_its_cap_when_updated_alone():
    last = mocd.hierarchy(nx.ring_of_cliques(4, 5), max_size=5, seed=1)[-1]
    grown = nx.ring_of_cliques(4, 5)
    grown.add_edges_from((new, old) for new in (20, 21) for old in range(5))
    assert max(map(len, last.update(grown, seed=1).communities)) <= 5


def test_a_community_falls_apart_when_the_fixed_node_that_joined_it_goes():
    graph = mocd.Graph(nx.disjoint_union_all([nx.complete_graph(4)] * 3))
    before = mocd.hpmocd(graph, fixed={3: 0, 7: 0}, seed=1).select(n_communities=2)
    assert before.update(graph.with_changes(remove_nodes=[3])).n_communities == 3


def touched_nodes(searched, new):
    before, after = (mocd.graph.graph.trace_of(mocd.Graph(one))[0] for one in (searched, new))
    return np.flatnonzero(before != after).tolist()


def test_an_edge_that_changes_its_layer_or_its_direction_touches_its_ends():
    ring = nx.cycle_graph(9)
    chord, others = nx.Graph([(0, 4)]), nx.Graph([(0, 2), (4, 6)])
    before = mocd.Layers([nx.compose(ring, chord), nx.compose(ring, others)])
    after = mocd.Layers([ring, nx.compose_all([ring, others, chord])])
    assert touched_nodes(before, after) == [0, 4]
    forward, backward = (nx.cycle_graph(9, nx.DiGraph) for _ in range(2))
    forward.add_edge(0, 4)
    backward.add_edge(4, 0)
    assert touched_nodes(forward, backward) == [0, 4]


def test_the_last_level_does_not_crumble():
    edges = np.random.default_rng(1).permutation(
        nx.powerlaw_cluster_graph(900, 3, 0.7, seed=1).edges
    )
    graph = mocd.Graph(mocd.from_edges(edges[:2000]))
    levels = first = mocd.hierarchy(graph, max_size=10, seed=1)
    for day in range(150):
        gone = np.arange(20 * day, 20 * day + 20)
        added, removed = (edges[rows % len(edges)] for rows in (gone + 2000, gone))
        graph = graph.with_changes(add=added, remove=removed)
        levels = levels.update(graph, seed=day)
    assert len(levels[-1].communities[0]) <= 10
    # Every edge has been replaced. A fresh hierarchy is no steady measure, since it may have
    # other scales.
    assert levels[-1].modularity > first[-1].modularity - 0.1
