"""Includes and imports point one way."""

import ast
import collections
import graphlib
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "python" / "mocd_plugin"
#: Each may use those before it.
CORE = [
    "runtime",
    "simd",
    "pareto",
    "io",
    "graph",
    "partition",
    "problem",
    "objectives",
    "leiden",
    "operators",
    "repair",
    "front",
    "update",
    "search",
    "algorithms",
]
PYTHON = [
    "_core",
    "_version",
    "_types",
    "_options",
    "system",
    "mpi",
    "graph",
    "adapters",
    "io",
    "front",
    "algorithms",
    "points",
    "native",
    "networkx",
    "igraph",
    "graph_tool",
    "tl",
    "sklearn",
    "__init__",
    "cli",
    "__main__",
]


def imports_of(path):
    """Also those inside functions, and those that only annotations need."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in MODULES or alias.name == "_core" else node.module


MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def test_the_cores_folders_include_only_lower_ones():
    files = [
        *(ROOT / "cpp/include/mocd").glob("*/**/*.?pp"),
        *(ROOT / "cpp/src").glob("*/**/*.?pp"),
    ]
    assert len(files) > 50
    for path in files:
        own = re.search(r"cpp/(?:include/mocd|src)/(\w+)", path.relative_to(ROOT).as_posix())[1]
        for used in re.findall(r'#include "mocd/(\w+)', path.read_text(encoding="utf-8")):
            assert CORE.index(used) <= CORE.index(own), f"{path.name} includes {used}"


def test_the_packages_folders_import_only_lower_ones_even_for_annotations():
    def level(module):
        return PYTHON.index([*module.split("."), "__init__"][1])

    for module, path in MODULES.items():
        for used in imports_of(path):
            if used.split(".")[0] == "mocd_plugin":
                assert level(used) <= level(module), f"{module} imports {used}"


def circle_within(package, imports):
    """A circle among the package's modules and subpackages, each subpackage taken as one."""
    depth = package.count(".") + 2

    def member(module):
        inside = f"{module}.".startswith(f"{package}.")
        return ".".join(module.split(".")[:depth]) if inside else None

    uses = collections.defaultdict(set)
    for module, used in imports.items():
        if member(module):
            uses[member(module)] |= set(map(member, used)) - {member(module), None}
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def test_no_package_has_a_circle_of_imports_even_for_annotations():
    imports = {module: set(imports_of(path)) for module, path in MODULES.items()}
    packages = [module for module, path in MODULES.items() if path.name == "__init__.py"]
    assert "mocd_plugin.front" in packages
    assert [circle for one in packages if (circle := circle_within(one, imports))] == []


def test_a_circle_through_a_subpackage_is_found():
    imports = {"p.result": {"p.plot.graph"}, "p.plot.graph": set(), "p.plot.front": {"p.result"}}
    assert set(circle_within("p", imports)) == {"p.result", "p.plot"}
    assert circle_within("p.plot", imports) is None


def test_builtins_of_gcc_stand_only_where_msvc_has_a_stand_in():
    files = [*(ROOT / "cpp").glob("[is]*/**/*.?pp"), *(ROOT / "bindings").glob("*.?pp")]
    dialect = re.compile(r"__builtin|__asm|__attribute|__int128|__restrict|vector_size")
    users = {path.name for path in files if dialect.search(path.read_text(encoding="utf-8"))}
    assert users == {"bits.hpp", "vector.hpp", "dispatch.cpp"}


def test_the_core_names_no_flag_of_the_command():
    for path in (ROOT / "cpp").glob("[is]*/**/*.?pp"):
        assert not re.search(r'"[^"\n]*--[a-z]', path.read_text(encoding="utf-8")), path.name
