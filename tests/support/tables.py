"""Reading a file from memory, and tables of edges to read."""

import ast
import io
import random
import re

import networkx as nx

import mocd_plugin as mocd

KARATE_PAIRS = [(u + 1, v + 1) for u, v in nx.karate_club_graph().edges]
KARATE_AS_TEXT = [(str(u), str(v)) for u, v in KARATE_PAIRS]


def karate_rows(form, head="", pairs=KARATE_PAIRS):
    draw = random.Random(1)
    return head + "".join(
        form.format(u=u, v=v, i=i, w=draw.randint(1, 4), k=draw.randint(1, 3), f=draw.random())
        + "\n"
        for i, (u, v) in enumerate(pairs, 1)
    )


def pairs_of(graph):
    return [edge[:2] for edge in edges_of(graph)]


def advised(message):
    """The keywords of the first piece of advice that has values."""
    found = re.search(r"pass ((\w+=[\w'\"]+( and )?)+)", str(message))[1]
    items = (item.split("=") for item in found.split(" and "))
    return {name: ast.literal_eval(value) for name, value in items}


def read(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    file = io.BytesIO(data)
    file.name = options.pop("name", "the stream")
    return mocd.read_graph(file, **options)


def edges_of(graph):
    rows = [(graph.nodes[u], graph.nodes[v]) for u, v in graph.edges]
    return (
        [(*row, weight) for row, weight in zip(rows, graph.weights, strict=True)]
        if graph.weighted
        else rows
    )
