"""The page of `Front.explore`, driven in headless Chromium with the network off."""

import os
import pickle
import shutil

import networkx as nx
import pytest

import mocd_plugin as mocd
from mocd_plugin.plot import explore

HOSTILE = "</script><img src=x>"
GRAPH = nx.relabel_nodes(nx.les_miserables_graph(), {"Javert": HOSTILE, "Myriel": "{{plotly}}"})


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="`make test` has a browser")
    program = shutil.which("chromium")
    if program is None and not os.environ.get("CI"):
        pytest.skip("no Chromium; on Debian, run ci/install_system_packages.sh")
    with playwright.sync_playwright() as driver:
        started = driver.chromium.launch(executable_path=program)
        yield started
        started.close()


@pytest.fixture
def show(browser, tmp_path):
    """Opens HTML as a file. The test fails if the page has an error, or asks for anything."""
    context, faults = browser.new_context(offline=True, viewport={"width": 1300, "height": 950}), []

    def open_page(html):
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda one: one.url.endswith("page.html") or faults.append(one.url))
        page.goto((tmp_path / "page.html").as_uri())
        frame = page.frames[-1]
        frame.wait_for_selector("body[data-ready]")
        return frame

    yield open_page
    context.close()
    assert not faults


def shown_partition(page, front):
    """The one that the page's line of Python selects."""
    names = {"front": front}
    exec(page.inner_text("#code"), names)
    return names["partition"]


def members(page):
    return set(page.locator("#members li").all_text_contents())


def test_a_user_moves_along_the_front_selects_and_searches(show, tmp_path):
    front = mocd.hpmocd(GRAPH, seed=1)
    front.explore(tmp_path / "front.html")
    page = show((tmp_path / "front.html").read_text(encoding="utf-8"))
    assert shown_partition(page, front) is front.best
    assert page.locator(".limit").all_text_contents() == ["", "", ""]
    assert {"0.1", "1", "10"} <= set(page.locator("#chart .xtick").all_text_contents())

    page.focus("#slider")
    seen = {page.inner_text("#code")}
    for _ in range(6):
        page.press("#slider", "ArrowRight")
        page.wait_for_function("seen => !seen.includes(code.textContent)", arg=list(seen))
        seen.add(page.inner_text("#code"))
        partition = shown_partition(page, front)
        sizes = page.locator("#table td:nth-child(2)").all_text_contents()
        assert sizes == [str(len(nodes)) for nodes in partition.communities]
        assert f"stability {partition.stability:.2f}" in page.inner_text("#facts")

    page.click("#table tbody tr:nth-child(3)")
    assert members(page) == partition.communities[2]
    page.click("#table th:has-text('conductance')")
    assert page.inner_text("#table td") == str(partition.summary()["conductance"].idxmax())

    page.fill("#search", "</script>")
    assert page.locator("#members .found").all_text_contents() == [HOSTILE]
    assert members(page) == partition.communities[partition.to_dict()[HOSTILE]]
    assert page.locator("img").count() == 0

    page.click("#scales button:has-text('recommended')")
    page.wait_for_selector("#code:has-text('front.best')")
    assert members(page) == front.best.communities[front.best.to_dict()[HOSTILE]]
    disc = page.locator("#picture .textpoint:has-text('4') text").bounding_box()
    page.page.mouse.click(disc["x"] + disc["width"] / 2, disc["y"] + disc["height"] / 2, delay=50)
    page.wait_for_selector("#members-title:has-text('Community 4:')")


def test_a_notebook_shows_the_page_in_a_frame(show):
    page = show(mocd.hpmocd(GRAPH, seed=1).explore()._repr_html_())
    page.fill("#search", "{{plotly}}")
    assert "{{plotly}}" in members(page)


def test_a_limited_page_says_so(show, monkeypatch):
    for name, value in {"MOST_NODES": 30, "PARTITION_BYTES": 4000, "MOST_ROWS": 5}.items():
        monkeypatch.setattr(explore, name, value)
    page = show(mocd.hpmocd(GRAPH, seed=1).explore().html)
    assert "partitions" in page.inner_text("#chart-limit")
    assert "30 of the 77 nodes" in page.inner_text("#nodes-limit")
    assert "5 of the 6 communities" in page.inner_text("#table-limit")
    page.click("#scales button")  # the coarsest scale fits the table
    page.wait_for_selector("#table-limit:empty", state="attached")
    page.fill("#search", "Napoleon")
    assert "No listed node" in page.inner_text("#matches")


@pytest.mark.parametrize(
    "graph", [nx.Graph(), nx.empty_graph(3), nx.DiGraph(nx.karate_club_graph())]
)
def test_a_front_without_its_graph_still_has_a_page(graph, show):
    front = pickle.loads(pickle.dumps(mocd.hpmocd(graph, seed=1)))
    page = show(front.explore().html)
    assert "without the graph" in page.inner_text("#picture-note")
    assert page.locator("#table tbody tr").count() == front.best.n_communities


def test_the_page_of_a_trade_off_moves_along_its_objectives(show):
    def tagged(labels):
        return max(labels.tolist().count(label) for label in set(labels.tolist()))

    tagged.__name__ = "<b>size</b>"
    front = mocd.evolve(GRAPH, objectives=("modularity", tagged), generations=5, seed=1)
    page = show(front.explore().html)
    assert page.text_content("#chart .xtitle") == "<b>size</b>"
    assert shown_partition(page, front) is front.best
    page.locator("#slider").fill("0")
    page.wait_for_function("!document.getElementById('code').textContent.includes('best')")
    assert shown_partition(page, front).objectives[1] == front.objectives[:, 1].min()
    assert "<b>size</b>" in page.inner_text("#facts")
