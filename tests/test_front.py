import math
import pickle

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn import metrics

import mocd_plugin as mocd
from mocd_plugin.front.selection import resolution_ranges
from support import planted

GRAPH = nx.karate_club_graph()
FRONT = mocd.hpmocd(GRAPH, weight=None, seed=1)
CLUBS = dict(GRAPH.nodes(data="club"))


def test_it_is_a_read_only_sequence_that_pickles():
    assert list(FRONT[1:3]) == [FRONT[1], FRONT[2]]
    assert FRONT[FRONT.index(FRONT.best)] is FRONT.best is FRONT.select()
    assert FRONT.objective_names == ("intra", "inter")
    assert FRONT.objectives.tolist() == [list(partition.objectives) for partition in FRONT]
    with pytest.raises(ValueError, match="read-only"):
        FRONT.best.labels[0] = 1
    with pytest.raises(AttributeError):
        FRONT.best.modularity = 1
    FRONT.best.communities[0].clear()
    assert FRONT.best.communities[0]

    copy = pickle.loads(pickle.dumps(FRONT))
    assert (copy, copy.best, copy.seed, copy.history) == (FRONT, FRONT.best, 1, FRONT.history)
    assert len(set(copy) | set(FRONT)) == len(FRONT)


def test_labels_go_by_falling_size_then_by_first_node():
    for partition in FRONT:
        keys = [(-len(nodes), min(nodes)) for nodes in partition.communities]
        assert keys == sorted(keys)
        assert len(keys) == partition.n_communities
        assert partition.to_dict() == dict(enumerate(partition.labels))


@pytest.mark.parametrize("resolution", [0, 0.3, 1, 2.5])
def test_select_by_resolution_agrees_with_networkx(resolution):
    def quality(partition):
        return nx.community.modularity(GRAPH, partition.communities, None, resolution)

    assert quality(FRONT.select(resolution=resolution)) == pytest.approx(max(map(quality, FRONT)))


def test_select_by_modularity_function_and_count():
    assert FRONT.select("modularity").modularity == max(p.modularity for p in FRONT)
    assert FRONT.select(lambda p: -p.objectives[1]) is FRONT[-1]
    fours = [partition for partition in FRONT if partition.n_communities == 4]
    assert FRONT.select(n_communities=4) is max(fours, key=lambda p: p.modularity)
    assert FRONT.select(lambda p: p.objectives[0], n_communities=4) is fours[-1]


def test_a_missing_count_lists_the_nearest():
    counts = sorted({partition.n_communities for partition in FRONT})
    with pytest.raises(ValueError, match=f"99; the nearest counts are {counts[-2]}, {counts[-1]}$"):
        FRONT.select(n_communities=99)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"by": "size"}, "'modularity', 'description_length', not 'size'"),
        ({"resolution": -1}, "resolution must be"),
        ({"n_communities": 2.5}, "n_communities must be"),
        ({"by": "description_length", "resolution": 2}, "cannot go with"),
        ({"by": lambda partition: math.nan}, "gave nan"),
    ],
)
def test_a_bad_selection_is_explained(keywords, message):
    with pytest.raises(ValueError, match=message):
        FRONT.select(**keywords)


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=15))
def test_resolution_ranges_tile_the_axis_with_the_best_points(points):
    ranges = resolution_ranges(points, 1)
    starts, ends = zip(*ranges.values(), strict=True)
    assert (*starts, math.inf) == (0, *ends)
    for index, (start, end) in ranges.items():
        assert start < end
        for gamma in (start, min(end, 1000)):
            costs = [intra + gamma * inter for intra, inter in points]
            assert costs[index] == pytest.approx(min(costs))


def test_a_partition_is_selected_within_its_resolution_range():
    ranged = [partition for partition in FRONT if partition.resolution_range]
    assert len(ranged) > 5
    for partition in ranged:
        low, high = partition.resolution_range
        chosen = FRONT.select(resolution=(low + min(high, low + 1)) / 2)
        assert chosen is partition or high - low < 1e-9


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_description_length_follows_its_formula(kind):
    graph = kind(list(planted().edges))
    graph.add_weighted_edges_from((u, v, 1 + (u * v) % 3) for u, v in graph.edges)
    n = len(graph)
    graph.add_nodes_from(["isolated", "nodes"])
    weights = np.array([weight for _, _, weight in graph.edges(data="weight")])
    m = math.exp(-sum(share * math.log(share) for share in weights / weights.sum()))
    for partition in mocd.hpmocd(graph, seed=1):
        f1, f2 = partition.objectives
        sizes = [len(nodes) for nodes in partition.communities][:-2]
        shares = [(1 - f1, f2), (f1, 1 - f2)]
        expected = (
            -m * sum(seen * math.log(seen / chance) for seen, chance in shares if seen > 1e-12)
            + math.log(math.factorial(n) // math.prod(map(math.factorial, sizes)))
            + math.log(math.comb(n - 1, len(sizes) - 1))
        )
        assert partition.description_length == pytest.approx(expected, abs=1e-6)


def test_compare_gives_the_usual_scores():
    truth, found = list(CLUBS.values()), FRONT.best.labels
    pairs = [(u, v) for u in GRAPH for v in range(u)]
    assert FRONT.best.compare(truth) == pytest.approx(
        {
            "nmi": metrics.normalized_mutual_info_score(truth, found),
            "ami": metrics.adjusted_mutual_info_score(truth, found),
            "ari": metrics.adjusted_rand_score(truth, found),
            "f1": metrics.f1_score(
                [truth[u] == truth[v] for u, v in pairs], [found[u] == found[v] for u, v in pairs]
            ),
        }
    )


def test_compare_takes_a_partition_in_any_form():
    other = FRONT[4]
    expected = FRONT.best.compare(other.labels)
    clustering = igraph.Clustering(other.labels.tolist())
    lists = [sorted(nodes) for nodes in other.communities]
    for form in (other, other.to_dict(), other.communities, iter(lists), clustering):
        assert FRONT.best.compare(form) == expected


def test_compare_leaves_out_nodes_without_a_label():
    truth = {node: label for node, label in FRONT.best.to_dict().items() if node > 5}
    assert FRONT.best.compare({**truth, 0: None, 1: math.nan})["ari"] == 1


@pytest.mark.parametrize(
    ("truth", "message"),
    [
        ([0, 1], "2 labels, but the graph has 34"),
        ([{0, 1}, {1, 2}], "node 1 in two communities"),
        ({"a": 1}, "none of the graph's nodes"),
    ],
)
def test_a_truth_that_does_not_fit_is_explained(truth, message):
    with pytest.raises(ValueError, match=message):
        FRONT.best.compare(truth)
