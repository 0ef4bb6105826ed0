"""One table gives one graph, or one error, from every kind of source."""

import collections
import contextlib
import csv
import datetime
import functools
import io
import itertools
import random
import re
import sqlite3
import uuid

import duckdb
import numpy as np
import openpyxl
import pandas
import polars
import pyarrow
import pyarrow.parquet
import pytest

import mocd_plugin as mocd
from support.tables import edges_of, read

pytestmark = pytest.mark.filterwarnings("ignore:.*names differ only")

NAMINGS = {
    "counting": lambda n: n,
    "ids": lambda n: 7 * n + 100,
    "long ids": lambda n: 10**14 + n,
    "whole floats": lambda n: float(n + 3),
    "codes": lambda n: 250.25 + n,
    "padded": lambda n: f"{n:03}",
    "words": lambda n: ["NA", "Zoë", "Ann Lee", "a,b", 'O"Neil', "NULL"][n % 6] + "x" * (n // 6),
    "dates": lambda n: datetime.date(2024, 1, 1) + datetime.timedelta(n),
    "uuids": lambda n: uuid.uuid5(uuid.NAMESPACE_OID, str(n)),
}
ENDS = [
    ("source", "target"),
    ("From", "TO"),
    ("gene1", "gene2"),
    ("payer", "payee"),
    ("userId", "movieId"),
]
FURTHER = {
    **dict.fromkeys(
        ["weight", "Count", "padj", "dist", "km"], lambda draw: draw.randint(1, 40) / 4
    ),
    "year": lambda draw: draw.randint(1990, 2020),
    "remark": lambda draw: draw.choice(["old", "new"]),
    "sign": lambda draw: draw.choice([1, -1]),
    "Type": lambda draw: "Directed",
}


def random_table(draw):
    """Its header and its rows. It may have gaps, repeats, mirror images and other spellings."""
    name, further = (
        draw.choice(list(NAMINGS.values())),
        draw.sample(list(FURTHER), draw.randint(0, 2)),
    )
    pairs = [(n, (n + 1) % 12) for n in range(12)] + [draw.sample(range(12), 2) for _ in range(9)]
    rows = [[name(u), name(v), *(FURTHER[one](draw) for one in further)] for u, v in pairs]
    rows += draw.choice([[], rows[:3], [[v, u, *rest] for u, v, *rest in rows]])
    draw.shuffle(rows)
    if draw.random() < 0.15:
        draw.choice(rows[1:])[draw.randrange(2 + (further[:1] == ["weight"]))] = None
    for row in rows[1::2]:
        row[1] = {"Zoë": "Zoe\u0308", "Ann Lee": "Ann\xa0 Lee"}.get(row[1], row[1])
    return [*draw.choice(ENDS), *further], rows


def as_text(header, rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([header, *rows])
    return text.getvalue()


def as_workbook(header, rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (header, *rows):
        book.active.append([str(cell) if isinstance(cell, uuid.UUID) else cell for cell in row])
    book.save(file)
    return file.getvalue()


def as_arrow(header, rows):
    def column(cells):
        if not any(isinstance(cell, uuid.UUID) for cell in cells):
            return pyarrow.array(cells)
        return pyarrow.array([cell and cell.bytes for cell in cells], pyarrow.uuid())

    return pyarrow.table(list(map(column, zip(*rows, strict=True))), names=header)


def as_parquet(table):
    file = io.BytesIO()
    pyarrow.parquet.write_table(table, file, row_group_size=10)
    return file.getvalue()


def sources(header, rows):
    """Each is a reader, and what it reads."""
    arrow, frame = as_arrow(header, rows), pandas.DataFrame(rows, columns=header)
    plain = as_arrow(
        header, [[str(c) if isinstance(c, uuid.UUID) else c for c in row] for row in rows]
    )
    files = [as_text(header, rows, one) for one in ",\t;"]
    files += [frame.to_csv(), as_workbook(header, rows), as_parquet(arrow)]
    tables = [
        frame,
        frame.astype({header[0]: "category"}),
        frame.set_index(header[:2]) if header[2:] else frame,
        dict(zip(header, map(list, zip(*rows, strict=True)), strict=True)),
        [dict(zip(header, row, strict=True)) for row in rows],
        arrow,
        arrow.to_reader(7),
        polars.from_arrow(plain),
        polars.from_arrow(plain).lazy(),
        duckdb.from_arrow(plain),
    ]
    # Over names that are words too, nothing but a keyword can say that "payer,payee" is a header.
    read_text = functools.partial(read, header=True) if "payer" in header else read
    readers = [read_text] * (len(files) - 1) + [read] + [mocd.from_edges] * len(tables)
    return list(zip(readers, files + tables, strict=True))


def outcome(reader, source, options):
    """The graph with its names as text, or the keywords that the error offers."""
    try:
        graph = reader(source, **options)
    except mocd.GraphFileError as error:
        return frozenset(
            re.findall(r"(source|weight|signed|bipartite)=\S", error.problem.partition(". If")[0])
        )

    def text(name):
        return ":".join(map(str, name)) if isinstance(name, tuple) else str(name)

    edges = [(text(u), text(v), *weight) for u, v, *weight in edges_of(graph)]
    if not graph.directed:
        edges = [(*sorted(edge[:2]), *edge[2:]) for edge in edges]
    return len(graph.nodes), graph.directed, tuple(sorted(edges))


def test_random_tables_give_one_graph_or_one_error_from_every_source():
    kinds = collections.Counter()
    for seed in range(200):
        draw = random.Random(seed)
        header, rows = random_table(draw)
        options = draw.choice([{}, {}, {"weight": None}, {"signed": True}, {"bipartite": True}])
        first, *others = (outcome(*source, options) for source in sources(header, rows))
        assert others == [first] * len(others), (seed, header, options)
        kinds[type(first)] += 1
        if isinstance(first, tuple) and not options.get("bipartite"):
            assert first[0] == 12
    assert min(kinds[tuple], kinds[frozenset]) > 50


@pytest.mark.parametrize("naming", NAMINGS)
def test_changes_and_updates_read_any_source_as_the_first_was_read(naming, tmp_path):
    name, header = NAMINGS[naming], ["when", "payee", "payer", "amount"]
    rows = [[2020 + n, name(n), name((n + 1) % 8), n + 1] for n in range(8)]
    more = [[2030, name(0), name(8), 100], [2031, name(3), name(5), 200]]
    options = {"source": "payer", "target": "payee", "weight": "amount", "directed": True}
    for reader, source in sources(header, rows)[::5]:
        best = mocd.leiden(reader(source, **options), seed=1)
        best.save(tmp_path / "state.npz")
        expected = best.graph.with_changes(add=read(as_text(header, more, ","), **options))
        (tmp_path / "all.tsv").write_text(as_text(header, rows + more, "\t"), encoding="utf-8")
        (tmp_path / "all.parquet").write_bytes(as_parquet(as_arrow(header, rows + more)))
        graphs = [
            mocd.load(tmp_path / "state.npz").update(path).graph for path in tmp_path.glob("all.*")
        ]
        if reader is not mocd.from_edges or naming != "uuids":
            graphs.append(best.graph.with_changes(add=pandas.DataFrame(more, columns=header)))
        for graph in graphs:
            assert (set(graph.nodes), graph.n_edges, graph.directed) == (
                set(expected.nodes),
                10,
                True,
            )
            assert mocd.leiden(graph).to_pandas().strength.sum() == 2 * 336
        assert set(best.graph.nodes) < set(expected.nodes)


@pytest.mark.parametrize("heading", ["evalue", "rank", "latency_ms", "r", "score"])
def test_numbers_under_an_unknown_heading_are_refused_with_both_ways_on(heading):
    table = {"left": ["a", "b"], "right": ["b", "c"], heading: [0.5, 3]}
    with pytest.raises(ValueError, match=f'weight="{heading}".*weight=None'):
        mocd.leiden(table)
    assert mocd.Graph(table, weight=heading).weighted
    assert not mocd.Graph(table, weight=None).weighted


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"id": [1, 2, 3], "person": [7, 8, 9], "boss_id": [8, 9, 7]}, "number the rows"),
        ({"x": [0.5, 1.25, 2.5], "y": [3.5, 4.5, 0.75]}, "fractions"),
        ({"s1": [0, 1], "s2": [1, 0], "s3": [1, 1], "s4": [0, 0]}, "which columns hold the ends"),
        ({"from": ["a"], "to": ["b"], "count": [1], "value": [2]}, "several columns"),
        ({"a": ["b", "c"], "b": ["a", "c"], "c": ["a", "b"]}, "dict of neighbours"),
        ({"a": ["b", "c"], "b": ["c", "d"]}, "dict of neighbours"),
        ({"tf": ["a"], "target": ["b"], "source": ["KEGG"]}, "two pairs"),
        ({"from": ["a", "from"], "to": ["b", "to"]}, "the headings"),
        (list(pandas.DataFrame({"a": [1], "b": [2], "padj": [0.1]}).itertuples()), "padj"),
        ({("a", "b"): 2, ("b", "c"): 1}, "dict of neighbours or of weights"),
        ([(("a", "b"), 2), (("b", "c"), 1)], "Counter"),
        ([(0, 1, 0), (0, 1, 1), (1, 2, 0), (2, 3, 0)], "keys of a multigraph"),
        (([0, 1, 2, 3, 4], [1, 2, 3, 4, 0]), "zip"),
        (pyarrow.table({"node": [1, 2], "friends": [[2], [1]]}), "explode"),
        (
            pandas.DataFrame(np.float32([[2**24, 2**25], [2**25, 3], [3, 4]])),
            "lost its last digits",
        ),
        ([(1, 2), (2, "NA"), (3, 1)], "missing value"),
        ([("a", "b"), ("b", "")], "missing value"),
    ],
    ids=lambda one: str(one)[:20],
)
def test_what_is_no_list_of_edges_is_refused(table, message):
    with pytest.raises(ValueError, match=message):
        mocd.from_edges(table)


def test_integers_are_names_and_all_of_0_to_n_keep_their_order():
    assert mocd.Graph([(5, 9), (9, 2)]).nodes == (5, 9, 2)
    assert (
        mocd.Graph([(2, 0), (0, 1)]).nodes == (0, 1, 2) == mocd.from_edges([(2.0, 0), (0, 1)]).nodes
    )
    assert mocd.Graph(np.array([(2, 0), (0, 3)])).nodes == range(4)


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("1,2.0\n2e+00,3\n3.00,1e+05\n", ("1", "2", "3", "100000")),
        ("v1,1.10\n1.1,v1\nv2,v1\n", ("v1", "1.10", "1.1", "v2")),
        ("1.1,1.10\n250.00,1.1\n2101.00010,1.1\n", ("1.1", "1.10", "250.00", "2101.00010")),
        ("１２,3\n3,4\n4,12\n", ("12", "3", "4")),  # noqa: RUF001
        ("7,007\n007,8\n", ("7", "007", "8")),
        ("a  b;c\nc;a\xa0b\nab;c\nx²;x2\n", ("a  b", "c", "ab", "x²", "x2")),
        ('"NA","ZA"\n"ZA","NULL"\n', ("NA", "ZA", "NULL")),
    ],
)
def test_spellings_of_one_name_are_one_node(text, nodes):
    assert read(text, header=False).nodes == nodes


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("from,to\n1,2\n\n2,NaN\n3,1\n", 4),
        ("user,tag\n1,a\nNULL,b\n2,b\n", 3),
        ('"from","to"\n"NA","ZA"\n"ZA","BW"\n"BW",NA\n', 4),
        ("from,to\na,b\nb,\\N\n", 3),
        ("from,to\n---,---\n1,2\n2,3\n", 2),
        ("from,to\n1,2\n2,3\n3,(null)\n", 4),
        ("from,to\na,b\nb,#REF!\n", 3),
        ("from,to\n1,2\n2,1.23457E+14\n", 3),
    ],
)
def test_a_missing_or_damaged_name_is_refused_at_its_line(text, line):
    with pytest.raises(mocd.GraphFileError, match=r"missing value|lost its last") as caught:
        read(text)
    assert caught.value.line == line


def test_an_edge_from_both_ends_counts_once_only_if_all_are_so():
    rows = [("a", "b", 2), ("b", "c", 3), ("b", "a", 2), ("c", "b", 3), ("c", "c", 1)]
    assert edges_of(mocd.from_edges(rows)) == [rows[0], rows[1], rows[4]]
    assert mocd.Graph(np.array([(0, 1), (1, 2), (1, 0), (2, 1)])).n_edges == 2
    for other in (rows[:3], [*rows[:3], ("c", "b", 4)]):
        assert edges_of(mocd.from_edges(other)) == other
    assert edges_of(mocd.from_edges(rows, directed=True)) == rows
    graph = mocd.Graph(rows).with_changes(add=[("a", "d", 5), ("d", "a", 5)])
    assert mocd.leiden(graph).to_pandas().strength.sum() == 2 * 11
    assert mocd.leiden(rows).update([*rows, ("a", "c", 1)]).graph.n_edges == 4


def test_a_name_does_not_depend_on_the_other_nodes():
    def nodes(text, **options):
        return set(read(text, **options).nodes)

    for rows, joiner in [
        ("user,film\n1,11\n2,12\n", "11,12\nguest,11\n"),
        ("actor,film\nAnn,Up\n", "Up,Her\n"),
    ]:
        assert nodes(rows, bipartite=True) < nodes(rows + joiner, bipartite=True)
    gml = 'graph [ node [ id 1 label "Ann" ] node [ id 2 label "Bo" ] {} ]'
    later = 'node [ id 3 label "Ann" ] node [ id 4 ]'
    assert read(gml.format(later)).nodes == (*read(gml.format("")).nodes, "Ann (3)", "4")


def cursor(row_factory=None):
    database = sqlite3.connect(":memory:")
    database.row_factory = row_factory
    with contextlib.closing(database):
        rows = database.execute("select 5 as weight, 'a' as source, 'b' as target")
        return mocd.from_edges(rows.fetchall() if row_factory else rows)


@pytest.mark.parametrize(
    "make",
    [
        cursor,
        lambda: cursor(sqlite3.Row),
        lambda: mocd.from_edges([["gene1", "gene2", "count"], ["a", "b", "5"]]),
        lambda: mocd.from_edges({"count": [5], "gene2": ["b"], "gene1": ["a"]}),
        lambda: mocd.from_edges({"count": [5], "who": ["a"], "whom": ["b"]}),
        lambda: mocd.from_edges(
            {
                "source_name": ["x"],
                "source_id": ["a"],
                "target_name": ["x"],
                "target_id": ["b"],
                "value_id": [9],
                "count": [5],
            }
        ),
    ],
)
def test_headings_are_found_wherever_they_stand(make):
    assert edges_of(make()) == [("a", "b", 5)]


def test_uuids_are_the_same_nodes_as_objects_and_as_text():
    ids = [uuid.UUID(int=n) for n in range(4)]
    rows = list(itertools.pairwise(ids))
    best = mocd.leiden(polars.DataFrame(rows, schema=["from", "to"], orient="row"))
    assert best.graph.nodes == tuple(ids)
    after = best.update(as_arrow(["from", "to"], [*rows, (ids[0], uuid.UUID(int=9))]))
    assert after.graph.nodes == (*ids, uuid.UUID(int=9))
    assert after.changes.to_pandas().to_parquet()


def test_a_word_joins_a_graph_of_two_numbered_sets():
    graph = mocd.Graph({"user": [1, 2], "film": [11, 12]}, bipartite=True)
    assert graph.with_changes(add=[("guest", 12)]).nodes == (*graph.nodes, "guest")


def test_a_point_that_groups_thousands_is_not_taken_for_a_decimal_one():
    with pytest.raises(mocd.GraphFileError, match="decimal="):
        read("a b 1.200\nb c 7\n")
    assert (
        read("a b 1.125\nb c 7\n").weights[0] == 1.125 == read("a b 1.125\nb c 7.000\n").weights[0]
    )


def test_uuids_that_duckdb_wrote_come_as_text(tmp_path):
    one, other = (str(NAMINGS["uuids"](n)) for n in range(2))
    row = f"select '{one}'::uuid as source, '{other}'::uuid as target"
    duckdb.sql(row).write_parquet(str(tmp_path / "edges.parquet"))
    assert mocd.read_graph(tmp_path / "edges.parquet").nodes == (one, other)
