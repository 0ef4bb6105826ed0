"""The checks of the options that all algorithms share, and seeds."""

import math

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support import planted

EDGES = list(planted().edges)


@pytest.mark.parametrize(
    ("option", "value", "allowed"),
    [
        ("population", 1, "from 2 to"),
        ("population", 2.5, "integer"),
        ("population", 10**9, "to 100000"),
        ("generations", 0, "from 1"),
        ("generations", True, "integer"),
        ("crossover_rate", 1.5, "from 0 to 1"),
        ("mutation_rate", -0.1, "from 0 to 1"),
        ("mutation_rate", math.nan, "from 0 to 1"),
        ("threads", 0, "from 1 to"),
        ("threads", 10**6, "to 1024"),
        ("time_limit", 0, "above 0"),
        ("time_limit", "1", "above 0"),
        ("seed", -1, "from 0"),
        ("seed", 2**64, "from 0"),
        ("seed", "x", "from 0"),
        ("callback", 3, "function"),
        ("progress", "yes", "True or False"),
    ],
)
def test_a_bad_option_is_named_with_its_value_and_range(algorithm, option, value, allowed):
    if algorithm.func is mocd.cdrme and option.endswith("_rate"):
        option = "threshold"  # it has no rates, but this has their range
    with pytest.raises(ValueError, match=f"{option} must be .*{allowed}.*, not {value!r}"):
        algorithm(EDGES, **{option: value})


GRAPH = planted()


def test_the_seed_of_an_unseeded_run_repeats_it(algorithm):
    first = algorithm(GRAPH, seed=None)
    assert algorithm(GRAPH, seed=first.seed) == first
    assert algorithm(GRAPH, seed=None).seed != first.seed


def test_a_seed_sequence_gives_one_seed_and_its_children_others():
    graph, sequence = nx.path_graph(5), np.random.SeedSequence(7)
    seeds = [mocd.hpmocd(graph, seed=one).seed for one in (sequence, sequence, *sequence.spawn(2))]
    assert seeds[0] == seeds[1]
    assert len(set(seeds)) == 3
    assert (
        nx.community.hpmocd(graph, seed=sequence)
        == mocd.hpmocd(graph, seed=seeds[0]).best.communities
    )
