"""Every example in the README and the docs runs."""

import importlib.util
import os
import re
import runpy
import subprocess
import sys
import types
from pathlib import Path

import pytest

from mocd_plugin import __version__
from mocd_plugin.cli.arguments import make_parser
from support import python

ROOT = Path(__file__).parents[2]
PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    ROOT / "CHANGELOG.md",
    *sorted((ROOT / "docs").rglob("*.md")),
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def run_in(folder, code):
    prelude = f"import os; os.chdir({str(folder)!r})\n"
    python(prelude + code, env={"MPLBACKEND": "agg", "UCX_TLS": "self,sm"})


def for_each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@for_each([page for page in PAGES if blocks(page, "python")])
def test_a_pages_examples_run_in_order(page, tmp_path, request):
    if page.stem == "graph-tool":
        request.getfixturevalue("gt")
    if page.stem == "scanpy" and not importlib.util.find_spec("scanpy"):
        pytest.skip("`make test-oldest` has scanpy")
    run_in(tmp_path, "\n".join(blocks(page, "python")))


@for_each([page for page in PAGES if blocks(page, "console")])
def test_a_pages_shell_examples_run(page, tmp_path):
    session = "".join(blocks(page, "console"))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = re.sub(r"^\$ ", "", session, flags=re.M)
    subprocess.run(
        ["sh", "-ec", script], cwd=tmp_path, env={**os.environ, "PATH": path}, check=True
    )
    table = re.search(r"-o (\w+\.csv)", session)[1]
    assert (tmp_path / table).read_text().startswith("node,community\nAnn,")


def test_the_demo_fits_one_screen_and_draws_the_front(tmp_path):
    demo = [sys.executable, ROOT / "examples" / "demo.py", tmp_path / "front.png"]
    output = subprocess.run(demo, capture_output=True, text=True, check=True).stdout
    assert "<- recommended" in output
    assert "Valjean" in output
    assert len(output.splitlines()) <= 24
    assert output.isascii()
    assert (tmp_path / "front.png").stat().st_size > 1000


def test_every_flag_is_documented():
    page = "".join((ROOT / "docs" / name).read_text("utf-8") for name in ("command.md", "files.md"))
    missing = {flag for flag in make_parser()._option_string_actions if f"`{flag}" not in page}
    assert missing == {"-h", "--help", "--version", "--output"}


@for_each(PAGES)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            bare = [re.sub(r"[^\w -]", "", heading) for heading in headings]  # as GitHub makes them
            assert anchor in [heading.lower().replace(" ", "-") for heading in bare], anchor


def test_each_table_of_the_benchmarks_stands_once_with_its_present_method():
    pages = types.SimpleNamespace(**runpy.run_path(str(ROOT / "benchmarks" / "pages.py")))
    shown = [item for page in pages.PAGES for item in pages.tables_in(page).items()]
    measured = [name for suite in pages.SUITES for name, _ in pages.methods(suite)]
    assert sorted(name for name, _ in shown) == sorted(["machine", *measured])
    assert [name for name, table in shown if not table] == []
    assert pages.APPENDIX.read_text(encoding="utf-8") == pages.appendix(dict(shown))


def test_the_page_of_the_benchmarks_is_short():
    assert len((ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8").split()) <= 3000


def test_the_changelog_starts_with_this_version():
    headings = re.findall(r"^## (.*)", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"), re.M)
    assert headings[0] == __version__
