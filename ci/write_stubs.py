"""Write the type stubs of the native forms from the list of algorithms, or check them."""

from __future__ import annotations

import inspect
import re
import sys
from pathlib import Path

PYTHON = Path(__file__).resolve().parent.parent / "python"
sys.path.insert(0, str(PYTHON))

from _mocd_nx.native import FORMS, native_forms  # noqa: E402

HEADER = "# Written by ci/write_stubs.py from _mocd_nx/catalog.py; `make format` renews it.\n"
TYPE_SOURCES = {
    "collections.abc": ["Hashable", "Iterator", "Sequence"],
    "typing": ["Any"],
    "numpy.typing": ["ArrayLike"],
    "mocd_plugin._types": [
        "Count",
        "Objective",
        "Operators",
        "Quality",
        "Seed",
        "Selection",
        "Variant",
    ],
    "mocd_plugin.front.front": ["Callback"],
    "mocd_plugin.front.selection": ["Selector"],
}


def definition(name: str, signature: inspect.Signature, dispatched: bool) -> str:
    lines = []
    for parameter in signature.parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in lines:
            lines.append("*")
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        lines.append(f"{parameter.name}: {parameter.annotation}{default}".replace("'", '"'))
    if dispatched:
        lines.append("backend: str | None = None")
    parameters = "".join(f"    {line},\n" for line in lines)
    return f"def {name}(\n{parameters}) -> {signature.return_annotation}: ...\n"


def stub(host: str) -> str:
    body = "".join(
        definition(name, inspect.signature(function), dispatched=host == "networkx")
        for name, function in native_forms(host).items()
    )
    imports = []
    for module, names in TYPE_SOURCES.items():
        if used := [name for name in names if re.search(rf"\b{name}\b", body)]:
            imports.append(f"from {module} import {', '.join(used)}\n")
    return f"{HEADER}# isort: skip_file\nimport {host}\n{''.join(imports)}\n{body}"


def main(check: bool) -> None:
    for host in sorted({form.host for form in FORMS}):
        path = PYTHON / "mocd_plugin" / f"{host}.pyi"
        if not check:
            path.write_text(stub(host), encoding="utf-8")
        elif path.read_text(encoding="utf-8") != stub(host):
            sys.exit(f"{path.name} is out of date: run `make format`")


if __name__ == "__main__":
    main(check="--check" in sys.argv)
