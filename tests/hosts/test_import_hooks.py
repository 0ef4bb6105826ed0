"""Importing us loads no host, and a host gets our functions whenever it is imported."""

import pytest

from support import python


def test_importing_networkx_loads_neither_the_core_nor_numpy():
    code = """
        import sys, networkx as nx
        print([name for name in ("mocd_plugin", "numpy", "tqdm") if name in sys.modules])
        print(len(nx.community.hpmocd(nx.barbell_graph(5, 0))), "igraph" in sys.modules)
    """
    assert python(code).splitlines() == ["[]", "2 False"]


def test_importing_us_loads_no_host():
    code = """
        import sys, mocd_plugin
        hosts = {"networkx", "igraph", "graph_tool", "scipy", "sklearn", "anndata"}
        print(list(hosts & set(sys.modules)))
    """
    assert python(code) == "[]"


def test_a_failing_hook_only_warns(tmp_path):
    (tmp_path / "some_host.py").write_text("value = 7\n")
    code = """
        import warnings
        from _mocd_nx.hooks import when_imported
        warnings.simplefilter("error")
        when_imported("some_host", lambda module: 1 / 0)
        import some_host
        print(some_host.value, type(some_host.__loader__).__name__)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            when_imported("some_host", lambda module: 1 / 0)
        print(caught[0].message)
    """
    first, second = python(code, env={"PYTHONPATH": str(tmp_path)}).splitlines()
    assert first == "7 SourceFileLoader"
    assert "could not add its functions to some_host: ZeroDivisionError" in second


@pytest.mark.parametrize("library", ["igraph", "graph_tool"])
@pytest.mark.parametrize(
    "imports",
    [
        "import mocd_plugin, {0}",
        "import {0}, mocd_plugin",
        "import mocd_plugin, importlib.util; importlib.util.find_spec('{0}'); import {0}",
    ],
)
def test_methods_appear_in_either_import_order(library, imports, request):
    if library == "graph_tool":
        request.getfixturevalue("gt")
    code = (
        f"{imports.format(library)}; print({library}.Graph().community_hpmocd().front.stopped_by)"
    )
    assert python(code) == "no_edges"
