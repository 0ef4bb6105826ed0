"""`Partition.compare`, and the measures of agreement."""

import math

import igraph
import networkx as nx
import numpy as np
import pytest
from sklearn import metrics

import mocd_plugin as mocd
from mocd_plugin.results.comparison import adjusted_mutual_information

pytestmark = pytest.mark.hosts

GRAPH = nx.karate_club_graph()
FRONT = mocd.hpmocd(GRAPH, weight=None, seed=1)
CLUBS = dict(GRAPH.nodes(data="club"))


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


@pytest.mark.parametrize("seed", range(20))
def test_our_ami_is_that_of_scikit_learn(seed):
    draw = np.random.default_rng(seed)
    one, other = (draw.geometric(p, 3 + 10 * seed) for p in draw.uniform(0.05, 1, 2))
    for pair in ((one, other), (one, one), (one, 0 * one), (one, np.arange(len(one)))):
        expected = metrics.adjusted_mutual_info_score(*pair)
        assert adjusted_mutual_information(*pair) == pytest.approx(expected, abs=1e-9)
