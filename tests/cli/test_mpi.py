"""The command with `--mpi`, on real ranks."""

import os
import signal
import time

import networkx as nx
import numpy as np
import pandas
import pytest

from support.mpi import run_job


def command(count, line, folder, meanwhile=None):
    arguments = ["-m", "mocd_plugin", *line.split(), "--mpi"]
    result = run_job(count, *arguments, folder=folder, meanwhile=meanwhile)
    return result.stderr, result.returncode


@pytest.fixture
def edges(tmp_path):
    (tmp_path / "parts").mkdir()
    rows = np.random.default_rng(1).permutation(nx.ring_of_cliques(30, 6).edges)
    return pandas.DataFrame({"weight": 2.0, "source": rows[:, 0], "target": rows[:, 1]})


@pytest.mark.parametrize("form", ["parquet parts", "csv parts", "row groups", "one csv"])
def test_the_command_deals_out_parts_or_row_groups(form, edges, tmp_path):
    name = {"row groups": "edges.parquet", "one csv": "edges.csv"}.get(form, "parts")
    edges.to_parquet(tmp_path / "edges.parquet", row_group_size=100)
    edges.to_csv(tmp_path / "edges.csv", index=False)
    (tmp_path / "parts" / "_SUCCESS").touch()
    for number, part in enumerate([edges[:300], edges[:0], edges[300:]]):
        path = tmp_path / "parts" / f"part-{number}"
        part.to_csv(path, index=False) if form == "csv parts" else part.to_parquet(path)
    said, status = command(3, f"{name} --seed 1 -o out.parquet --summary summary.csv", tmp_path)
    assert status == 0, said
    assert said.count("180 nodes, 480 edges, weighted, undirected, split over 3 ranks") == 1
    table = pandas.read_parquet(tmp_path / "out.parquet")
    assert table.node.dtype.kind == ("O" if "csv" in form else "i")
    table = table.astype({"node": str})
    assert table.to_numpy().tolist() == [[str(node), node // 6] for node in range(180)]
    assert pandas.read_csv(tmp_path / "summary.csv")["internal_weight"].tolist() == [30] * 30


def test_an_unreadable_part_ends_the_command_on_all_ranks(edges, tmp_path):
    edges.to_csv(tmp_path / "parts" / "a.csv", index=False)
    (tmp_path / "parts" / "b.csv").write_text("weight,source,target\n1,1,2\nheavy,2,3\n")
    said, status = command(2, "parts -o out.csv", tmp_path)
    assert status != 0
    assert all(part in said for part in ("rank 1 failed", "b.csv, line 3", "heavy"))
    assert "takes no --overlap" in command(2, "parts --overlap", tmp_path)[0]
    assert os.listdir(tmp_path) == ["parts"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_or_killed_rank_ends_the_job(number, edges, tmp_path):
    edges.to_csv(tmp_path / "parts" / "a.csv", index=False)
    signalled_at = []

    def signal_a_rank(launcher):
        said = launcher.stderr.readline()
        if "split over 2 ranks" in said:
            with open(f"/proc/{launcher.pid}/task/{launcher.pid}/children") as children:
                os.kill(int(children.read().split()[-1]), number)
            signalled_at.append(time.monotonic())
        return said

    said, status = command(2, "parts --time-limit 60 -o out.csv", tmp_path, signal_a_rank)
    assert signalled_at, said
    assert status != 0 or number == signal.SIGKILL  # of which gforker says nothing
    assert time.monotonic() - signalled_at[-1] < 50
    assert os.listdir(tmp_path) == ["parts"]
