"""graph-tool's graphs, filters and property maps."""

import gc
import math
import os

import networkx as nx
import pytest

import mocd_plugin as mocd
from mocd_plugin.graph_tool import hpmocd
from support import graph_tool, in_graph_tool

# graph-tool's own calls into numpy and matplotlib are deprecated in some of their versions.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture
def graph():
    """Edges in an order that `get_edges` does not keep."""
    edges = list(nx.karate_club_graph().edges(data="weight"))[::-1]
    graph, keywords = in_graph_tool(34, [edge[:2] for edge in edges], [edge[2] for edge in edges])
    graph.ep.w = keywords["weight"]
    return graph


@pytest.fixture(params=["whole", "view", "filter"])
def visible(request, graph, gt):
    keep = graph.new_vp("bool", vals=[vertex % 6 != 1 for vertex in range(34)])
    if request.param == "filter":
        graph.set_vertex_filter(keep)
    return gt.GraphView(graph, vfilt=keep) if request.param == "view" else graph


def test_the_map_feeds_graph_tool(visible, gt):
    blocks = hpmocd(visible, weight=visible.ep.w, seed=1)
    best = blocks.front.best
    assert isinstance(blocks, gt.VertexPropertyMap)
    assert {int(vertex): blocks[vertex] for vertex in visible.vertices()} == best.to_dict()
    modularity = gt.modularity(visible, blocks, weight=visible.ep.w)
    assert modularity == pytest.approx(best.modularity, abs=1e-12)

    state = gt.BlockState(visible, b=blocks)
    assert state.get_nonempty_B() == best.n_communities
    assert math.isfinite(state.entropy())


def test_the_map_colours_a_drawing(visible, gt, tmp_path):
    if not hasattr(gt, "graph_draw") and os.environ.get("MOCD_REQUIRE_GRAPH_TOOL") != "1":
        pytest.skip("graph-tool cannot draw here: it needs matplotlib, pycairo and GTK 3")
    blocks = hpmocd(visible, seed=1)
    with (tmp_path / "graph.png").open("wb") as picture:
        gt.graph_draw(visible, vertex_fill_color=blocks, output=picture, fmt="png")
    assert (tmp_path / "graph.png").stat().st_size > 1000


def test_the_method_is_the_function(graph):
    expected = mocd.hpmocd(nx.karate_club_graph(), seed=1)
    assert graph.community_hpmocd(weight="w", seed=1).front == expected
    assert hpmocd(graph, seed=1).front == mocd.hpmocd(nx.karate_club_graph(), weight=None, seed=1)


def test_weights_stay_with_their_edges_after_a_removal(graph):
    graph.remove_edge(graph.edge(31, 33))
    expected = nx.karate_club_graph()
    expected.remove_edge(31, 33)
    assert hpmocd(graph, graph.ep.w, seed=1).front == mocd.hpmocd(expected, seed=1)


def test_wrong_weights_are_explained(graph):
    with pytest.raises(ValueError, match=r"no edge property 'x'.*\['w'\]"):
        hpmocd(graph, "x")
    with pytest.raises(TypeError, match="edge property map"):
        hpmocd(graph, graph.new_vp("double"))
    other = graph.copy()
    with pytest.raises(ValueError, match="another graph"):
        hpmocd(graph, other.ep.w)
    with pytest.raises(TypeError, match="has weight '3'"):
        hpmocd(graph, graph.new_ep("string", val="3"))


@pytest.mark.parametrize("kind", ["vector<double>", "vector<string>"])
def test_a_map_of_vectors_is_refused_unread(graph, kind):
    with pytest.raises(TypeError, match="weight must hold single values"):
        mocd.hpmocd(graph, weight=graph.new_ep(kind))
    with pytest.raises(TypeError, match="partition must hold single values"):
        mocd.score(graph, graph.new_vp(kind))


def test_a_map_outlives_its_view():
    gt = graph_tool()
    whole = gt.lattice([6, 6])
    blocks = gt.GraphView(whole, vfilt=lambda v: int(v) >= 6).community_hpmocd(seed=1)
    gc.collect()
    with pytest.raises(ValueError, match="gives node 0 no community"):
        mocd.score(whole, blocks)
