"""Signatures, docstrings and stubs."""

import importlib
import inspect
import pickle
import re
from pathlib import Path

import pytest

import mocd_plugin as mocd
from _mocd_nx.catalog import ALGORITHMS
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
    public |= {
        f"objectives.{name}": getattr(mocd.objectives, name).__init__
        for name in mocd.objectives.__all__
    }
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


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda algorithm: algorithm.name)
@pytest.mark.parametrize(("host", "converter"), FORMS)
def test_each_native_form_is_documented_and_pickles(algorithm, host, converter):
    module = importlib.import_module(f"mocd_plugin.{host}")
    function = getattr(module, FORMS[host, converter].name.replace("NAME", algorithm.name))
    parameters = [name for name in inspect.signature(function).parameters if "backend" not in name]
    assert re.findall(r"^(\w+) : ", function.__doc__, re.MULTILINE)[: len(parameters)] == parameters
    assert {"seed", "threads", "generations"} < set(parameters)
    assert pickle.loads(pickle.dumps(function)) is function


def test_the_public_interface_has_not_changed():
    """After a change that CHANGELOG.md has, renew the file.

    PYTHONPATH=tests python tests/project/test_interface.py
    """
    assert interface() == PINNED.read_text(encoding="utf-8").splitlines()


def test_a_type_checker_sees_the_functions_that_are_made_at_run_time(tmp_path):
    api = pytest.importorskip("mypy.api")
    program = """if True:
        import mocd_plugin as mocd
        from mocd_plugin.networkx import hpmocd

        reveal_type(mocd.leiden([(0, 1)], iterations=2))
        reveal_type(hpmocd(None, seed=1))
        mocd.hpmocd([(0, 1)], generations="many")
    """
    flags = ["--config-file=", "--follow-imports=silent", f"--cache-dir={tmp_path}"]
    partition, sets, mistake, _total = api.run([*flags, "-c", program])[0].splitlines()
    assert "Partition" in partition
    assert "set[Any]" in sets
    assert '"generations"' in mistake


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
