"""Every call ends, with a valid result or a clear error."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import mocd_plugin as mocd
from mocd_plugin.system.run_options import experiment
from support import assert_connected, assert_scored_as_networkx_does, planted, python
from test_models import drawn_case

#: What an error about limits or about the range of the weights says.
CLEAR = "n_communities|min_size|max_size|too large or small"


def work_of(call):
    """As the core counts it, which needs no clock."""
    with experiment() as run:
        call()
    return sum(row.work for row in run.phases() if not row.step)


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
        from mocd_plugin.system.run_options import experiment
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


def partitions_of(nodes):
    if not nodes:
        yield []
        return
    for rest in partitions_of(nodes[1:]):
        yield [[nodes[0]], *rest]
        for place in range(len(rest)):
            yield [*rest[:place], [nodes[0], *rest[place]], *rest[place + 1 :]]


@pytest.mark.parametrize("seed", range(12))
def test_limits_are_refused_for_a_hub_only_where_no_partition_meets_them(seed):
    graph = nx.barabasi_albert_graph(7, 1, seed=seed)
    graph.add_edge(*random.Random(seed).sample(range(7), 2))
    shapes = {
        (len(sizes), min(sizes), max(sizes))
        for parts in partitions_of(list(graph))
        if all(nx.is_connected(graph.subgraph(part)) for part in parts)
        for sizes in [list(map(len, parts))]
    }
    for most, least, cap in itertools.product((2, 3, 7), (1, 2, 3), (3, 4, 5)):
        possible = any(k <= most and low >= least and high <= cap for k, low, high in shapes)
        limits = {"n_communities": (1, most), "min_size": least, "max_size": cap}
        if possible:
            assert mocd.hpmocd(graph, seed=1, generations=1, **limits).best.n_communities <= most
        else:
            with pytest.raises(ValueError, match=CLEAR):
                mocd.hpmocd(graph, seed=1, generations=1, **limits)


@pytest.mark.parametrize(
    "limits", [{"min_size": 3, "max_size": 50}, {"n_communities": 200, "max_size": 50}]
)
def test_limits_that_a_hub_rules_out_are_refused_without_a_search(limits):
    spider = nx.star_graph(2000)
    spider.add_edges_from((leaf, leaf + 2000) for leaf in range(1, 2001))
    with pytest.raises(ValueError, match="a hub is the only link"):
        mocd.hpmocd(spider, **limits)


def test_other_impossible_limits_take_bounded_work_and_heed_the_time_limit():
    def refusal(size, **options):
        ends = np.array([(hub, leaf) for hub in range(3) for leaf in range(3, size)])
        with pytest.raises(ValueError, match="found no partition") as caught:
            mocd.hpmocd(ends, min_size=2, max_size=50, seed=1, **options)
        return str(caught.value)

    scan = 14 * 20_000
    assert work_of(lambda: refusal(20_000)) < 3000 * scan
    # With this budget it would go on for hours.
    with experiment(min_budget=1e13, last_repair_rounds=10**6):
        assert refusal(2000, time_limit=0.01).startswith("before time_limit passed")


@pytest.mark.parametrize("fixed", [None, {0: "a", 1: "a", 2: "a", 3: "b"}])
@pytest.mark.parametrize("limits", [(4, 4, None), (6, 6, 10), (7, 8, 8), (30, 30, None)])
def test_under_signs_any_sizes_that_add_up_are_met(limits, fixed):
    graph = nx.gnm_random_graph(60, 150, seed=2)
    nx.set_edge_attributes(graph, {(u, v): (-1) ** ((u + v) % 3) for u, v in graph.edges}, "weight")
    low, high, count = limits
    options = {"min_size": low, "max_size": high, "n_communities": count, "fixed": fixed}
    for partition in mocd.hpmocd(graph, signed=True, generations=1, seed=1, **options):
        assert {len(nodes) for nodes in partition.communities} <= {low, high}
        assert fixed is None or partition.labels[0] == partition.labels[2] != partition.labels[3]


def among_isolated(count):
    graph = nx.empty_graph(count + 72)
    spread = random.Random(1).sample(range(len(graph)), 72)
    graph.add_edges_from((spread[u], spread[v]) for u, v in planted().edges)
    return graph


def test_isolated_nodes_add_no_work_and_stay_in_the_labels_order():
    few, many = among_isolated(100), among_isolated(20_000)
    works = [
        work_of(lambda one=one: mocd.hpmocd(one, seed=1, generations=3)) for one in (few, many)
    ]
    assert works[1] < 2 * works[0]
    front = mocd.hpmocd(few, seed=1)
    assert_scored_as_networkx_does(front, few)
    assert front.best.n_communities == 106
    for partition in front:
        assert_connected(partition, few)
        order = [(-len(nodes), min(nodes)) for nodes in partition.communities]
        assert order == sorted(order)


def test_limits_sizes_fixed_nodes_and_starts_hold_among_isolated_nodes():
    graph = among_isolated(300)
    lone, linked = (
        next(node for node in graph if bool(graph[node]) == has) for has in (False, True)
    )
    assert {one.n_communities for one in mocd.hpmocd(graph, n_communities=304, seed=1)} == {304}
    assert {one.n_communities for one in mocd.hpmocd(graph, n_communities=200, seed=1)} == {200}
    for partition in mocd.hpmocd(graph, fixed={lone: "a", linked: "a"}, generations=1):
        assert partition.labels[lone] == partition.labels[linked]
    start = mocd.leiden(graph, resolution=3, seed=1)
    warm = mocd.hpmocd(graph, initial=start, generations=1, population=2, seed=1)
    assert warm.select(resolution=3).modularity_at(3) >= start.modularity_at(3) - 1e-12
    options = {"quality": "cpm", "node_sizes": 1 + np.arange(len(graph)) % 3, "resolution": 0.05}
    best = mocd.hpmocd(graph, seed=1, **options).best
    assert best.quality_at(0.05) == pytest.approx(mocd.score(graph, best, **options)["cpm"])
    assert best.quality_at(0.05) >= mocd.leiden(graph, seed=1, **options).quality_at(0.05) - 1e-9
    same = mocd.leiden(graph, fixed=best, **options)
    assert best.description_length == pytest.approx(same.description_length)
    low, high = best.resolution_range
    assert low * 0.999 <= best._stability[1] * best._model.resolution_unit <= high * 1.001


def test_under_signs_a_node_without_edges_is_alone():
    graph = planted()
    graph.add_edge(0, 70, weight=-2)
    graph.add_nodes_from("xy")
    options = {"signed": True, "seed": 1, "initial": dict.fromkeys(graph, "all")}
    levels = mocd.hierarchy(graph, signed=True, seed=1)
    for partition in (mocd.leiden(graph, **options), *mocd.hpmocd(graph, **options), *levels):
        assert {"x"} in partition.communities


@pytest.mark.parametrize(("threads", "stack"), [(500, ""), (40, ""), (40, "64M")])
def test_where_threads_cannot_start_fewer_give_the_same_front(threads, stack):
    code = f"""
        import resource, networkx as nx, mocd_plugin as mocd
        graph = mocd.Graph(nx.gnm_random_graph(2000, 20_000, seed=1), threads=1)
        expected = mocd.hpmocd(graph, seed=1, generations=1, threads=1)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**29,) * 2)
        try:
            print(mocd.hpmocd(graph, seed=1, generations=1, threads={threads}) == expected)
        except MemoryError:
            print("True")
    """
    assert python(code, env={"OMP_STACKSIZE": stack} if stack else {}) == "True"


def test_layers_that_cannot_fit_are_refused_before_they_are_joined(monkeypatch):
    monkeypatch.setattr("mocd_plugin.system.memory.usable_memory", lambda: 2**30)
    empty = scipy.sparse.csr_array((10**6, 10**6))
    with pytest.raises(MemoryError, match="needs about"):
        mocd.leiden(mocd.Layers([empty] * 100_000, coupling=1))


def test_layers_that_seem_to_lie_along_the_last_axis_are_refused_with_advice_that_works():
    stacked = np.stack([nx.to_numpy_array(nx.ring_of_cliques(3, 4))] * 2, axis=2)
    with pytest.raises(ValueError, match=r"np.moveaxis\(array, -1, 0\)"):
        mocd.Layers(stacked)
    assert mocd.leiden(mocd.Layers(np.moveaxis(stacked, -1, 0))).n_communities == 3
