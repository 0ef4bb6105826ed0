"""Random changes to a networkx graph, for the tests of `with_changes` and `update`."""

import mocd_plugin as mocd


def change_at_random(host, random, weights="none", most=4):
    """Changes `host`, and returns the same changes as keywords of `with_changes`."""

    def some(items):
        return random.sample(list(items), min(random.randrange(most), len(items)))

    remove, remove_nodes = some(host.edges), some(host)[:2]
    host.remove_edges_from(remove)
    host.remove_nodes_from(remove_nodes)
    ends = range(max(host, default=0) + 3)
    add = [(random.choice(ends), random.choice(ends)) for _ in range(random.randrange(2 * most))]
    choices = {"none": [1], "whole": [1, 2, 5], "signed": [1, 2, -0.75]}[weights]
    add = [(*edge, random.choice(choices)) for edge in add]
    host.add_nodes_from(sorted({node for edge in add for node in edge[:2]}))
    for source, target, weight in add:
        old = host[source][target].get("weight", 1) if host.has_edge(source, target) else 0
        host.add_edge(source, target, weight=old + weight)
    add = [edge[:2] for edge in add] if weights == "none" else add
    return {"add": add, "remove": remove, "remove_nodes": remove_nodes}


def assert_same_graph(graph, host, **options):
    expected = mocd.Graph(host, **options)
    assert list(graph.nodes) == list(expected.nodes)
    assert (graph.n_edges, graph.directed) == (expected.n_edges, expected.directed)
    assert graph.core.fingerprint() == expected.core.fingerprint()
    assert graph.core.total_weight == expected.core.total_weight
