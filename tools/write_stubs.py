"""write_stubs.py FOLDER: type stubs for the functions that are made from the catalogue.

A type checker or an editor cannot see a function that is made at run time. So the build runs this,
and puts the stubs into the wheel. It needs only the standard library.
"""

import inspect
import re
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

PYTHON = Path(__file__).resolve().parent.parent / "python"
sys.path.insert(0, str(PYTHON))
sys.dont_write_bytecode = True

from _mocd_nx.catalog import ALGORITHMS, HIERARCHY, LEIDEN  # noqa: E402
from _mocd_nx.native import FORMS, native_forms  # noqa: E402
from _mocd_nx.options import Default  # noqa: E402
from _mocd_nx.signatures import make_function, plain_form  # noqa: E402

#: The names that the catalogue's annotations use.
IMPORTS = """\
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Literal
from numpy.typing import ArrayLike
from mocd_plugin._util.types import Count, Objective, Seed
from mocd_plugin.results.front import Callback
from mocd_plugin.results.selection.criteria import Selector
"""


def definition(function: Callable[..., Any], *more_keywords: str) -> str:
    signature, lines = inspect.signature(function), []
    for one in signature.parameters.values():
        if one.kind is one.KEYWORD_ONLY and "*" not in lines:
            lines.append("*")
        value = "..." if isinstance(one.default, Default) else repr(one.default)
        lines.append(
            f"{one.name}: {one.annotation}" + f" = {value}" * (one.default is not one.empty)
        )
    parameters = "".join(f"    {line},\n" for line in (*lines, *more_keywords))
    docstring = textwrap.indent(f'"""{function.__doc__}"""', "    ")
    head = f"def {function.__name__}(\n{parameters}) -> {signature.return_annotation}:"
    return f"\n{head}\n{docstring}\n"


def stub_of_host(host: str) -> str:
    dispatch = ["backend: str | None = None"] * (host == "networkx")
    definitions = (definition(function, *dispatch) for function in native_forms(host).values())
    return f"import {host}  # type: ignore\n{IMPORTS}{''.join(definitions)}"


def stub_of_package() -> str:
    """The package's own imports and `__all__`, with a definition in place of each algorithm."""
    algorithms = (*ALGORITHMS, HIERARCHY, LEIDEN)
    functions = [make_function(plain_form(one), one, dict) for one in algorithms]
    source = (PYTHON / "mocd_plugin" / "__init__.py").read_text(encoding="utf-8")
    imports = [
        f"from {module} import {name}\n"
        for module, names in re.findall(r"^from (\S+) import (.*)$", source, re.MULTILINE)
        for name in names.split(", ")
        if name not in (one.name for one in algorithms)
    ]
    [exported] = re.findall(r"^__all__ = \[.*?\]\n", source, re.MULTILINE | re.DOTALL)
    return "".join([IMPORTS, *imports, exported, *map(definition, functions)])


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    stubs = {host: stub_of_host(host) for host, _ in FORMS} | {"__init__": stub_of_package()}
    for module, text in stubs.items():
        (folder / f"{module}.pyi").write_text(text, encoding="utf-8")
