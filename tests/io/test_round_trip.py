"""A file that is read and written back loses nothing, and no output replaces an input."""

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas
import pytest

import mocd_plugin as mocd
from mocd_plugin.cli.command import main
from mocd_plugin.io.atomic import replacing

RING = nx.ring_of_cliques(4, 5)


def run(line):
    return main([*line.split(), "--seed", "1"])


@pytest.mark.parametrize("output", ["gexf", "graphml"])
@pytest.mark.parametrize("given", ["gexf", "graphml"])
def test_a_graph_file_that_is_written_back_keeps_what_it_had(given, output):
    graph = nx.relabel_nodes(RING, "id{}".format)
    for place, node in enumerate(graph):
        graph.nodes[node].update(
            label=f"<{place}>", name=f"N{place % 19}", age=place, paid=place > 3
        )
    for place, (*_, data) in enumerate(graph.edges(data=True)):
        data.update(weight=1 + place / 4, kind="a&b", length=2.5)
    getattr(nx, f"write_{given}")(graph, f"in.{given}")
    assert run(f"in.{given} --weight length -o out.{output}") == 0
    back = getattr(nx, f"read_{output}")(f"out.{output}")
    assert [data.pop("community") for _, data in back.nodes(data=True)] == [
        n // 5 for n in range(20)
    ]
    assert dict(back.nodes(data=True)) == dict(graph.nodes(data=True))
    for u, v, data in graph.edges(data=True):
        assert nx.Graph(back)[u][v].items() >= data.items()


def test_gephis_drawing_and_an_earlier_community_are_kept():
    graph = nx.Graph(RING)
    drawing = {"position": {"x": 1.5, "y": 2.0, "z": 0.0}, "size": 4.0}
    graph.nodes[0].update(viz=drawing, community="old")
    nx.write_gexf(graph, "in.gexf")
    best = mocd.leiden(mocd.read_graph("in.gexf"), seed=1)
    for path in ("out.gexf", "out.graphml"):
        best.update(best.graph.with_changes(add=[("1", "new")])).write(path)
    node = nx.read_gexf("out.gexf").nodes["0"]
    assert (node["viz"], node["previous_community"]) == (drawing, "old")
    assert nx.read_graphml("out.graphml").nodes["0"]["x"] == 1.5


def test_no_output_is_the_input():
    Path("parts").mkdir()
    edges = nx.to_pandas_edgelist(RING)
    edges.to_parquet("far.parquet")
    edges.to_csv("in.csv", index=False)
    os.link("in.csv", "twin.csv")
    os.symlink("../far.parquet", "parts/0.parquet")
    for line in ("in.csv -o twin.csv", "parts -o parts/new.csv", "parts --summary far.parquet"):
        assert run(line) == 1
    with pytest.raises(ValueError, match="is the input"):
        mocd.leiden(mocd.read_graph("in.csv")).write("in.csv")
    command = [sys.executable, "-m", "mocd_plugin"]
    with open("in.csv") as source, open("in.csv", "a") as end:
        assert subprocess.run([*command, "-", "-o", "in.csv"], stdin=source).returncode == 1
        assert subprocess.run([*command, "in.csv"], stdout=end).returncode == 1
    assert pandas.read_csv("in.csv").equals(edges)
    assert pandas.read_parquet("parts").equals(edges)


def test_the_draft_of_a_private_file_is_private():
    Path("out.csv").touch(0o600)
    with replacing("out.csv"):
        assert [path.stat().st_mode & 0o77 for path in Path().iterdir()] == [0, 0]
