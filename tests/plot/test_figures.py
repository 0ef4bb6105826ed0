"""The figures of fronts and partitions."""

import collections
import io
import itertools
import pickle
import xml.etree.ElementTree as ET

import matplotlib as mpl
import networkx as nx
import numpy as np
import pandas
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

import mocd_plugin as mocd

mpl.use("agg")
NAMES = ["<script>alert(1)</script>", "two\nlines", r"$\unknown{$", "=1+1", "a & $b$"]
GRAPH = nx.cycle_graph(NAMES)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.empty_graph(2), nx.Graph()])
def test_every_front_and_partition_draws(algorithm, graph):
    front = algorithm(graph)
    curve, counts, lengths = front.plot()
    curve.figure.savefig(io.BytesIO(), dpi=20)
    marked = [dots.get_offsets().tolist() for dots in curve.collections]
    dots = [front.objectives[:, :2].tolist()] if len(front.objective_names) == 3 else []
    marks = [[list(one.objectives[:2])] for one in (front.best, front.select("modularity"))]
    assert marked == dots + marks
    assert counts.get_xlabel() == lengths.get_xlabel() == "resolution γ"
    front.plot_scales().figure.savefig(io.BytesIO(), dpi=20)
    assert f"{front.best.n_communities} communities" in front.best.plot(graph).get_title()


def test_plots_use_the_axes_given():
    front = mocd.moganet(GRAPH, objectives=("intra", "inter", "imbalance"), seed=1)
    one, other = Figure().subplots(1, 2)
    assert front.plot(one) is one
    assert front.best.plot(GRAPH, other) is other
    assert not pyplot.get_fignums()
    with pytest.raises(ValueError, match="one matplotlib axes or three"):
        front.plot([one, other])


def test_nodes_of_one_community_share_a_colour():
    graph = nx.ring_of_cliques(4, 5)
    colours = mocd.hpmocd(graph, seed=1).best.plot(graph).collections[-1].get_facecolors()
    by_colour = nx.utils.groups({node: tuple(colours[node]) for node in graph})
    assert sorted(map(sorted, by_colour.values())) == [
        list(range(i, i + 5)) for i in (0, 5, 10, 15)
    ]


@pytest.mark.parametrize("joined", [True, False])
def test_a_large_graph_is_drawn_as_all_its_communities_in_groups(joined):
    best = mocd.leiden(
        (nx.ring_of_cliques if joined else nx.caveman_graph)(2100, 10), resolution=100, seed=1
    )
    *_, groups, discs = best.plot().collections
    assert len(discs.get_offsets()) == best.n_communities > 1000
    assert 1 < len(groups.get_offsets()) <= 40
    assert pdist(discs.get_offsets()).min() > 2 * np.sqrt(np.bincount(best.labels).min())


def colours_of_nodes(partition, **keywords):
    return partition.plot(**keywords).collections[-1].get_facecolors()[:, :3]


def test_a_community_has_one_colour_in_all_pictures():
    graph = nx.ring_of_cliques(25, 6)
    front = mocd.hpmocd(graph, seed=1)
    best, colours = front.best, colours_of_nodes(front.best)
    assert np.array_equal(
        colours, colours_of_nodes(best, positions=nx.random_layout(graph, seed=1))
    )
    part = graph.subgraph(range(120, 150))
    assert np.array_equal(colours[list(part)], colours_of_nodes(best, graph=part))
    bars = front.plot_scales().collections[front.scales().index(best)].get_facecolors()[:, :3]
    assert sorted(bars.tolist()) == sorted(colours[::6].tolist())
    assert not (colours[::6] == np.roll(colours[::6], 1, axis=0)).all(axis=1).any()


def test_a_community_keeps_its_colour_along_a_front_and_through_an_update():
    graph = nx.les_miserables_graph()
    front, nodes = mocd.hpmocd(graph, seed=1), list(graph)
    best, colours = front.best, colours_of_nodes(front.best)
    grown = best.graph.with_changes(add=[(new, "Myriel", 5) for new in "abcdefghijklmnopqrstuvw"])
    others = [one for one in front.scales() if one is not best]
    for other in others:
        same = [nodes.index(min(one)) for one in other.communities if one in best.communities]
        assert any(other.labels[node] != best.labels[node] for node in same)
        assert np.array_equal(colours_of_nodes(other)[same], colours[same])
    myriel = nodes.index("Myriel")
    assert np.array_equal(colours_of_nodes(best.update(grown, seed=1))[myriel], colours[myriel])


def test_the_front_shows_the_score_of_best_and_keeps_its_legends_off_the_data():
    front = mocd.hpmocd(nx.les_miserables_graph(), seed=1)
    panels = front.plot()
    panels[0].figure.draw_without_rendering()
    [[_, score]] = panels[2].collections[0].get_offsets()
    assert score == pytest.approx(front.best.modularity * front.best.stability)
    for axes in panels:
        assert not axes.get_legend().get_window_extent().overlaps(axes.get_window_extent())
    assert {"0.1", "1", "10"} <= {tick.get_text() for tick in panels[1].get_xticklabels()}
    assert panels[1].get_yscale() == "log"


def test_a_graph_with_other_nodes_is_refused():
    with pytest.raises(ValueError, match="gives node 5 no community"):
        mocd.leiden(nx.path_graph(5), seed=1).plot(nx.path_graph(6))


@pytest.mark.parametrize(
    "graph", [nx.les_miserables_graph(), nx.gnm_random_graph(900, 700, seed=1)]
)
def test_each_community_has_a_disc_to_itself(graph):
    partition = mocd.leiden(graph, seed=1)
    points = np.array(partition.plot().collections[-1].get_offsets())
    own = [points[partition.labels == label] for label in range(partition.n_communities)]
    centres = np.array([one.mean(axis=0) for one in own])
    radii = np.array([np.linalg.norm(one - one.mean(axis=0), axis=1).max() for one in own])
    assert (pdist(centres) > pdist(radii[:, None], lambda one, other: one[0] + other[0])).all()
    assert pdist(points).min() > 1


@pytest.mark.parametrize("names", [None, 40, ["Valjean", "Javert", "Napoleon"]])
def test_names_do_not_overlap(names):
    axes = mocd.leiden(nx.les_miserables_graph(), seed=1).plot(names=names)
    axes.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in axes.texts]
    assert len(boxes) == (len(names) if isinstance(names, list) else names or 25)
    assert "Valjean" in [text.get_text() for text in axes.texts]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_names_without_room_are_reported():
    with pytest.warns(UserWarning, match=r"only \d+ of the 77 names have room"):
        mocd.leiden(nx.les_miserables_graph(), seed=1).plot(ax=Figure((2, 2)).subplots(), names=77)


def test_tiny_communities_are_grey():
    graph = nx.disjoint_union(nx.ring_of_cliques(3, 6), nx.path_graph(2))
    colours = mocd.leiden(graph, seed=1).plot().collections[-1].get_facecolors()[:, :3]
    assert (np.ptp(colours, axis=1) == 0).tolist() == [False] * 18 + [True] * 2


def test_positions_are_used_in_any_form():
    graph = nx.relabel_nodes(nx.ring_of_cliques(3, 4), str)
    partition, wanted = mocd.leiden(graph, seed=1), np.random.default_rng(1).random((12, 2))
    by_name = dict(reversed(list(zip(graph, wanted, strict=True))))
    table = pandas.DataFrame.from_dict(by_name, orient="index")
    for positions in (wanted, wanted.tolist(), by_name, table, pandas.DataFrame(wanted)):
        for one in (partition, pickle.loads(pickle.dumps(partition))):
            assert np.array_equal(
                one.plot(positions=positions).collections[-1].get_offsets(), wanted
            )
            pyplot.close("all")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"positions": {0: (0, 0)}}, "positions lacks the node 1"),
        ({"positions": np.zeros((3, 3))}, r"shape \(3, 2\)"),
        ({"positions": [(0, 0), (1, None), (2, 2)]}, "puts the node 1 at"),
        ({"names": [7]}, "names 7, which is no node"),
        ({"names": "0"}, "a number of nodes or a collection"),
        ({"names": -1}, "names"),
    ],
)
def test_wrong_positions_and_names_are_refused(keywords, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mocd.leiden(nx.path_graph(3), seed=1).plot(**keywords)


def test_the_bands_between_scales_are_as_wide_as_the_shared_nodes():
    front = mocd.hpmocd(nx.les_miserables_graph(), seed=1)
    scales, axes = front.scales(), front.plot_scales()
    assert len(scales) == 3
    for pair, bands in zip(itertools.pairwise(scales), axes.collections[3:], strict=True):
        shared = collections.Counter(zip(*(one.labels.tolist() for one in pair), strict=True))
        corners = [path.vertices for path in bands.get_paths()]
        widths = [np.ptp(one[one[:, 0] == one[:, 0].min(), 1]) for one in corners]
        assert sorted(widths) == pytest.approx(sorted(shared.values()))
    assert "recommended" in axes.get_xticklabels()[scales.index(front.best)].get_text()


def test_names_stay_text_in_a_plot():
    axes = mocd.hpmocd(GRAPH, seed=1).best.plot(GRAPH)
    picture = io.BytesIO()
    with mpl.rc_context({"svg.fonttype": "none"}):
        axes.figure.savefig(picture, format="svg")
    drawn = [text.strip() for text in ET.fromstring(picture.getvalue()).itertext()]
    assert all(line in drawn for name in NAMES for line in name.splitlines())


def test_a_trade_off_has_one_panel_without_resolutions():
    objectives = ("modularity", mocd.objectives.Fairness("club"))
    [axes] = mocd.evolve(nx.karate_club_graph(), objectives=objectives, seed=1).plot()
    assert axes.get_xlabel() == "modularity (higher is better)"
    assert axes.get_ylabel() == "fairness (higher is better)"
    assert not any("scales" in text.get_text() for text in axes.get_legend().get_texts())


def test_nodes_can_be_coloured_by_categories_or_by_numbers():
    graph = nx.karate_club_graph()
    nx.set_node_attributes(graph, {node: ["_a", "$b$"][node % 2] for node in range(30)}, "kind")
    best = mocd.leiden(graph, seed=1)
    axes = best.plot(by="kind")
    axes.figure.canvas.draw()
    assert [one.get_text() for one in axes.get_legend().get_texts()] == [
        "_a",
        "$b$",
        "other or none",
    ]
    colours = axes.collections[-1].get_facecolors()
    assert [len(np.unique(part, axis=0)) for part in (colours[:30:2], colours[:30], colours)] == [
        1,
        2,
        3,
    ]
    assert len(best.plot(by=np.arange(34)).figure.axes) == 2  # the second is the colour bar


def test_a_tail_without_visible_gain_does_not_stretch_the_axis_of_a_trade_off():
    graph = nx.random_partition_graph([61, 97, 140, 203], 0.1, 0.01, seed=1)
    groups = np.random.default_rng(1).random(501) < np.linspace(0.4, 0.6, 501)
    front = mocd.evolve(graph, objectives=("modularity", mocd.objectives.Fairness(groups)), seed=1)
    shown = front.plot()[0].dataLim
    assert front.objectives[:, 0].min() < 0.05 < shown.x0
    assert (shown.x1, shown.y1) == pytest.approx(front.objectives.max(axis=0), abs=1e-3)
