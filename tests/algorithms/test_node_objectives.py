"""`Homogeneity`, `Fairness` and `Imbalance`, and the memetic operators of `evolve`."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mocd_plugin as mocd
from mocd_plugin._util.run_options import experiment
from mocd_plugin.objectives import Fairness, Homogeneity, Imbalance
from mocd_plugin.results.selection.criteria import knee
from support import assert_connected, contents, graph_tool, in_graph_tool, in_igraph
from support.enumeration import connected_partitions, explained, hull, modularity

GRAPH = nx.empty_graph(150)
GRAPH.add_edges_from(nx.random_partition_graph([25] * 6, 0.25, 0.02, seed=1).edges)
_RANDOM = np.random.default_rng(1)
#: Every other block has mostly one of the two groups.
GROUPS = (_RANDOM.random(150) < np.tile(np.repeat([0.25, 0.75], 25), 3)).astype(int)
LOADS = _RANDOM.integers(1, 10, 150) * np.repeat([1, 1, 1, 2, 2, 3], 25)
PLACES = _RANDOM.normal(size=(150, 2))
nx.set_node_attributes(GRAPH, dict(enumerate("ab"[group] for group in GROUPS)), "side")
OBJECTIVES = [Fairness(GROUPS), Homogeneity(PLACES), Imbalance(LOADS)]
each_objective = pytest.mark.parametrize("objective", OBJECTIVES, ids=lambda o: type(o).__name__)


def against(objective, graph=GRAPH, **options):
    return mocd.evolve(graph, objectives=("modularity", objective), **{"seed": 1} | options)


def value_of(objective, labels, graph=GRAPH):
    return mocd.score(graph, labels, objectives=[objective])[type(objective).__name__.lower()]


def test_the_scores_follow_the_definitions_and_leave_out_nodes_without_a_value():
    labels = _RANDOM.integers(7, size=150)
    places = np.where(np.arange(150)[:, None] % 9 == 0, np.nan, PLACES)
    groups = [None if node % 7 == 0 else group for node, group in enumerate(LOADS % 3)]
    indicators = np.array([[np.nan] * 3 if one is None else np.eye(3)[one] for one in groups])
    loads = {node: load for node, load in enumerate(LOADS) if node > 20}
    totals = np.bincount(labels, LOADS * (np.arange(150) > 20))
    assert value_of(Homogeneity(places), labels) == pytest.approx(explained(labels, places))
    assert value_of(Fairness(groups), labels) == pytest.approx(1 - explained(labels, indicators))
    assert value_of(Imbalance(loads), labels) == pytest.approx(totals.std())
    assert value_of(Imbalance(), labels) == pytest.approx(mocd.score(GRAPH, labels)["imbalance"])


def test_values_in_any_form_give_one_score():
    labels, series = np.arange(150) // 25, pd.Series(GROUPS)
    forms = ["side", list(GROUPS), dict(enumerate(GROUPS)), series[::-1], GROUPS.astype(bool)]
    forms += [series.astype("category"), series.astype("Int64"), series.to_frame()[::-1]]
    forms += [[[group, 0] for group in GROUPS], 1e-200 * GROUPS, 1e9 + GROUPS]
    forms += [pd.to_datetime(series, unit="D"), pd.to_timedelta(series, unit="h")]
    assert [value_of(Homogeneity(form), labels) for form in forms] == pytest.approx(
        [explained(labels, GROUPS)] * len(forms)
    )


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        (Fairness("colour"), "which no node has"),
        (Fairness([0, 1]), "2 rows or values, but the graph has 150"),
        (Fairness([1] * 150), "different values"),
        (Homogeneity([np.inf, *range(149)]), "node 0 a value that is infinite"),
        (Homogeneity(["n/a", *range(149)]), "numbers such as 148 and text such as 'n/a'"),
        (Homogeneity([(1, 2), *[(1, 2, 3)] * 149]), "vector of numbers of one length"),
        (Homogeneity(np.eye(150, 2000)), "at most 1,024"),
        (Imbalance("side"), "one number for a node"),
        (Fairness, "instances of mocd.objectives"),
    ],
)
def test_bad_values_are_refused(objective, message):
    with pytest.raises(ValueError, match=message):
        against(objective)


@each_objective
@pytest.mark.parametrize("large", [False, True])
def test_a_front_is_well_scored_connected_and_the_same_on_any_threads(objective, large):
    tuning = {"large_scan_work": 0, "min_synchronous_work": 0} if large else {}
    with experiment(min_budget=2e6, **tuning):
        front, again = (against(objective, generations=2, threads=count) for count in (1, 3))
    assert contents(front) == contents(again)
    assert len(front) > 5
    for partition in front[::5]:
        scores = (
            nx.community.modularity(GRAPH, partition.communities),
            value_of(objective, partition),
        )
        assert partition.objectives == pytest.approx(scores)
        assert_connected(partition, GRAPH)
    assert front.best is front.select("knee")


@pytest.mark.parametrize("kind", [Fairness, Homogeneity, Imbalance])
def test_the_hull_of_a_tiny_graph_is_that_of_all_connected_partitions(kind):
    for seed in range(6):
        graph = nx.gnm_random_graph(7, 10, seed=seed)
        values = np.random.default_rng(seed).permutation([0, 0, 0, 1, 1, 1, 1]) * 3 + 1
        measure = {
            Fairness: lambda labels: 1 - explained(labels, values),  # noqa: B023
            Homogeneity: lambda labels: explained(labels, values),  # noqa: B023
            Imbalance: lambda labels: -np.bincount(labels, values).std(),  # noqa: B023
        }[kind]
        ends = np.array(graph.edges)
        points = [(modularity(one, ends), measure(one)) for one in connected_partitions(graph)]
        found = against(kind(values), graph).objectives * [1, -1 if kind is Imbalance else 1]
        assert hull(found) == pytest.approx(hull(points), abs=1e-8)


def test_a_function_reaches_the_best_modularity_and_nears_the_priced_front():
    def unfairness(labels):
        return explained(labels, GROUPS)

    priced, blind = against(Fairness(GROUPS)), against(unfairness, generations=40)
    highest = mocd.hpmocd(GRAPH, seed=1).select("modularity").modularity
    assert priced.select("modularity").modularity == pytest.approx(highest)
    assert blind.best.modularity == pytest.approx(highest)
    exact = max(one.modularity for one in priced if one.objectives[1] >= 0.98)
    assert max(one.modularity for one in blind if one.objectives[1] <= 0.02) > exact - 0.03


def test_tiny_components_join_others_where_that_helps():
    graph = nx.disjoint_union_all([GRAPH, GRAPH, nx.path_graph(2), nx.empty_graph(1)])
    groups = np.array([*GROUPS, *GROUPS, 1, 1, 1])
    for objective in (Fairness(groups), lambda labels: explained(labels, groups)):
        front = against(objective, graph, generations=10)
        labels = min(front, key=lambda one: explained(one.labels, groups)).labels
        assert explained(labels, groups) < 0.002  # alone, the three nodes would add 0.01
        assert front.select("modularity").labels[300] not in front.select("modularity").labels[:300]
    for partition in against(Homogeneity(groups), graph, generations=2):
        assert_connected(partition, graph)


def largest(labels):
    return np.bincount(labels).max()


@pytest.mark.parametrize("objective", [Fairness(GROUPS), "imbalance", largest])
@pytest.mark.parametrize(
    "limits",
    [{"n_communities": 4}, {"min_size": 20, "max_size": 40}, {"fixed": {0: 1, 1: 2, 140: 1}}],
)
def test_limits_and_fixed_nodes_hold(objective, limits):
    with experiment(min_budget=2e6):
        front = against(objective, generations=5, **limits)
    for partition in front:
        labels, sizes = partition.labels, np.bincount(partition.labels)
        assert len(sizes) == limits.get("n_communities", len(sizes))
        assert (
            limits.get("min_size", 1) <= sizes.min() <= sizes.max() <= limits.get("max_size", 150)
        )
        if "fixed" in limits:
            assert labels[0] == labels[140] != labels[1]
        else:
            assert_connected(partition, GRAPH)


def test_the_quality_follows_the_resolution_the_model_and_the_direction():
    directed = nx.DiGraph([(u, v, {"weight": 1 + u % 3}) for u, v in GRAPH.edges])
    even = Fairness(dict(enumerate(GROUPS)))
    front = against(even, directed, resolution=3, generations=2)
    expected = nx.community.modularity(directed, front.best.communities, resolution=3)
    assert front.best.objectives[0] == pytest.approx(expected)
    assert front.best.resolution == 3

    potts = {"quality": "cpm", "resolution": 0.1}
    front = mocd.evolve(GRAPH, objectives=("cpm", even), generations=2, seed=1, **potts)
    assert front.best.objectives[0] == pytest.approx(mocd.score(GRAPH, front.best, **potts)["cpm"])
    assert (
        front.objectives[:, 0].max() >= mocd.leiden(GRAPH, seed=1, **potts).quality_at(0.1) - 1e-9
    )


def test_the_front_is_no_worse_than_an_initial_partition():
    given = against(OBJECTIVES[2], seed=2).best
    with experiment(min_budget=0, budget_factor=0):
        front = against(OBJECTIVES[2], initial=given, generations=1)
    quality, imbalance = given.objectives
    assert any(q >= quality - 1e-12 and i <= imbalance + 1e-9 for q, i in front.objectives)


def test_several_objectives_each_come_near_their_own_best():
    front = mocd.evolve(GRAPH, objectives=("modularity", *OBJECTIVES, Fairness(LOADS % 2)), seed=1)
    assert front.objective_names[1:] == ("fairness", "homogeneity", "imbalance", "fairness_5")
    _, fairness, homogeneity, imbalance, second = front.objectives.T
    assert min(fairness.max(), homogeneity.max(), second.max()) > 0.97
    assert imbalance.min() < 5


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (mocd.Layers([GRAPH, GRAPH]), {}, "takes no Layers"),
        (mocd.Graph(GRAPH, signed=True), {}, "no signs"),
        (GRAPH, {"operators": "locus"}, 'needs operators="memetic"'),
        (GRAPH, {"operators": "hpmocd", "max_size": 9}, "take no max_size"),
        (GRAPH, {"quality": "cpm"}, 'the objective is "cpm"'),
        (GRAPH, {"objectives": ("cpm", "imbalance"), "quality": "cpm"}, "needs a resolution"),
        (GRAPH, {"objectives": ("intra", "tightness"), "fixed": {0: 0}}, "not go with fixed"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(graph, options, message):
    with pytest.raises(ValueError, match=message):
        mocd.evolve(graph, **{"objectives": ("modularity", OBJECTIVES[0])} | options)


@pytest.mark.parametrize("algorithm", [mocd.moganet, mocd.insga2, mocd.pcacd])
def test_has_structure_describes_the_graph_and_not_an_unconverged_search(algorithm):
    hasty = {"generations": 1, "population": 20, "seed": 1}
    assert algorithm(nx.random_partition_graph([100] * 4, 0.3, 0.1, seed=1), **hasty).has_structure
    assert not algorithm(nx.gnm_random_graph(400, 4000, seed=1), **hasty).has_structure


def test_the_knee_is_farthest_from_the_line_or_plane_through_the_ends():
    curve = np.array([[0, 900], [1, 400], [2, 200], [6, 100], [10, 0]], float)
    assert knee(curve, [False, False], np.zeros(5)) == 2
    assert knee(curve * [1, -1], [False, True], np.zeros(5)) == 2
    assert knee(curve[[0, 4]], [False, False], [0.1, 0.2]) == 1
    assert knee(curve[:1], [False, False], [0]) == 0
    assert (
        knee(np.vstack([1 - np.eye(3), [0.5, 0.5, 0.5], [0.1, 0.8, 0.8]]), [False] * 3, [0] * 5)
        == 3
    )


def test_a_front_is_saved_with_its_knee_and_its_signs(tmp_path):
    def fairness(labels):  # a function is minimised, whatever its name
        return largest(labels)

    objectives = ("modularity", Homogeneity("side"), fairness)
    front = mocd.evolve(GRAPH, objectives=objectives, generations=3, seed=1)
    front.save(tmp_path / "front.npz")
    for again in (mocd.load(tmp_path / "front.npz"), pickle.loads(pickle.dumps(front))):
        assert again.best == front.best
        assert (again.objectives == front.objectives).all()
        assert again.hypervolume([0, 0, 151]) == front.hypervolume([0, 0, 151]) > 0
        assert repr(again) == repr(front)
    assert "homogeneity" in repr(front)
    assert "scales" not in repr(front)


def test_an_update_does_not_silently_drop_the_objective(tmp_path):
    best = against(Fairness("side"), generations=1).best
    best.save(tmp_path / "best.npz")
    for partition in (best, mocd.load(tmp_path / "best.npz")):
        with pytest.raises(ValueError, match=r"evolve\(initial=\)"):
            partition.update(GRAPH)
    assert best.update(GRAPH, force=True) == best


def test_the_native_forms_read_the_hosts_attributes():
    options = {"objectives": ("modularity", Fairness("side")), "generations": 2, "seed": 1}
    best = mocd.evolve(GRAPH, **options).best
    assert nx.community.evolve(GRAPH, **options) == best.communities
    other = in_igraph(150, list(GRAPH.edges))
    other = other[0] if isinstance(other, tuple) else other
    other.vs["side"] = GROUPS.tolist()
    assert other.community_evolve(**options).membership == best.labels.tolist()


def test_a_vector_property_of_graph_tool_gives_coordinates():
    graph_tool()
    graph = in_graph_tool(150, list(GRAPH.edges))
    graph = graph[0] if isinstance(graph, tuple) else graph
    graph.vp["place"] = graph.new_vp("vector<double>", PLACES)
    labels = np.arange(150) // 25
    assert value_of(Homogeneity("place"), labels, graph) == pytest.approx(explained(labels, PLACES))
