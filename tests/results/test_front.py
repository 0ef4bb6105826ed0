"""A front as a sequence and as a table, and its hypervolume."""

import pickle

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd

GRAPH = nx.karate_club_graph()
FRONT = mocd.hpmocd(GRAPH, weight=None, seed=1)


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


@pytest.mark.hosts
def test_to_pandas_has_a_row_for_each_partition():
    front = mocd.hpmocd(nx.karate_club_graph(), seed=1)
    table = front.to_pandas()
    assert table[["intra", "inter"]].to_numpy().tolist() == front.objectives.tolist()
    assert table.n_communities.tolist() == [partition.n_communities for partition in front]
    assert table.index[table.best].tolist() == [front.index(front.best)]
    [at_one] = table.index[(table.resolution_low < 1) & (table.resolution_high > 1)]
    assert front[at_one] is front.select("modularity")


def test_hypervolume_is_the_area_over_the_staircase():
    front = mocd.hpmocd(nx.karate_club_graph(), seed=1)
    intra, inter = front.objectives.T
    assert front.hypervolume() == pytest.approx(np.diff(intra, append=1) @ (1 - inter))
    with pytest.raises(ValueError, match="reference must be"):
        front.hypervolume([1, 1, 1])


def test_hypervolume_heeds_a_maximised_objective():
    front = mocd.mogga(nx.barbell_graph(4, 0), n_communities=2, seed=1)
    assert front.hypervolume([0.1, 2]) == pytest.approx((front.best.modularity - 0.1) * 2)
