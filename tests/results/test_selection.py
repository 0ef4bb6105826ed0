"""`Front.select`, and the range of resolutions in which each partition is best."""

import math
import pickle

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mocd_plugin as mocd
from mocd_plugin.results.selection.criteria import resolution_ranges
from support import assert_connected, assert_scored_as_networkx_does
from support.shapes import blocks_with_whiskers

GRAPH = nx.karate_club_graph()
FRONT = mocd.hpmocd(GRAPH, weight=None, seed=1)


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
        ({"by": "size"}, "'modularity', 'description_length', 'knee', not 'size'"),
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


def test_a_number_of_communities_means_good_ones(tmp_path):
    graph = blocks_with_whiskers()
    front = mocd.hpmocd(graph, seed=1)
    front.save(tmp_path / "front.npz")
    copies = mocd.load(tmp_path / "front.npz", graph=graph), pickle.loads(pickle.dumps(front))
    for count in (2, 3, 4, 8):
        chosen = front.select(n_communities=count)
        aimed = mocd.hpmocd(graph, n_communities=count, seed=1).best
        assert chosen.modularity > 0.93 * aimed.modularity > 0.3
        assert_connected(chosen, graph)
        assert_scored_as_networkx_does([chosen], graph)
        assert all(copy.select(n_communities=count) == chosen for copy in copies)
        assert len(copies[0].select(n_communities=count).summary()) == count
