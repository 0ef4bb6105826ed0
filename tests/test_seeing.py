"""Plots, and the text and HTML of fronts and partitions."""

import io
import xml.etree.ElementTree as ET

import matplotlib as mpl
import networkx as nx
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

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


def test_a_large_graph_is_drawn_as_its_communities():
    graph = nx.ring_of_cliques(60, 10)
    best = mocd.hpmocd(graph, seed=1).best
    assert len(best.plot(graph).collections[-1].get_offsets()) == best.n_communities == 60
    with pytest.raises(ValueError, match="gives node 600 no community"):
        best.plot(nx.path_graph(601))


def test_names_stay_text_in_a_plot():
    axes = mocd.hpmocd(GRAPH, seed=1).best.plot(GRAPH)
    picture = io.BytesIO()
    with mpl.rc_context({"svg.fonttype": "none"}):
        axes.figure.savefig(picture, format="svg")
    drawn = [text.strip() for text in ET.fromstring(picture.getvalue()).itertext()]
    assert all(line in drawn for name in NAMES for line in name.splitlines())


def test_names_stay_text_in_a_notebook():
    table = ET.fromstring(mocd.hpmocd(GRAPH, seed=1).best._repr_html_())
    assert table.find(".//script") is None
    assert all(name in "".join(table.itertext()) for name in NAMES)
    assert all(text == "$" for text in table.itertext() if "$" in text)


def test_a_front_shows_briefly():
    front = mocd.hpmocd(nx.grid_2d_graph(30, 30), seed=1, generations=1)
    rows = ET.fromstring(front._repr_html_()).findall("tbody/tr")
    assert 20 < len(rows) < 30 < len(front)
    assert [row[0].text for row in rows if row[-1].text] == [str(front.index(front.best))]
    assert repr(front).startswith(f"<Front: {len(front)} partitions of 900 nodes into 1 to 900")
    assert repr(front[0]) == "<Partition: 900 nodes, 1 communities, modularity 0.0000>"
