"""The command, run as a process."""

import csv
import fcntl
import io
import os
import pty
import re
import struct
import subprocess
import sys
import termios
from pathlib import Path

import networkx as nx
import pandas
import pytest

import mocd_plugin as mocd

pytestmark = pytest.mark.interpreter

TRIANGLES = "f,e\ne,d\nd,f\nd,é\né,b\nb,a\na,é\n"
TABLE = "node,community\nf,0\ne,0\nd,0\né,1\nb,1\na,1\n"


@pytest.fixture
def command(tmp_path):
    (tmp_path / "graph.csv").write_text(TRIANGLES, encoding="utf-8")

    def run(*arguments, stdin=b"", stderr=subprocess.PIPE):
        result = subprocess.run(
            [Path(sys.executable).with_name("mocd"), *arguments],
            input=stdin,
            stdout=subprocess.PIPE,
            stderr=stderr,
            cwd=tmp_path,
            env={**os.environ, "PYTHONIOENCODING": "ascii"},
        )
        return (
            result.returncode,
            result.stdout.decode(),
            (result.stderr or b"").decode().splitlines(),
        )

    return run


def test_it_writes_utf8_csv_in_the_files_order_and_reports_on_standard_error(command):
    status, out, (read, result) = command("graph.csv", "--seed", "3")
    assert (status, out) == (0, TABLE)
    assert "graph.csv: edgelist, 6 nodes, 7 edges, unweighted, undirected, 0 rows skipped" in read
    assert "2 communities, modularity 0.3571" in result
    assert result.endswith("seed 3")


def test_it_runs_as_a_module_on_standard_input():
    result = subprocess.run(
        [sys.executable, "-m", "mocd_plugin", "-"], input=TRIANGLES.encode(), capture_output=True
    )
    assert result.stdout.decode() == TABLE


def test_a_terminal_gets_a_progress_bar(command):
    reader, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    command("graph.csv", "--generations", "3", stderr=terminal)
    shown = os.read(reader, 10_000)
    os.close(reader)
    os.close(terminal)
    assert b"3/3" in shown


def test_all_outputs_go_to_their_files(command, tmp_path):
    arguments = (
        "graph.csv -o out.csv --plot front.png --front front.npz --algorithm mogga --directed"
    )
    status, out, _ = command(
        *arguments.split(), "--n-communities", "2-3", "--select", "n_communities=3"
    )
    assert (status, out) == (0, "")
    front = mocd.load(tmp_path / "front.npz")
    assert (front.algorithm, front.options["n_communities"]) == ("mogga", (2, 3))
    rows = list(csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()))
    assert {node: int(label) for node, label in rows[1:]} == front.select(n_communities=3).to_dict()
    assert (tmp_path / "front.png").read_bytes().startswith(b"\x89PNG")


def test_the_summary_has_the_scales_and_any_doubt(command):
    cliques = "".join(f"{u} {v}\n" for u, v in nx.ring_of_cliques(8, 6).edges).encode()
    _, _, (_, sure) = command("-", "--select", "stability", "--seed", "1", stdin=cliques)
    assert re.match(r"mocd: 8 communities, .*stability 1.00; scales of [\d, ]*4, 8", sure)
    chance = "".join(f"{u} {v}\n" for u, v in nx.gnm_random_graph(99, 400, 1).edges).encode()
    assert "No community structure" in command("-", stdin=chance)[2][-1]


def test_confidence_is_a_third_column(command, tmp_path):
    _, out, _ = command("graph.csv", "--confidence", "--seed", "1")
    graph = mocd.read_graph(tmp_path / "graph.csv")
    expected = mocd.hpmocd(graph, seed=1).best.confidence(graph)
    table = pandas.read_csv(io.StringIO(out))
    assert list(table) == ["node", "community", "confidence"]
    assert table.confidence.tolist() == pytest.approx(expected, abs=1e-4)


def test_a_hierarchy_is_written_as_its_table(command, tmp_path):
    arguments = "graph.csv --hierarchy --max-size 2 --seed 1 --plot levels.svg --front front.npz"
    _, out, (_, summary) = command(*arguments.split())
    expected = mocd.hierarchy(mocd.read_graph(tmp_path / "graph.csv"), max_size=2, seed=1)
    table = pandas.read_csv(io.StringIO(out), dtype={"parent_cluster": "Int64"})
    pandas.testing.assert_frame_equal(table, expected.to_pandas())
    assert "levels of 2, 4 communities" in summary
    assert mocd.load(tmp_path / "front.npz") == expected.front
    assert "level: communities" in (tmp_path / "levels.svg").read_text(encoding="utf-8")


def test_leiden_writes_one_partition(command):
    arguments = "graph.csv --algorithm leiden --iterations 2 --seed 3 --resolution"
    status, out, (_, summary) = command(*arguments.split(), "1")
    assert (status, out, summary) == (0, TABLE, "mocd: 2 communities, modularity 0.3571; seed 3")
    _, out, (_, summary) = command(*arguments.split(), "0.01", "--confidence")
    assert out.startswith("node,community,confidence\nf,0,1.0000")


def test_overlap_adds_a_row_for_each_further_community(command):
    edges = [*nx.ring_of_cliques(5, 8).edges, *(("both", node) for node in range(16))]
    text = "".join(f"{u} {v}\n" for u, v in edges).encode()
    rows = command("-", "--overlap", "--confidence", "--seed", "1", stdin=text)[1].splitlines()
    assert len(rows) == 1 + 41 + 1
    own, further = (row.split(",") for row in rows if row.startswith("both"))
    assert (own[1] != further[1], bool(own[2]), further[2]) == (True, True, "")


def test_evolve_takes_its_objectives_and_its_selection(command, tmp_path):
    arguments = "graph.csv --algorithm evolve --objectives intra,ratio_cut,inter --selection pesa2"
    assert command(*arguments.split(), "--front", "front.npz")[:2] == (0, TABLE)
    front = mocd.load(tmp_path / "front.npz")
    assert front.objective_names == ("intra", "ratio_cut", "inter")
    assert front.options["selection"] == "pesa2"


def test_help_needs_no_more_than_an_ascii_console(command):
    assert "--algorithm" in command("--help")[1]


def test_names_stay_text(command):
    names = ["<b>x</b>", "two\nlines", "a\rb", "$5", "=1+1", 'say "hi", Ann', " 007"]
    edges = io.StringIO()
    csv.writer(edges, quoting=csv.QUOTE_ALL).writerows(
        zip(names, names[1:] + names[:1], strict=True)
    )
    _, out, _ = command("-", stdin=edges.getvalue().encode())
    assert [row[0] for row in csv.reader(io.StringIO(out, newline=""))] == [
        "node",
        *(name.replace("=", "'=") for name in names),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.csv", "missing.csv: No such file"),
        ("bad.csv", r"bad.csv, line 3: the weight '\x1b\nx' is not a number"),
        ("graph.csv --n-communities 9", "graph.csv: n_communities asks for at least 9"),
        ("graph.csv --variant paper --max-size 3", "has no max_size"),
        ("graph.csv --algorithm pcacd --min-size 2", "pcacd takes no --min-size"),
        ("graph.csv --algorithm leiden --front f.npz", "leiden takes no --front"),
        ("graph.csv --iterations 2", "hpmocd takes no --iterations"),
        ("graph.csv --select largest", "'largest' is none of"),
        ("graph.csv --hierarchy --confidence", "--hierarchy takes no --confidence"),
        ("graph.csv --hierarchy --algorithm mogga", "--hierarchy takes no --algorithm"),
        ("graph.csv --hierarchy --min-size 2", "--hierarchy takes no --min-size"),
        ("graph.csv --threads 0", "threads must be"),
        ("graph.csv --plot front.txt", "--plot needs a name"),
        ("graph.csv --front nowhere/front.npz", "nowhere/front.npz: No such file"),
        ("graph.csv --front graph.csv", "graph.csv is named twice"),
    ],
)
def test_an_error_is_one_line_and_leaves_earlier_output_whole(
    command, tmp_path, arguments, message
):
    (tmp_path / "bad.csv").write_text('a,b,1\nb,c,2\nc,a,"\x1b\nx"\n')
    (tmp_path / "out.csv").write_text("earlier")
    status, out, errors = command(*arguments.split(), "-o", "out.csv")
    assert status in (1, 2)
    assert out == ""
    assert message in errors[-1]
    assert all(line.startswith("mocd: ") for line in errors)
    assert (tmp_path / "out.csv").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 3


def test_a_stream_that_is_appended_to_a_file_leaves_what_it_held(command, tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    with (tmp_path / "log").open("ab") as log:
        command("graph.csv", "-o", "/dev/stderr", stderr=log)
    assert (tmp_path / "log").read_bytes().startswith(b"earlier\n")
    assert TABLE.encode() in (tmp_path / "log").read_bytes()


@pytest.mark.parametrize(
    ("flag", "path", "message"),
    [
        ("--front", "-", "needs a file"),
        ("--plot", "", "needs a name"),
        ("-o", "", "is empty"),
        ("-o", "loop", "symbolic links"),
        ("-o", ".", "Is a directory"),
    ],
)
def test_a_place_that_cannot_be_written_is_refused_first(command, tmp_path, flag, path, message):
    (tmp_path / "loop").symlink_to("loop")
    status, _, [line] = command("graph.csv", flag, path)
    assert status == 1
    assert message in line


def test_a_papers_settings_reach_the_search(command, tmp_path):
    flags = ["--population", "7", "--crossover-rate", "0.9", "--mutation-rate", "0.1"]
    saved = tmp_path / "krm.npz"
    command("-", "--algorithm", "krm", *flags, "--front", str(saved), stdin=b"1 2\n2 3\n3 4\n")
    options = mocd.load(saved).options
    assert [options[name] for name in ("population", "crossover_rate", "mutation_rate")] == [
        7,
        0.9,
        0.1,
    ]
