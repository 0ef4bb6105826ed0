"""The command's objectives, and the table of nodes that they come from."""

import networkx as nx
import pytest

import mocd_plugin as mocd
from mocd_plugin.cli.command import main
from mocd_plugin.io.text.node_table import read_node_columns

CLEAN = "node,sex,load\na,f,1.5\nb,m,2\nc,,\n"
EXPECTED = {"sex": {"a": "f", "b": "m", "c": None}, "load": {"a": 1.5, "b": 2, "c": None}}


def read(text, tmp_path, encoding="utf-8"):
    (tmp_path / "nodes.csv").write_text(text, encoding=encoding)
    return read_node_columns(str(tmp_path / "nodes.csv"), {"a", "b", "c"}, ["sex", "load"], None)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "People, 2005\n\nNODE;Sex;Load\r\na;F;1,5\r\n;;\r\nb;m;2\r\nc;;NA\r\n",
        "load\tsex\tid\n1.5\tf\ta\n2\tm\tb\n#N/A\t#N/A\tc\n",
        '"","name","sex","load"\n"1","a","f",1.5\n"2","b","m",2\n"3","c",NA,NA\n',
        '"sex" "load"\n"a" "f" 1.5\n"b" "m" 2\n"c" NA NA\n',
        "who, sex, load\na, f, 1.5\nwho, sex, load\nb, m, 2\nb, m, 2\nc\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_as_people_save_it_reads_as_a_clean_one(text, encoding, tmp_path):
    assert read(text, tmp_path, encoding)[0] == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("node,sex\na,f\n", r"and has \['node', 'sex'\]"),
        ("sex,load\nf,1\n", "no column names the graph's nodes"),
        ("id,name,sex,load\na,b,f,1\nb,a,m,2\n", "several columns name"),
        (",user,sex,load\na,b,f,1\nb,a,m,2\n", "several columns name"),
        ("node;sex;load\na;f;1.200\nb;m;950\n", "may group thousands"),
        (CLEAN + "a,m,1.5\n", "line 5: 'a' has two rows"),
        (CLEAN.replace(",2", ",high"), "line 3: 'high' stands among numbers"),
        (CLEAN.replace("1.5", "1,5"), "4 cells under 3 headings"),
        (CLEAN.replace("1.5", '"1,500"'), "may group thousands"),
        (CLEAN.replace(",m", ",NA"), "a category or a missing value"),
    ],
)
def test_an_ambiguous_table_is_refused(text, message, tmp_path):
    with pytest.raises(mocd.GraphFileError, match=message):
        read(text, tmp_path)


def test_the_columns_become_objectives(tmp_path, capsys):
    graph = nx.karate_club_graph()
    nx.write_edgelist(graph, "edges.txt", data=False)
    rows = [f"{node},{node % 2},{node}" for node in [*graph, 99]]
    (tmp_path / "nodes.csv").write_text("\n".join(["id,parity,load", *rows]))
    flags = "--nodes nodes.csv --fairness parity --imbalance load --n-communities 3 --seed 1"
    outputs = "-o out.csv --front front.npz --plot front.png"
    assert main(["edges.txt", *flags.split(), *outputs.split()]) == 0
    said, front = capsys.readouterr().err, mocd.load("front.npz")
    assert "34 of the 34 nodes have a row" in said
    assert "1 other rows" in said
    numbers = [int(node) for node in front.nodes]
    own = mocd.objectives.Fairness([one % 2 for one in numbers]), mocd.objectives.Imbalance(numbers)
    scores = mocd.score(mocd.read_graph("edges.txt"), front.best, objectives=own)
    assert front.best.objectives == pytest.approx([scores[name] for name in front.objective_names])
    assert f"fairness {scores['fairness']:.4g}" in said


def test_a_column_can_be_an_attribute_in_the_graphs_own_file(capsys):
    nx.write_gml(nx.karate_club_graph(), "karate.gml")
    assert main(["karate.gml", "--homogeneity", "club", "-o", "out.csv", "--seed", "1"]) == 0
    assert ", homogeneity 0." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--nodes n.csv", "--nodes holds the columns"),
        ("--fairness a --algorithm leiden", "leiden takes no --fairness"),
        ("--fairness a --hierarchy", "--hierarchy takes no --fairness"),
        ("--fairness a --update s.npz", "--update takes no --fairness"),
        ("--fairness a --nodes n.csv -o n.csv", "named twice"),
    ],
)
def test_flags_that_do_not_go_together_are_refused(flags, message, capsys):
    assert main(["edges.txt", *flags.split()]) == 1
    assert message in capsys.readouterr().err
