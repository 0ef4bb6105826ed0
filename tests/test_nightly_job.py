"""An update reads its graph as the search did, and neither it nor any output loses anything."""

import datetime
import io
import os
import shutil
import subprocess
import sys
import uuid
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas
import pyarrow
import pyarrow.parquet
import pytest
import scipy.sparse
from sklearn import metrics

import mocd_plugin as mocd
from mocd_plugin.cli.command import main
from mocd_plugin.front.agreement import adjusted_mutual_information
from mocd_plugin.system.atomic import replacing

RING = nx.ring_of_cliques(4, 5)
TABLE = pandas.DataFrame(
    [
        (f"é{u}", 1 + (u + v) % 3, f"é{v}", u + v + 1, 1 if u // 5 == v // 5 else -1)
        for u, v in RING.edges
    ],
    columns=["who", "day", "whom", "minutes", "sign"],
)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return main([*line.split(), "--seed", "1"])


@pytest.mark.parametrize(
    "flags",
    [
        "--weight minutes --signed",
        "--unweighted --directed",
        "--unweighted --layer day",
        "--weight 4 --signed --layer day --coupling 2",
        "--unweighted --bipartite",
        "--unweighted --hierarchy --max-size 3",
    ],
)
def test_no_flag_has_to_be_repeated(flags, capfd):
    TABLE.to_csv("first.csv", index=False, sep=";", encoding="cp1252")
    TABLE[TABLE.columns[::-1]].to_csv("next.csv", index=False, sep=";", encoding="cp1252")
    TABLE.to_parquet("last.parquet")
    assert (
        run(f"first.csv --source who --target 3 --encoding cp1252 {flags} --save s.npz -o 1.csv")
        == 0
    )
    for file in ("next.csv", "first.csv", "last.parquet"):
        assert run(f"{file} --update s.npz --save s.npz -o 2.csv") == 0
        assert "no change" in capfd.readouterr().err
        assert Path("1.csv").read_bytes() == Path("2.csv").read_bytes()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda table: table[:12], "of the 20 nodes"),
        (lambda table: table.drop(columns="minutes"), "had weights"),
        (lambda table: table.drop(columns="sign"), "had negative weights or signs"),
        (
            lambda table: table.rename(columns={"minutes": "count"}).assign(count=99),
            "from 'minutes'",
        ),
        (lambda table: table.assign(Type="Directed"), "had no direction"),
    ],
)
def test_a_doubtful_file_leaves_the_state_unless_it_is_forced(change, reason, capfd):
    TABLE.to_csv("first.csv", index=False)
    change(TABLE).to_csv("next.csv", index=False)
    run("first.csv --source who --target whom --weight minutes --signed --save s.npz")
    state = Path("s.npz").read_bytes()
    assert run("next.csv --update s.npz --save s.npz -o out.csv") == 1
    assert reason in (said := capfd.readouterr().err)
    assert "--force" in said
    assert (Path("s.npz").read_bytes(), Path("out.csv").exists()) == (state, False)
    assert run("next.csv --update s.npz --save s.npz --force") == 0


def test_weights_are_recorded_and_not_inferred_from_their_sum():
    edges = [(u, v, 0.5 + place % 2) for place, (u, v) in enumerate(RING.edges)]
    with pytest.raises(ValueError, match="had weights"):
        mocd.leiden(edges).update(list(RING.edges))
    ones = mocd.leiden([(u, v, 1) for u, v in RING.edges])
    assert not ones.update(list(RING.edges)).changes
    assert not ones.update(edges).changes


def test_of_two_jobs_on_one_state_the_later_is_refused():
    mocd.leiden(RING, seed=1).save("s.npz")
    one, other = (mocd.load("s.npz").update([*RING.edges, (n, n + 1)]) for n in (30, 40))
    one.save("s.npz")
    one.update([*RING.edges, (50, 51)]).save("s.npz")
    with pytest.raises(ValueError, match="has changed since it was loaded"):
        other.save("s.npz")
    assert 50 in mocd.load("s.npz").to_dict()


def test_the_command_writes_nothing_if_its_state_has_moved_on():
    rows = "from,to\n" + "".join(f"{u},{v}\n" for u, v in RING.edges)
    Path("in.csv").write_text(rows + "a,b\n")
    mocd.leiden(mocd.read_graph(io.BytesIO(rows.encode()))).save("s.npz")
    os.mkfifo("slow.csv")
    line = [sys.executable, "-m", "mocd_plugin", "slow.csv", "--update", "s.npz", "--save", "s.npz"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as slow:
        with open("slow.csv", "w") as pipe:  # it opens once the slow job has loaded the state
            assert run("in.csv --update s.npz --save s.npz") == 0
            pipe.write(rows + "x,y\n")
        out, said = slow.communicate(timeout=60)
    assert (slow.returncode, out, b"has changed" in said) == (1, b"", True)
    assert "a" in mocd.load("s.npz").to_dict()


def test_a_bipartite_state_keeps_its_names_when_one_comes_up_on_the_other_side():
    state = mocd.load(Path(__file__).parent / "fixtures" / "bipartite-version-3.npz")
    rows = "user,movie\n11,13\n1,11\n1,12\n2,12\n2,11\n3,13\n4,13\n3,14\n4,14\n"
    Path("today.csv").write_text(rows)
    after = state.update(mocd.read_graph("today.csv", bipartite=True))
    assert after.to_dict() == state.to_dict() | {"user:11": state.to_dict()["13"]}
    films = mocd.leiden({"actor": ["Ann", "Bo"], "film": ["Up", "Her"]}, bipartite=True)
    later = films.update({"actor": ["Up", "Ann", "Bo"], "film": ["Her", "Up", "Her"]})
    assert later.to_dict() == films.to_dict() | {"actor:Up": films.to_dict()["Her"]}


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, mocd.from_adjacency])
def test_new_rows_of_a_matrix_do_not_shift_its_columns(form):
    blocks = np.kron(np.eye(3), np.ones((2, 5)))
    before = mocd.leiden(form(blocks), bipartite=True, seed=1)
    after = before.update(form(np.vstack([blocks, blocks[:4]])), seed=1)
    assert (
        np.delete(list(after.to_dict().values()), range(6, 10)).tolist() == before.labels.tolist()
    )


def test_each_level_has_the_ids_of_its_hierarchy():
    levels = mocd.hierarchy(RING, max_size=3, seed=1)
    levels.save("s.npz")
    old = mocd.load(Path(__file__).parent / "fixtures" / "hierarchy-version-3.npz")
    for one in (levels, mocd.load("s.npz"), levels.update([*RING.edges, (0, 30), (31, 32)]), old):
        assert all(one[row.level].to_dict()[row.node] == row.cluster for row in one.to_records())


@pytest.mark.parametrize(
    "name", [int, str, lambda n: ("user", n), lambda n: str(n) if n % 2 else n]
)
def test_changes_go_to_parquet(name):
    edges = [(name(u), name(v)) for u, v in RING.edges]
    after = mocd.leiden(edges).update([*edges, (name(0), name(30)), (name(0), name(31))])
    table = pandas.read_parquet(io.BytesIO(after.changes.to_pandas().to_parquet()))
    assert list(map(str, table.gained[0])) == [str(name(30)), str(name(31))]


def test_a_mask_is_no_collection_of_nodes():
    with pytest.raises(TypeError, match="no mask"):
        mocd.Graph(RING).with_changes(remove_nodes=np.arange(20) > 17)


@pytest.mark.parametrize(
    "names",
    [
        pyarrow.array([2**62 + n for n in range(20)]),
        pyarrow.array([datetime.date(2024, 1, n + 1) for n in range(20)]),
        pyarrow.array([uuid.UUID(int=n).bytes for n in range(20)], pyarrow.uuid()),
    ],
    ids=lambda names: str(names.type),
)
def test_the_type_of_a_name_in_parquet_lasts_through_a_state(names):
    ends = [names.take(list(end)) for end in zip(*RING.edges, strict=True)]
    pyarrow.parquet.write_table(pyarrow.table(ends, names=["from", "to"]), "in.parquet")
    assert run("in.parquet --save s.npz") == run("in.parquet --update s.npz -o out.parquet") == 0
    written = pyarrow.parquet.read_table("out.parquet")["node"]
    assert (written.type, set(written.to_pylist())) == (names.type, set(names.to_pylist()))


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


def test_linked_parts_are_read_and_versioned_tables_are_not():
    Path("table").mkdir()
    Path("far").mkdir()
    nx.to_pandas_edgelist(RING).to_parquet("far/0.parquet")
    os.symlink("../far", "table/day=1")
    assert len(mocd.read_graph("table").edges) == RING.number_of_edges()
    os.symlink(".", "table/again")
    with pytest.raises(mocd.GraphFileError, match="twice"):
        mocd.read_graph("table")
    shutil.rmtree("table")
    Path(".hoodie").mkdir()
    with pytest.raises(mocd.GraphFileError, match="Hudi"):
        mocd.read_graph("far")


def test_load_unpacks_no_member_that_is_too_large():
    mocd.hierarchy(RING, generations=1).save("good.npz")
    huge, lying = io.BytesIO(), io.BytesIO()
    np.save(huge, np.zeros(2**22, np.uint8))
    np.lib.format.write_array_header_1_0(
        lying, {"descr": "<u8", "fortran_order": False, "shape": (2**40,)}
    )
    with zipfile.ZipFile("good.npz") as good:
        for name in (name for name in good.namelist() if "labels_" not in name or "_0" in name):
            for content, message in ((huge, "unpacks to"), (lying, "cut short")):
                with zipfile.ZipFile("bad.npz", "w", zipfile.ZIP_DEFLATED) as bad:
                    for one in good.namelist():
                        bad.writestr(one, content.getvalue() if one == name else good.read(one))
                with pytest.raises(ValueError, match=message):
                    mocd.load("bad.npz")


@pytest.mark.parametrize("seed", range(20))
def test_our_ami_is_that_of_scikit_learn(seed):
    draw = np.random.default_rng(seed)
    one, other = (draw.geometric(p, 3 + 10 * seed) for p in draw.uniform(0.05, 1, 2))
    for pair in ((one, other), (one, one), (one, 0 * one), (one, np.arange(len(one)))):
        expected = metrics.adjusted_mutual_info_score(*pair)
        assert adjusted_mutual_information(*pair) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("first", [0, 1])
def test_a_table_updates_the_sides_of_a_hosts_graph_in_either_order(first):
    graph = nx.Graph()
    for side in (first, 1 - first):
        graph.add_nodes_from([[1, 2], [11, 12]][side], bipartite=side)
    graph.add_edges_from([(1, 11), (2, 12)])
    before = mocd.leiden(graph, bipartite=True)
    assert before.update({"user": [1, 2], "film": [11, 12]}).to_dict() == before.to_dict()
