"""`--update` reads its file as the search did, and never loses a state."""

import datetime
import io
import os
import subprocess
import sys
import uuid
from pathlib import Path

import networkx as nx
import pandas
import pyarrow
import pyarrow.parquet
import pytest

import mocd_plugin as mocd
from mocd_plugin.cli.command import main

pytestmark = pytest.mark.hosts

RING = nx.ring_of_cliques(4, 5)
TABLE = pandas.DataFrame(
    [
        (f"é{u}", 1 + (u + v) % 3, f"é{v}", u + v + 1, 1 if u // 5 == v // 5 else -1)
        for u, v in RING.edges
    ],
    columns=["who", "day", "whom", "minutes", "sign"],
)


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
