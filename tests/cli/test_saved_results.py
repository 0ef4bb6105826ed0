"""What the command does after the search: summaries, pictures, saved results and updates."""

import os

import networkx as nx
import pandas
import pytest

import mocd_plugin as mocd
from mocd_plugin.cli.command import main

pytestmark = pytest.mark.hosts

GRAPH = nx.relabel_nodes(nx.ring_of_cliques(30, 5), "n{}".format)


@pytest.fixture
def command(capfd):
    nx.write_edgelist(GRAPH, "graph.txt", data=False)

    def run(line, status=0):
        found = main(line.split())
        message = capfd.readouterr().err
        assert found == status, message
        return message

    return run


def communities(path):
    return dict(pandas.read_csv(path).to_numpy().tolist())


def test_the_summary_is_that_of_the_method(command):
    command("graph.txt --seed 1 --summary summary.csv --robustness -o out.gexf --confidence")
    best = mocd.hpmocd(mocd.read_graph("graph.txt"), seed=1).best
    found, expected = pandas.read_csv("summary.csv", index_col=0), best.summary()
    pandas.testing.assert_frame_equal(found.iloc[:, :5], expected.iloc[:, :5])
    assert found["robustness"].tolist() == pytest.approx(best.robustness(), abs=1e-4)
    assert found["top_nodes"].str.split("; ").tolist() == expected["top_nodes"].tolist()
    assert dict(nx.read_gexf("out.gexf").nodes(data="community")) == best.to_dict()


def test_a_saved_front_is_reopened_without_a_search(command):
    command("graph.txt --seed 1 --front front.npz -o first.csv")
    command("front.npz -o again.csv --plot front.png --explore bare.html")
    assert communities("again.csv") == communities("first.csv")
    assert "15 communities" in command("front.npz --select modularity --plot s.png --draw scales")
    command(
        "front.npz --graph graph.txt --summary s.xlsx --plot c.svg --draw communities -o g.graphml"
    )
    assert len(pandas.read_excel("s.xlsx")) == 30
    assert all(map(os.path.getsize, ["front.png", "bare.html", "s.png", "c.svg", "g.graphml"]))


@pytest.mark.parametrize(
    "text",
    [
        "node,label\nn0,a\nn6,a\nn12,a\nn70,b\nn76,b\nn82,b\n",
        '\ufeff"n0";a\r\nn6;a\r\nn12; a\r\n\r\nn70;b\r\nn76;b\r\nn82;b\r\nn9;\r\n',
        "# groups\nn0 a\nn6  a\nn12 a\nn70 b\nn76 b\nn82 b",
    ],
)
def test_known_nodes_come_from_a_table(command, text):
    with open("known.csv", "w", encoding="utf-8", newline="") as file:
        file.write(text)
    assert "6 known nodes in 2 groups" in command("graph.txt --seed 1 --known known.csv -o out.csv")
    front = mocd.hpmocd(mocd.read_graph("graph.txt"), seed=1)
    known = {f"n{node}": node > 50 for node in (0, 6, 12, 70, 76, 82)}
    assert communities("out.csv") == front.select(known=known).to_dict() != front.best.to_dict()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n0,a\nn1,a\n", "one label"),
        ("n0,a\nnobody,b\n", "line 2: 'nobody' is no node"),
        ("nobody,a\nn0,a\nn9,b\n", "line 1: 'nobody' is no node"),
        ("n0,a\nn0,b\n", "two labels"),
        ("n0,a,1\nn9,b,1\n", "not 3 cells"),
    ],
)
def test_a_wrong_table_of_known_nodes_is_named(command, text, message):
    with open("known.csv", "w") as file:
        file.write(text)
    assert message in command("graph.txt --known known.csv", 1)


@pytest.mark.parametrize("flags", ["", "--hierarchy --max-size 4", "--algorithm leiden"])
def test_a_nightly_job_keeps_its_state(command, flags):
    command(f"graph.txt --seed 1 --save state.npz -o first.csv {flags}")
    nightly = "graph.txt --update state.npz --save state.npz -o today.csv --changes changes.csv"
    assert "no change" in command(nightly)
    assert pandas.read_csv("today.csv").equals(pandas.read_csv("first.csv"))
    with open("graph.txt", "a") as file:
        file.write("x y\n")
    assert "1 born" in command(nightly)
    assert pandas.read_csv("changes.csv")[["event", "gained"]].to_numpy().tolist() == [["born", 2]]
    assert "no change" in command(nightly)


def test_a_failed_update_leaves_the_old_state(command, monkeypatch):
    command("graph.txt --seed 1 --save state.npz")
    with open("graph.txt", "a") as file:
        file.write("x y\n")
    monkeypatch.setattr(os, "fsync", lambda _: (_ for _ in ()).throw(OSError("the disk is full")))
    command("graph.txt --update state.npz --save state.npz -o today.csv", 1)
    assert sorted(os.listdir()) == ["graph.txt", "state.npz"]
    assert len(mocd.load("state.npz").labels) == 150


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("front.npz --resolution 2", "not searched again"),
        ("front.npz --summary s.csv", "give the graph's file with --graph"),
        ("front.npz -o out.gexf", "give the graph's file with --graph"),
        ("front.npz --directed", "without --graph takes no --directed"),
        ("front.npz --front front.npz", "named twice"),
        ("state.npz --select modularity", "holds no front"),
        ("state.npz --explore page.html", "without a front takes no --explore"),
        ("graph.txt --graph graph.txt", "goes with a saved result"),
        ("graph.txt --update none.npz", "make it with --save"),
        ("graph.txt --update state.npz --max-size 3", "keeps the options"),
        ("graph.txt --update state.npz --hierarchy", "no hierarchy"),
        ("graph.txt --update state.npz -o state.npz", "not written in this format|named twice"),
        ("graph.txt --changes c.csv", "without --update"),
        ("graph.txt --hierarchy -o out.graphml", "takes no --hierarchy"),
        ("graph.txt --robustness", "needs --summary"),
    ],
)
def test_flags_that_do_not_go_together_are_refused(command, line, message):
    command("graph.txt --generations 1 --front front.npz --save state.npz")
    said = command(line, 1)
    assert any(part in said for part in message.split("|"))
    assert sorted(os.listdir()) == ["front.npz", "graph.txt", "state.npz"]
