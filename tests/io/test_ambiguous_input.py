"""Inputs that could be read as another graph than the one that was meant.

Each is read rightly or refused, and the advice that comes with a refusal is followed.
"""

import io

import networkx as nx
import numpy as np
import pandas
import polars
import pyarrow
import pytest
import scipy.sparse

import mocd_plugin as mocd
from support.tables import (
    KARATE_AS_TEXT,
    KARATE_PAIRS,
    advised,
    edges_of,
    karate_rows,
    pairs_of,
    read,
)

NAMED = [(f"n{u}", f"n{v}") for u, v in KARATE_PAIRS]
CALLS = pandas.DataFrame(NAMED, columns=["payer", "payee"]).assign(weight=np.arange(78) % 7 + 1)
WEIGHTED = list(CALLS.itertuples(index=False, name=None))


SPARSE = np.random.default_rng(1).integers(10**5, 2 * 10**5, size=(3000, 2)).tolist()
MISPLACED = {
    "layer first": ("{k} {u} {v}", KARATE_PAIRS),
    "a layer before two sets of nodes": (
        "{k} {u} {v}",
        [(u, v + 100) for u, v in KARATE_PAIRS * 2],
    ),
    "a kind between numbers": ("{u} kind{k} {v}", KARATE_PAIRS),
    "row numbers, and nodes that seldom recur": ("{i} {u} {v}", SPARSE),
    "a year first": ("199{k} {u} {v}", SPARSE),
}


@pytest.mark.parametrize(("form", "pairs"), MISPLACED.values(), ids=MISPLACED)
def test_ends_that_fit_far_better_elsewhere_are_refused_with_the_right_columns(form, pairs):
    with pytest.raises(mocd.GraphFileError, match="by position") as caught:
        read(karate_rows(form, pairs=pairs))
    assert "--" not in str(caught.value)
    graph = read(karate_rows(form, pairs=pairs), **advised(caught.value))
    assert pairs_of(graph) == [(str(u), str(v)) for u, v in pairs]


@pytest.mark.parametrize(
    "form", ["{u} {f} {v}", "{f} {u} {v}", "{u} {v} {w} {k}", "{u} {v} note{k}", "{k} {u} {v} {w}"]
)
def test_other_columns_are_not_read_by_position(form):
    with pytest.raises(mocd.GraphFileError, match="source="):
        read(karate_rows(form))


@pytest.mark.parametrize(
    "content",
    [
        karate_rows("{u};{v};"),
        karate_rows("{u}\t{v};"),
        karate_rows("{u} {v} {w} ,").replace("\n", "\r\n"),
        karate_rows("{u},{v}|", "from,to|\n"),
        karate_rows("{u},part{k},{v}", "a:START_ID(Person),part,b:END_ID(Person)\n"),
        karate_rows("{u},part{k},{v}", "gene1,effect,gene2\n"),
        karate_rows("9000{i},{u},{v}", "Record,Partner A,Partner B\n"),
        karate_rows("{u} {v}", "My friends\nin May\n*Vertices 34\n*Edges\n"),
    ],
    ids=lambda content: content[:12],
)
def test_these_shapes_are_read_without_a_keyword(content):
    assert pairs_of(read(content)) == KARATE_AS_TEXT


def test_brackets_around_each_pair_are_refused():
    with pytest.raises(ValueError, match=r"has the mark '\('"):
        read(karate_rows("({u}, {v})"))


@pytest.mark.parametrize(
    "content",
    [
        karate_rows("{u} {v}", "34 78\n"),
        karate_rows("{u} {v}", "78 34\n"),
        karate_rows("{u} {v} {w}", "34 78\n"),
    ],
)
def test_a_line_of_counts_is_refused_until_it_is_called_a_header(content):
    with pytest.raises(mocd.GraphFileError, match="header=True") as caught:
        read(content)
    assert pairs_of(read(content, **advised(caught.value))) == KARATE_AS_TEXT


def test_an_edge_that_equals_the_line_of_counts_is_kept_when_asked():
    path = "6 5\n2 1\n3 2\n4 3\n5 4\n6 5\n"
    with pytest.raises(ValueError, match="header=True"):
        read(path)
    assert len(read(path, header=False).edges) == 6


@pytest.mark.parametrize("options", [{}, {"weight": None}])
def test_a_diagonal_that_says_each_node_is_like_itself_is_dropped(options):
    matrix = np.abs(np.corrcoef(np.random.default_rng(1).normal(size=(8, 30))))
    matrix = np.maximum(matrix, matrix.T)
    frame = pandas.DataFrame(matrix)
    for given in (matrix, scipy.sparse.csr_array(matrix), scipy.sparse.coo_array(matrix), frame):
        assert mocd.Graph(given, **options).n_edges == 28
    assert len(read(frame.to_csv(), **options).edges) == mocd.Graph(frame.stack()).n_edges == 28
    np.fill_diagonal(matrix, 0.01)
    assert mocd.Graph(matrix, **options).n_edges == 36


INDEXED = {
    "two levels": CALLS.set_index(["payer", "payee"]),
    "one level": CALLS.set_index("payer"),
    "a series": CALLS.set_index(["payer", "payee"]).weight,
    "levels without names": CALLS.set_index(["payer", "payee"]).rename_axis([None, None]),
    "an index of ids": CALLS.set_axis(pandas.Index(range(100, 178), name="id")),
    "an index of dates": CALLS.set_index(pandas.date_range("2020-01-01", periods=78)),
    "keys of concat": pandas.concat([CALLS[:40], CALLS[40:]], keys=["May", "June"]),
}


@pytest.mark.parametrize("table", INDEXED.values(), ids=INDEXED)
def test_the_index_holds_the_ends_where_it_fits_them(table):
    assert edges_of(mocd.from_edges(table)) == WEIGHTED
    assert mocd.leiden(table, seed=1) == mocd.leiden(WEIGHTED, seed=1)
    frame = pandas.DataFrame(table)
    assert edges_of(read(frame.to_parquet())) == WEIGHTED
    assert edges_of(mocd.from_edges(pyarrow.Table.from_pandas(frame))) == WEIGHTED


def test_an_unused_index_is_refused_and_its_advice_reads_the_matrix():
    counts = pandas.DataFrame(
        [[1, 2, 0], [2, 1, 5], [3, 1, 1], [1, 3, 2]],
        pandas.Index([11, 12, 13, 14], name="plot"),
        ["oak", "ash", "elm"],
    )
    with pytest.raises(ValueError, match=r"from_adjacency.*bipartite=True"):
        mocd.leiden(counts, bipartite=True)
    expected = (11, 12, 13, 14, "oak", "ash", "elm")
    assert mocd.from_adjacency(counts, bipartite=True).nodes == expected
    assert mocd.hpmocd(counts.rename_axis(columns="tree"), bipartite=True).nodes == expected


SEASONS = ["spring", "summer", "autumn"]
TIMED = CALLS.assign(season=pandas.Categorical(SEASONS[::-1] * 26, SEASONS, ordered=True))


@pytest.mark.parametrize(
    "make",
    [
        lambda: mocd.from_edges(TIMED, layer="season"),
        lambda: mocd.from_edges(TIMED.set_index("season"), layer="season"),
        lambda: read(TIMED.to_parquet(), layer="season"),
        lambda: mocd.from_edges(
            polars.DataFrame(
                TIMED.to_dict("list"), schema_overrides={"season": polars.Enum(SEASONS)}
            ),
            layer="season",
        ),
    ],
)
def test_layers_follow_ordered_categories(make):
    assert list(mocd.leiden(mocd.Layers(make(), coupling=1)).by_layer()) == SEASONS


MIXED = [(u, str(v)) for u, v in KARATE_PAIRS]


@pytest.mark.parametrize(
    "edges", [MIXED, pandas.DataFrame(MIXED), pandas.DataFrame(MIXED).assign(weight=2)]
)
def test_a_number_and_its_text_are_refused(edges):
    with pytest.raises(ValueError, match="more than one type"):
        mocd.leiden(edges)


ADJACENCY = nx.to_pandas_adjacency(nx.Graph(NAMED), dtype=int)


@pytest.mark.parametrize("read_csv", [pandas.read_csv, polars.read_csv])
def test_a_matrix_may_have_its_rows_names_in_its_first_column(read_csv):
    table = read_csv(io.StringIO(ADJACENCY.to_csv(index_label="who")))
    assert mocd.leiden(table, seed=1) == mocd.leiden(ADJACENCY, seed=1)
    assert edges_of(mocd.from_adjacency(table)) == edges_of(mocd.from_adjacency(ADJACENCY))


def test_the_advice_for_a_square_of_two_sets_leads_to_its_graph():
    table = ADJACENCY.rename(columns=str.upper)
    for given in (
        table,
        table.reset_index(),
        polars.DataFrame(table.reset_index().to_dict("list")),
    ):
        with pytest.raises(ValueError, match=r"from_adjacency.*bipartite=True"):
            mocd.leiden(given)
        assert mocd.from_adjacency(given, bipartite=True).nodes == (*table.index, *table.columns)
    book = io.BytesIO()
    table.add_prefix("c").to_excel(book)
    with pytest.raises(mocd.GraphFileError, match="matrix") as caught:
        read(book.getvalue())
    assert len(read(book.getvalue(), **advised(caught.value)).nodes) == 68


def test_a_labelled_matrix_in_parquet_is_no_list_of_edges():
    corner = ADJACENCY.iloc[:3, :3]
    with pytest.raises(mocd.GraphFileError, match="from_adjacency"):
        read(corner.to_parquet(), weight=None)
    assert mocd.from_adjacency(pyarrow.Table.from_pandas(corner)).nodes == tuple(corner.index)


def test_a_null_among_arrows_categories_is_no_node():
    ends = [pyarrow.array(names).dictionary_encode() for names in (["a", None, "c"], list("bca"))]
    with pytest.raises(ValueError, match="edge 1 has None"):
        mocd.leiden(pyarrow.table(ends, names=["one", "other"]))


def test_a_cross_table_of_one_set_of_nodes_is_refused_and_reindexing_mends_it():
    table = pandas.crosstab(CALLS.payer, CALLS.payee)
    with pytest.raises(ValueError, match=r"share labels.*reindex"):
        mocd.from_adjacency(table)
    labels = table.index.union(table.columns)
    square = table.reindex(index=labels, columns=labels, fill_value=0)
    assert sorted(pairs_of(mocd.from_adjacency(square))) == sorted(NAMED)


def test_a_matrix_may_have_two_columns_of_labels_or_an_empty_diagonal():
    labelled = ADJACENCY.set_index(ADJACENCY.index.str.upper(), append=True)
    assert edges_of(read(labelled.to_csv())) == edges_of(read(ADJACENCY.to_csv()))
    for separator in ",\t":
        gaps = ADJACENCY.mask(np.eye(34, dtype=bool))
        graph = read(gaps.to_csv(sep=separator, index=False, header=False))
        assert (len(graph.nodes), len(graph.edges)) == (34, 78)


def test_weights_that_are_no_numbers_are_not_blamed_on_the_decimal_mark():
    with pytest.raises(mocd.GraphFileError, match=r"not a number.*weight=None") as caught:
        read('source,target,weight\na,b,"[1.5, 2.5]"\n')
    assert "decimal" not in str(caught.value)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_an_edge_view_outlives_its_graph(kind):
    expected = mocd.leiden(kind(NAMED), seed=1)
    assert mocd.leiden(kind(NAMED).edges, seed=1) == expected
    assert mocd.leiden(kind(NAMED).edges(data=True), seed=1) == expected


@pytest.mark.parametrize("head", ["0,1\n", "V1,V2\n", "column0,column1\n"])
def test_numbered_headings_over_names_are_a_header(head):
    graph = mocd.read_graph(io.BytesIO(karate_rows("{u},{v}", head, NAMED).encode()))
    assert set(graph.nodes) == {name for pair in NAMED for name in pair}


def test_the_only_isolated_edge_of_a_small_file_may_be_its_header():
    with pytest.raises(mocd.GraphFileError, match="header=True or header=False"):
        mocd.read_graph(io.BytesIO(karate_rows("{u},{v}", "payer,payee\n", NAMED[:5]).encode()))


@pytest.mark.parametrize("head", ["Student,Partner", "name,friend"])
def test_common_headings_are_not_taken_for_one_of_several_isolated_edges(head):
    content = f"{head}\nAnn,Bo\nBo,Cy\nGus,Hal\nIda,Jo\nKim,Lu\n"
    with pytest.raises(mocd.GraphFileError, match="header=True"):
        read(content)
    assert len(read(content, header=True).nodes) == 9


@pytest.mark.parametrize("heading", ["Times met", "days_together", "yearsKnown"])
def test_a_count_of_times_is_not_passed_over_as_a_time(heading):
    with pytest.raises(mocd.GraphFileError, match="weight="):
        read(f"from,to,{heading}\nAnn,Bo,3\nBo,Cy,1\nCy,Ann,3\n")
