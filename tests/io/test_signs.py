"""Columns and attributes that give each edge a sign."""

import io

import networkx as nx
import pandas
import pytest

import mocd_plugin as mocd
from support.tables import KARATE_AS_TEXT, advised, edges_of, read

SIGNS = [(u, v, -1 if (u < "2") != (v < "2") else 1) for u, v in KARATE_AS_TEXT]


@pytest.mark.parametrize("marks", [("1", "-1"), ("+", "-"), ("positive", "Negative")])
def test_a_column_of_signs_is_applied_to_the_weights(marks):
    text = "from,to,Sign,weight\n" + "".join(f"{u},{v},{marks[s < 0]},2\n" for u, v, s in SIGNS)
    with pytest.raises(ValueError, match="as negative") as caught:
        read(text)
    expected = [(u, v, 2 * sign) for u, v, sign in SIGNS]
    assert edges_of(read(text, **advised(caught.value))) == expected
    assert edges_of(read(text, signed=True, unweighted=True)) == SIGNS
    table = pandas.read_csv(io.StringIO(text), dtype={"from": str, "to": str})
    assert edges_of(mocd.from_edges(table, signed=True)) == expected
    assert mocd.leiden(table, signed=True, seed=1) == mocd.leiden(expected, signed=True, seed=1)


def test_an_attribute_of_signs_is_applied():
    graph = nx.Graph([("a", "b", {"sign": -1, "weight": 2}), ("b", "c", {"sign": 1, "weight": 3})])
    for lines in (nx.generate_graphml(graph), nx.generate_gml(graph)):
        assert edges_of(read("\n".join(lines), signed=True)) == [("a", "b", -2), ("b", "c", 3)]


@pytest.mark.parametrize(
    "text", ["from,to,sign\na,b,foe\n", "from,to,sign\na,b,0\n", "from,to,type\na,b,-1\n"]
)
def test_signs_that_cannot_be_used_are_refused(text):
    with pytest.raises(mocd.GraphFileError, match=r"not used|can be read"):
        read(text, signed=True)


def test_the_attribute_sign_of_a_host_is_used_or_refused(host):
    graph, keywords = host(
        34, [(int(u) - 1, int(v) - 1) for u, v, _ in SIGNS], [s for *_, s in SIGNS]
    )
    expected = mocd.leiden(graph, signed=True, seed=1, **keywords)
    if isinstance(graph, nx.Graph):
        graph = nx.empty_graph(34)
        graph.add_edges_from(
            (int(u) - 1, int(v) - 1, {"sign": "-"} if s < 0 else {}) for u, v, s in SIGNS
        )
    elif hasattr(graph, "es"):
        with pytest.raises(ValueError, match='pass weight="w"'):
            mocd.leiden(graph, signed=True)
        graph.es["sign"] = graph.es["w"]
    elif hasattr(graph, "ep"):
        graph.ep["sign"] = keywords["weight"]
    else:
        pytest.skip("an array has no attributes")
    assert mocd.leiden(graph, signed=True, seed=1) == expected
    with pytest.raises(ValueError, match="signed=True"):
        mocd.leiden(graph)
    assert mocd.leiden(graph, weight=None).modularity > 0.4
