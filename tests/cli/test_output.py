"""The formats of the command's table, its messages, and what it leaves behind."""

import shlex
import signal
import subprocess
import sys

import networkx as nx
import openpyxl
import pandas
import pytest

from mocd_plugin.cli.arguments import with_flags
from mocd_plugin.cli.command import main

pytestmark = pytest.mark.hosts

NAMES = ["007", "NA", 'a,"b"', "tab\there", "é", "-5"]


@pytest.fixture
def run(tmp_path, capfd):
    """Runs the command on a ring of these names, and gives its status and its messages."""

    def run(*arguments, names=NAMES, text=None):
        ring = pandas.DataFrame({"source": names, "target": names[1:] + names[:1]})
        (tmp_path / "in.csv").write_text(text or ring.to_csv(index=False), encoding="utf-8")
        return main(["in.csv", "--seed", "1", *arguments]), capfd.readouterr().err

    return run


AS_TEXT = {"dtype": {"node": str}, "keep_default_na": False, "na_values": [""]}
READERS = {
    "out.tsv": lambda path: pandas.read_csv(path, sep="\t", **AS_TEXT),
    "out.tsv.gz": lambda path: pandas.read_csv(path, sep="\t", **AS_TEXT),
    "out.json": lambda path: pandas.read_json(path, dtype={"node": str}),
    "out.parquet": pandas.read_parquet,
    "OUT.XLSX": lambda path: pandas.read_excel(path, **AS_TEXT),
    **dict.fromkeys(
        ["out.csv.gz", "out.csv.xz", "out", "out.txt", "out.0.5", "json"],
        lambda path: pandas.read_csv(path, **AS_TEXT),
    ),
}


@pytest.mark.parametrize("flags", [["--confidence", "--overlap"], ["--hierarchy", "--max-size=2"]])
@pytest.mark.parametrize("name", READERS)
def test_the_suffix_names_the_format(run, name, flags):
    assert run(*flags, "-o", "plain.csv")[0] == run(*flags, "-o", name)[0] == 0
    expected = pandas.read_csv("plain.csv", **AS_TEXT)
    assert expected.node.tolist()[:6] == NAMES
    pandas.testing.assert_frame_equal(READERS[name](name), expected, check_dtype=False)


@pytest.mark.parametrize("name", ["out.xls", "out.feather", "out.csv.zst", "out.xlsx.gz"])
def test_another_format_is_refused_before_the_file_is_read(run, name, tmp_path):
    status, said = run("-o", name)
    assert (status, said.count("\n")) == (1, 1)
    assert "not written in this format" in said
    assert not (tmp_path / name).exists()


def test_a_formula_gets_an_apostrophe_and_is_text_in_a_workbook(run):
    names = ["=1+1", "@home", "#REF", "12"]
    runnable = ["=1+1", "+A1*2", "-2+3", "@SUM(A1)", "-cmd|x"]
    assert run("--comment=", "-o", "out.tsv", names=runnable + names[1:] + ["-1.5e3"])[0] == 0
    expected = ["'" + name for name in runnable] + names[1:] + ["-1.5e3"]
    assert pandas.read_table("out.tsv", dtype=str).node.tolist() == expected
    assert "warning" not in run("--comment=", "-o", "out.xlsx", names=names)[1]
    cells = openpyxl.load_workbook("out.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]
    assert "warning" not in run("-o", "out.csv")[1]


@pytest.mark.parametrize("name", ["bell\a", "_x0041_", "x" * 32_768], ids=lambda name: name[:7])
def test_a_name_that_no_cell_can_hold_is_refused_before_the_search(run, name):
    status, said = run("-o", "out.xlsx", "--n-communities=99", names=["a", "b", name])
    assert (status, "cannot hold the name" in said) == (1, True)
    assert run("-o", "out.parquet", names=["a", "b", name])[0] == 0


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_temporary_file(number, tmp_path):
    nx.write_edgelist(nx.gnm_random_graph(2000, 8000, 1), tmp_path / "in.txt", data=False)
    (tmp_path / "out.csv").write_text("earlier")
    arguments = "in.txt -o out.csv --front front.npz --variant paper --generations 1000000"
    command = [sys.executable, "-m", "mocd_plugin", *arguments.split()]
    # Under `nohup` the command would inherit an ignored SIGHUP, and rightly go on.
    before = signal.signal(number, signal.SIG_DFL)
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as process:
        signal.signal(number, before)
        try:
            assert b"edgelist" in process.stderr.readline()
            process.send_signal(number)
            assert process.wait(timeout=60) == 128 + number
        finally:
            process.kill()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.txt", "out.csv"]
    assert (tmp_path / "out.csv").read_text() == "earlier"


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("a b 0,5\nb c 1,5\n", "--separator space"),
        ("a;b;1,250\nb;c;2\n", "--decimal ,"),
        ("#a,b\nb,c\n", "--comment ''"),
        ("node1,node2\nnode3,b\n", "--no-header"),
        ("a b c d\nb c\nc d\n", "--format adjlist"),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "--undirected"),
        ("a,b,-1\nb,c,1\n", "--signed"),
    ],
)
def test_the_commands_advice_names_flags_that_work(run, text, advice):
    status, said = run(text=text)
    assert (status, advice in said, "=" in said) == (1, True, False)
    assert run(*shlex.split(advice), text=text)[0] == 0


def test_the_users_own_text_is_not_taken_for_a_keyword():
    message = "my layer=1 .csv: the node's name 'a weight=3 b' is odd; pass weight=3"
    assert with_flags(message, "my layer=1 .csv") == message[:-8] + "--weight 3"
