"""`hierarchy`: its levels, its cap, its table and its picture."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import mocd_plugin as mocd
from support import nested_groups
from support.shapes import blocks_with_whiskers

GRAPHS = {
    "weighted": nx.les_miserables_graph(),
    "star": nx.star_graph(30),
    "clique": nx.complete_graph(25),
    "grid": nx.grid_2d_graph(15, 15),
    "sparse": nx.gnm_random_graph(300, 330, seed=1),
    "directed": nx.scale_free_graph(200, seed=1),
    "faint": nx.Graph((u, u + 1, {"weight": 1e-200 if u else 1}) for u in range(20)),
    "mixed nodes": nx.path_graph([1, 2.5, "a", (1, 2), 2**70]),
    "no edges": nx.empty_graph(3),
    "no nodes": nx.Graph(),
}


@pytest.mark.hosts
@pytest.mark.parametrize("max_size", [None, 1, 4, 10])
@pytest.mark.parametrize("name", GRAPHS)
def test_levels_nest_strictly_and_the_table_is_their_tree(name, max_size):
    graph = GRAPHS[name]
    levels = mocd.hierarchy(graph, max_size=max_size, seed=1)
    undirected = graph.to_undirected()
    for level in levels:
        assert nx.community.is_partition(graph, level.communities)
        assert all(nx.is_connected(undirected.subgraph(one)) for one in level.communities)
        assert 0 <= level.stability <= 1
        if graph.number_of_edges():
            assert level.modularity == pytest.approx(
                nx.community.modularity(graph, level.communities)
            )
    for coarse, fine in itertools.pairwise(levels):
        assert coarse.n_communities < fine.n_communities
        assert len(set(zip(coarse.labels, fine.labels, strict=True))) == fine.n_communities
    if max_size is None:
        assert levels.front.best in levels
    else:
        assert all(len(leaf) <= max_size for leaf in levels[-1].communities)

    table = levels.to_pandas()
    assert list(table) == ["node", "cluster", "level", "parent_cluster", "is_final_cluster"]
    clusters = dict(iter(table.groupby("cluster")))
    assert sorted(map(repr, table.node[table.is_final_cluster].tolist())) == sorted(
        map(repr, graph)
    )
    assert len(clusters) == len({frozenset(one) for level in levels for one in level.communities})
    for rows in clusters.values():
        [depth], [final], members = set(rows.level), set(rows.is_final_cluster), set(rows.node)
        assert members in levels[depth].communities
        assert final == (members in levels[-1].communities)
        assert rows.parent_cluster.isna().all() == (depth == 0)
        if depth:
            [parent] = set(rows.parent_cluster)
            assert members < set(clusters[parent].node)
            assert set(clusters[parent].level) == {depth - 1}

    axes = levels.plot(Figure().subplots())
    assert [len(bars.get_paths()) for bars in axes.collections] == [p.n_communities for p in levels]
    assert f"{len(graph)} nodes in levels of" in repr(levels)
    assert levels._repr_html_().count("<tr>") == len(levels) + 1


@pytest.mark.parametrize("depth", [2, 3])
def test_planted_levels_are_found(depth):
    graph = nested_groups(depth)
    found = [level.labels.tolist() for level in mocd.hierarchy(graph, seed=1)]
    for level in range(depth):
        assert (np.arange(len(graph)) // (8 * 4**level)).tolist() in found


def test_a_star_keeps_as_many_leaves_as_fit():
    leaves = mocd.hierarchy(nx.star_graph(30), max_size=10, seed=1)[-1]
    assert list(map(len, leaves.communities)) == [10] + [1] * 21


def test_a_seed_gives_one_hierarchy_on_any_threads():
    graph = nx.powerlaw_cluster_graph(1500, 3, 0.5, seed=1)
    one, three = (mocd.hierarchy(graph, max_size=10, seed=1, threads=t) for t in (1, 3))
    assert one == three == pickle.loads(pickle.dumps(one))
    assert one != one.front


@pytest.mark.parametrize("max_size", [0, 2.5, True])
def test_a_bad_cap_is_named(max_size):
    with pytest.raises(ValueError, match="max_size must be"):
        mocd.hierarchy(nx.path_graph(3), max_size=max_size)


def test_no_level_holds_most_of_a_graph_that_has_a_sound_split():
    for graph in (blocks_with_whiskers(), nx.les_miserables_graph()):
        levels = mocd.hierarchy(graph, max_size=5, seed=1)
        assert len(levels[0].communities[0]) <= len(graph) / 2
        assert len(levels) <= 6


def test_a_coarser_scale_that_would_cut_off_the_finest_is_left_out():
    """A scale of three joins two departments, and would make leaves of the other two."""
    team, department = np.arange(240) // 15, np.arange(240) // 60
    are_together = [team[:, None] == team, department[:, None] == department]
    chance = np.select(are_together, [0.6, 0.08], 0.004)
    edges = np.argwhere(np.triu(np.random.default_rng(1).random(chance.shape) < chance, 1))
    assert [level.n_communities for level in mocd.hierarchy(edges, seed=1)] == [4, 16]
