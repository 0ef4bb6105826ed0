"""Partitions and edges as pandas and plain Python hold them."""

import networkx as nx
import pandas as pd
import pytest

import mocd_plugin as mocd

pytestmark = pytest.mark.hosts

GRAPH = nx.relabel_nodes(nx.barbell_graph(3, 0), lambda node: node + 1)
SIDES = ["a", "a", "a", "b", "b", "b"]


@pytest.fixture(scope="module")
def halves():
    return mocd.hpmocd(GRAPH, seed=1).select(n_communities=2)


@pytest.mark.parametrize("missing", [pd.NA, pd.NaT, None, float("nan")])
def test_every_kind_of_missing_value_is_neither_a_class_nor_a_node(halves, missing):
    assert halves.compare([missing, *SIDES[1:5], missing])["nmi"] == 1
    with pytest.raises(ValueError, match=r"edge 1 has .* for a node"):
        mocd.hpmocd([(0, 1), (1, missing)])


def test_a_series_goes_by_its_index(halves):
    assert halves.compare(pd.Series(SIDES, index=list(GRAPH)).sample(6, random_state=1))["nmi"] == 1


@pytest.mark.parametrize(
    ("index", "message"), [(None, "index counts rows.*to_numpy"), ([1, 1, 2, 3, 4, 5], "twice")]
)
def test_a_series_whose_index_would_mislead_is_refused(halves, index, message):
    with pytest.raises(ValueError, match=message):
        halves.compare(pd.Series(SIDES, index=index))


def test_tuples_are_communities_or_labels_by_their_number(halves):
    assert halves.compare([(1, 2, 3), (4, 5, 6)])["nmi"] == 1
    assert halves.compare([(side, 0) for side in SIDES])["nmi"] == 1
