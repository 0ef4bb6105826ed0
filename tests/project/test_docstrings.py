"""Every public call has a NumPy-style docstring, whose example runs."""

import doctest
import inspect
import re

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from _mocd_nx.native import native_forms
from mocd_plugin.sklearn import HPMOCD
from support import graph_tool


def public_objects():
    found = {name: getattr(mocd, name) for name in mocd.__all__ if callable(getattr(mocd, name))}
    found |= {"tl.hpmocd": mocd.tl.hpmocd, "sklearn.HPMOCD": HPMOCD}
    for name, value in list(found.items()):
        bases = inspect.getmro(value)[::-1] if inspect.isclass(value) else ()
        for base in (base for base in bases if base.__module__.startswith("mocd_plugin")):
            found |= {
                f"{name}.{key}": member
                for key, member in vars(base).items()
                if key[0] != "_" and (inspect.isfunction(member) or isinstance(member, property))
            }
    for host in ("networkx", "igraph", "graph_tool"):
        found |= {f"{host}.{name}": one for name, one in native_forms(host).items()}
    return found


OBJECTS = public_objects()
CALLS = [name for name, one in OBJECTS.items() if not isinstance(one, property)]


@pytest.mark.parametrize("name", OBJECTS)
def test_it_is_documented_and_its_example_runs(name):
    if name.startswith("graph_tool"):
        graph_tool()
    plt.switch_backend("agg")
    text = inspect.getdoc(OBJECTS[name])
    assert text
    names = {"mocd": mocd, "nx": nx, "np": np}
    example = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    result = doctest.DocTestRunner().run(example)
    plt.close("all")
    assert result.attempted or name not in CALLS
    assert not result.failed


@pytest.mark.parametrize("name", [name for name in CALLS if inspect.isfunction(OBJECTS[name])])
def test_it_says_what_each_parameter_accepts(name):
    text = inspect.getdoc(OBJECTS[name])
    section = text.partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    heads = [line.partition(" : ") for line in section.splitlines() if not line.startswith(" ")]
    described = {one.strip("* ") for names, _, _ in heads for one in names.split(",")}
    assert described == set(inspect.signature(OBJECTS[name]).parameters) - {"self"}
    assert not re.search(r"\bAny\b", " ".join(kind for _, _, kind in heads))
