"""The text and HTML of fronts and partitions."""

import xml.etree.ElementTree as ET

import networkx as nx

import mocd_plugin as mocd

NAMES = ["<script>alert(1)</script>", "two\nlines", r"$\unknown{$", "=1+1", "a & $b$"]
GRAPH = nx.cycle_graph(NAMES)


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
