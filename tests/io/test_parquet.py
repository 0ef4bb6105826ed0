"""Parquet files, and folders of them."""

import os
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pandas
import pyarrow
import pyarrow.parquet
import pytest

import mocd_plugin as mocd
from support.tables import edges_of, read

DRAW = np.random.default_rng(1)
NUMBERS = pandas.DataFrame(DRAW.integers(300, size=(2000, 2)), columns=["source", "target"])
NAMES = ("n" + NUMBERS.astype(str)).assign(weight=DRAW.integers(1, 9, size=2000))
TABLES = {
    "numbers": NUMBERS,
    "large and negative numbers": (NUMBERS - 100) * 10**12,
    "narrow integers": NUMBERS.astype({"source": "uint16"}),
    "names": NAMES,
    "names that seldom recur": pandas.DataFrame(
        DRAW.integers(10**12, size=(2000, 2)), columns=["source", "target"]
    ).astype(str),
    "categories": NAMES.astype("category"),
    "unused categories": NAMES.astype("category")[:50],
    "numbers beside text": NUMBERS.astype({"target": str}),
}


@pytest.mark.parametrize("group", [170, 10_000])
@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_it_gives_the_graph_of_the_same_table_as_csv(table, group, tmp_path):
    table.to_parquet(tmp_path / "edges", row_group_size=group)
    graph, expected = mocd.read_graph(tmp_path / "edges"), read(table.to_csv(index=False))
    as_text = [(str(u), str(v), *weight) for u, v, *weight in edges_of(graph)]
    assert (set(map(str, graph.nodes)), as_text) == (set(expected.nodes), edges_of(expected))


@pytest.mark.parametrize("kind", ["category", object])
@pytest.mark.parametrize("column", ["target", "weight", "year"])
def test_a_null_is_refused(column, kind):
    table = NAMES.assign(year="2020").astype(object)
    table.loc[1500, column] = None
    with pytest.raises(mocd.GraphFileError, match=r"None|nan|no value"):
        read(table.astype({column: kind}).to_parquet(), layer="year")


def test_a_folder_is_read_in_the_order_of_its_parts_numbers(tmp_path):
    for part in range(12):
        rows = NAMES[200 * part : 200 * (part + 1)]
        rows = rows.astype({"source": "category", "weight": "int32"}) if part == 3 else rows
        rows.to_parquet(tmp_path / f"part.{part}.parquet")
    for marker in ("_SUCCESS", ".part.0.parquet.crc"):
        (tmp_path / marker).write_text("no table")
    assert edges_of(mocd.read_graph(tmp_path)) == list(NAMES.itertuples(index=False, name=None))


def test_the_names_of_folders_are_columns_but_no_weights(tmp_path):
    NUMBERS.assign(year=[2021, 2020] * 1000).to_parquet(tmp_path, partition_cols=["year"])
    assert not mocd.read_graph(tmp_path).weighted
    layers = mocd.io.file_graph.by_layer(mocd.read_graph(tmp_path, layer="year"))
    assert {year: len(graph.edges) for year, graph in layers.items()} == {
        "2020": 1000,
        "2021": 1000,
    }


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("b.csv", b"a,b\n", "in its part 'b.csv'"),
        ("b.parquet", NUMBERS.to_parquet(), "differ in their columns"),
        ("_delta_log", b"", "Delta Lake"),
    ],
    ids=["text", "another table", "Delta Lake"],
)
def test_a_folder_that_is_not_one_table_is_refused(name, content, message, tmp_path):
    with pytest.raises(mocd.GraphFileError, match="no part files"):
        mocd.read_graph(tmp_path)
    NAMES.to_parquet(tmp_path / "a.parquet")
    (tmp_path / name).write_bytes(content)
    with pytest.raises(mocd.GraphFileError, match=message):
        mocd.read_graph(tmp_path)


def test_a_column_that_is_not_needed_is_not_read(tmp_path):
    path = tmp_path / "edges.parquet"
    NAMES.assign(remark=NAMES.source + NAMES.target).to_parquet(path)
    remarks = pyarrow.parquet.read_metadata(path).row_group(0).column(3)
    with path.open("r+b") as file:
        file.seek(remarks.dictionary_page_offset)
        file.write(b"\xff" * remarks.total_compressed_size)
    assert len(mocd.read_graph(path).edges) == 2000
    with pytest.raises(mocd.GraphFileError, match="cannot be read as parquet"):
        mocd.read_graph(path, layer="remark")


def test_a_table_without_rows_is_a_graph_without_nodes():
    assert read(NAMES[:0].to_parquet()).nodes == ()


RING = nx.ring_of_cliques(4, 5)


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
