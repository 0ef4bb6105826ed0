"""Put each table into the docs. This module imports no peer, so the tests can use it.

A suite is a module with a tuple `TABLES` of functions, each of which returns one table. In the
docs, that stands between `<!-- suite.function -->` and `<!-- end -->`. A function with a docstring
goes into the appendix, with the docstring as its heading and its method. Any other has its place
marked in a page that is written by hand.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
APPENDIX = FOLDER.parent / "docs" / "benchmark-tables.md"
PAGES = (APPENDIX.with_name("benchmarks.md"), APPENDIX.with_name("papers.md"), APPENDIX)
#: The suites, under the headings of the appendix.
SECTIONS = {
    "The search": ("trade_off", "resolutions", "single", "scale", "growth", "usage"),
    "The recommendation": ("pick", "steadiness", "points", "certainty", "understanding"),
    "Other kinds of result": ("nesting", "overlap", "objectives"),
    "Other kinds of input": ("models", "layers", "features"),
    "Data that changes": ("updates", "arrivals"),
    "In place of other tools": ("integrations",),
    "Threads and ranks": ("parallel", "split"),
}
SUITES = (*(one for own in SECTIONS.values() for one in own), "paper", "algorithms", "baselines")
OPENING = """\
<!-- `make benchmark` writes this page from the docstrings in benchmarks/. Edit those. -->
# Tables of the benchmarks

This is the appendix of [the benchmarks](benchmarks.md). That page sums up these tables, and gives
[the machine, the data and the terms](benchmarks.md#how-it-was-measured). A margin is in 0.0001 of
Q(γ), and is positive where we are ahead. A graph with a † had no part in choosing the method.
"""
_TABLE = re.compile(r"<!-- (\S+) -->\n(.*?)<!-- end -->", re.DOTALL)


def methods(suite: str) -> Iterator[tuple[str, str | None]]:
    """The name and the docstring of each table of a suite."""
    *body, tables = ast.parse((FOLDER / f"{suite}.py").read_text(encoding="utf-8")).body
    functions = {one.name: one for one in body if isinstance(one, ast.FunctionDef)}
    for name in re.findall(r"\w+", ast.unparse(tables))[1:]:
        yield f"{suite}.{name}", ast.get_docstring(functions[name])


def tables_in(page: Path) -> dict[str, str]:
    return dict(_TABLE.findall(page.read_text(encoding="utf-8")))


def appendix(tables: dict[str, str]) -> str:
    parts = [OPENING]
    for heading, suites in SECTIONS.items():
        parts.append(f"## {heading}\n")
        for name, docstring in (one for suite in suites for one in methods(suite)):
            if docstring:
                title, _, method = docstring.partition(".\n\n")
                parts += [f"### {title}\n", f"{method}\n", _marked(name, tables.get(name, ""))]
                parts[-1] += "\n"
    return "\n".join(parts)


def write_table(name: str, text: str) -> None:
    print(f"\n{name}\n{text}", flush=True)
    APPENDIX.write_text(appendix(tables_in(APPENDIX)), encoding="utf-8")
    for page in PAGES:
        if name in (tables := tables_in(page)):
            old, new = (_marked(name, one) for one in (tables[name], f"{text}\n"))
            page.write_text(page.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
            return
    raise SystemExit(f"no page has a place for the table {name}")


def _marked(name: str, table: str) -> str:
    return f"<!-- {name} -->\n{table}<!-- end -->"
