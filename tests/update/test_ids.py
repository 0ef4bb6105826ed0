"""The ids that communities keep through updates, and the report of changes."""

import io
import itertools

import networkx as nx
import pandas
import pytest

import mocd_plugin as mocd
from support import FIXTURES

pytestmark = pytest.mark.hosts

RING = nx.ring_of_cliques(4, 5)


def test_each_level_has_the_ids_of_its_hierarchy():
    levels = mocd.hierarchy(RING, max_size=3, seed=1)
    levels.save("s.npz")
    old = mocd.load(FIXTURES / "hierarchy-version-3.npz")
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


def blocks(seed=1):
    """Six groups of 40, with ids 0 to 5 in their order."""
    host = nx.Graph(nx.planted_partition_graph(6, 40, 0.4, 0.005, seed=seed))
    partition = mocd.leiden(host, seed=1)
    assert partition.labels.tolist() == [node // 40 for node in host]
    return host, partition


def events(partition, **changes):
    after = partition.update(partition.graph.with_changes(**changes), seed=1)
    return after, [(one.id, one.event, one.other) for one in after.changes if one.size != 1]


def test_a_birth_and_an_end_are_reported():
    host, before = blocks()
    born, found = events(before, add=[(0, 240), *itertools.combinations(range(240, 260), 2)])
    assert found == [(6, "born", None)]
    assert born.changes[0].gained == set(range(240, 260))
    ended, found = events(born, remove_nodes=range(240, 260))
    assert found == [(6, "ended", None)]
    assert events(ended, add=[("x", "y")])[1] == [(7, "born", None)]
    assert events(before, remove=list(host.edges(range(40))))[1] == [(0, "ended", None)]


def test_a_split_and_a_merge_are_reported():
    host, before = blocks()
    crossing = list(nx.edge_boundary(host, range(40, 65), range(65, 80)))
    split, found = events(before, remove=crossing[2:])
    assert found == [(1, "shrank", None), (6, "split from", 1)]
    assert split.changes[1].gained == set(range(65, 80))
    assert split.ids.tolist() == [0, 2, 3, 4, 5, 1, 6]
    merged, found = events(split, add=crossing[2:])
    assert found == [(1, "grew", None), (6, "merged into", 1)]
    table = merged.changes.to_pandas()
    assert table[["id", "size"]].to_numpy().tolist() == [[1, 40], [6, 0]]
    assert list(table) == list(pandas.DataFrame(merged.changes)) == list(before.changes.to_pandas())


def test_tables_and_files_report_ids(tmp_path):
    after = events(blocks()[1], remove_nodes=range(45))[0]
    assert after.ids.tolist() == after.summary().index.tolist() == list(after.community_graph())
    assert after.ids.tolist() == [2, 3, 4, 5, 1]
    after.write(tmp_path / "out.csv")
    for table in (after.to_pandas(), pandas.read_csv(tmp_path / "out.csv")):
        assert table["community"].tolist() == [node // 40 for node in range(45, 240)]
