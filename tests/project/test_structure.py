"""The rules of docs/architecture.md for includes, imports and private names."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
#: Each folder of the core may use those before it.
CORE = ["base", "parallel", "simd", "csv", "graph", "quality", "leiden", "limits", "measures"]
CORE += ["update", "search", "published"]
MODULES = {
    ".".join(path.relative_to(ROOT / "python").with_suffix("").parts).removesuffix(".__init__"): (
        ast.parse(path.read_text(encoding="utf-8"))
    )
    for path in (ROOT / "python").rglob("*.py")
}
#: The private names of other libraries that we have to use.
FOREIGN = {"_adj", "_adjdict", "_asdict", "_dispatchable", "_fields", "_node", "_replace"}
FOREIGN |= {"_validate_data", "_view"}


def imports_of(tree):
    """The modules that are loaded with this one: not for annotations, and not inside a function."""
    for node in tree.body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{alias.name}" for alias in node.names if alias.name != "_core")
            yield from (name if name in MODULES else node.module for name in inner)


def borrowed_private_names(tree):
    """The private attributes that a module uses, and neither defines nor assigns on `self`."""
    nodes = list(ast.walk(tree))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {node.id for node in nodes if isinstance(node, ast.Name)}
    own |= {node.attr for node in attributes if getattr(node.value, "id", None) == "self"}
    return {node.attr for node in attributes if re.fullmatch("_[a-z].*", node.attr)} - own - FOREIGN


def test_the_cores_folders_include_only_earlier_ones():
    files = [*(ROOT / "cpp/include/mocd").rglob("*.?pp"), *(ROOT / "cpp/src").rglob("*.?pp")]
    assert len(files) > 50
    for path in files:
        own = re.search(r"cpp/(?:include/mocd|src)/(\w+)", path.relative_to(ROOT).as_posix())[1]
        for used in re.findall(r'#include "mocd/(\w+)', path.read_text(encoding="utf-8")):
            assert CORE.index(used) <= CORE.index(own), f"{path.name} includes {used}"


def test_no_imports_form_a_circle():
    uses = {name: set(imports_of(tree)) - {name} for name, tree in MODULES.items()}
    uses["mocd_plugin.hosts.native"].remove("mocd_plugin")  # it looks up an algorithm when called
    order = list(graphlib.TopologicalSorter(uses).static_order())
    assert order.index("mocd_plugin.graph.graph") < order.index("mocd_plugin.results.front")


@pytest.mark.parametrize(
    ("package", "allowed"),
    [("mocd_plugin._util", ("mocd_plugin._util", "_mocd_nx")), ("_mocd_nx", ("_mocd_nx",))],
)
def test_the_lowest_packages_import_nothing_above_them(package, allowed):
    trees = [tree for name, tree in MODULES.items() if name.startswith(package)]
    used = {name for tree in trees for name in imports_of(tree) if "mocd" in name}
    assert used
    assert {name for name in used if not name.startswith(allowed)} == set()


def test_no_module_reaches_into_anothers_private_attributes():
    assert borrowed_private_names(ast.parse("graph._steps, self._own")) == {"_steps"}
    borrowed = {name: borrowed_private_names(tree) for name, tree in MODULES.items()}
    assert {name: names for name, names in borrowed.items() if names} == {}


def test_builtins_of_gcc_stand_only_where_msvc_has_a_stand_in():
    files = [*(ROOT / "cpp").glob("[is]*/**/*.?pp"), *(ROOT / "bindings").glob("*.?pp")]
    dialect = re.compile(r"__builtin|__asm|__attribute|__int128|__restrict|vector_size")
    users = {path.name for path in files if dialect.search(path.read_text(encoding="utf-8"))}
    assert users == {"bits.hpp", "vector.hpp", "dispatch.cpp"}


def test_the_core_names_no_flag_of_the_command():
    for path in (ROOT / "cpp").glob("[is]*/**/*.?pp"):
        assert not re.search(r'"[^"\n]*--[a-z]', path.read_text(encoding="utf-8")), path.name
