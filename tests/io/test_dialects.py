"""Files in the dialects of other programs. Each holds one small graph."""

import gzip
import json

import pytest

import mocd_plugin as mocd
from support import python
from support.tables import edges_of, read

PAIRS = [(u, v) for u in range(1, 7) for v in range(u + 1, 7) if (u, v) not in [(1, 6), (2, 5)]]
WEIGHTED = [(str(u), str(v), 1 + u * v % 4) for u, v in PAIRS]
PLAIN = [(u, v) for u, v, _ in WEIGHTED]
NAMED = [(f"n{u}", f"n{v}", w) for u, v, w in WEIGHTED]


def rows(form, head="", tail=""):
    lines = (
        form.format(u=u, v=v, w=w, i=i, t=10**9 + 60 * i) for i, (u, v, w) in enumerate(WEIGHTED, 1)
    )
    return head + "\n".join(lines) + "\n" + tail


def matrix(separator=",", corner="", names=True, header=True, keep=lambda u, v: True):
    cells = {(int(a), int(b)): w for u, v, w in WEIGHTED for a, b in [(u, v), (v, u)]}
    top = [[corner] * (corner is not None and names) + [f"n{v}" for v in range(1, 7)]]
    body = [
        [f"n{u}"] * names + [str(cells.get((u, v), 0)) if keep(u, v) else "" for v in range(1, 7)]
        for u in range(1, 7)
    ]
    return "".join(separator.join(row) + "\n" for row in top * header + body)


VERTICES = "".join(f'{node} "n{node}"\n' for node in range(1, 7))
NODES = "".join(f'<node id="{node}"/>' for node in range(1, 7))
EXPORTS = {
    "separator in quotes": (rows('{u},{v},"met; left"', "source,target,what\n"), PLAIN),
    "list in a cell": (rows("{u},{v},{w},p1;p{i}", "Source,Target,Weight,papers\n"), WEIGHTED),
    "free text": (
        rows('r{i},{u},{v},"a, b;\nc | d",{w}', "id,source,target,text,weight\n"),
        WEIGHTED,
    ),
    "PyPSA": (rows("{i},{u},{v},0.1,300", "name,bus0,bus1,x,s_nom\n"), PLAIN),
    "pandapower": (rows("L{i},{u},{v},2.5", "name,from_bus,to_bus,length_km\n"), PLAIN),
    "Neo4j": (rows("{u},{v},KNOWS,{w}", ":START_ID(P),:END_ID(P),:TYPE,weight:int\n"), WEIGHTED),
    "APOC": (rows(",,{u},{v},{w}", "_id,name,_start,_end,weight\n1,Ann,,,\n2,Bo,,,\n"), WEIGHTED),
    "triples": (rows("n{u},knows,n{v}", "subject,predicate,object\n"), [e[:2] for e in NAMED]),
    "times first": (rows("{t},{u},{v}", "t,i,j\n"), PLAIN),
    "from and to are dates": (rows("{u},{v},2020-01-01,2021-01-01", "a,b,from,to\n"), PLAIN),
    "friends": (rows("{u},{v}", "user_id,friend_id\n"), PLAIN),
    "an id is no weight": (rows("{u},{v},{t}", "from,to,message_id\n"), PLAIN),
    "STRING": (rows("{u} {v} 0 {w}", "protein1 protein2 fusion combined_score\n"), WEIGHTED),
    "STRING's site": (
        rows("{u}\t{v}\t{t}\t{w}", "#node1\tnode2\tnode1_id\tcombined_score\n"),
        WEIGHTED,
    ),
    "R": (rows('"{i}" "{u}" "{v}" {w}', '"from" "to" "weight"\n'), WEIGHTED),
    "R, own names": (rows('"{i}" "{u}" "{v}" {w}', '"V1" "V2" "V3"\n'), WEIGHTED),
    "pandas, no names": (rows("{i},{u},{v},{w}", ",0,1,2\n"), WEIGHTED),
    "KONECT": (rows("{u}\t{v} {w} {t}", "% sym positive\n"), WEIGHTED),
    "networkx": (rows("{u} {v} {{'a': [1, {{'weight': 9}}], 'weight': np.int64({w})}}"), WEIGHTED),
    "list.net": (rows("{u} {v} {w}", "# source target weight\n"), WEIGHTED),
    "edges.sif": (rows("{u} pp {v}"), PLAIN),
    "matrix": (matrix(), NAMED),
    "matrix with a corner": (matrix(";", corner="name"), NAMED),
    "matrix without a corner": (matrix(" ", corner=None), NAMED),
    "matrix with a header": (matrix(names=False), NAMED),
    "matrix with row names": (matrix(header=False), NAMED),
    "matrix without names": (matrix("\t", names=False, header=False), WEIGHTED),
    "Pajek with gaps": (
        rows("{u} {v} {w}\n", f"*Vertices 6\n{VERTICES}\n*Arcs\n*Edges\n% x\n"),
        NAMED,
    ),
    "Pajek's drawing": (
        rows('{u} {v} {w} c Blue l "a b"', '*Vertices 6\n*Edges :1 "r"\n'),
        WEIGHTED,
    ),
    "Pajek's lists": (rows("{u} {v}", "*Vertices 6\n*Edgeslist\n", "6\n"), PLAIN),
    "Pajek's matrix": ("*Vertices 6\n*Matrix\n" + matrix(" ", names=False, header=False), WEIGHTED),
    "Pajek's project": (
        rows(
            "{u} {v}",
            "*Network a\n*Vertices 6\n*Edges\n",
            "*Partition p\n*Vertices 6\n" + "1\n" * 6,
        ),
        PLAIN,
    ),
    "Infomap": (rows("{u} {v} {w}", f"# v2\n*Vertices\n#id name\n{VERTICES}*Links\n"), NAMED),
    "GraphML, nested": (
        rows(
            '<edge source="{u}" target="{v}"><data key="w">{w}</data></edge>',
            '<graphml><key id="w" for="node" attr.name="weight"/><graph edgedefault="undirected">'
            f'<node id="all"><graph>{NODES}',
            "</graph></node></graph></graphml>",
        ),
        WEIGHTED,
    ),
    "GEXF, a default": (
        rows(
            '<edge source="{u}" target="{v}"/>',
            '<gexf xmlns="http://www.gexf.net/1.3"><graph><attributes class="edge">'
            f'<attribute id="0" title="value"><default>3</default></attribute></attributes>{NODES}',
            "</graph></gexf>",
        ),
        [(u, v, 3) for u, v in PLAIN],
    ),
    "GML by Gephi": (
        rows(
            'edge [ source "{u}" target "{v}" value {w} ]',
            "graph\n[\n" + "".join(f'node [ id "{n}" label "&#110;{n}" ]' for n in range(1, 7)),
            "]",
        ),
        NAMED,
    ),
    "Fortran's numbers": (
        rows("{v} {u} 0.{w}D+01", "%MatrixMarket matrix coordinate real symmetric\n6 6 13\n"),
        WEIGHTED,
    ),
    "D3": (
        json.dumps(
            {
                "nodes": [{"name": f"n{node}"} for node in range(1, 7)],
                "links": [
                    {"source": int(u) - 1, "target": int(v) - 1, "value": w} for u, v, w in WEIGHTED
                ],
            }
        ),
        NAMED,
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_is_read_without_a_flag(name):
    content, edges = EXPORTS[name]
    graph = read(content, name=name)
    assert (edges_of(graph), graph.directed) == (edges, False)


ENDS, FIRST = {"source": 2, "target": 3}, {"source": 1, "target": 2}
QUESTIONS = {
    "times first": (rows("{t}\t{u}\t{v}\tA"), "source=", ENDS, PLAIN),
    "dates first": (
        rows("2020-01-0{w},n{u},x"),
        "source=",
        ENDS,
        [(f"n{u}", "x") for u, _ in PLAIN],
    ),
    "start and end are times": (
        rows("{u},{v},{t},{t}", "who,whom,start,end\n"),
        "source=",
        FIRST,
        PLAIN,
    ),
    "twins that are no ends": (
        rows("{u},{v},{w},3,4", "who,whom,weight,age1,age2\n"),
        "source=",
        FIRST,
        WEIGHTED,
    ),
    "row numbers": (rows("{i},{u},{v},{w}"), "source=", ENDS, WEIGHTED),
    "a constant": (rows("7 {u} {v}"), "source=2 and target=3", ENDS, PLAIN),
    "a year": (rows("200{w},{u},{v}", "year,seller,buyer\n"), "source=", ENDS, PLAIN),
    "a kind between": (
        rows("{u} pp n{v}").replace(" n", " "),
        "source=",
        {"source": 1, "target": 3},
        None,
    ),
    "times last": (rows("{u} {v} {t}"), "weight=None", {"unweighted": True}, PLAIN),
    "ids last": (rows("{u} {v} {i}"), "weight=None", {"weight": None}, PLAIN),
    "two separators": (
        "a,b,1,x;y\nc,d,2,z;w\n",
        "separator=",
        {"separator": ",", **FIRST, "weight": 3},
        [("a", "b", 1), ("c", "d", 2)],
    ),
    "ratings": (
        rows("{u},{v},{w}", "userId,movieId,rating\n"),
        "bipartite=True",
        {"bipartite": True},
        [(f"userId:{u}", f"movieId:{v}", w) for u, v, w in WEIGHTED],
    ),
    "a rectangle": (
        ",a,b,c,d\nx,0,2,0,0\ny,1,0,0,0\n",
        "format='matrix' and bipartite=True",
        {"format": "matrix", "bipartite": True},
        [("x", "b", 2), ("y", "a", 1)],
    ),
    "neighbours": (
        "a b c d\nb c\nc d\n",
        "format='adjlist'",
        {"format": "adjlist"},
        [("a", "b"), ("a", "c"), ("a", "d"), ("b", "c"), ("c", "d")],
    ),
    "arcs and edges": (
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
        "directed=True",
        {"directed": True},
        [("1", "2"), ("2", "3"), ("3", "2")],
    ),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_where_two_readings_fit_the_advice_leads_to_the_right_one(name):
    content, advice, options, edges = QUESTIONS[name]
    with pytest.raises(mocd.GraphFileError, match=advice):
        read(content)
    assert edges_of(read(content, **options)) == (edges or PLAIN)


@pytest.mark.parametrize(
    "edges",
    [
        [(node, node + 1, 1 + node % 3) for node in range(30)],
        [(0, node, 1 + node % 3) for node in range(1, 30)],
        [(node, (node - 1) // 2, 1 + node % 3) for node in range(1, 60)],
        [(left, 20 + right, 1 + left * right % 9) for left in range(9) for right in range(9)],
        [(1, 2, 3), (2, 3, 1), (3, 1, 2)],
    ],
    ids=["path", "star", "tree", "two-mode", "square"],
)
def test_a_regular_shape_is_still_an_edge_list(edges):
    graph = read("".join(f"{u} {v} {w}\n" for u, v, w in edges))
    assert edges_of(graph) == [(str(u), str(v), w) for u, v, w in edges]


def test_half_a_matrix_is_refused_until_its_direction_is_given():
    half = matrix(keep=lambda u, v: u >= v)
    with pytest.raises(mocd.GraphFileError, match=r"triangular.*directed=False"):
        read(half)
    assert read(half, directed=True).directed
    assert sorted((v, u, w) for u, v, w in edges_of(read(half, directed=False))) == NAMED


def test_label_chooses_the_names():
    gexf = '<gexf><graph><node id="0" label="A"/><node id="1" label="{}"/></graph></gexf>'
    assert read(gexf.format("B")).nodes == ("0", "1")
    assert read(gexf.format("B"), label="label").nodes == ("A", "B")
    assert read(EXPORTS["Infomap"][0], label="id").nodes == tuple("123456")
    assert read(EXPORTS["APOC"][0], label="name").nodes[:3] == ("Ann", "Bo", "3")
    assert read(gexf.format("A"), label="label").nodes == ("A", "A (1)")
    with pytest.raises(mocd.GraphFileError, match="no node attribute is called 'title'"):
        read(gexf.format("B"), label="title")


def test_each_edge_overrules_the_graphs_direction():
    edge = '<node id="a"/><edge source="a" target="a" directed="true"/>'
    assert read(f'<graphml><graph edgedefault="undirected">{edge}</graph></graphml>').directed


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph G {\n a -- b;\n}\n", "DOT"),
        ("DL n=2\ndata:\n0 1\n1 0\n", "UCINET"),
        ("c a graph\np edge 2 1\ne 1 2\n", "DIMACS"),
        ('<?xml version="1.0"?>\n<graph label="a b">', "XML other than"),
        ('{"a": 1}', "not node-link"),
        ("*Vertices 2\n*Edges\n1 2\n\n2 3\n", "line 5: node 3 is not among"),
        ("*Vertices 2\n*States\n1 1\n", r"line 2: a section \*states"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n", "2 entries, but 1"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 3\n", "line 3: node 3"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: it has a hyperedge"),
        ("<graphml><graph/><graph/></graphml>", "second graph"),
        ('<graphml><graph><node id="a"/><node id="a"/></graph></graphml>', "two nodes have the id"),
        ("<!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>", "declares entities"),
        ("<graphml>" + "<a>" * 1000, "nesting"),
        ("graph [" + " a [" * 1000, "nesting"),
        ('{"a":' + "[" * 100_000, "nesting"),
        ("target,weight\na,1.5\nb,2\n", "an edge has two ends"),
        ("p,q,r,s,\n0,.5,1,0,p\n.5,0,0,2,q\n1,0,0,0,r\n0,2,0,0,s\n", "which columns hold the ends"),
        (matrix().replace("n2,3", "n2,#DIV/0!"), "line 3: .*#DIV/0!"),
        ("1," * 200_000, "more than 100000 columns"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_read_is_named(content, message):
    with pytest.raises(mocd.GraphFileError, match=message):
        read(content)


def test_a_file_that_expands_without_bound_is_refused_under_a_memory_cap(tmp_path):
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b"0 1\n" * 2**22) * 300)
    code = f"""
        import resource, mocd_plugin as mocd
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        try:
            mocd.read_graph({str(tmp_path / "bomb.gz")!r})
        except mocd.GraphFileError as error:
            print(error.problem)
    """
    assert "expands to more than 256 MiB" in python(code)


@pytest.mark.parametrize("odd", ["&amp;", "\t", "é", '"/><!-- <edge source="x" target="y'])
@pytest.mark.parametrize("place", [0, 2, 4])
def test_skimmed_graphml_edges_are_those_that_the_parser_finds(odd, place):
    form = '<edge source="{}" target="{}">\n <data key="w">{}</data></edge>\n'
    edges = [form.format(index, index + 1, index + 2) for index in range(5)]
    edges[place] = form.format("a", f"b{odd}", 9) + "-->" * ("<!--" in odd)
    text = f'<graphml><key id="w" attr.name="weight"/><graph>{"".join(edges)}</graph></graphml>'
    fast, slow = (read(one, weight="weight") for one in (text, text.replace("<edge ", "<edge  ")))
    assert edges_of(fast) == edges_of(slow)
    assert len(fast.edges) == 5
    with pytest.raises(mocd.GraphFileError, match="line 11: it has a hyperedge"):
        read(text.replace("</graph>", "<hyperedge/></graph>"))
