"""Signatures, docstrings and stubs."""

import importlib
import inspect
import pickle
import re
from pathlib import Path

import pytest

import mocd_plugin as mocd
from _mocd_nx.catalog import ALGORITHMS, HIERARCHY
from _mocd_nx.native import FORMS, native_forms
from mocd_plugin.cli.arguments import make_parser
from mocd_plugin.sklearn import HPMOCD
from support import python

PINNED = Path(__file__).parents[1] / "fixtures" / "interface.txt"


def described(name, value):
    if not inspect.isfunction(value):
        return name
    signature = inspect.signature(value)
    bare = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
    return f"{name}{inspect.Signature(bare)}"


def interface():
    lines = []
    public = {name: getattr(mocd, name) for name in mocd.__all__}
    public |= {"tl.hpmocd": mocd.tl.hpmocd, "sklearn.HPMOCD": HPMOCD}
    public["sklearn.HPMOCD.__init__"] = HPMOCD.__init__
    for name, value in public.items():
        lines.append(described(name, value))
        if inspect.isclass(value):
            members = dict(getattr(value, "__dataclass_fields__", {}))
            for base in value.__mro__[::-1]:
                members |= vars(base) if base.__module__.startswith("mocd_plugin") else {}
            lines += [
                described(f"{name}.{key}", members[key]) for key in sorted(members) if key[0] != "_"
            ]
    for host in ("networkx", "igraph", "graph_tool"):
        lines += [described(f"{host}.{name}", one) for name, one in native_forms(host).items()]
    return lines + [f"mocd {flag}" for flag in sorted(make_parser()._option_string_actions)]


@pytest.mark.parametrize("algorithm", [*ALGORITHMS, HIERARCHY], ids=lambda one: one.name)
def test_the_catalogue_matches_the_function(algorithm):
    _graph, _weight, *options = inspect.signature(getattr(mocd, algorithm.name)).parameters.values()
    assert [(one.name, one.annotation, one.default) for one in options] == [
        option[:3] for option in algorithm.options
    ]


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda algorithm: algorithm.name)
@pytest.mark.parametrize("form", FORMS, ids=lambda form: f"{form.host}.{form.name}")
def test_each_native_form_is_documented_and_pickles(algorithm, form):
    module = importlib.import_module(f"mocd_plugin.{form.host}")
    function = getattr(module, form.name.format(algorithm.name))
    parameters = [name for name in inspect.signature(function).parameters if "backend" not in name]
    assert re.findall(r"^(\w+) : ", function.__doc__, re.MULTILINE)[: len(parameters)] == parameters
    assert {"seed", "threads", "generations"} < set(parameters)
    assert pickle.loads(pickle.dumps(function)) is function


def test_the_public_interface_has_not_changed():
    """After a change that CHANGELOG.md has, renew the file.

    PYTHONPATH=tests python tests/project/test_interface.py
    """
    assert interface() == PINNED.read_text(encoding="utf-8").splitlines()


def test_a_missing_extra_says_how_to_install_it():
    code = """
        import sys, mocd_plugin as mocd
        sys.modules["sklearn"] = None
        try:
            mocd.hpmocd([(0, 1)]).best.compare([0, 0])
        except ImportError as error:
            print(error)
    """
    assert "pip install scikit-learn" in python(code)


if __name__ == "__main__":
    PINNED.write_text("\n".join(interface()) + "\n", encoding="utf-8")
