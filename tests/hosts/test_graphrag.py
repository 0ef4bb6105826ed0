"""The recipe of docs/updates.md, in GraphRAG's own code."""

import re
from pathlib import Path

import networkx as nx
import pytest

cluster_graph = pytest.importorskip(
    "graphrag.index.operations.cluster_graph", reason="in `make test`"
)
PAGE = Path(__file__).parents[2] / "docs" / "updates.md"


def test_a_first_index_and_an_update(tmp_path, monkeypatch):
    blocks = re.findall(r"^```python\n(.*?)^```", PAGE.read_text(encoding="utf-8"), re.M | re.S)
    recipe = {}
    exec(next(code for code in blocks if "def hierarchical_leiden" in code), recipe)
    monkeypatch.setattr(cluster_graph, "hierarchical_leiden", recipe["hierarchical_leiden"])

    def clusters_of(graph, cap=10):
        found = cluster_graph.cluster_graph(
            nx.to_pandas_edgelist(graph), cap, use_lcc=False, seed=1
        )
        clusters = {cluster: (level, parent, set(nodes)) for level, cluster, parent, nodes in found}
        assert len(clusters) == len(found)
        roots = [nodes for level, parent, nodes in clusters.values() if (level, parent) == (0, -1)]
        assert sorted(node for nodes in roots for node in nodes) == sorted(graph)
        for level, parent, nodes in clusters.values():
            assert level == 0 or (clusters[parent][0] == level - 1 and nodes < clusters[parent][2])
        parents = {parent for _, parent, _ in clusters.values()}
        assert all(len(clusters[leaf][2]) <= cap for leaf in clusters.keys() - parents)
        return {cluster: nodes for cluster, (*_, nodes) in clusters.items()}

    graph = nx.les_miserables_graph()
    first = clusters_of(graph)
    assert clusters_of(graph) == first
    graph.add_edge("Hugo", "Fantine", weight=3)
    second = clusters_of(graph)
    changed = {cluster for cluster, nodes in second.items() if first.get(cluster) != nodes}
    assert changed == {cluster for cluster, nodes in second.items() if "Hugo" in nodes} != set()
    assert len(clusters_of(graph, cap=4)) > len(second)
