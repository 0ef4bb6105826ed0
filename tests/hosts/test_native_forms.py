"""Every algorithm and model, through the hosts' own functions and methods."""

import igraph
import networkx as nx
import pytest

import mocd_plugin as mocd
from support import in_graph_tool

KARATE = nx.karate_club_graph()


def test_the_hosts_take_the_models():
    graph = igraph.Graph.Famous("Zachary")
    graph.vs["size"] = [2] * 34
    found = graph.community_hpmocd(quality="cpm", node_sizes="size", resolution=0.025, seed=1)
    assert found.modularity == pytest.approx(graph.modularity(found.membership))
    unsized = nx.community.hpmocd(KARATE, None, quality="cpm", resolution=0.1, seed=1)
    assert list(map(set, found)) == unsized


NAMES = ("mogga", "pcacd", "insga2", "moganet")


@pytest.mark.parametrize("name", [*NAMES, "ganet", "shi_mocd", "krm", "ccm", "cdrme", "evolve"])
def test_each_has_its_native_forms(name, gt):
    options = {"seed": 1, "generations": 5}
    graph = nx.path_graph(30)
    front = getattr(mocd, name)(graph, **options)
    assert getattr(nx.community, name)(graph, backend="mocd", **options) == front.best.communities
    assert len(list(getattr(nx.community, f"{name}_partitions")(graph, **options))) == len(front)
    for host in (igraph.Graph(list(graph.edges)), in_graph_tool(30, list(graph.edges))[0]):
        assert getattr(host, f"community_{name}")(**options).front == front
