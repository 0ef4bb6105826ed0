"""Under any weights a call ends, with a valid result or a clear error."""

import math
import random

import numpy as np
import pytest

import mocd_plugin as mocd
from support import python, work_of
from support.models import drawn_case

#: What an error about limits or about the range of the weights says.
CLEAR = "n_communities|min_size|max_size|too large or small"


def extreme_case(seed):
    case, draw = drawn_case(seed, size=random.Random(seed).choice([8, 14, 30])), random.Random(seed)
    low, high = sorted(draw.uniform(-300, 300) for _ in range(2))
    low, high = (-300, 300) if seed % 3 == 0 else (low, high)
    for graph in case.graphs:
        for *_, attributes in graph.edges(data=True):
            attributes["weight"] = math.copysign(
                10 ** draw.uniform(low, high), attributes["weight"]
            )
    for node in case.sizes:
        case.sizes[node] = draw.choice([0.5, 2, 100, 10 ** draw.uniform(-20, 20)])
    limits = {"min_size": draw.randint(2, 4), "max_size": draw.randint(4, 12)}
    limits["n_communities"] = (draw.randint(1, 4), draw.randint(4, 12))
    return case, {name: value for name, value in limits.items() if draw.random() < 0.4}


@pytest.mark.parametrize("first", range(0, 400, 50))
def test_weights_from_1e_minus_300_to_1e300_under_every_model_and_limit(first):
    results = 0
    for seed in range(first, first + 50):
        case, limits = extreme_case(seed)
        cap = {"max_size": limits.get("max_size")}
        resolution = 10 ** random.Random(seed).choice([0, 0, -300, -20, 20, 300])
        calls = [
            (mocd.hpmocd, limits | {"generations": 2, "resolution": resolution}),
            (mocd.leiden, cap | {"resolution": resolution}),
            (mocd.hierarchy, cap | {"generations": 1}),
        ]
        for call, options in calls:
            try:
                found = call(case.graph, seed=seed, threads=1, **case.options, **options)
            except ValueError as error:
                assert any(word in str(error) for word in CLEAR.split("|")), seed  # noqa: PT017
                continue
            results += 1
            partitions = [found] if call is mocd.leiden else found
            for partition in [found[-1]] if call is mocd.hierarchy else partitions:
                low, high = options.get("n_communities", (0, math.inf))
                assert low <= partition.n_communities <= high, seed
                assert max(map(len, partition.communities)) <= (cap["max_size"] or math.inf), seed
                assert case.keeps_fixed(partition.to_dict()), seed
                assert np.isfinite([*partition.objectives, partition.modularity]).all(), seed
            sure = partitions[0].confidence()
            assert ((sure >= 0) & (sure <= 1)).all(), seed
    assert results > 100


def test_light_edges_under_the_potts_model_need_no_bound_on_the_rounds():
    """The tolerance alone must end local moving, so the bound is lifted here."""
    code = """
        import random, networkx as nx, mocd_plugin as mocd
        from mocd_plugin._util.run_options import experiment
        for seed in range(100):
            draw, graph = random.Random(seed), nx.gnm_random_graph(40, 90, seed=seed)
            nx.set_edge_attributes(graph, 1e-100, "weight")
            graph.add_edge("a", "b", weight=1)
            sizes = [draw.choice([0.3, 0.7]) for _ in graph]
            with experiment(max_moving_scans=1e15):
                mocd.hpmocd(graph, quality="cpm", node_sizes=sizes, min_size=2, generations=1,
                            seed=seed, threads=1)
        print("ended")
    """
    assert python(code) == "ended"


def test_rising_weights_on_a_path_cost_about_as_much_as_equal_ones():
    ends = np.column_stack([np.arange(5000), np.arange(1, 5001)])
    equal, rising = (
        work_of(lambda weight=weight: mocd.hpmocd(ends, weight=weight, seed=1, generations=2))
        for weight in (None, np.arange(1.0, 5001))
    )
    assert rising < 4 * equal
