"""Delimited edge lists, as people save them."""

import bz2
import gzip
import lzma

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mocd_plugin as mocd
from support.tables import edges_of, read

CLEAN = "source,target,weight\nJosé,007,1.5\n007,NA,2\nNA,Ann Lee,0.25\nAnn Lee,José,3\n"
EDGES = [("José", "007", 1.5), ("007", "NA", 2), ("NA", "Ann Lee", 0.25), ("Ann Lee", "José", 3)]
BODY = CLEAN.partition("\n")[2]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


FORMS = {
    "clean": CLEAN,
    "no header": BODY,
    "no last line end": CLEAN.rstrip(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces after commas": CLEAN.replace(",", ", "),
    "quoted names with spaces": CLEAN.replace("Ann Lee", '"Ann Lee"').replace(",", "   "),
    "all quoted": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "decimal commas": SEMICOLONS,
    "quoted decimal commas": CLEAN.replace("1.5", '"1,5"').replace("0.25", '"0,25"'),
    "Excel's separator line": "sep=;\n" + SEMICOLONS,
    "upper-case header": "SOURCE,TARGET,WEIGHT\n" + BODY,
    "foreign header": "Quelle,Ziel,Gewicht\n" + BODY,
    "title": "Friends, as of May\n\n" + CLEAN,
    "padded title": "Friends,,\n,,\n" + CLEAN,
    "title, no header": "Friends\n" + BODY,
    "comments": "# it's \"made, up\n" + CLEAN.replace("\nNA", "\n% a remark\n\nNA"),
    "empty cells": CLEAN.replace("\n", ",,\n") + ",,,,\n",
    "empty first column": "," + CLEAN.replace("\n", "\n,"),
    "row numbers": ","
    + "".join(f"{i}," * (i > 0) + row for i, row in enumerate(CLEAN.splitlines(True))),
    "other column order": "Weight,Target,Source\n" + "".join(f"{w},{v},{u}\n" for u, v, w in EDGES),
    "repeated header": CLEAN.replace("\nNA", "\n\ufeffsource,target,weight\nNA"),
    "no-break spaces": CLEAN.replace("NA,", "NA\xa0,"),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32")},
    **{module.__name__: module.compress(CLEAN.encode()) for module in (gzip, bz2, lzma)},
}


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_each_form_gives_the_clean_files_graph(content):
    graph = read(content)
    assert edges_of(graph) == EDGES
    assert graph.nodes == ("José", "007", "NA", "Ann Lee")
    assert not graph.directed


@pytest.mark.filterwarnings("ignore:.*names differ only")
@pytest.mark.parametrize(
    ("content", "edges", "directed"),
    [
        ("7 007\n007 8.0\n", [("7", "007"), ("007", "8")], False),
        ("# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n", [("0", "1")], True),
        ("# Undirected graph\n0 1\n1\t2\n", [("0", "1"), ("1", "2")], False),
        ("# src dst timestamp\n0 1 1600000000\n", [("0", "1")], False),
        ("% asym posweighted\n% 2 2 2\n1 2 3 1600000000\n", [("1", "2", 3)], True),
        ("Source,Target,Type\na,b,Directed\n", [("a", "b")], True),
        ("from,to,year\na,b,1999\n", [("a", "b")], False),
        ("from,to,year,weight\na,b,1999,2\n", [("a", "b", 2)], False),
        ("left,right\n1,2\n2,3\n", [("1", "2"), ("2", "3")], False),
        ('a,b,"1,250.5"\nb,c,"1,000,000"\n', [("a", "b", 1250.5), ("b", "c", 1e6)], False),
        ("a;b;1,5\nb;c;1.200,5\n", [("a", "b", 1.5), ("b", "c", 1200.5)], False),
        ("Who\t\tTie\nme\tyou\tweight\na\tb\t2\n", [("a", "b", 2)], False),
        ("a,b\nc,d\n", [("a", "b"), ("c", "d")], False),
        ("1 2 0,5\n2 3 1,25\n", [("1", "2", 0.5), ("2", "3", 1.25)], False),
        ("Node 1,Node 2\nNode 2,Node 3\n", [("Node 1", "Node 2"), ("Node 2", "Node 3")], False),
        ("Lee, Ann;Roe, Jo\n", [("Lee, Ann", "Roe, Jo")], False),
        ('"say ""hi""","two\nlines"\n', [('say "hi"', "two\nlines")], False),
    ],
)
def test_what_a_file_says_is_heeded(content, edges, directed):
    graph = read(content)
    assert (edges_of(graph), graph.directed) == (edges, directed)


RING = "".join(f"n{i},n{(i + 1) % 30}\n" for i in range(30))


@pytest.mark.parametrize(
    ("content", "line", "keyword", "option", "first_edge"),
    [
        ("a;b;1,250\nb;c;2\n", 1, "decimal=", {"decimal": "."}, ("a", "b", 1250)),
        ("a;b;1.250\nb;c;2\n", 1, "decimal=", {"decimal": "."}, ("a", "b", 1.25)),
        ("a;b;1,5\nb;c;1.200\n", 2, "decimal=", {"decimal": ","}, ("a", "b", 1.5)),
        (
            "1,2,0,5\n2,3,1,5\n",
            None,
            "source=1",
            {"source": 1, "target": 2, "weight": 3},
            ("1", "2", 0),
        ),
        ("a b 0,5\nb c 1,5\n", 2, "separator=", {"separator": " "}, ("a", "b", 0.5)),
        ("#a,b\nb,c\n", 1, "comment=", {"comment": ""}, ("#a", "b")),
        ("Person,Friend\n" + RING, 1, "header=True", {"header": True}, ("n0", "n1")),
        ("node1,node2\nnode3,b\n", 1, "header=False", {"header": False}, ("node1", "node2")),
        ("a,b,x\nb,c,y\n", None, "source=1", {"source": 1, "target": 2}, ("a", "b")),
        (
            "Source,Target,Type\na,b,Directed\nb,c,Undirected\n",
            None,
            "directed=True",
            {"directed": True},
            ("a", "b"),
        ),
    ],
)
def test_an_ambiguity_names_the_keyword_that_settles_it(content, line, keyword, option, first_edge):
    with pytest.raises(mocd.GraphFileError, match=keyword) as caught:
        read(content)
    assert caught.value.line == line
    assert edges_of(read(content, **option))[0] == first_edge


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "x,y,-1\n", "line 6: the weight '-1' is negative"),
        (CLEAN + "x,y,nan\n", "line 6: the weight 'nan'"),
        (CLEAN + "x,y\n", "line 6: the weight is missing"),
        (CLEAN + "x,y,1,5\n", "line 6: this row has 4 columns, not 3"),
        (CLEAN + "Total,,9\n", "line 6: an edge needs two nodes"),
        (CLEAN + '"x,y,1\n', "line 6: a quote does not close"),
        ('"a\r\nb",c,1\r\nc,d,1\r\nc,e,?\r\n', "line 4: the weight '\\?'"),
        ("a,b\nb,c,1\nc,a,1\n", "line 1: this row has 2 columns"),
        ("one\ntwo\n", "no tab, comma"),
        ("source,target\n", "no edges"),
        ("", "no edges"),
        (CLEAN.encode() + b"x,\xe9,1\n", "line 6: this is not text in UTF-8.*encoding="),
        (b"x,\xe9,1\n" + BODY.encode(), "line 1: this is not text in UTF-8"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged or cut short"),
        (b"PK\x03\x04....", "workbook"),
    ],
)
def test_a_fault_is_named_with_its_line(content, message):
    with pytest.raises(mocd.GraphFileError, match=f"^the stream.*{message}"):
        read(content)


def test_skipped_rows_are_counted_and_an_encoding_is_never_guessed():
    assert read("Title\n\n" + CLEAN + "# end\n").skipped_rows == 3
    for encoding in ("cp1252", "utf-16-be"):
        with pytest.raises(mocd.GraphFileError, match="encoding="):
            read(CLEAN.encode(encoding))
        assert edges_of(read(CLEAN.encode(encoding), encoding=encoding)) == EDGES
    assert read("Иван,Анна\n".encode("cp1251"), encoding="cp1251").nodes == ("Иван", "Анна")


def test_a_weight_column_is_chosen_by_name_or_number():
    content = "from,to,year,calls\na,b,1999,4\n"
    assert (
        edges_of(read(content, weight="Calls"))
        == edges_of(read(content, weight=4))
        == [("a", "b", 4)]
    )
    with pytest.raises(
        mocd.GraphFileError, match=r"no column 'size' to take weights from; its columns are"
    ):
        read(content, weight="size")


@pytest.mark.parametrize("name", ["{}", "user {}", '"two\n{}"'])
def test_a_file_read_in_parts_keeps_its_order_and_its_line_numbers(name):
    pairs = np.random.default_rng(1).integers(50_000, size=(200_000, 2)).tolist()
    content = "from,to,w\n" + "".join(
        f"{name.format(u)},{name.format(v)},{u}.5\n" for u, v in pairs
    )
    plain = name.strip('"')
    assert edges_of(read(content)) == [
        (plain.format(u), plain.format(v), u + 0.5) for u, v in pairs
    ]
    with pytest.raises(mocd.GraphFileError, match="both points and commas") as caught:
        read(content + 'a,b,"1,5"\n')
    assert caught.value.line == content.count("\n") + 1


PIECES = [
    *'ab01.,;\t "#%-\n\r\0é',
    "source",
    "target",
    "weight",
    "\n1 2",
    "sep=",
    "1e999",
    "\ufeff",
]


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=25), st.sampled_from(["edgelist", "metis"]))
def test_any_text_gives_a_usable_graph_or_a_file_error(pieces, format):
    try:
        graph = read("".join(pieces), format=format)
    except mocd.GraphFileError:
        return
    assert len(set(graph.nodes)) == len(graph.nodes)
    assert mocd.score(graph, graph.nodes)["imbalance"] == 0


@pytest.mark.parametrize(
    ("content", "nodes"),
    [
        ("1 2 3\n2\t3 4\n3\t1\t5\n", ("1", "2", "3")),
        ("a\t\tb\nb\t\tc\n", ("a", "b", "c")),
        ("1\t2 3\n2\t3 4\n", ("1", "2", "3")),
        ("a|x,b|y\nb|y,c|z\nc|z,a|x\n", ("a|x", "b|y", "c|z")),
    ],
    ids=["tabs among spaces", "doubled tabs", "a space before the weight", "names recur"],
)
def test_the_first_separator_that_divides_the_rows_gives_way_to_a_better_one(content, nodes):
    assert read(content).nodes == nodes
