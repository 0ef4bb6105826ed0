"""Tables and matrices in memory."""

import networkx as nx
import numpy as np
import pandas
import polars
import pyarrow
import pytest

import mocd_plugin as mocd
from support.tables import edges_of, read

GRAPH = nx.les_miserables_graph()
ROWS = list(GRAPH.edges(data="weight"))
COLUMNS = dict(zip(["source", "target", "weight"], map(list, zip(*ROWS, strict=True)), strict=True))
ADJACENCY = nx.to_pandas_adjacency(GRAPH)
TABLES = {
    "pandas": pandas.DataFrame(COLUMNS),
    "categories": pandas.DataFrame(COLUMNS).astype("category"),
    "other order": pandas.DataFrame(COLUMNS)[["weight", "target", "source"]],
    "no names": pandas.DataFrame(ROWS),
    "polars": polars.DataFrame(COLUMNS),
    "arrow": pyarrow.table(COLUMNS),
    "triples": ROWS,
}


@pytest.mark.parametrize("table", [*TABLES.values(), COLUMNS], ids=[*TABLES, "dict"])
def test_from_edges_takes_any_table(table):
    assert edges_of(mocd.from_edges(table)) == ROWS
    assert not mocd.from_edges(table, weight=None, directed=True).weighted


OTHERS = {
    "dicts": list(GRAPH.edges(data=True)),
    "view with data": GRAPH.edges(data=True),
    "view with weights": GRAPH.edges(data="weight"),
    "keyed view": nx.MultiGraph(GRAPH).edges(data=True, keys=True),
    "labelled matrix": ADJACENCY,
    "columns in another order": ADJACENCY[sorted(GRAPH)],
}


@pytest.mark.parametrize("graph", (TABLES | OTHERS).values(), ids=TABLES | OTHERS)
def test_what_has_one_meaning_goes_straight_in(graph):
    best = mocd.hpmocd(graph, seed=1, generations=1).best
    assert best.modularity == pytest.approx(nx.community.modularity(GRAPH, best.communities))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_an_edge_view_keeps_names_and_direction(kind):
    graph = kind([(1, 2), (2, 30), (30, 1), (30, 4), (1, 2)])
    assert mocd.score(graph.edges, [0, 0, 1, 1]) == mocd.score(graph, [0, 0, 1, 1])
    assert mocd.hpmocd(graph.edges).nodes == (1, 2, 30, 4)


def test_a_dense_matrix_is_its_graph():
    graph = nx.karate_club_graph()
    for matrix in (nx.to_numpy_array(graph), nx.to_numpy_array(graph).tolist()):
        assert mocd.hpmocd(matrix, seed=1) == mocd.hpmocd(graph, seed=1)
    named = mocd.from_adjacency(np.array([[0, 2], [2, 0]]), nodes="ab", directed=True)
    assert edges_of(named) == [("a", "b", 2), ("b", "a", 2)]


def test_columns_go_by_name_or_by_number_and_integers_are_names():
    table = pandas.DataFrame(
        {"when": [5, 6], "x": [10, 2**60 + 1], "y": [2**60 + 1, 3], "n": [2, 7]}
    )
    expected = [(10, 2**60 + 1, 2), (2**60 + 1, 3, 7)]
    assert edges_of(mocd.from_edges(table, source="x", target="y", weight="n")) == expected
    assert edges_of(mocd.from_edges(table.to_numpy(), source=2, target=3, weight=4)) == expected


def test_two_kinds_of_id_are_kept_apart_when_asked():
    ratings = pandas.DataFrame({"userId": [1, 2], "movieId": [2, 1], "rating": [4, 5]})
    with pytest.raises(ValueError, match="bipartite=True"):
        mocd.hpmocd(ratings)
    assert edges_of(mocd.from_edges(ratings, bipartite=True))[0] == (
        ("userId", 1),
        ("movieId", 2),
        4,
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mocd.from_edges({"a": [1, None], "b": [2, 3]}), "edge 1 has None"),
        (lambda: mocd.from_edges(pyarrow.table({"a": [1, None], "b": [2, 3]})), "edge 1 has None"),
        (lambda: mocd.hpmocd(mocd.from_edges([("a", "b", -1)])), "has weight -1"),
        (lambda: mocd.from_edges(COLUMNS, source="from", target="to"), "no column 'from'"),
        (lambda: mocd.from_edges(np.ones((2, 9))), "transpose"),
        (lambda: mocd.from_edges([(0, 1, 1.6e9), (1, 2, 1.7e9)]), "times.*weight=None"),
        (lambda: mocd.hpmocd(ADJACENCY.iloc[:, 10:40] + 0.5), "If this is a matrix"),
        (lambda: mocd.hpmocd(np.ones((3, 4))), "must be square.*bipartite=True"),
        (lambda: mocd.from_adjacency(np.ones((2, 2)), nodes="aa"), "a name of its own"),
        (lambda: mocd.from_adjacency(ADJACENCY.rename(columns=str.upper)), "the same names"),
        (lambda: mocd.hpmocd(np.full((4, 4), np.nan)), "has weight nan"),
    ],
)
def test_a_fault_says_what_to_do(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_row_numbers_are_no_nodes_beside_a_column_of_layers():
    frame = pandas.DataFrame([(u, v, 2000 + w % 2) for u, v, w in ROWS])
    frame.columns = ["person", "friend", "year"]
    assert set(read(frame.to_csv(), layer="year").nodes) == set(GRAPH)
    with pytest.raises(mocd.GraphFileError, match="source="):
        read(frame.to_csv(index_label="id"), layer="year")


def test_the_index_that_pandas_stores_in_parquet_is_no_weight():
    frame = pandas.DataFrame(COLUMNS)[["source", "target"]].sort_values("target")
    assert "__index_level_0__" in pyarrow.Table.from_pandas(frame).schema.names
    assert edges_of(read(frame.to_parquet())) == list(frame.itertuples(index=False, name=None))


@pytest.mark.parametrize(("kind", "bipartite"), [(float, None), (object, None), (float, True)])
def test_the_gaps_of_a_matrix_are_no_edges_when_weights_are_ignored(kind, bipartite):
    with pytest.raises(ValueError, match="missing values"):
        mocd.leiden(ADJACENCY.replace(0, np.nan).astype(kind), weight=None, bipartite=bipartite)


def test_two_columns_that_number_different_things_are_refused():
    frame = pandas.DataFrame({"user": [0, 1, 2], "movie": [1, 2, 2]})
    with pytest.raises(ValueError, match="bipartite=True"):
        mocd.leiden(frame)
    assert len(mocd.leiden(frame, bipartite=True).labels) == 5


def test_a_symmetric_matrix_has_two_sides_only_if_its_names_say_so():
    values = ADJACENCY.to_numpy() * (1 + 1e-12 * np.tri(len(GRAPH)))
    with pytest.raises(ValueError, match="symmetric"):
        mocd.leiden(values, bipartite=True)
    assert (
        len(
            mocd.leiden(ADJACENCY.to_numpy() * (1 + np.tri(77)), bipartite=True, weight=None).labels
        )
        == 154
    )
    frame = pandas.DataFrame([[0, 1], [1, 0]], index=["u", "v"], columns=["x", "y"])
    assert mocd.leiden(frame, bipartite=True).communities == [{"u", "y"}, {"v", "x"}]
